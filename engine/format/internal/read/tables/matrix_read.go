package tables

import (
	"slices"
	"strconv"
	"strings"

	"hyperseed/engine/format/internal/choose"
	"hyperseed/engine/format/internal/draft"
	"hyperseed/engine/format/internal/grid"
	"hyperseed/engine/format/internal/word"
	"hyperseed/engine/internal/compact"
	"hyperseed/engine/support/plural"
)

// Incidence is a matrix with a row for each node and a column for each
// hyperedge, or the reverse with --transpose.
var Incidence = choose.Format{
	Name:      "incidence-matrix",
	Aliases:   []string{"incidence"},
	Takes:     []string{"--transpose", "--node-column"},
	Evidence:  evidenceForIncidence,
	ReadCells: readIncidence,
}

// Adjacency is the square matrix of a graph. Each pair of nodes with an entry becomes a hyperedge.
var Adjacency = choose.Format{
	Name:      "adjacency-matrix",
	ReadCells: readAdjacency,
}

// checkedMatrix returns the matrix, or an error that names its first invalid entry.
func checkedMatrix(g *grid.Grid) (*matrix, error) {
	if g.NumColumns()*g.DataRows() > max(grid.MaxCells, 4*len(g.Rows.Items)) || g.NumColumns() == 0 {
		return nil, g.Source.Fail(0, "the rows differ too much in length to be a matrix")
	}
	m := matrixOf(g)
	if m.counts[entryInvalid] > 0 {
		r, c := m.firstInvalid[0], m.firstInvalid[1]
		if reason := g.Unknown[g.Cell(r, c)]; reason != "" {
			return nil, g.Fail(r, "%s", reason)
		}
		column := strconv.Itoa(c + 1)
		if m.name(c) != "" {
			column += " (" + word.Quote(m.name(c)) + ")"
		}
		if names := m.namesColumn(); names >= 0 {
			column += ", in the row of " + word.Quote(g.At(r, names)) + ","
		}
		return nil, g.Fail(r, "column %s holds %s; in a matrix, a member is marked by 1, a count, x, yes or TRUE, and every other cell is 0, no, FALSE or empty",
			column, word.Quote(g.At(r, c)))
	}
	if names := m.namesColumn(); names >= 0 {
		for r := m.top; r < m.bottom; r++ {
			if reason := g.Unknown[g.Cell(r, names)]; reason != "" {
				return nil, g.Fail(r, "%s", reason)
			}
		}
	}
	if m.totals {
		g.Source.Note("Skipped the totals.")
	}
	return m, nil
}

// namesColumn returns the column that names the rows, or -1. It tries the best evidence first.
func (m *matrix) namesColumn() int {
	below := m.entries()
	chosen := m.Source.Options.NodeColumn
	for _, is := range []func(int) bool{
		func(c int) bool {
			return chosen != "" && (strings.EqualFold(m.name(c), chosen) || chosen == strconv.Itoa(c+1))
		},
		func(c int) bool {
			role := grid.RoleOf(m.name(c))
			return (role == grid.NodeRole || role == grid.NameRole) && isAlmostKey(below, c)
		},
		func(c int) bool { return below.Kind(c) == word.Text && isAlmostKey(below, c) },
		func(c int) bool { return m.name(c) != "" && isAlmostKey(below, c) },
		func(int) bool { return true },
	} {
		if i := slices.IndexFunc(m.labels, is); i >= 0 {
			return m.labels[i]
		}
	}
	return -1
}

// sides returns the names of the rows and the names of the columns. Either is nil if there are no such names.
func (m *matrix) sides() (rows, columns []string) {
	if c := m.namesColumn(); c >= 0 {
		for r := m.top; r < m.bottom; r++ {
			rows = append(rows, m.At(r, c))
		}
	}
	for i := 0; i < len(m.columns) && m.header != nil; i++ {
		columns = append(columns, m.name(m.columns[i]))
	}
	return rows, columns
}

func readIncidence(g *grid.Grid) (*draft.Draft, error) {
	m, err := checkedMatrix(g)
	if err != nil {
		return nil, err
	}
	o, names := g.Source.Options, m.namesColumn()
	if chosen := o.NodeColumn; chosen != "" && (names < 0 || !strings.EqualFold(m.name(names), chosen) && chosen != strconv.Itoa(names+1)) {
		return nil, g.Source.Fail(0, "there is no column %s: the first row is %s", word.Quote(chosen), word.QuoteAll(g.Texts(max(m.top-1, 0))))
	}
	if m.counts[entryCount] > 0 {
		g.Source.Note("Every entry above 0 is a membership, and counts once.")
	}
	incidences := make([]draft.Incidence, 0, m.memberships())
	for r := m.top; r < m.bottom; r++ {
		for i, c := range m.columns {
			switch {
			case m.at(r, c) == entryNo:
			case o.Transpose:
				incidences = append(incidences, draft.In(i, r-m.top))
			default:
				incidences = append(incidences, draft.In(r-m.top, i))
			}
		}
	}
	d := &draft.Draft{How: "rows are nodes and columns are hyperedges (" + g.Source.Option("--transpose") + " swaps them)"}
	nodes, edges := m.bottom-m.top, len(m.columns)
	nodeNames, edgeNames := m.sides()
	ofRows, whose := &d.NodeValues, "nodes"
	if o.Transpose {
		d.How = "rows are hyperedges and columns are nodes (" + g.Source.Setting(options{Format: "incidence-matrix"}) + " alone swaps them)"
		ofRows, whose = &d.EdgeValues, "hyperedges"
		nodes, edges = edges, nodes
		nodeNames, edgeNames = edgeNames, nodeNames
	}
	d.How += g.Where
	d.Labels = draft.Numbered(nodes)
	d.Edges = draft.GroupByEdge(incidences, edges)
	d.EdgeLabels = edgeNames
	if nodeNames != nil {
		draft.ApplyNames(g.Source, d.Labels, nodeNames)
	}
	below := m.entries()
	others := slices.DeleteFunc(without(m.labels, names), below.IsIndex)
	for _, c := range others {
		value := below.Values(c)
		for r := m.top; r < m.bottom; r++ {
			if name := attributeName(below, c); o.Transpose && strings.EqualFold(name, o.WeightName()) {
				if err := d.SetWeight(o, name, r-m.top, g.At(r, c)); err != nil {
					return nil, g.Fail(r, "%w", err)
				}
			} else {
				ofRows.Set(name, r-m.top, value(g.Cell(r, c)))
			}
		}
	}
	noteKept(below, whose, others)
	m.noteFalseTotal(d)
	return d, nil
}

// noteFalseTotal points out a row or a column that is called a total, but does not add up. If the matrix holds counts,
// that may be a total which was not updated. It would then change every result, so every result repeats the note.
func (m *matrix) noteFalseTotal(d *draft.Draft) {
	names := slices.Concat(m.sides())
	i := slices.IndexFunc(names, func(name string) bool { return word.IsTotal(name) && !strings.EqualFold(name, "all") })
	if i < 0 {
		return
	}
	note := word.Quote(names[i]) + " was taken as a name, because its numbers are not the sums of the others."
	if m.counts[entryCount] > 0 {
		d.Cautions = append(d.Cautions, note+" If it is a total, remove it from the file.")
	} else {
		m.Source.Note("%s", note)
	}
}

func readAdjacency(g *grid.Grid) (*draft.Draft, error) {
	m, err := checkedMatrix(g)
	if err != nil {
		return nil, err
	}
	if rows := m.bottom - m.top; rows != len(m.columns) {
		return nil, g.Source.Fail(0, "an adjacency matrix must be square, but this matrix has %s and %s", plural.Count(rows, "row"), plural.Count(len(m.columns), "column"))
	}
	d := &draft.Draft{How: "each pair of nodes with an entry is a hyperedge" + g.Where, Labels: draft.Numbered(len(m.columns))}
	oneWay, unequal := false, 0
	for i := range m.columns {
		for j := range m.columns {
			forth, back := m.at(m.top+i, m.columns[j]) != entryNo, m.at(m.top+j, m.columns[i]) != entryNo
			// An edge is one hyperedge although it has two entries, unless the user wants arcs.
			if isEdge := i < j && (forth || back); g.Source.Options.Directed && (!forth || i == j) || !g.Source.Options.Directed && !isEdge {
				continue
			}
			text, mirror := g.At(m.top+i, m.columns[j]), g.At(m.top+j, m.columns[i])
			roles := []compact.Role{compact.Tail, compact.Head}
			switch {
			case !forth:
				text, roles, oneWay = mirror, []compact.Role{compact.Head, compact.Tail}, true
			case !back, g.Source.Options.Directed:
				oneWay = true
			default:
				roles = []compact.Role{compact.Both, compact.Both}
				if isBefore(text, mirror) || isBefore(mirror, text) {
					unequal++
				}
			}
			if weight, ok := word.Number(text); ok && m.counts[entryCount] > 0 {
				d.Weight = "weight"
				d.EdgeValues.Set(d.Weight, d.Edges.Len(), weight)
			}
			d.Edges.Items, d.Roles = append(d.Edges.Items, int32(i), int32(j)), append(d.Roles, roles...)
			d.Edges.End()
		}
	}
	if !oneWay {
		d.Roles = nil
	}
	g.Source.Note("The diagonal is ignored.")
	draft.NoteUnequalMirrors(g.Source, unequal)
	rows, columns := m.sides()
	if rows == nil {
		rows = columns
	}
	if rows != nil {
		draft.ApplyNames(g.Source, d.Labels, rows)
	}
	return d, nil
}
