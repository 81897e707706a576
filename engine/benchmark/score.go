package benchmark

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"hyperseed/engine/internal/paired"
	"hyperseed/engine/sweep"
)

// score compares the rows of each hypergraph with one another, and sets their AUC, Rank and Best.
func (r *Report) score() {
	// Each test compares the leader on a hypergraph, which has the best result, with one other algorithm.
	var leaders []*Row
	var pValues []float64
	for _, data := range r.data {
		rows := r.on(data)
		if r.Rows[0].point.Budget+r.Rows[0].point.Reach == 0 {
			setAUC(rows)
		}
		for i, rank := range r.ranksAmong(rows) {
			rows[i].Rank = rank
		}
		leader := r.bestOn(data)
		leader.Best = len(rows) > 1 && leader.Rank == 1
		for _, row := range rows {
			if row != leader {
				leaders, pValues = append(leaders, leader), append(pValues, pValue(leader, row))
			}
		}
	}
	// A leader is marked as best only if all its tests are significant. Holm's correction
	// covers the whole table, so it is unlikely that any mark in the table is false.
	for i, significant := range paired.Holm(pValues) {
		if !significant {
			leaders[i].Best = false
		}
	}
}

// merit returns the result by which the row is ranked, with the sign that makes a larger result better.
func (row *Row) merit() paired.Estimate {
	p := row.point
	if p.Reach > 0 {
		return paired.Estimate{Mean: -p.Cost, ByReplicate: byReplicate(p, func(d sweep.Draw) float64 { return -d.Cost })}
	}
	return paired.Estimate{Mean: row.Spread, ByReplicate: byReplicate(p, sweep.Draw.Spread), ByRun: p.Outcomes}
}

func byReplicate(p sweep.Point, of func(sweep.Draw) float64) (values []float64) {
	for _, draw := range p.Draws {
		values = append(values, of(draw))
	}
	return values
}

func deviationOf(p sweep.Point) float64 {
	spreads := byReplicate(p, sweep.Draw.Spread)
	switch {
	case len(spreads) < 2:
		return math.NaN()
	case slices.Min(spreads) == slices.Max(spreads):
		return 0 // exactly, without the rounding errors of the formula
	}
	return stat.StdDev(spreads, nil)
}

func pValue(a, b *Row) float64 { return paired.Compare(a.merit(), b.merit()).P }

func setAUC(rows []*Row) {
	areas := make([]float64, len(rows))
	for i, row := range rows {
		areas[i] = row.point.Area
	}
	if slices.Max(areas) == 0 {
		return // the sum of the areas is 0, so every AUC stays 0
	}
	for i, share := range paired.Shares(areas, areas) {
		rows[i].AUC = share
	}
}

// ranksAmong ranks some rows of one hypergraph, from 1. It sorts the rows by their results, and cuts that list wherever
// every row above the cut is significantly better than every row below it. The rows between two cuts get the mean of their ranks.
// So two rows that cannot be told apart always share a rank, and a better rank always means a significantly better result.
func (r *Report) ranksAmong(rows []*Row) []float64 {
	if len(rows) == 0 {
		return nil
	}
	sorted := slices.SortedStableFunc(slices.Values(rows), func(a, b *Row) int { return cmp.Compare(b.merit().Mean, a.merit().Mean) })
	// The p-value of a cut is the largest p-value of any pair across it. Cut i lies just below sorted[i].
	cuts := make([]float64, len(sorted)-1)
	for above, a := range sorted {
		for below := above + 1; below < len(sorted); below++ {
			p := paired.Exact(a.merit().Mean - sorted[below].merit().Mean).P
			if !r.released {
				p = pValue(a, sorted[below])
			}
			for cut := above; cut < below; cut++ {
				cuts[cut] = max(cuts[cut], p)
			}
		}
	}
	ranks, first := make([]float64, len(rows)), 0
	for last, isCut := range append(paired.Holm(cuts), true) {
		if isCut {
			for _, row := range sorted[first : last+1] {
				ranks[slices.Index(rows, row)] = float64(first+last)/2 + 1
			}
			first = last + 1
		}
	}
	return ranks
}

// MeanRank returns an algorithm's rank, averaged over the hypergraphs. On each hypergraph, the algorithms
// that have no result get the mean of the last ranks. MeanRank returns NaN for a name that is not in the report.
func (r *Report) MeanRank(algorithm string) float64 {
	if algorithm = r.algorithmNamed(algorithm); algorithm == "" {
		return math.NaN()
	}
	sum := 0.0
	for _, data := range r.data {
		if row, ok := r.find(data, algorithm); ok {
			sum += row.Rank
		} else {
			firstFreeRank, lastRank := len(r.on(data))+1, len(r.algorithms)
			sum += float64(firstFreeRank+lastRank) / 2
		}
	}
	return sum / float64(len(r.data))
}

// ranked returns the algorithms by their mean ranks. If these are equal, the algorithm with the smaller gaps to the best comes first.
func (r *Report) ranked() []string {
	meanRanks, gaps := map[string]float64{}, map[string]float64{}
	for _, algorithm := range r.algorithms {
		meanRanks[algorithm] = r.MeanRank(algorithm)
	}
	for _, data := range r.data {
		best := r.bestOn(data)
		for _, row := range r.on(data) {
			gaps[row.Algorithm] += percentOf(best.merit().Mean-row.merit().Mean, best)
		}
	}
	return slices.SortedStableFunc(slices.Values(r.algorithms), func(a, b string) int {
		return cmp.Or(cmp.Compare(meanRanks[a], meanRanks[b]), cmp.Compare(gaps[a], gaps[b]))
	})
}

func (r *Report) bestOn(data string) *Row {
	return slices.MaxFunc(r.on(data), func(a, b *Row) int { return cmp.Compare(a.merit().Mean, b.merit().Mean) })
}

// percentOf returns a difference as a percentage of the best result.
func percentOf(difference float64, best *Row) float64 {
	if difference == 0 {
		return 0 // also if the best result is 0
	}
	return 100 * difference / math.Abs(best.merit().Mean)
}
