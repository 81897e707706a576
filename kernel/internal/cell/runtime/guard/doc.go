// Package guard is the run-time support for the code of cells. It stops a cell when the user
// interrupts it, and it turns whatever would end the process into a [Failure] of that cell.
//
// # The problem
//
// Cells run inside the kernel's process, which holds all the user's variables. Go has no way to kill
// a goroutine. And the Go runtime ends the whole process on a stack overflow, on a panic in any
// goroutine, when memory runs out, or when two goroutines write one map. None of these may cost
// the user a session. So both back ends insert calls of this package into the code of every cell.
//
// # Runs
//
// [Execute] starts a run, which is one execution of a cell together with every goroutine that it
// starts. The run is found through the goroutine's pprof label, because a new goroutine inherits
// that label, even if compiled code starts it.
//
// # Interrupts
//
// A run is stopped by cooperative polling. The back end puts a test on the back edge of each loop:
//
//	for {                  L:  total += step()
//		total += step()  →     if PollInLoops { Poll() }
//	}                          goto L
//
// The flag is almost always false, so the test is cheap. When the user interrupts this cell:
//
//  1. Execute marks the run as stopped, sets [PollInLoops], and cancels the cell's ctx.
//  2. The loop sees the flag and calls [Poll], which finds that its own run is stopped. A goroutine
//     of another run would find that its run is not, and would go on.
//  3. Poll unwinds the goroutine with a panic that the cell cannot recover. Deferred calls of library
//     functions still run, so mutexes are unlocked and files are closed.
//  4. Execute returns a Failure whose trace names the line of the loop. The variable total is kept.
//
// A blocked goroutine cannot poll. So channel operations also wait for the run to stop ([Select]),
// and time.Sleep, mutexes and wait groups are replaced by versions that do the same ([Overrides]).
// A goroutine that is blocked in other library code is left behind. It ends when that call returns,
// because the back ends test [PollAfterCalls] there.
//
// # Fatal errors
//
// Each is detected before the Go runtime would meet it:
//
//	stack overflow           calls check the size of the stack ([Call.Check], [CheckStack])
//	out of memory            large allocations are checked ([CheckMemory]), and a goroutine watches the total
//	a panic in a goroutine   the go statement becomes a call of [Go], which recovers the panic
//	concurrent map writes    the code of cells reports each access while goroutines run ([BeginMapAccess])
//	os.Exit, log.Fatal       they are replaced by functions that end only the cell ([Overrides])
//
// # Defer and recover
//
// Go's recover works only in the very function that was deferred. A cell's function is reached through
// the interpreter or through a wrapper, so it is never that function. This package therefore recovers
// the panic itself, and hands it to the cell's deferred function as a [RecoverToken].
//
// # Traces
//
// Each goroutine has a list of its interpreted calls, and each [Call] records its current step.
// A plugin has //line directives, so its frames are read from Go's own stack. A trace merges the two,
// in the order of Go's stack.
package guard
