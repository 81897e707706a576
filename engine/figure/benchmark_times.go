package figure

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot"

	"hyperseed/engine/figure/internal/chart"
	"hyperseed/engine/figure/internal/theme"
)

// Times draws each algorithm's Value against its Seconds, with a plot for each data set.
// A line joins the Pareto front, which is the algorithms that no other algorithm beats in
// both time and Gap. Where a grey algorithm is on the front, it has a marker that the legend names.
func (b Benchmark) Times() *Panels {
	entrants, picker := b.entrants()
	entrants = byEmphasis(entrants)
	fronts := make([][]int, len(b.Data))
	for data := range fronts {
		fronts[data] = paretoFront(entrants, data)
	}
	named := map[int]chart.Key{} // the look of the algorithms that the legend names
	var untimed []string
	for i, e := range entrants {
		switch {
		case !slices.ContainsFunc(e.Results, BenchmarkResult.isTimed):
			untimed = append(untimed, e.legendName())
		case e.Emphasis != chart.Faint:
			named[i] = e.Key
		case slices.ContainsFunc(fronts, func(front []int) bool { return slices.Contains(front, i) }):
			named[i] = chart.Key{Style: picker.Named(e.Name)}
		}
	}
	hasOthers := false
	series := make([][]chart.Series, len(b.Data))
	for data, front := range fronts {
		var others []chart.Series
		for i, e := range entrants {
			switch r := e.Results[data]; {
			case !r.isTimed():
			case e.Emphasis != chart.Faint || slices.Contains(front, i):
				series[data] = append(series[data], r.timePoint(named[i]))
			default:
				others, hasOthers = append(others, r.timePoint(e.Key)), true
			}
		}
		series[data] = append(series[data], others...)
	}
	return b.panels(func(data int) *plot.Plot {
		p := newBenchmarkPlot(timeLabel, b.Measure)
		var stairs chart.Staircase
		for _, i := range fronts[data] {
			r := entrants[i].Results[data]
			stairs.X, stairs.Y = append(stairs.X, r.shownSeconds()), append(stairs.Y, r.Value)
		}
		p.Add(stairs)
		chart.AddSeries(p, series[data], false)
		if p.Y.Min < p.Y.Max { // the best results crowd at one end, and their markers need room to move
			room := 0.1 * (p.Y.Max - p.Y.Min)
			p.Y.Min, p.Y.Max = max(p.Y.Min-room, min(p.Y.Min, 0)), p.Y.Max+room
		}
		for i, e := range entrants {
			if key, ok := named[i]; ok {
				p.Legend.Add(e.legendName(), key)
			}
		}
		if hasOthers {
			p.Legend.Add("others", chart.Key{Style: theme.Background, Emphasis: chart.Faint})
		}
		p.Legend.Add("Pareto front", chart.Staircase{})
		chart.TightenLegend(&p.Legend)
		if len(entrants) > 1 || len(untimed) > 0 {
			chart.SetNote(p, noteOnTimes(untimed))
		}
		return frameTimes(p)
	})
}

func noteOnTimes(untimed []string) string {
	const mostNames = 4
	if len(untimed) > mostNames+1 {
		untimed = append(untimed[:mostNames:mostNames], "and "+chart.Others(len(untimed)-mostNames))
	}
	if len(untimed) == 0 {
		return noteOnMovedMarkers
	}
	return noteOnMovedMarkers + " Not shown, because no time is known: " + strings.Join(untimed, ", ") + "."
}

func (r BenchmarkResult) isTimed() bool {
	return !r.Missing && chart.Finite(r.Seconds) && chart.Finite(r.Value)
}

func (r BenchmarkResult) shownSeconds() float64 { return max(r.Seconds, clockStep) }

// timePoint returns the result as a single point. It has an error bar if Value is the end of the curve.
func (r BenchmarkResult) timePoint(key chart.Key) chart.Series {
	s := chart.Series{X: []float64{r.shownSeconds()}, Y: []float64{r.Value}, Style: key.Style, Emphasis: key.Emphasis}
	if last := len(r.Curve) - 1; last >= 0 && last < len(r.StdErr) && math.Abs(r.Curve[last]-r.Value) <= 1e-9*math.Abs(r.Value) {
		s.Error = halfWidths(r.StdErr[last : last+1])
	}
	return s
}

// paretoFront returns the indices of the algorithms on the front of a data set, fastest first.
// It compares gaps and not values, because a lower value is better for some measures.
func paretoFront(entrants []entrant, data int) (front []int) {
	for i, e := range entrants {
		r := e.Results[data]
		if r.isTimed() && !math.IsNaN(r.Gap) && !slices.ContainsFunc(entrants, func(other entrant) bool { return other.Results[data].dominates(r) }) {
			front = append(front, i)
		}
	}
	slices.SortStableFunc(front, func(i, j int) int {
		return cmp.Compare(entrants[i].Results[data].Seconds, entrants[j].Results[data].Seconds)
	})
	return front
}

func (r BenchmarkResult) dominates(other BenchmarkResult) bool {
	return r.isTimed() && r.Seconds <= other.Seconds && r.Gap <= other.Gap && (r.Seconds < other.Seconds || r.Gap < other.Gap)
}
