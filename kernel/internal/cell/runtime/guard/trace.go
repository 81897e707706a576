package guard

import (
	"cmp"
	"path"
	"reflect"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"

	"hyperseed/kernel/internal/cell/front/syntax"
)

// A Frame is a call in a trace.
type Frame struct {
	Name  string
	Place syntax.Place
	// OuterCalls counts the further calls of a recursive function on the stack. A trace shows only the innermost.
	OuterCalls int
	function   *Function
}

// In a plugin, //line directives replace the file name of each function by the function's number,
// and its lines by those of the user's text. plugins leads from that number to the function.
var plugins sync.Map // []*Function, by package path

// LoopPrefix comes before the number in the code that takes over a loop from the interpreter.
const LoopPrefix = "loop"

// RegisterPlugin records a plugin's functions, in the order of their numbers. load is any function of that plugin.
func RegisterPlugin(load any, functions []*Function) {
	plugins.Store(packageOf(runtime.FuncForPC(reflect.ValueOf(load).Pointer()).Name()), functions)
}

func packageOf(function string) string {
	pkg, _, _ := strings.Cut(function, ".")
	return pkg
}

// compiledFunction returns the cell's function that a frame of Go's stack belongs to, or nil.
// isLoop is set if the frame only runs one loop, for the interpreted call that comes next on the stack.
func compiledFunction(frame runtime.Frame) (f *Function, isLoop bool) {
	functions, isPlugin := plugins.Load(packageOf(frame.Function))
	if !isPlugin {
		return nil, false
	}
	file, isLoop := strings.CutPrefix(path.Base(frame.File), LoopPrefix)
	number, err := strconv.Atoi(file)
	if err != nil {
		return nil, false
	}
	return functions.([]*Function)[number], isLoop
}

// isInterpreter reports whether a frame of Go's stack is the one that runs a [Call].
func isInterpreter(frame runtime.Frame) bool {
	return strings.HasSuffix(frame.Function, "/yaegi/steps.(*Frame).execute")
}

// goStack returns the innermost frames of the calling goroutine, and whether those are all.
func goStack() (stack []runtime.Frame, complete bool) {
	const deepestTrace = 2048
	callers := make([]uintptr, deepestTrace)
	n := runtime.Callers(2, callers)
	frames := runtime.CallersFrames(callers[:n])
	for more := n > 0; more; {
		var frame runtime.Frame
		frame, more = frames.Next()
		stack = append(stack, frame)
	}
	return stack, n < deepestTrace
}

// A trace lists each function once, with the line of its innermost call.
type trace []Frame

func (t *trace) add(f *Function, line func() int) {
	if i := slices.IndexFunc(*t, func(frame Frame) bool { return frame.function == f }); i >= 0 {
		(*t)[i].OuterCalls++
		return
	}
	place := f.Place
	reached := line()
	onlyCallsMain := f.Name == "" && reached == 0
	if place.Source != nil && !onlyCallsMain {
		place.Line = cmp.Or(reached, place.Line)
		*t = append(*t, Frame{Name: f.Name, Place: place, function: f})
	}
}

// merge returns the frames of cells in a part of Go's stack. call is the interpreted call that belongs
// to the first frame of the interpreter in it. merge also returns the call that is left after the last.
func merge(stack []runtime.Frame, call *Call) (merged trace, outer *Call) {
	inCompiledLoop := false
	for _, frame := range stack {
		if f, isLoop := compiledFunction(frame); f != nil {
			merged.add(f, func() int { return frame.Line })
			inCompiledLoop = isLoop
		} else if isInterpreter(frame) && call != nil {
			if !inCompiledLoop {
				merged.add(call.Body.Function, call.Line)
			}
			call, inCompiledLoop = call.Caller, false
		}
	}
	return merged, call
}

func wholeTrace(stack []runtime.Frame, complete bool, innermost *Call) []Frame {
	merged, outer := merge(stack, innermost)
	for ; !complete && outer != nil; outer = outer.Caller {
		merged.add(outer.Body.Function, outer.Line)
	}
	return merged
}

// currentTrace returns the calls of cells' functions that the calling goroutine is in.
func currentTrace() []Frame {
	stack, complete := goStack()
	return wholeTrace(stack, complete, currentGoroutine().innermost)
}

// panickedCall returns the innermost interpreted call at the start of the panic that has just been recovered.
func (g *goroutine) panickedCall() *Call {
	call := cmp.Or(g.panicked, g.innermost)
	g.panicked = nil
	return call
}

// traceOfPanic returns the trace of the panic that has just been recovered.
func (g *goroutine) traceOfPanic() []Frame {
	call := g.panickedCall()
	if wasRaisedAgain() {
		return g.raised
	}
	stack, complete := goStack()
	return wholeTrace(stack, complete, call)
}

// wasRaisedAgain reports whether the panic that has just been recovered comes from [caughtPanic.raise].
func wasRaisedAgain() bool {
	var callers [24]uintptr
	frames := runtime.CallersFrames(callers[:runtime.Callers(2, callers[:])])
	for more := true; more; {
		var frame runtime.Frame
		frame, more = frames.Next()
		if f, _ := compiledFunction(frame); f != nil || isInterpreter(frame) {
			return false
		}
		if frame.Function == raiseName {
			return true
		}
	}
	return false
}

// traceOfCallback is [goroutine.traceOfPanic] for a panic that the engine has recovered. It leaves out
// the calls that lead to the engine, since the cell may report the error from another line.
func (g *goroutine) traceOfCallback() []Frame {
	whole := g.traceOfPanic()
	stack, _ := goStack()
	isCells := func(frame runtime.Frame) bool {
		f, _ := compiledFunction(frame)
		return f != nil || isInterpreter(frame)
	}
	start := max(0, slices.IndexFunc(stack, isCells))
	engine := slices.IndexFunc(stack[start:], func(frame runtime.Frame) bool { return strings.HasPrefix(frame.Function, "hyperseed/engine/") })
	if engine < 0 {
		return whole
	}
	outside, _ := merge(stack[start+engine:], g.innermost)
	return whole[:max(0, len(whole)-len(outside))]
}
