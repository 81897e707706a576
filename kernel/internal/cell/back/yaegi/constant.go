package yaegi

import (
	"fmt"
	"go/constant"
	"reflect"
	"strconv"

	"golang.org/x/tools/go/ssa"
)

// constant gives yaegi a constant as a ready value, so that yaegi does no constant arithmetic of its own.
func (u *unit) constant(c *ssa.Const) string {
	t := u.erased(c.Type())
	if c.Value == nil {
		return u.zero(t)
	}
	v := reflect.New(t).Elem()
	switch {
	case t.Kind() == reflect.Bool:
		v.SetBool(constant.BoolVal(c.Value))
	case t.Kind() == reflect.String && c.Value.Kind() == constant.Int:
		v.SetString(string(rune(c.Int64())))
	case t.Kind() == reflect.String:
		v.SetString(constant.StringVal(c.Value))
	case v.CanInt():
		v.SetInt(c.Int64())
	case v.CanUint():
		v.SetUint(c.Uint64())
	case t.Kind() == reflect.Float32:
		rounded, _ := constant.Float32Val(constant.ToFloat(c.Value))
		v.SetFloat(float64(rounded))
	case v.CanFloat():
		v.SetFloat(c.Float64())
	default:
		v.SetComplex(c.Complex128())
	}
	return u.literal(reflect.ValueOf(v.Interface()))
}

func (u *unit) literal(v reflect.Value) string {
	return u.symbol("K", [1]any{v.Interface()}, func() reflect.Value { return v })
}

type zeroOf struct{ t reflect.Type }

// zero returns the name of a variable of type t that is never assigned, and so holds the zero value.
func (u *unit) zero(t reflect.Type) string {
	if u.names[zeroOf{t}] == "" {
		typeName := u.typeName(t)
		u.names[zeroOf{t}] = "z" + strconv.Itoa(len(u.names))
		fmt.Fprintf(&u.globals, "var %s %s\n", u.names[zeroOf{t}], typeName)
	}
	return u.names[zeroOf{t}]
}
