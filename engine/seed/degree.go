package seed

import (
	"context"

	"hyperseed/engine/hypergraph"
	"hyperseed/engine/progress"
	"hyperseed/engine/spread"
	"hyperseed/engine/stats"
)

// Degree picks the nodes with the most neighbours.
type Degree struct{}

// Name returns the name that tables and figures show.
func (Degree) Name() string { return "Degree" }

// Select returns k seeds.
func (a Degree) Select(ctx context.Context, h *hypergraph.Hypergraph, process spread.Process, k int) ([]int, error) {
	if err := Check(ctx, h, process, k); err != nil {
		return nil, err
	}
	defer progress.Start(ctx, a.Name(), 1).Done()

	score := stats.Floats(h.Degrees())
	return Top(score, k), nil
}
