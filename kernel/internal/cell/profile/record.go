package profile

import (
	"context"
	"errors"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"sync"
	"time"

	"hyperseed/engine/support/cputime"
	"hyperseed/kernel/internal/cell/runtime/guard"
)

const (
	// The mean time between two snapshots starts at shortestInterval. Each snapshot stops all goroutines
	// for a moment, so the time grows with the length of the run, and with the number of goroutines.
	shortestInterval, longestInterval = 4 * time.Millisecond, 50 * time.Millisecond
	snapshotsPerDoubling              = 500 // roughly, while the interval grows
	intervalPerGoroutine              = 50 * time.Microsecond
	timerPrecision                    = 1200 * time.Microsecond // an idle Go program sleeps for whole milliseconds
	// A long run is attributed in periods, so that its samples need not be kept. A period
	// has at least this many snapshots, or it would often miss waits that are short.
	snapshotsPerPeriod = 200
)

// A Recording takes the samples of one run. A process can have one at a time. A nil Recording does nothing.
type Recording struct {
	profiles []*Profile
	tree     *guard.CallTree
	names    libraryNames
	stopping chan struct{}
	samplers sync.WaitGroup

	cpuAtStart float64
	cpuSamples int // of the whole process

	mu      sync.Mutex
	pending period // what has not been added to the profiles yet
}

// Check returns an error if a recording cannot start now.
func Check() error {
	switch {
	case guard.IsDebugging():
		return errors.New("the debugger changes the speed of code; switch the debugger off first")
	case !isCPUProfilerFree():
		return errors.New("a CPU profile is already being taken; call pprof.StopCPUProfile first")
	}
	return nil
}

// Start starts a recording whose samples are added to each of the profiles. If there are none, it returns nil.
// overrides has the functions that cells get in place of library functions, by full name.
func Start(profiles []*Profile, overrides map[string]any) (*Recording, error) {
	if len(profiles) == 0 {
		return nil, nil
	}
	if err := Check(); err != nil {
		return nil, err
	}
	startCPUSamples()
	r := &Recording{profiles: profiles, tree: guard.NewCallTree(), names: newLibraryNames(overrides), stopping: make(chan struct{})}
	r.cpuAtStart, r.pending.start = cputime.Seconds(), nanotime()
	guard.SetProfiling(true)
	r.samplers.Go(r.takeCPUSamples)
	r.samplers.Go(r.takeSnapshots)
	return r, nil
}

// Begin must be called by the first goroutine of the run of ctx, before it runs the cell's code.
func (r *Recording) Begin(ctx context.Context) {
	if r != nil {
		r.tree.Begin(ctx)
	}
}

// Stop ends the recording, and completes the profiles.
func (r *Recording) Stop() {
	if r == nil {
		return
	}
	end := nanotime()
	close(r.stopping)
	stopCPUSamples()
	cpu := cputime.Seconds()
	r.samplers.Wait()
	guard.SetProfiling(false)
	r.addUntil(end, cpu)
}

// addUntil adds the pending samples up to a moment to the profiles. cpu is the processor time at that moment.
func (r *Recording) addUntil(end time.Duration, cpu float64) {
	r.mu.Lock()
	p := r.pending.cutAt(end)
	r.mu.Unlock()
	p.cpuPerSample = (cpu - r.cpuAtStart) / float64(max(1, r.cpuSamples))
	shares := p.attribute()
	for _, profile := range r.profiles {
		profile.add(p.end-p.start, shares)
	}
}

func (r *Recording) takeCPUSamples() {
	for {
		raw, ended := readCPUSamples()
		if ended {
			return
		}
		cpu := cputime.Seconds()
		r.cpuSamples += len(raw)
		var samples []sample
		for _, s := range raw {
			if len(s.callers) < deepestStack && !isComplete(s.callers) { // Go could not read this stack
				continue
			}
			if resolved, ok := r.resolve(s); ok {
				samples = append(samples, resolved)
			}
		}
		r.mu.Lock()
		r.pending.cpu = append(r.pending.cpu, samples...)
		isFull := len(r.pending.snapshots) >= snapshotsPerPeriod
		r.mu.Unlock()
		if isFull && len(raw) > 0 && !r.isStopping() {
			r.addUntil(raw[len(raw)-1].at, cpu)
		}
	}
}

func (r *Recording) isStopping() bool {
	select {
	case <-r.stopping:
		return true
	default:
		return false
	}
}

// takeSnapshots follows a schedule that does not depend on the run. Its intervals are random, because a fixed one could keep step with a loop.
func (r *Recording) takeSnapshots() {
	start, cpuBefore := nanotime(), cputime.Seconds()
	after := func(moment time.Duration) time.Duration {
		mean := min(max(shortestInterval, (moment-start)/snapshotsPerDoubling), longestInterval)
		mean = max(mean, time.Duration(runtime.NumGoroutine())*intervalPerGoroutine)
		return moment + mean/2 + rand.N(mean)
	}
	for due := after(start); ; {
		select {
		case <-r.stopping:
			return
		case <-time.After(due - nanotime()):
		}
		late, busy := nanotime()-due, time.Duration((cputime.Seconds()-cpuBefore)*float64(time.Second))
		s := r.takeSnapshot()
		s.delayed = runtime.GOMAXPROCS(0) == 1 && late > timerPrecision && busy > late/4
		for taken := s.at; due <= taken; due = after(due) { // it also stands for the moments that it has missed
			s.at = due
		}
		cpuBefore = cputime.Seconds()
		r.mu.Lock()
		r.pending.add(s)
		r.mu.Unlock()
	}
}

func (r *Recording) takeSnapshot() snapshot {
	all := allGoroutines()
	s := snapshot{at: all[0].at}
	for _, raw := range all {
		if c := guard.ContextOf(raw.labels); c == nil || c.Tree != r.tree {
			continue
		}
		waits := isWaiting(raw.callers)
		if waits && !mayBeNeededWhileWaiting(raw) {
			continue
		}
		switch g, ok := r.resolve(raw); {
		case !ok:
		case g.role == first:
			s.first, s.firstWaits = g, waits
		case g.role == worker:
			s.workers = append(s.workers, g)
		case !waits:
			s.running = append(s.running, g)
		default:
			s.waitingInEngine = append(s.waitingInEngine, g)
		}
	}
	return s
}

// mayBeNeededWhileWaiting is false for a goroutine that waits and cannot be given any time.
func mayBeNeededWhileWaiting(raw rawSample) bool {
	switch roleOf(raw) {
	case first:
		return true
	case started: // the engine's workers may be working for it
		return slices.ContainsFunc(raw.callers, func(at uintptr) bool { return strings.HasPrefix(functionAt(at), enginePath) })
	}
	return false
}

// waitingFunctions are those that a goroutine is in while it is parked, or in a call of the operating system.
var waitingFunctions = []string{
	"runtime.gopark", "runtime.notetsleepg", "runtime.cgocall", "runtime.entersyscall", "runtime.exitsyscall",
	"syscall.", "golang.org/x/sys/",
}

func isWaiting(callers []uintptr) bool {
	if len(callers) == 0 {
		return true
	}
	innermost := functionAt(callers[0])
	return slices.ContainsFunc(waitingFunctions, func(prefix string) bool { return strings.HasPrefix(innermost, prefix) })
}
