package yaegi

import (
	"reflect"

	"hyperseed/kernel/internal/cell/back/yaegi/steps"
	"hyperseed/kernel/internal/cell/runtime/rtype"
)

// special returns the name of a helper with these parameters and results. yaegi sees only the
// helper's type, and h makes the step for each call of it.
func (u *unit) special(in, out []reflect.Type, h steps.Helper) string {
	name := u.symbol("H", nil, func() reflect.Value {
		return rtype.Cast(reflect.ValueOf(func() { panic("yaegi has called a helper itself") }), reflect.FuncOf(in, out, false))
	})
	u.helpers[name] = h
	return name
}

// helper returns the name of a helper that calls f. The arguments of f may be the caller's
// own variables, so f must copy any that it keeps.
func (u *unit) helper(in, out []reflect.Type, f func([]reflect.Value) []reflect.Value) string {
	return u.special(in, out, steps.Reflective(f))
}

// blockingHelper is [unit.helper] for a function that may wait for another goroutine.
func (u *unit) blockingHelper(in, out []reflect.Type, f func([]reflect.Value) []reflect.Value) string {
	return u.special(in, out, steps.Blocking(f))
}

// procedure is [unit.helper] for a function without parameters and results.
func (u *unit) procedure(f func()) string {
	return u.helper(nil, nil, func([]reflect.Value) []reflect.Value { f(); return nil })
}
