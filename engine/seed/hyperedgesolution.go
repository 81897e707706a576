package seed

import (
	"cmp"
	"fmt"
	"slices"

	"hyperseed/engine/hypergraph"
	"hyperseed/engine/internal/goal"
	"hyperseed/engine/spread"
	"hyperseed/engine/support/note"
	"hyperseed/engine/support/plural"
	"hyperseed/engine/table"
)

// A HyperedgeSolution holds the hyperedges that [SolveHyperedges] has picked, and how far they spread.
type HyperedgeSolution struct {
	Hypergraph *hypergraph.Hypergraph
	Goal       spread.Goal
	Algorithm  string         // its name, with the mark "(aggregate)" if it [UsesAggregate]
	Chosen     []int          // the new hyperedges, without those given
	Seeds      []int          // the nodes that start infected: the members of the given and the new hyperedges
	Cost       float64        // of Chosen; without costs, their number
	Spread     *spread.Result // of Seeds, in the goal's values; its Warning includes the algorithm's notes
	Share      float64        // the mean of Spread, as a share of all nodes or of all their value
	Seconds    float64        // to choose the hyperedges

	notes []string
}

// Table returns a row for each new hyperedge, with the spread beneath.
func (s *HyperedgeSolution) Table() *table.Table {
	h := s.Hypergraph
	columns := []string{"rank", "hyperedge", "size", "members"}
	if s.Goal.Costs != nil {
		columns = slices.Insert(columns, 3, "cost")
	}
	t := table.New(fmt.Sprintf("Hyperedges seeded by %s on %s, for %s", s.Algorithm, cmp.Or(h.Name(), "the hypergraph"), goal.Goal(s.Goal).Describe()), columns...)
	for i, e := range s.Chosen {
		row := []any{i + 1, h.HyperedgeLabel(e), h.Size(e), note.Members(h, e)}
		if s.Goal.Costs != nil {
			row = slices.Insert(row, 3, any(s.Goal.Costs[e]))
		}
		t.Add(row...)
	}
	t.Note(fmt.Sprintf("Infected at the start: %s.", plural.Count(len(s.Seeds), "node")))
	ofHyperedges := Solution{Goal: s.Goal, Algorithm: s.Algorithm, Seeds: s.Chosen, Cost: s.Cost, Spread: s.Spread, Share: s.Share}
	ofHyperedges.addNotes(t)
	for _, text := range slices.Concat(note.OnHyperedgeNumbers(h), s.notes) {
		t.Note(text)
	}
	return t
}

// String returns the table as text.
func (s *HyperedgeSolution) String() string { return s.Table().String() }
