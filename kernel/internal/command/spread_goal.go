package command

import (
	"context"
	"fmt"
	"slices"

	"hyperseed/engine/hypergraph"
	"hyperseed/engine/spread"
	"hyperseed/engine/support/fault"
)

// spreadGoalFlags are the [goalFlags] that make sense for seeds that are already chosen. Only their help is different.
type spreadGoalFlags struct {
	Given      []string `group:"The goal:" sep:"none" placeholder:"A,B|@FILE" help:"These nodes are seeds too. A certificate compares --seeds with the best seeds to add to them."`
	Values     *string  `group:"The goal:" placeholder:"ATTRIBUTE|FILE" help:"The value of reaching each node. Give a node attribute, or a file whose rows are label,number."`
	Candidates []string `group:"The goal:" sep:"none" placeholder:"A,B|@FILE" help:"With --certify, compare with the best seeds among these nodes."`
	Exclude    []string `group:"The goal:" sep:"none" placeholder:"A,B|@FILE" help:"With --certify, compare with the best seeds among the other nodes."`
	Costs      *string  `group:"The goal:" placeholder:"ATTRIBUTE|FILE" help:"The cost of each node as a seed, given in the same way as --values. With --certify, compare with the best seeds that cost no more."`
	Budget     *float64 `group:"The goal:" placeholder:"NUMBER" help:"With --certify and --costs, compare with the best seeds within this budget."`
}

func (f *spreadGoalFlags) asGoalFlags() *goalFlags {
	flags := &goalFlags{Candidates: f.Candidates, Exclude: f.Exclude, Given: f.Given, Values: f.Values, Costs: f.Costs, Budget: f.Budget}
	if f.Costs != nil && f.Budget == nil {
		flags.Reach = new(1.0) // for any share to reach, seed.Certify compares with the best seeds of the same cost
	}
	return flags
}

// checkGoal finds the mistakes in the flags that can be found without reading the data.
func (f *spreadGoalFlags) checkGoal(ctx context.Context, certify bool) error {
	if !certify && (f.Candidates != nil || f.Exclude != nil || f.Costs != nil || f.Budget != nil) {
		return fault.Argumentf("--candidates, --exclude, --costs and --budget need --certify, because they only say which seeds a certificate compares with")
	}
	return f.asGoalFlags().checkLimits(ctx, 0, false)
}

// goalFor returns the goal for which the seeds were chosen. Each given node is in it once.
func (f *spreadGoalFlags) goalFor(ctx context.Context, h *hypergraph.Hypergraph, seeds []int) (spread.Goal, error) {
	goal, err := f.asGoalFlags().goal(ctx, h, 0)
	if err != nil {
		return goal, err
	}
	isGiven := map[int]bool{}
	goal.Given = slices.DeleteFunc(goal.Given, func(v int) bool {
		repeated := isGiven[v]
		isGiven[v] = true
		return repeated
	})
	if i := slices.IndexFunc(seeds, func(v int) bool { return isGiven[v] }); i >= 0 {
		return goal, fmt.Errorf("the node %q is in both --seeds and --given", h.Label(seeds[i]))
	}
	return goal, nil
}

// goalKeys is the part of the JSON result that a goal adds.
type goalKeys struct {
	Given  []string `json:"given,omitempty" labels:"nodes"`
	Budget float64  `json:"budget,omitempty"`
	Cost   *float64 `json:"cost,omitempty"`

	notes []string // what a reader of the result must know about the goal
}

func describeGoal(h *hypergraph.Hypergraph, goal spread.Goal, seeds []int) goalKeys {
	keys := goalKeys{Given: h.Labels(goal.Given), Budget: goal.Budget}
	if len(goal.Given) > 0 {
		keys.notes = append(keys.notes, "The spread is that of the seeds together with the given nodes.")
	}
	if goal.Values != nil {
		keys.notes = append(keys.notes, "The spread is the total value of the nodes that are reached.")
	}
	if missing := countNaN(goal.Values); missing > 0 {
		keys.notes = append(keys.notes, fmt.Sprintf("Nodes that have no value, and so count as 0: %d of %d.", missing, len(goal.Values)))
	}
	if goal.Costs != nil {
		cost := 0.0
		for _, v := range seeds {
			cost += goal.Costs[v]
		}
		keys.Cost, keys.notes = &cost, append(keys.notes, fmt.Sprintf("The seeds cost %.10g.", cost))
	}
	return keys
}
