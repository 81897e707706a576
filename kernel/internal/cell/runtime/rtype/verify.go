package rtype

import (
	"fmt"
	"reflect"
	"runtime"
	"sync"
	"unsafe"
)

// Verify makes a type and uses it, so that a Go release with other internals
// gives an error at the start instead of wrong answers later.
var Verify = sync.OnceValue(func() (err error) {
	unsupported := fmt.Errorf("cells cannot run in a binary built by %s; build hyperseed with the Go release in its go.mod", runtime.Version())
	defer func() {
		if recover() != nil {
			err = unsupported
		}
	}()
	shape := reflect.TypeFor[map[string]int]()
	if !PointerShaped(shape) || PointerShaped(reflect.TypeFor[int]()) || descriptorOf(shape).size != wordSize {
		return unsupported
	}
	builder := Declare("main.Probe", "main", shape, 1, 0)
	slot := NewSlot()
	slot.Set(FunctionOf(reflect.ValueOf(func(m map[string]int) string { return fmt.Sprint(m["key"]) })))
	if (*(*func(map[string]int) string)(unsafe.Pointer(&slot)))(map[string]int{"key": 5}) != "5" {
		return unsupported
	}
	if err := builder.SetMethods([]Method{{"String", reflect.TypeFor[func() string](), slot, slot}}, nil); err != nil {
		return err
	}
	probe := Cast(reflect.ValueOf(map[string]int{"key": 7}), builder.Type())
	if builder.Type().NumMethod() != 1 || fmt.Sprintf("%T %[1]v", probe.Interface()) != "main.Probe 7" {
		return unsupported
	}
	return nil
})
