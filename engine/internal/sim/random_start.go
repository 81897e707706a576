package sim

import (
	"sync/atomic"

	"hyperseed/engine/internal/rng"
)

// RandomStart wraps a simulator, so that each run has Count further seeds. The run's key draws them
// uniformly from the N nodes.
type RandomStart struct {
	Simulator
	N, Count int
}

// NewRunner implements [Simulator].
func (s RandomStart) NewRunner(stop *atomic.Bool) Runner {
	return &randomStartRunner{Runner: s.Simulator.NewRunner(stop), random: NewRandomSeeds(s.N, s.Count)}
}

// RandomSeeds draws the random seeds of each run. It is for one goroutine.
type RandomSeeds struct {
	n, count int
	drawn    Marks
}

// NewRandomSeeds returns a way to draw count of n nodes.
func NewRandomSeeds(n, count int) *RandomSeeds { return &RandomSeeds{n, count, NewMarks(n)} }

// randomStartStream is the number of the stream that draws the seeds. No node or step has so high a number.
const randomStartStream = 1 << 62

// Append appends the seeds of the run with the given key. It draws a uniform subset of the nodes, by Floyd's algorithm
// (Bentley and Floyd, "Programming pearls: a sample of brilliance", Communications of the ACM, 1987).
func (r *RandomSeeds) Append(seeds []int32, key uint64) []int32 {
	stream := rng.Stream(rng.Key(key, randomStartStream))
	r.drawn.Clear()
	for last := r.n - r.count; last < r.n; last++ {
		v := int32(rng.Below(stream.Uint64(), last+1))
		if r.drawn.Has(v) {
			v = int32(last)
		}
		r.drawn.Add(v)
		seeds = append(seeds, v)
	}
	return seeds
}

type randomStartRunner struct {
	Runner
	random  *RandomSeeds
	pending []int32 // the seeds that have been drawn, and not yet added to the run
}

func (r *randomStartRunner) draw(key uint64) { r.pending = r.random.Append(r.pending[:0], key) }

func (r *randomStartRunner) Start(key uint64) {
	r.draw(key)
	r.Runner.Start(key)
}

func (r *randomStartRunner) Add(seeds ...int32) {
	r.pending = append(r.pending, seeds...)
	r.Runner.Add(r.pending...)
	r.pending = r.pending[:0]
}

func (r *randomStartRunner) curve(key uint64, seeds []int32, sizes []int) {
	r.draw(key)
	r.pending = append(r.pending, seeds...)
	Curve(r.Runner, key, r.pending, sizes)
}

func (r *randomStartRunner) Trace(key uint64, seeds []int32) []Infection {
	r.draw(key)
	return r.Runner.Trace(key, append(r.pending, seeds...))
}
