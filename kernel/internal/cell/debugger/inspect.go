package debugger

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"go/token"
	"go/types"
	"reflect"
	"slices"
	"time"

	"hyperseed/kernel/internal/cell/debugger/variables"
	"hyperseed/kernel/internal/cell/front/check"
	"hyperseed/kernel/internal/cell/front/syntax"
)

// ErrRunning is the error for a request that must wait until the code has stopped or ended.
var ErrRunning = errors.New("code is running")

// A Frame is a call on the stack of a stop. It is valid until that stop ends.
type Frame struct {
	Name string // empty for a cell's statements
	Path string
	Line int

	stop *stop
	call *Call
}

// Stack returns the calls of the goroutine that has stopped, with the innermost first.
func (d *Debugger) Stack() (frames []*Frame, err error) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.stop == nil {
		return nil, ErrNotStopped
	}
	for c := d.stop.shownCall(); c != nil; c = c.owner.caller {
		if c.reached != nil { // the statements of a cell may only call main
			frames = append(frames, &Frame{Name: c.name, Path: c.file.path, Line: c.reached.Line, stop: d.stop, call: c})
		}
	}
	return frames, nil
}

// Inspect calls read while the variables hold still. If they do not, it returns [ErrRunning].
// The children of a variable must be read in this way too.
func (d *Debugger) Inspect(read func(Inspector)) error {
	// An expression holds the lock. Most end at once, but one that never ends must not hold up the interrupt.
	if !Soon(time.Second, d.inspection.TryLock) {
		return ErrRunning
	}
	defer d.inspection.Unlock()
	d.mu.Lock()
	running := d.running && d.stop == nil
	d.mu.Unlock()
	if running {
		return ErrRunning
	}
	read(Inspector{d.session, variables.Reader{MapsInUse: func() bool { return d.session.Busy(d.HasStopped()) }}})
	return nil
}

// Soon reports whether a condition holds, or comes to hold within a time.
func Soon(limit time.Duration, condition func() bool) bool {
	for start := time.Now(); !condition(); time.Sleep(time.Millisecond) {
		if time.Since(start) > limit {
			return false
		}
	}
	return true
}

// An Inspector reads the state of the session. See [Debugger.Inspect].
type Inspector struct {
	session Session
	variables.Reader
}

// Files returns the files whose declarations are in use.
func (i Inspector) Files() []*syntax.Source { return i.session.Files() }

// Globals returns the variables at the top level of the cells.
func (i Inspector) Globals() (all []variables.Variable) {
	for _, b := range i.session.Globals() {
		all = append(all, i.Describe(b.Name, b.Value))
	}
	return all
}

// Locals returns the variables that are in scope in a frame, in the order of their declarations.
// For a cell's statements, the global variables follow, since those statements declare most of them.
func (i Inspector) Locals(f *Frame) (all []variables.Variable) {
	if p := f.stop.panic; p != nil && f.call == p.origin {
		all = append(all, variables.Variable{Name: "panic", Summary: p.message})
	}
	locals := slices.DeleteFunc(f.call.locals(), func(b Binding) bool { return !b.Value.IsValid() })
	for n, b := range locals {
		name := b.Name
		if declares(locals[n+1:], name) {
			name += " (shadowed)"
		}
		all = append(all, i.Describe(name, b.Value))
	}
	if f.Name == "" {
		for _, v := range i.Globals() {
			if declares(locals, v.Name) {
				v.Name += " (shadowed)"
			}
			all = append(all, v)
		}
	}
	return all
}

func declares(bindings []Binding, name string) bool {
	return slices.ContainsFunc(bindings, func(b Binding) bool { return b.Name == name })
}

// locals returns the variables and constants that are in scope, in the order of their declarations.
// So of two with one name, the later one shadows the earlier.
func (c *Call) locals() (all []Binding) {
	var objects []types.Object
	for scope := c.reached.Scope; scope != nil && scope.Parent() != types.Universe; scope = scope.Parent() {
		for _, name := range scope.Names() {
			if in, object := scope.LookupParent(name, c.reached.Pos); in == scope && check.Readable(name) == name {
				objects = append(objects, object)
			}
		}
	}
	slices.SortFunc(objects, func(a, b types.Object) int { return cmp.Compare(a.Pos(), b.Pos()) })
	for _, object := range objects {
		if k, ok := object.(*types.Const); ok {
			all = append(all, Binding{Name: k.Name(), Constant: k.Val(), Type: k.Type()})
		} else if v := c.find(object); v.Variable != nil {
			all = append(all, Binding{Name: object.Name(), Value: reflect.NewAt(v.runtime, v.address).Elem(), Type: v.static})
		} else if _, isVariable := object.(*types.Var); isVariable {
			all = append(all, Binding{Name: object.Name()})
		}
	}
	return all
}

// find returns the declaration of a variable. It is empty if a function literal has not captured the variable.
func (c *Call) find(variable types.Object) declaration {
	for ; c != nil; c = c.enclosing() {
		if number, ok := c.numbers[variable.Pos()]; ok {
			return c.declared[number]
		}
	}
	return declaration{}
}

// enclosing returns the call that has the loop, if c is the body of a loop over an iterator, or else nil.
func (c *Call) enclosing() *Call {
	if c.owner == c {
		return nil
	}
	return c.caller.innermostOf(c.LoopIn)
}

// Evaluate runs code in a frame, or at the top level if the frame is nil. It returns when the code has
// ended, which [Debugger.InterruptExpression] or the end of the stop can force.
func (d *Debugger) Evaluate(code string, f *Frame) (Result, error) {
	return d.evaluate(f, func(ctx context.Context, locals []Binding) (Result, error) {
		return d.session.Evaluate(ctx, code, locals)
	})
}

// CopyToGlobals declares a global variable with the value of a variable that is visible in a frame.
func (d *Debugger) CopyToGlobals(global, name string, f *Frame) (Result, error) {
	if !token.IsIdentifier(global) || !token.IsIdentifier(name) {
		return Result{}, fmt.Errorf("only a whole variable can be copied, and %s or %s is not the name of one", name, global)
	}
	return d.evaluate(f, func(ctx context.Context, locals []Binding) (Result, error) {
		// The two names are usually the same, so the local variable needs another one.
		var source []Binding
		from := name
		for _, b := range locals {
			if b.Name == name {
				from = name + "ᐧlocalᐧ"
				b.Name = from
				source = []Binding{b}
			}
		}
		return d.session.Evaluate(ctx, fmt.Sprintf("%s := %s\n%[1]s", global, from), source)
	})
}

func (d *Debugger) evaluate(f *Frame, run func(context.Context, []Binding) (Result, error)) (Result, error) {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	d.inspection.Lock()
	defer d.inspection.Unlock()
	var err error
	d.update(func() {
		switch {
		case d.running && d.stop == nil:
			err = ErrRunning
		case f != nil && f.stop != d.stop:
			err = errors.New("the code has left that frame")
		case d.resuming > 0:
			err = ErrRunning
		default:
			d.stopExpression = cancel
		}
	})
	if err != nil {
		return Result{}, err
	}
	defer d.update(func() { d.stopExpression = nil })
	if f == nil {
		return run(ctx, nil)
	}
	return run(ctx, f.call.locals())
}

// InterruptExpression stops the code that [Debugger.Evaluate] is running, and reports whether there was any.
func (d *Debugger) InterruptExpression() bool {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.stopExpression == nil {
		return false
	}
	d.stopExpression()
	return true
}
