package projector

import (
	"image/color"
	"testing"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/recorder"
)

// lastMark returns the colour and the line width with which the last path was drawn.
func lastMark(paint func(vg.Canvas)) (colour color.Color, width vg.Length) {
	var recording recorder.Canvas
	paint(New(&recording))
	var current color.Color
	for _, action := range recording.Actions {
		switch a := action.(type) {
		case *recorder.SetColor:
			current = color.NRGBAModel.Convert(a.Color)
		case *recorder.SetLineWidth:
			width = a.Width
		case *recorder.Stroke, *recorder.Fill:
			colour = current
		}
	}
	return colour, width
}

func TestOnlyPaleLinesAndTranslucentMarksChangeColour(t *testing.T) {
	grey, darkGrey := color.NRGBA{0xB0, 0xB0, 0xB0, 255}, color.NRGBA{0x84, 0x84, 0x84, 255}
	grid, sky := color.NRGBA{0xE8, 0xE8, 0xE8, 255}, color.NRGBA{0x56, 0xB4, 0xE9, 255}
	blue := func(opacity uint8) color.NRGBA { return color.NRGBA{0, 0x72, 0xB2, opacity} }
	for _, c := range []struct{ given, line, area color.NRGBA }{
		{grey, darkGrey, grey}, {grid, grid, grid}, {sky, sky, sky},
		{blue(128), blue(192), blue(192)}, {blue(64), blue(112), blue(64)}, {blue(0), blue(0), blue(0)},
	} {
		line, _ := lastMark(func(canvas vg.Canvas) { canvas.SetColor(c.given); canvas.Fill(nil); canvas.Stroke(nil) })
		area, _ := lastMark(func(canvas vg.Canvas) { canvas.SetColor(c.given); canvas.Stroke(nil); canvas.Fill(nil) })
		if line != c.line || area != c.area {
			t.Errorf("%v gives the line %v and the area %v", c.given, line, area)
		}
	}
}

func TestThinLinesAreWidened(t *testing.T) {
	for given, want := range map[vg.Length]vg.Length{0: 0, 0.4: thinnestLine, 2: 2} {
		if _, got := lastMark(func(canvas vg.Canvas) { canvas.SetLineWidth(given) }); got != want {
			t.Errorf("a width of %v became %v", given, got)
		}
	}
}

func TestPopRestoresTheColour(t *testing.T) {
	got, _ := lastMark(func(canvas vg.Canvas) {
		canvas.SetColor(nil)
		canvas.Push()
		canvas.SetColor(color.White)
		canvas.Pop()
		canvas.Stroke(nil)
	})
	if got != (color.NRGBA{A: 255}) {
		t.Errorf("the line is %v, and not black", got)
	}
}
