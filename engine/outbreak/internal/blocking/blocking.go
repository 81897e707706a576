package blocking

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"sync/atomic"

	"hyperseed/engine/internal/goal"
	"hyperseed/engine/internal/sim"
	"hyperseed/engine/outbreak/internal/runs"
	"hyperseed/engine/outbreak/internal/search"
	"hyperseed/engine/support/note"
	"hyperseed/engine/support/plural"
)

// The sizes of the samples, at the effort 1. They are our own choices, made so that K = 25 takes about a second
// on two cores if the hypergraph has a few thousand nodes. BenchmarkProtect measures that.
const (
	graphWork, maxGraphWork         = 1.7e6, 2e7 // a unit is one stored edge, of 16 bytes
	simulatedWork, maxSimulatedWork = 6e6, 2e7
	fewestRuns                      = 200

	// The neighbours of the seeds give a further start, unless they are more than this many times as many as can be blocked.
	maxNeighboursPerPick = 4
)

// A Problem is an outbreak, and the items that may be blocked.
type Problem struct {
	*runs.Outbreak
	Hyperedges bool // the items are hyperedges, and not nodes
	Terms      *goal.Terms

	tooDense atomic.Bool // a graph has been cut short, so no result may be used
}

func (p *Problem) items() int { return len(p.Terms.Open) }

func (p *Problem) failure() error {
	if p.tooDense.Load() {
		return errTooDense
	}
	return nil
}

// Choose returns the items to block, and the mean work of measuring them in one run. The starts are the choices of some heuristics.
func (p *Problem) Choose(ctx context.Context, key uint64, effort float64, starts [][]int) (items []int, meanWork float64, err error) {
	draw, size := p.drawGraphs, p.SampleSize(graphWork, maxGraphWork, fewestRuns, effort)
	if !p.Coverage {
		draw, size = p.drawSimulated, p.SampleSize(simulatedWork, maxSimulatedWork, fewestRuns, effort)
	}
	sample, meanWork, err := draw(ctx, p.Stratified(key), size)
	if err = cmp.Or(err, p.failure()); err != nil {
		return nil, 0, err
	}
	if affordable := size.RunsFor(meanWork); affordable < min(size.Fewest, fewestRuns) && !p.IsCertain() {
		note.Report(ctx, fmt.Sprintf("Greedy could afford to choose on only %s, because each is so large. Its choice may be poor.", plural.Count(affordable, "run")))
	}
	items, err = search.Best(ctx, sample, search.Plan{Terms: p.Terms, Starts: starts, First: p.aroundSeeds(), SampleWork: size.Work})
	if !p.Coverage { // the run is simulated again for many of the prefixes
		meanWork *= 1 + float64(len(items))/4
	}
	return items, meanWork, err
}

// drawGraphs returns a sample of live-edge graphs.
func (p *Problem) drawGraphs(ctx context.Context, series runs.Series, size runs.Size) (_ *search.Sample, meanWork float64, err error) {
	graphs, meanWork, err := runs.Collect(ctx, series, size, func(stop *atomic.Bool) func(int) (graph, int) {
		d := p.newDrawer(series, stop)
		return func(run int) (graph, int) {
			g := d.draw(run)
			return g.clone(), len(g.edges)
		}
	})
	if err != nil {
		return nil, 0, err
	}
	holders := search.Holders(len(graphs), p.items(), func(run int, hold func(int32)) {
		for _, e := range graphs[run].edges {
			if e.item != noItem {
				hold(e.item)
			}
		}
	})
	sample, err := search.NewSample(ctx, series, len(graphs), p.items(), holders, func(*atomic.Bool) search.Evaluator {
		f := &dominatorFinder{relay: p.newRelay(), itemsRepeat: p.Hyperedges, onPath: sim.NewMarks(p.items())}
		return func(run int, change *search.Change, tally *search.Tally) {
			f.evaluate(&graphs[run], change.IsChosen, tally)
		}
	})
	return sample, meanWork, err
}

func (p *Problem) newRelay() relay { return relay{clock: clockOf(p.Simulator.(*sim.Model))} }

// aroundSeeds returns the candidates through which the infection leaves the given seeds, or nil if they are many.
// Blocking all of them ends the outbreak, although each alone may save little. GreedyReplace starts from them.
func (p *Problem) aroundSeeds() (items []int32) {
	isListed, expanded := make([]bool, p.items()), sim.NewMarks(p.Graph.Heads().Len())
	list := func(some ...int32) {
		for _, item := range some {
			if p.Terms.Open[item] && !isListed[item] {
				isListed[item], items = true, append(items, item)
			}
		}
	}
	for _, u := range p.Seeds {
		for _, e := range p.Graph.Out().At(u) {
			if p.Hyperedges {
				list(e)
			} else if expanded.Add(e) {
				list(p.Graph.Heads().At(e)...)
			}
		}
	}
	if len(items) > maxNeighboursPerPick*p.Terms.TypicalCount() {
		return nil
	}
	slices.Sort(items)
	return items
}

// Measure returns, for each list of items, the spread when its first k items are blocked, for every k.
func (p *Problem) Measure(ctx context.Context, series runs.Series, count int, lists [][]int) ([]runs.Curve, error) {
	places := make([][]int32, len(lists))
	for i, list := range lists {
		places[i] = runs.Places(list, p.items())
	}
	curves, err := series.Curves(ctx, count, lists, 0, func(stop *atomic.Bool) func(int, [][]float64) {
		if !p.Coverage {
			s := p.newSimulator(series, stop)
			return func(run int, spreads [][]float64) {
				for i, list := range lists {
					s.countPrefixes(run, list, spreads[i])
				}
			}
		}
		d, counter := p.newDrawer(series, stop), &prefixCounter{relay: p.newRelay()}
		return func(run int, spreads [][]float64) {
			g := d.draw(run)
			for i := range lists {
				counter.count(g, places[i], spreads[i])
			}
		}
	})
	return curves, cmp.Or(err, p.failure())
}
