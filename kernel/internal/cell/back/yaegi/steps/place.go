package steps

import (
	"reflect"
	"unsafe"
)

// A place is where the value of a node is in memory.
type place struct {
	fixed  unsafe.Pointer // the address of a constant or a global variable, or nil
	slot   int            // otherwise the index in the frame
	offset uintptr        // from the start of that value
}

// valueHeader has the layout of reflect.Value.
type valueHeader struct {
	typ, pointer unsafe.Pointer
	flags        uintptr
}

// indirect is the flag of a reflect.Value whose pointer is the address of the value, and not the value itself.
const indirect = 1 << 7

func init() {
	x := new(int)
	variable, direct := reflect.ValueOf(x).Elem(), reflect.ValueOf(x)
	if headerOf(&variable).flags&indirect == 0 || headerOf(&direct).flags&indirect != 0 || headerOf(&variable).pointer != unsafe.Pointer(x) {
		panic("this Go release has changed reflect.Value")
	}
}

func headerOf(v *reflect.Value) *valueHeader { return (*valueHeader)(unsafe.Pointer(v)) }

// dataOf returns the address of the value in v.
func dataOf(v *reflect.Value) unsafe.Pointer {
	header := headerOf(v)
	if header.flags&indirect == 0 {
		return unsafe.Pointer(&header.pointer)
	}
	return header.pointer
}

func (p place) in(f *Frame) unsafe.Pointer {
	if p.fixed != nil {
		return p.fixed
	}
	return unsafe.Add(dataOf(&f.data[p.slot]), p.offset)
}

// plus returns the place of a part of the value.
func (p place) plus(offset uintptr) place {
	if p.fixed != nil {
		return place{fixed: unsafe.Add(p.fixed, offset)}
	}
	return place{slot: p.slot, offset: p.offset + offset}
}

// A finder finds the places of a function's nodes. yaegi has many rules for where a value is. The finder
// does not repeat them, but lets yaegi read the node in a frame whose slots hold their own numbers.
type finder struct {
	*Function
	numbered *Frame
}

type slotNumber int

func newFinder(f *Function) finder {
	numbered := &Frame{yaegiFrame: yaegiFrame{root: f.globals, data: make([]reflect.Value, len(f.slotTypes))}}
	for i := range numbered.data {
		numbered.data[i] = reflect.ValueOf(slotNumber(i))
	}
	return finder{f, numbered}
}

// find returns the place of a node's value, and its type.
func (f finder) find(n node) (place, reflect.Type) {
	v := readerOf(n)(f.numbered)
	switch {
	case !v.IsValid():
		return place{}, nil
	case v.Type() == reflect.TypeFor[slotNumber]():
		return place{slot: int(v.Int())}, f.slotTypes[v.Int()]
	case !v.CanAddr():
		constant := v
		v = reflect.New(v.Type()).Elem()
		v.Set(constant)
	}
	return place{fixed: v.Addr().UnsafePointer()}, v.Type()
}

// typedmemmove copies a value, and tells the garbage collector about its pointers.
//
//go:linkname typedmemmove reflect.typedmemmove
func typedmemmove(typ, to, from unsafe.Pointer)

// A copier copies the values of one type.
type copier struct {
	typ  unsafe.Pointer // the type's descriptor
	kind reflect.Kind   // Int or Pointer for any number or pointer of one word, and otherwise Invalid
}

func copierOf(t reflect.Type) copier {
	c := copier{typ: reflect.ValueOf(t).UnsafePointer()}
	switch t.Kind() {
	case reflect.Int, reflect.Int64, reflect.Uint, reflect.Uint64, reflect.Float64:
		c.kind = reflect.Int
	case reflect.Pointer, reflect.Map, reflect.Chan:
		c.kind = reflect.Pointer
	}
	return c
}

func (c copier) copy(to, from unsafe.Pointer) {
	switch c.kind {
	case reflect.Int:
		*(*int)(to) = *(*int)(from)
	case reflect.Pointer:
		*(*unsafe.Pointer)(to) = *(*unsafe.Pointer)(from)
	default:
		typedmemmove(c.typ, to, from)
	}
}
