package figure

import (
	"image/color"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	titleSize vg.Length = 11
	labelSize vg.Length = 10
	tickSize  vg.Length = 9
	smallSize vg.Length = 8

	// edge is the blank strip around a figure.
	edge vg.Length = 4
)

var (
	ink       = rgb(0x222222)
	gridColor = rgb(0xE8E8E8)
	white     = rgb(0xFFFFFF)
)

func rgb(hex uint32) color.NRGBA {
	return color.NRGBA{R: uint8(hex >> 16), G: uint8(hex >> 8), B: uint8(hex), A: 255}
}

func translucent(c color.NRGBA, opacity float64) color.NRGBA {
	c.A = uint8(255*opacity + 0.5)
	return c
}

// blend returns the colour that lies the given share of the way from a to b.
func blend(a, b color.NRGBA, share float64) color.NRGBA {
	mix := func(x, y uint8) uint8 { return uint8(float64(x) + (float64(y)-float64(x))*share + 0.5) }
	return color.NRGBA{R: mix(a.R, b.R), G: mix(a.G, b.G), B: mix(a.B, b.B), A: 255}
}

// inkOn returns the text colour that reads best on a background.
func inkOn(background color.NRGBA) color.NRGBA {
	if color.GrayModel.Convert(background).(color.Gray).Y < 135 {
		return white
	}
	return ink
}

// plainText draws users' text safely: it composes accents, which the font
// cannot stack, and blanks control characters, which XML forbids.
type plainText struct{ text.Plain }

func printable(s string) string {
	return strings.Map(func(r rune) rune {
		if r != '\n' && unicode.IsControl(r) || r == 0xFFFE || r == 0xFFFF {
			return ' '
		}
		return r
	}, norm.NFC.String(s))
}

func (p plainText) Box(s string, f font.Font) (width, height, depth vg.Length) {
	return p.Plain.Box(printable(s), f)
}

func (p plainText) Draw(c vg.Canvas, s string, style text.Style, at vg.Point) {
	p.Plain.Draw(c, printable(s), style, at)
}

// axisText claims no width. On a logarithmic axis gonum would reserve it around
// the mean of the two ends, which lies near the upper one, and squeeze the data.
type axisText struct{ text.Handler }

func (a axisText) Box(s string, f font.Font) (width, height, depth vg.Length) {
	_, height, depth = a.Handler.Box(s, f)
	return 0, height, depth
}

func textStyle(size vg.Length, x text.XAlignment, y text.YAlignment) text.Style {
	return text.Style{
		Color:   ink,
		Font:    font.Font{Typeface: "Liberation", Variant: "Sans", Size: size},
		XAlign:  x,
		YAlign:  y,
		Handler: plainText{text.Plain{Fonts: font.DefaultCache}},
	}
}

// writeCentred puts the middle of the capitals at the point. Gonum's YCenter
// sits visibly lower.
func writeCentred(c draw.Canvas, style text.Style, at vg.Point, s string) {
	style.YAlign = text.YCenter
	c.FillText(style, at.Add(vg.Point{Y: 0.11 * style.Font.Size}), s)
}

// shortened cuts s, if need be, so that it fits the width.
func shortened(s string, style text.Style, width vg.Length) string {
	if style.Width(s) <= width {
		return s
	}
	runes := []rune(s)
	runes = runes[:min(len(runes), 200)]
	for len(runes) > 1 && style.Width(string(runes)+"…") > width {
		runes = runes[:len(runes)-1]
	}
	return string(runes) + "…"
}

func stroke(c color.Color, width vg.Length) draw.LineStyle {
	return draw.LineStyle{Color: c, Width: width}
}

// newPlot returns a plot in the house style, with room for a legend at its right.
func newPlot(xLabel, yLabel string) *plot.Plot {
	p := plot.New()
	p.Title.TextStyle = textStyle(titleSize, text.XCenter, text.YTop)
	p.Title.TextStyle.YAlign -= 0.45 // gonum sets the title against the very edge
	p.Title.Padding = 7
	p.X.Label.Text, p.Y.Label.Text = xLabel, yLabel
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Label.TextStyle = textStyle(labelSize, text.XCenter, text.YBottom)
		axis.Label.TextStyle.Handler = axisText{axis.Label.TextStyle.Handler}
		axis.Label.Padding = 3
		axis.Tick.Label = textStyle(tickSize, axis.Tick.Label.XAlign, axis.Tick.Label.YAlign)
		axis.LineStyle, axis.Tick.LineStyle = stroke(ink, 0.6), stroke(ink, 0.6)
		axis.Tick.Length = 3
		axis.Tick.Marker = roundTicks{}
	}
	// Nudges, in lines of text: away from the edges, and level with ticks and keys.
	p.X.Label.TextStyle.YAlign += 0.15
	p.Y.Label.TextStyle.YAlign -= 0.25
	p.Y.Label.Padding += 2
	p.X.Tick.Label.YAlign -= 0.15
	p.Y.Tick.Label.YAlign -= 0.1
	p.Legend.TextStyle = textStyle(tickSize, text.XLeft, text.YBottom-0.12)
	p.Legend.Top = true
	p.Legend.Padding = 7
	p.Legend.XOffs = -edge
	p.Legend.YOffs = -edge
	p.Legend.ThumbnailWidth = 24
	p.Add(margins{})
	return p
}

// newChart is newPlot with faint lines at the ticks of the y axis.
func newChart(xLabel, yLabel string) *plot.Plot {
	p := newPlot(xLabel, yLabel)
	p.Add(gridLines{})
	return p
}

// newBoard returns a plot without axes, whose data area is the unit square.
func newBoard(title string) *plot.Plot {
	p := newPlot("", "")
	p.Title.Text = title
	p.HideAxes()
	p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = 0, 1, 0, 1
	return p
}

// margins keeps the data away from the edges, and from a legend on the right.
type margins struct{}

func (margins) Plot(draw.Canvas, *plot.Plot) {}

func (margins) GlyphBoxes(p *plot.Plot) []plot.GlyphBox {
	right := 3 * edge
	if width := legendSize(p.Legend).X; width > 0 && !p.Legend.Left {
		right += width + edge
	}
	return []plot.GlyphBox{{X: 1, Y: 1, Rectangle: vg.Rectangle{Max: vg.Point{X: right, Y: 2 * edge}}}}
}

func legendSize(legend plot.Legend) vg.Point { return legend.Rectangle(draw.Canvas{}).Size() }

type gridLines struct{}

func (gridLines) Plot(c draw.Canvas, p *plot.Plot) {
	for _, tick := range p.Y.Tick.Marker.Ticks(p.Y.Min, p.Y.Max) {
		if y := c.Y(p.Y.Norm(tick.Value)); !tick.IsMinor() && c.ContainsY(y) {
			c.StrokeLine2(stroke(gridColor, 0.5), c.Min.X, y, c.Max.X, y)
		}
	}
}

// remarkRoom is the share of the y axis to add so that a remark covers no data.
const remarkRoom = 0.12

// A remark is a line of text in the top left corner of the data area.
type remark string

func (r remark) Plot(c draw.Canvas, _ *plot.Plot) {
	style, corner := textStyle(tickSize, text.XLeft, text.YTop), vg.Point{X: c.Min.X, Y: c.Max.Y + 3}
	fill(c, white, style.Rectangle(string(r)).Add(corner).Path()) // hides a grid line
	c.FillText(style, corner, string(r))
}
