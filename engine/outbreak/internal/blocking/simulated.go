package blocking

import (
	"context"
	"slices"
	"sync/atomic"

	"hyperseed/engine/internal/sim"
	"hyperseed/engine/outbreak/internal/runs"
	"hyperseed/engine/outbreak/internal/search"
)

// wholeNode is what one node counts in the gains of a simulated sample. An infection can have several causes, which share it.
const wholeNode = 1 << 6

// A simulator simulates the runs of a series with some items blocked. It is for one goroutine.
type simulator struct {
	*Problem
	start     func(run int) (key uint64, seeds []int32)
	runner    sim.Runner
	stop      *atomic.Bool
	isBlocked []bool // by item

	work     int // of all its runs so far
	arrivals []sim.Arrival
	infected sim.Marks // the nodes of arrivals
	involved sim.Marks // a buffer, by item
}

func (p *Problem) newSimulator(series runs.Series, stop *atomic.Bool) *simulator {
	s := &simulator{
		Problem: p, start: series.NewStarter(), stop: stop, isBlocked: make([]bool, p.items()),
		infected: sim.NewMarks(p.Nodes()), involved: sim.NewMarks(p.items()),
	}
	protection := &sim.Protection{Vaccinated: s.isBlocked}
	if p.Hyperedges {
		protection = &sim.Protection{Closed: s.isBlocked}
	}
	s.runner = sim.NewProtectedRunner(p.Simulator, stop, protection)
	return s
}

// spread simulates a run, and returns its spread.
func (s *simulator) spread(run int) int {
	key, seeds := s.start(run)
	s.runner.Start(key)
	s.runner.Add(seeds...)
	return s.finish()
}

// finish notes which nodes the last run has infected, and returns its spread.
func (s *simulator) finish() int {
	s.arrivals = s.runner.AppendArrivals(s.arrivals[:0])
	s.markInfected(s.arrivals)
	s.work += s.WorkOf(s.arrivals)
	return len(s.runner.Reached())
}

func (s *simulator) markInfected(arrivals []sim.Arrival) {
	s.infected.Clear()
	for _, a := range arrivals {
		s.infected.Add(a.Node)
	}
}

// matters reports whether blocking an item can change the run whose nodes are marked as infected.
func (s *simulator) matters(item int32) bool {
	if !s.Hyperedges {
		return s.infected.Has(item)
	}
	// In a user's process, even a hyperedge without an infected member may infect.
	return s.UsersCode || slices.ContainsFunc(s.Graph.Tails().At(item), s.infected.Has)
}

// countPrefixes stores in spreads[k] the spread of a run when the first k items of the list are blocked.
func (s *simulator) countPrefixes(run int, list []int, spreads []float64) {
	spreads[0] = float64(s.spread(run))
	for k, item := range list {
		s.isBlocked[item], spreads[k+1] = true, spreads[k]
		if s.matters(int32(item)) {
			spreads[k+1] = float64(s.spread(run))
		}
	}
	for _, item := range list {
		s.isBlocked[item] = false
	}
}

// fewestExactRuns is the smallest sample for which it is worth trying each item, in place of a larger sample of descendants.
const fewestExactRuns = 2000

// drawSimulated returns a sample for a process that is not a coverage process. A first pass over the runs finds what they cost.
func (p *Problem) drawSimulated(ctx context.Context, series runs.Series, size runs.Size) (_ *search.Sample, meanWork float64, err error) {
	exactWork, meanWork, err := runs.Collect(ctx, series, size, func(stop *atomic.Bool) func(int) (int, int) {
		s := p.newSimulator(series, stop)
		return func(run int) (exactWork, work int) {
			s.work = 0
			s.spread(run)
			return (s.work + runs.Overhead) * (1 + len(s.appendInvolved(nil))), s.work
		}
	})
	if err != nil {
		return nil, 0, err
	}
	total := 0.0
	for _, work := range exactWork {
		total += float64(work)
	}
	count := len(exactWork)
	exactCount := int(min(size.Work/total, 1) * float64(count))
	triesEach := exactCount >= min(fewestExactRuns, series.Distinct())
	if triesEach {
		count = exactCount
	}
	simulated := make([]simulatedRun, count)
	sample, err := search.NewSample(ctx, series, count, p.items(), nil, func(stop *atomic.Bool) search.Evaluator {
		return p.newSimulator(series, stop).newEvaluator(simulated, triesEach)
	})
	return sample, meanWork, err
}

// A simulatedRun is what a run has contributed to the tally.
type simulatedRun struct {
	spread   int
	arrivals []sim.Arrival
	savings  []saving
}

// A saving is a part of what blocking an item saves, in units of 1/wholeNode.
type saving struct {
	item, amount int32
}

// newEvaluator returns the evaluator of a simulated sample. If it is to try each item, its gains are exact.
func (s *simulator) newEvaluator(sample []simulatedRun, triesEach bool) search.Evaluator {
	descendants := newDescendantCounter(s.Problem)
	latest := -1 // the number of the change that isBlocked reflects
	return func(run int, change *search.Change, tally *search.Tally) {
		if latest != change.Number {
			latest = change.Number
			copy(s.isBlocked, change.IsChosen)
		}
		r := &sample[run]
		tally.Work += int64(len(r.arrivals) / 4)
		s.markInfected(r.arrivals)
		if onlyAdds := len(change.Added) > 0 && len(change.Removed) == 0; onlyAdds && !slices.ContainsFunc(change.Added, s.matters) {
			return
		}
		r.takeOutOf(tally)
		s.work = 0
		if triesEach {
			r.spread = s.spread(run)
			r.arrivals = append(r.arrivals[:0], s.arrivals...)
			r.savings = s.appendInvolved(r.savings[:0])
			s.tryEach(r.savings, run, r.spread)
		} else {
			trace := s.runner.Trace(s.start(run))
			r.spread = s.finish()
			r.arrivals = append(r.arrivals[:0], s.arrivals...)
			r.savings = descendants.appendSavings(r.savings[:0], trace)
		}
		r.putInto(tally)
		tally.Work += int64(s.work)
	}
}

func (r *simulatedRun) takeOutOf(tally *search.Tally) {
	tally.Loss -= int64(r.spread)
	for _, s := range r.savings {
		tally.Replace(s.item, s.amount, 0)
	}
}

func (r *simulatedRun) putInto(tally *search.Tally) {
	tally.Loss += int64(r.spread)
	for _, s := range r.savings {
		tally.Replace(s.item, 0, s.amount)
	}
}

// appendInvolved appends the candidates that the last run has infected, or that have an infected tail, each with no amount.
func (s *simulator) appendInvolved(savings []saving) []saving {
	s.involved.Clear()
	involve := func(items ...int32) {
		for _, item := range items {
			if s.Terms.Open[item] && !s.isBlocked[item] && s.involved.Add(item) {
				savings = append(savings, saving{item: item})
			}
		}
	}
	for _, a := range s.arrivals {
		if s.Hyperedges {
			involve(s.Graph.Out().At(a.Node)...)
		} else {
			involve(a.Node)
		}
	}
	return savings
}

// tryEach finds the exact amount of each saving, by simulating the run again with its item blocked.
func (s *simulator) tryEach(savings []saving, run, spread int) {
	for i := 0; i < len(savings) && !s.stop.Load(); i++ {
		s.isBlocked[savings[i].item] = true
		savings[i].amount = int32(spread-s.spread(run)) * wholeNode
		s.isBlocked[savings[i].item] = false
	}
}
