// Package experiment compares algorithms that pick seeds. It gives the spread of each
// algorithm for each number of seeds, the area under that curve, and the running time.
// It also tests whether the difference between two algorithms is larger than the noise.
package experiment

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"hyperseed/engine/hypergraph"
	"hyperseed/engine/internal/measure"
	"hyperseed/engine/internal/paired"
	"hyperseed/engine/internal/param"
	"hyperseed/engine/internal/seedlists"
	"hyperseed/engine/seed"
	"hyperseed/engine/spread"
	"hyperseed/engine/support/note"
	"hyperseed/engine/support/suggest"
)

// A Comparison holds the results of several algorithms. All of them are scored on the same
// runs, with common random numbers. None of those runs was used to choose the seeds.
type Comparison struct {
	Hypergraph *hypergraph.Hypergraph
	Process    spread.Process
	K, Runs    int
	Results    []Result // in the order of the algorithms
	Warning    string   // as in a [spread.Result]
}

// A Result holds the seeds of one algorithm, and their spread.
type Result struct {
	// Name gets a number, as in "H-RIS (2)", if an earlier algorithm has the same name. On timed
	// data, the name of an algorithm that ignores the times is marked, as in "HDD (aggregate)".
	Name   string
	Seeds  []int
	Curve  []float64 // element i is the spread of the first i+1 seeds
	StdErr []float64 // the standard error of each element of Curve
	Area   float64   // the area under Curve, by the trapezoidal rule; for K = 1, it is the spread
	// AUC is Area divided by the sum of the areas of all the compared algorithms.
	// The paper's tables leave Greedy out of that sum: see [Comparison.Without].
	AUC     float64
	Seconds float64 // the time taken to choose the seeds, with nothing cached; NaN for a list of seeds that was made elsewhere

	// These are set only by [CompareHyperedges]. Seeds then holds the nodes that start infected, and Curve has an element for each hyperedge.
	Chosen []int   // the new hyperedges, without those given
	Cost   float64 // of Chosen; without costs, their number

	goal                 *hyperedgeGoal // nil if the seeds are nodes
	outcomes             []float64      // the number of nodes that all K seeds reached in each run
	parameters           string         // the parameters that differ from their defaults, unless Name shows them
	aggregate            bool           // whether the algorithm ignored the times
	notes                []string
	failures             []string // of the other algorithms of the comparison
	oneDraw, interpreted bool
	unrepeatable         bool
}

// OneDraw reports whether the algorithm is random. The result is then only one draw, and its standard errors cover only the runs.
// Package benchmark averages over several draws.
func (r Result) OneDraw() bool { return r.oneDraw }

// Unrepeatable reports whether your algorithm picked other seeds in a second, equal call. Nobody can then get this result again.
func (r Result) Unrepeatable() bool { return r.unrepeatable }

// Interpreted reports whether Seconds includes the time of interpreted code.
func (r Result) Interpreted() bool { return r.interpreted }

// Notes returns what the algorithm has said about its seeds, for example that its effort cut its search short. Tables show these notes.
func (r Result) Notes() []string { return slices.Clone(r.notes) }

// Compare lets each algorithm choose k seeds. It then estimates the spread of the first seed, of the
// first two seeds, and so on, from 500 runs. It calls the algorithms one by one, on the calling goroutine.
//
// If an algorithm in a cell loops over a map, reads the clock or draws global random numbers, Compare calls it
// a second time, to check that it picks the same seeds. It does not do so if the first call takes more than a second.
func Compare(ctx context.Context, h *hypergraph.Hypergraph, process spread.Process, k int, algorithms ...seed.Algorithm) (*Comparison, error) {
	return CompareWith(ctx, h, process, k, spread.Options{}, algorithms...)
}

// CompareWith is like [Compare], but the options set the number of runs and their random seed.
// The options do not affect a random algorithm, which has its own random seed: see [seed.WithRNG].
func CompareWith(ctx context.Context, h *hypergraph.Hypergraph, process spread.Process, k int, options spread.Options, algorithms ...seed.Algorithm) (*Comparison, error) {
	if len(algorithms) == 0 {
		return nil, errors.New("there is no algorithm to compare; seed.Paper() returns the paper's algorithms")
	}
	measured, err := measure.Algorithms(ctx, h, process, k, options, algorithms...)
	if err != nil {
		return nil, err
	}
	return newComparison(h, k, algorithms, measured), nil
}

func newComparison(h *hypergraph.Hypergraph, k int, algorithms []seed.Algorithm, measured []measure.Result) *Comparison {
	c := &Comparison{Hypergraph: h, K: k}
	var failures []string
	for i, m := range measured {
		if m.Exception != nil {
			failures = append(failures, note.NoResult(algorithms[i].Name(), m.Exception))
		}
	}
	for i, m := range measured {
		if m.Exception != nil {
			continue
		}
		aggregate := seed.UsesAggregate(h, algorithms[i])
		if _, madeElsewhere := algorithms[i].(*seedlists.Replay); madeElsewhere {
			m.Seconds = math.NaN()
		}
		c.Results = append(c.Results, Result{
			Name:         note.Label(c.unique(algorithms[i].Name()), aggregate),
			Seeds:        m.Seeds,
			Curve:        m.Series.Mean,
			StdErr:       m.Series.StdErr,
			Area:         paired.Area(m.Series.Mean),
			Seconds:      m.Seconds,
			outcomes:     m.Series.Outcomes,
			parameters:   param.Format(param.Shown(algorithms[i])),
			aggregate:    aggregate,
			notes:        m.Notes,
			failures:     failures,
			Cost:         m.Cost,
			oneDraw:      m.Random || m.Unrepeatable,
			unrepeatable: m.Unrepeatable,
			interpreted:  m.Interpreted,
		})
		c.Process, c.Runs = m.Series.Process, m.Series.Runs
		c.Warning = cmp.Or(c.Warning, m.Series.Warning)
	}
	c.setAUC()
	return c
}

// Failures returns a note for each Python function that has failed, and so has no result. Tables show these notes.
func (c *Comparison) Failures() []string {
	if len(c.Results) == 0 {
		return nil
	}
	return slices.Clone(c.Results[0].failures)
}

// unique adds a number to the name if a result already has that name.
func (c *Comparison) unique(name string) string {
	candidate := name
	for i := 2; c.index(candidate) >= 0; i++ {
		candidate = fmt.Sprintf("%s (%d)", name, i)
	}
	return candidate
}

func (c *Comparison) index(name string) int {
	return slices.IndexFunc(c.Results, func(r Result) bool {
		return strings.EqualFold(r.Name, name) || strings.EqualFold(r.Name, note.Label(name, r.aggregate))
	})
}

func (c *Comparison) setAUC() {
	areas := make([]float64, len(c.Results))
	for i, r := range c.Results {
		areas[i] = r.Area
	}
	for i, share := range paired.Shares(areas, areas) {
		c.Results[i].AUC = share
	}
}

// Result returns the result of the algorithm with the given name, in any letter case. You may leave out the mark "(aggregate)".
func (c *Comparison) Result(name string) (Result, error) {
	if i := c.index(name); i >= 0 {
		return c.Results[i], nil
	}
	var names []string
	for _, r := range c.Results {
		names = append(names, r.Name)
	}
	return Result{}, fmt.Errorf("the comparison has no algorithm %q: %s", name, suggest.Hint(name, names))
}

// Without returns a copy of the comparison that leaves out the named algorithms.
// The AUC is computed again for the algorithms that remain.
func (c *Comparison) Without(names ...string) (*Comparison, error) {
	rest := *c
	rest.Results = slices.Clone(c.Results)
	for _, name := range names {
		gone, err := c.Result(name)
		if err != nil {
			return nil, err
		}
		rest.Results = slices.DeleteFunc(rest.Results, func(r Result) bool { return r.Name == gone.Name })
	}
	if len(rest.Results) == 0 {
		return nil, errors.New("no algorithm would be left in the comparison")
	}
	rest.setAUC()
	return &rest, nil
}
