package command

import (
	"context"
	"fmt"
	"strings"

	"github.com/alecthomas/kong"

	"hyperseed/engine/hypergraph"
	"hyperseed/engine/outbreak"
	"hyperseed/engine/seed"
	"hyperseed/engine/spread"
	"hyperseed/engine/support/fault"
	"hyperseed/engine/support/nodelist"
	"hyperseed/engine/support/own"
)

// outbreakFlags are the flags that protect and sentinels share.
type outbreakFlags struct {
	K int `short:"k" name:"k" default:"25" help:"How many to pick."`
	effortFlag
	Runs   *int   `help:"How many new runs measure the choice. The default is up to 200000, and fewer if runs are slow."`
	Figure string `placeholder:"FILE" help:"Also draw the result against K into a .pdf, .svg or .png file."`

	Seeds []string `group:"The start of the outbreak (by default, one random node):" sep:"none" placeholder:"A,B|@FILE" help:"These nodes start every run, and cannot be picked. A file is read as for spread --seeds."`
	Share float64  `group:"The start of the outbreak (by default, one random node):" placeholder:"SHARE" help:"Infect this share of the nodes, chosen at random, at the start of each run."`

	Candidates []string `group:"The limits:" sep:"none" placeholder:"A,B|@FILE" help:"Only these may be picked."`
	Exclude    []string `group:"The limits:" sep:"none" placeholder:"A,B|@FILE" help:"These may not be picked."`
	Costs      *string  `group:"The limits:" placeholder:"ATTRIBUTE|FILE" help:"The cost of each pick, for --budget. Give an attribute, or a file whose rows are label,number."`
	Budget     *float64 `group:"The limits:" placeholder:"NUMBER" help:"The largest total cost of the picks. The budget replaces K."`

	Baselines  bool     `group:"Comparing:" help:"Also measure the usual baselines, on the same runs."`
	Algorithms []string `group:"Comparing:" short:"a" placeholder:"A,B" help:"Also measure these algorithms, such as degree or pagerank. The default is your own algorithms from --with."`

	withFlag
	output
	processFlags
	input
}

// runAndDraw is the method Run of both commands.
func (f *outbreakFlags) runAndDraw(ctx context.Context, parsed *kong.Context, work func(context.Context) (result, error)) error {
	if f.K < 1 {
		return fault.Argumentf("k is %d, but must be at least 1", f.K)
	}
	if f.Costs != nil && f.Budget == nil {
		return fault.Argumentf("--costs needs --budget, in place of -k")
	}
	if f.Budget != nil && hasTypedK(parsed) {
		return fault.Argumentf("give only one of -k and --budget")
	}
	if err := f.limits().check(ctx, f.K, parsed); err != nil {
		return err
	}
	return f.runWithFigure(ctx, f.Figure, work)
}

func (f *outbreakFlags) limits() *goalFlags {
	return &goalFlags{Candidates: f.Candidates, Exclude: f.Exclude, Costs: f.Costs, Budget: f.Budget}
}

// An outbreakCall holds the arguments of outbreak.Protect or outbreak.Sentinels.
type outbreakCall struct {
	h       *hypergraph.Hypergraph
	process spread.Process
	k       int
	options outbreak.Options
}

// call turns the flags into arguments. It finds the mistakes that it can before it reads the data.
func (f *outbreakFlags) call(ctx context.Context, hyperedges bool) (c outbreakCall, err error) {
	o := &c.options
	o.Hyperedges, o.Share, o.Baselines, o.RNG = hyperedges, f.Share, f.Baselines, f.RNG
	if o.Effort, err = f.effort(); err != nil {
		return c, err
	}
	if f.Runs != nil {
		o.Runs = *f.Runs
		if _, err := (runsFlag{o.Runs}).options(f.RNG); err != nil {
			return c, err
		}
	}
	code, err := f.ownCode(ctx)
	if err != nil {
		return c, err
	}
	if c.process, err = f.processWith(ctx, code, f.Read); err != nil {
		return c, err
	}
	if o.Algorithms, err = f.rules(ctx, code, hyperedges); err != nil {
		return c, err
	}

	if c.h, err = f.load(ctx); err != nil {
		return c, err
	}
	if o.Seeds, err = nodelist.Read(ctx, c.h, f.Seeds); err != nil {
		return c, fmt.Errorf("--seeds: %w", err)
	} else if f.Seeds != nil && len(o.Seeds) == 0 {
		return c, fmt.Errorf("--seeds: there are no seeds in %s", strings.Join(f.Seeds, " and "))
	}
	readGoal := f.limits().goal
	if hyperedges {
		readGoal = f.limits().hyperedgeGoal
	}
	goal, err := readGoal(ctx, c.h, f.K)
	c.k, o.Candidates, o.Exclude, o.Costs, o.Budget = goal.K, goal.Candidates, goal.Exclude, goal.Costs, goal.Budget
	return c, err
}

// rules returns the algorithms to compare with.
func (f *outbreakFlags) rules(ctx context.Context, code own.Code, hyperedges bool) (rules []seed.Algorithm, err error) {
	names, find := code.Expand(own.Rejoin(f.Algorithms)), finderIn(code, hyperedges)
	switch {
	case f.Algorithms == nil:
		names = code.AlgorithmNames()
	case len(names) == 0:
		return nil, fault.Argumentf("--algorithms needs at least one name, and the name own needs --with, a file that has algorithms of your own")
	}
	for _, name := range names {
		rule, origin, err := find(name, seed.Options{RNG: f.RNG}, 0)
		switch {
		case err != nil:
			return nil, err
		case origin.Own || !strings.EqualFold(strings.TrimSpace(origin.Name), "greedy"):
			remarkIfHidden(ctx, origin, "algorithm")
			rules = append(rules, rule)
		case len(origin.Fixed) > 0:
			return nil, fault.Argumentf("greedy is always run here, and takes no parameters after its name: use --effort and --rng")
		}
	}
	return rules, nil
}

// outbreakKeys is the part of the JSON result that protect and sentinels share.
type outbreakKeys struct {
	described
	setting
	Seeds  []string `json:"seeds,omitempty" labels:"nodes"`
	Share  float64  `json:"share,omitempty"`
	Chosen []string `json:"chosen" labels:"chosen"`
	Budget float64  `json:"budget,omitempty"`
	Cost   *float64 `json:"cost,omitempty"`
	Runs   int      `json:"runs"`
	// Seconds is the time of the whole computation. Each algorithm has the time of its own choice.
	Seconds    float64        `json:"seconds"`
	Algorithms []chosenByRule `json:"algorithms" frame:"*"`
}

// chosenByRule is one algorithm in the JSON result. The curve starts with nothing chosen.
type chosenByRule struct {
	Name             string    `json:"name"`
	Chosen           []string  `json:"chosen" labels:"chosen"`
	Cost             float64   `json:"cost"`
	Outcome          float64   `json:"outcome"`
	OutcomeStdErr    number    `json:"outcome_stderr"`
	Difference       float64   `json:"difference"`
	DifferenceStdErr number    `json:"difference_stderr"`
	Curve            []float64 `json:"curve"`
	CurveStdErr      []number  `json:"curve_stderr"`
	Seconds          float64   `json:"seconds"`
}

func (c outbreakCall) keys(choices []outbreak.Choice, notes []string, runs int, seconds float64) outbreakKeys {
	items, o := c.h, c.options
	if o.Hyperedges {
		items = c.h.HyperedgesAsNodes()
	}
	keys := outbreakKeys{
		described: describe(c.h, notes), setting: setting{spread.For(c.h, c.process).String(), o.RNG},
		Seeds: c.h.Labels(o.Seeds), Share: o.Share, Chosen: items.Labels(choices[0].Chosen), Budget: o.Budget, Runs: runs, Seconds: seconds,
	}
	if o.Costs != nil {
		keys.Cost = &choices[0].Cost
	}
	for _, choice := range choices {
		rule := chosenByRule{
			Name: strings.ToLower(choice.Algorithm), Chosen: items.Labels(choice.Chosen), Cost: choice.Cost, Seconds: choice.Seconds,
			Outcome: choice.Outcome.Mean, OutcomeStdErr: number(choice.Outcome.StdErr),
			Difference: choice.Difference.Mean, DifferenceStdErr: number(choice.Difference.StdErr),
		}
		for _, point := range choice.Curve {
			rule.Curve, rule.CurveStdErr = append(rule.Curve, point.Mean), append(rule.CurveStdErr, number(point.StdErr))
		}
		keys.Algorithms = append(keys.Algorithms, rule)
	}
	return keys
}
