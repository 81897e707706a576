package spread

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"

	"hyperseed/engine/hypergraph"
	"hyperseed/engine/internal/sim"
)

// Chances returns, for each node, the share of the runs in which the seeds reach it.
// The runs are those of [Estimate], so the shares sum to the spread.
func Chances(ctx context.Context, h *hypergraph.Hypergraph, process Process, seeds []int, options ...Options) ([]float64, error) {
	prepared, err := Prepare(ctx, h, process)
	if err != nil {
		return nil, err
	}
	nodes, ofNodes, err := prepared.Chances(ctx, seeds, options...)
	if err != nil {
		return nil, err
	}
	chances := make([]float64, h.NumNodes())
	for i, v := range nodes {
		chances[v] = ofNodes[i]
	}
	return chances, nil
}

// A Prepared is a process that is ready to run on a hypergraph. Its method Chances is not safe for concurrent use.
type Prepared struct {
	simulatorHandle
	simulation *simulation
	stop       *atomic.Bool // of the runners
	tallies    []*tally     // one for each worker
}

// simulatorHandle lets package outbreak reach the simulator. Under this name it adds nothing to what users see of a [Prepared].
type simulatorHandle = sim.Handle

// Prepare does the work that grows with the size of the hypergraph, and which [Estimate] and [Chances] would repeat in each call.
// It is for an algorithm that simulates many sets of seeds.
func Prepare(ctx context.Context, h *hypergraph.Hypergraph, process Process) (*Prepared, error) {
	s, err := newSimulation(ctx, h, process)
	if err != nil {
		return nil, err
	}
	return &Prepared{simulatorHandle: sim.NewHandle(s.simulator), simulation: s, stop: new(atomic.Bool)}, nil
}

// Chances is the function [Chances] for only the nodes that some run reaches, in ascending order.
func (p *Prepared) Chances(ctx context.Context, seeds []int, options ...Options) (nodes []int, chances []float64, err error) {
	t, err := p.simulation.trial(seeds, options)
	if err != nil {
		return nil, nil, err
	}
	tallies, err := p.simulate(ctx, t)
	if err != nil {
		return nil, nil, err
	}
	for _, tally := range tallies {
		nodes = append(nodes, tally.nodes...)
		tally.nodes = tally.nodes[:0]
	}
	slices.Sort(nodes)
	nodes = slices.Compact(nodes)
	chances = make([]float64, len(nodes))
	for i, v := range nodes {
		count := 0
		for _, tally := range tallies {
			count += tally.counts[v]
			tally.counts[v] = 0
		}
		chances[i] = float64(count) / float64(t.runs)
	}
	return nodes, chances, nil
}

// simulate makes the runs of a trial, and returns the tallies of its workers.
func (p *Prepared) simulate(ctx context.Context, t *trial) ([]*tally, error) {
	// The runners are kept only if they are those of the plain process, and if nothing has stopped them.
	idle, stop, isPlain := p.tallies, p.stop, t.share == 0
	p.tallies, p.stop = nil, new(atomic.Bool)
	if !isPlain {
		idle = nil
	}
	var (
		mu   sync.Mutex
		used []*tally
	)
	disarm := context.AfterFunc(ctx, func() { stop.Store(true) })
	err := t.jobs(ctx, "Spreading", t.runs, func(*atomic.Bool) func(int) {
		mu.Lock()
		defer mu.Unlock()
		if len(idle) == 0 {
			idle = []*tally{{runner: t.simulator.NewRunner(stop), counts: make([]int, t.h.NumNodes())}}
		}
		own := idle[0]
		idle, used = idle[1:], append(used, own)
		return func(run int) {
			t.size(own.runner, run)
			own.addRun()
		}
	})
	if disarm() && err == nil && isPlain {
		p.tallies, p.stop = used, stop
	}
	return used, err
}

// A tally counts the runs of one worker that reach each node.
type tally struct {
	runner sim.Runner
	counts []int // by node
	nodes  []int // those whose count is not 0
}

func (t *tally) addRun() {
	for _, v := range t.runner.Reached() {
		if t.counts[v] == 0 {
			t.nodes = append(t.nodes, int(v))
		}
		t.counts[v]++
	}
}
