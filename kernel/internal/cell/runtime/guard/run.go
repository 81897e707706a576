package guard

import (
	"context"
	"runtime/pprof"
	"sync"
	"time"
	"unsafe"
)

// gracePeriod is how long a stopped cell may take to unwind before it is left behind.
const gracePeriod = 500 * time.Millisecond

// A run is one execution of a cell, with the goroutines that it starts.
type run struct {
	label      unsafe.Pointer  // the pprof label of its goroutines
	stopped    chan struct{}   // closed when the run is interrupted or fails
	ctx        context.Context // cancelled after the flags are set, so code that it wakes will poll at once
	cancel     context.CancelFunc
	reportLate func(*Failure) // takes the failures that come after Execute has returned
	idle       chan struct{}  // closed when the last goroutine ends
	debugged   bool           // its code reports to the debugger
	expression any            // see [ForExpression]

	mu       sync.Mutex
	failure  *Failure // why the run was stopped, or nil
	live     int      // the number of its goroutines
	finished bool     // Execute has returned
}

var (
	runs sync.Map // by label
	// detached stands in for the run of a goroutine that has none, or whose run has ended.
	detached = func() *run {
		r := newRun(context.Background(), func(*Failure) {})
		r.finished = true
		return r
	}()
)

func newRun(parent context.Context, reportLate func(*Failure)) *run {
	ctx, cancel := context.WithCancel(context.WithoutCancel(parent))
	return &run{stopped: make(chan struct{}), ctx: ctx, cancel: cancel, reportLate: reportLate, idle: make(chan struct{}), live: 1}
}

func currentRun() *run {
	if r, ok := runs.Load(profileLabel()); ok {
		return r.(*run)
	}
	if c := CurrentContext(); c != nil {
		if r, ok := runs.Load(c.Tree.run.label); ok {
			return r.(*run)
		}
	}
	return detached
}

// Supervise is for a command that calls the code of cells outside any run. A failure in that code goes
// to fatal. So does an interrupt, if the code is still running a moment after ctx has ended.
func Supervise(ctx context.Context, fatal func(*Failure)) {
	detached.reportLate = fatal
	context.AfterFunc(ctx, func() {
		time.Sleep(gracePeriod)
		close(detached.stopped)
		adjustFlags(+1, +1)
		detached.cancel()
	})
}

// activeRuns returns the runs that still have goroutines, and have not been stopped.
func activeRuns() (all []*run) {
	for _, value := range runs.Range {
		r := value.(*run)
		r.mu.Lock()
		if r.live > 0 && r.failure == nil {
			all = append(all, r)
		}
		r.mu.Unlock()
	}
	return all
}

// Idle reports whether no goroutine of a cell can run.
func Idle() bool { return len(activeRuns()) == 0 }

// StopAll ends the goroutines that finished cells have left.
func StopAll() {
	for _, r := range activeRuns() {
		r.stop(&Failure{Cause: Interrupt})
	}
}

type nameKey struct{}

// Named returns a context whose runs have a name, which Go prints if the process dies in one.
func Named(ctx context.Context, name string) context.Context {
	return context.WithValue(ctx, nameKey{}, name)
}

// Execute runs f on a goroutine of its own until it ends or ctx is cancelled.
// Failures of goroutines that outlive the call go to reportLate.
func Execute(ctx context.Context, f func(context.Context), reportLate func(*Failure)) *Failure {
	r := newRun(ctx, reportLate)
	r.expression = ctx.Value(expressionKey{})
	r.debugged = IsDebugging() && r.expression == nil
	registered, done := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(done)
		name, _ := ctx.Value(nameKey{}).(string)
		pprof.SetGoroutineLabels(pprof.WithLabels(context.Background(), pprof.Labels("cell", name)))
		r.label = profileLabel()
		runs.Store(r.label, r)
		close(registered)
		r.runGoroutine(func() { f(context.WithValue(r.ctx, runKey{}, r)) }, false)
	}()
	<-registered
	executing.Add(1)
	defer executing.Add(-1)
	go r.watchMemory()
	select {
	case <-done:
	case <-r.stopped:
	case <-ctx.Done():
		r.stop(&Failure{Cause: Interrupt, Message: "the cell was interrupted; its variables are kept"})
	}
	timer := time.NewTimer(gracePeriod)
	defer timer.Stop()
	select {
	case <-done:
	case <-timer.C:
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	r.finished = true
	if r.failure == nil {
		return nil
	}
	failure := *r.failure
	return &failure
}

// runGoroutine runs f as one of the run's goroutines. The caller must have counted it in r.live.
func (r *run) runGoroutine(f func(), spawned bool) {
	goroutines.Store(goroutineID(), &goroutine{owned: true})
	defer func() {
		goroutines.Delete(goroutineID())
		r.goroutineEnded()
	}()
	p := catch(f)
	if p == nil {
		return
	}
	if !p.isAbort() {
		r.fail(p.failure(spawned))
		return
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	// The run was stopped. Its trace shows where the cell's main goroutine was, or where os.Exit was called.
	if r.failure != nil && r.failure.Trace == nil && (!spawned || r.failure.Cause == Exit) {
		r.failure.Trace = p.trace
	}
}

func (r *run) goroutineEnded() {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.live--
	if r.live > 0 {
		return
	}
	select {
	case <-r.idle: // already closed: this goroutine was started later, by a timer
	default:
		close(r.idle)
	}
	if r.failure == nil {
		runs.Delete(r.label)
	}
}

// Go starts a goroutine whose panic fails the cell instead of ending the process.
func Go(f func()) { currentRun().start(f) }

func (r *run) start(f func()) {
	withContext := withOwnContext(f)
	r.mu.Lock()
	r.live++
	r.mu.Unlock()
	countGoroutines(+1)
	go func() {
		defer countGoroutines(-1)
		r.runGoroutine(withContext, true)
	}()
}

// fail stops the run. If its cell has already finished, fail only reports the failure.
func (r *run) fail(failure *Failure) {
	r.mu.Lock()
	finished, stopped := r.finished, r.failure != nil
	r.mu.Unlock()
	if !finished {
		r.stop(failure)
	} else if !stopped {
		r.reportLate(failure)
	}
}

// stop records the run's first failure, and makes its goroutines end.
func (r *run) stop(failure *Failure) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.failure != nil {
		return
	}
	r.failure = failure
	close(r.stopped)
	// After a panic on the cell's only goroutine, nothing is left running that would need to poll.
	panicked := failure.Cause == Panic || failure.Cause == Error
	if !panicked || r.live > 1 || failure.Spawned {
		adjustFlags(+1, +1)
		go r.clearFlagsWhenIdle()
	} else {
		runs.Delete(r.label)
	}
	r.cancel()
}

func (r *run) isStopped() bool {
	select {
	case <-r.stopped:
		return true
	default:
		return false
	}
}
