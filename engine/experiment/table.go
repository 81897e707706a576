package experiment

import (
	"cmp"
	"fmt"
	"slices"

	"hyperseed/engine/hypergraph"
	"hyperseed/engine/internal/goal"
	"hyperseed/engine/support/note"
	"hyperseed/engine/table"
)

// Table returns a row for each algorithm, and marks the best and the second best values. A last column shows
// any parameters that differ from their defaults, unless the algorithm's name already shows them.
// A note says whether the two largest spreads differ by more than noise.
func (c *Comparison) Table() *table.Table {
	if g := c.hyperedgeGoal(); g != nil {
		return c.withVerdict(c.hyperedgeTable(g))
	}
	columns := []string{"algorithm", "AUC", "spread", "standard error", "seconds"}
	if c.hasParameters() {
		columns = append(columns, "parameters")
	}
	t := table.New(c.title(), columns...)
	for _, r := range c.Results {
		row := []any{r.Name, r.AUC, last(r.Curve), last(r.StdErr), r.Seconds, r.parameters}
		t.Add(row[:len(columns)]...)
	}
	t.Format("%.4f", "AUC").Format("%.5f", "seconds").Format("%.2f", "spread", "standard error")
	if len(c.Results) > 1 {
		t.MarkColumns(table.Highest, "AUC", "spread")
	}
	t.Note(fmt.Sprintf("Spread is for all %d seeds. AUC is a share of the total in this table. Runs: %d.", c.K, c.Runs))
	return c.withVerdict(t)
}

func (c *Comparison) hasParameters() bool {
	return slices.ContainsFunc(c.Results, func(r Result) bool { return r.parameters != "" })
}

// withVerdict adds the test of the two largest spreads to a table of the results, and then all other notes.
func (c *Comparison) withVerdict(t *table.Table) *table.Table {
	ranked := slices.Clone(c.Results)
	slices.SortStableFunc(ranked, func(a, b Result) int { return cmp.Compare(last(b.Curve), last(a.Curve)) })
	g := c.hyperedgeGoal()
	if allReachTheShare := g != nil && g.Reach > 0; len(ranked) > 1 && !allReachTheShare {
		if d, err := c.Difference(ranked[0].Name, ranked[1].Name); err == nil {
			t.Note(fmt.Sprintf("In spread, %v.", d))
		}
	}
	if names := c.namesWith(Result.Interpreted); len(names) > 0 {
		t.Note(note.Interpreted(names))
	}
	return c.withNotes(t)
}

func (c *Comparison) namesWith(has func(Result) bool) (names []string) {
	for _, r := range c.Results {
		if has(r) {
			names = append(names, r.Name)
		}
	}
	return names
}

func (c *Comparison) withNotes(t *table.Table) *table.Table {
	for _, text := range c.Failures() {
		t.Note(text)
	}
	if names := c.namesWith(Result.OneDraw); len(names) > 0 {
		t.Note(note.OneDraw(names))
	}
	for _, name := range c.namesWith(Result.Unrepeatable) {
		t.Note(note.DoesNotRepeat(name))
	}
	if slices.ContainsFunc(c.Results, func(r Result) bool { return r.aggregate }) {
		t.Note(note.Aggregate)
	}
	for _, r := range c.Results {
		for _, text := range r.notes {
			if text = note.About(r.Name, text); !slices.Contains(t.Notes(), text) {
				t.Note(text)
			}
		}
	}
	return withNotes(t, c.Hypergraph, c.Warning)
}

// withNotes adds the notes on the data to a table of results, and then the warning, if there is one.
func withNotes(t *table.Table, h *hypergraph.Hypergraph, warning string) *table.Table {
	for _, text := range note.OnData(h) {
		t.Note(text)
	}
	if warning != "" {
		t.Note(warning)
	}
	return t
}

// Seeds returns a column for each algorithm, with the labels of its seeds in the order in which they were picked.
// After [CompareHyperedges], these are the labels of the hyperedges.
func (c *Comparison) Seeds() *table.Table {
	columns := []string{"rank"}
	for _, r := range c.Results {
		columns = append(columns, r.Name)
	}
	t := table.New(c.title(), columns...)
	for i := range c.K {
		row := []any{i + 1}
		for _, r := range c.Results {
			row = append(row, r.label(c.Hypergraph, i))
		}
		t.Add(row...)
	}
	return c.withNotes(t)
}

// label returns the label of pick number i, or "" if the algorithm made fewer picks.
func (r Result) label(h *hypergraph.Hypergraph, i int) string {
	switch {
	case r.goal == nil:
		return h.Label(r.Seeds[i])
	case i < len(r.Chosen):
		return h.HyperedgeLabel(r.Chosen[i])
	}
	return ""
}

// String returns the table as text.
func (c *Comparison) String() string { return c.Table().String() }

func (c *Comparison) title() string {
	title := fmt.Sprintf("K = %d, %v", c.K, c.Process)
	if g := c.hyperedgeGoal(); g != nil {
		title = fmt.Sprintf("hyperedges for %s, %v", goal.Goal(g.Goal).Describe(), c.Process)
	}
	if c.Hypergraph == nil || c.Hypergraph.Name() == "" {
		return title
	}
	return c.Hypergraph.Name() + ", " + title
}

func last(values []float64) float64 { return values[len(values)-1] }
