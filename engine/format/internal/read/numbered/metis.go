package numbered

import (
	"slices"
	"strings"

	"hyperseed/engine/format/internal/choose"
	"hyperseed/engine/format/internal/draft"
	"hyperseed/engine/format/internal/grid"
	"hyperseed/engine/format/internal/source"
	"hyperseed/engine/format/internal/word"
	"hyperseed/engine/support/plural"
)

// METIS is a format for graphs, unlike hMETIS. After a header, line i lists the neighbours of vertex i.
var METIS = choose.Format{
	Name:     "metis-graph",
	Evidence: evidenceForMETIS,
	Read:     readMETIS,
}

// evidenceForMETIS checks that the header's counts are right, and that each edge is listed from both its ends.
func evidenceForMETIS(g *grid.Grid) []choose.Claim {
	vertices, _ := word.Natural(g.At(0, 0))
	if rows := g.Len() - 1; !isCountedText(g) || vertices < max(rows, 3) || vertices > 4*rows {
		return nil
	}
	if edges, _ := word.Natural(g.At(0, 1)); len(g.Row(0)) == 2 && g.Sep.IsRun() && len(g.Rows.Items) != 2+2*edges {
		return nil
	}
	if _, err := readMETIS(g.Source.Fork(source.Options{})); err != nil {
		return nil
	}
	return []choose.Claim{{Strength: choose.Certain}}
}

// A metisHeader is the line "vertices edges [fmt [ncon]]".
type metisHeader struct {
	vertices, edges int
	skipped         int // the fields before a vertex's neighbours, which give its size and its weights
	edgeWeights     bool
}

func readMETISHeader(s *source.Source, line int, fields []string) (head metisHeader, err error) {
	validCode := len(fields) < 3 || len(fields[2]) <= 3 && strings.Trim(fields[2], "01") == ""
	if len(fields) < 2 || len(fields) > 4 || !validCode {
		return head, s.Fail(line, "a METIS header is the number of vertices, the number of edges, and perhaps up to three digits for weights")
	}
	if head.vertices, err = s.ParseCount(line, fields[0], "vertices"); err != nil {
		return head, err
	}
	head.edges, err = s.ParseCount(line, fields[1], "edges")
	code, constraints := 0, 1
	if len(fields) > 2 {
		code, _ = word.Natural(fields[2])
	}
	if len(fields) > 3 && err == nil {
		constraints, err = s.ParseCount(line, fields[3], "weights of a vertex")
	}
	// The three digits of the code say whether there are sizes of vertices, weights of vertices, and weights of edges.
	head.skipped = code/100 + code/10%10*constraints
	head.edgeWeights = code%10 == 1
	return head, err
}

func readMETIS(s *source.Source) (*draft.Draft, error) {
	d := &draft.Draft{How: "each edge of the graph is a hyperedge of two nodes"}
	var head metisHeader
	var upwards, downwards [][2]int // the edges as listed from their lower end, and from their higher end
	u := -2                         // the vertex of the last line: -1 for the header, and -2 before the header
	for line, fields := range numberRows(s, true) {
		if len(fields) == 0 && (u == -2 || u+1 >= head.vertices) {
			continue
		}
		var err error
		u++
		switch {
		case u == -1:
			if head, err = readMETISHeader(s, line, fields); err != nil {
				return nil, err
			}
			continue
		case u == head.vertices:
			return nil, s.Fail(line, "the header declares %d vertices, but more lines follow", head.vertices)
		case len(fields) < head.skipped || head.edgeWeights && (len(fields)-head.skipped)%2 == 1:
			return nil, s.Fail(line, "a weight that the header declares is missing")
		}
		for i := head.skipped; i < len(fields); i++ {
			v, err := index(s, line, fields[i], "vertex", head.vertices)
			if err != nil {
				return nil, err
			}
			if head.edgeWeights {
				i++
			}
			if v <= u {
				downwards = append(downwards, [2]int{v, u})
				continue
			}
			if head.edgeWeights {
				if err := d.SetWeight(s.Options, "weight", len(upwards), fields[i]); err != nil {
					return nil, s.Fail(line, "%w", err)
				}
			}
			upwards = append(upwards, [2]int{u, v})
			d.Edges.AddAll(u, v)
			d.Edges.End()
		}
	}
	byEnds := func(a, b [2]int) int { return slices.Compare(a[:], b[:]) }
	slices.SortFunc(upwards, byEnds)
	slices.SortFunc(downwards, byEnds)
	if u < 0 || len(upwards) != head.edges || !slices.Equal(upwards, downwards) {
		return nil, s.Fail(0, "the lines do not list the header's %s, with each edge listed from both its ends", plural.Count(head.edges, "edge"))
	}
	d.Labels = draft.Numbered(head.vertices)
	return d, nil
}
