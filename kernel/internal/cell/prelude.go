package cell

import (
	"context"
	"go/types"
	"reflect"

	"hyperseed/kernel/internal/cell/front/check"
	"hyperseed/kernel/internal/cell/magic"
	"hyperseed/kernel/internal/cell/runtime/guard"
	"hyperseed/stdlib/display"
	"hyperseed/stdlib/frontend"
)

// prelude implements the names in check.PreludePath that are not generic.
func (s *Session) prelude() map[string]any {
	symbols := map[string]any{}
	for name, symbol := range map[string]any{
		"ctx":      &s.ctx,
		"ctxᐧ":     &s.ctx,
		"mustᐧ0":   guard.Must,
		"input":    s.input,
		"displayᐧ": display.Show,
		"resultᐧ":  s.showResult,
		"countedᐧ": func(_ int, err error) { guard.Must(err) },
		"timeitᐧ":  func(loop func(n int)) { magic.TimeLoop(loop, s.hot.takeovers.Load) },
		"definedᐧ": func(statement int) { s.currentExecution().defined.Store(int64(statement)) },

		"referenceᐧ": s.lecturers.referenceRuns,
	} {
		symbols[check.PreludePath+"."+name] = symbol
	}
	return symbols
}

// showResult receives the values of a cell's last expression. If the last of them is an error, the cell fails.
func (s *Session) showResult(values ...any) {
	e, last := s.currentExecution(), values[len(values)-1]
	onlyLooking := guard.Expression() != nil && len(values) == 1 // at a breakpoint, err is a value like any other
	if onlyLooking {
		e.values = values
	} else if err, ok := last.(error); ok {
		if v := reflect.ValueOf(err); v.Kind() != reflect.Pointer || !v.IsNil() {
			guard.Must(err)
		}
	}
	if last == nil && !onlyLooking {
		values = values[:len(values)-1]
	}
	if len(values) == 0 || e.quiet {
		return
	}
	if _, alreadyShown := values[0].(*display.Output); alreadyShown {
		return
	}
	bundle := frontend.Render(values[0])
	for _, v := range values[1:] {
		next := frontend.Render(v)
		if len(bundle.Data) == 1 && len(next.Data) == 1 {
			bundle = frontend.Text(bundle.String() + " " + next.String())
			continue
		}
		frontend.Current().Display(bundle, "")
		bundle = next
	}
	e.result.Store(&bundle)
}

// restoreContext removes a variable ctx that a cell has declared, as in ctx, cancel := context.WithTimeout(ctx, d).
// That variable would hide the session's ctx, so later cells could not be interrupted.
func (s *Session) restoreContext() {
	if e := s.scope.Lookup("ctx"); e != nil && e.Kind == check.Variable && types.TypeString(e.Type, nil) == reflect.TypeFor[context.Context]().String() {
		s.scope.Forget("ctx")
	}
}
