// Package runs starts the runs of an outbreak, shares them among the cores, and averages their outcomes.
package runs

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"sync/atomic"

	"hyperseed/engine/internal/compact"
	"hyperseed/engine/internal/parallel"
	"hyperseed/engine/internal/rng"
	"hyperseed/engine/internal/sim"
)

// An Outbreak is a prepared process, together with the way in which its runs start.
type Outbreak struct {
	Graph     *compact.Graph
	Simulator sim.Simulator
	Name      string // of the process
	Steps     int    // T, which may be unlimited

	Seeds       []int32
	RandomSeeds int // how many further seeds each run draws

	Coverage      bool // the simulator is a *sim.Model whose runs are searches in live-edge graphs
	Deterministic bool // the process makes no random choices, although the start may
	Concurrent    bool
	UsersCode     bool
	PicksOne      bool // in a step, a node uses one of its hyperedges
	SpreadsOnce   bool // a node has an effect in only one step
}

// Nodes returns the number of nodes.
func (o *Outbreak) Nodes() int { return len(o.Graph.Labels()) }

// IsCertain reports whether all runs are equal.
func (o *Outbreak) IsCertain() bool { return o.Deterministic && o.RandomSeeds == 0 }

// A Series is an endless sequence of runs, which follow from a key.
type Series struct {
	*Outbreak
	key   uint64
	order []int // if it is not nil, the nodes take turns in this order as the random seed node
}

// Independent returns a series of independent runs, as a standard error or a bound needs.
func (o *Outbreak) Independent(key uint64) Series { return Series{Outbreak: o, key: key} }

// Stratified returns a series in which all nodes start equally many runs, if each run has one random seed.
// That makes the comparison of two nodes more accurate.
func (o *Outbreak) Stratified(key uint64) Series {
	s := o.Independent(key)
	if o.RandomSeeds == 1 {
		s.order = rand.New(rand.NewPCG(key, 0)).Perm(o.Nodes())
	}
	return s
}

// Distinct returns the number of runs after which the series only repeats itself.
func (s Series) Distinct() int {
	switch {
	case s.IsCertain():
		return 1
	case s.Deterministic && s.order != nil:
		return len(s.order)
	}
	return math.MaxInt32
}

// NewStarter returns a function, for one goroutine, that gives the key and the seeds of a run.
// The seeds are valid until the next call, and may have repeats.
func (s Series) NewStarter() func(run int) (key uint64, seeds []int32) {
	seeds, random := slices.Clone(s.Seeds), sim.NewRandomSeeds(s.Nodes(), s.RandomSeeds)
	return func(run int) (uint64, []int32) {
		key := rng.Key(s.key, uint64(run))
		if s.order != nil {
			seeds = append(seeds[:len(s.Seeds)], int32(s.order[run%len(s.order)]))
		} else {
			seeds = random.Append(seeds[:len(s.Seeds)], key)
		}
		return key, seeds
	}
}

// Each does the jobs 0 to n-1, on all cores if the process allows that. It is [parallel.For] for jobs that are short and cannot fail.
func (o *Outbreak) Each(ctx context.Context, n int, start func(stop *atomic.Bool) func(job int)) error {
	const batches = 64
	workers, size := math.MaxInt, n/batches+1
	if !o.Concurrent {
		workers = 1
	}
	err := parallel.Limited(ctx, (n+size-1)/size, workers, func(stop *atomic.Bool) func(int) error {
		do := start(stop)
		return func(batch int) error {
			for job := batch * size; job < min((batch+1)*size, n) && !stop.Load(); job++ {
				do(job)
			}
			return nil
		}
	})
	if err != nil && ctx.Err() == nil {
		return fmt.Errorf("process %q: %w", o.Name, err)
	}
	return err
}
