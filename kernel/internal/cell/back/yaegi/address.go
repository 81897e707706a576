package yaegi

import (
	"go/token"
	"go/types"
	"reflect"

	"golang.org/x/tools/go/ssa"

	"hyperseed/kernel/internal/cell/front/lower"
)

// lvalue returns the variable that a pointer points to, and whether the pointer may be nil.
func (b *body) lvalue(pointer ssa.Value) (text string, mayBeNil bool) {
	o := b.operand(pointer)
	if o.lvalue != "" {
		return o.lvalue, false
	}
	if o.pending != nil && o.uses == 1 {
		switch address := o.pending.(type) {
		case *ssa.FieldAddr, *ssa.IndexAddr:
			o.pending = nil
			b.use(o)
			return b.addressed(address, false), false
		}
	}
	return "*" + b.path(pointer), !neverNil(pointer)
}

func neverNil(pointer ssa.Value) bool {
	switch pointer.(type) {
	case *ssa.Alloc, *ssa.Global, *ssa.FieldAddr, *ssa.IndexAddr:
		return true
	case *ssa.FreeVar:
		return pointer.Parent().Syntax() != nil // the free variable of a method value is its receiver, which may be nil
	}
	return false
}

// addressed returns the field or element that an instruction takes the address of.
func (b *body) addressed(instruction ssa.Instruction, forAddress bool) string {
	if field, ok := instruction.(*ssa.FieldAddr); ok {
		base := b.container(field.X, field.Pos())
		return base + "." + b.fieldName(lower.Pointee(field.X.Type()), field.Field)
	}
	element := instruction.(*ssa.IndexAddr)
	var base string
	if slice, ok := b.asSlice[element.X]; ok {
		base = slice
	} else if global, ok := element.X.(*ssa.Global); ok {
		base = b.symbol("G", [1]*ssa.Global{global}, func() reflect.Value { // as a slice, or yaegi would allocate the array in each call
			array := b.symbols[b.global(global)].Elem()
			return array.Slice(0, array.Len())
		})
	} else if _, isSlice := element.X.Type().Underlying().(*types.Slice); isSlice {
		base = primary(b.path(element.X))
	} else if forAddress { // yaegi refuses &p[i] where p points to an array
		base = b.sliceable(element.X, element.Pos())
	} else {
		base = b.container(element.X, element.Pos())
	}
	return b.index(base, element.X.Type(), element.Index, element.Pos())
}

// container returns what a field or an index is selected from, given a pointer to a struct or an array.
// Where it can, it returns the pointer itself, since yaegi selects through a pointer without a copy.
func (b *body) container(pointer ssa.Value, pos token.Pos) string {
	text, mayBeNil := b.lvalue(pointer)
	if mayBeNil {
		b.setLine(pos)
	}
	if text[0] != '*' {
		return text
	}
	t := b.erased(pointer.Type())
	if t.Name() != "" {
		return primary(text)
	}
	pointerText := text[1:]
	pointsToStruct := t.Elem().Kind() == reflect.Struct && pointerText[0] != '*'
	isLocal := pointerText[0] == 'v' && token.IsIdentifier(pointerText)
	if pointsToStruct || isLocal {
		return pointerText
	}
	return b.toTemporary(pointerText, t)
}

// fieldName takes the name from the run-time type. In the static type, an embedded field has another name once its type has been redefined.
func (u *unit) fieldName(t types.Type, index int) string { return u.erased(t).Field(index).Name }

// rootOf returns the local variable that an address lies in, or nil.
func rootOf(address ssa.Value) *ssa.Alloc {
	switch address := address.(type) {
	case *ssa.FieldAddr:
		return rootOf(address.X)
	case *ssa.IndexAddr:
		return rootOf(address.X)
	}
	return lower.LocalVariable(address)
}
