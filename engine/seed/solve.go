package seed

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"hyperseed/engine/hypergraph"
	"hyperseed/engine/internal/check"
	"hyperseed/engine/internal/search"
	"hyperseed/engine/internal/seeding"
	"hyperseed/engine/spread"
	"hyperseed/engine/support/fault"
	"hyperseed/engine/support/note"
)

// defaultMeasuringRuns is more than an estimate's usual 500, since these runs decide whether a share is reached.
const defaultMeasuringRuns = 2000

var errNoLimit = fault.Argumentf("the goal needs one of K, Budget and Reach")

// Solve picks seeds for a goal. A [Solver], such as Greedy, honours every goal. Any algorithm can look for a share
// to reach: it gives the shortest prefix of its seeds that reaches the share. An algorithm that is a [Scorer] or
// [CandidateAware] also keeps to candidates and given seeds. An algorithm that cannot honour the goal gets a
// [Refusal]. If even all the candidates together miss the share, the error says how far they spread.
//
// The options are for the runs that measure the spread, by default 2,000. These runs decide whether
// a share is reached, but play no other part in the choice. To prove that the seeds are good, give the goal to [Certify].
func Solve(ctx context.Context, h *hypergraph.Hypergraph, process spread.Process, wanted spread.Goal, algorithm Algorithm, options ...spread.Options) (*Solution, error) {
	measuring, err := check.One(options)
	if err != nil {
		return nil, err
	}
	measuring.Runs = cmp.Or(measuring.Runs, defaultMeasuringRuns)
	switch {
	case algorithm == nil:
		return nil, errNilAlgorithm
	case measuring.Runs < 0:
		return nil, fault.Argumentf("runs is %d, but must be positive", measuring.Runs)
	case wanted.K == 0 && wanted.Budget == 0 && wanted.Reach == 0:
		return nil, errNoLimit
	}
	if err := Check(ctx, h, process, 1); err != nil {
		return nil, err
	}
	process = spread.For(h, process)
	problem, err := search.NewProblem(ctx, h, process, wanted, measuring)
	if err != nil {
		return nil, err
	}

	ctx, notes := note.Collect(ctx)
	start := time.Now()
	if wanted.Reach > 0 {
		if err := problem.CheckReachable(); err != nil {
			return nil, err
		}
	}
	seeds, err := namingErrors(ctx, algorithm, func() ([]int, error) {
		a := abilitiesOf(algorithm)
		if seeding.IsOfHyperedges(h) && !a.hyperedges {
			return hyperedgesOfRule(ctx, h, process, wanted, problem, algorithm)
		}
		if err := a.refusal(ctx, h, problem.Terms); err != nil {
			return nil, err
		}
		if a.solve != nil {
			seeds, err := a.solve(ctx, dataFor(h, algorithm), process, wanted, measuring)
			if err != nil {
				return nil, err
			}
			return slices.Clone(seeds), checkSolution(h, wanted, problem, seeds)
		}
		order := orderOf(ctx, h, process, problem.Terms, algorithm)
		if wanted.Reach > 0 {
			return problem.ShortestPrefix(order)
		}
		return order(wanted.K)
	})
	if err != nil {
		return nil, err
	}

	found := &Solution{
		Hypergraph: h, Goal: wanted, Algorithm: note.Label(algorithm.Name(), UsesAggregate(h, algorithm)),
		Seeds: h.Claim(seeds), Cost: problem.Terms.Cost(seeds...), Seconds: time.Since(start).Seconds(),
	}
	if found.Spread, err = problem.Measure(seeds); err != nil {
		return nil, err
	}
	if wanted.Reach > 0 && !problem.IsEnough(found.Spread.Mean) {
		return nil, fmt.Errorf("%s found no seeds that reach %.10g%% under %v", algorithm.Name(), 100*wanted.Reach, process)
	}
	found.Spread.Warning = strings.TrimSpace(strings.Join(append([]string{found.Spread.Warning}, notes()...), " "))
	found.Share = found.Spread.Mean / problem.Terms.Total
	return found, nil
}

// checkSolution returns an error if the seeds of a Solver break the limits of the goal.
func checkSolution(h *hypergraph.Hypergraph, wanted spread.Goal, problem *search.Problem, seeds []int) error {
	if err := check.Seeds(h, seeds); err != nil {
		return err
	}
	if i := slices.IndexFunc(seeds, func(v int) bool { return !problem.Terms.Open[v] }); i >= 0 {
		return fmt.Errorf("returned the node %q, which the goal does not allow as a new seed", h.Label(seeds[i]))
	}
	if wanted.K > 0 && len(seeds) != wanted.K {
		return fmt.Errorf("returned %d seeds, but k is %d", len(seeds), wanted.K)
	}
	if cost := problem.Terms.Cost(seeds...); cost > problem.Terms.Limit {
		return fmt.Errorf("returned seeds that cost %.10g, but the budget is %.10g", cost, wanted.Budget)
	}
	return nil
}
