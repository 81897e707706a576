package seed

import (
	"context"

	"hyperseed/engine/hypergraph"
	"hyperseed/engine/progress"
	"hyperseed/engine/spread"
)

// AdaptiveHDegree picks, k times, the node that is in the most hyperedges which hold no earlier pick. It is a usual
// baseline for vaccination. As in [HDegree], a hyperedge counts for its tails, and as its weight times its probability.
type AdaptiveHDegree struct{}

// Name returns the name that tables and figures show.
func (AdaptiveHDegree) Name() string { return "Adaptive-H-Degree" }

// Honours lists the features of the data that the algorithm takes into account.
func (AdaptiveHDegree) Honours() []hypergraph.Feature {
	return []hypergraph.Feature{hypergraph.Weights, hypergraph.Direction, hypergraph.Probabilities}
}

// HonoursCandidates declares that every seed is picked by Next.
func (AdaptiveHDegree) HonoursCandidates() bool { return true }

// Select returns k seeds. Each costs a pass over the nodes, and over the hyperedges of its neighbours.
func (a AdaptiveHDegree) Select(ctx context.Context, h *hypergraph.Hypergraph, process spread.Process, k int) ([]int, error) {
	if err := CheckFor(ctx, h, process, k, a); err != nil {
		return nil, err
	}
	task := progress.Start(ctx, a.Name(), int64(k))
	defer task.Done()

	score, err := HDegree{}.Scores(ctx, h)
	if err != nil {
		return nil, err
	}
	isTaken := make([]bool, h.NumHyperedges())
	var seeds []int
	for len(seeds) < k {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		s := Next(ctx, h, score, seeds)
		seeds = append(seeds, s)
		for _, e := range h.Hyperedges(s) {
			isTaken[e] = true
		}
		for _, u := range h.Neighbours(s) {
			left := 0.0
			for _, e := range h.OutHyperedges(u) {
				if !isTaken[e] {
					left += h.Weight(e) * h.Probability(e, 1)
				}
			}
			score[u] = Round(left)
		}
		task.Add(1)
	}
	return h.Claim(seeds), nil
}
