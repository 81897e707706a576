// Package hot finds out when code keeps the interpreter busy, and which functions that code consists of.
//
// It takes a sample at regular intervals, which tells whether the interpreter is running at that moment.
// A cell that waits for the engine, for a channel or for the user therefore never counts as busy.
// The samples fill a leaky bucket: a busy sample raises its level, and any other sample lowers it a little.
// So the level rises only while the interpreter has more than about a quarter of the time.
//
// A sample also counts as busy if that much time has gone into calls between interpreted and compiled code,
// as when sort.Slice calls a small interpreted function. Compiling removes that cost too.
package hot

import (
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"hyperseed/kernel/internal/cell/runtime/guard"
)

const (
	interval = 20 * time.Millisecond
	// rise and fall are what a busy sample adds to the level, and what another sample takes from it.
	rise, fall = 3, 1
	// Threshold is how long the interpreter must be busy. A build takes about five times as long, so a
	// smaller value would gain little, and would start builds for cells that end before them.
	Threshold = 10 * interval
	full      = rise * int(Threshold/interval)
	// From this level on, every function that runs is recorded. That slows the interpreter a little.
	recordingLevel = full / 2
	// crossingTime is what reflect adds to a call between interpreted and compiled code. On the machine of
	// docs/performance.md, %timeit gives 210 ns for math.Modf, and 330 ns for each call of sort.Search's function.
	crossingTime = 250 * time.Nanosecond
)

// Watch takes samples until ended is closed. Whenever the interpreter has been busy for [Threshold],
// it calls found with the functions that have run lately. A function may be listed more than once.
func Watch(ended <-chan struct{}, found func([]*guard.Function)) {
	ticker := time.NewTicker(interval)
	defer ticker.Stop()
	var level int
	last, crossings := time.Now(), guard.Crossings()
	var r *recording
	defer func() { r.stop() }()
	for {
		select {
		case <-ended:
			return
		case <-ticker.C:
		}
		running := guard.Interpreting()
		now, crossingsNow := time.Now(), guard.Crossings()
		busyCrossing := time.Duration(crossingsNow-crossings)*crossingTime*(rise+fall) > now.Sub(last)*fall
		last, crossings = now, crossingsNow
		if len(running) == 0 && !busyCrossing || guard.IsDebugging() {
			level = max(0, level-fall)
		} else {
			level += rise
		}
		switch {
		case level >= full:
			functions := append(r.stop(), running...)
			level, r = 0, nil
			found(functions)
		case level >= recordingLevel && r == nil:
			r = startRecording()
		case level == 0:
			r.stop()
			r = nil
		}
	}
}

// A recording lists the interpreted functions that are called, or that are in a loop.
// Samples alone would miss a function that has little of the time, until the others had been compiled.
type recording struct {
	number    uint32
	mu        sync.Mutex
	functions []*guard.Function
}

var recordings atomic.Uint32

// startRecording returns nil if the watch of another cell is recording. That watch sees the same functions.
func startRecording() *recording {
	r := &recording{number: recordings.Add(1)}
	observer := r.add
	if !guard.Observer.CompareAndSwap(nil, &observer) {
		return nil
	}
	return r
}

func (r *recording) add(f *guard.Function) {
	if f.Recorded.Load() != r.number {
		f.Recorded.Store(r.number)
		r.mu.Lock()
		defer r.mu.Unlock()
		r.functions = append(r.functions, f)
	}
}

// stop ends the recording, which may be nil, and returns its functions.
func (r *recording) stop() []*guard.Function {
	if r == nil {
		return nil
	}
	guard.Observer.Store(nil)
	r.mu.Lock()
	defer r.mu.Unlock()
	return slices.Clone(r.functions)
}
