package command

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"hyperseed/engine/figure"
	"hyperseed/engine/hypergraph"
	"hyperseed/engine/seed"
	"hyperseed/engine/spread"
	"hyperseed/engine/support/fault"
	"hyperseed/engine/support/nodelist"
	"hyperseed/kernel/internal/bytesize"
)

type spreadCommand struct {
	Seeds  []string `sep:"none" placeholder:"A,B|@FILE" help:"The seeds' labels. Put a label that holds a comma in double quotes. A file may have one label on each line, be a table with the column seed, or be the output of seeds --json."`
	Share  float64  `placeholder:"SHARE" help:"Also infect this share of the nodes, chosen at random, at the start of each run."`
	Course bool     `help:"Also give the mean numbers of susceptible, infected and recovered nodes at each step."`
	runsFlag
	Certify    bool          `help:"Prove what share of the best possible spread the seeds reach."`
	Confidence float64       `default:"0.99" help:"The certificate is true with at least this probability."`
	Memory     bytesize.Size `default:"1GiB" help:"The limit on the memory for the samples of the certificate, such as 500MB."`
	spreadGoalFlags
	withFlag
	output
	processFlags
	input
}

func (spreadCommand) Help() string {
	return `The spread σ is the expected number of nodes that are ever infected, the seeds included.

` + processesHelp() + `

Examples:
  hyperseed spread davis --seeds "Evelyn Jefferson,Nora Fayette" --runs 10000
  hyperseed spread davis --seeds "Evelyn Jefferson,Nora Fayette" --beta 0.05 --certify
  hyperseed spread davis --share 0.1 --process sis --beta 0.05 --course`
}

func (c *spreadCommand) Run(ctx context.Context) error { return c.run(ctx, c.work) }

func (c *spreadCommand) work(ctx context.Context) (result, error) {
	if err := c.checkFlags(ctx); err != nil {
		return result{}, err
	}
	code, err := c.ownCode(ctx)
	if err != nil {
		return result{}, err
	}
	process, err := c.processWith(ctx, code, c.Read)
	if err == nil && c.Certify {
		err = spread.Certifiable(process)
	}
	if err != nil {
		return result{}, err
	}
	options, err := c.options(c.RNG)
	if err != nil {
		return result{}, err
	}
	options.Share = c.Share
	h, err := c.load(ctx)
	if err != nil {
		return result{}, err
	}
	process = spread.For(h, process)
	seeds, err := c.seeds(ctx, h)
	if err != nil {
		return result{}, fmt.Errorf("--seeds: %w", err)
	}
	goal, err := c.goalFor(ctx, h, seeds)
	if err != nil {
		return result{}, err
	}
	// The certificate comes before the estimate, because it starts by checking the process and the goal.
	var (
		proof     *seed.Certificate
		certified *certificate
	)
	if c.Certify {
		options := seed.CertifyOptions{Confidence: c.Confidence, RNG: c.RNG, Memory: int64(c.Memory)}
		if c.asGoalFlags().any() {
			options.Goal = &goal
		}
		start := time.Now()
		if proof, err = seed.Certify(ctx, h, process, seeds, options); err != nil {
			return result{}, err
		}
		certified = &certificate{proof.Guarantee, proof.Confidence, proof.Lower, proof.Upper, time.Since(start).Seconds()}
	}
	start := time.Now()
	estimate, course, err := c.estimate(ctx, h, process, slices.Concat(goal.Given, seeds), goal.Values, options)
	if err != nil {
		return result{}, err
	}
	scoredOn(ctx, c.RNG)
	text := []any{estimate}
	var draw func() figure.Figure
	if course != nil {
		draw = func() figure.Figure { return figure.Course(course) }
		course.Warning = "" // the estimate beneath it has the same warning
		text = []any{course, estimate}
	}
	if proof != nil {
		text = append(text, proof)
	}
	if c.JSON && estimate.Warning != "" {
		remark(ctx, "%s", estimate.Warning)
	}
	ofGoal := describeGoal(h, goal, seeds)
	notes := slices.Concat(notesOn(ctx, h, process), ofGoal.notes)
	return result{text: text, notes: notes, figure: draw, json: struct {
		described
		setting
		Seeds   []string `json:"seeds" labels:"nodes"`
		Share   float64  `json:"share,omitempty"`
		Mean    float64  `json:"mean"`
		StdErr  number   `json:"stderr"`
		Runs    int      `json:"runs"`
		Seconds float64  `json:"seconds"`
		*states
		goalKeys
		*certificate
	}{
		describe(h, notes), setting{process.String(), c.RNG}, h.Labels(seeds), c.Share,
		estimate.Mean, number(estimate.StdErr), estimate.Runs, time.Since(start).Seconds(), statesOf(h, course), ofGoal, certified,
	}}, nil
}

// checkFlags finds the mistakes in the flags that can be found without reading any file.
func (c *spreadCommand) checkFlags(ctx context.Context) error {
	if c.Seeds == nil && c.Share == 0 {
		return fault.Argumentf("say where to start, with --seeds or --share")
	}
	if err := checkConfidence(c.Confidence); err != nil {
		return err
	}
	switch {
	case c.Certify && c.Share != 0:
		return fault.Argumentf("--certify cannot be used with --share, because a certificate is about a fixed set of seeds")
	case c.Course && c.Values != nil:
		return fault.Argumentf("--course cannot be used with --values, because a time course counts nodes")
	}
	return c.checkGoal(ctx, c.Certify)
}

// seeds returns the nodes of --seeds. If @name is both a label and a file, it means the label, as it did in releases that read no file here.
func (c *spreadCommand) seeds(ctx context.Context, h *hypergraph.Hypergraph) ([]int, error) {
	var seeds []int
	for _, list := range c.Seeds {
		nodes, err := nodelist.InText(h, list)
		if err != nil {
			nodes, err = nodelist.Read(ctx, h, []string{list})
		}
		if err != nil {
			return nil, err
		}
		seeds = append(seeds, nodes...)
	}
	if c.Seeds != nil && len(seeds) == 0 {
		return nil, fmt.Errorf("there are no seeds in %s", strings.Join(c.Seeds, " and "))
	}
	return seeds, nil
}

// estimate returns the spread. With --course, it also returns the time course.
func (c *spreadCommand) estimate(ctx context.Context, h *hypergraph.Hypergraph, process spread.Process, seeds []int, values []float64, options spread.Options) (*spread.Result, *spread.TimeCourse, error) {
	if !c.Course {
		estimate, err := worth(ctx, h, process, seeds, values, options)
		return estimate, nil, err
	}
	course, err := spread.Course(ctx, h, process, seeds, options)
	if err != nil {
		return nil, nil, err
	}
	return course.Spread, course, nil
}

// states is the part of the JSON result that --course adds. Each list has the steps 0 to T.
type states struct {
	Susceptible       []float64 `json:"susceptible" frame:"susceptible"`
	Infected          []float64 `json:"infected" frame:"infected"`
	Recovered         []float64 `json:"recovered" frame:"recovered"`
	SusceptibleStdErr []number  `json:"susceptible_stderr" frame:"susceptible_stderr"`
	InfectedStdErr    []number  `json:"infected_stderr" frame:"infected_stderr"`
	RecoveredStdErr   []number  `json:"recovered_stderr" frame:"recovered_stderr"`
	// Times holds the time at which each step ends, if the data is timed. Each time is a number or a date.
	Times []any `json:"times,omitempty" frame:"time"`
}

func statesOf(h *hypergraph.Hypergraph, c *spread.TimeCourse) *states {
	if c == nil {
		return nil
	}
	var times []any
	if h.IsTimed() {
		for step := range c.Infected.Mean {
			end, _ := h.TimeAfter(step)
			times = append(times, end)
		}
	}
	return &states{
		c.Susceptible.Mean, c.Infected.Mean, c.Recovered.Mean,
		numbers(c.Susceptible.StdErr), numbers(c.Infected.StdErr), numbers(c.Recovered.StdErr), times,
	}
}
