package guard

import (
	"sync/atomic"

	"hyperseed/engine/support/interpreter"
	"hyperseed/kernel/internal/cell/front/syntax"
)

// Go's own stack does not say which interpreted functions are running. So each goroutine also has a
// linked list of its interpreted calls, with the innermost first.

// A Function is a function of a cell. It is the same Function whether it is interpreted or compiled.
type Function struct {
	Name  string       // empty for a cell's statements
	Place syntax.Place // has no Source if the function is generated
	// Lowered is the function's record in package lower, which this package cannot import.
	Lowered any
	// Recorded is the number of the last recording of package hot that has the function.
	Recorded atomic.Uint32
}

// A Body is the code that the interpreter has for a function.
type Body struct {
	*Function
	// LineOf returns the user's line that a step of the interpreter belongs to, or 0.
	LineOf func(step uintptr) int
}

// A Call is a call of an interpreted function that has not yet returned.
type Call struct {
	Body *Body
	// Caller is the next interpreted call on the stack, or nil. Compiled calls may lie between the two.
	Caller *Call
	// Step identifies what the interpreter is doing in this call.
	Step uintptr
	// Waiting is set while the call waits for compiled code or for a channel.
	Waiting bool

	fromCompiledCode bool
	depth            int
	goroutine        *goroutine
}

// Line returns the user's line that the call has reached, or 0.
func (c *Call) Line() int { return c.Body.LineOf(c.Step) }

const (
	// stackLimit is the stack size at which a recursion counts as endless. Go grows a stack by
	// doubling it, and ends the process if that would exceed 1 GB. So the largest stack has 512 MiB,
	// and this limit, just under half of that, leaves room for the calls between two checks.
	stackLimit = 240 << 20
	// depthLimit is the same for the number of interpreted calls, whose variables are not on the stack.
	depthLimit = 500_000
	// levelsPerCheck is how many levels an interpreted recursion descends between two checks of these limits.
	levelsPerCheck = 128
)

// Push makes c the innermost call of its goroutine. Its caller is an interpreted function.
func (c *Call) Push(caller *Call) {
	c.Caller, c.goroutine, c.depth = caller, caller.goroutine, caller.depth+1
	c.goroutine.innermost = c
}

// Pop undoes [Call.Push] when the call returns. After a panic, whatever recovers it repairs the list.
func (c *Call) Pop() { c.goroutine.innermost = c.Caller }

// Check stops the goroutine if its run has been stopped, or if the recursion is too deep.
// The interpreter calls it at the start of each call.
func (c *Call) Check() {
	if PollInLoops || c.depth%levelsPerCheck == 0 {
		c.checkDepth()
	}
}

func (c *Call) checkDepth() {
	if c.depth > depthLimit {
		failWithOverflow()
	}
	CheckStack()
}

// FromCompiledCode is [Call.Push] and [Call.Pop] around run, for a call that compiled code makes.
func (c *Call) FromCompiledCode(run func()) {
	interpreter.Entered()
	CheckStack()
	g := currentGoroutine()
	caller, earlierPanic := g.innermost, g.panicked
	c.Caller, c.goroutine, c.depth, c.fromCompiledCode = caller, g, 1, true
	if caller != nil {
		c.depth += caller.depth
	}
	g.innermost, g.panicked = c, nil
	g.crossings++
	returned := false
	defer func() {
		switch {
		case returned:
			g.panicked = earlierPanic
		case g.panicked == nil:
			g.panicked = g.innermost
		}
		g.innermost = caller // the compiled code may recover the panic
	}()
	run()
	returned, c.fromCompiledCode = true, false
}

// Wait records that the call is about to run compiled code, or to block.
func (c *Call) Wait() { c.Waiting = true }

// CountCrossing records that the call is about to call compiled code through reflect.
func (c *Call) CountCrossing() { c.goroutine.crossings++ }

// Resume undoes [Call.Wait]. It also forgets any panic that the compiled code has recovered.
func (c *Call) Resume() {
	c.Waiting = false
	if c.goroutine.panicked != nil {
		c.goroutine.panicked = nil
	}
}
