package check

import (
	"go/constant"
	"go/types"
	"slices"

	"hyperseed/kernel/internal/cell/front/syntax"
)

// A View changes what some names mean for a moment. With it, code that the user types at a
// breakpoint is checked like a cell, and still sees the names of the code that has stopped.
type View struct {
	scope   *Scope
	changes []change
}

type change struct {
	name        string
	before, now *Entity // either may be nil
	reserved    bool    // the stopped cell is going to give the name its value
}

// NewView starts a view. running is the cell that has stopped, or nil, and defined is as for
// [Plan.ForgetUnassigned]. The view hides the variables that this cell has not reached yet.
func (s *Scope) NewView(running *Plan, defined int) *View {
	v := &View{scope: s}
	if running != nil {
		for b := range running.unassigned(defined) {
			v.set(change{name: b.entity.Name, now: b.previous, reserved: true})
		}
	}
	return v
}

// Declare adds a variable, or a constant if value is not nil.
func (v *View) Declare(name string, t types.Type, value constant.Value) *Entity {
	e := v.scope.newEntity(name, Variable)
	if value != nil {
		e.Kind = Constant
	}
	e.Type, e.value, e.Source = t, value, &syntax.Source{Name: "the stopped code"}
	v.set(change{name: name, now: e})
	return e
}

// Hide makes a name mean nothing.
func (v *View) Hide(name string) { v.set(change{name: name}) }

func (v *View) set(c change) {
	c.before = v.scope.current[c.name]
	v.changes = append(v.changes, c)
	v.scope.bind(c.name, c.now)
}

func (s *Scope) bind(name string, e *Entity) {
	if e == nil {
		delete(s.current, name)
	} else {
		s.current[name] = e
	}
}

// Close gives the names their earlier meanings, except those that were declared again within the view.
// It may be called again, to undo a [Plan.ForgetUnassigned] that has brought back a name of the view.
func (v *View) Close() {
	defer func() { v.changes = slices.DeleteFunc(v.changes, func(c change) bool { return c.reserved }) }()
	for _, c := range slices.Backward(v.changes) {
		if c.reserved || v.scope.current[c.name] == c.now {
			v.scope.bind(c.name, c.before)
		}
	}
}
