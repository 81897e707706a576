package format

import (
	"slices"
	"strings"
)

// A crossTable is where the entries of an incidence matrix lie in a grid.
type crossTable struct {
	top, left, width int
}

// entry reports whether a cell's text is a membership, and whether it could be
// in an incidence matrix at all.
func entry(text string) (member, valid bool) {
	if whole, ok := wholeNumber(text); ok {
		return whole == "1", whole == "1" || whole == "0"
	}
	switch strings.ToLower(text) {
	case "x", "true":
		return true, true
	case "", "false":
		return false, true
	}
	return false, false
}

// crossTable finds the entries below the names of the columns and right of the
// names of the rows, if there are any. It also returns the first row that has
// anything else among them, or -1.
func (g *grid) crossTable() (t crossTable, misfit int) {
	valid := make([]int8, len(g.words.labels))
	isOther := func(cell int) bool {
		if cell != blank && valid[cell] == 0 {
			valid[cell] = -1
			if _, ok := entry(g.text(cell)); ok {
				valid[cell] = 1
			}
		}
		return cell != blank && valid[cell] < 0
	}
	t.top = g.first
	if g.header == nil && g.s.options.Header == "" && g.dataRows() > 1 && slices.ContainsFunc(g.row(t.top)[1:], isOther) {
		t.top++
	}
	for r := t.top; r < g.rows.len(); r++ {
		row := g.row(r)
		if slices.ContainsFunc(row[1:], isOther) {
			return t, r
		}
		if t.width = max(t.width, len(row)); isOther(row[0]) {
			t.left = 1
		}
	}
	if t.top > 0 && (g.header != nil || t.top > g.first) {
		t.width = max(t.width, len(g.row(t.top-1)))
	}
	return t, -1
}

// isCrossTable reports whether the rows are an incidence matrix beyond doubt.
// As lines, such rows would repeat the nodes 0 and 1 over and over.
func (g *grid) isCrossTable() bool {
	t, misfit := g.crossTable()
	if misfit >= 0 || t.width-t.left < 3 || g.rows.len()-t.top < 3 {
		return false
	}
	below := *g
	if below.first = t.top; (t.left > 0 || g.s.options.isHeader(g.header)) && !below.firstCells().distinct {
		return false // a table of memberships, with few groups
	}
	_, uniform := g.width(t.top)
	return uniform || g.sheet != "" && t.left > 0
}

// readIncidence reads a table with a row for each node and a column for each
// hyperedge, or the reverse with Transpose.
func readIncidence(g *grid) (*draft, error) {
	t, misfit := g.crossTable()
	if misfit >= 0 {
		return nil, g.fail(misfit, "an incidence matrix holds only 1, x or TRUE for a member, and otherwise 0, FALSE or nothing")
	}
	rows, columns := g.rows.len()-t.top, t.width-t.left
	var incidences []incidence
	for r := range rows {
		for c, cell := range g.row(t.top + r)[t.left:] {
			if member, _ := entry(g.text(cell)); member {
				incidences = append(incidences, incidence{int32(r), int32(c)})
			}
		}
	}
	if g.s.options.Format != incidenceMatrix && rows == columns && isSymmetric(incidences) {
		return nil, g.s.fail(0, "this matrix is symmetric, and may be a graph's adjacency matrix, which cannot be read; "+
			"set --format %s if its columns are hyperedges", incidenceMatrix)
	}
	d := &draft{format: incidenceMatrix, how: "rows are nodes and columns are hyperedges (--transpose swaps them)", labels: numbered(rows)}
	name := func(v int) int { return g.cell(t.top+v, 0) }
	named, edges := t.left > 0, columns
	if g.s.options.Transpose {
		for i, in := range incidences {
			incidences[i] = incidence{in.edge, in.node}
		}
		name = func(v int) int { return g.cell(t.top-1, t.left+v) }
		named, edges = g.header != nil || t.top > g.first, rows
		d.how, d.labels = "rows are hyperedges and columns are nodes", numbered(columns)
	}
	if named {
		names := make([]string, len(d.labels))
		for v := range names {
			names[v] = g.text(name(v))
		}
		g.s.applyNames(d.labels, names)
	}
	d.edges = gather(incidences, edges)
	return d, nil
}

func isSymmetric(incidences []incidence) bool {
	all := make(map[incidence]bool, len(incidences))
	for _, in := range incidences {
		all[in] = true
	}
	return !slices.ContainsFunc(incidences, func(in incidence) bool { return !all[incidence{in.edge, in.node}] })
}
