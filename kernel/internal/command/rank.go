package command

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"hyperseed/engine/experiment"
	"hyperseed/engine/format"
	"hyperseed/engine/hypergraph"
	"hyperseed/engine/seed"
	"hyperseed/engine/spread"
	"hyperseed/engine/support/fault"
	"hyperseed/engine/support/note"
	"hyperseed/engine/support/own"
	"hyperseed/engine/support/paths"
	"hyperseed/engine/table"
)

type rankCommand struct {
	Scores []string `aliases:"score" placeholder:"A,B" help:"The scores to compare with the spread. The default is degree, h-degree, pagerank, and your own scores from --with."`
	Top    int      `default:"20" help:"How many nodes the table shows; 0 means all. JSON always has all the nodes."`
	Runs   *int     `help:"How many runs to average. The default is up to 20000, and fewer if runs are slow. For a process that has no certificate, it is 500."`
	withFlag
	output
	processFlags
	input
}

func (rankCommand) Help() string {
	var scorers []string
	for _, name := range seed.Names() {
		algorithm, _ := seed.ByName(name) // every listed name is known
		if _, hasScores := algorithm.(seed.Scorer); hasScores {
			scorers = append(scorers, name)
		}
	}
	return `Kendall's τ is 1 if a score puts the nodes in the same order as their spread does. A score is a node attribute, ` +
		`a file whose rows are label,number, or an algorithm that ranks by a fixed score. These algorithms are ` + strings.Join(scorers, ", ") +
		`, and any algorithm of your own that is a seed.Scorer or was made by seed.ByScore.

Example:
  hyperseed rank davis --beta 0.02 --scores degree,hypercore`
}

func (c *rankCommand) Run(ctx context.Context) error { return c.run(ctx, c.work) }

type rankedNode struct {
	Node   string  `json:"node" labels:"nodes"`
	Spread float64 `json:"spread"`
	StdErr number  `json:"stderr"`
}

type namedScore struct {
	Name      string `json:"name"`
	Tau       number `json:"tau"`
	Aggregate bool   `json:"aggregate,omitempty"`
	values    []float64
}

func (c *rankCommand) work(ctx context.Context) (result, error) {
	if c.Top < 0 {
		return result{}, fault.Argumentf("--top must not be negative, but is %d", c.Top)
	}
	code, err := c.ownCode(ctx)
	if err != nil {
		return result{}, err
	}
	process, err := c.processWith(ctx, code, c.Read)
	options := spread.Options{RNG: c.RNG}
	if err == nil && c.Runs != nil {
		options, err = runsFlag{*c.Runs}.options(c.RNG)
	}
	if err != nil {
		return result{}, err
	}
	h, err := c.load(ctx)
	if err != nil {
		return result{}, err
	}
	process = spread.For(h, process)
	start := time.Now()
	scores, notes, err := c.scores(ctx, h, code)
	if err != nil {
		return result{}, err
	}
	if slices.ContainsFunc(scores, func(s namedScore) bool { return s.Aggregate }) {
		notes = append(notes, note.Aggregate)
	}
	notes = append(notes, notesOn(ctx, h, process)...)
	ranking, err := experiment.Rank(ctx, h, process, options)
	if err != nil {
		return result{}, err
	}
	taus := table.New("Scores against the spread", "score", "Kendall's τ").Format("%.3f")
	for i, score := range scores {
		tau, err := ranking.Tau(score.values)
		if err != nil {
			return result{}, err
		}
		scores[i].Tau = number(tau)
		taus.Add(note.Label(score.Name, score.Aggregate), tau)
	}
	var nodes []rankedNode
	for _, v := range ranking.Order() {
		nodes = append(nodes, rankedNode{h.Label(v), ranking.Spread[v], number(ranking.StdErr[v])})
	}
	shown := ranking.Table()
	if c.Top > 0 {
		shown = shown.Head(c.Top)
	}
	if c.JSON && ranking.Warning != "" {
		remark(ctx, "%s", ranking.Warning)
	}
	return result{text: []any{shown, taus}, notes: notes, json: struct {
		described
		setting
		Runs    int          `json:"runs"`
		Seconds float64      `json:"seconds"`
		Scores  []namedScore `json:"scores"`
		Ranking []rankedNode `json:"ranking" frame:"*"`
	}{describe(h, notes), setting{process.String(), c.RNG}, ranking.Runs, time.Since(start).Seconds(), scores, nodes}}, nil
}

// scores computes the scores that --scores names. Without that flag, it leaves out any default score that refuses the hypergraph,
// and returns notes that say so.
func (c *rankCommand) scores(ctx context.Context, h *hypergraph.Hypergraph, code own.Code) (scores []namedScore, notes []string, err error) {
	names := own.Rejoin(c.Scores)
	if c.Scores == nil {
		names, notes = code.DefaultAlgorithms(ctx, []string{"degree", "h-degree", "pagerank"}, h)
	}
	scores = []namedScore{}
	for _, name := range names {
		name = strings.TrimSpace(name)
		score, err := c.score(ctx, h, code, name)
		switch _, refused := errors.AsType[seed.Refusal](err); {
		case refused && c.Scores == nil:
			remark(ctx, "note: left out %v", err)
		case err != nil:
			return nil, nil, fmt.Errorf("--scores: %w", err)
		default:
			if missing := countNaN(score.values); missing > 0 {
				remark(ctx, "note: %s has no number for %d of the %d nodes, which rank last", name, missing, h.NumNodes())
			}
			scores = append(scores, score)
		}
	}
	return scores, notes, nil
}

func (c *rankCommand) score(ctx context.Context, h *hypergraph.Hypergraph, code own.Code, name string) (namedScore, error) {
	algorithm, err := algorithmNamed(ctx, code.FindAlgorithm, name, seed.Options{RNG: c.RNG}, 0)
	isData := paths.IsFile(strings.TrimPrefix(name, "@")) || slices.Contains(h.NodeAttributes(), name)
	switch {
	case err == nil:
		if isData {
			remark(ctx, "note: %s means the algorithm, not the attribute or file of that name", name)
		}
		values, err := seed.Scores(ctx, h, algorithm)
		return namedScore{Name: name, Aggregate: seed.UsesAggregate(h, algorithm), values: values}, err
	case isData:
		values, err := format.NodeNumbers(ctx, h, name)
		return namedScore{Name: name, values: values}, err
	}
	return namedScore{}, fmt.Errorf("%w; nor is there a file or a node attribute %s", err, name)
}
