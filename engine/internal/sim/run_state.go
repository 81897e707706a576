package sim

import (
	"math"
	"slices"
	"sync/atomic"

	"hyperseed/engine/internal/rng"
)

// unreached is the time, and the label, of a node that has not been infected.
const unreached = math.MaxInt32

// A runState holds what every search in a live-edge graph keeps: which nodes it has reached, and when.
// The runners embed it, and get most methods of [Runner] from it.
type runState struct {
	*Model
	stop       *atomic.Bool
	key        uint64  // of the live-edge graph
	time       []int32 // by node: the step of its infection, or unreached
	reached    []int32
	causes     []Hit // by node: who infected it, and where; nil unless a trace is being made
	runsToEnd  bool
	saturation *saturation

	// These are buffers.
	hits     []Hit
	infected []int32
	counts   []Count

	_ [64]byte // keeps the states of two cores out of one cache line
}

func newRunState(m *Model, stop *atomic.Bool) runState {
	time := slices.Repeat([]int32{unreached}, m.N)
	return runState{Model: m, stop: stop, time: time, saturation: newSaturation(m, time), hits: make([]Hit, 0, 256)}
}

func (s *runState) Start(key uint64) {
	for _, v := range s.reached {
		s.time[v] = unreached
	}
	s.key = key
	s.reached = s.reached[:0]
	s.saturation.reset()
}

func (s *runState) Reached() []int32 { return s.reached }

func (s *runState) RunToEnd() { s.runsToEnd = true }

func (s *runState) AppendArrivals(arrivals []Arrival) []Arrival {
	for _, v := range s.reached {
		arrivals = append(arrivals, Arrival{v, s.time[v]})
	}
	return arrivals
}

func (s *runState) Infected() []int32 {
	s.infected = append(s.infected[:0], s.reached...)
	s.infected = slices.DeleteFunc(s.infected, func(v int32) bool { return s.recoveryStep(v) >= 0 })
	return s.infected
}

func (s *runState) CountsByStep() []Count {
	// Count the changes in each step, and then add them up.
	s.counts = append(s.counts[:0], Count{})
	for _, v := range s.reached {
		end := s.recoveryStep(v)
		s.counts = upTo(s.counts, max(int(s.time[v]), end))
		s.counts[s.time[v]].Infected++
		if end >= 0 {
			s.counts[end].Infected--
			s.counts[end].Immune++
		}
	}
	accumulate(s.counts)
	return s.counts
}

// upTo adds zeros to the counts until they have an element for the step.
func upTo(counts []Count, step int) []Count {
	return append(counts, make([]Count, max(step+1-len(counts), 0))...)
}

// accumulate turns the changes in each step into the counts after each step.
func accumulate(counts []Count) {
	for t := 1; t < len(counts); t++ {
		counts[t].Infected += counts[t-1].Infected
		counts[t].Immune += counts[t-1].Immune
	}
}

// recoveryStep returns the step at whose end a reached node recovers, or -1 if it does not recover during the run.
func (s *runState) recoveryStep(v int32) int {
	if s.Kind != SIR {
		return -1
	}
	stream := rng.Stream(rng.Key(s.key, uint64(v))) // its first number gives the infectious period
	end := int(s.time[v]) + s.infectiousPeriod(stream.Uint64())
	if end > s.Steps {
		return -1
	}
	return end
}

// reach sets the time of v to t, which must not be later than its present time.
func (s *runState) reach(v, t int32) {
	if s.time[v] == unreached {
		s.reached = append(s.reached, v)
	}
	s.time[v] = t
}

// done reports whether the search can end: it has been stopped, or it has reached every node and the exact times
// are not needed.
func (s *runState) done() bool {
	return len(s.reached) == s.N && s.causes == nil && !s.runsToEnd || s.stop.Load()
}

// trace implements [Runner.Trace] for the runner r that embeds s.
func (s *runState) trace(r Runner, key uint64, seeds []int32) []Infection {
	s.causes = slices.Repeat([]Hit{{-1, -1}}, s.N)
	r.Start(key)
	r.Add(seeds...)
	infections := make([]Infection, len(s.reached))
	for i, v := range s.reached {
		infections[i] = Infection{
			Step:      int(s.time[v]),
			Node:      int(v),
			From:      int(s.causes[v].Node),
			Hyperedge: int(s.causes[v].Edge),
			Recovered: s.recoveryStep(v),
		}
	}
	s.causes = nil
	return infections
}
