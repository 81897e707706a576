package format

import (
	"bytes"
	"strings"

	"hyperseed/engine/hypergraph"
)

// readLines reads one hyperedge a row.
func readLines(g *grid) (*draft, error) {
	g.noteHeader()
	g.noteStrayWord()
	if width, _ := g.width(g.first); width == 1 && g.dataRows() > 1 {
		g.s.note("Every hyperedge has one node. If the lines were not split, set --separator.")
	}
	return g.hyperedges(lines, "one hyperedge a line", func(row []int) []int { return row }), nil
}

// readIDPrefixed reads rows that start with the hyperedge's id, and that may
// end with -1.
func readIDPrefixed(g *grid) (*draft, error) {
	g.noteHeader()
	how, ended := "one hyperedge a line, after its id", false
	for r := g.first; r < g.rows.len(); r++ {
		row := g.row(r)
		ends := len(row) > 1 && g.text(row[len(row)-1]) == "-1"
		if r == g.first && ends {
			how, ended = how+" and before -1", true
		}
		if ended && !ends {
			return nil, g.fail(r, "the line does not end with -1, as those above do")
		}
	}
	return g.hyperedges(idPrefixed, how, func(row []int) []int {
		if ended {
			return row[1 : len(row)-1]
		}
		return row[1:]
	}), nil
}

// readPairs reads the edge list of a graph. Further columns are ignored.
func readPairs(g *grid) (*draft, error) {
	a, b := g.endColumns()
	for r := g.first; r < g.rows.len(); r++ {
		if g.cell(r, a) == blank || g.cell(r, b) == blank {
			return nil, g.fail(r, "a pair needs two nodes")
		}
	}
	how := "each row joins the nodes in columns " + g.columnName(a) + " and " + g.columnName(b)
	g.noteIgnored(a, b)
	var pair [2]int
	return g.hyperedges(pairs, how, func(row []int) []int {
		pair = [2]int{row[a], row[b]}
		return pair[:]
	}), nil
}

// endColumns returns the source and target columns, or else the first two.
func (g *grid) endColumns() (int, int) {
	sources, targets := columnsWith(g.header, sourceRole), columnsWith(g.header, targetRole)
	if len(sources) > 0 && len(targets) > 0 {
		return sources[0], targets[0]
	}
	return 0, 1
}

func (g *grid) noteHeader() {
	if g.header != nil {
		g.s.note("Skipped the header: %s.", quoteAll(g.header))
	}
}

// noteStrayWord points out a rare word among numbers. It is a valid label, but
// more often a slip.
func (g *grid) noteStrayWord() {
	odd := map[int]bool{}
	for cell, label := range g.words.labels {
		if _, ok := wholeNumber(label); !ok || label == "-1" {
			if odd[cell] = true; len(odd)*10 > len(g.words.labels) {
				return
			}
		}
	}
	for r := g.first; r < g.rows.len() && len(odd) > 0; r++ {
		for _, cell := range g.row(r) {
			if odd[cell] {
				g.s.note("Most labels are natural numbers, but %s on line %d is not; it was taken as a node.", quote(g.text(cell)), g.line[r])
				return
			}
		}
	}
}

// writeLines leaves out empty hyperedges and isolated nodes.
func writeLines(h *hypergraph.Hypergraph, sep separator) []byte {
	var b bytes.Buffer
	for e := range h.NumHyperedges() {
		for i, v := range h.Members(e) {
			if i > 0 {
				b.WriteString(string(sep))
			}
			label := h.Label(v)
			if sep != spaces && h.Size(e) > 1 && !needsQuotes(strings.ReplaceAll(label, " ", "_"), sep) {
				b.WriteString(label)
			} else {
				b.WriteString(quoted(label, sep))
			}
		}
		if h.Size(e) > 0 {
			b.WriteByte('\n')
		}
	}
	return b.Bytes()
}

func needsQuotes(label string, sep separator) bool {
	return strings.ContainsAny(label, " \n\"#%/:[({`<="+marks) || strings.Contains(label, string(sep))
}

func quoted(label string, sep separator) string {
	if !needsQuotes(label, sep) {
		return label
	}
	return `"` + strings.ReplaceAll(label, `"`, `""`) + `"`
}
