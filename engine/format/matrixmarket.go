package format

import (
	"slices"
	"strconv"
	"strings"
)

const banner = "%%matrixmarket"

func hasBanner(text string) bool {
	return len(text) >= len(banner) && strings.EqualFold(text[:len(banner)], banner)
}

// A matrix is a Matrix Market file being read.
type matrix struct {
	s               *source
	dense           bool   // "array": every value is listed, column by column
	values          int    // fields that make up one value
	symmetry        string // unless "general", only the lower triangle is listed
	rows, columns   int
	declared, found int // entries
	row, column     int // of the next value, if dense
	zeros           int
	weighted        bool
	incidences      []incidence
}

// readMatrixMarket reads an incidence matrix: rows are nodes and columns are
// hyperedges, or the reverse with Transpose.
func readMatrixMarket(s *source) (*draft, error) {
	m := &matrix{s: s, rows: -1}
	if err := m.readBanner(); err != nil {
		return nil, err
	}
	last := 0
	for line, fields := range s.numberRows(false) {
		read := m.readEntry
		if last = line; m.rows < 0 {
			read = m.readSize
		}
		if err := read(line, fields); err != nil {
			return nil, err
		}
	}
	if m.rows < 0 {
		return nil, s.fail(0, "the line with the matrix's size is missing")
	}
	if m.found < m.declared {
		return nil, s.fail(last, "the file ends after %d of the %d entries that its header declares", m.found, m.declared)
	}
	if m.zeros > 0 {
		s.note("Values are ignored as weights: every listed entry is a membership, including %s.", count(m.zeros, "zero"))
	} else if m.weighted {
		s.note("Values are ignored as weights.")
	}
	nodes, edges, how := m.rows, m.columns, "rows are nodes and columns are hyperedges (--transpose swaps them)"
	if s.options.Transpose {
		nodes, edges, how = edges, nodes, "rows are hyperedges and columns are nodes"
	}
	return &draft{format: matrixMarket, how: how, labels: numbered(nodes), edges: gather(m.incidences, edges)}, nil
}

func (m *matrix) readBanner() error {
	text := strings.TrimLeft(m.s.text, " \t\n")
	first, _, _ := strings.Cut(text, "\n")
	line, words := m.s.lineAt(len(m.s.text)-len(text)), strings.FieldsFunc(strings.ToLower(first), isGap)
	if len(words) != 5 || strings.TrimLeft(words[0], "%") != banner[2:] || words[1] != "matrix" {
		return m.s.fail(line, "a Matrix Market file starts with a line such as %q", "%%MatrixMarket matrix coordinate pattern general")
	}
	var known bool
	m.values, known = map[string]int{"pattern": 0, "integer": 1, "unsigned-integer": 1, "real": 1, "double": 1, "complex": 2}[words[3]]
	m.dense, m.symmetry = words[2] == "array", words[4]
	if !known || !m.dense && words[2] != "coordinate" || m.dense && m.values == 0 ||
		!slices.Contains([]string{"general", "symmetric", "skew-symmetric", "hermitian"}, m.symmetry) {
		return m.s.fail(line, "%s is no kind of Matrix Market matrix", quote(strings.Join(words[2:], " ")))
	}
	return nil
}

func (m *matrix) readSize(line int, fields []string) error {
	what, sizes := []string{"rows", "columns", "entries"}, []*int{&m.rows, &m.columns, &m.declared}
	if m.dense {
		what = what[:2]
	}
	if len(fields) != len(what) {
		return m.s.fail(line, "this line should give the number of %s", strings.Join(what, ", "))
	}
	for i := range what {
		var err error
		if *sizes[i], err = m.s.declared(line, fields[i], what[i]); err != nil {
			return err
		}
	}
	if m.symmetry != "general" && m.rows != m.columns {
		return m.s.fail(line, "a %s matrix must be square", m.symmetry)
	}
	if m.dense {
		m.row = m.topRow()
		if m.declared = m.rows * m.columns; m.symmetry != "general" {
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
	if m.found++; m.found > m.declared {
		return m.s.fail(line, "the header declares %d entries, and more follow", m.declared)
	}
	want := m.values
	if !m.dense {
		want += 2
	}
	if len(fields) < want || len(fields) > want && m.values > 0 {
		return m.s.fail(line, "an entry should have %s, not %d", count(want, "field"), len(fields))
	}
	zero := m.values > 0
	for _, field := range fields[want-m.values : want] {
		// Fortran writes exponents with D.
		value, err := strconv.ParseFloat(strings.Replace(field, "D", "e", 1), 64)
		if err != nil && value == 0 {
			return m.s.fail(line, "the value %s is not a number", quote(field))
		}
		zero, m.weighted = zero && value == 0, m.weighted || value != 0 && value != 1
	}
	row, column := m.row, m.column
	if m.dense {
		if m.row++; m.row == m.rows {
			m.column++
			m.row = m.topRow()
		}
		if zero {
			return nil
		}
	} else if row, err = m.s.index(line, fields[0], "row", m.rows); err != nil {
		return err
	} else if column, err = m.s.index(line, fields[1], "column", m.columns); err != nil {
		return err
	}
	if zero {
		m.zeros++
	}
	if m.s.options.Transpose {
		row, column = column, row
	}
	m.incidences = append(m.incidences, incidence{int32(row), int32(column)})
	if m.symmetry != "general" && row != column {
		m.incidences = append(m.incidences, incidence{int32(column), int32(row)})
	}
	return nil
}
