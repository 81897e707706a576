package sweep

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"

	"golang.org/x/sync/errgroup"

	"hyperseed/engine/experiment"
	"hyperseed/engine/hypergraph"
	"hyperseed/engine/progress"
	"hyperseed/engine/seed"
	"hyperseed/engine/spread"
	"hyperseed/engine/version"
)

// Run computes the plan's points on all cores. It saves each in the folder dir,
// skips those that are already there, and at the end writes results.csv and
// curves.csv. It refuses a folder that holds another plan's results. If dir is
// empty, nothing is saved.
func Run(ctx context.Context, plan Plan, dir string) (*Results, error) {
	g, err := newGrid(ctx, plan)
	if err != nil {
		return nil, err
	}
	if dir == "" {
		points := make([]Point, g.size())
		all := make([]int, len(points))
		for i := range all {
			all[i] = i
		}
		if err := g.compute(ctx, all, func(i int, p Point) error { points[i] = p; return nil }); err != nil {
			return nil, err
		}
		return &Results{Points: points, Notes: g.notes()}, nil
	}
	f, missing, err := claim(dir, g)
	if err != nil {
		return nil, err
	}
	if err := g.compute(ctx, missing, f.save); err != nil {
		return nil, f.resumable(err)
	}
	return f.finish()
}

// maxGreedy is how many points may hold a sample of Greedy at once. Each may
// take a gigabyte, and draws it on all cores anyway.
const maxGreedy = 2

// compute hands each of the points to keep, perhaps from several goroutines.
func (g *grid) compute(ctx context.Context, indices []int, keep func(int, Point) error) error {
	task := progress.Start(ctx, "Sweep", int64(len(indices)))
	defer task.Done()
	ctx, cancel := context.WithCancel(progress.With(ctx, nil))
	defer cancel()
	workers, working := errgroup.WithContext(ctx)
	workers.SetLimit(runtime.GOMAXPROCS(0))
	samples := make(chan struct{}, maxGreedy)

	var in instance
	var err error
	for _, index := range indices {
		at := g.place(index)
		if in.h == nil || in.source != at.source || in.replicate != at.replicate {
			in, err = g.instance(working, at)
		}
		if err = cmp.Or(err, working.Err()); err != nil {
			break
		}
		in := in
		work := func() error {
			if g.Algorithms[at.algorithm] == (seed.Greedy{}).Name() {
				samples <- struct{}{}
				defer func() { <-samples }()
			}
			point, err := g.point(working, at, in)
			if err != nil {
				return fmt.Errorf("%s, %s, replicate %d: %w", point.Data, g.Processes[at.process], point.Replicate, err)
			}
			defer task.Add(1)
			return keep(index, point)
		}
		// Code from a cell need not be safe for concurrent use.
		if at.algorithm < len(g.Algorithms)-len(g.own) {
			workers.Go(work)
		} else if err = work(); err != nil {
			break
		}
	}
	if err != nil && !errors.Is(err, context.Canceled) {
		cancel()
		_ = workers.Wait() // they only report having been cancelled
		return err
	}
	return cmp.Or(workers.Wait(), err)
}

// An instance is the hypergraph of one source in one replicate.
type instance struct {
	source, replicate int
	h                 *hypergraph.Hypergraph
	hash              string
}

func (g *grid) instance(ctx context.Context, at place) (instance, error) {
	h, hash, err := g.Sources[at.source].hypergraph(ctx, g.rng(at))
	return instance{at.source, at.replicate, h, hash}, err
}

// rng is the same for all points of a replicate, which so share their luck.
func (g *grid) rng(at place) uint64 { return g.RNG + uint64(at.replicate) }

func (g *grid) algorithm(at place) (seed.Algorithm, error) {
	if own := at.algorithm - (len(g.Algorithms) - len(g.own)); own >= 0 {
		return g.own[own], nil
	}
	return seed.ByName(g.Algorithms[at.algorithm], seed.Options{RNG: g.rng(at)})
}

func (g *grid) point(ctx context.Context, at place, in instance) (Point, error) {
	process := g.processes[at.process]
	has, given := parametersOf(process.Name()), process.Parameters()
	ifHas := func(has bool, value float64) float64 {
		if has {
			return value
		}
		return 0
	}
	p := Point{
		Data: g.Sources[at.source].Name, Process: process.Name(), Steps: given.Steps,
		Beta: ifHas(has.beta, given.Beta), Gamma: ifHas(has.gamma, given.Gamma), Theta: ifHas(has.theta, given.Theta),
		Algorithm: g.Algorithms[at.algorithm], Replicate: at.replicate + 1,
		RNG: g.rng(at), DataSHA256: in.hash, Version: version.String(),
	}
	algorithm, err := g.algorithm(at)
	if err != nil {
		return p, err
	}
	comparison, err := experiment.CompareWith(ctx, in.h, process, g.K, spread.Options{Runs: g.Runs, RNG: p.RNG}, algorithm)
	if err != nil {
		return p, err
	}
	r := comparison.Results[0]
	p.Seeds, p.Curve, p.StdErr, p.Area, p.Seconds, p.Runs = in.h.Labels(r.Seeds), r.Curve, r.StdErr, r.Area, r.Seconds, comparison.Runs
	return p, nil
}
