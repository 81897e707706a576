package sweep

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"

	"golang.org/x/sync/errgroup"

	"hyperseed/engine/hypergraph"
	"hyperseed/engine/progress"
	"hyperseed/engine/spread"
)

// Run computes the plan's points on all cores, and saves each point in the folder dir.
// It reuses the points that are already there. At the end, it writes results.csv and
// curves.csv. If dir is empty, nothing is saved.
//
// Run refuses a folder that holds the results of another plan. [Update] moves such results aside instead.
func Run(ctx context.Context, plan Plan, dir string) (*Results, error) {
	g, err := newGrid(ctx, plan, gridOptions{})
	if err != nil {
		return nil, err
	}
	return g.run(ctx, dir)
}

func (g *grid) run(ctx context.Context, dir string) (*Results, error) {
	if dir == "" {
		records, err := g.computeAll(ctx)
		if err != nil {
			return nil, err
		}
		return resultsOf(records, g.notes(), g.dataNotes()), nil
	}
	if err := g.prepareFor(ctx, dir); err != nil {
		return nil, err
	}
	return g.runIn(ctx, dir, nil)
}

// prepareFor checks that the grid's points can be saved, and migrates a folder of an earlier release.
func (g *grid) prepareFor(ctx context.Context, dir string) error {
	if err := g.checkStorable(); err != nil {
		return err
	}
	return g.migrate(ctx, dir)
}

// runIn computes the points that are missing from dir. It adds the given notes to the notes of the results.
func (g *grid) runIn(ctx context.Context, dir string, notes []string) (*Results, error) {
	f, err := openFor(ctx, dir, g)
	if err != nil {
		return nil, err
	}
	missing, err := f.claim(ctx, g)
	if err != nil {
		return nil, err
	}
	f.news = append(notes, f.news...)
	if err := f.checkWritable(); err != nil {
		return nil, err
	}
	if err := g.compute(ctx, missing, f.save); err != nil {
		return nil, f.resumable(err)
	}
	return f.finish()
}

// computeAll computes every point, and saves none.
func (g *grid) computeAll(ctx context.Context) ([]record, error) {
	if err := g.chooseRuns(ctx); err != nil {
		return nil, err
	}
	records := make([]record, g.size())
	all := make([]int, len(records))
	for i := range all {
		all[i] = i
	}
	return records, g.compute(ctx, all, func(i int, r record) error { records[i] = r; return nil })
}

// maxSamples is how many points may hold a sample at once, as Greedy does. Each sample may take a
// gigabyte. Running more of them at once would not be faster, because each sample is drawn on all cores.
const maxSamples = 2

// compute computes the points with the given indices, and passes each one to keep. It may call keep from several goroutines at once.
func (g *grid) compute(ctx context.Context, indices []int, keep func(int, record) error) error {
	bar := progress.Start(ctx, "Sweep", int64(len(indices)))
	defer bar.Done()
	ctx, cancel := context.WithCancel(progress.With(ctx, nil))
	defer cancel()
	workers, working := errgroup.WithContext(ctx)
	workers.SetLimit(runtime.GOMAXPROCS(0))
	samples := make(chan struct{}, maxSamples)

	var instances []instance
	var last place
	var err error
	for _, index := range indices {
		at := g.place(index)
		if instances == nil || last.source != at.source || last.replicate != at.replicate {
			instances, err = g.instances(working, at)
		}
		last = at
		err = cmp.Or(err, working.Err())
		if err != nil {
			break
		}
		t := g.task(at, instances)
		work := func() error {
			if g.holdsSample(at) {
				samples <- struct{}{}
				defer func() { <-samples }()
			}
			point, err := t.point(working)
			if err != nil {
				return fmt.Errorf("%s, %s, replicate %d: %w", point.Data, g.Processes[at.process], point.Replicate, err)
			}
			defer bar.Add(1)
			return keep(index, point)
		}
		if !g.runsAlone(at) {
			workers.Go(work)
			continue
		}
		if err = work(); err != nil {
			break
		}
	}
	if err != nil && !errors.Is(err, context.Canceled) {
		cancel()
		_ = workers.Wait() // the workers would only report that they were cancelled
		return err
	}
	return cmp.Or(workers.Wait(), err)
}

// runsAlone reports whether a point must run on the calling goroutine. A user's code may not be
// safe for concurrent use, and a benchmark must time each algorithm while all cores are free.
func (g *grid) runsAlone(at place) bool {
	usersAlgorithm := g.own[g.Algorithms[at.algorithm]] != nil
	usersProcess := g.processes[g.Processes[at.process]].own
	return g.Benchmark || usersAlgorithm || usersProcess
}

// An instance is the hypergraph of one source in one replicate.
type instance struct {
	h     *hypergraph.Hypergraph
	hash  string
	rng   uint64      // the random seed of the replicate
	terms spread.Goal // the goal without its limit
}

func (g *grid) instance(ctx context.Context, source, replicate int) (in instance, err error) {
	in.rng = g.rng(place{replicate: replicate})
	if in.h, in.hash, err = g.Sources[source].hypergraph(ctx, in.rng); err != nil {
		return in, err
	}
	if in.terms, err = g.terms.on(ctx, in.h); err != nil {
		return in, fmt.Errorf("%s: %w", g.Sources[source].Name, err)
	}
	return in, nil
}

// instances returns the hypergraphs of a point. There are several if the point averages over generated hypergraphs.
func (g *grid) instances(ctx context.Context, at place) (all []instance, err error) {
	all = make([]instance, 1)
	if g.Averaged && g.Sources[at.source].fixed == nil {
		all = make([]instance, g.Replicates)
	}
	for i := range all {
		if all[i], err = g.instance(ctx, at.source, at.replicate+i); err != nil {
			return nil, err
		}
	}
	return all, nil
}

// rng returns the random seed of a point. All points of a replicate have the same random seed, so they are compared on common random numbers.
func (g *grid) rng(at place) uint64 { return g.RNG + uint64(at.replicate) }
