package figure

import (
	"bytes"
	"fmt"
	"io"
	"reflect"
	"slices"

	xfont "golang.org/x/image/font"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Panels is a grid of plots, lettered (a), (b) and so on along the rows.
//
// If the plots' legends are all alike, one is drawn for all: in the last cell
// if that is free, or else on the right. An axis label that repeats along a row
// or a column is drawn once.
type Panels struct {
	// Title stands above the grid, unless it is empty.
	Title string
	// Plots can be changed until the panels are drawn.
	Plots         []*plot.Plot
	Columns       int
	Width, Height vg.Length
}

// pageWidth is that of a figure across both columns of a journal.
const pageWidth = 7.2 * vg.Inch

// Grid arranges plots in the given number of columns, at the width of a
// journal's page. With 0 columns it chooses the number itself.
func Grid(columns int, plots ...*plot.Plot) *Panels {
	if i := slices.Index(plots, nil); i >= 0 {
		panic(fmt.Sprintf("figure: plot %d of the grid is nil", i))
	}
	if columns < 1 {
		if columns = min(max(len(plots), 1), 3); len(plots) == 4 {
			columns = 2
		}
	}
	g := &Panels{Plots: slices.Clone(plots), Columns: columns, Width: pageWidth}
	g.Height = vg.Length(g.rows()) * min(plotHeight, 0.6*vg.Inch+0.62*pageWidth/vg.Length(columns))
	return g
}

func (g *Panels) columns() int { return max(g.Columns, 1) }
func (g *Panels) rows() int    { return max((len(g.Plots)+g.columns()-1)/g.columns(), 1) }

// Size returns the width and the height.
func (g *Panels) Size() (width, height vg.Length) { return g.Width, g.Height }

// String describes the figure where it cannot be shown.
func (g *Panels) String() string {
	if len(g.Plots) == 1 {
		return "[figure]"
	}
	return fmt.Sprintf("[figure of %d panels]", len(g.Plots))
}

// WriterTo draws the panels at another size, in any of gonum's formats.
func (g *Panels) WriterTo(width, height vg.Length, format string) (io.WriterTo, error) {
	data, err := render(g, width, height, format)
	return bytes.NewReader(data), err
}

// Draw draws the panels on c.
func (g *Panels) Draw(c draw.Canvas) {
	fill(c, white, c.Path())
	c = draw.Crop(c, edge, 0, edge/2, -edge)
	if g.Title != "" {
		style := textStyle(titleSize, text.XCenter, text.YTop)
		c.FillText(style, vg.Point{X: c.Center().X, Y: c.Max.Y}, g.Title)
		c.Max.Y -= style.Height(g.Title) + 2*edge
	}
	legend, shared := g.sharedLegend()
	tiles := draw.Tiles{Rows: g.rows(), Cols: g.columns(), PadY: 2 * edge}
	if shared {
		area := tiles.At(c, tiles.Cols-1, tiles.Rows-1)
		if size := legendSize(legend); len(g.Plots) == tiles.Rows*tiles.Cols || size.X > area.Size().X || size.Y > area.Size().Y {
			area = c
			area.Min.X = c.Max.X - size.X - 2*edge
			c.Max.X = area.Min.X
		}
		drawCentredLegend(area, legend)
	}

	// The copies lose their titles to headings, which start at the data's left edge.
	const headingHeight = labelSize + 2
	tiles.PadTop, tiles.PadY = headingHeight, tiles.PadY+headingHeight
	copies := make([][]*plot.Plot, tiles.Rows)
	for row := range copies {
		copies[row] = make([]*plot.Plot, tiles.Cols)
	}
	for i, p := range g.Plots {
		panel := *p
		panel.Title.Text, panel.BackgroundColor = "", nil
		if i%tiles.Cols > 0 && g.Plots[i-1].Y.Label.Text == p.Y.Label.Text {
			panel.Y.Label.Text = ""
		}
		if below := i + tiles.Cols; below < len(g.Plots) && g.Plots[below].X.Label.Text == p.X.Label.Text {
			panel.X.Label.Text = ""
		}
		if shared {
			panel.Legend = plot.NewLegend()
		}
		copies[i/tiles.Cols][i%tiles.Cols] = &panel
	}
	areas := plot.Align(copies, tiles, c)
	for i := range g.Plots {
		panel, area := copies[i/tiles.Cols][i%tiles.Cols], areas[i/tiles.Cols][i%tiles.Cols]
		fitNames(panel, panel.DataCanvas(area).Size())
	}
	areas = plot.Align(copies, tiles, c)
	for i := range g.Plots {
		panel, area := copies[i/tiles.Cols][i%tiles.Cols], areas[i/tiles.Cols][i%tiles.Cols]
		panel.Draw(area)
		data := panel.DataCanvas(area)
		area.Min.X, area.Max.Y = data.Min.X-panel.Y.Padding, data.Max.Y+2*edge
		g.drawHeading(area, i)
	}
}

// drawHeading writes panel i's letter and title above the area.
func (g *Panels) drawHeading(area draw.Canvas, i int) {
	at := vg.Point{X: area.Min.X, Y: area.Max.Y}
	style := textStyle(labelSize, text.XLeft, text.YBottom)
	if len(g.Plots) > 1 {
		bold, letter := style, "("+letters(i)+")"
		bold.Font.Weight = xfont.WeightBold
		area.FillText(bold, at, letter)
		at.X += bold.Width(letter + " ")
	}
	title, room := g.Plots[i].Title.Text, area.Max.X-at.X
	style.Font.Size *= max(0.75, min(1, 0.99*room/style.Width(title)))
	area.FillText(style, at, shortened(title, style, room))
}

// letters counts a, b, …, z, aa, ab and so on.
func letters(i int) string {
	if i < 26 {
		return string(rune('a' + i))
	}
	return letters(i/26-1) + letters(i%26)
}

func (g *Panels) sharedLegend() (legend plot.Legend, found bool) {
	for _, p := range g.Plots {
		switch {
		case legendSize(p.Legend).X == 0:
		case !found:
			legend, found = p.Legend, true
		case !reflect.DeepEqual(legend, p.Legend):
			return legend, false
		}
	}
	return legend, found
}

func drawCentredLegend(area draw.Canvas, legend plot.Legend) {
	spare := area.Size().Sub(legendSize(legend)).Scale(0.5)
	legend.Left, legend.Top, legend.XOffs, legend.YOffs = true, true, spare.X, -max(spare.Y-2*edge, 0)
	legend.Draw(area)
}
