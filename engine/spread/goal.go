package spread

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"hyperseed/engine/hypergraph"
	"hyperseed/engine/internal/goal"
	"hyperseed/engine/internal/rng"
	"hyperseed/engine/internal/seeding"
	"hyperseed/engine/internal/sim"
	"hyperseed/engine/support/spelling"
)

// A Goal says what seeds are wanted, for seed.Solve. Set one of K, Budget and
// Reach. Given seeds count towards the spread, but not towards K or the budget.
type Goal struct {
	K      int     // how many seeds to add
	Budget float64 // the most that they may cost
	Reach  float64 // the share of the nodes, or of their value, to reach on average with the fewest or cheapest seeds

	Candidates []int // the nodes that may be seeded; nil means all
	Exclude    []int // nodes that may not be, though the spread can reach them
	Given      []int // nodes that are seeds already

	Values []float64 // by node: what reaching it is worth, with NaN as 0; nil means 1 each
	Costs  []float64 // by node: what seeding it costs, which may be NaN if it is no candidate
}

// Validate returns an error if the goal makes no sense for any hypergraph, such as a budget
// without costs. So a mistake can be found before any data is read.
func (g Goal) Validate(ctx context.Context) error { return goal.Goal(g).Validate(spelling.Of(ctx)) }

// terms checks a goal. A nil goal sets no limit.
func (g *Goal) terms(h *hypergraph.Hypergraph) (*goal.Terms, error) {
	if g == nil {
		g = new(Goal)
	}
	return goal.Goal(*g).Check(h)
}

// Worth is [Estimate] for nodes that are not all worth the same: in the same
// runs, it averages the total value of the nodes reached. The values are as in a [Goal].
func Worth(ctx context.Context, h *hypergraph.Hypergraph, process Process, seeds []int, values []float64, options ...Options) (*Result, error) {
	if values == nil {
		return Estimate(ctx, h, process, seeds, options...)
	}
	t, err := newTrial(ctx, h, process, seeds, options)
	if err != nil {
		return nil, err
	}
	terms, err := (&Goal{Values: values}).terms(h)
	if err != nil {
		return nil, err
	}
	outcomes, err := t.newOutcomes()
	if err != nil {
		return nil, err
	}
	err = t.each(ctx, "Spreading", t.runs, func() func(sim.Runner, int) {
		return func(r sim.Runner, run int) {
			t.size(r, run)
			outcomes[run] = worthOf(r.Reached(), terms.Values)
		}
	})
	if err != nil {
		return nil, err
	}
	result := &Result{Process: t.process, Runs: t.runs, Warning: t.warning}
	mean, deviation := stat.MeanStdDev(outcomes, nil)
	result.Mean = mean
	if !t.Deterministic {
		result.StdErr = deviation / math.Sqrt(float64(t.runs))
	}
	return result, nil
}

// Curve is like the function [Curve], for the new seeds of a goal. Every point includes the
// given seeds, and counts the goal's values. If there is no new seed, the only point is for the given seeds.
func (g Goal) Curve(ctx context.Context, h *hypergraph.Hypergraph, process Process, seeds []int, options ...Options) (*Series, error) {
	if g.Values == nil && len(g.Given) == 0 && len(seeds) > 0 && !seeding.IsOfHyperedges(h) {
		return Curve(ctx, h, process, seeds, options...)
	}
	terms, err := g.terms(h)
	if err != nil {
		return nil, err
	}
	nodes, ends := terms.Nodes(slices.Concat(terms.Given, seeds))
	ends = append([]int{0}, ends...)
	t, err := newTrial(ctx, h, process, nodes, options)
	if err != nil {
		return nil, err
	}
	s := &Series{Process: t.process, Runs: t.runs, Warning: t.warning}
	if s.Outcomes, err = t.newOutcomes(); err != nil {
		return nil, err
	}
	// The runs are summed in a fixed number of parts, so that the rounding does not depend on the number of cores.
	points, parts := max(len(seeds), 1), min(t.runs, 64)
	sums, squares := mat.NewDense(parts, points, nil), mat.NewDense(parts, points, nil)
	err = t.each(ctx, "Spreading", parts, func() func(sim.Runner, int) {
		return func(r sim.Runner, part int) {
			for run := part; run < t.runs && ctx.Err() == nil; run += parts {
				r.Start(rng.Key(t.key, uint64(run)))
				for i, added := 0, 0; i < points; i++ {
					upTo := ends[len(ends)-points+i]
					r.Add(t.seeds[added:upTo]...)
					worth := worthOf(r.Reached(), terms.Values)
					sums.RawRowView(part)[i] += worth
					squares.RawRowView(part)[i] += float64(worth * worth)
					added, s.Outcomes[run] = upTo, worth
				}
			}
		}
	})
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return nil, err
	}
	n := float64(t.runs)
	for i := range points {
		sum, sumOfSquares := 0.0, 0.0
		for part := range parts {
			sum, sumOfSquares = sum+sums.At(part, i), sumOfSquares+squares.At(part, i)
		}
		stdErr := math.Sqrt(max(sumOfSquares-sum*sum/n, 0) / (n - 1) / n)
		if t.Deterministic {
			stdErr = 0
		}
		s.Mean, s.StdErr = append(s.Mean, sum/n), append(s.StdErr, stdErr)
	}
	return s, nil
}

func worthOf(nodes []int32, values []float64) (worth float64) {
	if values == nil {
		return float64(len(nodes))
	}
	for _, v := range nodes {
		worth += values[v]
	}
	return worth
}
