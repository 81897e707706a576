package numbered

import (
	"slices"
	"strconv"
	"strings"

	"hyperseed/engine/format/internal/choose"
	"hyperseed/engine/format/internal/draft"
	"hyperseed/engine/format/internal/source"
	"hyperseed/engine/format/internal/word"
	"hyperseed/engine/support/plural"
)

// MatrixMarket is an incidence matrix, or the adjacency matrix of a graph, in the exchange format of that name.
var MatrixMarket = choose.Format{
	Name:     "matrix-market",
	Aliases:  []string{"mtx"},
	Takes:    []string{"--transpose"},
	Declared: func(s *source.Source) bool { return s.Extension() == ".mtx" || hasBanner(s.Start()) },
	Read:     readMatrixMarket,
	Cells:    matrixAsEdges,
}

const banner = "%%matrixmarket"

func hasBanner(text string) bool {
	return len(text) >= len(banner) && strings.EqualFold(text[:len(banner)], banner)
}

// A matrix is a Matrix Market file being read.
type matrix struct {
	s               *source.Source
	dense           bool   // the kind "array": every value is listed, column by column
	values          int    // the number of fields that make up one value
	symmetry        string // unless it is "general", only the lower triangle is listed
	rows, columns   int
	declared, found int  // the numbers of entries
	row, column     int  // the place of the next value, if the matrix is dense
	zeros           int  // listed entries whose value is 0
	weighted        bool // some value is neither 0 nor 1
	bare            bool // the banner is missing
	incidences      []draft.Incidence
	entries         []float64 // the value of each incidence, or nil if the values are not wanted
}

func parseMatrix(s *source.Source, withValues bool) (*matrix, error) {
	m := &matrix{s: s, rows: -1}
	if withValues {
		m.entries = []float64{}
	}
	if err := m.readBanner(); err != nil {
		return nil, err
	}
	last := 0
	for line, fields := range numberRows(s, false) {
		last = line
		read := m.readEntry
		if m.rows < 0 {
			read = m.readSize
		}
		if err := read(line, fields); err != nil {
			return nil, err
		}
	}
	if m.rows < 0 {
		return nil, s.Fail(0, "the line with the matrix's size is missing")
	}
	if m.found < m.declared {
		return nil, s.Fail(last, "the file ends after %d of the %d entries that its header declares", m.found, m.declared)
	}
	return m, nil
}

// readMatrixMarket takes rows as nodes and columns as hyperedges, or the reverse with Transpose.
func readMatrixMarket(s *source.Source) (*draft.Draft, error) {
	m, err := parseMatrix(s, false)
	if err != nil {
		return nil, err
	}
	if s.Options.Format == "" && m.mayBeGraph() {
		shape := "symmetric"
		if m.bare {
			shape = "square"
		}
		return nil, source.Ask("this matrix is "+shape+", and may be a graph's adjacency matrix",
			source.Options{Format: "pairs"}, source.Options{Format: "matrix-market"})
	}
	m.noteBare()
	if m.zeros > 0 {
		s.Note("The values are ignored, and are not used as weights. Every listed entry is a membership, including %s.", plural.Count(m.zeros, "zero"))
	} else if m.weighted {
		s.Note("The values are ignored, and are not used as weights.")
	}
	nodes, edges := m.rows, m.columns
	how := "rows are nodes and columns are hyperedges (" + s.Option("--transpose") + " swaps them)"
	if s.Options.Transpose {
		nodes, edges = edges, nodes
		how = "rows are hyperedges and columns are nodes"
	}
	return &draft.Draft{How: how, Labels: draft.Numbered(nodes), Edges: draft.GroupByEdge(m.incidences, edges)}, nil
}

// guessBanner is for a file whose banner has been cut off. It reports whether the file starts
// with the three sizes of a sparse matrix, and takes the kind of the values from the first entry.
func (m *matrix) guessBanner() bool {
	for _, fields := range numberRows(m.s, false) {
		if m.bare {
			m.values = min(max(len(fields)-2, 0), 1)
			break
		}
		if len(fields) != 3 || slices.ContainsFunc(fields, func(field string) bool { return !word.IsInteger(field) }) {
			break
		}
		m.bare, m.symmetry = true, "general"
	}
	return m.bare
}

func (m *matrix) noteBare() {
	if m.bare {
		m.s.Note("The line %s is missing. The first line was taken as the numbers of rows, columns and entries.", "%%MatrixMarket")
	}
}

func (m *matrix) readBanner() error {
	text := strings.TrimLeft(m.s.Text, " \t\n")
	first, _, _ := strings.Cut(text, "\n")
	line, words := m.s.LineAt(len(m.s.Text)-len(text)), strings.FieldsFunc(strings.ToLower(first), isGap)
	if !strings.Contains(strings.ToLower(first), banner[2:]) && m.guessBanner() {
		return nil
	}
	if len(words) != 5 || strings.TrimLeft(words[0], "%") != banner[2:] || words[1] != "matrix" {
		return m.s.Fail(line, "a Matrix Market file starts with a line such as %q", "%%MatrixMarket matrix coordinate pattern general")
	}
	var known bool
	m.values, known = map[string]int{"pattern": 0, "integer": 1, "unsigned-integer": 1, "real": 1, "double": 1, "complex": 2}[words[3]]
	m.dense, m.symmetry = words[2] == "array", words[4]
	knownStorage := words[2] == "coordinate" || m.dense && m.values > 0
	knownSymmetry := slices.Contains([]string{"general", "symmetric", "skew-symmetric", "hermitian"}, m.symmetry)
	if !known || !knownStorage || !knownSymmetry {
		return m.s.Fail(line, "%s is not a known kind of Matrix Market matrix", word.Quote(strings.Join(words[2:], " ")))
	}
	return nil
}

func (m *matrix) readSize(line int, fields []string) error {
	what, sizes := []string{"rows", "columns", "entries"}, []*int{&m.rows, &m.columns, &m.declared}
	if m.dense {
		what = what[:2]
	}
	if len(fields) != len(what) {
		return m.s.Fail(line, "this line should give the number of %s", strings.Join(what, ", "))
	}
	for i := range what {
		var err error
		if *sizes[i], err = m.s.ParseCount(line, fields[i], what[i]); err != nil {
			return err
		}
	}
	if m.symmetry != "general" && m.rows != m.columns {
		return m.s.Fail(line, "a %s matrix must be square", m.symmetry)
	}
	if m.dense {
		m.row = m.topRow()
		m.declared = m.rows * m.columns
		if m.symmetry != "general" {
			m.declared = m.rows*(m.rows+1)/2 - m.row*m.rows
		}
	}
	return nil
}

// topRow returns the first row that a dense matrix lists in the current column.
func (m *matrix) topRow() int {
	switch m.symmetry {
	case "general":
		return 0
	case "skew-symmetric":
		return m.column + 1
	}
	return m.column
}

func (m *matrix) readEntry(line int, fields []string) (err error) {
	m.found++
	if m.found > m.declared {
		return m.s.Fail(line, "the header declares %d entries, but the file has more", m.declared)
	}
	want := m.values
	if !m.dense {
		want += 2
	}
	if len(fields) < want || len(fields) > want && m.values > 0 {
		return m.s.Fail(line, "an entry should have %s, not %d", plural.Count(want, "field"), len(fields))
	}
	zero, entry := m.values > 0, 1.0
	for _, field := range fields[want-m.values : want] {
		// Fortran writes exponents with D.
		value, err := strconv.ParseFloat(strings.Replace(field, "D", "e", 1), 64)
		if err != nil && value == 0 {
			return m.s.Fail(line, "the value %s is not a number", word.Quote(field))
		}
		zero, entry = zero && value == 0, value
		m.weighted = m.weighted || value != 0 && value != 1
	}
	row, column := m.row, m.column
	if m.dense {
		m.row++
		if m.row == m.rows {
			m.column++
			m.row = m.topRow()
		}
		if zero {
			return nil
		}
	} else if row, err = index(m.s, line, fields[0], "row", m.rows); err != nil {
		return err
	} else if column, err = index(m.s, line, fields[1], "column", m.columns); err != nil {
		return err
	}
	if zero {
		m.zeros++
	}
	if m.s.Options.Transpose {
		row, column = column, row
	}
	m.incidences = append(m.incidences, draft.In(row, column))
	if m.symmetry != "general" && row != column {
		m.incidences = append(m.incidences, draft.In(column, row))
	}
	for m.entries != nil && len(m.entries) < len(m.incidences) {
		m.entries = append(m.entries, entry)
		if m.symmetry == "skew-symmetric" {
			entry = -entry // for the mirror image
		}
	}
	return nil
}
