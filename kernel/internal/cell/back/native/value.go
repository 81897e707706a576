package native

import (
	"fmt"
	"go/constant"
	"go/types"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/tools/go/ssa"

	"hyperseed/kernel/internal/cell/front/check"
	"hyperseed/kernel/internal/cell/front/lower"
)

// value returns the text of an operand. It is a primary expression, so it needs no further parentheses.
func (b *body) value(v ssa.Value) string {
	if lvalue, ok := b.lvalues[v]; ok {
		return "(&" + lvalue + ")"
	}
	if b.folded[v] {
		return "(" + b.expression(v) + ")"
	}
	switch v := v.(type) {
	case *ssa.Const:
		return b.constant(v)
	case *ssa.Global:
		return "(&" + b.global(v) + ")"
	case *ssa.Function:
		if lower.Imported(v) {
			return b.importedFunction(v)
		}
		return b.entry(b.definition(b.Unit, v))
	}
	return b.values[v]
}

func (b *body) valuesOf(all []ssa.Value) []string {
	texts := make([]string, len(all))
	for i, v := range all {
		texts[i] = b.value(v)
	}
	return texts
}

// nonConstant is like value, but never returns a constant expression. It is for places where the
// compiler would refuse a constant that was a variable in the cell, as in 1 / 0.
func (b *body) nonConstant(v ssa.Value) string {
	if _, ok := v.(*ssa.Const); ok {
		return "same(" + b.value(v) + ")"
	}
	return b.value(v)
}

// copyOf copies a value to a new variable. A φ-node needs that, since its own variable is assigned again later.
func (b *body) copyOf(v ssa.Value) string {
	name := b.newName()
	b.printf("%s := %s; _ = %[1]s", name, b.value(v))
	return name
}

func (b *body) newVariable(t types.Type) string {
	name := b.newName()
	b.printf("var %s %s; _ = %[1]s", name, b.typeExpr(t))
	return name
}

// define assigns an expression to a new name for v. If v is not used, the expression is still
// evaluated, because it may panic.
func (b *body) define(v ssa.Value, expression string) {
	if len(*v.Referrers()) == 0 {
		b.printf("_ = %s", expression)
		return
	}
	b.values[v] = b.newName()
	b.printf("%s := %s", b.values[v], expression)
}

// nameParts names the parts of a tuple that are used, and calls the others _.
func (b *body) nameParts(v ssa.Value) []string {
	parts := slices.Repeat([]string{"_"}, v.Type().(*types.Tuple).Len())
	for _, user := range *v.Referrers() {
		if part := user.(*ssa.Extract); len(*part.Referrers()) > 0 && parts[part.Index] == "_" {
			parts[part.Index] = b.newName()
		}
	}
	b.parts[v] = parts
	return parts
}

// defineAll is like define, but v may also be a tuple of any length.
func (b *body) defineAll(v ssa.Value, expression string) {
	tuple, ok := v.Type().(*types.Tuple)
	if !ok {
		b.define(v, expression)
		return
	}
	if tuple.Len() == 0 {
		b.printf("%s", expression)
		return
	}
	parts := b.nameParts(v)
	if slices.ContainsFunc(parts, func(part string) bool { return part != "_" }) {
		b.printf("%s := %s", strings.Join(parts, ", "), expression)
	} else {
		b.printf("%s = %s", strings.Join(parts, ", "), expression)
	}
}

// declareAll declares the variables of a value or of a tuple's parts, for statements that assign to them.
func (b *body) declareAll(v ssa.Value) (names []string) {
	tuple, ok := v.Type().(*types.Tuple)
	if !ok {
		b.values[v] = b.newVariable(v.Type())
		return []string{b.values[v]}
	}
	for part := range tuple.Variables() {
		names = append(names, b.newVariable(part.Type()))
	}
	b.parts[v] = names
	return names
}

// lvalue returns an expression for the variable that an address points to.
func (b *body) lvalue(address ssa.Value) string {
	if lvalue, ok := b.lvalues[address]; ok {
		return lvalue
	}
	switch v := address.(type) {
	case *ssa.Global:
		return b.global(v)
	case *ssa.FieldAddr, *ssa.IndexAddr:
		if b.folded[v] {
			return b.selected(v)
		}
	}
	return "(*" + b.value(address) + ")"
}

// selected returns an expression for the field or element whose address v takes.
func (b *body) selected(v ssa.Value) string {
	if field, ok := v.(*ssa.FieldAddr); ok {
		return b.field(b.lvalue(field.X), lower.Pointee(field.X.Type()), field.Field)
	}
	element := v.(*ssa.IndexAddr)
	if _, isSlice := element.X.Type().Underlying().(*types.Slice); isSlice {
		if c, ok := element.Index.(*ssa.Const); ok && c.Int64() >= 0 {
			return b.value(element.X) + "[" + b.value(c) + "]"
		}
		return b.value(element.X) + "[" + b.nonConstant(element.Index) + "]"
	}
	return b.lvalue(element.X) + "[" + b.nonConstant(element.Index) + "]"
}

// field returns an expression for field i of a variable of type t. A promoted field may lie inside
// an unexported field of another package, which the plugin can reach only by its offset.
func (b *body) field(variable string, t types.Type, i int) string {
	fields := b.asDeclared(t).Underlying().(*types.Struct)
	field := fields.Field(i)
	if b.canSelectField(t, i) {
		return variable + "." + fieldName(fields, i)
	}
	if field.Name() == "_" { // a blank field stays zero, so any store goes to a new variable
		return fmt.Sprintf("(*func(any) *%s { return new(%[1]s) }(&%s))", b.typeExpr(field.Type()), variable)
	}
	found, _ := b.RuntimeType(t).FieldByName(field.Name())
	return fmt.Sprintf("(*(*%s)(unsafe.Add(unsafe.Pointer(&%s), %d)))", b.typeExpr(field.Type()), variable, found.Offset)
}

// canSelectField reports whether the plugin can write x.f for field i of a value x of type t.
func (b *body) canSelectField(t types.Type, i int) bool {
	field := t.Underlying().(*types.Struct).Field(i)
	if field.Name() == "_" {
		return false
	}
	named, isNamed := types.Unalias(t).(*types.Named)
	if !isNamed || !b.linked(named) {
		return true // the plugin declares the struct itself
	}
	return field.Exported() && b.isUnerased(field.Type(), true)
}

func (u *unit) global(v *ssa.Global) string {
	if object := v.Object(); u.Plan.EntityOf(object) == nil && u.linksTo(object, v.Type()) {
		return u.qualify(object)
	}
	return "(*" + u.bind(v, u.typeExpr(v.Type()), func() any { return u.Variable(v) }) + ")"
}

// linksTo reports whether the plugin imports a package's function or variable, and does not get it from the host.
func (u *unit) linksTo(object types.Object, t types.Type) bool {
	return u.Links(object.Pkg().Path()) && object.Pkg().Path() != check.PreludePath && !u.Overridden(object) && u.isUnerased(t, true)
}

func (u *unit) constant(c *ssa.Const) string {
	t := "(" + u.typeExpr(c.Type()) + ")"
	if c.IsNil() {
		return t + "(nil)"
	}
	basic, ok := c.Type().Underlying().(*types.Basic)
	if !ok || c.Value == nil {
		return "(*new(" + t + "))"
	}
	float := func(v constant.Value) string {
		x, _ := constant.Float64Val(v)
		if basic.Kind() == types.Float32 || basic.Kind() == types.Complex64 {
			rounded, _ := constant.Float32Val(v)
			x = float64(rounded)
		}
		return strconv.FormatFloat(x, 'x', -1, 64)
	}
	switch info := basic.Info(); {
	case info&types.IsInteger != 0:
		return t + "(" + constant.ToInt(c.Value).ExactString() + ")"
	case info&types.IsFloat != 0:
		return t + "(" + float(c.Value) + ")"
	case info&types.IsComplex != 0:
		return t + "(complex(" + float(constant.Real(c.Value)) + ", " + float(constant.Imag(c.Value)) + "))"
	}
	return t + "(" + c.Value.ExactString() + ")"
}
