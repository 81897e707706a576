// Package animation animates a run on its hypergraph: as SVG, in HTML and as a GIF.
package animation

import (
	"slices"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"hyperseed/engine/figure/internal/chart"
	"hyperseed/engine/figure/internal/drawing"
	"hyperseed/engine/figure/internal/output"
	"hyperseed/engine/figure/internal/theme"
	"hyperseed/engine/spread"
	"hyperseed/engine/support/projector"
)

const (
	frameSeconds = 0.6 // player.js has the same interval
	restFrames   = 3   // the length of the pause on the last frame, before the loop starts again
)

// A sequence holds the layers of a run's picture, and the steps that become frames.
type sequence struct {
	steps  []int
	layers []drawing.Layer
}

func newSequence(run *spread.Run) sequence {
	blank := chart.NewBlank(" ") // the blank title leaves room for the captions
	drawing.AddStates(&blank.Legend, run)
	area := blank.DataCanvas(draw.NewCanvas(nil, output.Width, output.Height)).Rectangle
	underlying := drawing.NewUnderlying(run.Hypergraph)
	scene := drawing.NewSketch(underlying.Hypergraph).Fit(area)
	background := drawing.Layer{To: run.Steps, Paint: blank.Draw}
	f := sequence{steps: underlying.Affordable(stepsOf(run)), layers: append([]drawing.Layer{background}, drawing.LayersOf(run, underlying, scene)...)}
	if remark := drawing.Unused(run.Hypergraph); remark != "" {
		f.layers = append(f.layers, drawing.Layer{To: run.Steps, Paint: func(c draw.Canvas) {
			c.FillText(theme.TextStyle(theme.TickSize, text.XRight, text.YBottom), vg.Point{X: c.Max.X - theme.Edge, Y: theme.Edge}, remark)
		}})
	}
	for _, step := range f.steps {
		f.layers = append(f.layers, drawing.Layer{From: step, To: step, Paint: func(c draw.Canvas) {
			style := theme.TextStyle(theme.TitleSize, text.XLeft, text.YTop)
			c.FillText(style, vg.Point{X: 2 * theme.Edge, Y: c.Max.Y - theme.Edge}, drawing.Caption(run, step))
		}})
	}
	return f
}

// stepsOf returns the steps to show: all of them, or a selection if the run is long.
func stepsOf(run *spread.Run) []int {
	const maxFrames = 100
	if run.Steps > maxFrames {
		return slices.Compact(append(drawing.EvenlySpaced(drawing.EventfulSteps(run), maxFrames), run.Steps))
	}
	steps := make([]int, run.Steps+1)
	for step := range steps {
		steps[step] = step
	}
	return steps
}

// frame returns a function that paints one step.
func (f sequence) frame(step int) func(draw.Canvas) {
	return projected(func(c draw.Canvas) { drawing.PaintStep(c, f.layers, step) })
}

// projected returns a function that paints for a projector. An animation is never
// printed, so it is always drawn in this way.
func projected(paint func(draw.Canvas)) func(draw.Canvas) {
	return func(c draw.Canvas) {
		c.Canvas = projector.New(c.Canvas)
		paint(c)
	}
}
