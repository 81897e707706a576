package figure

import (
	"fmt"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Bars draws a horizontal bar for each name, from the top down, with its value
// at its end. Algorithms get their own colours.
func Bars(label string, names []string, values []float64) *plot.Plot {
	if len(names) != len(values) {
		panic(fmt.Sprintf("figure: %d names for %d bars", len(names), len(values)))
	}
	const mostNames = 25
	p := newPlot(label, "")
	styles := stylesOfAlgorithms(names)
	algorithms := slices.ContainsFunc(names, func(name string) bool { _, ok := builtInStyle(name); return ok })
	var bars boxes
	for i, value := range values {
		if !finite(value) {
			continue
		}
		bar := box{x: [2]float64{0, value}, y: [2]float64{float64(i) - 0.35, float64(i) + 0.35}, color: blue}
		if algorithms {
			bar.color = styles[i].color
		}
		if len(names) <= mostNames {
			bar.beside = shortNumber(value)
		}
		bars = append(bars, bar)
	}
	p.Add(bars)
	nameTicks(&p.Y, names, mostNames)
	downwards(&p.Y)
	bare(&p.Y)
	return p
}

func shortNumber(x float64) string {
	if size := math.Abs(x); size >= 1000 && size < 1e9 {
		return fmt.Sprintf("%.0f", x)
	}
	return fmt.Sprintf("%.4g", x)
}

// Histogram counts the values in bins of equal width. Whole numbers get bins of
// whole width. Values that are NaN or infinite are left out.
func Histogram(xLabel string, values []float64) *plot.Plot {
	p := newChart(xLabel, "Count")
	values = slices.DeleteFunc(slices.Clone(values), func(x float64) bool { return !finite(x) })
	if len(values) == 0 {
		return p
	}
	from, span := slices.Min(values), slices.Max(values)-slices.Min(values)
	bins := min(max(math.Ceil(math.Sqrt(float64(len(values)))), 10), 50)
	width := span / bins
	whole := !slices.ContainsFunc(values, func(x float64) bool { return x != math.Trunc(x) })
	if whole || span == 0 {
		width = math.Ceil((span + 1) / max(bins, 30))
		from, bins = from-0.5, math.Ceil((span+1)/width)
	}
	bars := make(boxes, int(bins))
	for i := range bars {
		bars[i] = box{x: [2]float64{from + float64(i)*width, from + float64(i+1)*width}, color: blue}
	}
	for _, x := range values {
		bars[min(int((x-from)/width), len(bars)-1)].y[1]++
	}
	p.Add(bars)
	p.X.Tick.Marker, p.Y.Tick.Marker = roundTicks{whole}, roundTicks{whole: true}
	p.Y.Min, p.X.Padding = 0, 0.5
	return p
}

// A box is a filled rectangle in data coordinates: a bar, or a tile of a map.
type box struct {
	x, y           [2]float64
	color          color.NRGBA
	inside, beside string
}

type boxes []box

func (bs boxes) DataRange() (xMin, xMax, yMin, yMax float64) {
	xMin, xMax, yMin, yMax = math.Inf(1), math.Inf(-1), math.Inf(1), math.Inf(-1)
	for _, b := range bs {
		xMin, xMax = min(xMin, b.x[0], b.x[1]), max(xMax, b.x[0], b.x[1])
		yMin, yMax = min(yMin, b.y[0], b.y[1]), max(yMax, b.y[0], b.y[1])
	}
	return xMin, xMax, yMin, yMax
}

func besideStyle() text.Style { return textStyle(smallSize, text.XLeft, text.YCenter) }

func (bs boxes) GlyphBoxes(p *plot.Plot) (room []plot.GlyphBox) {
	for _, b := range bs {
		if b.beside != "" {
			size := vg.Point{X: besideStyle().Width(b.beside) + 2*edge}
			room = append(room, plot.GlyphBox{X: p.X.Norm(max(b.x[0], b.x[1])), Rectangle: vg.Rectangle{Max: size}})
		}
	}
	return room
}

func (bs boxes) Plot(c draw.Canvas, p *plot.Plot) {
	clamp := func(share float64) float64 { return min(max(share, 0), 1) }
	for _, b := range bs {
		x0, x1 := c.X(clamp(p.X.Norm(b.x[0]))), c.X(clamp(p.X.Norm(b.x[1])))
		y0, y1 := c.Y(clamp(p.Y.Norm(b.y[0]))), c.Y(clamp(p.Y.Norm(b.y[1])))
		area := vg.Rectangle{Min: vg.Point{X: min(x0, x1), Y: min(y0, y1)}, Max: vg.Point{X: max(x0, x1), Y: max(y0, y1)}}
		size, middle := area.Size(), area.Min.Add(area.Max).Scale(0.5)
		gap := vg.Point{X: min(0.3, size.X/8), Y: min(0.3, size.Y/8)}
		fill(c, b.color, vg.Rectangle{Min: area.Min.Add(gap), Max: area.Max.Sub(gap)}.Path())
		if b.beside != "" {
			writeCentred(c, besideStyle(), vg.Point{X: area.Max.X + 3, Y: middle.Y}, b.beside)
		}
		if b.inside != "" {
			style := textStyle(tickSize, text.XCenter, text.YCenter)
			style.Color = inkOn(b.color)
			style.Font.Size *= min(1, 0.9*size.X/style.Width(b.inside), size.Y/style.Height(b.inside))
			if style.Font.Size >= 4 {
				writeCentred(c, style, middle, b.inside)
			}
		}
	}
}

// A swatch is a box's entry in a legend.
type swatch color.NRGBA

func (s swatch) Thumbnail(c *draw.Canvas) {
	half := vg.Point{X: 7, Y: 4.5}
	fill(*c, color.NRGBA(s), vg.Rectangle{Min: c.Center().Sub(half), Max: c.Center().Add(half)}.Path())
}
