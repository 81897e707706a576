package seed

import (
	"context"

	"hyperseed/engine/hypergraph"
	"hyperseed/engine/spread"
	"hyperseed/engine/stats"
)

// Size picks the hyperedges that have the most members. It is the usual baseline for choosing hyperedges.
//
// Like every rule for hyperedges, it is run on [hypergraph.Hypergraph.HyperedgesAsNodes], where the hyperdegree of a node is the size of its hyperedge.
type Size struct{}

// Name returns the name that tables and figures show.
func (Size) Name() string { return "Size" }

// Select returns k hyperedges.
func (a Size) Select(ctx context.Context, dual *hypergraph.Hypergraph, process spread.Process, k int) ([]int, error) {
	if err := CheckFor(ctx, dual, process, k, a); err != nil {
		return nil, err
	}
	score, err := a.Scores(ctx, dual)
	return dual.Claim(Top(score, k)), err
}

// Scores returns the size of each hyperedge.
func (Size) Scores(ctx context.Context, dual *hypergraph.Hypergraph) ([]float64, error) {
	return stats.Floats(dual.Hyperdegrees()), ctx.Err()
}
