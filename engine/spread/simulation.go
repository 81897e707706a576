package spread

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"sync/atomic"

	"hyperseed/engine/hypergraph"
	"hyperseed/engine/internal/check"
	"hyperseed/engine/internal/compact"
	"hyperseed/engine/internal/parallel"
	"hyperseed/engine/internal/sim"
	"hyperseed/engine/progress"
)

// Options is the optional last argument of a simulation.
type Options struct {
	Runs int    // how many runs to average; 0 means the paper's 500
	RNG  uint64 // the random seed
}

const defaultRuns = 500

// A simulation is a process that has been checked and prepared for a hypergraph.
type simulation struct {
	h       *hypergraph.Hypergraph
	process Process
	model   *sim.Model // nil for a custom process
}

func newSimulation(h *hypergraph.Hypergraph, process Process) (*simulation, error) {
	if h == nil {
		return nil, errors.New("the hypergraph is nil")
	}
	if process == nil {
		process = builtIn(DefaultParameters())[0]
	}
	if err := process.Validate(); err != nil {
		return nil, err
	}
	s := &simulation{h: h, process: process}
	if kind, p := process.kind(), process.Parameters(); kind != custom {
		rule := sim.Rule{Kind: kind, Beta: p.Beta, Gamma: p.Gamma, Theta: p.Theta, Steps: p.Steps}
		s.model = sim.NewModel((*compact.Graph)(h), rule)
	}
	return s, nil
}

// coverage reports whether, in every world, seeds reach the union of what each
// reaches alone. That makes the spread submodular.
func (s *simulation) coverage() bool { return s.model != nil && s.model.Kind != sim.Threshold }

// random reports whether two runs can differ.
func (s *simulation) random() bool { return s.process.kind() != sim.Threshold }

// each plays jobs 0 to n-1 under a progress task. Every worker calls start
// once, and gives its jobs, with a runner of its own, to the function returned.
func (s *simulation) each(ctx context.Context, name string, n int, start func() func(r sim.Runner, job int)) error {
	task := progress.Start(ctx, name, int64(n))
	defer task.Done()
	workers, batch := math.MaxInt, min(max(n/64, 1), 64)
	if s.model == nil {
		workers, batch = 1, 1
	}
	err := parallel.Limited(ctx, (n+batch-1)/batch, workers, func(stop *atomic.Bool) func(int) error {
		runner, do := s.newRunner(stop), start()
		return func(i int) error {
			from, to := i*batch, min((i+1)*batch, n)
			for job := from; job < to && !stop.Load(); job++ {
				do(runner, job)
			}
			task.Add(int64(to - from))
			return nil
		}
	})
	if err != nil && ctx.Err() == nil {
		return fmt.Errorf("process %q: %w", s.process.Name(), err)
	}
	return err
}

func (s *simulation) newRunner(stop *atomic.Bool) sim.Runner {
	if s.model != nil {
		return s.model.NewRunner(stop)
	}
	return newStepRunner(s.h, s.process.(*stepProcess), stop)
}

// A trial is a simulation with checked seeds and options.
type trial struct {
	*simulation
	seeds []int32
	runs  int
	key   uint64
}

func newTrial(h *hypergraph.Hypergraph, process Process, seeds []int, options []Options) (*trial, error) {
	o, err := check.One(options)
	if err != nil {
		return nil, err
	}
	if o.Runs < 0 {
		return nil, fmt.Errorf("runs is %d, but must be positive", o.Runs)
	}
	s, err := newSimulation(h, process)
	if err != nil {
		return nil, err
	}
	if err := check.Seeds(h, seeds); err != nil {
		return nil, err
	}
	t := &trial{simulation: s, runs: cmp.Or(o.Runs, defaultRuns), key: sim.Scoring.Key(o.RNG)}
	if !s.random() {
		t.runs = 1
	}
	for _, v := range seeds {
		t.seeds = append(t.seeds, int32(v))
	}
	return t, nil
}

// size plays one run from all the seeds.
func (t *trial) size(r sim.Runner, run int) int {
	r.Start(sim.Key(t.key, uint64(run)))
	r.Add(t.seeds...)
	return len(r.Reached())
}
