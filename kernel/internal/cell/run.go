package cell

import (
	"context"
	"os"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"hyperseed/engine/support/own"
	"hyperseed/kernel/internal/cell/assist"
	"hyperseed/kernel/internal/cell/front/check"
	"hyperseed/kernel/internal/cell/front/lower"
	"hyperseed/kernel/internal/cell/front/syntax"
	"hyperseed/kernel/internal/cell/habits"
	"hyperseed/kernel/internal/cell/magic"
	"hyperseed/kernel/internal/cell/profile"
	"hyperseed/kernel/internal/cell/runtime/guard"
	"hyperseed/stdlib/course"
	"hyperseed/stdlib/frontend"
)

// A connectedSession is a session while it runs one request of a user. It implements [magic.Session].
type connectedSession struct {
	*Session
	io IO
}

func (x connectedSession) Assistant() assist.Assistant       { return x.assistant() }
func (x connectedSession) Frontend() frontend.Frontend       { return x.io.Frontend }
func (x connectedSession) OwnsTerminal() bool                { return x.streams == nil }
func (x connectedSession) Compiling() magic.Compiling        { return x.compiling }
func (x connectedSession) SetCompiling(when magic.Compiling) { x.setCompiling(when) }

func (x connectedSession) SetVariable(name, text string) error {
	_, err := x.set(name, text)
	return err
}

func (x connectedSession) Reset() {
	guard.StopAll()
	x.reset()
}

// An execution is the state of one run of cell code.
type execution struct {
	ctx     context.Context
	io      IO
	plan    *check.Plan // of the cell, while it runs; the lock declarations protects it
	values  []any       // of an expression for the debugger, if it has just one
	quiet   bool        // the last value is not shown
	result  atomic.Pointer[frontend.Bundle]
	defined atomic.Int64 // how many top-level statements have given their variables values; see check.Plan.ForgetUnassigned

	profiles []*profile.Profile // each gets the samples of the run
}

func (x connectedSession) RunSource(ctx context.Context, source *syntax.Source, from int, mode magic.Mode) (result *frontend.Bundle, err error) {
	for _, part := range x.scope.Segments(source, from) {
		if x.partial.skips(part) {
			continue
		}
		if part.Magic != "" {
			result, err = magic.Run(ctx, x, part, mode)
		} else {
			result, _, err = x.RunCode(ctx, part, mode)
			if err != nil {
				x.declareUnreached(ctx, part, mode)
			}
		}
		if err != nil && !x.partial.recordFailure(err) {
			return nil, asError(err)
		}
	}
	return result, nil
}

// prepare parses, checks and lowers code. It does not change the session's declarations.
func (s *Session) prepare(ctx context.Context, code syntax.Segment, mode magic.Mode) (*lower.Unit, error) {
	cell, err := s.scope.Files.Parse(code.Source, code.From, code.To, code.Omitted...)
	if err != nil {
		return nil, err
	}
	cell.Timed, cell.WithoutMain = mode.Timed, mode.WithoutMain
	s.markReferences(cell)
	plan, err := s.scope.Check(cell, s.program.Stale)
	if err != nil {
		return nil, err
	}
	for _, path := range plan.Imports() {
		if err := s.library.Load(path); err != nil {
			return nil, err
		}
	}
	return s.lower(ctx, plan, mode.Compiled || s.compiling == magic.Always)
}

func (x connectedSession) RunCode(ctx context.Context, code syntax.Segment, mode magic.Mode) (*frontend.Bundle, time.Duration, error) {
	unit, err := x.prepareWhatCompiles(ctx, code, mode)
	if err != nil {
		return nil, 0, asError(habits.Advise(err, code, x.scope))
	}
	if !x.OwnsTerminal() { // a script's standard error belongs to the script, so it gets no hints
		printTo(adviceStream(), x.hints.For(unit.Plan))
	}
	plan := unit.Plan
	run := unit.Commit()
	loops := x.ranges.Find(plan)
	likelyMistakes := habits.Warnings(plan)
	for _, warning := range slices.Concat(plan.Commit(), loops.Warnings, likelyMistakes) {
		warn(warning.Place.String() + ": " + warning.Message)
	}
	ctx = course.WithWarnings(ctx, loops.Exercises)
	e := &execution{io: x.io, plan: plan, profiles: mode.Profiles, quiet: plan.Quiet()}
	e.defined.Store(-1)
	start := time.Now()
	err = x.execute(ctx, e, run)
	took := time.Since(start)
	e.plan = nil
	plan.ForgetUnassigned(int(e.defined.Load()))
	x.restoreContext()
	x.wrapReferences(code.Source)
	if err != nil {
		return nil, took, err
	}
	return e.result.Load(), took, nil
}

func (s *Session) execute(ctx context.Context, e *execution, f func()) error {
	recording, err := profile.Start(e.profiles, s.overrides)
	if err != nil {
		return newError("UsageError", "the code cannot be profiled: %v", err)
	}
	defer recording.Stop()
	watches := s.canWatch()
	s.declarations.Unlock()
	defer s.declarations.Lock()
	failure := guard.Execute(ctx, func(ctx context.Context) {
		if watches {
			go s.watchForHotCode(ctx)
		}
		ctx = withAlgorithmNotes(own.WithLoader(ctx, LoadOwn))
		e.ctx, s.ctx = ctx, ctx
		s.active.Store(e)
		recording.Begin(ctx)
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
