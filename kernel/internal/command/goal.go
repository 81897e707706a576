package command

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/alecthomas/kong"
	"gonum.org/v1/gonum/floats"

	"hyperseed/engine/format"
	"hyperseed/engine/hypergraph"
	"hyperseed/engine/spread"
	"hyperseed/engine/support/fault"
	"hyperseed/engine/support/nodelist"
	"hyperseed/engine/support/spelling"
	"hyperseed/engine/sweep"
)

// goalFlags describe a goal, which is a variant of the problem of picking the best K seeds.
type goalFlags struct {
	Candidates []string `group:"The goal:" sep:"none" placeholder:"A,B|@FILE" help:"Only these nodes may be seeds. A file is read as for spread --seeds."`
	Exclude    []string `group:"The goal:" sep:"none" placeholder:"A,B|@FILE" help:"These nodes may not be seeds."`
	Given      []string `group:"The goal:" sep:"none" placeholder:"A,B|@FILE" help:"These nodes are already seeds. They do not count towards K or the budget."`
	Values     *string  `group:"The goal:" placeholder:"ATTRIBUTE|FILE" help:"The value of reaching each node. Give a node attribute, or a file whose rows are label,number."`
	Costs      *string  `group:"The goal:" placeholder:"ATTRIBUTE|FILE" help:"The cost of each node as a seed, for --budget or --reach. Give it in the same way as --values."`
	Budget     *float64 `group:"The goal:" placeholder:"NUMBER" help:"The largest total cost of the seeds. The budget replaces K."`
	Reach      *float64 `group:"The goal:" placeholder:"SHARE" help:"Find the fewest or cheapest seeds that reach this share of the nodes, such as 0.5. The share replaces K."`
}

func (f *goalFlags) any() bool {
	return f.Candidates != nil || f.Exclude != nil || f.Given != nil || f.Values != nil || f.Costs != nil || f.Budget != nil || f.Reach != nil
}

// limits returns a goal with only its K, budget and share to reach. With --budget or --reach, K is set only if the user typed -k.
func (f *goalFlags) limits(k int, typedK bool) (goal spread.Goal) {
	if f.Budget != nil {
		goal.Budget = *f.Budget
	}
	if f.Reach != nil {
		goal.Reach = *f.Reach
	}
	if typedK || f.Budget == nil && f.Reach == nil {
		goal.K = k
	}
	return goal
}

// check finds the mistakes in the flags that can be found without reading the data.
func (f *goalFlags) check(ctx context.Context, k int, parsed *kong.Context) error {
	if k == 0 {
		return fault.Argumentf("k is 0, but there must be at least 1 seed")
	}
	return f.checkLimits(ctx, k, hasTypedK(parsed))
}

// hasTypedK reports whether the user has given -k, which otherwise has its default.
func hasTypedK(parsed *kong.Context) bool {
	return slices.ContainsFunc(parsed.Path, func(p *kong.Path) bool { return p.Flag != nil && p.Flag.Name == "k" })
}

// checkLimits is like check, but allows k to be 0.
func (f *goalFlags) checkLimits(ctx context.Context, k int, typedK bool) error {
	goal := f.limits(k, typedK)
	// In a Goal, 0 means that a limit is left out. On the command line it is a mistake.
	switch {
	case f.Budget != nil && goal.Budget == 0:
		return fault.Argumentf("--budget must be above 0")
	case f.Reach != nil && goal.Reach == 0:
		return fault.Argumentf("--reach must be a share above 0 and at most 1, such as 0.5")
	}
	if f.Costs != nil {
		goal.Costs = []float64{} // the real costs are read later, with the data
	}
	return goal.Validate(spelling.With(ctx, spelling.Flags))
}

func (f *goalFlags) goal(ctx context.Context, h *hypergraph.Hypergraph, k int) (spread.Goal, error) {
	return f.goalAmong(ctx, h, h, k, format.NodeNumbers)
}

// hyperedgeGoal is like goal, but the lists and the costs are of hyperedges. The values are still those of the nodes.
func (f *goalFlags) hyperedgeGoal(ctx context.Context, h *hypergraph.Hypergraph, k int) (spread.Goal, error) {
	return f.goalAmong(ctx, h, h.HyperedgesAsNodes(), k, hyperedgeCosts)
}

// goalAmong returns the goal for choosing among the nodes of choices. The function readCosts is given h.
func (f *goalFlags) goalAmong(ctx context.Context, h, choices *hypergraph.Hypergraph, k int,
	readCosts func(context.Context, *hypergraph.Hypergraph, string) ([]float64, error),
) (goal spread.Goal, err error) {
	goal = f.limits(k, false)
	for _, flag := range []struct {
		name  string
		lists []string
		nodes *[]int
	}{{"candidates", f.Candidates, &goal.Candidates}, {"exclude", f.Exclude, &goal.Exclude}, {"given", f.Given, &goal.Given}} {
		if *flag.nodes, err = nodelist.Read(ctx, choices, flag.lists); err != nil {
			return goal, fmt.Errorf("--%s: %w", flag.name, err)
		}
	}
	if f.Values != nil {
		if goal.Values, err = format.NodeNumbers(ctx, h, *f.Values); err != nil {
			return goal, fmt.Errorf("--values: %w", err)
		}
	}
	if f.Costs != nil {
		if goal.Costs, err = readCosts(ctx, h, *f.Costs); err != nil {
			return goal, fmt.Errorf("--costs: %w", err)
		}
	}
	return goal, nil
}

// addGoalTo gives the goal to a plan, which reads its lists and files for each data set.
func (f *goalFlags) addGoalTo(plan *sweep.Plan, k int) {
	limits := f.limits(k, false)
	plan.K = limits.K
	if f.Budget != nil {
		plan.Budget = []float64{limits.Budget}
	}
	if f.Reach != nil {
		plan.Reach = []float64{limits.Reach}
	}
	plan.Candidates, plan.Exclude, plan.Given, plan.Values, plan.Costs = f.Candidates, f.Exclude, f.Given, valueOf(f.Values), valueOf(f.Costs)
}

func countNaN(values []float64) int { return floats.Count(math.IsNaN, values) }
