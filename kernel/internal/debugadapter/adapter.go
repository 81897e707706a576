// Package debugadapter lets a Jupyter front end control the debugger of cells.
//
// It speaks the Debug Adapter Protocol (DAP), with the requests that Jupyter adds. Where the two
// specifications leave a choice, it does what ipykernel does, because JupyterLab is written against
// that kernel. docs/protocol.md lists the requests, and the places where JupyterLab needs special care.
package debugadapter

import (
	"encoding/json"
	"errors"
	"fmt"
	"sync"
	"sync/atomic"

	"github.com/google/go-dap"

	"hyperseed/kernel/internal/cell/debugger"
	"hyperseed/kernel/internal/cell/front/syntax"
)

// object is a JSON object.
type object = map[string]any

// threadID names the only thread that clients see, which is whichever goroutine has stopped.
// JupyterLab shows one thread, and sends this number when it has lost track of the threads.
const threadID = 1

// An Adapter implements jupyter.Debugger.
type Adapter struct {
	debugger *debugger.Debugger
	publish  func(event object)
	sources  *sources
	sequence atomic.Int64
	// epoch counts the starts and ends of stops. A frame or a variable is valid in one epoch.
	epoch atomic.Int64

	mu         sync.Mutex // is held while a request is handled, except while it runs code
	jupyterLab bool
	references references
	// While a cell runs, variables cannot be read, and clients get these answers again.
	lastGlobals []dap.Variable
	lastModules []dap.Module
}

// New returns an adapter that passes its events to publish. attach must return the debugger that reports to the front end.
func New(attach func(debugger.Frontend) *debugger.Debugger, publish func(event map[string]any)) *Adapter {
	a := &Adapter{publish: publish, sources: newSources(), lastGlobals: []dap.Variable{}, lastModules: []dap.Module{}}
	a.debugger = attach(listener{a})
	return a
}

// Close removes the files that hold copies of cells.
func (a *Adapter) Close() { a.sources.remove() }

// Interrupt stops the expression that is being evaluated, and reports whether there was one.
func (a *Adapter) Interrupt() bool { return a.debugger.InterruptExpression() }

// A command handles one kind of request.
type command struct {
	handle func(a *Adapter, arguments json.RawMessage) (body any, err error)
	// whenOff is set if the request also works while the debugger is off.
	whenOff bool
	// runsCode is set if the request may take any time. Its handler must lock the adapter itself.
	runsCode bool
	// event, if not empty, is published after the response.
	event string
}

var commands = map[string]command{
	"initialize":        {handle: decoded((*Adapter).initialize), whenOff: true},
	"attach":            {handle: decoded((*Adapter).acknowledge), event: "initialized"},
	"configurationDone": {handle: decoded((*Adapter).acknowledge)},
	"disconnect":        {handle: decoded((*Adapter).disconnect), whenOff: true, event: "terminated"},
	"debugInfo":         {handle: decoded((*Adapter).debugInfo), whenOff: true},

	"dumpCell":                {handle: decoded((*Adapter).dumpCell)},
	"source":                  {handle: decoded((*Adapter).source)},
	"modules":                 {handle: decoded((*Adapter).modules), whenOff: true},
	"setBreakpoints":          {handle: decoded((*Adapter).setBreakpoints)},
	"setExceptionBreakpoints": {handle: decoded((*Adapter).setExceptionBreakpoints)},

	"continue": {handle: resume(debugger.Continue)},
	"next":     {handle: resume(debugger.StepOver)},
	"stepIn":   {handle: resume(debugger.StepInto)},
	"stepOut":  {handle: resume(debugger.StepOut)},
	"pause":    {handle: decoded((*Adapter).pause)},

	"threads":          {handle: decoded((*Adapter).threads)},
	"stackTrace":       {handle: decoded((*Adapter).stackTrace)},
	"scopes":           {handle: decoded((*Adapter).scopes)},
	"variables":        {handle: decoded((*Adapter).variables), whenOff: true},
	"inspectVariables": {handle: decoded((*Adapter).inspectVariables), whenOff: true},

	"evaluate":             {handle: decoded((*Adapter).evaluate), runsCode: true},
	"richInspectVariables": {handle: decoded((*Adapter).richInspectVariables), runsCode: true, whenOff: true},
	"copyToGlobals":        {handle: decoded((*Adapter).copyToGlobals), runsCode: true},
}

// none is the type of the arguments that a request ignores.
type none struct{}

// decoded gives a handler its arguments in their own type.
func decoded[Arguments any](handle func(*Adapter, Arguments) (any, error)) func(*Adapter, json.RawMessage) (any, error) {
	return func(a *Adapter, encoded json.RawMessage) (any, error) {
		var arguments Arguments
		if len(encoded) > 0 {
			if err := json.Unmarshal(encoded, &arguments); err != nil {
				return nil, fmt.Errorf("bad arguments: %w", err)
			}
		}
		return handle(a, arguments)
	}
}

// Handle answers a request. Requests that run code are answered later, and all others at once and in order.
func (a *Adapter) Handle(encoded json.RawMessage, respond func(response map[string]any)) {
	var request struct {
		dap.Request
		Arguments json.RawMessage
	}
	finish := func(body any, err error) {
		response := object{"seq": a.sequence.Add(1), "type": "response", "request_seq": request.Seq, "command": request.Command, "success": err == nil, "body": body}
		if body == nil {
			response["body"] = object{}
		}
		if err != nil {
			response["message"] = err.Error()
		}
		respond(response)
	}
	if err := json.Unmarshal(encoded, &request); err != nil {
		finish(nil, fmt.Errorf("bad request: %w", err))
		return
	}
	c, known := commands[request.Command]
	switch {
	case !known:
		finish(nil, fmt.Errorf("this debugger does not support the request %q", request.Command))
	case !c.whenOff && !a.debugger.IsOn():
		finish(nil, errors.New("the debugger is off; the request initialize switches it on"))
	case c.runsCode:
		go func() { finish(a.guarded(c, request.Arguments)) }()
	default:
		a.mu.Lock()
		defer a.mu.Unlock()
		finish(a.guarded(c, request.Arguments))
		if c.event != "" {
			a.event(c.event, object{})
		}
	}
}

// guarded turns a panic into an error, so that users do not lose their variables to a bug in the debugger.
func (a *Adapter) guarded(c command, arguments json.RawMessage) (body any, err error) {
	defer func() {
		if p := recover(); p != nil {
			body, err = nil, fmt.Errorf("internal error in the debugger: %v", p)
		}
	}()
	return c.handle(a, arguments)
}

func (a *Adapter) event(name string, body any) {
	a.publish(object{"seq": a.sequence.Add(1), "type": "event", "event": name, "body": body})
}

// A listener is an adapter as the debugger sees it.
type listener struct{ *Adapter }

func (l listener) Path(source *syntax.Source) string { return l.sources.add(source) }

func (l listener) Stopped(reason debugger.Reason, message string) {
	body := dap.StoppedEventBody{Reason: string(reason), ThreadId: threadID, AllThreadsStopped: true}
	if reason == debugger.AtPanic {
		body.Reason, body.Text, body.Description = "exception", "panic", message
	}
	l.epoch.Add(1)
	l.event("stopped", body)
}

func (l listener) Continued() {
	l.epoch.Add(1)
	l.event("continued", dap.ContinuedEventBody{ThreadId: threadID, AllThreadsContinued: true})
}
