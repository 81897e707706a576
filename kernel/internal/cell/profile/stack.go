package profile

import (
	"runtime"
	"slices"
	"strings"
	"time"

	"hyperseed/kernel/internal/cell/front/syntax"
	"hyperseed/kernel/internal/cell/runtime/guard"
)

// A function is a row of a profile. It belongs either to the user or to a library.
type function struct {
	name   string         // empty for the statements of a cell
	source *syntax.Source // nil for a library's function
	line   int            // where the function starts
	pkg    string         // the import path of a library's function
}

// A frame is one call. Its line is 0 in a library's function.
type frame struct {
	function
	at          int // the line that the call has reached
	interpreted bool
}

// A stack has the innermost call first.
type stack []frame

// lostCallers stands for the frames that Go has left out of a deep stack.
var lostCallers = frame{function: function{name: "(callers that are too far away)"}}

// A role says who has started a goroutine.
type role int

const (
	first   role = iota // the session, to run the cell
	started             // the code of a cell
	worker              // a library, such as the engine
)

// A sample is a [rawSample] in the user's terms.
type sample struct {
	at   time.Duration
	role role
	// stack ends with the calls that have started the goroutine, unless it is a worker.
	stack stack
	// context is the goroutine's. For a worker it is the context that was inherited, and inherited has its calls.
	context   *guard.Context
	inherited stack
}

// These functions mark places on Go's stack.
const (
	guardPath        = "hyperseed/kernel/internal/cell/runtime/guard"
	stepsPath        = "hyperseed/kernel/internal/cell/back/yaegi/steps"
	runsFirst        = guardPath + ".Execute."
	runsStarted      = guardPath + ".(*run).start."
	entersFromGo     = guardPath + ".(*Call).FromCompiledCode"
	runsInterpreted  = stepsPath + ".(*Frame).executeProfiled"
	endsEveryGoStack = "runtime.goexit"
)

func isComplete(callers []uintptr) bool {
	return len(callers) > 1 && functionAt(callers[len(callers)-1]) == endsEveryGoStack
}

func roleOf(raw rawSample) role {
	if isComplete(raw.callers) {
		switch outermost := functionAt(raw.callers[len(raw.callers)-2]); {
		case strings.HasPrefix(outermost, runsFirst):
			return first
		case strings.HasPrefix(outermost, runsStarted):
			return started
		}
		return worker
	}
	switch origin := guard.ContextOf(raw.labels).Goroutine; {
	case origin.Starter == nil:
		return first
	case origin.Stack != nil:
		return started
	}
	return worker
}

// resolve returns false if the goroutine is not doing the work of this run.
func (r *Recording) resolve(raw rawSample) (sample, bool) {
	c := guard.ContextOf(raw.labels)
	if c == nil || c.Tree != r.tree {
		return sample{}, false
	}
	s := sample{at: raw.at, role: roleOf(raw), context: c}
	if s.role != worker {
		s.stack = r.names.withStarters(raw.callers, c)
		return s, len(s.stack) > 0
	}
	// A worker has a context of its own only while it interprets a callback.
	own := c
	if origin := c.Goroutine; origin.Starter != nil && origin.Stack == nil && slices.ContainsFunc(raw.callers, isInterpreter) {
		s.context = origin.Starter
	} else {
		own = nil
	}
	s.stack, s.inherited = r.names.merge(raw.callers, own), r.names.withStarters(nil, s.context)
	return s, len(s.stack) > 0 || slices.ContainsFunc(raw.callers, func(at uintptr) bool { return strings.HasPrefix(functionAt(at), enginePath) })
}

func isInterpreter(caller uintptr) bool { return functionAt(caller) == runsInterpreted }

// withStarters returns the calls of a goroutine, followed by those that have started it.
func (n libraryNames) withStarters(callers []uintptr, c *guard.Context) stack {
	all := n.merge(callers, c)
	for origin := c.Goroutine; origin.Starter != nil; origin = origin.Starter.Goroutine {
		all = append(all, n.merge(origin.Stack, origin.Starter)...)
	}
	return all
}

// merge returns the calls of one goroutine, given Go's stack and the context of the same moment, which may be nil.
//
// The two cannot be matched call by call, because a context leaves out the repeated lines of a recursion.
// But both show where compiled code has called the interpreter, and so they are matched at those places.
func (n libraryNames) merge(callers []uintptr, c *guard.Context) (merged stack) {
	var (
		library        []runtime.Frame // the frames since the last that was the user's
		interpreting   bool            // the frames belong to interpreted calls that have been added
		loopOf         *guard.Function // the function whose loop the last frame runs as compiled code
		addInterpreted = func() {      // adds the interpreted calls up to one that compiled code has made
			for done := false; !done && c != nil && c.Function != nil; c = c.Caller {
				if c.Function != loopOf {
					merged = merged.with(c.Function, c.Line, true)
				}
				done, loopOf = c.FromCompiledCode, nil
			}
		}
	)
	for _, goFrame := range framesOf(callers) {
		switch f, isLoop := guard.CompiledFunction(goFrame); {
		case f != nil:
			merged = append(merged, n.calls(library, calleeOfCompiled(library))...).with(f, goFrame.Line, false)
			library, loopOf = nil, nil
			if isLoop {
				loopOf = f
			}
		case goFrame.Function == entersFromGo:
			library, interpreting = nil, false
		case interpreting:
		case goFrame.Function == runsInterpreted:
			merged = append(merged, n.calls(library, calleeOfInterpreted(library))...)
			addInterpreted()
			library, interpreting = nil, true
		default:
			library = append(library, goFrame)
		}
	}
	merged = append(merged, n.calls(library, -1)...)
	// Go records only the innermost frames of a deep stack. The context has the interpreted calls beyond them, but no compiled ones.
	allInterpreted := interpreting && (c == nil || c.Function == nil)
	if len(callers) > 0 && !isComplete(callers) && !allInterpreted {
		merged = append(merged, lostCallers)
	}
	for c != nil && c.Function != nil {
		addInterpreted()
	}
	return merged
}

// with adds a call of a cell's function, unless that function is generated.
func (s stack) with(f *guard.Function, line int, interpreted bool) stack {
	if f.Place.Source == nil {
		return s
	}
	called := function{name: f.Name, source: f.Place.Source}
	if f.Name != "" {
		called.line = f.Place.Line
	}
	return append(s, frame{called, line, interpreted})
}
