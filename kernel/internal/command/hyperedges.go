package command

import (
	"context"
	"slices"

	"hyperseed/engine/format"
	"hyperseed/engine/hypergraph"
	"hyperseed/engine/stats"
	"hyperseed/engine/support/note"
	"hyperseed/engine/support/paths"
)

// seedHyperedgesFlag is the flag --hyperedges of the commands that seed.
type seedHyperedgesFlag struct {
	Hyperedges bool `help:"Seed whole hyperedges, all of whose members start infected. K, the costs and the lists of the goal are then of hyperedges."`
}

const hyperedgesHelp = "With --hyperedges, greedy simulates the process, and size takes the largest hyperedges. Any other algorithm is run on the dual, " +
	"whose nodes are the hyperedges. --costs size makes each hyperedge cost as much as it has members."

// sizeNotes returns the note on hyperedges without costs, which the tables show and the JSON must have too.
func (f seedHyperedgesFlag) sizeNotes(ctx context.Context, h *hypergraph.Hypergraph, goal goalFlags) []string {
	if !f.Hyperedges || goal.Costs != nil {
		return nil
	}
	return note.OnSizes(ctx, h)
}

func hyperedgeLabels(h *hypergraph.Hypergraph, hyperedges []int) []string {
	labels := make([]string, len(hyperedges))
	for i, e := range hyperedges {
		labels[i] = h.HyperedgeLabel(e)
	}
	return labels
}

// hyperedgeCosts returns the cost of each hyperedge, from an attribute or a file. If neither
// is called size, that name stands for the number of members.
func hyperedgeCosts(ctx context.Context, h *hypergraph.Hypergraph, name string) ([]float64, error) {
	if name == "size" && !slices.Contains(h.HyperedgeAttributes(), name) && !paths.IsFile(name) {
		return stats.Floats(h.Sizes()), nil
	}
	return format.NodeNumbers(ctx, h.HyperedgesAsNodes(), name)
}
