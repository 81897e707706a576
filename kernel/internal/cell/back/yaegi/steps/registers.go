package steps

import (
	"reflect"
	"unsafe"
)

// reflect.Value.Call takes far longer than a small function such as h.Degree(v). But Go passes arguments
// in registers: integers and pointers in one sequence, and floating-point numbers in another. A function
// ignores the registers that it does not need. So most functions can be called as if they had one
// signature, which has all those registers. The rules are in Go's cmd/compile/abi-internal.md.

// amd64 has nine registers for integers, and arm64 has more.
const integerRegisters, floatRegisters = 9, 3

// A wordAt is the part of an argument that goes into one register.
type wordAt struct {
	place
	size uintptr
}

// registers assigns the parts of arguments to registers.
type registers struct{ integers, floats []wordAt }

// assign adds a value, and reports whether it is of a kind that this file can pass.
func (r *registers) assign(t reflect.Type, at place) bool {
	const word = unsafe.Sizeof(uintptr(0))
	switch t.Kind() {
	case reflect.Float32, reflect.Complex64, reflect.Complex128, reflect.Array:
		return false
	case reflect.Float64:
		r.floats = append(r.floats, wordAt{at, word})
	case reflect.Struct:
		for field := range t.Fields() {
			if !r.assign(field.Type, at.plus(field.Offset)) {
				return false
			}
		}
	default:
		for offset := uintptr(0); offset < t.Size(); offset += word {
			r.integers = append(r.integers, wordAt{at.plus(offset), min(word, t.Size())})
		}
	}
	return len(r.integers) <= integerRegisters && len(r.floats) <= floatRegisters
}

// throughRegisters returns the quick way to make a call, or nil if the signature does not allow it.
func throughRegisters(arguments, results []transfer) compiledCall {
	r := new(registers)
	for _, argument := range arguments {
		if !r.assign(argument.typ, argument.place) {
			return nil
		}
	}
	if len(results) == 0 {
		return returning[struct{}](r, place{fixed: unsafe.Pointer(&noMemory)})
	}
	if len(results) > 1 {
		return nil
	}
	// Unlike an argument, a result must have its pointers declared, because nothing else keeps their targets alive.
	t, result := results[0].typ, results[0].place
	for t.Kind() == reflect.Struct && t.NumField() == 1 { // as an erased function or interface is
		t = t.Field(0).Type
	}
	switch t.Kind() {
	case reflect.Bool, reflect.Int8, reflect.Uint8:
		return returning[uint8](r, result)
	case reflect.Int32, reflect.Uint32:
		return returning[uint32](r, result)
	case reflect.Int, reflect.Int64, reflect.Uint, reflect.Uint64:
		return returning[uint64](r, result)
	case reflect.Float64:
		return returning[float64](r, result)
	case reflect.Pointer, reflect.Map, reflect.Chan, reflect.Func:
		return returning[unsafe.Pointer](r, result)
	case reflect.String:
		return returning[string](r, result)
	case reflect.Slice:
		return returning[[]byte](r, result)
	case reflect.Interface:
		return returning[any](r, result)
	}
	return nil
}

// returning makes a call whose result has the layout of R. A pointer can be passed as an integer,
// because the frame or the variable that it was read from keeps its target alive.
func returning[R any](r *registers, result place) compiledCall {
	return func(function unsafe.Pointer, caller *Frame) {
		var n [integerRegisters]uintptr
		for i, w := range r.integers {
			n[i] = load(w.in(caller), w.size)
		}
		var x [floatRegisters]float64
		for i, w := range r.floats {
			x[i] = *(*float64)(w.in(caller))
		}
		f := *(*func(_, _, _, _, _, _, _, _, _ uintptr, _, _, _ float64) R)(unsafe.Pointer(&function))
		returned := f(n[0], n[1], n[2], n[3], n[4], n[5], n[6], n[7], n[8], x[0], x[1], x[2])
		*(*R)(result.in(caller)) = returned
	}
}

func load(address unsafe.Pointer, size uintptr) uintptr {
	switch size {
	case 1:
		return uintptr(*(*uint8)(address))
	case 2:
		return uintptr(*(*uint16)(address))
	case 4:
		return uintptr(*(*uint32)(address))
	}
	return *(*uintptr)(address)
}
