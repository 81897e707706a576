package native

import (
	"fmt"
	"reflect"
	"unsafe"

	"hyperseed/kernel/internal/cell/front/lower"
	"hyperseed/kernel/internal/cell/runtime/guard"
	"hyperseed/kernel/internal/cell/runtime/rtype"
)

// Options say how a plugin is written.
type Options struct {
	// Links reports whether a package is worth linking into a plugin. Others are called through the host.
	Links func(path string) bool
	// BuiltIn reports whether a package is part of the binary.
	BuiltIn func(path string) bool
	// Pending is the cell that will be committed together with the plugin, if there is one.
	// If it is nil, the functions may already be running. The plugin then also gets the code
	// that takes over their loops, and the closures that they have made.
	Pending *lower.Unit
}

// A Plugin is the text of a plugin, with all that the host must give it.
type Plugin struct {
	// Source is a package main, which has a function Load.
	Source []byte
	unit   *unit
}

// Write writes the plugin for some functions. It reads and changes the state of their program.
func Write(functions []*lower.Function, options Options) (plugin *Plugin, err error) {
	defer func() {
		if r := recover(); r != nil {
			err = fmt.Errorf("%v", r)
		}
	}()
	u := newUnit(options)
	for _, f := range functions {
		u.writeWithCallees(f)
	}
	return &Plugin{u.source(), u}, nil
}

// loader is the type of a plugin's function Load, which takes the bindings. Its first three results
// have an element for each function, by its number:
//   - makers: the function that makes it as a value from its captured variables, or nil;
//   - loops: the code for its loops;
//   - replaced: a flag that the host sets when the function is redefined.
//     There is one more flag at the end, which the host sets when any function is.
//
// maps has a nil map for each struct or array type that is used as a key, so that its hash can be checked.
type loader = func(bindings []unsafe.Pointer) (makers []func(unsafe.Pointer) any, loops [][]lower.LoopCode, replaced []*bool, maps []any)

// Load starts the plugin, given its function Load once it has been built, and returns its code.
func (p *Plugin) Load(load any) (lower.Compilation, error) {
	u := p.unit
	bindings := make([]unsafe.Pointer, len(u.bindings))
	for i, b := range u.bindings {
		bindings[i] = rtype.FunctionOf(b.value) // a pointer has the same layout
	}
	makers, loops, replaced, maps := load.(loader)(bindings)
	for i, probe := range maps {
		if !rtype.HashesAsExpected(reflect.TypeOf(probe)) {
			return nil, fmt.Errorf("this Go release hashes the keys of %s in a way that hyperseed does not know", u.mapProbes[i])
		}
	}
	compilation := lower.Compilation{}
	var traced []*guard.Function
	for i, f := range u.functions {
		traced = append(traced, f.Function)
		thisReplaced, anyReplaced := replaced[i], replaced[len(u.functions)]
		code := &lower.Code{OnRequest: u.Pending != nil, Loops: loops[i], Replaced: func() { *thisReplaced, *anyReplaced = true, true }}
		if maker := makers[i]; maker != nil {
			code.Make = func(captured unsafe.Pointer) unsafe.Pointer { return functionIn(maker(captured)) }
		}
		compilation[f] = code
	}
	guard.RegisterPlugin(load, traced)
	if u.Pending == nil {
		guard.RegisterBackgroundPlugin(load)
	}
	return compilation, nil
}

// functionIn returns the function that an interface holds.
func functionIn(value any) unsafe.Pointer {
	return (*rtype.InterfaceWords)(unsafe.Pointer(&value)).Data
}

// Backend implements [lower.Backend], for a cell that cannot be interpreted at all.
type Backend struct {
	Options
	// Build compiles a package main, and returns its function Load.
	Build func(source []byte) (load any, err error)
}

// Compiles implements [lower.Backend].
func (Backend) Compiles() bool { return true }

// Define implements [lower.Backend].
func (backend Backend) Define(lowered *lower.Unit) error {
	backend.Pending = lowered
	u := newUnit(backend.Options)
	for f := range lowered.Queue() {
		u.writeWithCallees(f)
	}
	plugin := &Plugin{u.source(), u}
	load, err := backend.Build(plugin.Source)
	if err != nil {
		return err
	}
	compilation, err := plugin.Load(load)
	if err != nil {
		return err
	}
	for f := range lowered.Queue() {
		f.Define(compilation[f])
		delete(compilation, f)
	}
	lowered.TakeOverAtCommit(compilation)
	return nil
}
