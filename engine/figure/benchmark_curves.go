package figure

import (
	"slices"
	"strings"

	"gonum.org/v1/plot"

	"hyperseed/engine/figure/internal/chart"
)

// noteOnMovedMarkers explains a figure in which single points may be too close for their markers.
const noteOnMovedMarkers = "A moved marker has a thin line to its true place."

// Curves draws each algorithm's curve against the number of seeds, with a plot for
// each data set. The highlighted algorithms and the rivals have 95% confidence bands.
func (b Benchmark) Curves() *Panels {
	entrants, _ := b.entrants()
	entrants = byEmphasis(entrants)
	note := b.Remark
	if mayMoveMarkers(entrants) {
		note = strings.TrimSpace(note + "\n" + noteOnMovedMarkers)
	}
	return b.panels(func(data int) *plot.Plot {
		p := newBenchmarkPlot("Number of seeds K", b.CurveMeasure)
		var series []chart.Series
		for _, e := range entrants {
			if r := e.Results[data]; !r.Missing {
				series = append(series, chart.Series{Y: r.Curve, Error: halfWidths(r.StdErr), Style: e.Style, Emphasis: e.Emphasis})
			}
		}
		chart.AddSeries(p, series, true)
		addCurveLegend(p, entrants)
		frameCurves(p)
		chart.SetNote(p, note)
		return p
	})
}

// mayMoveMarkers reports whether a curve has so few points that the other curves' markers may take them all.
func mayMoveMarkers(entrants []entrant) bool {
	coloured := len(slices.DeleteFunc(slices.Clone(entrants), func(e entrant) bool { return e.Emphasis == chart.Faint }))
	return len(entrants) > 1 && hasCurve(entrants, func(points int) bool { return points == 1 || points < 3*coloured })
}

// hasCurve reports whether the number of points of any curve meets the condition.
func hasCurve(entrants []entrant, condition func(points int) bool) bool {
	return slices.ContainsFunc(entrants, func(e entrant) bool {
		return slices.ContainsFunc(e.Results, func(r BenchmarkResult) bool { return !r.Missing && len(r.Curve) > 0 && condition(len(r.Curve)) })
	})
}

// addCurveLegend lists all the algorithms, even any that the plot lacks, so that the plots can
// share one legend. The grey algorithms, which must come last, have one entry.
func addCurveLegend(p *plot.Plot, entrants []entrant) {
	hasLines := hasCurve(entrants, func(points int) bool { return points > 1 })
	for i, e := range entrants {
		e.Joined = hasLines
		if others := len(entrants) - i; e.Emphasis == chart.Faint && others > 1 {
			p.Legend.Add(chart.Others(others), e.Key)
			break
		}
		p.Legend.Add(e.legendName(), e.Key)
	}
	chart.TightenLegend(&p.Legend)
}
