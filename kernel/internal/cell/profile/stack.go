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

// deepestStack is how many frames a CPU sample has at most. A shorter stack is incomplete only inside Go's runtime.
const deepestStack = 64

// merge returns the calls of one goroutine, given Go's stack and the context of the same moment, which may be nil.
//
// The two cannot be matched call by call, because a context leaves out the repeated lines of a recursion.
// But both show where compiled code has called the interpreter, and so they are matched at those places.
func (n libraryNames) merge(callers []uintptr, c *guard.Context) stack {
	m := merger{names: n, context: c}
	interpreting := false // the frames belong to interpreted calls that have been added
	for _, goFrame := range framesOf(callers) {
		switch f, isLoop := guard.CompiledFunction(goFrame); {
		case f != nil:
			m.addLibrary(calleeOfCompiled(m.library))
			m.add(f, goFrame.Line, false)
			if isLoop {
				m.loopOf = f
			}
		case goFrame.Function == entersFromGo:
			m.library, interpreting = nil, false
		case interpreting:
		case goFrame.Function == runsInterpreted:
			m.addLibrary(calleeOfInterpreted(m.library))
			m.addInterpreted()
			interpreting = true
		default:
			m.library = append(m.library, goFrame)
		}
	}
	m.addLibrary(-1)
	// The context has the interpreted calls beyond the end of a deep stack, but no compiled ones.
	if len(callers) >= deepestStack && !isComplete(callers) && !m.hasOutermostCall() {
		m.merged = append(m.merged, lostCallers)
	}
	for m.hasInterpreted() {
		m.addInterpreted()
	}
	return m.merged
}

// A merger builds a stack from the inside out.
type merger struct {
	names   libraryNames
	merged  stack
	context *guard.Context  // the interpreted calls that have not been added
	library []runtime.Frame // the frames of libraries that have not been added
	loopOf  *guard.Function // the function of the last frame, if that frame only runs one of its loops
}

func (m *merger) hasInterpreted() bool { return m.context != nil && m.context.Function != nil }

// hasOutermostCall reports whether the last frame is the one that the goroutine has started with. That is certain
// only for the statements of a cell. For any other goroutine, it is assumed of the last interpreted call.
func (m *merger) hasOutermostCall() bool {
	if len(m.merged) == 0 || m.context == nil || m.hasInterpreted() {
		return false
	}
	last := m.merged[len(m.merged)-1]
	if m.context.Goroutine.Starter == nil {
		return last.source != nil && last.name == ""
	}
	return last.interpreted
}

// addInterpreted adds interpreted calls, up to and including one that compiled code has made.
func (m *merger) addInterpreted() {
	for done := false; !done && m.hasInterpreted(); m.context = m.context.Caller {
		if c := m.context; c.Function != m.loopOf {
			m.add(c.Function, c.Line, true)
		}
		done, m.loopOf = m.context.FromCompiledCode, nil
	}
}

// addLibrary adds the pending frames of libraries. callee is as for [libraryNames.calls].
func (m *merger) addLibrary(callee int) {
	if len(m.merged) == 0 && isCrossing(m.library) {
		m.merged = append(m.merged, frame{function: crossing})
	}
	m.merged, m.library = append(m.merged, m.names.calls(m.library, callee)...), nil
}

// add adds a call of a cell's function, unless that function is generated.
func (m *merger) add(f *guard.Function, line int, interpreted bool) {
	m.loopOf = nil
	if f.Place.Source == nil {
		return
	}
	called := function{name: f.Name, source: f.Place.Source}
	if f.Name != "" {
		called.line = f.Place.Line
	}
	if n := len(m.merged); n > 0 && m.merged[n-1].function == showingResult {
		line = 0 // that call is generated
	}
	m.merged = append(m.merged, frame{called, line, interpreted})
}
