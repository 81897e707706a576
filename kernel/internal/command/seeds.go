package command

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/alecthomas/kong"

	"hyperseed/engine/hypergraph"
	"hyperseed/engine/seed"
	"hyperseed/engine/spread"
	"hyperseed/engine/support/fault"
	"hyperseed/engine/support/note"
	"hyperseed/engine/table"
)

type seedsCommand struct {
	Algorithm string `short:"a" default:"greedy" help:"The algorithm. Give one of the names above, or the name of your own algorithm from --with."`
	choiceFlags
	withFlag
	Certify    bool    `help:"Prove what share of the best possible spread the seeds reach."`
	Confidence float64 `default:"0.99" help:"The certificate is true with at least this probability."`
	goalFlags
	Runs int `group:"The goal:" default:"2000" help:"How many runs measure the spread of the seeds for a goal."`
	output
	processFlags
	input
}

func algorithmsHelp() string {
	return "Algorithms: " + strings.Join(seed.Names(), ", ") + ". hadp and hsdp are other names for hdd and hsd. " +
		"To set parameters, write them after the name, as in h-ris:samples=1000 or greedy:runs=100,method=reverse."
}

func (seedsCommand) Help() string {
	return algorithmsHelp() + `

Examples:
  hyperseed seeds davis -k 3 --beta 0.05 --certify
  hyperseed seeds davis --reach 0.5 --beta 0.02 --exclude "Nora Fayette"`
}

func (c *seedsCommand) Run(ctx context.Context, parsed *kong.Context) error {
	if err := c.check(ctx, c.K, parsed); err != nil {
		return err
	}
	return c.run(ctx, c.work)
}

// chosen is the JSON result. A goal and --certify each add some keys.
type chosen struct {
	described
	setting
	Algorithm string   `json:"algorithm"`
	Aggregate bool     `json:"aggregate,omitempty"`
	Seeds     []string `json:"seeds" labels:"nodes" frame:"seed"`
	Seconds   float64  `json:"seconds"`

	Given  []string `json:"given,omitempty" labels:"chosen"`
	Budget float64  `json:"budget,omitempty"`
	Reach  float64  `json:"reach,omitempty"`
	Cost   *float64 `json:"cost,omitempty"`
	Share  *float64 `json:"share,omitempty"`
	Spread *float64 `json:"spread,omitempty"`
	StdErr *number  `json:"stderr,omitempty"`
	*certificate
}

type certificate struct {
	Guarantee      float64 `json:"guarantee"`
	Confidence     float64 `json:"confidence"`
	Lower          float64 `json:"lower"`
	Upper          float64 `json:"upper"`
	CertifySeconds float64 `json:"certify_seconds"`
}

func (c *seedsCommand) work(ctx context.Context) (result, error) {
	algorithm, process, err := c.prepare(ctx)
	if err != nil {
		return result{}, err
	}
	h, err := c.load(ctx)
	if err != nil {
		return result{}, err
	}
	process = spread.For(h, process)
	if err := spread.CertifiableOn(h, process); err != nil && c.Certify {
		return result{}, err
	}
	aggregate := seed.UsesAggregate(h, algorithm)
	notes := notesOn(ctx, h, process)
	if aggregate && (c.JSON || !c.any()) { // the table for a goal has its own note on this
		notes = append(notes, note.Aggregate)
	}
	found := &chosen{setting: setting{process.String(), c.RNG}, Algorithm: strings.ToLower(algorithm.Name()), Aggregate: aggregate}
	options := seed.CertifyOptions{Confidence: c.Confidence, RNG: c.RNG, Memory: int64(c.Memory)}
	var (
		seeds []int
		t     *table.Table
	)
	ctx, reported := note.Collect(ctx)
	if c.any() {
		solution, err := c.solve(ctx, h, process, algorithm, found)
		if err != nil {
			return result{}, err
		}
		seeds, t = solution.Seeds, solution.Table()
		options.Goal = &solution.Goal
	} else {
		start := time.Now()
		if seeds, err = seed.Select(ctx, h, process, c.K, algorithm); err != nil {
			return result{}, err
		}
		found.Seconds = time.Since(start).Seconds()
		t = table.New(fmt.Sprintf("Seeds of %s on %s, for %s", note.Label(algorithm.Name(), aggregate), h.Name(), process), "rank", "node")
		for i, v := range seeds {
			t.Add(i+1, h.Label(v))
		}
	}
	if warnings := spread.Warnings(ctx, h, process); len(warnings) > 0 && c.JSON {
		remark(ctx, "%s", strings.Join(warnings, " "))
	}
	notes = slices.Concat(notes, c.effortNotes(algorithm), reported())
	found.described, found.Seeds = describe(h, notes), h.Labels(seeds)
	text := []any{t.Note(fmt.Sprintf("Picked in %.3g s.", found.Seconds))}

	if c.Certify && len(seeds) == 0 {
		remark(ctx, "note: there are no new seeds to certify")
	} else if c.Certify {
		start := time.Now()
		proof, err := seed.Certify(ctx, h, process, seeds, options)
		if err != nil {
			return result{}, err
		}
		found.certificate = &certificate{proof.Guarantee, proof.Confidence, proof.Lower, proof.Upper, time.Since(start).Seconds()}
		found.Spread, found.StdErr = &proof.Spread, nil // a certificate has bounds instead of a standard error
		text = append(text, proof)
	}
	return result{text: text, notes: notes, json: found}, nil
}

// prepare returns the algorithm and the process. It finds mistakes in the flags before any data is read.
func (c *seedsCommand) prepare(ctx context.Context) (algorithm seed.Algorithm, process spread.Process, err error) {
	if !(c.Confidence > 0 && c.Confidence < 1) {
		return nil, nil, fault.Argumentf("--confidence must lie between 0 and 1, not %v", c.Confidence)
	}
	if _, err := (runsFlag{c.Runs}).options(c.RNG); err != nil {
		return nil, nil, err
	}
	code, err := c.ownCode(ctx)
	if err != nil {
		return nil, nil, err
	}
	process, err = c.processWith(ctx, code, c.Read)
	if err == nil && c.Certify {
		err = spread.Certifiable(process)
	}
	if err != nil {
		return nil, nil, err
	}
	algorithm, err = c.algorithm(ctx, code, c.Algorithm, c.RNG)
	return algorithm, process, err
}

func (c *seedsCommand) solve(ctx context.Context, h *hypergraph.Hypergraph, process spread.Process, algorithm seed.Algorithm, found *chosen) (*seed.Solution, error) {
	goal, err := c.goal(ctx, h, c.K)
	if err != nil {
		return nil, err
	}
	s, err := seed.Solve(ctx, h, process, goal, algorithm, spread.Options{Runs: c.Runs, RNG: c.RNG})
	if err != nil {
		return nil, err
	}
	found.Given = h.Labels(goal.Given)
	found.Budget, found.Reach = goal.Budget, goal.Reach
	found.Seconds = s.Seconds
	found.Spread, found.StdErr = &s.Spread.Mean, new(number(s.Spread.StdErr))
	found.Share = &s.Share
	if goal.Costs != nil {
		found.Cost = &s.Cost
	}
	if missing := countNaN(goal.Values); missing > 0 && c.JSON {
		remark(ctx, "note: %d of the %d nodes have no value, and count as 0", missing, h.NumNodes())
	}
	return s, nil
}
