// Package debugger stops the code of cells at breakpoints, steps through it, and shows its variables.
// It knows no protocol: a [Frontend] connects it to the user.
//
// # How code reports to the debugger
//
// While the debugger is on, each function runs in a version that reports what it does:
//
//	func twice(x int) int {        call := twice.Enter(caller)
//	                               call.Declare(X, &x)
//		y := 2 * x             →   call.Reach(line2); y := 2 * x; call.Declare(Y, &y)
//		return y                   call.Reach(line3); return y
//	}                              call.Return(), or call.Panic(message) and call.Unwind()
//
// The code stops inside these calls, which return when the user goes on. Package yaegi writes that
// version, from the statements that package lower has found.
//
// # Goroutines
//
// There is one stop at a time. During a stop, every other goroutine waits at its next statement, so
// that the variables hold still. If that statement has a breakpoint, the goroutine stops there when
// its turn comes. A step follows the goroutine that has stopped, and the others run meanwhile,
// because that goroutine may need their results.
package debugger

import (
	"context"
	"go/constant"
	"go/types"
	"reflect"
	"sync"
	"sync/atomic"

	"hyperseed/kernel/internal/cell/front/syntax"
	"hyperseed/stdlib/frontend"
)

// A Session is what the debugger needs of the cells. Globals, Files and Evaluate are called one at
// a time, and only while no cell is running or the code has stopped.
type Session interface {
	// Instrument says whether later calls must report to the debugger.
	Instrument(on bool)
	// Suspend calls wait, which may block the calling goroutine. The channel is closed when that goroutine must end.
	Suspend(wait func(interrupted <-chan struct{}))
	// Settle is called at the start of a stop. It passes on what has been printed, and gives
	// other goroutines a moment to reach their next statement.
	Settle()
	// Busy reports whether a goroutine may be changing variables.
	Busy(atStop bool) bool
	// Globals returns the variables at the top level of the cells, sorted by name.
	Globals() []Binding
	// Files returns the files whose declarations are in use.
	Files() []*syntax.Source
	// Evaluate runs code as a cell in which the locals are visible too. That code reports nothing to the debugger.
	Evaluate(ctx context.Context, code string, locals []Binding) (Result, error)
}

// A Binding is a name with its value. A variable has only a name if a function literal has not captured it.
type Binding struct {
	Name     string
	Value    reflect.Value  // of a variable; it can be set
	Constant constant.Value // nil for a variable
	Type     types.Type     // of a local name
}

// A Result is what an expression has given.
type Result struct {
	Printed string
	Values  []any
	Shown   *frontend.Bundle // how a cell would show the values; nil if there are none
}

// A Frontend is the user's side of the debugger. Its methods must not call the [Debugger].
type Frontend interface {
	// Path returns the name by which breakpoints and frames refer to a source.
	Path(*syntax.Source) string
	// Stopped says that the code has stopped. The message is that of a panic.
	Stopped(reason Reason, message string)
	// Continued says that a stop has ended.
	Continued()
}

// A Debugger debugs one session. It is safe for concurrent use.
type Debugger struct {
	session  Session
	frontend Frontend

	// alert is set if a statement that has no breakpoint may have to stop or wait.
	alert atomic.Bool
	// inspection is held while variables are read or an expression runs. A cell does not start, and
	// a stop does not end, until it is free. It is locked before mu.
	inspection sync.Mutex

	mu             sync.Mutex
	on             bool
	files          map[string]*file // by path
	panics         Panics
	running        bool               // a cell is running
	stop           *stop              // nil unless the code has stopped
	step           *step              // nil unless a step is in progress
	pausing        bool               // the next statement stops
	shownUncaught  bool               // the running cell has stopped at a panic that ends it
	changed        chan struct{}      // is closed and replaced when a stop or a step ends
	stopExpression context.CancelFunc // nil unless an expression is running
	resuming       int                // how many goroutines wait to end the stop; no expression may start meanwhile
}

// New returns a debugger that is off.
func New(session Session, frontend Frontend) *Debugger {
	return &Debugger{session: session, frontend: frontend, files: map[string]*file{}, changed: make(chan struct{})}
}

// Start switches the debugger on. Calls that have already begun are not debugged.
func (d *Debugger) Start() {
	d.update(func() { d.on = true })
	d.session.Instrument(true)
}

// End switches the debugger off, and forgets the breakpoints. Code that has stopped goes on.
func (d *Debugger) End() {
	d.session.Instrument(false)
	d.resume(func() {
		d.on, d.step, d.pausing, d.panics = false, nil, false, Panics{}
		for _, f := range d.files {
			f.lines.Store(nil)
		}
	})
}

// IsOn reports whether the debugger is on.
func (d *Debugger) IsOn() bool {
	d.mu.Lock()
	defer d.mu.Unlock()
	return d.on
}

// BeginCell must be called before a cell or a widget's callback runs, and end when it has finished.
// The debugger may be nil.
func (d *Debugger) BeginCell() (end func()) {
	if d == nil {
		return func() {}
	}
	d.inspection.Lock()
	defer d.inspection.Unlock()
	d.update(func() { d.running, d.shownUncaught = true, false })
	return func() { d.update(func() { d.running, d.step, d.pausing = false, nil, false }) }
}

// update changes the state, and wakes the goroutines that wait for a change.
func (d *Debugger) update(change func()) {
	d.mu.Lock()
	defer d.mu.Unlock()
	change()
	d.announce()
}

// announce must be called, with d.mu held, after a change to the stop, the step or the pause.
func (d *Debugger) announce() {
	d.alert.Store(d.stop != nil || d.step != nil || d.pausing)
	close(d.changed)
	d.changed = make(chan struct{})
}
