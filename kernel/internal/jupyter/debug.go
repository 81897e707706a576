package jupyter

import "encoding/json"

// A Debugger answers the requests of the Debug Adapter Protocol, which Jupyter's messages carry.
// Its methods are called concurrently, also while a cell is running.
type Debugger interface {
	// Handle must return quickly. It calls respond exactly once, which it may do later.
	Handle(request json.RawMessage, respond func(response map[string]any))
	// Interrupt stops the code that a request is running, and reports whether there was any.
	Interrupt() bool
}

// debug passes a request to the debugger. The answer may come later, so that a slow expression
// does not hold up the interrupt that follows it on the control channel.
func (k *Kernel) debug(r *request) {
	k.setStatus(r, "busy")
	k.debugger.Handle(r.content, func(response object) {
		k.reply(r, "debug", response)
		k.setStatus(r, "idle")
	})
}

// DebugEvent publishes an event of the debugger, after the text that the running cell has printed.
func (k *Kernel) DebugEvent(event map[string]any) {
	if out := k.running.Load(); out != nil {
		out.Flush()
	}
	k.publish(outgoing{kind: "debug_event", content: event})
}
