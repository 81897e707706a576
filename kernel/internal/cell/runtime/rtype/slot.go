package rtype

import (
	"errors"
	"reflect"
	"sync"
	"sync/atomic"
	"unsafe"
)

// A Slot holds a function that can be replaced while others refer to it.
//
// The slot is also a function itself, which jumps to the one that it holds. That works because a Go
// function value is a pointer to a record that starts with a code address. In this package, an
// unsafe.Pointer that is called a function is such a pointer.
type Slot struct {
	code     unsafe.Pointer // the address of forward, which is in assembly and reads the next field
	function unsafe.Pointer
	// Interpreted is for the interpreter, which uses it to recognise its own functions.
	Interpreted unsafe.Pointer
	stub        unsafe.Pointer // nil until a method table needs it
}

// forwardAddress returns the code address that every slot starts with.
func forwardAddress() unsafe.Pointer

var forward = forwardAddress()

// NewSlot returns a slot that holds no function yet.
func NewSlot() *Slot { return &Slot{code: forward} }

// SlotOf returns the slot that a function is, or nil if it is any other function.
func SlotOf(function unsafe.Pointer) *Slot {
	if *(*unsafe.Pointer)(function) != forward {
		return nil
	}
	return (*Slot)(function)
}

// FunctionOf returns the function in v, whose type may be erased.
func FunctionOf(v reflect.Value) unsafe.Pointer { return *(*unsafe.Pointer)(addressOf(v)) }

// FunctionAs returns a function as a value of type t, which must have the same calling convention.
func FunctionAs(function unsafe.Pointer, t reflect.Type) reflect.Value {
	return reflect.NewAt(t, unsafe.Pointer(&function)).Elem()
}

// Set stores a function.
func (s *Slot) Set(function unsafe.Pointer) { atomic.StorePointer(&s.function, function) }

// Get returns the function that the slot holds now.
func (s *Slot) Get() unsafe.Pointer { return atomic.LoadPointer(&s.function) }

// Function returns the slot as a function, which calls whatever the slot holds at the time of the call.
func (s *Slot) Function() unsafe.Pointer { return unsafe.Pointer(s) }

// A method table holds bare code addresses, and an interpreted function is a
// closure. Stub i, in assembly, loads the closure in stubTargets[i] and jumps to it.
// stubCount must be the number of stubs in slot_amd64.s and slot_arm64.s.
const stubCount = 1 << 15

var (
	stubTargets [stubCount]*Slot
	stubsUsed   int
	stubLock    sync.Mutex
)

// firstStub returns the address of stub 0 and the distance between stubs.
func firstStub() (address unsafe.Pointer, stride uintptr)

var stubsStart, stubStride = firstStub()

// slotOfStub returns the slot that a code address jumps to, or nil if the address is not that of a stub.
func slotOfStub(code unsafe.Pointer) *Slot {
	if offset := uintptr(code) - uintptr(stubsStart); offset < stubCount*stubStride {
		return stubTargets[offset/stubStride]
	}
	return nil
}

// stubAddress returns the code address of a stub that jumps to the slot's function. Stubs are never freed.
func (s *Slot) stubAddress() (unsafe.Pointer, error) {
	stubLock.Lock()
	defer stubLock.Unlock()
	if s.stub == nil {
		if stubsUsed == stubCount {
			return nil, errors.New("too many methods have been defined; restart the kernel")
		}
		s.stub = unsafe.Add(stubsStart, uintptr(stubsUsed)*stubStride)
		stubTargets[stubsUsed] = s
		stubsUsed++
	}
	return s.stub, nil
}
