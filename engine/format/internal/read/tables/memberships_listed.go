package tables

import (
	"cmp"
	"slices"
	"strings"

	"hyperseed/engine/format/internal/draft"
	"hyperseed/engine/format/internal/grid"
	"hyperseed/engine/support/plural"
)

// readListed reads a table in which each row is a hyperedge, with its nodes listed in one cell.
func readListed(g *grid.Grid, p columnPlan) (*draft.Draft, error) {
	d := &draft.Draft{DropUnused: true, Declared: g.Declared}
	read := []int{p.node}
	var names *authorNames
	if byID, byName := grid.Authors(g.Header); p.node == byID && byName >= 0 {
		style, _ := styleOf(g, byName, true)
		names = &authorNames{column: byName, style: style, named: map[int]bool{}}
		read = append(read, byName)
	}
	var nodes []int
	empty, firstEmpty := 0, 0 // the number of rows without a node, and the first such row
	binary := true            // every list is a row of a 0/1 matrix
	for r := g.First; r < g.Len() && g.Source.Ctx.Err() == nil; r++ {
		var err error
		if nodes, err = p.members.cells(g, r, p.node, nodes[:0]); err != nil {
			return nil, err
		}
		if names != nil {
			nodes = names.match(g, d, r, p, nodes)
		}
		d.Edges.AddAll(nodes...)
		binary = binary && len(nodes) > 2 && !slices.ContainsFunc(nodes, func(v int) bool { return g.Text(v) != "0" && g.Text(v) != "1" })
		if err := checkSize(g, d, r); err != nil {
			return nil, err
		}
		d.Edges.End()
		if len(nodes) == 0 {
			empty++
			firstEmpty = cmp.Or(firstEmpty, r)
		}
	}
	if len(d.Edges.Items) == 0 {
		return nil, g.Source.Fail(0, "column %s lists no node; choose another column with %s", g.ColumnName(p.node), g.Source.Option("--node-column"))
	}
	if binary {
		return nil, g.Source.Fail(0, "the lists in column %s are rows of 0 and 1; save the matrix with each 0 or 1 in a column of its own", g.ColumnName(p.node))
	}
	if empty > 0 {
		g.Source.Note("Found %s with no node, or only a placeholder such as \"Anonymous\", starting at %s. Each such row was kept as an empty hyperedge.",
			plural.Count(empty, "row"), g.Place(firstEmpty))
	}
	if names != nil {
		g.Source.Note(`Authors are identified by their ids, and have the attribute "name" from column %s.`, g.ColumnName(names.column))
		if names.withoutID > 0 {
			g.Source.Note("An author with no id is identified by name (%s).", plural.Count(names.withoutID, "time"))
		}
	}
	d.How = "each row is a hyperedge, with its nodes listed in column " + g.ColumnName(p.node)
	if p.members.isList() {
		d.How += " " + p.members.String()
	}
	d.How += g.Where
	d.Labels = g.Words.Labels
	// If the only other column of labels comes first and differs in every row, it names the hyperedges.
	if labels := without(labelColumns(g), p.node); len(labels) == 1 && labels[0] < p.node && !g.IsIndex(labels[0]) && g.IsKey(labels[0]) {
		d.EdgeLabels = labelsIn(g, labels[0])
		if grid.RoleOf(g.Name(labels[0])) != grid.TitleRole { // a title is kept as an attribute too
			read = append(read, labels[0])
		}
	}
	return d, keepRowAttributes(g, d, read...)
}

// authorNames is a column of authors' names, beside a column of their ids in the same order.
type authorNames struct {
	column    int
	style     listStyle
	named     map[int]bool
	withoutID int
}

// match gives the nodes of row r their names, and adds the authors who have only a name.
func (a *authorNames) match(g *grid.Grid, d *draft.Draft, r int, p columnPlan, nodes []int) []int {
	names, _ := a.style.items(g.At(r, a.column))
	ids, _ := p.members.items(g.At(r, p.node))
	if p.members.delimiter == ";" && strings.HasSuffix(g.At(r, p.node), ";") {
		ids = ids[:len(ids)-1] // Scopus ends its list with the delimiter
	}
	if len(nodes) == 0 {
		ids = make([]string, len(names))
	}
	for i := 0; i < len(ids) && len(ids) == len(names); i++ {
		id, name := strings.TrimSpace(ids[i]), strings.TrimSpace(names[i])
		if !a.style.isValue(name) {
			continue
		}
		if !p.members.isValue(id) {
			id = name
			nodes = append(nodes, g.Words.Number(name))
			a.withoutID++
		}
		if v := g.Words.Number(id); !a.named[v] {
			a.named[v] = true
			d.NodeValues.Set("name", v, strings.Clone(name))
		}
	}
	return nodes
}
