package seed

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"gonum.org/v1/gonum/floats"

	"hyperseed/engine/hypergraph"
	"hyperseed/engine/internal/goal"
	"hyperseed/engine/spread"
	"hyperseed/engine/support/note"
	"hyperseed/engine/table"
)

// A Solution holds the seeds for a goal, and how far they spread.
type Solution struct {
	Hypergraph *hypergraph.Hypergraph
	Goal       spread.Goal
	Algorithm  string         // its name, with the mark "(aggregate)" if it [UsesAggregate]
	Seeds      []int          // the new ones, without those given
	Cost       float64        // of Seeds; without costs, their number
	Spread     *spread.Result // of all the seeds, in the goal's values; its Warning includes the algorithm's notes
	Share      float64        // the mean of Spread, as a share of all nodes or of all their value
	Seconds    float64        // to choose the seeds
}

// Table returns a row for each new seed, with the spread beneath.
func (s *Solution) Table() *table.Table {
	columns := []string{"rank", "node"}
	if s.Goal.Costs != nil {
		columns = append(columns, "cost")
	}
	t := table.New(fmt.Sprintf("Seeds of %s on %s, for %s", s.Algorithm, cmp.Or(s.Hypergraph.Name(), "the hypergraph"), goal.Goal(s.Goal).Describe()), columns...)
	for i, v := range s.Seeds {
		row := []any{i + 1, s.Hypergraph.Label(v)}
		if s.Goal.Costs != nil {
			row = append(row, s.Goal.Costs[v])
		}
		t.Add(row...)
	}
	s.addNotes(t)
	return t
}

// addNotes puts the spread, the cost and any warnings beneath a table of the seeds.
func (s *Solution) addNotes(t *table.Table) {
	whole := "the nodes"
	if s.Goal.Values != nil {
		whole = "all value"
	}
	who := "These seeds"
	if len(s.Seeds) == 0 {
		who = "No new seed is of use: those given"
	} else if len(s.Goal.Given) > 0 {
		who = "With those given, these seeds"
	}
	estimate := *s.Spread
	estimate.Warning = "" // it gets a note of its own
	t.Note(fmt.Sprintf("%s reach %.4g%% of %s: %v", who, 100*s.Share, whole, &estimate))
	warning, isOrderSaid := strings.CutSuffix(s.Spread.Warning, note.ChosenTogether)
	if warning = strings.TrimSpace(warning); warning != "" {
		t.Note(warning)
	}
	if isOrderSaid {
		t.Note(note.ChosenTogether)
	}
	if strings.HasSuffix(s.Algorithm, note.Label("", true)) {
		t.Note(note.Aggregate)
	}
	if s.Goal.Costs != nil {
		t.Note(fmt.Sprintf("They cost %.10g.", s.Cost))
	}
	lead := s.Spread.Mean * (1 - s.Goal.Reach/s.Share)
	if s.Goal.Reach > 0 && lead < 2*s.Spread.StdErr {
		t.Note("The spread is less than two standard errors above the share that was asked for. More runs would tell whether the seeds really reach that share.")
	}
	if missing := floats.Count(math.IsNaN, s.Goal.Values); missing > 0 {
		t.Note(fmt.Sprintf("Nodes that have no value, and so count as 0: %d of %d.", missing, len(s.Goal.Values)))
	}
}

// String returns the table as text.
func (s *Solution) String() string { return s.Table().String() }
