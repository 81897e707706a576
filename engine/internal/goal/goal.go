// Package goal checks a spread.Goal, and puts it in the form that samples and bounds use.
package goal

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"hyperseed/engine/hypergraph"
	"hyperseed/engine/internal/check"
	"hyperseed/engine/internal/compact"
	"hyperseed/engine/internal/seeding"
	"hyperseed/engine/support/fault"
	"hyperseed/engine/support/spelling"
)

// A Goal has the fields of a spread.Goal, which documents them.
type Goal struct {
	K                          int
	Budget, Reach              float64
	Candidates, Exclude, Given []int
	Values, Costs              []float64
}

// Terms are a goal that fits a hypergraph.
type Terms struct {
	Given  []int
	Open   []bool    // by node: whether it may become a seed, which a given one may not
	Values []float64 // nil if every node is worth 1
	Total  float64   // of the values
	Costs  []float64 // nil if every node costs 1
	Limit  float64   // on the cost of the new seeds; infinite if there is none

	// Members is nil unless the seeds are hyperedges. Given, Open and Costs are then by hyperedge, and Values by node.
	Members *compact.Lists
}

// Plain returns the terms for k seeds among n nodes.
func Plain(n, k int) *Terms {
	return &Terms{Open: slices.Repeat([]bool{true}, n), Total: float64(n), Limit: float64(k)}
}

// Value returns what reaching v is worth.
func (t *Terms) Value(v int) float64 {
	if t.Values == nil {
		return 1
	}
	return t.Values[v]
}

// Cost returns what some nodes cost together.
func (t *Terms) Cost(nodes ...int) (cost float64) {
	if t.Costs == nil {
		return float64(len(nodes))
	}
	for _, v := range nodes {
		cost += t.Costs[v]
	}
	return cost
}

// Rate returns a gain for each unit of v's cost. Nodes that are free come before
// all others, in the order of their gains.
func (t *Terms) Rate(v int, gain float64) float64 {
	if t.Costs == nil {
		return gain
	}
	return gain / max(t.Costs[v], 1e-100)
}

// Candidates returns the nodes that are open.
func (t *Terms) Candidates() (nodes []int) {
	for v, open := range t.Open {
		if open {
			nodes = append(nodes, v)
		}
	}
	return nodes
}

// TypicalCount returns how many candidates of average cost the limit pays for, rounded up.
func (t *Terms) TypicalCount() int {
	candidates := t.Candidates()
	all := t.Cost(candidates...)
	if all <= t.Limit {
		return len(candidates)
	}
	return int(math.Ceil(t.Limit * float64(len(candidates)) / all))
}

// Validate returns an error if the numbers make no sense for any hypergraph. It asks only
// whether the costs are nil. The message names the parts of the goal as the user writes them.
func (g Goal) Validate(style spelling.Style) error {
	k, budget, reach, costs := "K", "Budget", "Reach", "Costs"
	if style == spelling.Flags {
		k, budget, reach, costs = "-k", "--budget", "--reach", "--costs"
	}
	limits := 0
	for _, limit := range []float64{float64(g.K), g.Budget, g.Reach} {
		if limit != 0 {
			limits++
		}
	}
	switch {
	case limits > 1:
		return fault.Argumentf("give only one of %s, %s and %s", k, budget, reach)
	case g.K < 0:
		return fault.Argumentf("k is %d, but there must be at least 1 seed", g.K)
	case !(g.Budget >= 0) || math.IsInf(g.Budget, 0):
		return fault.Argumentf("%s is %v, but must be a finite number above 0", budget, g.Budget)
	case !(g.Reach >= 0 && g.Reach <= 1):
		return fault.Argumentf("%s is %v, but must be a share above 0 and at most 1, such as 0.5", reach, g.Reach)
	case g.Budget > 0 && g.Costs == nil:
		return fault.Argumentf("%s needs %s, the cost of each seed", budget, costs)
	case g.Costs != nil && g.Budget == 0 && g.Reach == 0:
		return fault.Argumentf("%s needs %s or %s, in place of %s", costs, budget, reach, k)
	}
	return nil
}

// Describe says in a few words what a goal asks for.
func (g Goal) Describe() string {
	parts := []string{fmt.Sprint("K = ", g.K)}
	switch {
	case g.Budget > 0:
		parts[0] = fmt.Sprintf("a budget of %.10g", g.Budget)
	case g.Reach > 0:
		parts[0] = fmt.Sprintf("a reach of %.10g%%", 100*g.Reach)
	}
	count := func(nodes []int, what string) {
		if distinct := len(slices.Compact(slices.Sorted(slices.Values(nodes)))); distinct > 0 {
			parts = append(parts, fmt.Sprint(distinct, " ", what))
		}
	}
	count(g.Candidates, "eligible")
	count(g.Exclude, "excluded")
	count(g.Given, "given")
	if g.Values != nil {
		parts = append(parts, "counting the nodes' values")
	}
	return strings.Join(parts, ", ")
}

// Check returns the terms of a goal, or an error if it does not fit h.
func (g Goal) Check(h *hypergraph.Hypergraph) (*Terms, error) {
	if h == nil {
		return nil, errors.New("the hypergraph is nil")
	}
	if err := g.Validate(spelling.Go); err != nil {
		return nil, err
	}
	choices := seeding.Choices(h)
	t := Plain(choices.NumNodes(), g.K)
	if seeding.IsOfHyperedges(h) {
		t.Members, t.Total = (*compact.Graph)(h).Members(), float64(h.NumNodes())
	}
	switch {
	case g.Budget > 0:
		t.Limit = g.Budget * (1 + 1e-12) // so that 0.1 and 0.2 fit in 0.3
	case g.K == 0:
		t.Limit = math.Inf(1)
	}
	if err := g.checkNodes(choices, t); err != nil {
		return nil, err
	}
	if err := cmp.Or(g.checkValues(h, t), g.checkCosts(choices, t)); err != nil {
		return nil, err
	}
	if open := len(t.Candidates()); g.K > open {
		return nil, fmt.Errorf("k is %d, but only %d %ss may be seeded", g.K, open, noun(choices))
	}
	return t, nil
}

func (g Goal) checkNodes(h *hypergraph.Hypergraph, t *Terms) error {
	for i, nodes := range [][]int{g.Candidates, g.Exclude, g.Given} {
		name := []string{"candidates", "exclude", "given"}[i]
		if err := (*compact.Graph)(h).Foreign(nodes); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		if at := slices.IndexFunc(nodes, func(v int) bool { return v < 0 || v >= len(t.Open) }); at >= 0 {
			return fmt.Errorf("%s: unknown %s %d: %s", name, noun(h), nodes[at], check.Numbering(h))
		}
	}
	if g.Candidates != nil {
		clear(t.Open)
	}
	for _, v := range g.Candidates {
		t.Open[v] = true
	}
	for _, v := range g.Exclude {
		t.Open[v] = false
	}
	given := map[int]bool{}
	for _, v := range g.Given {
		if !given[v] {
			t.Given, t.Open[v], given[v] = append(t.Given, v), false, true
		}
	}
	return nil
}

func (g Goal) checkValues(h *hypergraph.Hypergraph, t *Terms) error {
	if g.Values == nil {
		return nil
	}
	if err := checkAmounts(h, "value", g.Values); err != nil {
		return err
	}
	t.Values, t.Total = make([]float64, len(g.Values)), 0
	for v, value := range g.Values {
		if !math.IsNaN(value) {
			t.Values[v] = value
			t.Total += value
		}
	}
	if t.Total == 0 || t.Total > 1e150 {
		return fmt.Errorf("the values sum to %v, but the sum must be above 0 and below 1e150", t.Total)
	}
	return nil
}

func (g Goal) checkCosts(h *hypergraph.Hypergraph, t *Terms) error {
	if g.Costs == nil {
		return nil
	}
	if err := checkAmounts(h, "cost", g.Costs); err != nil {
		return err
	}
	t.Costs = slices.Clone(g.Costs)
	cheapest := math.Inf(1)
	for _, v := range t.Candidates() {
		if math.IsNaN(t.Costs[v]) {
			return fmt.Errorf("%s %q has no cost: give it one, or leave it out of the candidates", noun(h), h.Label(v))
		}
		cheapest, t.Open[v] = min(cheapest, t.Costs[v]), t.Costs[v] <= t.Limit
	}
	if cheapest > t.Limit {
		return fmt.Errorf("the budget of %v buys nothing: the cheapest candidate costs %v", g.Budget, cheapest)
	}
	return nil
}

func noun(h *hypergraph.Hypergraph) string { return (*compact.Graph)(h).Noun() }

func checkAmounts(h *hypergraph.Hypergraph, what string, amounts []float64) error {
	if len(amounts) != h.NumNodes() {
		return fmt.Errorf("there are %d %ss for %d %ss", len(amounts), what, h.NumNodes(), noun(h))
	}
	if v := slices.IndexFunc(amounts, func(x float64) bool { return x < 0 || math.IsInf(x, 0) }); v >= 0 {
		return fmt.Errorf("%s %q has the %s %v, but a %[3]s must be finite and not negative", noun(h), h.Label(v), what, amounts[v])
	}
	return nil
}
