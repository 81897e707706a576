package figure

import (
	"fmt"
	"slices"

	"gonum.org/v1/plot"

	"hyperseed/engine/experiment"
	"hyperseed/engine/figure/internal/chart"
	"hyperseed/engine/figure/internal/theme"
)

// z95 is the number of standard errors in half of a 95% confidence interval.
const z95 = 1.96

// Curves draws each algorithm's spread against the number of seeds, with a 95%
// confidence band.
func Curves(c *experiment.Comparison) *plot.Plot {
	p := curves(c, algorithmsIn(c))
	p.Title.Text = describe(c)
	addRemark(p, remarkOnCurves(c))
	return p
}

// CurvePanels draws [Curves] for several comparisons with one legend, as the
// paper's Figure 4 does.
func CurvePanels(comparisons ...*experiment.Comparison) *Panels {
	sameProcess := !slices.ContainsFunc(comparisons, func(c *experiment.Comparison) bool {
		return processOf(c) != processOf(comparisons[0])
	})
	sameData := !slices.ContainsFunc(comparisons, func(c *experiment.Comparison) bool {
		return dataOf(c) != dataOf(comparisons[0])
	})
	algorithms := algorithmsIn(comparisons...)
	var plots []*plot.Plot
	var common string
	for _, c := range comparisons {
		p := curves(c, algorithms)
		switch {
		case sameProcess:
			p.Title.Text, common = dataOf(c), processOf(c)
		case sameData:
			p.Title.Text, common = processOf(c), dataOf(c)
		default:
			p.Title.Text = describe(c)
		}
		addRemark(p, remarkOnCurves(c))
		plots = append(plots, p)
	}
	g := Grid(0, plots...)
	g.Title = common
	g.Height *= 1.1
	return g
}

// CurveAndDegreePanels is [CurvePanels] with each hypergraph's degree
// distribution inset, as in the paper's Figure 7.
func CurveAndDegreePanels(comparisons ...*experiment.Comparison) *Panels {
	g := CurvePanels(comparisons...)
	for i, c := range comparisons {
		p := g.Plots[i]
		p.Title.Text = joined(p.Title.Text, variation(c.Hypergraph))
		p.Add(chart.Inset{Small: DegreeDistribution(c.Hypergraph)})
		// The y axis grows until every curve passes beneath the inset.
		for _, r := range c.Results {
			k := min(int(chart.InsetWidth*float64(len(r.Curve)))+1, len(r.Curve)-1)
			p.Y.Max = max(p.Y.Max, p.Y.Min+(r.Curve[k]-p.Y.Min)/(0.97-chart.InsetHeight))
		}
	}
	g.Height *= 0.95
	return g
}

// curves draws one comparison. Its legend lists all the given algorithms, even any
// that the comparison lacks, so that several panels can share one legend.
func curves(c *experiment.Comparison, algorithms []string) *plot.Plot {
	series := make([]Series, len(algorithms))
	for i, name := range algorithms {
		series[i].Name = name
		if r, ok := resultOf(c, name); ok {
			series[i].Y, series[i].Error = r.Curve, halfWidths(r.StdErr)
		}
	}
	p := chart.New("Number of seeds K", "Expected spread σ")
	if len(c.Results) > 0 && c.Results[0].Chosen != nil {
		p.X.Label.Text = "Number of seeded hyperedges"
	}
	addSeries(p, series, theme.StylesOfAlgorithms(algorithms), true)
	frameCurves(p)
	return p
}

// halfWidths returns half the width of the 95% confidence interval for each standard error.
func halfWidths(stdErrs []float64) (widths []float64) {
	for _, stdErr := range stdErrs {
		widths = append(widths, z95*stdErr)
	}
	return widths
}

// frameCurves sets the ends of the axes of a plot that holds curves.
func frameCurves(p *plot.Plot) {
	if p.X.Min == p.X.Max { // gonum would extend the axis to zero seeds
		p.X.Min, p.X.Max = p.X.Min-0.5, p.X.Max+0.5
	}
	if p.Y.Min < p.Y.Max/4 { // start at zero, unless that would press the curves together
		p.Y.Min = 0
	}
	p.Y.Max = chart.UpToTick(p.Y)
}

// algorithmsIn returns the names of the algorithms, in order of first appearance.
func algorithmsIn(comparisons ...*experiment.Comparison) (names []string) {
	for _, c := range comparisons {
		for _, r := range c.Results {
			if !slices.Contains(names, r.Name) {
				names = append(names, r.Name)
			}
		}
	}
	return names
}

func resultOf(c *experiment.Comparison, name string) (experiment.Result, bool) {
	i := slices.IndexFunc(c.Results, func(r experiment.Result) bool { return r.Name == name })
	if i < 0 {
		return experiment.Result{}, false
	}
	return c.Results[i], true
}

func describe(c *experiment.Comparison) string { return joined(dataOf(c), processOf(c)) }

func dataOf(c *experiment.Comparison) string {
	if c.Hypergraph == nil {
		return ""
	}
	return c.Hypergraph.Name()
}

func processOf(c *experiment.Comparison) string {
	if c.Process == nil {
		return ""
	}
	return fmt.Sprint(c.Process)
}
