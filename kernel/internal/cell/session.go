// Package cell runs Go cells on yaegi, with the meaning that Go gives them.
//
// A cell is parsed (internal/syntax), type-checked against earlier cells
// (internal/check), lowered to a subset of Go that yaegi gets right
// (internal/lower), and run under guard (internal/guard).
package cell

import (
	"context"
	"fmt"
	"io"
	"maps"
	"os"
	"strings"
	"sync"
	"sync/atomic"

	"hyperseed/kernel/internal/cell/internal/check"
	"hyperseed/kernel/internal/cell/internal/guard"
	"hyperseed/kernel/internal/cell/internal/lower"
	"hyperseed/kernel/internal/cell/internal/rtype"
	"hyperseed/kernel/internal/cell/internal/syntax"
	"hyperseed/stdlib/frontend"
)

// IO connects a cell to its user. Any field may be nil.
type IO struct {
	// Stdout and Stderr are called from other goroutines. Blocking in them slows the printer.
	Stdout, Stderr io.Writer
	// Frontend may also have the methods ReplaceCell(code string), for %load,
	// and Page(frontend.Bundle), for ?name. Without them the text is printed.
	Frontend frontend.Frontend
	Input    func(ctx context.Context, prompt string, password bool) (string, error)
}

// Options configure a Session.
type Options struct {
	// Direct leaves the process's standard streams and arguments alone, as a script needs.
	Direct bool
}

// A Session holds the state of a notebook. Unless it is Direct, it takes over
// the standard streams until Close, so a process has one at a time.
type Session struct {
	mu      sync.Mutex // held by whatever uses scope and program
	scope   *check.Scope
	program *lower.Program
	streams *streams // nil if Direct
	stdin   *stdin
	active  atomic.Pointer[execution]
	ctx     context.Context // the variable that cells see
	running []string        // the files of %run in progress
}

// An execution is the state of one run of cell code.
type execution struct {
	ctx     context.Context
	io      IO
	quiet   bool
	result  atomic.Pointer[frontend.Bundle]
	defined atomic.Int64
}

// New starts a session.
func New(options Options) (*Session, error) {
	if err := rtype.Verify(); err != nil {
		return nil, err
	}
	s := &Session{ctx: context.Background()}
	s.active.Store(&execution{ctx: s.ctx})
	if !options.Direct {
		var err error
		if s.streams, err = captureStreams(); err != nil {
			return nil, fmt.Errorf("capturing the output of cells: %w", err)
		}
		s.stdin = &stdin{session: s}
	}
	s.reset()
	return s, nil
}

func (s *Session) reset() {
	guard.StopAll()
	host := lower.Host{Symbols: guard.Overrides()}
	maps.Copy(host.Symbols, s.prelude())
	if s.stdin != nil {
		host.Stdin = s.stdin
		maps.Copy(host.Symbols, s.stdin.overrides())
	}
	s.scope, s.program = check.NewScope(), lower.NewProgram(host)
}

// Close gives the standard streams back.
func (s *Session) Close() error { return s.streams.release() }

// Run runs a cell, magics included, and returns its last value or nil.
// Cancelling ctx interrupts it. All its output is written before Run returns.
// The name appears in messages. The error is an *[Error].
func (s *Session) Run(ctx context.Context, name, code string, io IO) (*frontend.Bundle, error) {
	defer s.connect(io)()
	return s.runSource(ctx, newSource(name, code), io)
}

func newSource(name, code string) *syntax.Source {
	return &syntax.Source{Name: name, Text: strings.TrimPrefix(code, "\ufeff")}
}

// Eval evaluates an expression.
func (s *Session) Eval(ctx context.Context, expression string, io IO) (*frontend.Bundle, error) {
	defer s.connect(io)()
	return s.runCode(ctx, segment{source: newSource("the expression", expression), to: len(strings.TrimPrefix(expression, "\ufeff"))}, io)
}

// Call runs f, which may call code of earlier cells, under the guards of a cell.
func (s *Session) Call(ctx context.Context, io IO, f func()) error {
	defer s.connect(io)()
	return s.execute(ctx, &execution{io: io}, f)
}

// connect sends output to io, and returns the function that ends the exchange.
func (s *Session) connect(io IO) (disconnect func()) {
	s.mu.Lock()
	s.streams.direct(io.Stdout, io.Stderr)
	restore := func() {}
	if io.Frontend != nil {
		restore = frontend.Attach(orderedFrontend{io.Frontend, s.streams})
	}
	return func() {
		s.streams.flush()
		restore()
		s.mu.Unlock()
	}
}

func (s *Session) runSource(ctx context.Context, source *syntax.Source, io IO) (result *frontend.Bundle, err error) {
	for _, part := range s.segments(source) {
		if part.magic != "" {
			result, err = s.runMagic(ctx, part, io)
		} else {
			result, err = s.runCode(ctx, part, io)
		}
		if err != nil {
			return nil, err
		}
	}
	return result, nil
}

func (s *Session) runCode(ctx context.Context, code segment, io IO) (*frontend.Bundle, error) {
	cell, plan, unit, err := s.compile(code)
	if err != nil {
		return nil, compileError(err)
	}
	run := unit.Commit()
	for _, warning := range plan.Commit() {
		warn(warning.Place.String() + ": " + warning.Message)
	}
	e := &execution{io: io, quiet: cell.Quiet}
	e.defined.Store(-1)
	err = s.execute(ctx, e, run)
	plan.Settle(int(e.defined.Load()))
	s.restoreContext()
	if err != nil {
		return nil, err
	}
	return e.result.Load(), nil
}

func (s *Session) compile(code segment) (*syntax.Cell, *check.Plan, *lower.Unit, error) {
	cell, err := s.scope.Files.Parse(code.source, code.from, code.to)
	if err != nil {
		return nil, nil, nil, err
	}
	cell.Timed = code.timed
	plan, err := s.scope.Check(cell, s.program.Stale)
	if err != nil {
		return nil, nil, nil, err
	}
	unit, err := s.program.Lower(plan)
	return cell, plan, unit, err
}

func (s *Session) execute(ctx context.Context, e *execution, f func()) error {
	failure := guard.Execute(ctx, func(ctx context.Context) {
		e.ctx, s.ctx = ctx, ctx
		s.active.Store(e)
		f()
	}, reportInBackground)
	if failure != nil {
		return runError(failure)
	}
	return nil
}

func reportInBackground(failure *guard.Failure) {
	printTo(os.Stderr, strings.Join(runError(failure).Traceback, "\n")+"\n")
}

func warn(message string) { printTo(os.Stderr, "warning: "+message+"\n") }

// printTo has nowhere to report that the user's own stream is broken.
func printTo(stream *os.File, text string) { _, _ = stream.WriteString(text) }
