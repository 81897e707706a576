package chart

import (
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"hyperseed/engine/figure/internal/theme"
)

// A Staircase joins points by steps, each of which goes sideways first. It draws a Pareto front.
type Staircase struct{ X, Y []float64 }

func (Staircase) line() draw.LineStyle {
	return theme.Stroke(theme.RGB(0xE6DDB8), 2) // paler than any series
}

func (s Staircase) Plot(c draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&c)
	var corners []vg.Point
	for i := range s.X {
		next := c.Max.X // the last point stays the best for any longer time
		if i+1 < len(s.X) {
			next = x(s.X[i+1])
		}
		corners = append(corners, vg.Point{X: x(s.X[i]), Y: y(s.Y[i])}, vg.Point{X: next, Y: y(s.Y[i])})
	}
	c.StrokeLines(s.line(), c.ClipLinesXY(corners)...)
}

func (s Staircase) Thumbnail(c *draw.Canvas) {
	middle := c.Center()
	low, high := middle.Y-2, middle.Y+2
	c.StrokeLines(s.line(), []vg.Point{{X: c.Min.X + 4, Y: low}, {X: middle.X, Y: low}, {X: middle.X, Y: high}, {X: c.Max.X - 4, Y: high}})
}
