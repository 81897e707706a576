// Package seeding lets the code that chooses and certifies seeds work on whole hyperedges, all of whose members start infected.
//
// The released types, such as spread.Goal, have no room for a field that says so. The hypergraph therefore carries the
// mark, as it carries an algorithm's random seed. On a marked hypergraph, the numbers in a goal's lists, its costs, and
// the seeds of a sample all stand for hyperedges. Values stay those of the nodes. goal.Terms then has the members of each hyperedge.
//
// A marked hypergraph never reaches a user: not in a result, and not as the argument of an algorithm or a process.
package seeding

import (
	"hyperseed/engine/hypergraph"
	"hyperseed/engine/internal/compact"
)

// Hyperedges returns h with the mark that its seeds are hyperedges. It returns nil for nil.
func Hyperedges(h *hypergraph.Hypergraph) *hypergraph.Hypergraph {
	if h == nil {
		return nil
	}
	g := (*compact.Graph)(h)
	return (*hypergraph.Hypergraph)(g.WithChoices(g.Dual()))
}

// Nodes returns h without the mark.
func Nodes(h *hypergraph.Hypergraph) *hypergraph.Hypergraph {
	if !IsOfHyperedges(h) {
		return h
	}
	return (*hypergraph.Hypergraph)((*compact.Graph)(h).WithChoices(nil))
}

// IsOfHyperedges reports whether h has the mark.
func IsOfHyperedges(h *hypergraph.Hypergraph) bool { return h != nil && Choices(h) != h }

// Choices returns the hypergraph whose nodes are the possible seeds of h: its dual if h has the mark, and otherwise h itself.
func Choices(h *hypergraph.Hypergraph) *hypergraph.Hypergraph {
	return (*hypergraph.Hypergraph)((*compact.Graph)(h).Choices())
}
