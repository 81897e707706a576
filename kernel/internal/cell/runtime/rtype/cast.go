package rtype

import (
	"reflect"
	"unsafe"
)

// Cast views v as a value of type t, which must have the same memory layout.
func Cast(v reflect.Value, t reflect.Type) reflect.Value {
	if v.Type() == t {
		return v
	}
	return reflect.NewAt(t, addressOf(v)).Elem()
}

// addressOf returns the address of v, or of a copy if v is not a variable.
func addressOf(v reflect.Value) unsafe.Pointer {
	if v.CanAddr() {
		return unsafe.Pointer(v.UnsafeAddr())
	}
	copied := reflect.New(v.Type())
	copied.Elem().Set(v)
	return copied.UnsafePointer()
}

// TypeWord returns the first word of an empty interface that holds a value of type t.
func TypeWord(t reflect.Type) unsafe.Pointer { return unsafe.Pointer(descriptorOf(t)) }

// WordsOf returns the two words of an interface value, whose type may be erased.
func WordsOf(v reflect.Value) InterfaceWords { return *(*InterfaceWords)(addressOf(v)) }

// As returns the interface value that has these words. Its type t may be erased.
func (w InterfaceWords) As(t reflect.Type) reflect.Value {
	return reflect.NewAt(t, unsafe.Pointer(&w)).Elem()
}

// Method returns method i of a non-nil, non-empty interface, as a function whose first argument is w.Data.
func (w InterfaceWords) Method(i int) (function unsafe.Pointer) {
	const tableStart = 3 * wordSize // an itab starts with the interface type, the dynamic type and a hash
	// A function is a pointer to a code address, so a pointer into the table is a function.
	function = unsafe.Add(w.Itab, tableStart+uintptr(i)*wordSize)
	if slot := slotOfStub(*(*unsafe.Pointer)(function)); slot != nil {
		return slot.Function()
	}
	return function
}
