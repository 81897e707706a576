package seed

import (
	"context"
	"slices"

	"hyperseed/engine/hypergraph"
	"hyperseed/engine/internal/goal"
	"hyperseed/engine/spread"
	"hyperseed/engine/support/fault"
	"hyperseed/engine/support/note"
)

// Order returns the nodes that a rule picks within the K or the budget of a goal, best first. It simulates nothing.
// To pick hyperedges, give it h.HyperedgesAsNodes(), and a goal whose lists and costs are for the hyperedges.
//
// The rule keeps to the candidates as it does in [Solve], but it is not told of values and costs. Under
// a budget, Order goes through the rule's list, and takes each node that is still affordable. If a function
// cannot keep to the candidates, Order asks it for a longer list, skips the other nodes, and reports a note.
func Order(ctx context.Context, h *hypergraph.Hypergraph, process spread.Process, wanted spread.Goal, rule Algorithm) ([]int, error) {
	switch {
	case rule == nil:
		return nil, errNilAlgorithm
	case wanted.K == 0 && wanted.Budget == 0:
		return nil, fault.Argumentf("the goal needs K or Budget")
	}
	wanted.Values = nil
	terms, err := goal.Goal(wanted).Check(h)
	if err != nil {
		return nil, err
	}
	eligible, err := goal.Goal{Candidates: wanted.Candidates, Exclude: wanted.Exclude, Given: wanted.Given}.Check(h)
	if err != nil {
		return nil, err
	}
	order, all := orderOf(ctx, h, process, eligible, rule), len(eligible.Candidates())
	if a := abilitiesOf(rule); all < h.NumNodes() && a.scores == nil && (a.fromFunction || a.inPython) {
		note.Report(ctx, "it was not told what may be chosen, so the first allowed items of a longer list were taken.")
		order = skipping(ctx, h, process, eligible, rule)
	}
	if wanted.Budget == 0 {
		picked, err := order(wanted.K)
		return h.Claim(picked), err
	}

	// A whole ranking is as quick as its beginning. Any other rule is asked for more only until its list exceeds the budget.
	k := min(4*terms.TypicalCount(), all)
	if abilitiesOf(rule).scores != nil {
		k = all
	}
	for ; ; k = min(2*k, all) {
		listed, err := order(k)
		if err != nil {
			return nil, err
		}
		if picked := affordable(terms, listed); k == all || len(picked) > 0 && len(picked) < k {
			return h.Claim(slices.Clip(picked)), nil
		}
	}
}

// affordable goes through the nodes, and takes each that the rest of the budget pays for.
func affordable(terms *goal.Terms, nodes []int) (taken []int) {
	spent := 0.0
	for _, v := range nodes {
		if cost := terms.Cost(v); spent+cost <= terms.Limit {
			taken, spent = append(taken, v), spent+cost
		}
	}
	return taken
}
