// Package lower translates a checked cell into the small subset of Go that
// yaegi gets right, and loads it into an interpreter of its own.
//
// go/ssa does the first half: it instantiates generics, and makes explicit every
// temporary, conversion, loop variable, closure and method wrapper. This package
// writes that back as Go with only top-level functions, single assignments of one
// type, if and else, goto, calls and returns, over erased types (see rtype.Erase).
// Whatever needs more, such as interfaces, channels and defer, calls compiled helpers.
package lower

import (
	"go/types"
	"io"
	"reflect"

	"hyperseed/kernel/internal/cell/internal/check"
	"hyperseed/kernel/internal/cell/internal/guard"
	"hyperseed/kernel/internal/cell/internal/rtype"
)

// A Host supplies what differs between a kernel and a plain program.
type Host struct {
	// Symbols implement the prelude and replace compiled functions, by full name.
	// A variable is given as a pointer to it.
	Symbols map[string]any
	// Stdin, if not nil, stands in for os.Stdin wherever that becomes an io.Reader.
	Stdin io.Reader
}

// A Program is what the lowered cells of a session share.
type Program struct {
	host      Host
	compiled  *compiledTypes
	variables map[*check.Entity]reflect.Value // pointers
	slots     map[string]*slot                // by function key
	made      map[string]madeType             // by type key
	instances map[*check.Entity][][]types.Type
	versions  versions
}

// A slot holds the current definition of a function that any cell may call.
type slot struct {
	rtype.Slot
	current  *guard.Function
	recovers bool // the definition calls recover
}

// NewProgram returns a program with no cells.
func NewProgram(host Host) *Program {
	return &Program{
		host: host, compiled: newCompiledTypes(),
		variables: map[*check.Entity]reflect.Value{}, slots: map[string]*slot{},
		made: map[string]madeType{}, instances: map[*check.Entity][][]types.Type{},
	}
}

// Variable returns a cell-level variable, which can be set.
func (p *Program) Variable(e *check.Entity) (reflect.Value, bool) {
	pointer, ok := p.variables[e]
	if !ok {
		return reflect.Value{}, false
	}
	return pointer.Elem(), true
}

// Stale implements [check.Stale]: a type is made anew when a type in it gets
// other methods, and a generic function's instances when it is redefined.
func (p *Program) Stale(plan *check.Plan, redefined map[*check.Entity]bool) (stale []check.Instance) {
	anyType := false
	for e := range redefined {
		anyType = anyType || e.Kind == check.Type
		for _, arguments := range p.instances[e] {
			stale = append(stale, check.Instance{Function: e, Arguments: arguments})
		}
	}
	if !anyType {
		return stale
	}
	for _, made := range p.made {
		if check.Reaches(made.source, func(t *types.Named) bool { return redefined[plan.EntityOfType(t)] }) {
			stale = append(stale, check.Instance{Type: made.source})
		}
	}
	return stale
}
