package seed

import (
	"context"
	"slices"
	"sync/atomic"

	"hyperseed/engine/hypergraph"
	"hyperseed/engine/internal/goal"
	"hyperseed/engine/internal/parallel"
	"hyperseed/engine/internal/search"
	"hyperseed/engine/internal/seeding"
	"hyperseed/engine/progress"
	"hyperseed/engine/spread"
)

// Search is the part of [Greedy] that goes beyond adding one seed at a time. It returns what [Solver] asks for, and
// draws its samples with the given options.
//
//   - For a coverage process, it spends a budget or reaches a share by greedy selection and swaps.
//   - For any other process, it gives the seeds of every built-in heuristic that can run to [spread.Sample.Improve].
//     To reach a share, it repeats that search with different limits on the seeds.
func Search(ctx context.Context, h *hypergraph.Hypergraph, process spread.Process, wanted spread.Goal, measuring spread.Options, options spread.SampleOptions) ([]int, error) {
	if err := Check(ctx, h, process, 1); err != nil {
		return nil, err
	}
	if wanted.K == 0 && wanted.Budget == 0 && wanted.Reach == 0 {
		return nil, errNoLimit
	}
	process = spread.For(h, process)
	problem, err := search.NewProblem(ctx, h, process, wanted, measuring)
	if err != nil {
		return nil, err
	}
	seeds, err := problem.Solve(options, func(ctx context.Context, k int) ([][]int, error) {
		if seeding.IsOfHyperedges(h) {
			return hyperedgesOfBaselines(ctx, h, *problem.Terms, k)
		}
		return seedsOfHeuristics(ctx, h, process, *problem.Terms, k, Options{RNG: options.RNG, Memory: options.Memory})
	})
	if err != nil {
		return nil, err
	}
	return h.Claim(slices.Clone(seeds)), nil
}

// Rival improves seeds as [Search] does, and returns as many as it is given.
//
// Deprecated: Use [spread.Sample.Improve], or [Search].
func Rival(ctx context.Context, h *hypergraph.Hypergraph, process spread.Process, sample *spread.Sample, seeds []int) ([]int, error) {
	if err := Check(ctx, h, process, len(seeds)); err != nil {
		return nil, err
	}
	starts, err := seedsOfHeuristics(ctx, h, process, *goal.Plain(h.NumNodes(), len(seeds)), len(seeds), Options{})
	if err != nil {
		return nil, err
	}
	return sample.Improve(ctx, slices.Insert(starts, 0, seeds)...)
}

// seedsOfHeuristics returns k seeds of each built-in heuristic that can run. The heuristics keep
// to the candidates, but they are not told of values and costs, which they would refuse.
func seedsOfHeuristics(ctx context.Context, h *hypergraph.Hypergraph, process spread.Process, terms goal.Terms, k int, options Options) ([][]int, error) {
	terms.Values, terms.Costs = nil, nil
	task := progress.Start(ctx, "Heuristics", int64(len(catalogue)))
	defer task.Done()
	ctx = progress.With(ctx, nil)
	_, isBuiltIn := spread.Values(process)
	workers := len(catalogue)
	if !isBuiltIn {
		workers = 1 // a user's methods are called only on the goroutine that asked for the result
	}
	lists := make([][]int, len(catalogue))
	err := parallel.Limited(ctx, len(catalogue), workers, func(*atomic.Bool) func(int) error {
		return func(i int) error {
			defer task.Add(1)
			entry, simulated := catalogue[i], process
			if entry.unlisted || entry.forOutbreaks || abilitiesOf(entry.Algorithm).solve != nil { // a solver would start this very search again
				return nil
			}
			if entry.simulates && !isBuiltIn { // runs of a user's code could take longer than the whole search, whatever its effort
				simulated = spread.Contact{Beta: Parameters(process).Beta, Steps: Parameters(process).Steps}
			}
			algorithm, err := ByName(entry.Name(), options)
			if err == nil {
				// A heuristic that refuses the data, or the parameters of a process that it was not made for, gives no seeds.
				lists[i], _ = orderOf(ctx, h, simulated, &terms, algorithm)(k)
			}
			return err
		}
	})
	return slices.DeleteFunc(lists, func(list []int) bool { return list == nil }), err
}
