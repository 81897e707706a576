package runs

import (
	"context"
	"slices"
	"sync/atomic"

	"hyperseed/engine/internal/sim"
	"hyperseed/engine/progress"
)

// This file decides how many runs to make. Work is counted, and never read from a clock, so that a result does not
// depend on the machine. A unit of work is about one successful contact.

// These constants, and the divisors in WorkOf, are our own rough estimates. They affect only the sizes of samples.
const (
	// Overhead is the work of starting a run.
	Overhead = 4

	longestRun = 1000 // a run with more steps is assumed to die out by then

	// A hypergraph with more incidences than this has more candidates to tell apart, so its sample gets proportionally more work.
	usualIncidences = 50_000
	// So many runs are accurate enough, however cheap they are. With random seeds, each node must start its share of them.
	enoughRuns, enoughRunsPerNode = 20_000, 300
	// The largest work of a sample limits its memory. A high effort raises that limit by at most this factor.
	mostMemoryByEffort = 4
)

// incidences returns the number of hyperedges that the nodes can use, with repeats.
func (o *Outbreak) incidences(arrivals []sim.Arrival) (count int) {
	for _, a := range arrivals {
		count += o.Graph.Out().Size(a.Node)
	}
	return count
}

// WorkOf estimates the work that a runner has done for a run with the given first infections.
func (o *Outbreak) WorkOf(arrivals []sim.Arrival) (work int) {
	steps := min(o.Steps, longestRun)
	switch {
	case o.UsersCode: // it may visit every node in every step
		return (o.Nodes()/2 + len(arrivals)) * o.Steps
	case o.Coverage:
		return len(arrivals) + Overhead // a runner takes longer to start than a search in a stored graph
	case o.Graph.Windows() != nil && o.PicksOne:
		return len(arrivals) + o.incidences(arrivals)/64
	case o.Graph.Windows() != nil:
		return len(arrivals) + o.Graph.Members().Len()/4
	case o.SpreadsOnce:
		return len(arrivals) + o.incidences(arrivals)/4
	}
	for _, a := range arrivals {
		work += 1 + (steps-int(a.Step))/2
	}
	if !o.PicksOne {
		work += min(o.incidences(arrivals), o.Graph.Members().Len()) * steps / 8
	}
	return work
}

// SampleSize returns the size of a sample from which items are chosen. The work is that for a small hypergraph, at the effort 1.
func (o *Outbreak) SampleSize(work, maxWork float64, fewest int, effort float64) Size {
	most := float64(enoughRuns)
	if o.RandomSeeds > 0 {
		most = max(most, float64(enoughRunsPerNode*o.Nodes()))
	}
	work *= max(float64(len(o.Graph.Members().Items))/usualIncidences, 1)
	maxWork *= min(max(effort, 1), mostMemoryByEffort)
	return Size{
		Fewest:  int(max(min(float64(fewest)*effort, maxWork), 1)),
		Most:    int(max(min(most*effort, maxWork), 1)),
		Work:    min(work*effort, maxWork),
		MaxWork: maxWork,
	}
}

// A Size says how many runs a sample gets: as many as Work pays for, but from Fewest to Most.
// It gets fewer than Fewest if they would take more than MaxWork.
type Size struct {
	Fewest, Most  int
	Work, MaxWork float64
}

// Collect draws the first runs of a series, and returns what the workers' functions make of them, with the mean work of a run.
// A few runs say little of the mean, since large outbreaks can be rare. So the number of runs at most doubles from round to round.
func Collect[T any](ctx context.Context, s Series, size Size, start func(stop *atomic.Bool) func(run int) (_ T, work int)) (all []T, meanWork float64, err error) {
	const ticks = 1000
	task := progress.Start(ctx, "Drawing outbreaks", ticks)
	defer task.Done()
	var work atomic.Int64
	for wanted, shown := 2, 0; len(all) < min(wanted, s.Distinct()); {
		from, count := len(all), min(wanted, s.Distinct(), max(2*len(all), 2))-len(all)
		all = slices.Grow(all, count)[:from+count]
		err = s.Each(ctx, count, func(stop *atomic.Bool) func(int) {
			draw := start(stop)
			return func(job int) {
				made, ofRun := draw(from + job)
				all[from+job] = made
				work.Add(int64(ofRun + Overhead))
			}
		})
		if err != nil {
			return nil, 0, err
		}
		meanWork = float64(work.Load()) / float64(len(all))
		wanted = size.RunsFor(meanWork)
		done := max(ticks*len(all)/wanted, shown)
		task.Add(int64(done - shown))
		shown = done
	}
	return all, meanWork, nil
}

// RunsFor returns the number of runs, if each takes the given work.
func (s Size) RunsFor(meanWork float64) int {
	runs := max(s.Work/meanWork, min(float64(s.Fewest), s.MaxWork/meanWork))
	return int(max(min(runs, float64(s.Most)), 1))
}
