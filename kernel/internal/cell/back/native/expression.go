package native

import (
	"fmt"
	"go/constant"
	"go/token"
	"go/types"
	"strings"

	"golang.org/x/tools/go/ssa"
)

// largestHint limits the room that make reserves in a map, because the runtime would end the process
// if that did not fit in memory. A map that needs more grows as usual.
const largestHint = "1 << 24"

// expression returns the text of a value that needs no statement of its own.
func (b *body) expression(value ssa.Value) string {
	switch v := value.(type) {
	case *ssa.BinOp:
		return b.binary(v)
	case *ssa.UnOp:
		if v.Op == token.MUL {
			return b.lvalue(v.X)
		}
		return v.Op.String() + b.nonConstant(v.X)
	case *ssa.FieldAddr, *ssa.IndexAddr:
		return "&" + b.selected(v)
	case *ssa.Field:
		if b.canSelectField(v.X.Type(), v.Field) {
			return b.field(b.value(v.X), v.X.Type(), v.Field)
		}
		return b.field("(*new("+b.value(v.X)+"))", v.X.Type(), v.Field)
	case *ssa.Index:
		return b.nonConstant(v.X) + "[" + b.nonConstant(v.Index) + "]"
	case *ssa.Slice:
		return b.slice(v)
	case *ssa.Convert:
		if _, fromString := v.Type().Underlying().(*types.Slice); fromString {
			return "onHeap((" + b.typeExpr(v.Type()) + ")(" + b.nonConstant(v.X) + "))"
		}
		return "(" + b.typeExpr(v.Type()) + ")(" + b.nonConstant(v.X) + ")"
	case *ssa.SliceToArrayPointer:
		return "(" + b.typeExpr(v.Type()) + ")(" + b.value(v.X) + ")"
	case *ssa.ChangeType:
		return b.changeType(v)
	case *ssa.ChangeInterface:
		return b.changeInterface(b.value(v.X), v.Type())
	case *ssa.MakeMap:
		if v.Reserve == nil {
			return "make(" + b.typeExpr(v.Type()) + ")"
		}
		return "make(" + b.typeExpr(v.Type()) + ", " + "min(int(" + b.nonConstant(v.Reserve) + "), " + largestHint + "))"
	case *ssa.Range:
		return b.value(v.X)
	case *ssa.Call:
		return b.builtinCall(&v.Call, b.builtinArguments(&v.Call))
	}
	panic(fmt.Sprintf("unexpected instruction %T", value))
}

func (b *body) binary(v *ssa.BinOp) string {
	cx, _ := v.X.(*ssa.Const)
	cy, _ := v.Y.(*ssa.Const)
	x, y := b.value(v.X), b.value(v.Y)
	operator := " " + v.Op.String() + " "
	switch {
	case cy != nil && cy.IsNil():
		return b.nonConstant(v.X) + operator + "nil"
	case cx != nil && cx.IsNil():
		return y + operator + "nil"
	case types.IsInterface(v.X.Type()):
		return b.compareInterfaces(x, y, v.Op)
	case cy != nil && (cx != nil || panicsWith(v.Op, cy)):
		// go/ssa has put constants in place of the cell's variables. The compiler would
		// evaluate the operation itself, and refuse an overflow or a division by zero.
		x, y = b.nonConstant(v.X), b.nonConstant(v.Y)
	}
	if basic, ok := v.Type().Underlying().(*types.Basic); ok && v.Op == token.MUL && basic.Info()&types.IsFloat != 0 {
		// The conversion forbids a fused multiply-add, which would round differently from the interpreter.
		return b.typeExpr(v.Type()) + "(" + x + operator + y + ")"
	}
	return x + operator + y
}

// panicsWith reports whether an operator divides by zero or shifts by a negative count, given its right operand.
func panicsWith(operator token.Token, right *ssa.Const) bool {
	switch operator {
	case token.QUO, token.REM:
		return constant.Sign(right.Value) == 0
	case token.SHL, token.SHR:
		return constant.Sign(right.Value) < 0
	}
	return false
}

func (b *body) slice(v *ssa.Slice) string {
	bounds := make([]string, 3)
	for i, bound := range []ssa.Value{v.Low, v.High, v.Max} {
		if bound != nil {
			bounds[i] = b.nonConstant(bound)
		}
	}
	if v.Max == nil {
		bounds = bounds[:2]
	}
	text := b.nonConstant(v.X) + "[" + strings.Join(bounds, ":") + "]"
	if _, isNamed := types.Unalias(v.Type()).(*types.Named); isNamed { // go/ssa makes such a slice from a plain array
		return b.typeExpr(v.Type()) + "(" + text + ")"
	}
	return text
}

func (b *body) changeType(v *ssa.ChangeType) string {
	switch v.Type().Underlying().(type) {
	case *types.Interface:
		return b.changeInterface(b.value(v.X), v.Type())
	case *types.Struct, *types.Pointer: // Go may refuse to convert between an erased type and a package's own type
		return "cast[" + b.typeExpr(v.Type()) + "](" + b.value(v.X) + ")"
	}
	return "(" + b.typeExpr(v.Type()) + ")(" + b.value(v.X) + ")"
}
