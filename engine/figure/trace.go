package figure

import (
	"fmt"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"hyperseed/engine/spread"
)

// Steps draws a run on its hypergraph, with a panel for each of the given
// steps, as the paper's Figure 2 does. Arrows show who infected whom, and the
// hyperedges in which it just happened stand out. Without steps it shows the
// start and up to four steps in which something changed.
func Steps(run *spread.Run, steps ...int) *Panels {
	const mostPanels = 5
	if len(steps) == 0 {
		steps = evenlySpaced(eventfulSteps(run), mostPanels)
	}
	if reason := tooLarge(run.Hypergraph); reason != "" {
		return Grid(1, notice(run.Hypergraph.Name(), reason))
	}
	sketch := newSketch(run.Hypergraph)
	var plots []*plot.Plot
	for _, step := range steps {
		if step < 0 || step > run.Steps {
			panic(fmt.Sprintf("figure: no step %d in a run of the steps 0 to %d", step, run.Steps))
		}
		p := sketch.plot(caption(run, step), func(c draw.Canvas, s *scene) {
			for _, layer := range layersOf(run, s) {
				if layer.from <= step && step <= layer.to {
					layer.paint(c)
				}
			}
		})
		addStates(&p.Legend, run)
		plots = append(plots, p)
	}
	g := Grid(2, plots...)
	if len(plots) == 1 {
		g = Grid(1, plots...)
	}
	g.Height *= 0.8
	return g
}

// eventfulSteps returns 0 and the steps in which a node changed its state.
func eventfulSteps(run *spread.Run) []int {
	steps := []int{0}
	for _, infection := range run.Infections {
		steps = append(steps, infection.Step, max(infection.Recovered, 0))
	}
	slices.Sort(steps)
	return slices.Compact(steps)
}

// evenlySpaced keeps at most count of the steps, with the first and the last.
func evenlySpaced(steps []int, count int) []int {
	if len(steps) <= count {
		return steps
	}
	kept := make([]int, count)
	for i := range kept {
		kept[i] = steps[i*(len(steps)-1)/(count-1)]
	}
	return kept
}

func caption(run *spread.Run, step int) string {
	return fmt.Sprintf("t = %d: %d of %d reached", step, len(run.InfectedBy(step)), run.Hypergraph.NumNodes())
}

var (
	infectedLook  = look{color: blend(white, vermilion, 0.4)}
	freshLook     = look{color: vermilion}
	seedLook      = look{color: infectedLook.color, bold: true}
	recoveredLook = look{color: rgb(0x8C8C8C)}
	quietEdges    = []color.NRGBA{rgb(0xB0B0B0)}
)

func addStates(legend *plot.Legend, run *spread.Run) {
	legend.ThumbnailWidth = 16
	legend.Add("susceptible", plainLook)
	legend.Add("seed", seedLook)
	legend.Add("just infected", freshLook)
	legend.Add("infected", infectedLook)
	if slices.ContainsFunc(run.Infections, func(i spread.Infection) bool { return i.Recovered >= 0 }) {
		legend.Add("recovered", recoveredLook)
	}
	legend.Add("hyperedge used", swatch(blend(white, blue, 0.35)))
}

// A layer is a part of the picture of a run that shows in the steps from one to
// another. Still pictures and animations are made of the same layers.
type layer struct {
	from, to int
	paint    func(draw.Canvas)
}

// layersOf returns the layers from the bottom up.
func layersOf(run *spread.Run, s *scene) []layer {
	var hulls, arrows, nodes, recoveries []layer
	var seeds []int
	type use struct{ step, hyperedge int }
	used := map[use]bool{}
	for _, i := range run.Infections {
		now := func(paint func(draw.Canvas)) layer { return layer{i.Step, i.Step, paint} }
		later := func(paint func(draw.Canvas)) layer { return layer{i.Step + 1, run.Steps, paint} }
		node := func(l look) func(draw.Canvas) { return func(c draw.Canvas) { s.drawNode(c, i.Node, l) } }
		if i.Step == 0 {
			seeds = append(seeds, i.Node)
			nodes = append(nodes, layer{0, run.Steps, node(seedLook)})
		} else {
			nodes = append(nodes, now(node(freshLook)), later(node(infectedLook)))
		}
		if i.Recovered >= 0 {
			recoveries = append(recoveries, layer{i.Recovered, run.Steps, node(look{recoveredLook.color, i.Step == 0})})
		}
		if i.From >= 0 {
			arrows = append(arrows,
				now(func(c draw.Canvas) { s.drawArrow(c, i.From, i.Node, ink, 1) }),
				later(func(c draw.Canvas) { s.drawArrow(c, i.From, i.Node, translucent(vermilion, 0.6), 0.65) }))
		}
		if i.Hyperedge >= 0 && !used[use{i.Step, i.Hyperedge}] {
			used[use{i.Step, i.Hyperedge}] = true
			hulls = append(hulls, now(func(c draw.Canvas) { s.drawUsedHull(c, i.Hyperedge) }))
		}
	}
	always := func(paint func(draw.Canvas)) []layer { return []layer{{0, run.Steps, paint}} }
	return slices.Concat(
		always(func(c draw.Canvas) { s.drawHulls(c, quietEdges) }),
		hulls, arrows,
		always(func(c draw.Canvas) {
			s.drawEdgeNames(c, []color.NRGBA{grey})
			for v := range s.points {
				s.drawNode(c, v, plainLook)
			}
		}),
		nodes, recoveries,
		always(func(c draw.Canvas) { s.drawLabels(c, seeds) }))
}

func (s *scene) drawUsedHull(c draw.Canvas, e int) {
	outline := s.outline(e)
	if len(s.points) <= maxLabelledNodes { // or dozens of fills would pile up
		fill(c, translucent(blue, 0.14), outline)
	}
	trace(c, stroke(translucent(blue, 0.8), min(1.3, s.radius/4)), outline)
}

// drawArrow bends the arrow, so that it misses a node that lies between.
func (s *scene) drawArrow(c draw.Canvas, from, to int, colour color.Color, weight vg.Length) {
	a, b := s.point(from), s.point(to)
	bend := a.Add(b).Scale(0.5).Add(vg.Point{X: a.Y - b.Y, Y: b.X - a.X}.Scale(0.25))
	angle := math.Atan2((b.Y - bend.Y).Points(), (b.X - bend.X).Points())
	head := weight * min(max(s.radius, 3.5), 6)
	tip := polar(b, -s.radius-0.5, angle)
	var shaft vg.Path
	shaft.Move(a)
	shaft.QuadTo(bend, polar(tip, -head*0.8, angle))
	trace(c, stroke(colour, head/5), shaft)
	fill(c, colour, polygon(tip, polar(tip, -head, angle-0.42), polar(tip, -head, angle+0.42)))
}
