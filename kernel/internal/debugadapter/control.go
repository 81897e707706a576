package debugadapter

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"

	"github.com/google/go-dap"

	"hyperseed/kernel/internal/cell/debugger"
)

// The filters have the names that Python's debugger gives them. JupyterLab shows these names in a menu.
var panicFilters = []dap.ExceptionBreakpointsFilter{
	{Filter: "raised", Label: "All panics", Description: "Stop at every panic, even if it is recovered"},
	{Filter: "uncaught", Label: "Uncaught panics", Description: "Stop at a panic that is not recovered"},
}

func (a *Adapter) initialize(arguments dap.InitializeRequestArguments) (any, error) {
	a.jupyterLab = arguments.ClientID == "jupyterlab"
	a.debugger.Start()
	return dap.Capabilities{
		SupportsConfigurationDoneRequest: true,
		SupportsDelayedStackTraceLoading: true,
		SupportsModulesRequest:           true,
		ExceptionBreakpointFilters:       panicFilters,
	}, nil
}

func (a *Adapter) acknowledge(none) (any, error) { return nil, nil }

func (a *Adapter) disconnect(none) (any, error) {
	a.debugger.End()
	a.references.clear()
	a.lastGlobals = []dap.Variable{}
	return nil, nil
}

// debugInfo returns all that a client needs to show the debugger's state, also after its page has been reloaded.
func (a *Adapter) debugInfo(none) (any, error) {
	breakpoints, lines := []object{}, a.debugger.Breakpoints()
	for _, path := range slices.Sorted(maps.Keys(lines)) {
		var inFile []dap.SourceBreakpoint
		for _, line := range lines[path] {
			inFile = append(inFile, dap.SourceBreakpoint{Line: line})
		}
		breakpoints = append(breakpoints, object{"source": path, "breakpoints": inFile})
	}
	stopped := []int{}
	if a.debugger.HasStopped() {
		stopped = append(stopped, threadID)
	}
	return object{
		"isStarted":      a.debugger.IsOn(),
		"hashMethod":     "Murmur2",
		"hashSeed":       hashSeed,
		"tmpFilePrefix":  a.sources.prefix,
		"tmpFileSuffix":  cellSuffix,
		"breakpoints":    breakpoints,
		"stoppedThreads": stopped,
		"richRendering":  true,
		"exceptionPaths": []string{"Go panics"},
		"copyToGlobals":  true,
	}, nil
}

func (a *Adapter) setBreakpoints(arguments dap.SetBreakpointsArguments) (any, error) {
	var asked []int
	for _, b := range arguments.Breakpoints {
		asked = append(asked, b.Line)
	}
	placed := asked
	if text, err := a.sources.text(arguments.Source.Path); err == nil { // else the cell may come later
		placed = debugger.PlaceBreakpoints(text, asked)
	}
	breakpoints := []dap.Breakpoint{}
	for i, line := range placed {
		b := dap.Breakpoint{Verified: true, Source: &arguments.Source, Line: line}
		if line < 1 {
			b.Verified, b.Line, b.Message = false, asked[i], "there is no statement to stop at"
		}
		breakpoints = append(breakpoints, b)
	}
	a.debugger.SetBreakpoints(arguments.Source.Path, slices.DeleteFunc(placed, func(line int) bool { return line < 1 }))
	return dap.SetBreakpointsResponseBody{Breakpoints: breakpoints}, nil
}

func (a *Adapter) setExceptionBreakpoints(arguments dap.SetExceptionBreakpointsArguments) (any, error) {
	var which debugger.Panics
	for _, filter := range arguments.Filters {
		switch filter {
		case "raised":
			which.All = true
		case "uncaught":
			which.Uncaught = true
		default:
			return nil, fmt.Errorf("there is no filter %q; the filters are raised and uncaught", filter)
		}
	}
	a.debugger.StopAtPanics(which)
	return nil, nil
}

func resume(motion debugger.Motion) func(*Adapter, json.RawMessage) (any, error) {
	return func(a *Adapter, _ json.RawMessage) (any, error) {
		if err := a.debugger.Resume(motion); err != nil || motion != debugger.Continue {
			return nil, err
		}
		return dap.ContinueResponseBody{AllThreadsContinued: true}, nil
	}
}

func (a *Adapter) pause(none) (any, error) {
	a.debugger.Pause()
	return nil, nil
}

func (a *Adapter) threads(none) (any, error) {
	return dap.ThreadsResponseBody{Threads: []dap.Thread{{Id: threadID, Name: "goroutine"}}}, nil
}
