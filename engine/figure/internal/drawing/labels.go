package drawing

import (
	"cmp"
	"fmt"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"hyperseed/engine/figure/internal/drawing/layout"
	"hyperseed/engine/figure/internal/theme"
	"hyperseed/engine/support/projector"
)

// drawEdgeNames writes e0, e1 and so on, each at a place where its hull is clear of the other hulls.
func (s *Scene) drawEdgeNames(c draw.Canvas, colors []color.NRGBA) {
	if len(s.edges) > maxNamedEdges || !s.labelsInside {
		return
	}
	hulls := make([][]r2.Vec, len(s.edges))
	for e, members := range s.edges {
		hulls[e] = layout.Hull(s.points, members)
	}
	obstacles := slices.Clone(s.points)
	enough := 2.5 * float64(s.radius)
	for e, hull := range hulls {
		if len(hull) == 0 {
			continue
		}
		centre := layout.Centre(s.points, s.edges[e])
		candidates := []r2.Vec{centre, r2.Add(hull[0], r2.Vec{Y: float64(s.hullRadius(s.level[e]) + 5)})}
		for i, corner := range hull {
			between := r2.Scale(0.5, r2.Add(corner, hull[(i+1)%len(hull)]))
			candidates = append(candidates, between, r2.Scale(0.5, r2.Add(between, centre)))
		}
		clearance := func(p r2.Vec) float64 {
			least := distanceTo(obstacles, p, enough)
			for other := range hulls {
				if distance, _ := layout.Distance(hulls[other], p); other != e && distance < float64(s.hullRadius(s.level[other])+4) {
					least -= 0.4 * float64(s.radius)
				}
			}
			if p == candidates[1] { // outside the hull: the last resort
				least -= 0.7 * float64(s.radius)
			}
			return least
		}
		spot := slices.MaxFunc(candidates, func(a, b r2.Vec) int { return cmp.Compare(clearance(a), clearance(b)) })
		if beside := s.besideArrows(e); len(beside) > 0 {
			spot = furthestFrom(obstacles, beside, enough)
		}
		obstacles = append(obstacles, spot)
		style := theme.TextStyle(min(theme.LabelSize, s.radius*1.25), text.XCenter, text.YCenter)
		style.Color = theme.Blend(colors[e%len(colors)], theme.Black, 0.3)
		if projector.Shows(c) { // with few pixels, an outline that crosses the name would make it unreadable
			half := vg.Point{X: style.Width(EdgeName(e))/2 + 1, Y: 0.5 * style.Font.Size}
			theme.Fill(c, theme.Translucent(theme.White, 0.75), around(onCanvas(spot), half).Path())
		}
		theme.WriteCentred(c, style, onCanvas(spot), EdgeName(e))
	}
}

// distanceTo returns the distance from p to the nearest obstacle. A distance above enough counts as enough.
func distanceTo(obstacles []r2.Vec, p r2.Vec, enough float64) float64 {
	least := enough
	for _, obstacle := range obstacles {
		least = min(least, r2.Norm(r2.Sub(p, obstacle)))
	}
	return least
}

// furthestFrom returns the first of the places that have the largest [distanceTo] the obstacles.
func furthestFrom(obstacles, places []r2.Vec, enough float64) r2.Vec {
	return slices.MaxFunc(places, func(a, b r2.Vec) int {
		return cmp.Compare(distanceTo(obstacles, a, enough), distanceTo(obstacles, b, enough))
	})
}

// EdgeName names a hyperedge by its index, which is the number that traces and Members use.
func EdgeName(e int) string { return fmt.Sprint("e", e) }

// drawLabels writes the labels that do not fit inside their nodes, each on the side where
// it covers the least. In a large hypergraph, it labels only the nodes in wanted.
func (s *Scene) drawLabels(c draw.Canvas, wanted []int) {
	if s.labelsInside {
		return
	}
	var taken []vg.Rectangle
	if len(s.at) <= maxLabelledNodes {
		wanted = nil
		for v := range s.at {
			wanted = append(wanted, v)
		}
	}
	wanted = wanted[:min(len(wanted), maxLabelledNodes)]
	radius := max(s.radius, 3) + 1
	for _, v := range wanted {
		taken = append(taken, around(s.point(v), vg.Point{X: radius, Y: radius}))
	}
	if len(s.at) <= maxLabelledNodes { // a label that covers an arrowhead would hide a direction
		arrowheads := s.linkArrowheads
		if arrowheads == nil {
			arrowheads = s.hyperedgeArrowheads()
		}
		for _, place := range arrowheads {
			taken = append(taken, around(place, vg.Point{X: 2.5, Y: 2.5}))
		}
	}
	roomEach := math.Sqrt(float64(s.frame.Size().X*s.frame.Size().Y) / float64(len(wanted)+1))
	style := theme.TextStyle(min(theme.SmallSize, max(5.5, vg.Length(roomEach)/6.5)), text.XCenter, text.YCenter)
	for _, v := range wanted {
		label := theme.Shortened(s.h.Label(v), style, 14*style.Font.Size)
		half := vg.Point{X: style.Width(label)/2 + 1, Y: 0.56 * style.Font.Size}
		var best vg.Rectangle
		least := vg.Length(math.Inf(1))
		for _, side := range []vg.Point{{Y: -1}, {Y: 1}, {X: 1}, {X: -1}, {X: 0.7, Y: -1}, {X: -0.7, Y: -1}, {X: 0.7, Y: 1}, {X: -0.7, Y: 1}} {
			area := around(s.point(v).Add(vg.Point{X: side.X * (half.X + radius), Y: side.Y * (half.Y + radius)}), half)
			covered := 4 * (4*half.X*half.Y - commonArea(area, s.frame))
			for _, other := range taken {
				covered += commonArea(area, other)
			}
			if covered < least-0.01 {
				best, least = area, covered
			}
		}
		taken = append(taken, best)
		theme.Fill(c, theme.Translucent(theme.White, 0.75), best.Path())
		theme.WriteCentred(c, style, best.Min.Add(half), label)
	}
}

func around(centre, half vg.Point) vg.Rectangle {
	return vg.Rectangle{Min: centre.Sub(half), Max: centre.Add(half)}
}

func commonArea(a, b vg.Rectangle) vg.Length {
	return max(0, min(a.Max.X, b.Max.X)-max(a.Min.X, b.Min.X)) * max(0, min(a.Max.Y, b.Max.Y)-max(a.Min.Y, b.Min.Y))
}
