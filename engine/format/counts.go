package format

import "slices"

// This file finds numbers that count the data, and are no part of it.

// fitsHMETIS reports whether the first row counts the others and their nodes,
// and whether that is too much to be chance.
func (g *grid) fitsHMETIS() (fits, surely bool) {
	if g.s.text == "" || !g.sep.isRun() && g.sep != "\t" || g.first > 0 || len(g.row(0)) > 3 {
		return false, false
	}
	head, ok := parseHMETISHeader(g.texts(0))
	if !ok || head.edges == 0 || head.lines() != g.rows.len()-1 {
		return false, false
	}
	highest := 0
	for r := 1; r <= head.edges; r++ {
		for c, cell := range g.row(r) {
			v, ok := natural(g.text(cell))
			if c == 0 && head.edgeWeights {
				continue
			}
			if !ok || v < 1 || v > head.nodes {
				return false, false
			}
			highest = max(highest, v)
		}
	}
	surely = head.edges >= manyRows
	return surely || highest == head.nodes, surely
}

// countsTheRest reports whether the first row is the number of rows below it,
// perhaps beside the number of nodes, as research code often writes them.
func (g *grid) countsTheRest() bool {
	head, rest := g.row(g.first), g.dataRows()-1
	if len(head) > 2 || rest < fewRows || g.s.options.Header == "no" {
		return false
	}
	var counts []int
	for _, cell := range head {
		n, _ := natural(g.text(cell))
		counts = append(counts, n)
	}
	i := slices.Index(counts, rest)
	if i < 0 {
		return false
	}
	if len(counts) == 1 { // among other singletons, this is one more
		for r := g.first + 1; r < g.rows.len(); r++ {
			if len(g.row(r)) == 1 {
				return false
			}
		}
		return true
	}
	nodes, distinct, highest := counts[1-i], map[int]bool{}, 0
	for _, cell := range g.rows.items[g.rows.start(g.first+1):] {
		if v, _ := natural(g.text(cell)); cell != blank {
			distinct[cell], highest = true, max(highest, v)
		}
	}
	return nodes == len(distinct) || nodes == highest || nodes == highest+1
}

// startsWithSizes reports whether each row starts with the number of values that
// follow, in rows that differ enough to rule out chance.
func (g *grid) startsWithSizes() bool {
	for r := g.first; r < g.rows.len(); r++ {
		if size, ok := natural(g.text(g.cell(r, 0))); !ok || size != len(g.row(r))-1 {
			return false
		}
	}
	_, uniform := g.width(g.first)
	return !uniform && g.dataRows() >= fewRows
}
