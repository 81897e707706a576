// Package detection chooses sentinels, measures how well they detect outbreaks, and proves how good they are.
//
// Sentinels do not change a run. So each node that a run infects has a reward, which is what is gained if that node
// is the first sentinel to be infected, and a set of sentinels earns the highest reward of its nodes. The mean of this over
// the runs is monotone and submodular under any process (Leskovec et al., "Cost-effective outbreak detection in networks", KDD 2007).
//
// For example, let a run with T = 3 infect node a in step 0, nodes b and c in step 1, and node d in step 3:
//
//	objective   reward                               a  b  c  d
//	Detected    1                                    1  1  1  1
//	Time        T + 1 minus the step                 4  3  3  1
//	Infected    the nodes infected from that step on 4  3  3  1
package detection

import (
	"cmp"
	"context"
	"slices"
	"sync/atomic"

	"hyperseed/engine/internal/goal"
	"hyperseed/engine/internal/sim"
	"hyperseed/engine/outbreak/internal/runs"
	"hyperseed/engine/outbreak/internal/search"
)

// An Objective is one of the three things for which sentinels are chosen.
type Objective int

// The objectives. Each is also a position in the other outcomes of a curve.
const (
	Detected Objective = iota // the chance that a sentinel is infected
	Time                      // the step in which the first sentinel is infected, or T + 1
	Infected                  // the number of nodes that are infected before that step
	numObjectives
)

// The size of the sample, at the effort 1. These are our own choices, made so that K = 25 takes about a second
// on two cores if the hypergraph has a few thousand nodes. BenchmarkSentinels measures that.
const (
	sampleWork, maxSampleWork = 5e6, 3e7 // a unit is at most one stored reward, of 8 bytes
	fewestRuns                = 500
)

// A Problem is an outbreak, and the nodes that may be watched.
type Problem struct {
	*runs.Outbreak
	Objective Objective
	Terms     *goal.Terms
}

// A reward is what a run gains if the node detects it.
type reward struct{ node, amount int32 }

// A watcher simulates the runs of a series. It is for one goroutine.
type watcher struct {
	*Problem
	start  func(run int) (key uint64, seeds []int32)
	runner sim.Runner

	arrivals []sim.Arrival // of the last run, in the order of their steps
	rewards  []reward
	sortKeys []int64
}

func (p *Problem) newWatcher(series runs.Series, stop *atomic.Bool) *watcher {
	w := &watcher{Problem: p, start: series.NewStarter(), runner: p.Simulator.NewRunner(stop)}
	w.runner.RunToEnd()
	return w
}

func (w *watcher) simulate(run int) {
	key, seeds := w.start(run)
	w.runner.Start(key)
	w.runner.Add(seeds...)
	w.arrivals = w.runner.AppendArrivals(w.arrivals[:0])

	if slices.IsSortedFunc(w.arrivals, func(a, b sim.Arrival) int { return cmp.Compare(a.Step, b.Step) }) {
		return
	}
	w.sortKeys = w.sortKeys[:0] // numbers are sorted much faster than structs
	for _, a := range w.arrivals {
		w.sortKeys = append(w.sortKeys, int64(a.Step)<<32|int64(a.Node))
	}
	slices.Sort(w.sortKeys)
	for i, key := range w.sortKeys {
		w.arrivals[i] = sim.Arrival{Node: int32(key), Step: int32(key >> 32)}
	}
}

// outcome returns the value of an objective in the last run, if it is detected by arrival number i.
// No other arrival of the same step may come before that one. If i is the number of arrivals, the run is not detected.
func (w *watcher) outcome(objective Objective, i int) int {
	isDetected := i < len(w.arrivals)
	switch {
	case objective == Infected:
		return i
	case objective == Time && isDetected:
		return int(w.arrivals[i].Step)
	case objective == Time:
		return w.Steps + 1
	case isDetected:
		return 1
	}
	return 0
}

// rewardsOf simulates a run, and returns the rewards of its candidates, from the highest. They are valid until the next call.
func (w *watcher) rewardsOf(run int) []reward {
	w.simulate(run)
	w.rewards = w.rewards[:0]
	undetected, amount := w.outcome(w.Objective, len(w.arrivals)), 0
	for i, a := range w.arrivals {
		if i == 0 || a.Step != w.arrivals[i-1].Step {
			change := w.outcome(w.Objective, i) - undetected
			amount = max(change, -change)
		}
		if w.Terms.Open[a.Node] {
			w.rewards = append(w.rewards, reward{a.Node, int32(amount)})
		}
	}
	return w.rewards
}

// A storedRun is a run of the sample, with the reward that it earned when it was last evaluated.
type storedRun struct {
	rewards []reward
	earned  int32
}

// Choose returns the sentinels, and the mean work of a run. The starts are the choices of some heuristics.
func (p *Problem) Choose(ctx context.Context, key uint64, effort float64, starts [][]int) (sentinels []int, meanWork float64, err error) {
	series, size := p.Stratified(key), p.SampleSize(sampleWork, maxSampleWork, fewestRuns, effort)
	stored, meanWork, err := runs.Collect(ctx, series, size, func(stop *atomic.Bool) func(int) (storedRun, int) {
		w := p.newWatcher(series, stop)
		return func(run int) (storedRun, int) {
			rewards := slices.Clone(w.rewardsOf(run))
			return storedRun{rewards: rewards}, p.WorkOf(w.arrivals)
		}
	})
	if err != nil {
		return nil, 0, err
	}
	holders := search.Holders(len(stored), p.Nodes(), func(run int, hold func(int32)) {
		for _, r := range stored[run].rewards {
			hold(r.node)
		}
	})
	sample, err := search.NewSample(ctx, series, len(stored), p.Nodes(), holders, func(*atomic.Bool) search.Evaluator {
		return func(run int, change *search.Change, tally *search.Tally) { stored[run].evaluate(change, tally) }
	})
	if err != nil {
		return nil, 0, err
	}
	sentinels, err = search.Best(ctx, sample, search.Plan{Terms: p.Terms, Starts: starts, SampleWork: size.Work})
	return sentinels, meanWork, err
}

// evaluate is the [search.Evaluator] of a run. The gain of a node is the amount by which its reward exceeds what the run earns.
func (r *storedRun) evaluate(change *search.Change, tally *search.Tally) {
	before, now := r.earned, int32(0)
	first := slices.IndexFunc(r.rewards, func(x reward) bool { return change.IsChosen[x.node] })
	if first >= 0 {
		now = r.rewards[first].amount
	}
	r.earned = now
	tally.Loss -= int64(now - before)
	tally.Work += int64(max(first, 0)) / 4
	isNew := change.Number == 0
	if now == before && !isNew {
		return
	}
	for _, x := range r.rewards {
		earlier := max(x.amount-before, 0)
		if isNew {
			earlier = 0
		}
		tally.Replace(x.node, earlier, max(x.amount-now, 0))
	}
	tally.Work += int64(len(r.rewards))
}

// Measure returns, for each list of sentinels, the objective for its first k nodes, for every k.
// The other outcomes of a curve are the three objectives for the whole list.
func (p *Problem) Measure(ctx context.Context, series runs.Series, count int, lists [][]int) ([]runs.Curve, error) {
	places := make([][]int32, len(lists))
	for i, list := range lists {
		places[i] = runs.Places(list, p.Nodes())
	}
	return series.Curves(ctx, count, lists, int(numObjectives), func(stop *atomic.Bool) func(int, [][]float64) {
		w := p.newWatcher(series, stop)
		return func(run int, outcomes [][]float64) {
			w.simulate(run)
			for i, list := range lists {
				w.measure(places[i], outcomes[i][:len(list)+1], outcomes[i][len(list)+1:])
			}
		}
	})
}

// measure fills in the outcomes of the last run, for one list of sentinels.
func (w *watcher) measure(places []int32, points, objectives []float64) {
	k := len(points) - 1 // the prefixes that are longer than this have detected the run
	settle := func(shortest, arrival int) {
		for objective := Objective(0); k == len(points)-1 && objective < numObjectives; objective++ {
			objectives[objective] = float64(w.outcome(objective, arrival))
		}
		for outcome := float64(w.outcome(w.Objective, arrival)); k >= shortest; k-- {
			points[k] = outcome
		}
	}
	firstOfStep := 0
	for i, a := range w.arrivals {
		if a.Step != w.arrivals[firstOfStep].Step {
			firstOfStep = i
		}
		if place := int(places[a.Node]); place < k {
			settle(place+1, firstOfStep)
		}
	}
	settle(0, len(w.arrivals))
}
