package step

import (
	"sync/atomic"

	"hyperseed/engine/internal/compact"
	"hyperseed/engine/internal/sim"
)

// A Stepper applies the rule of a process to one [Population].
type Stepper interface {
	// Begin is called at the start of each run, when the seeds are already infected.
	Begin()
	// Step simulates one step, and reports whether a later step could change anything.
	Step() bool
}

// NewSimulator returns the simulator of a process that is given by its steps. Each runner calls newStepper once.
// Whenever seeds are added to a run, the whole run is simulated again.
func NewSimulator(g *compact.Graph, steps int, newStepper func(*Population) Stepper) sim.Simulator {
	return simulator{g, steps, newStepper}
}

type simulator struct {
	graph      *compact.Graph
	steps      int
	newStepper func(*Population) Stepper
}

func (s simulator) NewRunner(stop *atomic.Bool) sim.Runner {
	p := newPopulation(s.graph)
	return &runner{Population: p, stepper: s.newStepper(p), steps: s.steps, stop: stop}
}

// A runner implements [sim.Runner]. It gets the methods Infected and RunToEnd from its population.
type runner struct {
	*Population
	stepper Stepper
	steps   int
	stop    *atomic.Bool
	seeds   []int32

	tracePositions []int // the buffer for latestInTrace, which needs no clearing
}

func (r *runner) Start(key uint64) {
	r.reset()
	r.RunKey = key
	r.seeds = r.seeds[:0]
}

func (r *runner) Add(seeds ...int32) {
	r.reset()
	r.seeds = append(r.seeds, seeds...)
	for _, v := range r.seeds {
		r.Infect(v, -1, -1)
	}
	r.applyChanges()
	r.stepper.Begin()
	r.applyChanges()
	r.recordCounts()
	for more := true; more && r.step < r.steps && !r.done(); {
		r.beginStep()
		more = r.stepper.Step()
		r.applyChanges()
		r.recordCounts()
	}
}

// done reports whether the run can end: it has been stopped, or it has reached every node and nothing else is needed.
func (r *runner) done() bool {
	return len(r.reached) == len(r.status) && !r.tracing() && !r.runsToEnd || r.stop.Load()
}

func (r *runner) Reached() []int32 { return r.reached }

func (r *runner) AppendArrivals(arrivals []sim.Arrival) []sim.Arrival {
	for i, v := range r.reached {
		arrivals = append(arrivals, sim.Arrival{Node: v, Step: r.reachedAt[i]})
	}
	return arrivals
}

func (r *runner) CountsByStep() []sim.Count { return r.counts }

func (r *runner) Trace(key uint64, seeds []int32) []sim.Infection {
	r.Start(key)
	r.trace = nil
	if r.tracePositions == nil {
		r.tracePositions = make([]int, len(r.status))
	}
	r.latestInTrace = r.tracePositions
	r.Add(seeds...)
	r.latestInTrace = nil
	return r.trace
}
