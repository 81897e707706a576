package yaegi

import (
	"fmt"
	"go/constant"
	"go/token"
	"go/types"
	"reflect"
	"slices"

	"golang.org/x/tools/go/ssa"

	"hyperseed/kernel/internal/cell/runtime/guard"
	"hyperseed/kernel/internal/cell/runtime/rtype"
)

// evaluate returns the text of an instruction that has no side effects. Operators with different
// result types are never nested, because yaegi gives the inner operator the type of the outer one.
func (b *body) evaluate(instruction ssa.Instruction) (text string, isPath bool) {
	b.setLine(instruction.Pos())
	switch v := instruction.(type) {
	case *ssa.FieldAddr, *ssa.IndexAddr:
		return "&" + b.addressed(v, true), false
	case *ssa.Field:
		return primary(b.path(v.X)) + "." + b.fieldName(v.X.Type(), v.Field), true
	case *ssa.Index:
		return b.index(primary(b.variablePath(v.X)), v.X.Type(), v.Index, v.Pos()), true
	case *ssa.Lookup:
		return b.lookUp(v), false
	case *ssa.UnOp:
		if v.Op != token.MUL {
			return v.Op.String() + b.variablePath(v.X), false
		}
		text, mayBeNil := b.lvalue(v.X)
		if mayBeNil {
			b.setLine(v.Pos())
		}
		return text, true
	case *ssa.BinOp:
		return b.binary(v), false
	case *ssa.ChangeType:
		return b.changeType(v)
	case *ssa.Convert:
		if b.erased(v.X.Type()) == b.erased(v.Type()) {
			return b.expression(v.X)
		}
		return b.typeName(b.erased(v.Type())) + "(" + b.variablePath(v.X) + ")", false
	case *ssa.MakeInterface:
		return b.makeInterface(v)
	case *ssa.Call:
		return "len(" + b.variablePath(v.Call.Args[0]) + ")", false
	}
	panic(fmt.Sprintf("unexpected instruction %T", instruction))
}

// variablePath is like path, but it puts a constant into a variable first.
func (b *body) variablePath(v ssa.Value) string {
	if _, isConstant := b.withoutConversions(v).(*ssa.Const); isConstant {
		return b.copyOf(v)
	}
	return b.path(v)
}

// withoutConversions returns the operand of a chain of conversions, which may need no code once types are erased.
func (b *body) withoutConversions(v ssa.Value) ssa.Value {
	switch conversion := v.(type) {
	case *ssa.ChangeType:
		return b.withoutConversions(conversion.X)
	case *ssa.Convert:
		return b.withoutConversions(conversion.X)
	}
	return v
}

func isNil(v ssa.Value) bool {
	c, ok := v.(*ssa.Const)
	return ok && c.IsNil()
}

func (b *body) binary(v *ssa.BinOp) string {
	x, y := v.X, v.Y
	if isNil(x) {
		x, y = y, x
	}
	if isNil(y) {
		return b.nilable(x) + " " + v.Op.String() + " nil"
	}
	if types.IsInterface(x.Type()) {
		return b.compareInterfaces(v)
	}
	if b.erased(x.Type()) != b.erased(y.Type()) && v.Op != token.SHL && v.Op != token.SHR {
		return fmt.Sprintf("%s %s %s", b.path(x), v.Op, b.toTemporary(b.cast(b.path(y), b.erased(y.Type()), b.erased(x.Type())), b.erased(x.Type())))
	}
	divisor, constantY := b.withoutConversions(y).(*ssa.Const)
	var left, right string
	if b.nests(x, v, v.Op.Precedence()) {
		left, _ = b.expression(x)
	} else if constantY {
		left = b.variablePath(x)
	} else {
		left = b.path(x)
	}
	switch {
	case v.Op == token.QUO || v.Op == token.REM:
		mayPanic := isBasic(y.Type(), types.IsInteger)
		if constantY {
			mayPanic = constant.Sign(divisor.Value) == 0
		}
		if mayPanic {
			right = b.variablePath(y)
			b.setLine(v.Pos())
		}
	case v.Op == token.SHL || v.Op == token.SHR:
		right = b.shiftCount(y, v.Pos())
	case !isBasic(x.Type(), types.IsConstType):
		b.setLine(v.Pos()) // a struct may hold an interface that cannot be compared
	}
	if right == "" && b.nests(y, v, v.Op.Precedence()+1) {
		right, _ = b.expression(y)
	} else if right == "" {
		right = b.path(y)
	}
	return left + " " + v.Op.String() + " " + right
}

// nests reports whether an operand's own operator can be written inside the outer one, without
// parentheses. That saves one step of the interpreter.
func (b *body) nests(operand ssa.Value, outer *ssa.BinOp, precedence int) bool {
	o := b.operand(operand)
	if o.uses != 1 {
		return false
	}
	isShift := outer.Op == token.SHL || outer.Op == token.SHR
	if isShift || !isBasic(operand.Type(), types.IsInteger|types.IsFloat) {
		return false
	}
	switch inner := o.pending.(type) {
	case *ssa.BinOp:
		return slices.Contains([]token.Token{token.ADD, token.SUB, token.MUL, token.QUO, token.REM}, inner.Op) && inner.Op.Precedence() >= precedence
	case *ssa.Convert:
		return b.erased(inner.X.Type()) != b.erased(inner.Type())
	case *ssa.Call:
		return true
	}
	return false
}

// nilable returns a form of v that yaegi can compare with nil.
func (b *body) nilable(v ssa.Value) string {
	switch v.Type().Underlying().(type) {
	case *types.Interface:
		return primary(b.path(v)) + "." + rtype.InterfaceField
	case *types.Signature:
		return primary(b.path(v)) + "." + rtype.FunctionField
	}
	if _, isGlobal := b.withoutConversions(v).(*ssa.Global); isGlobal {
		return b.copyOf(v)
	}
	return b.path(v)
}

// shiftCount returns the count of a shift, after writing a check that it is not negative.
func (b *body) shiftCount(count ssa.Value, pos token.Pos) string {
	if c, ok := count.(*ssa.Const); ok && constant.Sign(c.Value) >= 0 {
		return b.literal(reflect.ValueOf(c.Uint64()))
	}
	if isBasic(count.Type(), types.IsUnsigned) {
		return b.path(count)
	}
	name := b.copyOf(count)
	b.setLine(pos)
	b.printf("if %s < 0 { %s() }", name, b.procedure(func() { panic(guard.RuntimeError("runtime error: negative shift amount")) }))
	return name
}

func (b *body) changeType(v *ssa.ChangeType) (text string, isPath bool) {
	if types.IsInterface(v.Type()) {
		return b.changeInterface(v.X, v.Type()), false
	}
	from, to := b.erased(v.X.Type()), b.erased(v.Type())
	if from == to {
		return b.expression(v.X)
	}
	return b.cast(b.path(v.X), from, to), false
}

// cast converts between two erased types that have the same layout.
func (b *body) cast(path string, from, to reflect.Type) string {
	return b.helper([]reflect.Type{from}, []reflect.Type{to}, func(in []reflect.Value) []reflect.Value {
		return []reflect.Value{rtype.Cast(in[0], to)}
	}) + "(" + path + ")"
}
