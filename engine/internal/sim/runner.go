package sim

import (
	"math"
	"slices"
	"sync/atomic"
)

// A Runner plays one run at a time. Its buffers last from run to run, so that
// a run allocates nothing once they have grown.
type Runner interface {
	// Start begins a run in the given world, with nobody infected.
	Start(world uint64)
	// Add makes the nodes seeds too, and plays the run to its end.
	Add(seeds ...int32)
	// Reached returns the nodes infected so far. It is valid until the next call.
	Reached() []int32
	// Trace plays a whole run, and returns who was infected how, in any order.
	Trace(world uint64, seeds []int32) []Infection
}

// An Infection is one node's part in a run. What does not apply is -1.
type Infection struct{ Step, Node, From, Hyperedge, Recovered int }

// NewRunner returns a runner that gives up, leaving nonsense, once stop is set.
func (m *Model) NewRunner(stop *atomic.Bool) Runner {
	switch {
	case m.Kind == Threshold:
		return newThresholdRunner(newWalk(m, stop))
	case m.stepped():
		return &steppedRunner{walk: newWalk(m, stop), cursors: make([]cursor, m.members.Len())}
	case m.Timed():
		return &timedRunner{walk: newWalk(m, stop), pending: make([]pending, m.N), queue: make([]int32, m.N+1)}
	}
	return &agedRunner{walk: newWalk(m, stop)}
}

const unreached = math.MaxInt32

// A walk is what all runners keep: who has been reached, and when.
type walk struct {
	*Model
	stop    *atomic.Bool
	world   uint64
	time    []int32 // by node
	reached []int32
	causes  []hit // by node: who infected it and where; nil unless tracing
	full    *saturation
	hits    []hit
	_       [64]byte // keeps the walks of two cores off one cache line
}

func newWalk(m *Model, stop *atomic.Bool) walk {
	time := slices.Repeat([]int32{unreached}, m.N)
	return walk{Model: m, stop: stop, time: time, full: newSaturation(m, time), hits: make([]hit, 0, 256)}
}

func (w *walk) Start(world uint64) {
	for _, v := range w.reached {
		w.time[v] = unreached
	}
	w.world, w.reached = world, w.reached[:0]
	w.full.reset()
}

func (w *walk) Reached() []int32 { return w.reached }

// lower moves the time of v forward to t.
func (w *walk) lower(v, t int32) {
	if w.time[v] == unreached {
		w.reached = append(w.reached, v)
	}
	w.time[v] = t
}

// settled reports whether more work could change nothing that is asked for.
func (w *walk) settled() bool {
	return len(w.reached) == w.N && w.causes == nil || w.stop.Load()
}

// trace plays a run on r, whose walk is w.
func (w *walk) trace(r Runner, world uint64, seeds []int32) []Infection {
	w.causes = slices.Repeat([]hit{{-1, -1}}, w.N)
	r.Start(world)
	r.Add(seeds...)
	infections := make([]Infection, len(w.reached))
	for i, v := range w.reached {
		infections[i] = Infection{int(w.time[v]), int(v), int(w.causes[v].node), int(w.causes[v].edge), -1}
	}
	w.causes = nil
	return infections
}
