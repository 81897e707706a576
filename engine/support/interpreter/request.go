package interpreter

import (
	"reflect"
	"runtime"
	"strings"
)

// Without the kernel, only a function from reflect.MakeFunc may belong to an interpreter.
var onRequest = func(function any) bool {
	return !strings.HasPrefix(runtime.FuncForPC(reflect.ValueOf(function).Pointer()).Name(), "reflect.")
}

// CompiledOnRequest reports whether a function is part of a Go program, or the user has asked for it to be compiled.
// It is false for a function that the kernel has compiled by itself, since that must behave as when it was interpreted.
func CompiledOnRequest(function any) bool { return onRequest(function) }

// SetCompiledOnRequest lets the kernel answer [CompiledOnRequest]. It must be called while the program is being initialised.
func SetCompiledOnRequest(answer func(function any) bool) { onRequest = answer }
