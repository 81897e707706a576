// Package guard is the run-time support of lowered code. It stops a cell on an
// interrupt, and turns what would end the process into a [Failure].
package guard

import (
	"context"
	"runtime"
	"runtime/pprof"
	"sync"
	"time"
	"unsafe"
)

// Lowered code calls [Poll] when one of these is set.
var (
	// Stopping is tested in loops.
	Stopping bool
	// Abandoned is tested after a compiled call, from which a stopped run may wake much later.
	Abandoned bool
)

const (
	// patience is how long a stopped cell may take to unwind before it is left behind.
	patience = 500 * time.Millisecond
	// Stopping slows every loop down, so it is set only for as long as running goroutines need to see it.
	shortestAlarm, longestAlarm = 100 * time.Millisecond, 3 * time.Second
)

// A run is one execution of a cell, with the goroutines that it starts.
type run struct {
	label      unsafe.Pointer
	stopped    chan struct{}
	cancel     context.CancelFunc
	background func(*Failure)
	idle       chan struct{} // closed when the last goroutine ends

	mu       sync.Mutex
	failure  *Failure
	live     int
	finished bool
}

var (
	runs sync.Map // by label
	// detached owns the goroutines whose run is long over.
	detached = &run{finished: true, live: 1, background: func(*Failure) {}}
)

func currentRun() *run {
	if r, ok := runs.Load(profileLabel()); ok {
		return r.(*run)
	}
	return detached
}

// Execute runs f on a goroutine of its own until it ends or ctx is cancelled.
// Failures of goroutines that outlive the call go to background.
func Execute(ctx context.Context, f func(context.Context), background func(*Failure)) *Failure {
	// The run's context ends after the flags are set, so code that it wakes goes no further.
	inner, cancel := context.WithCancel(context.WithoutCancel(ctx))
	r := &run{stopped: make(chan struct{}), cancel: cancel, background: background, idle: make(chan struct{}), live: 1}
	registered, done := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(done)
		pprof.SetGoroutineLabels(pprof.WithLabels(context.Background(), pprof.Labels("cell", "")))
		r.label = profileLabel()
		runs.Store(r.label, r)
		close(registered)
		r.host(func() { f(inner) }, false)
	}()
	<-registered
	select {
	case <-done:
	case <-r.stopped:
	case <-ctx.Done():
		r.stop(&Failure{Cause: Interrupt, Message: "the cell was interrupted; its variables are kept"})
	}
	timer := time.NewTimer(patience)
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

// host runs f as one of the run's goroutines, which live already counts.
func (r *run) host(f func(), spawned bool) {
	goroutines.Store(goroutineID(), &goroutine{owned: true})
	defer func() {
		goroutines.Delete(goroutineID())
		r.leave()
	}()
	p := catch(f)
	if p == nil {
		return
	}
	if _, aborted := p.value.(abort); !aborted {
		r.fail(p.failure(spawned))
		return
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.failure != nil && r.failure.Trace == nil && (!spawned || r.failure.Cause == Exit) {
		r.failure.Trace = p.trace
	}
}

func (r *run) leave() {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.live--; r.live > 0 {
		return
	}
	select {
	case <-r.idle: // a timer's goroutine has come and gone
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
	r.mu.Lock()
	r.live++
	r.mu.Unlock()
	go r.host(f, true)
}

// fail ends the run, or only reports if its cell has already finished.
func (r *run) fail(failure *Failure) {
	r.mu.Lock()
	finished, stopped := r.finished, r.failure != nil
	failure.Concurrent = r.live > 1
	r.mu.Unlock()
	if !finished {
		r.stop(failure)
	} else if !stopped {
		r.background(failure)
	}
}

func (r *run) stop(failure *Failure) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.failure != nil {
		return
	}
	r.failure = failure
	close(r.stopped)
	if failure.Cause != Panic && failure.Cause != Error || r.live > 1 || failure.Spawned {
		adjustFlags(+1, +1)
		go r.lowerFlags()
	} else {
		runs.Delete(r.label)
	}
	r.cancel()
}

func (r *run) lowerFlags() {
	time.Sleep(shortestAlarm)
	select {
	case <-r.idle:
	case <-time.After(longestAlarm):
	}
	adjustFlags(-1, 0)
	<-r.idle
	adjustFlags(0, -1)
}

var flags struct {
	sync.Mutex
	stopping, abandoned int
}

// adjustFlags races with lowered code on purpose: a read through reflect always
// goes to memory, and a late sight of the flag costs one more iteration.
//
//go:norace
func adjustFlags(stopping, abandoned int) {
	flags.Lock()
	flags.stopping += stopping
	flags.abandoned += abandoned
	Stopping, Abandoned = flags.stopping > 0, flags.abandoned > 0
	flags.Unlock()
}

func (r *run) isStopped() bool {
	select {
	case <-r.stopped:
		return true
	default:
		return false
	}
}

// Poll ends the calling goroutine if its run has been stopped.
func Poll() {
	if currentRun().isStopped() {
		quit()
	}
}

// abort is a panic that a cell cannot recover.
type abort struct{}

func (abort) Error() string { return "the cell was stopped" }

// quit unwinds the goroutine. A panic leaves a trace, but is slow through a
// deep stack, and fatal where compiled code started the goroutine.
func quit() {
	if self().owned && stackInUse() < 64<<10 {
		panic(abort{})
	}
	runtime.Goexit()
}

// end fails the run from within, and does not return.
func end(failure *Failure) {
	currentRun().fail(failure)
	quit()
}
