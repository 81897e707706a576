package seed

import (
	"context"

	"hyperseed/engine/hypergraph"
	"hyperseed/engine/spread"
	"hyperseed/engine/stats"
)

// HDegree picks the nodes that are in the most hyperedges.
type HDegree struct{}

// Name returns the name that tables and figures show.
func (HDegree) Name() string { return "H-Degree" }

// Select returns k seeds.
func (HDegree) Select(ctx context.Context, h *hypergraph.Hypergraph, process spread.Process, k int) ([]int, error) {
	if err := Check(ctx, h, process, k); err != nil {
		return nil, err
	}
	score := stats.Floats(h.Hyperdegrees())
	return Top(score, k), nil
}
