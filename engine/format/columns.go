package format

import (
	"slices"
	"strconv"
	"strings"
)

// chooseColumns finds the node and group columns of a table, from the options
// first and from the header for the rest.
func (g *grid) chooseColumns() (node int, groups []int, err error) {
	o := g.s.options
	width, _ := g.width(g.first)
	width = max(width, len(g.header))
	var nodes []int
	if o.NodeColumn != "" {
		if nodes, err = g.findColumns([]string{o.NodeColumn}, width); err != nil {
			return 0, nil, err
		}
	}
	if groups, err = g.findColumns(o.GroupColumns, width); err != nil {
		return 0, nil, err
	}
	if nodes == nil {
		nodes = g.soleColumn(groups, nodeRole)
	}
	if nodes == nil && !hasRole(g.header, nodeRole) {
		nodes = g.soleColumn(groups, listRole)
	}
	if nodes == nil && !hasRole(g.header, nodeRole, idRole) {
		nodes = g.soleColumn(groups, nameRole)
	}
	if groups == nil {
		groups = g.soleColumn(nodes, groupRole)
	}
	if nodes == nil && groups == nil && hasRole(g.header, sourceRole) && hasRole(g.header, targetRole) {
		source, target := g.endColumns()
		nodes, groups = []int{source}, []int{target}
	}
	if used := g.usedColumns(width); len(used) == 2 {
		switch {
		case nodes == nil && groups == nil && o.Format == nodeGroup:
			nodes, groups = used[:1], used[1:]
		case nodes == nil && len(groups) == 1:
			nodes = slices.DeleteFunc(used, func(c int) bool { return c == groups[0] })
		case groups == nil && nodes != nil && (o.NodeColumn != "" || len(columnsWith(g.header, nodeRole, nameRole)) <= 1):
			groups = slices.DeleteFunc(used, func(c int) bool { return c == nodes[0] })
		}
	}
	if len(nodes) != 1 || len(groups) == 0 {
		return 0, nil, g.s.fail(0, "it is not clear which of the columns (%s) holds the nodes and which their groups; choose them with "+
			"--node-column and --group-columns, by name or by number, or set --format lines if each row is a hyperedge",
			g.columnNames(g.usedColumns(width), ", "))
	}
	if slices.Contains(groups, nodes[0]) {
		return 0, nil, g.s.fail(0, "column %s cannot hold both the nodes and the groups", g.columnName(nodes[0]))
	}
	return nodes[0], groups, nil
}

// soleColumn returns the one column with the role that is not taken, or nil.
func (g *grid) soleColumn(taken []int, r role) []int {
	columns := slices.DeleteFunc(columnsWith(g.header, r), func(c int) bool { return slices.Contains(taken, c) })
	if len(columns) != 1 {
		return nil
	}
	return columns
}

// usedColumns returns the columns that have a name or any data.
func (g *grid) usedColumns(width int) []int {
	inUse := make([]bool, width)
	for r := g.first - min(1, len(g.header)); r < g.rows.len(); r++ {
		for c, cell := range g.row(r) {
			inUse[c] = inUse[c] || cell != blank
		}
	}
	var used []int
	for c := range width {
		if inUse[c] {
			used = append(used, c)
		}
	}
	return used
}

func (g *grid) findColumns(wanted []string, width int) ([]int, error) {
	var columns []int
	for _, name := range wanted {
		c := columnNamed(g.header, name)
		if number, ok := natural(name); ok && c < 0 && number <= width {
			c = number - 1
		}
		if c < 0 {
			first := g.header
			if first == nil {
				first = g.texts(g.first)
			}
			return nil, g.s.fail(0, "there is no column %s: the columns are numbered 1 to %d, and the first row is %s", quote(name), width, quoteAll(first))
		}
		if c < len(g.header) && slices.Contains(g.header[c+1:], name) {
			return nil, g.s.fail(0, "two columns are called %s; choose one by its number", quote(name))
		}
		columns = append(columns, c)
	}
	return columns, nil
}

func (g *grid) columnName(c int) string {
	if c < len(g.header) && g.header[c] != "" {
		return quote(g.header[c])
	}
	return strconv.Itoa(c + 1)
}

func (g *grid) columnNames(columns []int, between string) string {
	const most = 20
	var names []string
	for _, c := range columns[:min(len(columns), most)] {
		names = append(names, g.columnName(c))
	}
	if len(columns) > most {
		names = append(names, "…")
	}
	return strings.Join(names, between)
}

// noteIgnored names the columns other than those that were read.
func (g *grid) noteIgnored(read ...int) {
	width, _ := g.width(g.first)
	others := slices.DeleteFunc(g.usedColumns(max(width, len(g.header))), func(c int) bool { return slices.Contains(read, c) })
	if len(others) > 0 {
		g.s.note("Other columns are ignored, and with them any weights: %s.", g.columnNames(others, ", "))
	}
}
