package cell

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"reflect"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"hyperseed/engine/support/own"
	"hyperseed/engine/support/spelling"
	"hyperseed/kernel/internal/cell/front/check"
	"hyperseed/kernel/internal/cell/front/syntax"
	"hyperseed/kernel/internal/cell/magic"
	"hyperseed/kernel/internal/cell/runtime/guard"
	"hyperseed/kernel/internal/python"
)

// notedUnavailableForFiles is shared by the sessions of all loaded files, so that the note that
// nothing can be compiled appears only once.
var notedUnavailableForFiles atomic.Bool

// LoadOwn implements [own.Loader]. A Python file goes to package python. A Go file runs in a session of its own, and is compiled if that is
// possible. A function main is not called, because it is only for running the file as a program.
func LoadOwn(ctx context.Context, source own.Source) (values []any, err error) {
	if python.IsFile(source.Path) {
		return python.Load(ctx, source)
	}
	ctx = spelling.With(ctx, spelling.Go) // errors from the file's own calls name options as Go does, even in a command
	text, err := syntax.Decode(source.Text)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", source.Path, err)
	}
	s, err := New(Options{Direct: true, Compile: true})
	if err != nil {
		return nil, err
	}
	s.library.Workspace.Keep = source.Keep
	s.notedUnavailable = &notedUnavailableForFiles
	disconnect := s.connect(ctx, IO{})
	defer disconnect()
	if _, err := (connectedSession{Session: s}).RunSource(ctx, syntax.NewSource(source.Path, text), 0, magic.Mode{WithoutMain: true}); err != nil {
		return nil, cmp.Or(ctx.Err(), err)
	}
	s.ctx = ctx // for the file's functions, which the caller will call later
	for _, e := range slices.SortedFunc(slices.Values(s.scope.Entities()), func(a, b *check.Entity) int { return a.ID - b.ID }) {
		if v, ok := s.program.Variable(e); ok && (v.Kind() != reflect.Pointer || !v.IsNil()) {
			values = append(values, v.Interface())
		}
	}
	return values, nil
}

// WithOwnCode returns a context in which a command can load users' files. Any failure that would
// end a cell, such as endless recursion or a loop that ignores an interrupt, is passed to fatal.
// fatal must not return.
func WithOwnCode(ctx context.Context, fatal func(*Error)) context.Context {
	guard.Supervise(ctx, func(failure *guard.Failure) { fatal(runError(failure)) })
	var loading sync.Mutex
	return own.WithLoader(ctx, func(ctx context.Context, source own.Source) ([]any, error) {
		loading.Lock()
		defer loading.Unlock()
		results := os.Stdout // what the file prints must not be mixed with the command's results
		os.Stdout = os.Stderr
		defer func() { os.Stdout = results }()
		return LoadOwn(ctx, source)
	})
}

// Traced adds a traceback to an error, if the engine made that error from a panic in the user's code.
func Traced(err error) error {
	trace := guard.TraceOf(err)
	if len(trace) == 0 {
		return err
	}
	return fmt.Errorf("%w\n%s", err, strings.Join(traceback(&guard.Failure{Trace: trace}), "\n"))
}
