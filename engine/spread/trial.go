package spread

import (
	"cmp"
	"context"
	"strings"
	"sync"
	"sync/atomic"

	"hyperseed/engine/hypergraph"
	"hyperseed/engine/internal/check"
	"hyperseed/engine/internal/rng"
	"hyperseed/engine/internal/sim"
	"hyperseed/engine/support/fault"
)

// Options is the optional last argument of a simulation.
type Options struct {
	Runs int    // how many runs to average; 0 means the paper's 500
	RNG  uint64 // the random seed
	// Share is the share of all nodes that each run infects at its start, besides
	// the seeds. They are drawn anew for each run, and may include seeds.
	Share float64
}

const defaultRuns = 500

// A trial is a simulation with checked seeds and options.
type trial struct {
	*simulation
	seeds []int32
	share float64
	runs  int
	key   uint64
}

func newTrial(ctx context.Context, h *hypergraph.Hypergraph, process Process, seeds []int, options []Options) (*trial, error) {
	s, err := newSimulation(ctx, h, process)
	if err != nil {
		return nil, err
	}
	return s.trial(seeds, options)
}

// trial returns a trial with its own copy of the simulation, which the options may change.
func (s simulation) trial(seeds []int, options []Options) (*trial, error) {
	o, err := check.One(options)
	if err != nil {
		return nil, err
	}
	if o.Runs < 0 {
		return nil, fault.Argumentf("runs is %d, but must be positive", o.Runs)
	}
	nodes, err := checkedSeeds(s.h, seeds)
	if err != nil {
		return nil, err
	}
	if err := s.startFrom(o.Share); err != nil {
		return nil, err
	}
	t := &trial{simulation: &s, seeds: nodes, share: o.Share, runs: cmp.Or(o.Runs, defaultRuns), key: rng.Scoring.Key(o.RNG)}
	if s.Deterministic {
		t.runs = 1
	}
	return t, nil
}

func checkedSeeds(h *hypergraph.Hypergraph, seeds []int) (nodes []int32, err error) {
	for _, v := range seeds {
		nodes = append(nodes, int32(v))
	}
	return nodes, check.Seeds(h, seeds)
}

// startFrom makes every run start from a random share of the nodes too.
func (s *simulation) startFrom(share float64) error {
	count, err := check.Share(s.h, share)
	if count > 0 {
		s.simulator, s.Deterministic = sim.RandomStart{Simulator: s.simulator, N: s.h.NumNodes(), Count: count}, false
	}
	return err
}

// size simulates one run from all the seeds, and returns the number of nodes that it reaches.
func (t *trial) size(r sim.Runner, run int) int { return t.sizeFrom(r, run, t.seeds) }

func (t *trial) sizeFrom(r sim.Runner, run int, seeds []int32) int {
	r.Start(rng.Key(t.key, uint64(run)))
	r.Add(seeds...)
	return len(r.Reached())
}

// average simulates the runs, each of which fills in width counts. It returns the mean of each count, and its standard error.
func (t *trial) average(ctx context.Context, width int, simulate func(r sim.Runner, run int, counts []int)) (mean, stdErr []float64, err error) {
	return t.averageOf(ctx, width, func(stop *atomic.Bool) func(int, []int) {
		r := t.simulator.NewRunner(stop)
		return func(run int, counts []int) { simulate(r, run, counts) }
	})
}

// averageOf is like average, for workers that need no runner. Each worker calls start once.
func (t *trial) averageOf(ctx context.Context, width int, start func(stop *atomic.Bool) func(run int, counts []int)) (mean, stdErr []float64, err error) {
	var (
		mu       sync.Mutex
		byWorker [][]moments
	)
	err = t.jobs(ctx, "Spreading", t.runs, func(stop *atomic.Bool) func(int) {
		simulate := start(stop)
		// The spare capacity keeps the memory of two workers out of one cache line.
		sums, counts := make([]moments, width, width+4), make([]int, width, width+8)
		mu.Lock()
		defer mu.Unlock()
		byWorker = append(byWorker, sums)
		return func(run int) {
			simulate(run, counts)
			for i, count := range counts {
				sums[i].add(count)
			}
		}
	})
	if err == nil && t.usersCode && !strings.HasSuffix(t.warning, doesNotRepeat) {
		err = t.checkRepeats(ctx)
	}
	if err != nil {
		return nil, nil, err
	}
	mean, stdErr = make([]float64, width), make([]float64, width)
	for i := range width {
		var all moments
		for _, sums := range byWorker {
			all.merge(sums[i])
		}
		mean[i], stdErr[i] = all.summary(t.runs)
		if t.Deterministic {
			stdErr[i] = 0
		}
	}
	return mean, stdErr, nil
}

// checkRepeats simulates a few runs twice, and warns if the two results of any run differ.
func (t *trial) checkRepeats(ctx context.Context) error {
	hashes := make([]uint64, 2*min(t.runs, 2+t.runs/64, 8))
	err := t.each(ctx, "Checking that runs repeat", len(hashes), func() func(sim.Runner, int) {
		return func(r sim.Runner, job int) {
			t.size(r, job/2)
			for _, v := range r.Reached() {
				hashes[job] += rng.Key(0, uint64(v))
			}
			for _, count := range r.CountsByStep() {
				hashes[job] = rng.Key(hashes[job], uint64(count.Infected)<<32|uint64(count.Immune))
			}
		}
	})
	for i := 0; i < len(hashes); i += 2 {
		if hashes[i] != hashes[i+1] {
			t.warning = strings.TrimSpace(t.warning + " " + doesNotRepeat)
			break
		}
	}
	return err
}

const doesNotRepeat = "Warning: this process does not repeat under one random seed, so the same call will give other numbers. " +
	"Take all random numbers from the State, do not range over a map, and keep nothing from one run to the next."
