package command

import (
	"context"
	"slices"

	"hyperseed/engine/format"
	"hyperseed/engine/hypergraph"
	"hyperseed/engine/seed"
	"hyperseed/engine/stats"
	"hyperseed/engine/support/own"
	"hyperseed/engine/support/paths"
)

// hyperedgeRule is like [choiceFlags.algorithm], for a rule that chooses hyperedges. It also knows the name size.
func (f choiceFlags) hyperedgeRule(ctx context.Context, code own.Code, text string, rng uint64) (seed.Algorithm, error) {
	effort, err := f.effort()
	if err != nil {
		return nil, err
	}
	rule, origin, err := code.FindHyperedgeRule(text, seed.Options{RNG: rng, Memory: int64(f.Memory)}, effort)
	remarkIfHidden(ctx, origin, "algorithm")
	return rule, err
}

// hyperedgeCosts returns the cost of each hyperedge, from an attribute or a file. If neither
// is called size, that name stands for the number of members.
func hyperedgeCosts(ctx context.Context, h *hypergraph.Hypergraph, name string) ([]float64, error) {
	if name == "size" && !slices.Contains(h.HyperedgeAttributes(), name) && !paths.IsFile(name) {
		return stats.Floats(h.Sizes()), nil
	}
	return format.NodeNumbers(ctx, h.HyperedgesAsNodes(), name)
}
