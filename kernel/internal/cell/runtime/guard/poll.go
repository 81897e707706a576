package guard

import (
	"runtime"
	"sync"
	"time"
)

// The code of cells tests these flags, and calls [Poll] if one is set.
var (
	// PollInLoops is tested on the back edge of each loop.
	PollInLoops bool
	// PollAfterCalls is tested after each call of library code that may block. Such a call may
	// return long after its run was stopped, so the flag stays set until the run's last goroutine ends.
	PollAfterCalls bool
)

// PollInLoops slows down the loops of every cell. So after a run is stopped, the flag stays set only
// until that run's goroutines have ended, within these bounds.
const minPollingTime, maxPollingTime = 100 * time.Millisecond, 3 * time.Second

// clearFlagsWhenIdle withdraws the request for polling that [run.stop] has made.
func (r *run) clearFlagsWhenIdle() {
	time.Sleep(minPollingTime)
	select {
	case <-r.idle:
	case <-time.After(maxPollingTime):
	}
	adjustFlags(-1, 0)
	<-r.idle
	adjustFlags(0, -1)
}

// flags counts the current requests for each of the two flags.
var flags struct {
	sync.Mutex
	inLoops, afterCalls int
}

// adjustFlags adds to the number of requests for PollInLoops and for PollAfterCalls.
//
// It races with the code of cells on purpose. A loop that sees the flag late only runs one more iteration.
//
//go:norace
func adjustFlags(inLoops, afterCalls int) {
	flags.Lock()
	flags.inLoops += inLoops
	flags.afterCalls += afterCalls
	PollInLoops, PollAfterCalls = flags.inLoops > 0, flags.afterCalls > 0
	flags.Unlock()
}

// Poll ends the calling goroutine if its run has been stopped.
func Poll() {
	if currentRun().isStopped() {
		exitGoroutine()
	}
}

// abortPanic is a panic that a cell cannot recover.
type abortPanic struct{}

func (abortPanic) Error() string { return "the cell was stopped" }

// exitGoroutine unwinds the calling goroutine, and does not return. It panics where it can, because a
// panic gives a trace. But a panic is slow through a deep stack with deferred calls, and it ends the
// process if compiled code started the goroutine. In those two cases it calls runtime.Goexit.
func exitGoroutine() {
	if currentRun() == detached && detached.isStopped() {
		detached.reportLate(&Failure{Cause: Interrupt, Message: "interrupted"})
	}
	const shallowStack = 64 << 10
	if currentGoroutine().owned && stackInUse() < shallowStack {
		panic(abortPanic{})
	}
	runtime.Goexit()
}

// failAndExit fails the calling goroutine's run, and does not return.
func failAndExit(failure *Failure) {
	currentRun().fail(failure)
	exitGoroutine()
}
