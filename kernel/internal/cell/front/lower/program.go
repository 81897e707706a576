package lower

import (
	"go/types"
	"io"
	"maps"
	"reflect"
	"slices"

	"hyperseed/kernel/internal/cell/front/check"
)

// A Library holds the compiled values of the packages that cells import.
type Library interface {
	// Symbol is as stdlib.Symbol.
	Symbol(path, name string) (reflect.Value, bool)
	// BuiltIn reports whether the package is part of the binary.
	BuiltIn(path string) bool
}

// A Host supplies what differs between a kernel and a plain program.
type Host struct {
	Library Library
	// Symbols implement the prelude and replace compiled functions, by full name.
	// A variable is given as a pointer to it.
	Symbols map[string]any
	// Stdin, if not nil, stands in for os.Stdin wherever that becomes an io.Reader.
	Stdin io.Reader
	// ForDebugger, if not nil, makes the debugger's code for each function of a committed unit.
	// It is called by the code of cells, on any goroutine.
	ForDebugger func(*Unit) map[*Function]*Code
}

// A Program is what the lowered cells of a session share.
type Program struct {
	host        Host
	imported    *importedTypes
	variables   map[*check.Entity]reflect.Value  // a pointer to each
	slots       map[string]*Slot                 // by function key
	constructed map[string]constructedType       // by type key
	local       map[string]reflect.Type          // types declared within functions, by key
	instances   map[*check.Entity][][]types.Type // the type arguments of each instance of a generic function
	methods     map[reflect.Type][]*Slot         // of each constructed type
	versions    Versions
	units       int // how many have been lowered
}

// NewProgram returns a program with no cells.
func NewProgram(host Host) *Program {
	return &Program{
		host:        host,
		imported:    newImportedTypes(host.Library),
		variables:   map[*check.Entity]reflect.Value{},
		slots:       map[string]*Slot{},
		constructed: map[string]constructedType{},
		local:       map[string]reflect.Type{},
		methods:     map[reflect.Type][]*Slot{},
		instances:   map[*check.Entity][][]types.Type{},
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

// Borrow makes an existing variable that of an entity, for the cells that are lowered until giveBack is called.
func (p *Program) Borrow(e *check.Entity, pointer reflect.Value) (giveBack func()) {
	p.variables[e] = pointer
	return func() { delete(p.variables, e) }
}

// Stale implements [check.Stale]. The instances of a generic function are stale when the function is
// redefined. A constructed type is stale when it, or any type that it refers to, gets other methods.
func (p *Program) Stale(plan *check.Plan, redefined map[*check.Entity]bool) (stale []check.Instance) {
	changesAType := false
	for _, e := range slices.SortedFunc(maps.Keys(redefined), func(a, b *check.Entity) int { return a.ID - b.ID }) {
		changesAType = changesAType || e.Kind == check.Type
		for _, arguments := range p.instances[e] {
			stale = append(stale, check.Instance{Function: e, Arguments: arguments})
		}
	}
	if !changesAType {
		return stale
	}
	for _, key := range slices.Sorted(maps.Keys(p.constructed)) {
		source := p.constructed[key].source
		if check.Reaches(source, func(t *types.Named) bool { return redefined[plan.EntityOfType(t)] }) {
			stale = append(stale, check.Instance{Type: source})
		}
	}
	return stale
}
