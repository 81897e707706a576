package experiment

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"hyperseed/engine/hypergraph"
	"hyperseed/engine/internal/goal"
	"hyperseed/engine/internal/measure"
	"hyperseed/engine/internal/seeding"
	"hyperseed/engine/seed"
	"hyperseed/engine/spread"
	"hyperseed/engine/support/note"
	"hyperseed/engine/table"
)

// CompareHyperedges is [Compare] for seeding whole groups. Each algorithm picks hyperedges for the goal, as in
// [seed.SolveHyperedges], and a curve shows the spread of its first hyperedge, of its first two, and so on.
// The usual rivals are seed.Greedy and [seed.HyperedgeBaselines].
//
// If the goal has a budget or a share to reach, the algorithms pick different numbers of hyperedges.
// K is then the largest of these numbers, and Area and AUC are NaN.
func CompareHyperedges(ctx context.Context, h *hypergraph.Hypergraph, process spread.Process, wanted spread.Goal, algorithms ...seed.Algorithm) (*Comparison, error) {
	return CompareHyperedgesWith(ctx, h, process, wanted, spread.Options{}, algorithms...)
}

// CompareHyperedgesWith is like [CompareHyperedges], with the options of [CompareWith].
func CompareHyperedgesWith(ctx context.Context, h *hypergraph.Hypergraph, process spread.Process, wanted spread.Goal, options spread.Options, algorithms ...seed.Algorithm) (*Comparison, error) {
	if len(algorithms) == 0 {
		return nil, errors.New("there is no algorithm to compare; the usual ones are seed.Greedy{} and seed.HyperedgeBaselines()")
	}
	marked := seeding.Hyperedges(h)
	terms, err := goal.Goal(wanted).Check(marked)
	if err != nil {
		return nil, err
	}
	measured, err := measure.AlgorithmsForGoal(ctx, marked, process, wanted, options, algorithms...)
	if err != nil {
		return nil, err
	}
	c, seeded := newComparison(h, 0, algorithms, measured), &hyperedgeGoal{Goal: wanted}
	if wanted.Costs == nil {
		seeded.notes = note.OnSizes(ctx, h)
	}
	for i := range c.Results {
		r := &c.Results[i]
		r.Chosen, r.goal = append([]int{}, r.Seeds...), seeded
		r.Seeds = h.Claim(terms.Infected(r.Chosen))
		c.K = max(c.K, len(r.Chosen))
		if wanted.K == 0 {
			r.Area, r.AUC = math.NaN(), math.NaN()
		}
	}
	return c, nil
}

// A hyperedgeGoal is what the results of [CompareHyperedges] have in common.
type hyperedgeGoal struct {
	spread.Goal
	notes []string
}

// hyperedgeGoal returns nil if the seeds of the comparison are nodes.
func (c *Comparison) hyperedgeGoal() *hyperedgeGoal {
	if len(c.Results) == 0 {
		return nil
	}
	return c.Results[0].goal
}

// hyperedgeTable returns the rows of [Comparison.Table] for hyperedges, and the notes on their columns.
func (c *Comparison) hyperedgeTable(g *hyperedgeGoal) *table.Table {
	type column struct {
		name, format string
		isShown      bool
		value        func(Result) any
	}
	columns := slices.DeleteFunc([]column{
		{"algorithm", "", true, func(r Result) any { return r.Name }},
		{"hyperedges", "", g.K == 0, func(r Result) any { return len(r.Chosen) }},
		{"cost", "%.10g", g.Costs != nil, func(r Result) any { return r.Cost }},
		{"nodes", "", true, func(r Result) any { return len(r.Seeds) }},
		{"AUC", "%.4f", g.K > 0, func(r Result) any { return r.AUC }},
		{"spread", "%.2f", true, func(r Result) any { return last(r.Curve) }},
		{"standard error", "%.2f", true, func(r Result) any { return last(r.StdErr) }},
		{"seconds", "%.5f", true, func(r Result) any { return r.Seconds }},
		{"parameters", "", c.hasParameters(), func(r Result) any { return r.parameters }},
	}, func(each column) bool { return !each.isShown })

	var names []string
	for _, column := range columns {
		names = append(names, column.name)
	}
	t := table.New(c.title(), names...)
	for _, r := range c.Results {
		var row []any
		for _, column := range columns {
			row = append(row, column.value(r))
		}
		t.Add(row...)
	}
	for _, column := range columns {
		if column.format != "" {
			t.Format(column.format, column.name)
		}
	}
	switch {
	case len(c.Results) == 1:
	case g.Reach > 0 && g.Costs != nil:
		t.MarkColumns(table.Lowest, "cost")
	case g.Reach > 0:
		t.MarkColumns(table.Lowest, "hyperedges")
	case g.Budget > 0:
		t.MarkColumns(table.Highest, "spread")
	default:
		t.MarkColumns(table.Highest, "AUC", "spread")
	}
	auc := ""
	if g.K > 0 {
		auc = " AUC is a share of the total in this table."
	}
	t.Note(fmt.Sprintf("The column nodes counts the members that start infected, and spread includes them.%s Runs: %d.", auc, c.Runs))
	for _, text := range g.notes {
		t.Note(text)
	}
	return t
}
