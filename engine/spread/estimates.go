package spread

import (
	"context"
	"fmt"
	"slices"

	"hyperseed/engine/internal/sim"
	"hyperseed/engine/progress"
)

// Estimate is the function [Estimate]. Several goroutines may call it at once.
func (p *Prepared) Estimate(ctx context.Context, seeds []int, options ...Options) (*Result, error) {
	t, err := p.simulation.trial(seeds, options)
	if err != nil {
		return nil, err
	}
	return t.estimate(ctx)
}

// Estimates returns exactly what [Estimate] gives for each set of seeds, so all the sets are scored on the same runs.
// It is faster than a loop, which suits the population of an evolutionary algorithm. Several goroutines may call it at once.
func (p *Prepared) Estimates(ctx context.Context, sets [][]int, options ...Options) ([]*Result, error) {
	t, err := p.simulation.trial(nil, options)
	if err != nil {
		return nil, err
	}
	seeds := make([][]int32, len(sets))
	for i := range sets {
		if seeds[i], err = checkedSeeds(t.h, sets[i]); err != nil {
			return nil, fmt.Errorf("the set at index %d: %w", i, err)
		}
	}
	task := progress.Start(ctx, "Scoring seed sets", int64(len(sets)))
	defer task.Done()
	var results []*Result
	for group := range slices.Chunk(seeds, sim.MaxParallelCurves) {
		more, err := t.estimates(progress.With(ctx, nil), group)
		if err != nil {
			return nil, err
		}
		results = append(results, more...)
		task.Add(int64(len(group)))
	}
	return results, nil
}

// estimates scores a few sets in one pass over the runs.
func (t *trial) estimates(ctx context.Context, sets [][]int32) (results []*Result, err error) {
	mean, stdErr := make([]float64, len(sets)), make([]float64, len(sets))
	if model, isModel := t.simulator.(*sim.Model); isModel && model.SuitsParallelCurves(sets) {
		series := make([]*Series, len(sets))
		for i := range series {
			series[i] = new(Series)
			if series[i].Outcomes, err = t.newOutcomes(); err != nil {
				return nil, err
			}
		}
		err = t.parallelCurves(ctx, sets, series)
		for i, s := range series {
			if last := len(s.Mean) - 1; last >= 0 {
				mean[i], stdErr[i] = s.Mean[last], s.StdErr[last]
			}
		}
	} else {
		t.seeds = sets[0] // for the check that a user's process repeats
		mean, stdErr, err = t.average(ctx, len(sets), func(r sim.Runner, run int, sizes []int) {
			for i, seeds := range sets {
				sizes[i] = t.sizeFrom(r, run, seeds)
			}
		})
	}
	if err != nil {
		return nil, err
	}
	for i := range sets {
		results = append(results, &Result{Process: t.process, Mean: mean[i], StdErr: stdErr[i], Runs: t.runs, Warning: t.warning})
	}
	return results, nil
}
