package format

import (
	"slices"
	"strconv"
	"strings"
)

// blank is a cell with nothing in it.
const blank = -1

// A grid is the rows and cells of a delimited text or of a sheet, before it is
// known what they mean. It has no blank rows.
type grid struct {
	s     *source
	words *lexicon
	rows  lists   // of numbers in words, and blanks
	line  []int32 // where each row starts in the file
	sep   separator
	sheet string // the sheet's name, in a workbook
	// colonIDs says that each line began with "name: ", for which its first cell stands.
	colonIDs bool

	header []string // the names of the columns, or nil
	first  int      // the first row of data
}

func newGrid(s *source, bytes int) *grid { return &grid{s: s, words: newLexicon(bytes)} }

// field adds a cell to the open row.
func (g *grid) field(text string) {
	if text = strings.TrimSpace(text); text != "" {
		g.rows.add(g.words.number(text))
	} else if !g.sep.isRun() {
		g.rows.add(blank)
	}
}

func (g *grid) endRow(line int) {
	from := g.rows.start(g.rows.len())
	if len(filled(g.rows.items[from:])) == 0 {
		g.rows.items = g.rows.items[:from]
		return
	}
	g.rows.end()
	g.line = append(g.line, int32(line))
}

// filled returns a row without the blanks at its end.
func filled(row []int) []int {
	for len(row) > 0 && row[len(row)-1] == blank {
		row = row[:len(row)-1]
	}
	return row
}

// row returns row r without the blanks at its end.
func (g *grid) row(r int) []int { return filled(g.rows.at(r)) }

func (g *grid) cell(r, column int) int {
	if row := g.rows.at(r); column < len(row) {
		return row[column]
	}
	return blank
}

func (g *grid) text(cell int) string {
	if cell == blank {
		return ""
	}
	return g.words.labels[cell]
}

func (g *grid) texts(r int) []string {
	var texts []string
	for _, cell := range g.row(r) {
		texts = append(texts, g.text(cell))
	}
	return texts
}

func (g *grid) dataRows() int { return g.rows.len() - g.first }

func (g *grid) fail(r int, cause string, args ...any) error {
	if g.sheet != "" {
		return g.s.fail(0, "sheet %s, row %d: "+cause, slices.Concat([]any{quote(g.sheet), g.line[r]}, args)...)
	}
	return g.s.fail(int(g.line[r]), cause, args...)
}

// layout ends a sentence on how the rows were read.
func (g *grid) layout() string {
	switch {
	case g.sheet != "":
		return ", in the sheet " + quote(g.sheet)
	case g.sep == "":
		return ""
	}
	return ", separated by " + g.sep.String()
}

// A kind is the sort of value that a cell holds.
type kind int

const (
	integer kind = iota
	decimal
	word
)

func kindOf(text string) kind {
	if isInteger(text) {
		return integer
	}
	if strings.TrimLeft(text, "0123456789+-.,eE") == "" {
		if _, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64); err == nil {
			return decimal
		}
	}
	return word
}

func (g *grid) hasWord(r int) bool {
	return slices.ContainsFunc(g.row(r), func(cell int) bool { return cell != blank && kindOf(g.text(cell)) == word })
}

// columnKind returns the widest kind in a column, from row r on.
func (g *grid) columnKind(column, r int) kind {
	widest := integer
	for ; r < g.rows.len() && widest != word; r++ {
		if cell := g.cell(r, column); cell != blank {
			widest = max(widest, kindOf(g.text(cell)))
		}
	}
	return widest
}

// recurs reports whether any cell of row r is met again in a later row that is
// not a copy of it, as a header is in files that were joined.
func (g *grid) recurs(r int) bool {
	inRow := make([]bool, len(g.words.labels))
	for _, cell := range g.row(r) {
		if cell != blank {
			inRow[cell] = true
		}
	}
	for later := r + 1; later < g.rows.len(); later++ {
		row := g.row(later)
		if slices.ContainsFunc(row, func(cell int) bool { return cell != blank && inRow[cell] }) && !slices.Equal(row, g.row(r)) {
			return true
		}
	}
	return false
}

// hyperedges turns each row of data into a hyperedge, of the cells that pick
// returns. It reuses the grid's memory, and so ends its life.
func (g *grid) hyperedges(format, how string, pick func(row []int) []int) *draft {
	d := &draft{format: format, how: how + g.layout(), labels: g.words.labels, sparse: true}
	d.edges = lists{items: g.rows.items[:0], ends: make([]int, 0, g.dataRows())}
	for r := g.first; r < g.rows.len(); r++ {
		for _, cell := range pick(g.row(r)) {
			if cell != blank {
				d.edges.add(cell)
			}
		}
		d.edges.end()
	}
	return d
}

// onGrid adapts a reader of grids to text.
func onGrid(read func(*grid) (*draft, error)) func(*source) (*draft, error) {
	return func(s *source) (*draft, error) {
		g, err := s.split()
		if err == nil {
			err = g.findData()
		}
		if err != nil {
			return nil, err
		}
		return read(g)
	}
}

// gridReader returns the reader for a grid that does not come from a text.
func gridReader(format string) (func(*grid) (*draft, error), bool) {
	read, ok := map[string]func(*grid) (*draft, error){
		"": detectGrid, xlsx: detectGrid, lines: readLines, idPrefixed: readIDPrefixed, pairs: readPairs, nodeGroup: readNodeGroup,
		incidenceMatrix: readIncidence,
	}[format]
	return read, ok
}
