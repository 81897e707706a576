package figure

import (
	"fmt"
	"image/color"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg/draw"

	"hyperseed/engine/hypergraph"
)

// Hypergraph draws h with a force layout, each hyperedge as a rounded hull
// around its members, and the given nodes highlighted.
//
// The layout keeps other nodes out of a hull where it can. In a dense
// hypergraph it cannot, and [Incidence] is the exact picture. Past 60 nodes
// only highlighted ones have labels. Past 5,000 nodes or 100,000 incidences the
// plot only says that h is too large.
func Hypergraph(h *hypergraph.Hypergraph, highlight ...int) *plot.Plot {
	return drawing(h, highlighted(h, highlight), drawHyperedges)
}

// Graph draws the ordinary graph of h, which links nodes that share a
// hyperedge. The nodes lie where [Hypergraph] puts them.
func Graph(h *hypergraph.Hypergraph, highlight ...int) *plot.Plot {
	const maxLinks = 200_000
	links := 0
	for _, degree := range h.Degrees() {
		links += degree
	}
	if links /= 2; links > maxLinks {
		return notice(h.Name(), fmt.Sprintf("Too large to draw: %d links. The limit is %d.", links, maxLinks))
	}
	return drawing(h, highlighted(h, highlight), func(c draw.Canvas, s *scene) {
		line := stroke(translucent(ink, min(0.6, max(0.04, 2*float64(h.NumNodes())/float64(links)))), min(0.8, s.radius/6))
		for v := range h.NumNodes() {
			for _, u := range h.Neighbours(v) {
				if a, b := s.point(v), s.point(u); u > v {
					c.StrokeLine2(line, a.X, a.Y, b.X, b.Y)
				}
			}
		}
	})
}

// Shaded is like [Hypergraph], with each node shaded by its value, such as its
// chance of infection or its degree. The scale in the legend, which has the
// given label, covers the values and at least 0 to 1.
func Shaded(h *hypergraph.Hypergraph, label string, values []float64, highlight ...int) *plot.Plot {
	if len(values) != h.NumNodes() {
		panic(fmt.Sprintf("figure: %d values for %d nodes", len(values), h.NumNodes()))
	}
	low, high := 0.0, 1.0
	for v, value := range values {
		if !finite(value) {
			panic(fmt.Sprintf("figure: node %s has the value %v", h.Label(v), value))
		}
		low, high = min(low, value), max(high, value)
	}
	shade := func(value float64) color.NRGBA { return blend(white, vermilion, (value-low)/(high-low)) }
	looks := highlighted(h, highlight)
	for v, value := range values {
		looks[v].color = shade(value)
	}
	p := drawing(h, looks, drawHyperedges)
	p.Legend.Add(label)
	for _, tick := range slices.Backward(roundTicks{}.Ticks(low, high)) {
		p.Legend.Add(tick.Label, look{color: shade(tick.Value)})
	}
	return p
}

func highlighted(h *hypergraph.Hypergraph, nodes []int) []look {
	looks := slices.Repeat([]look{plainLook}, h.NumNodes())
	for _, v := range nodes {
		if v < 0 || v >= len(looks) {
			panic(fmt.Sprintf("figure: cannot highlight node %d: the hypergraph has %d nodes, numbered from 0", v, len(looks)))
		}
		looks[v] = highlightLook
	}
	return looks
}

func drawHyperedges(c draw.Canvas, s *scene) {
	s.drawHulls(c, edgeColors)
	s.drawEdgeNames(c, edgeColors)
}

// drawing returns a plot of h's nodes over a background.
func drawing(h *hypergraph.Hypergraph, looks []look, background func(draw.Canvas, *scene)) *plot.Plot {
	if reason := tooLarge(h); reason != "" {
		return notice(h.Name(), reason)
	}
	return newSketch(h).plot(h.Name(), func(c draw.Canvas, s *scene) {
		background(c, s)
		var bold []int
		for v, l := range looks {
			if l.bold {
				bold = append(bold, v)
			} else {
				s.drawNode(c, v, l)
			}
		}
		for _, v := range bold {
			s.drawNode(c, v, looks[v])
		}
		s.drawLabels(c, bold)
	})
}

func (s *sketch) plot(title string, paint func(draw.Canvas, *scene)) *plot.Plot {
	p := newBoard(title)
	p.Add(painter(func(c draw.Canvas) { paint(c, s.fit(c.Rectangle)) }))
	return p
}

// A painter draws on the data area without regard to the axes.
type painter func(draw.Canvas)

func (p painter) Plot(c draw.Canvas, _ *plot.Plot) { p(c) }

// notice returns a plot that holds a message in place of a picture.
func notice(title, message string) *plot.Plot {
	p := newBoard(title)
	p.Add(remark(message))
	return p
}
