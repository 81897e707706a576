package numbered

import (
	"errors"
	"slices"
	"strings"

	"hyperseed/engine/format/internal/choose"
	"hyperseed/engine/format/internal/draft"
	"hyperseed/engine/format/internal/grid"
	"hyperseed/engine/format/internal/source"
	"hyperseed/engine/format/internal/word"
	"hyperseed/engine/support/plural"
)

// HMETIS is the format of hMETIS and KaHyPar.
var HMETIS = choose.Format{
	Name:     "hmetis",
	Aliases:  []string{"hgr"},
	Declared: func(s *source.Source) bool { return s.Extension() == ".hgr" || s.Extension() == ".hmetis" },
	Evidence: evidenceForHMETIS,
	Read:     readHMETIS,
}

// isCountedText reports whether the grid came from a text whose first line could be a header of counts.
func isCountedText(g *grid.Grid) bool {
	separatedBySpace := g.Sep.IsRun() || g.Sep == "\t"
	return g.Form == grid.Plain && separatedBySpace && (g.First == 0 || g.First == 1 && g.Counted) && len(g.Row(0)) <= 4
}

// manyHyperedges is the count from which a first line that matches it is unlikely to be chance.
const manyHyperedges = 20

// evidenceForHMETIS looks for a first row that holds the number of later rows, and the number of their nodes.
func evidenceForHMETIS(g *grid.Grid) []choose.Claim {
	if !isCountedText(g) {
		return nil
	}
	head, ok := parseHMETISHeader(g.Texts(0))
	if rows := g.Len() - 1; !ok || head.edges == 0 || head.lines() < rows || head.lines() > 2*rows {
		return nil
	}
	highest := 0
	for r := 1; r <= head.edges-(head.lines()-(g.Len()-1)); r++ {
		for c, cell := range g.Row(r) {
			if v, ok := word.Natural(g.Text(int(cell))); c > 0 || !head.edgeWeights {
				if !ok || v < 1 || v > head.nodes {
					return nil
				}
				highest = max(highest, v)
			}
		}
	}
	if head.lines() > g.Len()-1 { // the count is right only if blank lines are empty hyperedges
		if _, err := readHMETIS(g.Source.Fork(source.Options{})); err != nil {
			return nil
		}
	}
	switch {
	case head.edges >= manyHyperedges:
		return []choose.Claim{{Strength: choose.Convincing}}
	case highest == head.nodes:
		return []choose.Claim{{Strength: choose.Suspected, Doubt: g.Place(0) + " may be a hyperedge, or an hMETIS header that counts the lines below"}}
	}
	return nil
}

// hmetisHeader is the line "hyperedges nodes [fmt]".
type hmetisHeader struct {
	edges, nodes             int
	edgeWeights, nodeWeights bool
}

func parseHMETISHeader(fields []string) (head hmetisHeader, ok bool) {
	if len(fields) != 2 && (len(fields) != 3 || !slices.Contains([]string{"0", "00", "1", "01", "10", "11"}, fields[2])) {
		return head, false
	}
	edges, okEdges := word.Natural(fields[0])
	nodes, okNodes := word.Natural(fields[1])
	weights, _ := word.Natural(fields[len(fields)-1])
	weighted := len(fields) == 3
	return hmetisHeader{edges, nodes, weighted && weights%10 == 1, weighted && weights >= 10}, okEdges && okNodes
}

// lines returns how many lines follow the header.
func (h hmetisHeader) lines() int {
	if h.nodeWeights {
		return h.edges + h.nodes
	}
	return h.edges
}

// readHMETIS takes blank lines as empty hyperedges only if the file has too few hyperedges without them.
func readHMETIS(s *source.Source) (*draft.Draft, error) {
	d, err := readHMETISLines(s, false)
	if errors.Is(err, errShort) {
		if withEmpty, err := readHMETISLines(s, true); err == nil {
			s.Note("Blank lines were taken as empty hyperedges, as the header's count requires.")
			return withEmpty, nil
		}
	}
	return d, err
}

var errShort = errors.New("the file ends")

// readHMETISLines reads the header, a line for each hyperedge, and then perhaps
// a line for the weight of each node.
func readHMETISLines(s *source.Source, withBlanks bool) (*draft.Draft, error) {
	d := &draft.Draft{How: "a header of hyperedges and nodes, then one hyperedge a line"}
	d.Edges.Items = make([]int32, 0, min(strings.Count(s.Text, " ")+strings.Count(s.Text, "\n"), len(s.Text)/2))
	var head hmetisHeader
	rows, last := -1, 0
	for line, fields := range numberRows(s, withBlanks) {
		if len(fields) == 0 && (rows < 0 || rows >= head.edges || head.edgeWeights) {
			continue
		}
		last = line
		rows++
		switch {
		case rows == 0:
			var err error
			if head, err = readHMETISHeader(s, line, fields); err != nil {
				return nil, err
			}
		case rows > head.lines():
			return nil, s.Fail(line, "the header declares %s, but more lines follow", plural.Count(head.edges, "hyperedge"))
		case rows > head.edges:
			if len(fields) != 1 || !word.IsNumber(fields[0]) {
				return nil, s.Fail(line, "after the header's %s, each line should hold one node's weight", plural.Count(head.edges, "hyperedge"))
			}
			weight, _ := word.Number(fields[0])
			d.NodeValues.Set("weight", rows-head.edges-1, weight)
		default:
			if head.edgeWeights {
				if !word.IsNumber(fields[0]) {
					return nil, s.Fail(line, "the weight %s is not a number", word.Quote(fields[0]))
				}
				if err := d.SetWeight(s.Options, "weight", d.Edges.Len(), fields[0]); err != nil {
					return nil, s.Fail(line, "%w", err)
				}
				fields = fields[1:]
			}
			for _, field := range fields {
				v, err := index(s, line, field, "node", head.nodes)
				if err != nil {
					return nil, err
				}
				d.Edges.Add(v)
			}
			d.Edges.End()
		}
	}
	if rows < 0 {
		return nil, s.Fail(0, "the hMETIS header is missing")
	}
	if rows < head.lines() {
		return nil, s.Fail(last, "%w after %d of the %d lines that its header declares", errShort, rows, head.lines())
	}
	if head.nodeWeights {
		s.Note(`Weights of nodes are kept as their attribute "weight".`)
	}
	d.Labels = draft.Numbered(head.nodes)
	return d, nil
}

func readHMETISHeader(s *source.Source, line int, fields []string) (hmetisHeader, error) {
	for i, what := range []string{"hyperedges", "nodes"}[:min(2, len(fields))] {
		if _, err := s.ParseCount(line, fields[i], what); err != nil {
			return hmetisHeader{}, err
		}
	}
	head, ok := parseHMETISHeader(fields)
	if !ok {
		return head, s.Fail(line, "an hMETIS header is the number of hyperedges, the number of nodes, and perhaps 1, 10 or 11 for weights")
	}
	return head, nil
}
