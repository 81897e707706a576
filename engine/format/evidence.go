package format

import (
	"slices"
	"strings"
)

// This file weighs whether rows without a header are anything but one
// hyperedge a line. A pattern in a handful of rows is chance, so most tests
// need some rows before they speak.
const (
	fewRows  = 5
	manyRows = 20
)

const twoColumnsMessage = "the two columns may be pairs of nodes, or nodes and their groups; " +
	"set --format %s for pairs, or say which is which, as in --node-column 1 --group-columns 2"

// checkColumns refuses even rows whose columns may each have a meaning.
func (g *grid) checkColumns() error {
	if g.hangsInColumns() {
		return g.s.fail(0, "the columns end at different rows, so each may list the members of a group, which cannot be read; "+
			"give each membership a row of its own under the header node,group, or set --format lines if each row is a hyperedge")
	}
	from := g.first
	width, uniform := g.width(from)
	// An unknown title may stand above a table of words.
	for !uniform && from < maxTitleRows && g.rows.len()-from > fewRows && g.hasWord(from) && !g.sep.isRun() {
		from++
		width, uniform = g.width(from)
	}
	if !uniform || width < 2 {
		return nil
	}
	if width == 2 {
		if g.compareColumns(0, 1, from).arePairs() {
			g.s.note("Each row was taken as a pair of nodes. If one column holds groups, set --node-column and --group-columns.")
			return nil
		}
		return g.s.fail(0, twoColumnsMessage, lines)
	}
	if why := g.whyTable(from, width); why != "" {
		return g.s.fail(0, "each row may be a hyperedge, but %s; if this is a table, choose its columns, "+
			"as in --node-column 1 --group-columns 2, or else set --format lines (or id-prefixed, if each row starts with its name)", why)
	}
	return nil
}

// hangsInColumns reports whether rows have gaps, but no column has one.
func (g *grid) hangsInColumns() bool {
	gaps := 0
	for r := g.first + 1; r < g.rows.len(); r++ {
		for c, cell := range g.row(r) {
			if cell == blank && g.cell(g.first, c) != blank {
				gaps++
			} else if cell != blank && g.cell(r-1, c) == blank {
				return false
			}
		}
	}
	return gaps > 1
}

// whyTable returns the sign that the columns differ in kind, or "".
func (g *grid) whyTable(from, width int) string {
	rows := g.rows.len() - from
	const several = -2
	home := make([]int, len(g.words.labels)) // the one column that a value is in, plus 1
	last := make([]int, len(g.words.labels))
	cells, distinct := make([]int, width), make([]int, width)
	values := 0
	for r := from; r < g.rows.len(); r++ {
		for c, cell := range g.row(r) {
			switch {
			case cell == blank:
			case home[cell] == 0:
				home[cell] = c + 1
				values++
			case home[cell] != c+1:
				home[cell] = several
			}
		}
	}
	if values <= 2 && rows*width > 6 {
		return "there are just two values, as in a matrix (--format " + incidenceMatrix + ")"
	}
	if width > maxColumns {
		return ""
	}
	private := make([]bool, width)
	var kinds []kind
	for c := range width {
		private[c] = true
		for r := from; r < g.rows.len(); r++ {
			if cell := g.cell(r, c); cell != blank {
				cells[c]++
				private[c] = private[c] && home[cell] != several
				if last[cell] != c+1 {
					last[cell] = c + 1
					distinct[c]++
				}
			}
		}
		if cells[c] == rows {
			kinds = append(kinds, g.columnKind(c, from+min(1, rows/fewRows))) // the first row may be a header
		}
	}
	if rows >= 3 && len(slices.Compact(kinds)) > 1 {
		return "the columns hold different kinds of value"
	}
	for c := range width {
		hub := c == 0 && distinct[c] == 1 // sorted hyperedges that all hold the first node
		fewValues := c > 1 && rows >= manyRows && distinct[c] <= 10 && distinct[c]*2 < distinct[0]
		if rows >= fewRows && cells[c]*10 >= rows*9 && (private[c] && distinct[c]*3 <= rows*2 && !hub || fewValues) {
			return "column " + g.columnName(c) + " has values of its own"
		}
	}
	return ""
}

// twoColumns is how the values of two columns relate.
type twoColumns struct {
	disjoint  bool // no value is in both
	noRepeats bool // as node and group, every hyperedge would be a lone node
	ascending bool // the first is a lower number in every row
	numbers   bool
	// Were nodes and groups numbered independently, chance would make this
	// many rows hold one number twice, and equal of them do.
	expected float64
	equal    int
}

func (g *grid) compareColumns(a, b, from int) twoColumns {
	two := twoColumns{disjoint: true, noRepeats: true, ascending: true}
	two.numbers = g.columnKind(a, from) != word && g.columnKind(b, from) != word
	counts := make([][2]int32, len(g.words.labels))
	rows := 0
	for r := from; r < g.rows.len(); r++ {
		x, y := g.cell(r, a), g.cell(r, b)
		if x == blank || y == blank {
			continue
		}
		rows++
		counts[x][0]++
		counts[y][1]++
		two.ascending = two.ascending && less(g.text(x), g.text(y))
		if x == y {
			two.equal++
		}
	}
	for _, n := range counts {
		two.disjoint = two.disjoint && (n[0] == 0 || n[1] == 0)
		two.noRepeats = two.noRepeats && n[0] <= 1 && n[1] <= 1
		two.expected += float64(n[0]) * float64(n[1]) / float64(max(rows, 1))
	}
	return two
}

// arePairs reports whether the evidence rules out nodes and groups.
func (t twoColumns) arePairs() bool {
	if t.noRepeats {
		return true
	}
	return !t.disjoint && (!t.numbers || t.ascending || t.equal == 0 && t.expected >= 7)
}

// less compares two natural numbers, and is false for anything else.
func less(a, b string) bool {
	x, okX := natural(a)
	y, okY := natural(b)
	return okX && okY && x < y
}

// firstCells is what the first cells of the rows have in common.
type firstCells struct {
	distinct bool
	mayBeIDs bool // they behave as ids would, and as nodes rarely do
	hint     bool // so they do, in too few rows to tell
}

func (g *grid) firstCells() firstCells {
	rows := g.dataRows()
	leads, follows := make([]bool, len(g.words.labels)), make([]bool, len(g.words.labels))
	rising, stepping := true, true
	others, repeats, lowest, previous := 0, 0, 0, 0
	for r := g.first; r < g.rows.len(); r++ {
		row := g.row(r)
		if row[0] == blank || leads[row[0]] {
			return firstCells{}
		}
		leads[row[0]] = true
		lead, isLowest := g.text(row[0]), true
		for _, cell := range row[1:] {
			if cell != blank {
				if others++; follows[cell] {
					repeats++
				}
				follows[cell] = true
				isLowest = isLowest && less(lead, g.text(cell))
			}
		}
		if isLowest {
			lowest++
		}
		n, ok := natural(strings.TrimLeftFunc(lead, func(c rune) bool { return c < '0' || c > '9' })) // 7, or e7
		rising = rising && ok && (r == g.first || n > previous)
		stepping = stepping && rising && (r == g.first || n == previous+1)
		previous = n
	}
	shared := 0
	for cell, first := range leads {
		if first && follows[cell] {
			shared++
		}
	}
	private := shared == 0 && repeats > 0
	// Were the first cells nodes like the others, this many would come back.
	expected := rows * repeats / max(others, 1)
	// In a chain or a ring, the rising numbers come back as members of the rows around.
	chain := 2*shared >= rows && (lowest*4 >= rows*3 || !isInteger(g.text(g.cell(g.first, 0))))
	counting := rising && !chain && (repeats > 0 || shared > 0) && (stepping || lowest*4 < rows*3)
	return firstCells{
		distinct: true,
		mayBeIDs: private && stepping && rows >= 3 || counting && rows >= fewRows || private && expected >= 4,
		hint:     stepping && !chain && rows >= 3,
	}
}

// checkEnds refuses rows whose first cell may be an id, or their last a weight.
func (g *grid) checkEnds() error {
	if width, _ := g.width(g.first); width <= 2 {
		return nil
	}
	switch first := g.firstCells(); {
	case first.mayBeIDs:
		return g.fail(g.first, "the first value of each line, here %s, may be a node or the hyperedge's id; "+
			"set --format lines or --format id-prefixed", quote(g.text(g.cell(g.first, 0))))
	case first.hint:
		g.s.note("The first values count up, and were taken as nodes. If they are ids, set --format id-prefixed.")
	}
	for r := g.first; r < g.rows.len(); r++ {
		row := g.row(r)
		if len(row) < 2 || (kindOf(g.text(row[0])) == decimal) == (kindOf(g.text(row[len(row)-1])) == decimal) {
			return nil
		}
	}
	return g.fail(g.first, "each line starts or ends with a decimal number, which may be a weight; "+
		"remove the weights, or set --format id-prefixed to drop a first value, or --format lines to keep it as a node")
}

func (g *grid) endsWithMinusOne() bool {
	for r := g.first; r < g.rows.len(); r++ {
		if row := g.row(r); len(row) < 2 || g.text(row[len(row)-1]) != "-1" {
			return false
		}
	}
	return true
}
