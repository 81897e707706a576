package spread

import (
	"context"
	"fmt"
	"math"
	"strings"
	"sync/atomic"

	"hyperseed/engine/hypergraph"
	"hyperseed/engine/internal/compact"
	"hyperseed/engine/internal/parallel"
	"hyperseed/engine/internal/seeding"
	"hyperseed/engine/internal/sim"
	"hyperseed/engine/internal/sim/sliced"
	"hyperseed/engine/progress"
)

// A simulation is a process that has been checked and prepared for a hypergraph.
type simulation struct {
	declaration
	h         *hypergraph.Hypergraph
	process   Process
	simulator sim.Simulator
	warning   string
}

func newSimulation(ctx context.Context, h *hypergraph.Hypergraph, process Process) (*simulation, error) {
	if err := Check(h, process); err != nil {
		return nil, err
	}
	h = seeding.Nodes(h) // a user's process is given the hypergraph
	process = For(h, process)
	s := &simulation{declaration: declarationOn(h, process), h: h, process: process}
	s.warning = strings.Join(Warnings(ctx, h, process), " ")
	if s.needsDegrees && !h.IsDirected() {
		if _, err := (*compact.Graph)(h).DegreesContext(ctx); err != nil {
			return nil, err
		}
	}
	s.simulator = s.prepare((*compact.Graph)(h))
	return s, nil
}

// setRunners returns a function that makes runners for many seed sets. They are bit-sliced if the process allows that.
func (s *simulation) setRunners() func(stop *atomic.Bool) sliced.SetRunner {
	g := (*compact.Graph)(s.h)
	if s.slice != nil {
		if simulator := s.slice(g); simulator != nil {
			return func(stop *atomic.Bool) sliced.SetRunner { return simulator.NewRunner(s.countsFinal, stop) }
		}
	}
	return func(stop *atomic.Bool) sliced.SetRunner {
		return sliced.OneLane(g, s.simulator.NewRunner(stop), s.process.Parameters().Steps)
	}
}

// each does the jobs 0 to n-1 on all cores, and shows the progress. Every worker calls start once.
// It then calls the function that start returned for each of its jobs, with a runner of its own.
func (s *simulation) each(ctx context.Context, name string, n int, start func() func(r sim.Runner, job int)) error {
	return s.jobs(ctx, name, n, func(stop *atomic.Bool) func(int) {
		runner, do := s.simulator.NewRunner(stop), start()
		return func(job int) { do(runner, job) }
	})
}

// jobs is like each, for workers that need no runner.
func (s *simulation) jobs(ctx context.Context, name string, n int, start func(stop *atomic.Bool) func(job int)) error {
	task := progress.Start(ctx, name, int64(n))
	defer task.Done()
	workers, batch := math.MaxInt, min(max(n/64, 1), 64)
	if !s.Concurrent {
		workers, batch = 1, 1
	}
	err := parallel.Limited(ctx, (n+batch-1)/batch, workers, func(stop *atomic.Bool) func(int) error {
		do := start(stop)
		return func(i int) error {
			from, to := i*batch, min((i+1)*batch, n)
			for job := from; job < to && !stop.Load(); job++ {
				do(job)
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
