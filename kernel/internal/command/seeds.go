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
	"hyperseed/engine/support/spelling"
	"hyperseed/engine/table"
)

type seedsCommand struct {
	Algorithm string `short:"a" default:"greedy" help:"The algorithm. Give one of the names above, or the name of your own algorithm from --with."`
	seedHyperedgesFlag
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
	return algorithmsHelp() + "\n\n" + hyperedgesHelp + `

Examples:
  hyperseed seeds davis -k 3 --beta 0.05 --certify
  hyperseed seeds davis --reach 0.5 --beta 0.02 --exclude "Nora Fayette"
  hyperseed seeds davis --hyperedges --costs size --budget 8 --beta 0.02 --certify`
}

func (c *seedsCommand) Run(ctx context.Context, parsed *kong.Context) error {
	if err := c.check(ctx, c.K, parsed); err != nil {
		return err
	}
	return c.run(ctx, c.work)
}

// chosen is the JSON result for nodes.
type chosen struct {
	chooser
	Seeds []string `json:"seeds" labels:"nodes" frame:"seed"`
	seedingOutcome
}

// chosenHyperedges is the JSON result for --hyperedges.
type chosenHyperedges struct {
	chooser
	Chosen  []string   `json:"chosen" labels:"hyperedges" frame:"hyperedge"`
	Members [][]string `json:"members" labels:"nodes" frame:"members"`
	Seeds   []string   `json:"seeds" labels:"nodes"`
	seedingOutcome
}

// chooser holds the keys before the seeds.
type chooser struct {
	described
	setting
	Algorithm string `json:"algorithm"`
	Aggregate bool   `json:"aggregate,omitempty"`
}

// seedingOutcome holds the keys after the seeds. A goal and --certify each add some.
type seedingOutcome struct {
	Seconds float64 `json:"seconds"`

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
	if aggregate && (c.JSON || !c.any() && !c.Hyperedges) { // the table for a goal has its own note on this
		notes = append(notes, note.Aggregate)
	}
	pick, certify := c.selectNodes, seed.Certify
	if c.Hyperedges {
		pick, certify = c.solveForHyperedges, seed.CertifyHyperedges
	} else if c.any() {
		pick = c.solveForNodes
	}
	ctx, reported := note.Collect(ctx)
	found, err := pick(ctx, h, process, algorithm)
	if err != nil {
		return result{}, err
	}
	c.warnBesideJSON(ctx, h, process)
	notes = slices.Concat(notes, c.effortNotes(algorithm), reported(), c.sizeNotes(ctx, h, c.goalFlags))
	text := []any{found.table.Note(fmt.Sprintf("Picked in %.3g s.", found.Seconds))}

	if c.Certify && len(found.picks) == 0 {
		remark(ctx, "note: there are no new seeds to certify")
	} else if c.Certify {
		start := time.Now()
		proof, err := certify(ctx, h, process, found.picks, seed.CertifyOptions{Confidence: c.Confidence, RNG: c.RNG, Memory: int64(c.Memory), Goal: found.goal})
		if err != nil {
			return result{}, err
		}
		found.certificate = &certificate{proof.Guarantee, proof.Confidence, proof.Lower, proof.Upper, time.Since(start).Seconds()}
		found.Spread, found.StdErr = &proof.Spread, nil // a certificate has bounds instead of a standard error
		text = append(text, proof)
	}
	who := chooser{describe(h, notes), setting{process.String(), c.RNG}, strings.ToLower(algorithm.Name()), aggregate}
	if !c.Hyperedges {
		return result{text: text, notes: notes, json: chosen{who, h.Labels(found.picks), found.seedingOutcome}}, nil
	}
	members := make([][]string, len(found.picks))
	for i, e := range found.picks {
		members[i] = h.Labels(h.Members(e))
	}
	return result{text: text, notes: notes, json: chosenHyperedges{who, hyperedgeLabels(h, found.picks), members, h.Labels(found.infected), found.seedingOutcome}}, nil
}

// prepare returns the algorithm and the process. It finds mistakes in the flags before any data is read.
func (c *seedsCommand) prepare(ctx context.Context) (algorithm seed.Algorithm, process spread.Process, err error) {
	if err := checkConfidence(c.Confidence); err != nil {
		return nil, nil, err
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
	algorithm, err = c.algorithm(ctx, finderIn(code, c.Hyperedges), c.Algorithm, c.RNG)
	_, _, hasOwnGreedy := code.Algorithm("greedy")
	if names := code.AlgorithmNames(); len(names) > 0 && len(code.ProcessNames()) == 0 && c.Algorithm == "greedy" && !hasOwnGreedy {
		remark(ctx, "warning: these seeds are Greedy's; to use your own algorithm, add %s", spelling.Flag("--algorithm", names[0]))
	}
	return algorithm, process, err
}

func checkConfidence(confidence float64) error {
	if !(confidence > 0 && confidence < 1) {
		return fault.Argumentf("--confidence must lie between 0 and 1, not %v", confidence)
	}
	return nil
}

// A seeding is what the algorithm has picked, before any certificate.
type seeding struct {
	picks    []int // nodes, or hyperedges
	infected []int // the nodes that start infected, if the picks are hyperedges
	goal     *spread.Goal
	table    *table.Table
	seedingOutcome
}

func (c *seedsCommand) selectNodes(ctx context.Context, h *hypergraph.Hypergraph, process spread.Process, algorithm seed.Algorithm) (found seeding, err error) {
	start := time.Now()
	if found.picks, err = seed.Select(ctx, h, process, c.K, algorithm); err != nil {
		return found, err
	}
	found.Seconds = time.Since(start).Seconds()
	name := note.Label(algorithm.Name(), seed.UsesAggregate(h, algorithm))
	found.table = table.New(fmt.Sprintf("Seeds of %s on %s, for %s", name, h.Name(), process), "rank", "node")
	for i, v := range found.picks {
		found.table.Add(i+1, h.Label(v))
	}
	return found, nil
}

func (c *seedsCommand) solveForNodes(ctx context.Context, h *hypergraph.Hypergraph, process spread.Process, algorithm seed.Algorithm) (seeding, error) {
	goal, err := c.goal(ctx, h, c.K)
	if err != nil {
		return seeding{}, err
	}
	s, err := seed.Solve(ctx, h, process, goal, algorithm, spread.Options{Runs: c.Runs, RNG: c.RNG})
	if err != nil {
		return seeding{}, err
	}
	found := seeding{picks: s.Seeds, goal: &goal, table: s.Table(), seedingOutcome: c.outcome(ctx, goal, s.Spread, s.Share, s.Cost)}
	found.Given, found.Seconds = h.Labels(goal.Given), s.Seconds
	return found, nil
}

func (c *seedsCommand) solveForHyperedges(ctx context.Context, h *hypergraph.Hypergraph, process spread.Process, algorithm seed.Algorithm) (seeding, error) {
	goal, err := c.hyperedgeGoal(ctx, h, c.K)
	if err != nil {
		return seeding{}, err
	}
	s, err := seed.SolveHyperedges(ctx, h, process, goal, algorithm, spread.Options{Runs: c.Runs, RNG: c.RNG})
	if err != nil {
		return seeding{}, err
	}
	found := seeding{picks: s.Chosen, infected: s.Seeds, goal: &goal, table: s.Table(), seedingOutcome: c.outcome(ctx, goal, s.Spread, s.Share, s.Cost)}
	found.Given, found.Seconds = hyperedgeLabels(h, goal.Given), s.Seconds
	return found, nil
}

// outcome returns the keys that say how well a goal was met.
func (c *seedsCommand) outcome(ctx context.Context, goal spread.Goal, reached *spread.Result, share, cost float64) seedingOutcome {
	found := seedingOutcome{Budget: goal.Budget, Reach: goal.Reach, Share: &share, Spread: &reached.Mean, StdErr: new(number(reached.StdErr))}
	if goal.Costs != nil {
		found.Cost = &cost
	}
	if missing := countNaN(goal.Values); missing > 0 && c.JSON {
		remark(ctx, "note: %d of the %d nodes have no value, and count as 0", missing, len(goal.Values))
	}
	return found
}
