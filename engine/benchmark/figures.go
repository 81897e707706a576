package benchmark

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"hyperseed/engine/figure"
	"hyperseed/engine/internal/paired"
	"hyperseed/engine/support/note"
)

// Curves draws spread against the number of seeds, with a panel for each hypergraph. Your own method is on top, the
// strongest rivals are in colour, and the rest are grey. To choose otherwise, call [Report.Highlighting] or [Report.WithRivals] first.
func (r *Report) Curves() *figure.Panels { return r.forFigures().Curves() }

// Gaps draws how many percent each algorithm is behind the best one, with a 95% confidence interval.
func (r *Report) Gaps() *figure.Panels { return r.forFigures().Gaps() }

// Times draws spread against the time to choose the seeds, with a panel for each hypergraph.
func (r *Report) Times() *figure.Panels { return r.forFigures().Times() }

// Ranks draws the critical-difference diagram of the mean ranks. A bar joins the algorithms that Nemenyi's test
// cannot tell apart. The diagram leaves out any algorithm that lacks a result on some data set.
func (r *Report) Ranks() *figure.Panels {
	tests, all := r.Tests(), r.forFigures()
	ranked := all
	ranked.Algorithms = nil
	for i, name := range tests.complete {
		algorithm := all.Algorithms[slices.IndexFunc(all.Algorithms, func(a figure.BenchmarkAlgorithm) bool { return a.Name == name })]
		algorithm.MeanRank = tests.meanRanks[i]
		ranked.Algorithms = append(ranked.Algorithms, algorithm)
	}
	slices.SortStableFunc(ranked.Algorithms, func(a, b figure.BenchmarkAlgorithm) int { return cmp.Compare(a.MeanRank, b.MeanRank) })
	if !math.IsNaN(tests.CriticalDifference) {
		ranked.CriticalDifference = tests.CriticalDifference
	}
	return ranked.Ranks()
}

func (r *Report) forFigures() figure.Benchmark {
	const spread = "Expected spread σ"
	b := figure.Benchmark{Title: r.Process, Measure: spread, CurveMeasure: spread}
	if r.K == 0 {
		b.Title = r.settingAsTitle()
	}
	if r.ranksByCost() {
		b.Measure = r.measure() + " of seeds"
	}
	if slices.Contains(r.Notes, note.ChosenTogether) && r.K > 0 {
		b.Remark = fmt.Sprintf("Greedy's seeds were chosen for K = %d only.", r.K)
	}
	for _, data := range r.data {
		b.Data = append(b.Data, r.title(data))
	}
	highlighted, rivals := r.inColour()
	for _, name := range r.ranked() {
		algorithm := figure.BenchmarkAlgorithm{Name: name, Label: r.figureLabel(name), MeanRank: r.MeanRank(name)}
		algorithm.Highlighted = slices.Contains(highlighted, name)
		algorithm.Rival = !algorithm.Highlighted && slices.Contains(rivals, name)
		for _, data := range r.data {
			algorithm.Results = append(algorithm.Results, r.resultForFigures(data, name))
		}
		b.Algorithms = append(b.Algorithms, algorithm)
	}
	return b
}

func (r *Report) resultForFigures(data, algorithm string) figure.BenchmarkResult {
	row, found := r.find(data, algorithm)
	if !found {
		return figure.BenchmarkResult{Missing: true}
	}
	best := r.bestOn(data)
	result := figure.BenchmarkResult{
		Curve: row.point.Curve, StdErr: row.point.StdErr, Value: row.Spread, Seconds: row.Seconds,
		Gap: percentOf(best.merit().Mean-row.merit().Mean, best), GapError: percentOf(paired.HalfWidth(best.merit(), row.merit()), best),
	}
	if r.ranksByCost() {
		result.Value = row.Cost
	}
	return result
}
