package cell

import (
	"cmp"
	"context"
	"errors"

	"hyperseed/kernel/internal/cell/back/native"
	"hyperseed/kernel/internal/cell/back/yaegi"
	"hyperseed/kernel/internal/cell/front/check"
	"hyperseed/kernel/internal/cell/front/lower"
	"hyperseed/kernel/internal/cell/front/syntax"
	"hyperseed/kernel/internal/cell/library"
	"hyperseed/kernel/internal/cell/toolchain"
)

// lower lowers a cell for the interpreter, and also compiles it if that is asked for. Both back ends
// give a cell the same meaning, so if one cannot run the cell, the other does.
func (s *Session) lower(ctx context.Context, plan *check.Plan, compile bool) (*lower.Unit, error) {
	unit, err := s.program.Lower(plan, yaegi.Backend{})
	if errors.Is(err, lower.ErrNeedsCompiler) {
		return s.lowerWithoutInterpreter(ctx, plan, err)
	}
	if err != nil || !compile || !plan.HasCode() {
		return unit, err
	}
	options := s.nativeOptions()
	options.Pending = unit
	plugin, err := native.Write(unit.Declared(), options)
	var compilation lower.Compilation
	if err == nil {
		compilation, err = build(ctx, s.library.Workspace, plugin)
	}
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if err != nil {
		s.noteNotCompiled(err)
	}
	unit.TakeOverAtCommit(compilation)
	return unit, nil
}

// lowerWithoutInterpreter compiles a cell that the interpreter has refused.
func (s *Session) lowerWithoutInterpreter(ctx context.Context, plan *check.Plan, refusal error) (*lower.Unit, error) {
	unit, err := s.program.Lower(plan, native.Backend{
		Options: s.nativeOptions(),
		Build:   func(source []byte) (any, error) { return s.library.Workspace.Plugin(ctx, source) },
	})
	if err == nil || ctx.Err() != nil {
		return unit, cmp.Or(ctx.Err(), err)
	}
	problems, _ := errors.AsType[syntax.Problems](refusal)
	problems[0].Message += ", and compiling this cell failed: " + err.Error()
	return nil, problems
}

func (s *Session) nativeOptions() native.Options {
	return native.Options{Links: s.library.Links, BuiltIn: s.library.BuiltIn}
}

// build builds a plugin, or finds it in the cache, and loads it.
func build(ctx context.Context, workspace *toolchain.Workspace, plugin *native.Plugin) (lower.Compilation, error) {
	load, err := workspace.Plugin(ctx, plugin.Source)
	if err != nil {
		return nil, err
	}
	return plugin.Load(load)
}

// noteNotCompiled says why code stays interpreted. If the machine cannot compile at all, it says so only once.
func (s *Session) noteNotCompiled(err error) {
	if _, unavailable := errors.AsType[toolchain.Unavailable](err); !unavailable {
		note("this code is interpreted, because compiling it failed: " + err.Error())
	} else if !s.notedUnavailable.Swap(true) {
		note("code is interpreted here, which gives the same results more slowly. It cannot be compiled, because " + err.Error() + ".")
	}
}

// Warm has Go compile what most compiled cells need, so that the first does not wait for it.
func Warm(ctx context.Context) error { return toolchain.NewWorkspace().Warm(ctx, library.Linked...) }
