package lower

import (
	"bytes"
	"maps"
	"reflect"
	"regexp"
	"strconv"
	"strings"

	"github.com/traefik/yaegi/interp"

	"hyperseed/kernel/internal/cell/internal/check"
	"hyperseed/kernel/internal/cell/internal/guard"
	"hyperseed/kernel/internal/cell/internal/rtype"
)

// Source returns the lowered code.
func (u *Unit) Source() string {
	return "package cell; import . \"host\"\n" + u.text.String() + u.globals.String()
}

// emit adds a function's text, and notes which lines are its own.
func (u *Unit) emit(text string, owner *guard.Function) {
	u.text.WriteString(text)
	for range strings.Count(text, "\n") {
		u.lineOwner = append(u.lineOwner, owner)
	}
}

// load compiles the unit in a new interpreter. One for each cell keeps yaegi's
// state from growing or being corrupted, and lets replaced code be collected.
func (u *Unit) load() {
	interpreter := interp.New(interp.Options{Stderr: unwindingReport(u.lineOwner), Args: []string{}, Env: []string{}})
	if err := interpreter.Use(interp.Exports{"host/host": u.symbols}); err != nil {
		panic(err)
	}
	if _, err := interpreter.Eval(u.Source()); err != nil {
		panic(err)
	}
	loaded := interpreter.Symbols("cell")["cell"]
	for _, f := range u.queue {
		f.loaded = loaded[f.name]
		f.guard.Fuel = loaded["N"+f.name].Addr().Interface().(*int)
		f.guard.Line = loaded["L"+f.name].Addr().Interface().(*int)
		*f.guard.Line = f.onlyLine
		if f.body != nil {
			f.body.Set(loaded[f.name+"Body"])
		}
	}
}

// unwindingReport is yaegi's standard error, on which it names a line of each
// function that a panic leaves.
type unwindingReport []*guard.Function

var reportedLine = regexp.MustCompile(`(\d+):\d+: panic`)

func (owners unwindingReport) Write(report []byte) (int, error) {
	var owner *guard.Function
	if match := reportedLine.FindSubmatch(bytes.TrimSpace(report)); match != nil {
		const firstLine = 2 // after the package clause
		if line, _ := strconv.Atoi(string(match[1])); line >= firstLine && line-firstLine < len(owners) {
			owner = owners[line-firstLine]
		}
	}
	guard.Unwinding(owner)
	return len(report), nil
}

// Commit makes the unit's functions, types and variables those of the program,
// and returns the function that runs the cell.
func (u *Unit) Commit() (run func()) {
	p := u.program
	for _, f := range u.queue {
		if f.slot == nil {
			continue
		}
		f.slot.Set(f.loaded)
		if f.slot.current != nil {
			f.slot.current.Replace()
		} else if e := u.plan.EntityOf(f.ssa.Object()); e != nil && f.key != "" && len(f.ssa.TypeArgs()) > 0 {
			p.instances[e] = append(p.instances[e], f.ssa.TypeArgs())
		}
		f.slot.current = f.guard
		if f.key != "" {
			p.slots[f.key] = f.slot
		}
	}
	for key, made := range u.made {
		if old, ok := p.made[key]; ok {
			p.versions.add(old.outer, made.outer)
		}
		if u.plan.Spellable(made.source) {
			p.made[key] = made
		}
	}
	maps.Copy(p.variables, u.variables)
	return u.entry(u.plan.Zeroed)
}

func (u *Unit) entry(zeroed []*check.Entity) func() {
	procedure := reflect.TypeFor[func()]()
	initialise := rtype.Cast(u.initialise.loaded, procedure).Interface().(func())
	statements := rtype.Cast(u.statements.loaded, procedure).Interface().(func())
	variables := u.variables
	return func() {
		for _, e := range zeroed {
			variables[e].Elem().SetZero()
		}
		initialise()
		statements()
	}
}
