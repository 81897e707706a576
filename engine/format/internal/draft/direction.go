package draft

import (
	"fmt"
	"slices"

	"hyperseed/engine/format/internal/source"
	"hyperseed/engine/internal/compact"
	"hyperseed/engine/support/plural"
)

// A Direction is what a file itself says about the direction of its edges.
type Direction int

// What a file may say.
const (
	Unstated Direction = iota
	Directed
	Undirected
)

// Orient decides whether a list of edges is directed, each edge from its first node to its second.
// Call it once the edges and their attributes are complete. It does nothing unless each hyperedge has two items.
//
//   - If the user asked for directions, every edge is an arc.
//   - If every edge stands both ways, the list is one undirected graph, and each edge is kept once.
//   - If only some edges do, or if the file says so, the edges have directions, which do not count yet.
func (d *Draft) Orient(s *source.Source, stated Direction) {
	if !d.IsPairs() {
		return
	}
	if s.Options.Directed {
		d.setArcs()
		return
	}
	if !d.firstEdgeIsOneWay() {
		if mirrors := d.findMirrors(); mirrors != nil {
			rows := d.Edges.Len()
			d.dropEdges(mirrors)
			d.noteDirection(s, "Every edge is listed both ways, so the list was taken as one undirected graph: its %d rows are %s. To keep each row as an arc, set %s.",
				rows, plural.Count(d.Edges.Len(), "edge"), s.Option("--directed"))
			return
		}
	}
	var pairs, bothWays int
	if stated == Unstated {
		pairs, bothWays = d.countPairs()
	}
	looksDirected := bothWays > 0
	if looksDirected && !s.Options.Undirected {
		finding := fmt.Sprintf("%d of the %d pairs of nodes are listed both ways", bothWays, pairs)
		if bothWays == pairs {
			finding = "every pair of nodes is listed both ways, but not equally often or not with the same values"
		}
		d.noteDirection(s, "The list looks directed: %s. Each row is a hyperedge of its own.", finding)
	}
	if looksDirected || stated == Directed {
		d.setArcs()
	}
}

// noteDirection adds a note that results repeat, unless the user has said that the data is undirected.
func (d *Draft) noteDirection(s *source.Source, text string, args ...any) {
	if s.Options.Undirected {
		s.Note(text, args...)
		return
	}
	d.Cautions = append(d.Cautions, fmt.Sprintf(text, args...))
}

// IsPairs reports whether there are hyperedges, and each has exactly two items.
func (d *Draft) IsPairs() bool {
	if width, same := d.Edges.Width(); same {
		return width == 2 && d.Edges.Len() > 0
	}
	for e := range d.Edges.Len() {
		if d.Edges.Start(e+1) != 2*(e+1) {
			return false
		}
	}
	return d.Edges.Len() > 0
}

func (d *Draft) setArcs() {
	d.Roles = slices.Repeat([]compact.Role{compact.Tail, compact.Head}, d.Edges.Len())
}

// dropEdges removes the marked edges from a list of pairs.
func (d *Draft) dropEdges(marked []bool) {
	moved, kept := make([]int32, len(marked)), 0
	for e, drop := range marked {
		if moved[e] = -1; drop {
			continue
		}
		d.Edges.Items[2*kept], d.Edges.Items[2*kept+1] = d.Edges.Items[2*e], d.Edges.Items[2*e+1]
		if d.EdgeLabels != nil {
			d.EdgeLabels[kept] = d.EdgeLabels[e]
		}
		moved[e] = int32(kept)
		kept++
	}
	d.Edges.Truncate(kept)
	if d.EdgeLabels != nil {
		d.EdgeLabels = d.EdgeLabels[:kept]
	}
	d.EdgeValues.renumber(func(e int) int { return int(moved[e]) })
}
