package cover

import (
	"errors"
	"math"
	"slices"

	"hyperseed/engine/internal/cover/celf"
	"hyperseed/engine/internal/cover/pruning"
	"hyperseed/engine/internal/cover/sampling"
	"hyperseed/engine/internal/goal"
	"hyperseed/engine/internal/rank"
)

// This file decides when to prune, and on which samples. Package pruning decides which candidates are kept.

// maxKeptShare is the share of the candidates that is kept if the sample is very noisy.
const maxKeptShare = 1.0 / 8

// The samples on which [pruning.ByBounds] finds its threshold, in live-edge graphs, and the most work for each.
const finalistGraphs, thresholdGraphs, maxBoundWork = 90, 600, 1e7

// usesFewRows reports whether the work of a method falls with the number of rows.
func usesFewRows(m sampling.Method) bool { return m == sampling.Lists || m == sampling.Masks }

// mayPrune reports whether a sampler has at least twice as many rows as pruning leaves in the end. A stage with
// fixed picks is not pruned, because pruning has already lost against the fixed picks. Nor are hyperedges, which share their rows.
func (d *drawing) mayPrune(s *sampling.Sampler) bool {
	return d.numFixedPicks() == 0 && !s.SeedsHyperedges() && len(s.RowNodes())-len(d.terms.Given) >= 2*pruning.Wanted(s.N, d.seeds)
}

// byPruning returns the stage with fewer candidates, unless that is unlikely to have less than the given price.
func (g *grower) byPruning(maxPrice float64) (narrowing, error) {
	if !g.mayPrune(g.sample.Sampler) || !slices.ContainsFunc(g.Methods, usesFewRows) {
		return narrowing{}, nil
	}
	count := g.candidatesToKeep()
	reaches, err := g.reaches()
	if err != nil {
		return narrowing{}, err
	}
	keeping := func(keep []bool, rowReach float64) (narrowing, error) {
		terms := *g.terms
		terms.Open = keep
		return g.narrowingTo(&terms, rowReach, usesFewRows)
	}
	// Pruning takes time, so we first guess the price. The kept nodes reach about half as far as those that reach furthest.
	if reaches != nil {
		furthest := make([]bool, len(reaches))
		for _, v := range rank.Top(reaches, count) {
			furthest[v] = true
		}
		if guess, err := keeping(furthest, meanReach(reaches, furthest)/2); err != nil || g.price(guess.Plan) >= maxPrice {
			return narrowing{}, err
		}
	}
	keep, err := pruning.BySample(g.ctx, g.graph, g.sample, g.terms, g.seeds, count)
	if err != nil {
		return narrowing{}, err
	}
	return keeping(keep, meanReach(reaches, keep))
}

// candidatesToKeep keeps a larger share of the candidates if the gap is larger, since more of them could then be the best.
func (g *grower) candidatesToKeep() int {
	wanted := pruning.Wanted(g.sample.N, g.seeds)
	share := min(g.latest.gap()*g.gap(), maxKeptShare)
	if multiple := int(share * float64(len(g.sample.RowNodes())-len(g.terms.Given)) / float64(wanted)); multiple > 2 { // or another stage would save too little
		return multiple * wanted
	}
	return wanted
}

// reaches returns the number of nodes that each candidate reaches in the sample, and NaN for any other node.
// It returns nil if the sample does not show these numbers.
func (g *grower) reaches() ([]float64, error) {
	if !g.sample.GainsAreReaches() {
		return nil, nil
	}
	nodes := g.sample.RowNodes()
	gains, byNode := make([]float64, len(nodes)), slices.Repeat([]float64{math.NaN()}, g.sample.N)
	g.sample.Clear()
	err := g.sample.Gains(g.ctx, nodes, gains)
	for i, v := range nodes {
		byNode[v] = gains[i]
	}
	return byNode, err
}

// meanReach returns the mean reach of the kept nodes, or 0 if the reaches are not known.
func meanReach(reaches []float64, keep []bool) float64 {
	total, kept := 0.0, 0.0
	for v, reach := range reaches {
		if keep[v] {
			total, kept = total+max(reach, 1), kept+1
		}
	}
	return total / max(kept, 1)
}

// pruneByBounds drops candidates by upper bounds on their spread, where that is worth while. It returns the sampler for the rest.
func (d *drawing) pruneByBounds(sampler *sampling.Sampler) (*sampling.Sampler, error) {
	if d.seeds == 0 || sampler.SeedsHyperedges() || !slices.Contains(d.Methods, sampling.Lists) || !pruning.HasBounds(sampler.Model, d.terms, d.seeds) {
		return sampler, nil
	}
	if reach, err := sampler.MeanReach(d.ctx, d.pilot(0)); err != nil || reach > sampling.MaxSmallReach {
		return sampler, err
	}
	keep, err := pruning.ByBounds(d.ctx, sampler.Model, d.terms, d.seeds, func(nodes []int, k int, gainsMatter bool) ([]celf.Pick, error) {
		if gainsMatter {
			return d.greedyAmong(sampler, nodes, k, thresholdGraphs)
		}
		return d.greedyAmong(sampler, nodes, k, finalistGraphs)
	})
	if _, nothingFits := errors.AsType[tooLittleMemory](err); nothingFits || errors.Is(err, sampling.ErrOverBudget) {
		return sampler, nil
	} else if err != nil {
		return nil, err
	}
	pruned := *d.terms
	pruned.Open, d.terms = keep, &pruned
	return sampler.For(d.terms), nil
}

// greedyAmong picks k seeds from the nodes, on a sample of at most the given number of live-edge graphs at the effort 1.
func (d *drawing) greedyAmong(sampler *sampling.Sampler, nodes []int, k int, graphs float64) ([]celf.Pick, error) {
	terms := &goal.Terms{Given: d.terms.Given, Open: make([]bool, sampler.N)}
	for _, v := range nodes {
		terms.Open[v] = true
	}
	plan, err := d.cheapestPlan(sampler.For(terms), []sampling.Method{sampling.Lists}, 0)
	if err != nil {
		return nil, err
	}
	graphs = min(d.Effort*min(graphs, maxBoundWork/(plan.Work*d.slowdown)), plan.DrawsThatFit(d.Memory))
	const shareOfAllWork = 0.1
	sample := plan.NewSample(d.keys.Uint64())
	if err := sample.Grow(d.ctx, int(max(graphs, 1)), d.Memory, d.bar.Part(shareOfAllWork)); err != nil {
		return nil, err
	}
	greedy, err := celf.New(d.ctx, sample, terms)
	if err != nil {
		return nil, err
	}
	return greedy.Run(d.ctx, float64(k), math.Inf(1))
}
