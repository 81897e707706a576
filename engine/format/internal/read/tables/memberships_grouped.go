package tables

import (
	"slices"
	"strings"

	"hyperseed/engine/format/internal/draft"
	"hyperseed/engine/format/internal/grid"
	"hyperseed/engine/format/internal/word"
	"hyperseed/engine/internal/compact"
	"hyperseed/engine/support/plural"
)

// readGrouped reads a table in which all rows with the same group make up one hyperedge.
func readGrouped(g *grid.Grid, p columnPlan) (*draft.Draft, error) {
	d := &draft.Draft{DropUnused: true, Declared: g.Declared, NodeValues: g.NodeValues}
	others := otherColumns(g, append([]int{p.node}, p.groups...)...)
	direction := slices.IndexFunc(others, func(c int) bool { return isRoleColumn(g, c) })
	var roles []compact.Role // for each incidence
	if direction >= 0 {
		direction = others[direction]
		others = without(others, direction)
	}
	counts := findCounts(g, p, others)
	if counts.isStatus || counts.negated {
		others = without(others, counts.column)
	}
	others = append(others, timesAmongGroups(g, p)...)
	groups := newGroups(g, p.groups)
	incidences := make([]draft.Incidence, 0, g.DataRows())
	var rows owners
	var groupless, nodeless []int // rows without a group, and rows without a node
	var nodes, edges []int        // of the current row
	absent := 0
	// This spares a large table the look at the text of each row's node.
	cellsAreNodes := !p.members.isList() && !slices.ContainsFunc(g.Words.Labels, func(text string) bool {
		return !p.members.isValue(text) || grid.UnescapeFormula(text) != text
	})
	for r := g.First; r < g.Len(); r++ {
		var err error
		if cell := g.Cell(r, p.node); cellsAreNodes && cell != grid.Blank {
			nodes = append(nodes[:0], cell)
		} else if nodes, err = p.members.cells(g, r, p.node, nodes[:0]); err != nil {
			return nil, err
		}
		if edges, err = groups.of(r, p.memberships, edges[:0]); err != nil {
			return nil, err
		}
		if len(others) > 0 {
			rows.node = append(rows.node, sole(nodes, p.members))
			rows.edge = append(rows.edge, sole(edges, p.memberships))
		}
		isAbsent, err := counts.isAbsent(g, r)
		switch {
		case err != nil:
			return nil, g.Fail(r, "%s in column %s %w", word.Quote(g.At(r, counts.column)), g.ColumnName(counts.column), err)
		case len(edges) == 0 && len(nodes) > 0:
			d.Declared = append(d.Declared, nodes...)
			groupless = append(groupless, r)
		case len(nodes) == 0 && len(edges) > 0:
			nodeless = append(nodeless, r)
		case isAbsent:
			d.Declared = append(d.Declared, nodes...)
			absent++
		default:
			for _, e := range edges {
				for _, v := range nodes {
					incidences = append(incidences, draft.In(v, e))
					if direction >= 0 {
						roles = append(roles, roleOf(g.At(r, direction)))
					}
				}
			}
		}
	}
	count := len(groups.labels)
	if len(incidences)+len(groupless)+len(nodeless)+absent == 0 {
		return nil, g.Source.Fail(0, "the chosen columns are empty")
	}
	// People often write a group's name only in its first row.
	oneRowPerGroup := len(incidences) == count && count > 1
	if oneRowPerGroup && len(groupless) > len(incidences) && !grid.IsOwnHeader(g.Header) && !p.memberships.isList() {
		return nil, g.Fail(groupless[0], "the group is blank here and in most rows; if a blank means the same group as in the row above, fill in the group in every row")
	}
	if len(groupless) > 0 {
		g.Source.Note("Found %s with a node and no group, starting at %s. Each such node was kept.", plural.Count(len(groupless), "row"), g.Place(groupless[0]))
	}
	if len(nodeless) > 0 {
		g.Source.Note("Found %s with a group and no node, starting at %s. Each such hyperedge was kept.", plural.Count(len(nodeless), "row"), g.Place(nodeless[0]))
	}
	if absent > 0 {
		counts.note(g, absent)
	}
	d.How = "nodes from column " + g.ColumnName(p.node) + ", hyperedges from " + g.Describe(" and ", p.groups...) + g.Layout()
	if p.memberships.isList() {
		d.How = "nodes from column " + g.ColumnName(p.node) + ", with their hyperedges listed in " + g.Describe("", p.groups...) + " " + p.memberships.String()
	}
	d.Labels = g.Words.Labels
	d.Edges = draft.GroupByEdge(incidences, count)
	d.EdgeLabels = groups.labels
	if d.Roles = draft.GroupRoles(incidences, roles, count); roles != nil {
		d.How += ", with tails and heads from " + g.ColumnName(direction)
	}
	return d, keepMembershipAttributes(g, d, rows, others)
}

// timesAmongGroups returns the group columns that hold times, such as "year" in "committee,year". They are attributes too.
func timesAmongGroups(g *grid.Grid, p columnPlan) []int {
	chosen, err := findColumn(g, g.Source.Options.TimeColumn)
	return slices.DeleteFunc(slices.Clone(p.groups), func(c int) bool {
		isChosen := err == nil && c == chosen && g.Source.Options.TimeColumn != ""
		return p.memberships.isList() || !isChosen && !timeName.MatchString(g.Name(c)) && (g.Name(c) == "group" || !g.All(c, isDate))
	})
}

// roleOf returns the role for which a word stands, or 0. A blank stands for both roles.
func roleOf(text string) compact.Role {
	switch strings.ToLower(text) {
	case "tail", "source", "sender", "from", "input", "reactant", "substrate":
		return compact.Tail
	case "head", "target", "recipient", "receiver", "to", "cc", "bcc", "output", "product":
		return compact.Head
	case "both", "":
		return compact.Both
	}
	return 0
}

// isRoleColumn reports whether a column says of each member whether it is a tail or a head. Unless the column is
// called "direction", both must occur: "head" alone may be the head of a committee.
func isRoleColumn(g *grid.Grid, c int) bool {
	var met [compact.Both + 1]bool
	for r := g.First; r < g.Len() && !met[0]; r++ {
		met[roleOf(g.At(r, c))] = true
	}
	if met[0] || strings.HasPrefix(g.Name(c), grid.NodePrefix) || strings.HasPrefix(g.Name(c), grid.GroupPrefix) {
		return false
	}
	return met[compact.Tail] && met[compact.Head] || g.Filled(c) > 0 && strings.EqualFold(g.Name(c), "direction")
}

// sole returns the only node or hyperedge of a row, to which the row's attributes belong, or else Blank.
func sole(owners []int, style listStyle) int32 {
	if len(owners) != 1 || style.isList() {
		return grid.Blank
	}
	return int32(owners[0])
}

// groups numbers the distinct combinations of values in some columns.
type groups struct {
	g       *grid.Grid
	columns []int
	numbers map[[2]int]int // the key is the number of the combination in the earlier columns, and the next cell
	byCell  []int32        // in place of numbers if there is one column: the number plus 1
	labels  []string
}

func newGroups(g *grid.Grid, columns []int) *groups {
	n := &groups{g: g, columns: columns, numbers: map[[2]int]int{}}
	if len(columns) == 1 {
		n.labels = make([]string, 0, g.Distinct(columns[0]))
	}
	return n
}

// of appends the hyperedges of row r to edges.
func (n *groups) of(r int, style listStyle, edges []int) ([]int, error) {
	if style.isList() {
		cells, err := style.cells(n.g, r, n.columns[0], edges)
		for i, cell := range cells {
			cells[i] = n.number([2]int{grid.Blank, cell}, func() string { return n.g.Text(cell) })
		}
		return cells, err
	}
	number, blanks := grid.Blank, 0
	for _, c := range n.columns {
		if n.g.Cell(r, c) == grid.Blank {
			blanks++
		}
	}
	if blanks == len(n.columns) {
		return edges, nil
	}
	if blanks > 0 {
		return nil, n.g.Fail(r, "only some of the group's columns are filled in")
	}
	last := len(n.columns) - 1
	for _, c := range n.columns[:last] {
		key := [2]int{number, n.g.Cell(r, c)}
		if _, ok := n.numbers[key]; !ok {
			n.numbers[key] = -2 - len(n.numbers) // negative, so that it differs from Blank and from every hyperedge
		}
		number = n.numbers[key]
	}
	return append(edges, n.number([2]int{number, n.g.Cell(r, n.columns[last])}, func() string {
		parts := make([]string, len(n.columns))
		for i, c := range n.columns {
			parts[i] = grid.UnescapeFormula(n.g.At(r, c))
		}
		return strings.Join(parts, ", ")
	})), nil
}

func (n *groups) number(key [2]int, label func() string) int {
	if cell := key[1]; len(n.columns) == 1 {
		if cell >= len(n.byCell) {
			n.byCell = append(n.byCell, make([]int32, len(n.g.Words.Labels)-len(n.byCell))...)
		}
		if n.byCell[cell] == 0 {
			n.labels = append(n.labels, label())
			n.byCell[cell] = int32(len(n.labels))
		}
		return int(n.byCell[cell]) - 1
	}
	number, ok := n.numbers[key]
	if !ok {
		number = len(n.labels)
		n.numbers[key] = number
		n.labels = append(n.labels, label())
	}
	return number
}
