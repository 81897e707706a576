package spread

import (
	"context"
	"fmt"

	"hyperseed/engine/hypergraph"
	"hyperseed/engine/internal/sim"
)

// A Result is an estimate of the spread of a seed set.
type Result struct {
	Process Process
	Mean    float64 // of the number of nodes infected, the seeds included
	StdErr  float64 // the standard error of Mean; NaN after one random run
	Runs    int     // 1 for a process with no random choices
	// Warning holds the [Warnings], and says so if a process of your own does not repeat.
	Warning string
}

// String returns the estimate on one line.
func (r *Result) String() string {
	if r.Runs == 1 {
		return fmt.Sprintf("σ = %.0f in one run of %s", r.Mean, describe(r.Process, r.Warning))
	}
	return fmt.Sprintf("σ = %.2f ± %.2f (standard error) over %d runs of %s", r.Mean, r.StdErr, r.Runs, describe(r.Process, r.Warning))
}

// describe names a process at the end of a sentence, and adds the warning, if any.
func describe(process Process, warning string) string {
	if warning != "" {
		return fmt.Sprintf("%v. %s", process, warning)
	}
	return fmt.Sprint(process)
}

// Estimate returns the spread of the seeds, averaged over runs on all cores.
func Estimate(ctx context.Context, h *hypergraph.Hypergraph, process Process, seeds []int, options ...Options) (*Result, error) {
	t, err := newTrial(ctx, h, process, seeds, options)
	if err != nil {
		return nil, err
	}
	return t.estimate(ctx)
}

func (t *trial) estimate(ctx context.Context) (*Result, error) {
	mean, stdErr, err := t.average(ctx, 1, func(r sim.Runner, run int, sizes []int) { sizes[0] = t.size(r, run) })
	if err != nil {
		return nil, err
	}
	return &Result{Process: t.process, Mean: mean[0], StdErr: stdErr[0], Runs: t.runs, Warning: t.warning}, nil
}

// Outcomes returns the number of nodes infected in each of the runs that
// [Estimate] averages.
func Outcomes(ctx context.Context, h *hypergraph.Hypergraph, process Process, seeds []int, options ...Options) ([]float64, error) {
	t, err := newTrial(ctx, h, process, seeds, options)
	if err != nil {
		return nil, err
	}
	sizes, err := t.newOutcomes()
	if err != nil {
		return nil, err
	}
	err = t.each(ctx, "Spreading", t.runs, func() func(sim.Runner, int) {
		return func(r sim.Runner, run int) { sizes[run] = float64(t.size(r, run)) }
	})
	if err != nil {
		return nil, err
	}
	return sizes, nil
}

// maxKeptRuns keeps a mistyped number of runs from taking all memory.
const maxKeptRuns = 100_000_000

func (t *trial) newOutcomes() ([]float64, error) {
	if t.runs > maxKeptRuns {
		return nil, fmt.Errorf("runs is %d, but the outcomes of at most %d can be kept", t.runs, maxKeptRuns)
	}
	return make([]float64, t.runs), nil
}
