package cell

import (
	"context"
	"errors"
	"reflect"
	"slices"
	"strings"
	"sync"
	"time"

	"hyperseed/engine/support/own"
	"hyperseed/kernel/internal/cell/back/yaegi"
	"hyperseed/kernel/internal/cell/debugger"
	"hyperseed/kernel/internal/cell/front/check"
	"hyperseed/kernel/internal/cell/front/lower"
	"hyperseed/kernel/internal/cell/front/syntax"
	"hyperseed/kernel/internal/cell/habits"
	"hyperseed/kernel/internal/cell/magic"
	"hyperseed/kernel/internal/cell/runtime/guard"
)

// NewDebugger gives the session a debugger, which is off. It must be called before any cell runs.
func (s *Session) NewDebugger(frontend debugger.Frontend) *debugger.Debugger {
	s.debugger = debugger.New(debugged{s}, frontend)
	return s.debugger
}

// translateForDebugger implements [lower.Host.ForDebugger].
func (s *Session) translateForDebugger(unit *lower.Unit) map[*lower.Function]*lower.Code {
	if s.debugger == nil { // the session of a file that a sweep or a benchmark has loaded
		return nil
	}
	s.declarations.Lock()
	defer s.declarations.Unlock()
	return yaegi.ForDebugger(unit, s.debugger)
}

// debugged is a session as its debugger sees it. It implements [debugger.Session].
type debugged struct{ *Session }

func (debugged) Instrument(on bool)                 { guard.SetDebugging(on) }
func (debugged) Suspend(wait func(<-chan struct{})) { guard.Suspend(wait) }

func (debugged) Busy(atStop bool) bool { return !guard.Idle() && (!atStop || !guard.AllSuspended()) }

func (d debugged) Settle() {
	debugger.Soon(50*time.Millisecond, func() bool { return len(guard.Interpreting()) == 0 })
	d.streams.Flush()
}

// view locks the declarations, and returns them as the stopped code sees them. It does not wait long: while a goroutine
// of an earlier cell has stopped, a shell command may hold the lock, and the user must be able to interrupt that.
func (d debugged) view() (view *check.View, locked bool) {
	if !debugger.Soon(time.Second, d.declarations.TryLock) {
		return nil, false
	}
	e := d.active.Load()
	defined := max(0, e.defined.Load()) // a variable that is declared before the statements is visible from the start
	return d.scope.NewView(e.plan, int(defined)), true
}

func (d debugged) entities(visit func(*check.Entity)) {
	if view, locked := d.view(); locked {
		defer d.declarations.Unlock()
		defer view.Close()
		for _, e := range d.scope.Entities() {
			visit(e)
		}
	}
}

func (d debugged) Globals() (all []debugger.Binding) {
	d.entities(func(e *check.Entity) {
		if value, ok := d.program.Variable(e); ok {
			all = append(all, debugger.Binding{Name: e.Name, Value: value})
		}
	})
	return all
}

func (d debugged) Files() (files []*syntax.Source) {
	d.entities(func(e *check.Entity) {
		if e.Source != nil && e.Source.Path != "" && !slices.ContainsFunc(files, func(f *syntax.Source) bool { return f.Path == e.Source.Path }) {
			files = append(files, e.Source)
		}
	})
	return files
}

// Evaluate does less than RunCode, because the cell that has stopped is still the active one.
func (d debugged) Evaluate(ctx context.Context, code string, locals []debugger.Binding) (debugger.Result, error) {
	view, locked := d.view()
	if !locked {
		return debugger.Result{}, debugger.ErrRunning
	}
	e := &execution{}
	e.defined.Store(-1)
	plan, run, err := d.prepareInView(ctx, code, view, append(d.ownContext(&e.ctx), locals...))
	if err != nil {
		return debugger.Result{}, asError(err)
	}
	e.quiet = plan.Quiet()
	var printed consoleOutput
	restore := d.streams.Divert(&printed)
	failure := guard.Execute(guard.ForExpression(ctx, e), func(ctx context.Context) {
		e.ctx = own.WithLoader(ctx, LoadOwn)
		run()
	}, reportInBackground)
	restore()

	d.declarations.Lock()
	defer d.declarations.Unlock()
	plan.ForgetUnassigned(int(e.defined.Load()))
	view.Close()
	if failure == nil {
		return debugger.Result{Printed: printed.String(), Values: e.values, Shown: e.result.Load()}, nil
	}
	if failure.Cause == guard.Interrupt {
		return debugger.Result{Printed: printed.String()}, errors.New("the expression was interrupted")
	}
	return debugger.Result{Printed: printed.String()}, runError(failure)
}

// ownContext binds ctx to the context of an expression, so that interrupting the expression does not need the cell's.
func (d debugged) ownContext(ctx *context.Context) []debugger.Binding {
	if d.scope.Lookup("ctx") != nil {
		return nil
	}
	return []debugger.Binding{{Name: "ctx", Value: reflect.ValueOf(ctx).Elem(), Type: d.scope.Prelude().Scope().Lookup("ctx").Type()}}
}

// prepareInView checks, lowers and commits code that can use some local names. It then closes the view, and unlocks the declarations.
func (d debugged) prepareInView(ctx context.Context, code string, view *check.View, locals []debugger.Binding) (_ *check.Plan, run func(), err error) {
	defer d.declarations.Unlock()
	defer view.Close()
	for _, b := range locals {
		if b.Type == nil { // a global variable of that name must not be taken for it
			view.Hide(b.Name)
		} else if e := view.Declare(b.Name, b.Type, b.Constant); b.Constant == nil {
			defer d.program.Borrow(e, b.Value.Addr())()
		}
	}
	defer func(before magic.Compiling) { d.compiling = before }(d.compiling)
	d.compiling = magic.Never
	source := syntax.NewSource("the expression", code)
	segment := syntax.Segment{Source: source, To: len(source.Text)}
	unit, err := d.prepare(ctx, segment, magic.Mode{WithoutMain: true})
	if err != nil {
		return nil, nil, habits.Advise(err, segment, d.scope)
	}
	run = unit.Commit()
	_ = unit.Plan.Commit() // its warnings would name the local variables as earlier definitions
	return unit.Plan, run, nil
}

// currentExecution returns the execution that the calling goroutine's results belong to.
func (s *Session) currentExecution() *execution {
	if e, ok := guard.Expression().(*execution); ok {
		return e
	}
	return s.active.Load()
}

// consoleOutput keeps the beginning of what an expression prints.
type consoleOutput struct {
	mu sync.Mutex
	strings.Builder
	cut bool
}

func (c *consoleOutput) Write(p []byte) (int, error) {
	const limit = 50_000
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.cut {
		return len(p), nil
	}
	c.cut = c.Len()+len(p) > limit
	_, _ = c.Builder.Write(p[:min(len(p), limit-c.Len())]) // a Builder cannot fail
	if c.cut {
		c.WriteString("…\n(cut short)\n")
	}
	return len(p), nil
}
