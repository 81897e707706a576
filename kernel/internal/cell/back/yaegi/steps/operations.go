package steps

import (
	"reflect"
	"strings"
	"unsafe"

	"hyperseed/kernel/internal/cell/runtime/guard"
)

// yaegi's steps read and write each operand through several closures and through reflect. The steps
// in this file go straight to the operand's place. They cover only the operations and the types that
// inner loops use most, and leave all others to yaegi.

// improve gives a node another step than yaegi's own, if this package has one for it.
func (f finder) improve(n node, name string) {
	ours, known := operations[strings.TrimSuffix(name, "Assign")]
	if !known {
		return
	}
	theirs := *generatorOf(n)
	*generatorOf(n) = func(n node) {
		o := operation{finder: f, node: n, name: name, next: stepOf(*onTrue(n)), otherwise: stepOf(*onFalse(n))}
		o.theirs = func() Step { theirs(n); return *execOf(n) }
		step := ours(o)
		if step == nil {
			step = o.theirs()
		}
		*execOf(n) = step
	}
}

// operations has a function for each generator of package interp that may be replaced. That of add also
// serves for addAssign, and so on. Each returns nil if it has no step for the types of the operands.
var operations = map[string]func(operation) Step{
	"assign": assignment,
	"add":    arithmetic, "sub": arithmetic, "mul": arithmetic, "quo": arithmetic, "rem": arithmetic,
	"equal": comparison, "notEqual": comparison, "lower": comparison, "lowerEqual": comparison, "greater": comparison, "greaterEqual": comparison,
	"_len":        length,
	"deref":       indirection,
	"getIndexSeq": fieldSelection, "getIndexSeqField": fieldSelection, "getPtrIndexSeq": fieldSelection,
	"getIndexArray": indexing,
	"slice":         func(o operation) Step { return checkedSlicing(o.theirs(), *childrenOf(o.node)) },
}

// An operation is a node whose step is being made.
type operation struct {
	finder
	node            node
	name            string
	next, otherwise Step // otherwise is for a condition that is false
	theirs          func() Step
}

func (o operation) operand(i int) (place, reflect.Type) { return o.find(o.node.child(i)) }
func (o operation) isCondition() bool                   { return onFalse(o.node).exists() }

var intType, floatType = reflect.TypeFor[int](), reflect.TypeFor[float64]()

func assignment(o operation) Step {
	if len(*childrenOf(o.node)) != 2 {
		return nil
	}
	to, t := o.operand(0)
	from, fromType := o.operand(1)
	if t == nil || t != fromType {
		return nil
	}
	c, next := copierOf(t), o.next
	return func(f *Frame) Step {
		c.copy(to.in(f), from.in(f))
		return next
	}
}

// numbers returns the two operands, and their type if it is the same.
func (o operation) numbers() (x, y place, t reflect.Type) {
	x, t = o.operand(0)
	y, other := o.operand(1)
	if t != other {
		return x, y, nil
	}
	return x, y, t
}

func arithmetic(o operation) Step {
	x, y, t := o.numbers()
	name, assigns := strings.CutSuffix(o.name, "Assign")
	result, resultType := x, t
	if !assigns {
		result, resultType = o.find(o.node)
	}
	next := o.next
	switch {
	case t != resultType:
	case t == intType && name == "rem":
		return func(f *Frame) Step { *at[int](result, f) = *at[int](x, f) % *at[int](y, f); return next }
	case t == intType:
		return arithmeticOn[int](name, result, x, y, next)
	case t == floatType:
		return arithmeticOn[float64](name, result, x, y, next)
	}
	return nil
}

func at[T any](p place, f *Frame) *T { return (*T)(p.in(f)) }

func arithmeticOn[T int | float64](name string, result, x, y place, next Step) Step {
	switch name {
	case "add":
		return func(f *Frame) Step { *(*T)(result.in(f)) = *(*T)(x.in(f)) + *(*T)(y.in(f)); return next }
	case "sub":
		return func(f *Frame) Step { *(*T)(result.in(f)) = *(*T)(x.in(f)) - *(*T)(y.in(f)); return next }
	case "mul":
		return func(f *Frame) Step { *(*T)(result.in(f)) = *(*T)(x.in(f)) * *(*T)(y.in(f)); return next }
	default:
		return func(f *Frame) Step { *(*T)(result.in(f)) = *(*T)(x.in(f)) / *(*T)(y.in(f)); return next }
	}
}

// comparison is only for the condition of an if statement, whose value nothing else reads.
func comparison(o operation) Step {
	x, y, t := o.numbers()
	switch {
	case !o.isCondition():
	case t == intType:
		return comparisonOf[int](o.name, x, y, o.next, o.otherwise)
	case t == floatType:
		return comparisonOf[float64](o.name, x, y, o.next, o.otherwise)
	}
	return nil
}

func comparisonOf[T int | float64](name string, x, y place, yes, no Step) Step {
	if strings.HasPrefix(name, "greater") {
		x, y = y, x
	} else if name == "notEqual" {
		yes, no = no, yes
	}
	switch name {
	case "lower", "greater":
		return func(f *Frame) Step { return either(*(*T)(x.in(f)) < *(*T)(y.in(f)), yes, no) }
	case "lowerEqual", "greaterEqual":
		return func(f *Frame) Step { return either(*(*T)(x.in(f)) <= *(*T)(y.in(f)), yes, no) }
	default:
		return func(f *Frame) Step { return either(*(*T)(x.in(f)) == *(*T)(y.in(f)), yes, no) }
	}
}

func either(condition bool, yes, no Step) Step {
	if condition {
		return yes
	}
	return no
}

// sliceHeader has the layout of any slice.
type sliceHeader struct {
	data      unsafe.Pointer
	length, _ int
}

func length(o operation) Step {
	slice, t := o.operand(1) // after the name len
	result, resultType := o.find(o.node)
	if t.Kind() != reflect.Slice || resultType != intType {
		return nil
	}
	next := o.next
	return func(f *Frame) Step { *at[int](result, f) = at[sliceHeader](slice, f).length; return next }
}

// A selection is the end of a step that makes its slot refer to a value elsewhere in memory.
type selection struct {
	slot            int
	isCondition     bool
	next, otherwise Step
}

// selection returns false if the node's slot is not for values of type t.
func (o operation) selection(t reflect.Type) (selection, bool) {
	result, resultType := o.find(o.node)
	return selection{result.slot, o.isCondition(), o.next, o.otherwise}, result.fixed == nil && resultType == t
}

func (s *selection) referTo(f *Frame, address unsafe.Pointer) Step {
	headerOf(&f.data[s.slot]).pointer = address
	if s.isCondition && !*(*bool)(address) {
		return s.otherwise
	}
	return s.next
}

// follow returns the step for what lies at an offset from the target of a pointer.
func (s selection) follow(pointer place, offset uintptr) Step {
	return func(f *Frame) Step {
		target := *at[unsafe.Pointer](pointer, f)
		if target == nil {
			panic(guard.NilDereference)
		}
		return s.referTo(f, unsafe.Add(target, offset))
	}
}

// indirection always has a step, since yaegi's own would let a nil pointer through to the other steps of this package.
func indirection(o operation) Step {
	pointer, t := o.operand(0)
	if s, ok := o.selection(t.Elem()); ok {
		return s.follow(pointer, 0)
	}
	theirs := o.theirs()
	return func(f *Frame) Step {
		if *at[unsafe.Pointer](pointer, f) == nil {
			panic(guard.NilDereference)
		}
		return theirs(f)
	}
}

func fieldSelection(o operation) Step {
	base, t := o.operand(0)
	throughPointer := t.Kind() == reflect.Pointer
	if throughPointer {
		t = t.Elem()
	}
	field, _ := t.FieldByName(*identifierOf(o.node.child(1))) // an erased struct has no embedded fields
	s, ok := o.selection(field.Type)
	switch offset := field.Offset; {
	case !ok:
		return nil
	case throughPointer:
		return s.follow(base, offset)
	default:
		return func(f *Frame) Step { return s.referTo(f, unsafe.Add(base.in(f), offset)) }
	}
}

func indexing(o operation) Step {
	slice, t := o.operand(0)
	index, indexType := o.operand(1)
	if t.Kind() != reflect.Slice || indexType != intType {
		return checkedIndexing(o.node)
	}
	s, ok := o.selection(t.Elem())
	if !ok {
		return checkedIndexing(o.node)
	}
	size := t.Elem().Size()
	return func(f *Frame) Step {
		header, i := at[sliceHeader](slice, f), *at[int](index, f)
		if uint(i) >= uint(header.length) {
			indexError(i, header.length)
		}
		return s.referTo(f, unsafe.Add(header.data, uintptr(i)*size))
	}
}
