package debugadapter

import (
	"cmp"
	"errors"

	"github.com/google/go-dap"

	"hyperseed/kernel/internal/cell/debugger"
	"hyperseed/kernel/internal/cell/debugger/variables"
)

// references gives numbers to the frames and variables that clients have been told of.
// No number is used twice, so one that is out of date cannot mean another variable.
type references struct {
	epoch    int64
	last     int
	stack    []int // the frames of the stop, once a client has asked for them
	frames   map[int]*debugger.Frame
	children map[int]func(debugger.Inspector) []variables.Variable
}

func (r *references) clear() {
	r.stack, r.frames, r.children = nil, map[int]*debugger.Frame{}, map[int]func(debugger.Inspector) []variables.Variable{}
}

func (r *references) addFrame(f *debugger.Frame) int {
	r.last++
	r.frames[r.last] = f
	return r.last
}

func (r *references) addChildren(children func(debugger.Inspector) []variables.Variable) int {
	r.last++
	r.children[r.last] = children
	return r.last
}

// current returns the references, without those that the start or the end of a stop has outdated.
func (a *Adapter) current() *references {
	if epoch := a.epoch.Load(); a.references.frames == nil || a.references.epoch != epoch {
		a.references.epoch = epoch
		a.references.clear()
	}
	return &a.references
}

var errOutdated = errors.New("that frame or variable is out of date, because the code has gone on")

// stack returns the numbers of the frames of the stop.
func (a *Adapter) stack() ([]int, error) {
	r := a.current()
	if r.stack != nil {
		return r.stack, nil
	}
	frames, err := a.debugger.Stack()
	for _, f := range frames {
		r.stack = append(r.stack, r.addFrame(f))
	}
	return r.stack, err
}

// mostFrames limits a stack trace whose client sets no limit. A deep recursion would stall the browser.
const mostFrames = 1000

func (a *Adapter) stackTrace(arguments dap.StackTraceArguments) (any, error) {
	stack, err := a.stack()
	shown := []dap.StackFrame{}
	for _, id := range page(stack, arguments.StartFrame, cmp.Or(arguments.Levels, mostFrames)) {
		f := a.references.frames[id]
		shown = append(shown, dap.StackFrame{Id: id, Name: cmp.Or(f.Name, "the cell"), Source: &dap.Source{Path: f.Path}, Line: f.Line, Column: 1})
	}
	return dap.StackTraceResponseBody{StackFrames: shown, TotalFrames: len(stack)}, err
}

// page returns count elements from start on. A count of 0 means all of them.
func page[T any](all []T, start, count int) []T {
	all = all[min(max(start, 0), len(all)):]
	if count > 0 {
		all = all[:min(count, len(all))]
	}
	return all
}

func (a *Adapter) scopes(arguments dap.ScopesArguments) (any, error) {
	r := a.current()
	f := r.frames[arguments.FrameId]
	if f == nil {
		return dap.ScopesResponseBody{Scopes: []dap.Scope{}}, errOutdated
	}
	locals := func(i debugger.Inspector) []variables.Variable { return i.Locals(f) }
	return dap.ScopesResponseBody{Scopes: []dap.Scope{
		{Name: "Locals", PresentationHint: "locals", VariablesReference: r.addChildren(locals)},
		{Name: "Globals", VariablesReference: r.addChildren(debugger.Inspector.Globals)},
	}}, nil
}

func (a *Adapter) variables(arguments dap.VariablesArguments) (any, error) {
	var all []variables.Variable
	err := errOutdated
	if children := a.current().children[arguments.VariablesReference]; children != nil {
		err = a.debugger.Inspect(func(i debugger.Inspector) { all = children(i) })
	}
	return dap.VariablesResponseBody{Variables: a.convertAll(page(all, arguments.Start, arguments.Count))}, err
}

// inspectVariables lists the global variables. JupyterLab asks for them after each message from a running cell.
func (a *Adapter) inspectVariables(none) (any, error) {
	_ = a.debugger.Inspect(func(i debugger.Inspector) { // if a cell is running, the last list stays
		if !a.debugger.HasStopped() {
			a.references.clear() // the references would keep old values in memory
		}
		a.lastGlobals = a.convertAll(i.Globals())
	})
	return dap.VariablesResponseBody{Variables: a.lastGlobals}, nil
}

func (a *Adapter) convertAll(all []variables.Variable) []dap.Variable {
	converted := []dap.Variable{}
	for _, v := range all {
		converted = append(converted, a.convert(v))
	}
	return converted
}

func (a *Adapter) convert(v variables.Variable) dap.Variable {
	converted := dap.Variable{Name: v.Name, EvaluateName: v.Name, Value: v.Summary, Type: v.Type}
	if a.jupyterLab {
		converted.Type = "" // JupyterLab's tree shows the type in place of the value, unless that is one of Python's basic types
	}
	if children := v.Children; children != nil {
		converted.VariablesReference = a.current().addChildren(func(debugger.Inspector) []variables.Variable { return children() })
	}
	return converted
}
