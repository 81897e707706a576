// Package drawing draws hypergraphs, and runs on them.
//
// A [Sketch] gives each node a position. A [Scene] is a sketch scaled to a canvas.
// Each hyperedge is drawn as the rounded convex hull of its members, and arrows show any direction. The sizes and
// opacities in this package affect only the appearance of figures, which the image
// tests of package figure record.
package drawing

import (
	"cmp"
	"fmt"
	"image/color"
	"math"
	"slices"
	"unicode/utf8"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"hyperseed/engine/figure/internal/chart"
	"hyperseed/engine/figure/internal/drawing/layout"
	"hyperseed/engine/figure/internal/theme"
	"hyperseed/engine/hypergraph"
	"hyperseed/engine/support/projector"
)

const (
	maxDrawnNodes      = 5000
	maxDrawnIncidences = 100_000
	maxLabelledNodes   = 60   // beyond this, only highlighted nodes have labels
	maxNamedEdges      = 8    // as many as there are colours
	usualFill          = 0.13 // the opacity of a hull that overlaps few others
	hullLevels         = 5    // the number of different distances between a hull and its nodes
)

var edgeColors = []color.NRGBA{theme.Blue, theme.Orange, theme.Green, theme.Pink, theme.Indigo, theme.Olive, theme.Sky, theme.Wine}

// A Sketch is a hypergraph with positions for its nodes.
type Sketch struct {
	h     *hypergraph.Hypergraph
	edges [][]int
	at    []r2.Vec
	// level says how far each hull is drawn from its nodes. Hulls that meet at a
	// node get different levels, so they stay apart, with the smaller hull inside.
	level []int
}

// TooLarge returns the reason why h cannot be drawn, if there is one.
func TooLarge(h *hypergraph.Hypergraph) string {
	if h.NumNodes() <= maxDrawnNodes && h.NumIncidences() <= maxDrawnIncidences {
		return ""
	}
	return fmt.Sprintf("Too large to draw: %d nodes and %d incidences.\nThe limits are %d and %d.",
		h.NumNodes(), h.NumIncidences(), maxDrawnNodes, maxDrawnIncidences)
}

// NewSketch lays out h.
func NewSketch(h *hypergraph.Hypergraph) *Sketch {
	s := &Sketch{h: h, edges: make([][]int, h.NumHyperedges()), level: make([]int, h.NumHyperedges())}
	bySize := make([]int, len(s.edges))
	for e := range s.edges {
		s.edges[e], bySize[e] = h.Members(e), e
	}
	s.at = layout.Place(h.NumNodes(), s.edges)

	slices.SortStableFunc(bySize, func(a, b int) int { return cmp.Compare(h.Size(a), h.Size(b)) })
	used := make([][hullLevels]int, h.NumNodes())
	for _, e := range bySize {
		var clashes [hullLevels]int
		for _, v := range s.edges[e] {
			for level, count := range used[v] {
				clashes[level] += count
			}
		}
		s.level[e] = slices.Index(clashes[:], slices.Min(clashes[:]))
		for _, v := range s.edges[e] {
			used[v][s.level[e]]++
		}
	}
	return s
}

// labelsFitInside reports whether labels go in the nodes, and not beside them.
func (s *Sketch) labelsFitInside() bool {
	for v := range s.at {
		if utf8.RuneCountInString(s.h.Label(v)) > 3 {
			return false
		}
	}
	return len(s.at) <= maxLabelledNodes
}

// A Scene is a sketch fitted to a canvas. Its methods draw the layers.
type Scene struct {
	*Sketch
	frame        vg.Rectangle
	points       []r2.Vec  // in points on the canvas
	radius       vg.Length // of a node
	padding      vg.Length // of the hulls around their nodes, as a share of the usual
	labelsInside bool
	// linkArrowheads, unless it is nil, holds the heads of the arrows that are drawn in place of the hyperedges.
	linkArrowheads []vg.Point
}

func onCanvas(p r2.Vec) vg.Point { return vg.Point{X: vg.Length(p.X), Y: vg.Length(p.Y)} }

func (s *Scene) point(v int) vg.Point { return onCanvas(s.points[v]) }

func (s *Scene) hullRadius(level int) vg.Length {
	return s.radius * (1 + s.padding*(0.5+0.36*vg.Length(level)))
}

// outline returns the rounded hull of a hyperedge that is not empty.
func (s *Scene) outline(e int) (path vg.Path) {
	hull, radius := layout.Hull(s.points, s.edges[e]), s.hullRadius(s.level[e])
	if len(hull) == 1 {
		return theme.Circle.Path(onCanvas(hull[0]), radius)
	}
	outwards := func(side int) float64 {
		along := r2.Sub(hull[(side+1)%len(hull)], hull[side%len(hull)])
		return math.Atan2(-along.X, along.Y)
	}
	for i, corner := range hull {
		from := outwards(i + len(hull) - 1)
		turn := math.Mod(outwards(i)-from+4*math.Pi, 2*math.Pi)
		if turn > 1.5*math.Pi { // a straight corner, rounded the wrong way
			turn = 0
		}
		if i == 0 {
			path.Move(theme.Polar(onCanvas(corner), radius, from))
		}
		path.Arc(onCanvas(corner), radius, from, turn)
	}
	path.Close()
	return path
}

// drawHulls draws every hyperedge, fainter the more of them overlap.
func (s *Scene) drawHulls(c draw.Canvas, colors []color.NRGBA, maxFill float64) {
	all := make([]int, len(s.edges))
	for e := range all {
		all[e] = e
	}
	s.drawHullsOf(c, all, colors, maxFill)
}

// drawHullsOf is like drawHulls, for only some of the hyperedges.
func (s *Scene) drawHullsOf(c draw.Canvas, edges []int, colors []color.NRGBA, maxFill float64) {
	layers := 0.0 // how many hulls cover a point of the frame, on average
	for _, e := range edges {
		layers += layout.Area(layout.Hull(s.points, s.edges[e])) / float64(s.frame.Size().X*s.frame.Size().Y)
	}
	fillOpacity, lineOpacity := min(maxFill, (maxFill+0.01)/layers), min(1, max(0.12, 4/math.Sqrt(float64(len(edges)))))
	// An arrow is smaller than an outline, so it needs a stronger colour.
	arrowColour := func(e int) color.Color {
		return theme.Translucent(theme.Blend(colors[e%len(colors)], theme.Ink, 0.2), min(1, 1.5*lineOpacity))
	}
	for _, e := range edges {
		if _, _, isArc := s.arc(e); isArc || len(s.edges[e]) == 0 {
			continue
		}
		outline, colour := s.outline(e), colors[e%len(colors)]
		if fillOpacity > 0.02 {
			theme.Fill(c, theme.Translucent(colour, fillOpacity), outline)
		}
		if maxFill > usualFill { // the colour is a value, and may be too pale for a line
			colour = theme.Blend(colour, theme.Ink, 0.25)
		}
		theme.Trace(c, theme.Stroke(theme.Translucent(colour, lineOpacity), min(0.9, s.radius/6)), outline)
	}
	for _, e := range edges {
		if tail, head, isArc := s.arc(e); isArc {
			s.drawArrow(c, tail, head, arrowColour(e), 0.9)
		} else if s.hasJunction(e) {
			s.drawJunction(c, e, arrowColour(e))
		}
	}
}

// A Look is how a node is drawn. A bold node has a thick outline, so it stands out without colour too.
type Look struct {
	Color color.NRGBA
	Bold  bool
}

var (
	PlainLook     = Look{Color: theme.White}
	HighlightLook = Look{Color: theme.Vermilion, Bold: true}
)

func (l Look) draw(c draw.Canvas, at vg.Point, radius vg.Length) {
	width := min(0.7, radius/5)
	if l.Bold {
		radius, width = max(radius, 3.2), max(2.4*width, 1)
	}
	disc := theme.Circle.Path(at, radius)
	theme.Fill(c, l.Color, disc)
	theme.Trace(c, theme.Stroke(theme.Ink, width), disc)
}

func (l Look) Thumbnail(c *draw.Canvas) { l.draw(*c, c.Center(), 4.5) }

func (s *Scene) drawNode(c draw.Canvas, v int, l Look) {
	l.draw(c, s.point(v), s.radius)
	if s.labelsInside {
		size := 1.2 * s.radius
		if projector.Shows(c) { // the largest size at which two digits stay inside the node
			size = 1.45 * s.radius
		}
		style := theme.TextStyle(min(theme.LabelSize, size), text.XCenter, text.YCenter)
		style.Color = theme.InkOn(l.Color)
		style.Font.Size *= min(1, 1.7*s.radius/style.Width(s.h.Label(v)))
		theme.WriteCentred(c, style, s.point(v), s.h.Label(v))
	}
}

// Plot returns a plot that fits the sketch to its canvas and then calls paint.
func (s *Sketch) Plot(title string, paint func(draw.Canvas, *Scene)) *plot.Plot {
	p := chart.NewBlank(title)
	p.Add(chart.Painter(func(c draw.Canvas) { paint(c, s.Fit(c.Rectangle)) }))
	return p
}
