package command

import (
	"context"
	"slices"
	"strings"
	"time"

	"github.com/alecthomas/kong"

	"hyperseed/engine/experiment"
	"hyperseed/engine/figure"
	"hyperseed/engine/hypergraph"
	"hyperseed/engine/seed"
	"hyperseed/engine/spread"
	"hyperseed/engine/support/fault"
	"hyperseed/engine/support/note"
	"hyperseed/engine/support/own"
	"hyperseed/engine/table"
)

type compareCommand struct {
	Algorithms []string `short:"a" placeholder:"A,B" help:"The algorithms. The default is the seven algorithms of the paper's Table 2, and your own algorithms from --with. The name own stands for all of yours. With --hyperedges, the default is greedy, size, degree, random and your own."`
	seedHyperedgesFlag
	choiceFlags
	withFlag
	runsFlag
	goalFlags
	Figure string `placeholder:"FILE" help:"Also draw the curves into a .pdf, .svg or .png file."`
	output
	processFlags
	input
}

func (compareCommand) Help() string {
	return `All algorithms are scored on the same random runs. AUC is the area under an algorithm's curve, ` +
		`divided by the sum of the areas of all the compared algorithms.

` + algorithmsHelp() + "\n\n" + hyperedgesHelp + ` The flags of the goal need --hyperedges.

Examples:
  hyperseed compare algebra --algorithms hdd,degree,greedy --figure curves.pdf
  hyperseed compare algebra --hyperedges --costs size --budget 50`
}

func (c *compareCommand) Run(ctx context.Context, parsed *kong.Context) error {
	if c.any() && !c.Hyperedges {
		return fault.Argumentf("compare takes a goal only with --hyperedges: to compare algorithms for a goal on nodes, use hyperseed benchmark")
	}
	if err := c.check(ctx, c.K, parsed); err != nil {
		return err
	}
	return c.runWithFigure(ctx, c.Figure, c.work)
}

func (c *compareCommand) work(ctx context.Context) (result, error) {
	code, err := c.ownCode(ctx)
	if err != nil {
		return result{}, err
	}
	process, err := c.processWith(ctx, code, c.Read)
	if err != nil {
		return result{}, err
	}
	options, err := c.options(c.RNG)
	if err != nil {
		return result{}, err
	}
	if c.Algorithms != nil && len(c.Algorithms) == 0 {
		return result{}, fault.Argumentf("--algorithms needs at least one name")
	}
	algorithms, err := c.algorithmsNamed(ctx, code, code.Expand(own.Rejoin(c.Algorithms)))
	if err == nil && c.Algorithms != nil && len(algorithms) == 0 {
		err = fault.Argumentf("--algorithms own needs --with, a file that has algorithms of your own")
	}
	if err != nil {
		return result{}, err
	}
	h, err := c.load(ctx)
	if err != nil {
		return result{}, err
	}
	process = spread.For(h, process)
	var notes []string
	if c.Algorithms == nil {
		if algorithms, notes, err = c.defaultAlgorithms(ctx, code, h); err != nil {
			return result{}, err
		}
	}
	if slices.ContainsFunc(algorithms, func(a seed.Algorithm) bool { return seed.UsesAggregate(h, a) }) {
		notes = append(notes, note.Aggregate)
	}
	notes = append(notes, notesOn(ctx, h, process)...)
	comparison, seconds, err := c.compare(ctx, h, process, options, algorithms)
	if err != nil {
		return result{}, err
	}
	algorithms = slices.DeleteFunc(algorithms, func(a seed.Algorithm) bool {
		_, noResult := comparison.Result(a.Name())
		return noResult != nil
	})
	notes = append(notes, comparison.Failures()...)
	notes = append(notes, c.sizeNotes(ctx, h, c.goalFlags)...)
	notes = append(notes, c.effortNotes(algorithms...)...)
	var random []string
	for _, r := range comparison.Results {
		if r.OneDraw() {
			random = append(random, r.Name)
		}
		if r.Unrepeatable() {
			notes = append(notes, note.DoesNotRepeat(r.Name))
		}
		for _, text := range r.Notes() {
			notes = append(notes, note.About(r.Name, text))
		}
	}
	if len(random) > 0 {
		notes = append(notes, note.OneDraw(random))
	}
	if c.JSON && comparison.Warning != "" {
		remark(ctx, "%s", comparison.Warning)
	}
	draw := func() figure.Figure { return figure.Curves(comparison) }
	text := []any{comparison}
	if c.Budget == nil && c.Reach == nil { // otherwise the curves have different lengths
		text = []any{curves(comparison, c.Hyperedges), comparison}
	}
	return result{text: text, notes: notes, figure: draw, json: struct {
		described
		setting
		K          int     `json:"k"`
		Runs       int     `json:"runs"`
		Seconds    float64 `json:"seconds"`
		Algorithms []score `json:"algorithms" frame:"*"`
	}{describe(h, notes), setting{process.String(), c.RNG}, comparison.K, comparison.Runs, seconds, scores(comparison, algorithms)}}, nil
}

// compare returns the comparison, and the time that it took.
func (c *compareCommand) compare(ctx context.Context, h *hypergraph.Hypergraph, process spread.Process, options spread.Options, algorithms []seed.Algorithm) (*experiment.Comparison, float64, error) {
	if !c.Hyperedges {
		start := time.Now()
		comparison, err := experiment.CompareWith(ctx, h, process, c.K, options, algorithms...)
		return comparison, time.Since(start).Seconds(), err
	}
	goal, err := c.hyperedgeGoal(ctx, h, c.K)
	if err != nil {
		return nil, 0, err
	}
	start := time.Now()
	comparison, err := experiment.CompareHyperedgesWith(ctx, h, process, goal, options, algorithms...)
	return comparison, time.Since(start).Seconds(), err
}

// defaultAlgorithms returns the algorithms to compare without --algorithms, and a note on those that are left out.
func (c *compareCommand) defaultAlgorithms(ctx context.Context, code own.Code, h *hypergraph.Hypergraph) (_ []seed.Algorithm, notes []string, err error) {
	usual := seed.PaperHeuristics()
	if c.Hyperedges {
		usual, h = append([]seed.Algorithm{seed.Greedy{}}, seed.HyperedgeBaselines()...), h.HyperedgesAsNodes()
	}
	var names []string
	for _, algorithm := range usual {
		names = append(names, algorithm.Name())
	}
	if names, notes = code.DefaultAlgorithms(ctx, names, h); len(names) == 0 {
		return nil, nil, fault.Argumentf("%s Name other algorithms with --algorithms, such as greedy", notes[0])
	}
	algorithms, err := c.algorithmsNamed(ctx, code, names)
	return algorithms, notes, err
}

func (c *compareCommand) algorithmsNamed(ctx context.Context, code own.Code, names []string) ([]seed.Algorithm, error) {
	var algorithms []seed.Algorithm
	for _, name := range names {
		algorithm, err := c.algorithm(ctx, finderIn(code, c.Hyperedges), name, c.RNG)
		if err != nil {
			return nil, err
		}
		if slices.ContainsFunc(algorithms, func(a seed.Algorithm) bool { return a.Name() == algorithm.Name() }) {
			return nil, fault.Argumentf("--algorithms names %s twice", algorithm.Name())
		}
		algorithms = append(algorithms, algorithm)
	}
	return algorithms, nil
}

// A score is one algorithm in the JSON result.
type score struct {
	Name        string    `json:"name"`
	Chosen      []string  `json:"chosen,omitzero" labels:"hyperedges"`
	Cost        *float64  `json:"cost,omitempty"`
	Seeds       []string  `json:"seeds" labels:"nodes"`
	Curve       []float64 `json:"curve"`
	StdErr      []number  `json:"stderr"`
	AUC         number    `json:"auc"`
	Seconds     number    `json:"seconds"`
	Aggregate   bool      `json:"aggregate,omitempty"`
	OneDraw     bool      `json:"one_draw,omitempty"`
	Interpreted bool      `json:"interpreted,omitempty"`
}

func scores(c *experiment.Comparison, algorithms []seed.Algorithm) []score {
	all := make([]score, len(c.Results))
	for i, r := range c.Results {
		name, aggregate := strings.ToLower(algorithms[i].Name()), seed.UsesAggregate(c.Hypergraph, algorithms[i])
		all[i] = score{name, nil, nil, c.Hypergraph.Labels(r.Seeds), r.Curve, numbers(r.StdErr), number(r.AUC), number(r.Seconds), aggregate, r.OneDraw(), r.Interpreted()}
		if r.Chosen != nil {
			all[i].Chosen, all[i].Cost = hyperedgeLabels(c.Hypergraph, r.Chosen), &r.Cost
		}
	}
	return all
}

// curves returns a table with about five points of each spread curve.
func curves(c *experiment.Comparison, ofHyperedges bool) *table.Table {
	columns := []string{"K"}
	for _, r := range c.Results {
		columns = append(columns, r.Name)
	}
	title := "Spread by the number of seeds"
	if ofHyperedges {
		title = "Spread by the number of seeded hyperedges"
	}
	t := table.New(title, columns...).Format("%.1f")
	for k := 1; k <= c.K; k++ {
		if k == 1 || k == c.K || k%((c.K+4)/5) == 0 {
			row := []any{k}
			for _, r := range c.Results {
				row = append(row, r.Curve[k-1])
			}
			t.Add(row...)
		}
	}
	return t
}
