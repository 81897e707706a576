// Package projector adapts a figure to a projector, which has few pixels and washes out pale colours.
//
// Figures are designed for print. For a projector they keep their layout, but are
// shown larger, and are drawn on a [Canvas] that strengthens thin and pale lines.
//
// This is for hyperseed's own use.
package projector

import (
	"image/color"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Zoom is how much larger than its size in print a figure is shown. A plot of the default width is
// then 860 pixels wide, which fills JupyterLab on a screen of 1024 by 768.
const Zoom = 1.4

const (
	// thinnestLine is one and a half pixels after the zoom.
	thinnestLine vg.Length = 0.8
	// A colour is pale if its weakest channel is in this range. The colours of series are
	// darker. Grid lines and white gaps are lighter, and are meant to stay in the background.
	paleFrom, paleTo = 0xA0, 0xE0
)

// A Canvas passes all drawing on to another canvas, with stronger lines and marks.
// It does not change an opaque area, because the shade of an area may stand for a value.
type Canvas struct {
	vg.Canvas
	colour color.NRGBA
	pushed []color.NRGBA
}

// New returns a canvas that draws on c.
func New(c vg.Canvas) *Canvas { return &Canvas{Canvas: c, colour: color.NRGBA{A: 255}} }

// ForProjector marks the canvas for [Shows].
func (c *Canvas) ForProjector() {}

// Shows reports whether what is drawn on c is meant for a projector.
func Shows(c vg.Canvas) bool {
	if area, ok := c.(draw.Canvas); ok {
		return Shows(area.Canvas)
	}
	_, ok := c.(interface{ ForProjector() })
	return ok
}

// SetLineWidth widens a thin line. A width of 0 still means that there is no line.
func (c *Canvas) SetLineWidth(width vg.Length) {
	if width > 0 {
		width = max(width, thinnestLine)
	}
	c.Canvas.SetLineWidth(width)
}

// SetColor sets the colour. As on gonum's canvases, nil means black.
func (c *Canvas) SetColor(colour color.Color) {
	if colour == nil {
		colour = color.Black
	}
	c.colour = color.NRGBAModel.Convert(colour).(color.NRGBA)
	c.Canvas.SetColor(colour)
}

// Push saves the state of the canvas.
func (c *Canvas) Push() {
	c.pushed = append(c.pushed, c.colour)
	c.Canvas.Push()
}

// Pop restores the state that Push saved.
func (c *Canvas) Pop() {
	last := len(c.pushed) - 1
	c.colour, c.pushed = c.pushed[last], c.pushed[:last]
	c.Canvas.Pop()
}

// Stroke draws a line, which is made darker if it is pale, and more opaque if it is translucent.
func (c *Canvas) Stroke(path vg.Path) {
	colour := moreOpaque(c.colour)
	if weakest := min(colour.R, colour.G, colour.B); paleFrom <= weakest && weakest <= paleTo {
		colour.R, colour.G, colour.B = colour.R-colour.R/4, colour.G-colour.G/4, colour.B-colour.B/4
	}
	c.Canvas.SetColor(colour)
	c.Canvas.Stroke(path)
	c.Canvas.SetColor(c.colour)
}

// Fill fills a path. A colour that is at least half opaque belongs to a marker or an arrowhead,
// and is made more opaque. A fainter one belongs to a band or a hyperedge, which must not hide other marks.
func (c *Canvas) Fill(path vg.Path) {
	if c.colour.A >= 128 {
		c.Canvas.SetColor(moreOpaque(c.colour))
		defer c.Canvas.SetColor(c.colour)
	}
	c.Canvas.Fill(path)
}

// moreOpaque returns the colour that results from painting twice.
func moreOpaque(colour color.NRGBA) color.NRGBA {
	transparency := 255 - int(colour.A)
	colour.A = uint8(255 - transparency*transparency/255)
	return colour
}
