package figure

import (
	"fmt"

	"gonum.org/v1/plot"

	"hyperseed/engine/figure/internal/chart"
	"hyperseed/engine/figure/internal/drawing"
	"hyperseed/engine/figure/internal/theme"
	"hyperseed/engine/hypergraph"
	"hyperseed/engine/outbreak"
	"hyperseed/engine/spread"
)

// Protection draws the spread that each algorithm leaves against the number of vaccinated nodes
// or closed hyperedges, with a 95% confidence band.
func Protection(p *outbreak.Protection) *plot.Plot {
	xLabel := "Number of vaccinated nodes K"
	if p.Hyperedges {
		xLabel = "Number of closed hyperedges K"
	}
	return choiceCurves(p.Hypergraph, p.Process, xLabel, "Expected spread σ", p.Choices)
}

// Detection draws each algorithm's objective against the number of sentinels, with a 95% confidence band.
func Detection(d *outbreak.Detection) *plot.Plot {
	yLabel := map[outbreak.Objective]string{
		outbreak.Detected: "Chance of detection",
		outbreak.Time:     "Mean step of detection",
		outbreak.Infected: "Nodes infected before detection",
	}[d.Objective]
	return choiceCurves(d.Hypergraph, d.Process, "Number of sentinels K", yLabel, d.Choices)
}

func choiceCurves(h *hypergraph.Hypergraph, process spread.Process, xLabel, yLabel string, choices []outbreak.Choice) *plot.Plot {
	series := make([]Series, len(choices))
	for i, c := range choices {
		s := Series{Name: c.Algorithm}
		for k, point := range c.Curve {
			s.X, s.Y, s.Error = append(s.X, float64(k)), append(s.Y, point.Mean), append(s.Error, z95*point.StdErr)
		}
		series[i] = s
	}
	p := chart.New(xLabel, yLabel)
	addSeries(p, series, theme.StylesOfAlgorithms(namesOf(series)), true)
	frameCurves(p)
	p.Title.Text = joined(h.Name(), fmt.Sprint(process))
	addRemark(p, drawing.Unused(h))
	return p
}
