package note

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"hyperseed/engine/hypergraph"
	"hyperseed/engine/internal/compact"
	"hyperseed/engine/support/spelling"
)

// RulesIgnoreAmounts explains what a rule for hyperedges does with a goal that has costs or values.
const RulesIgnoreAmounts = "Only Greedy takes costs and values into account. Any other algorithm takes the hyperedges in its own order, " +
	"and skips those that the rest of a budget does not pay for."

// OnSizes returns the note on seeding hyperedges without costs, unless all hyperedges have the same size.
func OnSizes(ctx context.Context, h *hypergraph.Hypergraph) []string {
	if len(slices.Compact(h.Sizes())) <= 1 {
		return nil
	}
	how := "give the goal a Budget, and stats.Floats(h.Sizes()) as its Costs"
	if spelling.Of(ctx) == spelling.Flags {
		how = "use --costs size with --budget"
	}
	return []string{"A large hyperedge costs no more than a small one here, so the largest nearly always win. To pay for each member, " + how + "."}
}

// OnHyperedgeNumbers returns the note on the numbers that stand for the hyperedges, unless they have labels.
func OnHyperedgeNumbers(h *hypergraph.Hypergraph) []string {
	if (*compact.Graph)(h).Extras().EdgeLabels != nil {
		return nil
	}
	return []string{"The hyperedges have no labels, so they are numbered from 0 in the order of the data."}
}

// Members names as many members of a hyperedge as fit in a cell of a table, and says how many are left.
func Members(h *hypergraph.Hypergraph, e int) string {
	const width = 50
	labels, used := h.Labels(h.Members(e)), 0
	for i, label := range labels {
		if used += utf8.RuneCountInString(label) + len(", "); used > width && i > 0 && i < len(labels)-1 {
			return fmt.Sprintf("%s and %d more", strings.Join(labels[:i], ", "), len(labels)-i)
		}
	}
	return strings.Join(labels, ", ")
}
