package runs

import (
	"context"
	"math"
	"slices"
	"sync/atomic"

	"hyperseed/engine/progress"
)

// An Estimate is the mean of an outcome over some runs, with its standard error.
type Estimate struct{ Mean, StdErr float64 }

// Average returns the means of width outcomes, which the workers' functions fill in for each of the first runs of a series.
func (s Series) Average(ctx context.Context, runs, width int, start func(stop *atomic.Bool) func(run int, outcomes []float64)) ([]Estimate, error) {
	task := progress.Start(ctx, "Spreading", int64(runs))
	defer task.Done()
	// The runs are summed in a fixed number of parts, so that the rounding does not depend on the number of cores.
	type sums struct{ plain, squares float64 }
	parts := make([][]sums, min(runs, 32))
	err := s.Each(ctx, len(parts), func(stop *atomic.Bool) func(int) {
		simulate, outcomes := start(stop), make([]float64, width)
		return func(part int) {
			const runsPerReport = 16
			own := make([]sums, width)
			for run, done := part, 1; run < runs && !stop.Load(); run, done = run+len(parts), done+1 {
				simulate(run, outcomes)
				for i, x := range outcomes {
					own[i].plain += x
					own[i].squares += float64(x * x)
				}
				if done%runsPerReport == 0 {
					task.Add(runsPerReport)
				}
			}
			parts[part] = own
		}
	})
	if err != nil {
		return nil, err
	}
	estimates, n := make([]Estimate, width), float64(runs)
	for i := range estimates {
		var total sums
		for _, part := range parts {
			total.plain += part[i].plain
			total.squares += part[i].squares
		}
		estimates[i].Mean = total.plain / n
		if !s.IsCertain() {
			estimates[i].StdErr = math.Sqrt(max(total.squares-total.plain*total.plain/n, 0) / (n - 1) / n)
		}
	}
	return estimates, nil
}

// A Curve holds the outcomes for a list of items.
type Curve struct {
	Points []Estimate // for the first k items, from 0 to all of them
	Others []Estimate // further outcomes, for all the items
	Excess Estimate   // the last point minus that of the first list, on the same runs
}

// Curves is [Series.Average] for several lists of items. A worker's function fills in outcomes[i] with the points of
// list i, followed by the given number of other outcomes.
func (s Series) Curves(ctx context.Context, runs int, lists [][]int, others int, start func(stop *atomic.Bool) func(run int, outcomes [][]float64)) ([]Curve, error) {
	from := []int{0} // the outcomes of list i start at from[i], and end with its excess
	for i, list := range lists {
		from = append(from, from[i]+len(list)+1+others+1)
	}
	estimates, err := s.Average(ctx, runs, from[len(lists)], func(stop *atomic.Bool) func(int, []float64) {
		simulate, outcomes := start(stop), make([][]float64, len(lists))
		return func(run int, all []float64) {
			for i := range lists {
				outcomes[i] = all[from[i] : from[i+1]-1]
			}
			simulate(run, outcomes)
			for i, list := range lists {
				all[from[i+1]-1] = outcomes[i][len(list)] - outcomes[0][len(lists[0])]
			}
		}
	})
	if err != nil {
		return nil, err
	}
	curves := make([]Curve, len(lists))
	for i, list := range lists {
		own := estimates[from[i]:from[i+1]]
		curves[i] = Curve{own[:len(list)+1], own[len(list)+1 : len(own)-1], own[len(own)-1]}
	}
	return curves, nil
}

// Places returns the place of each of n items in a list, from 0. An item that is not in the list comes after all that are.
func Places(list []int, n int) []int32 {
	places := slices.Repeat([]int32{int32(len(list))}, n)
	for place, item := range list {
		places[item] = int32(place)
	}
	return places
}
