package yaegi

import (
	"go/types"
	"reflect"
	"strconv"
	"strings"

	"hyperseed/kernel/internal/cell/back/yaegi/steps"
	"hyperseed/kernel/internal/cell/debugger"
	"hyperseed/kernel/internal/cell/front/lower"
	"hyperseed/kernel/internal/cell/runtime/rtype"
)

// A unit is a lowered cell, with the text and the symbols that its interpreter gets.
type unit struct {
	*lower.Unit
	debugger  *debugger.Debugger // nil unless the code is for it
	described map[*lower.Function]*debugger.Function

	functions []*steps.Function
	symbols   map[string]reflect.Value
	helpers   map[string]steps.Helper
	names     map[any]string // the name of each symbol, by its identity
	globals   strings.Builder
	text      strings.Builder // of the functions
	userLines []int           // for each line of text, the user's line that it comes from, or 0
}

// Backend implements [lower.Backend].
type Backend struct{}

// Compiles implements [lower.Backend].
func (Backend) Compiles() bool { return false }

// Define implements [lower.Backend].
func (Backend) Define(lowered *lower.Unit) error {
	for f, code := range translate(lowered, nil) {
		f.Define(code)
	}
	return nil
}

// ForDebugger implements [lower.Host.ForDebugger].
func ForDebugger(lowered *lower.Unit, d *debugger.Debugger) map[*lower.Function]*lower.Code {
	return translate(lowered, d)
}

func translate(lowered *lower.Unit, d *debugger.Debugger) map[*lower.Function]*lower.Code {
	u := &unit{
		Unit:      lowered,
		debugger:  d,
		described: map[*lower.Function]*debugger.Function{},
		symbols:   map[string]reflect.Value{},
		helpers:   map[string]steps.Helper{},
		names:     map[any]string{},
	}
	for f := range u.Queue() {
		u.writeFunction(f)
	}
	// Each cell has its own interpreter, so yaegi's state cannot grow or become corrupt
	// over a session, and the garbage collector can free replaced code.
	steps.Load(steps.Source{
		Globals: u.globals.String(), Text: u.text.String(), UserLines: u.userLines,
		Functions: u.functions, Symbols: u.symbols, Helpers: u.helpers,
	})
	code := map[*lower.Function]*lower.Code{}
	for _, f := range u.functions {
		code[f.Lowered] = &lower.Code{Make: f.Make}
	}
	return code
}

// symbol gives the interpreter a value, and returns its name. Calls with the same identity share
// one symbol, unless the identity is nil.
func (u *unit) symbol(prefix string, identity any, value func() reflect.Value) string {
	if name, ok := u.names[identity]; ok && identity != nil {
		return name
	}
	v := value()
	name := prefix + strconv.Itoa(len(u.symbols))
	u.symbols[name] = v
	u.names[identity] = name
	return name
}

// typeName returns the name of an erased type in the generated code.
func (u *unit) typeName(t reflect.Type) string {
	switch {
	case t == rtype.Basic(t.Kind()):
		return t.String()
	case t.Kind() == reflect.Pointer && t.Name() == "":
		return "*" + u.typeName(t.Elem()) // yaegi indexes through such a pointer without a copy
	}
	return u.symbol("T", t, func() reflect.Value { return reflect.Zero(reflect.PointerTo(t)) })
}

// erased returns the erased type of t, which is the type that yaegi uses.
func (u *unit) erased(t types.Type) reflect.Type { return rtype.Erase(u.RuntimeType(t)) }

// flatSignature returns the erased type of a function, with any receiver as its first parameter.
func (u *unit) flatSignature(signature *types.Signature) reflect.Type {
	return unwrapFunc(rtype.Erase(u.RuntimeSignature(signature, true)))
}

// unwrapFunc returns the type of the function within the struct that an erased function is.
func unwrapFunc(wrapper reflect.Type) reflect.Type { return wrapper.Field(0).Type }
