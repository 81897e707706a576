package format

import (
	"slices"
	"strings"
)

// A cellList is how the cells of a column list many values each, as the authors
// in a bibliography do. The zero value is a column of single values.
type cellList struct{ mark string }

// listsIn weighs whether the cells of a column are lists. They can be only if
// the rows are told apart by the other column, so that single values would link
// next to nothing.
func (g *grid) listsIn(column, other int) cellList {
	seen := make([]bool, len(g.words.labels))
	var marked [len(marks)]int
	distinct, wrapped, mostCommas := 0, 0, 0
	for r := g.first; r < g.rows.len(); r++ {
		if cell := g.cell(r, other); cell != blank && !seen[cell] {
			seen[cell] = true
			distinct++
		}
	}
	rows := g.dataRows()
	if rows < 2 || distinct*10 < rows*9 || g.isOwnHeader() {
		return cellList{}
	}
	for r := g.first; r < g.rows.len(); r++ {
		text := g.text(g.cell(r, column))
		for m := range marked {
			if strings.IndexByte(text, marks[m]) >= 0 {
				marked[m]++
			}
		}
		if _, ok := withoutBrackets(text); ok {
			wrapped++
		}
		mostCommas = max(mostCommas, strings.Count(text, ","))
	}
	if wrapped == rows && mostCommas > 0 {
		return cellList{","}
	}
	plural := column < len(g.header) && isPlural(g.header[column])
	for _, mark := range "\t;|," {
		n := marked[strings.IndexRune(marks, mark)]
		// One comma is as likely to be part of a name: "Lee, Ann".
		if (plural && n > 0 || 2*n >= rows) && (mark != ',' || mostCommas > 1) {
			return cellList{string(mark)}
		}
	}
	return cellList{}
}

func withoutBrackets(text string) (string, bool) {
	if len(text) > 1 && slices.Contains([]string{"[]", "()", "{}"}, text[:1]+text[len(text)-1:]) {
		return text[1 : len(text)-1], true
	}
	return text, false
}

// split appends the values in a cell to cells.
func (l cellList) split(g *grid, cell int, cells []int) []int {
	if cell == blank {
		return cells
	}
	if l.mark == "" {
		return append(cells, cell)
	}
	text, printed := withoutBrackets(g.text(cell))
	for text != "" {
		var item string
		if printed {
			item, text = cutLiteral(text, l.mark)
		} else {
			item, text, _ = strings.Cut(text, l.mark)
		}
		if item = strings.TrimSpace(item); item != "" {
			cells = append(cells, g.words.number(item))
		}
	}
	return cells
}

// cutLiteral takes the first item off a list that Python printed.
func cutLiteral(text, mark string) (item, rest string) {
	text = strings.TrimLeft(text, " ")
	if text != "" && (text[0] == '\'' || text[0] == '"') {
		if item, rest, closed := strings.Cut(text[1:], text[:1]); closed {
			return item, strings.TrimPrefix(strings.TrimLeft(rest, " "), mark)
		}
	}
	item, rest, _ = strings.Cut(text, mark)
	return item, rest
}

// readLists reads a table in which each row lists the members of a group, or
// the groups of a node.
func (g *grid) readLists(node, group int, members, groups cellList) (*draft, error) {
	first := g.text(g.cell(g.first, node)) + g.text(g.cell(g.first, group))
	if !strings.Contains(first, members.mark+groups.mark) {
		if err := g.checkHeader(node, []int{group}); err != nil {
			return nil, err
		}
	}
	d := &draft{format: nodeGroup, sparse: true}
	var incidences []incidence
	var nodes, names []int
	edges := map[int]int{}
	for r := g.first; r < g.rows.len(); r++ {
		nodes, names = members.split(g, g.cell(r, node), nodes[:0]), groups.split(g, g.cell(r, group), names[:0])
		if members.mark != "" {
			names = append(names[:0], r) // two papers may share a title
		}
		d.declared = append(d.declared, nodes...)
		for _, name := range names {
			if _, known := edges[name]; !known {
				edges[name] = len(edges)
			}
			for _, v := range nodes {
				incidences = append(incidences, incidence{int32(v), int32(edges[name])})
			}
		}
	}
	g.noteIgnored(node, group)
	d.how = "each row is a hyperedge, with its nodes listed in column " + g.columnName(node) + " between " + separator(members.mark).String()
	if members.mark == "" {
		d.how = "nodes from column " + g.columnName(node) + ", with their hyperedges listed in " + g.columnName(group) + " between " + separator(groups.mark).String()
	}
	d.labels, d.edges = g.words.labels, gather(incidences, len(edges))
	return d, nil
}
