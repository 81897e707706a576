package format

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// maxTitleRows is how many rows may stand above a header or the data.
const maxTitleRows = 10

// findData sets the header and the first row of data.
func (g *grid) findData() error {
	if g.rows.len() == 0 {
		return g.s.fail(0, "there is no data, only comments and blank rows")
	}
	if g.s.options.Header != "no" {
		title, header := g.top()
		if g.first = title; title > 0 {
			g.s.note("Skipped %s above the data: %s.", count(title, "row"), quote(strings.Join(g.texts(0), " ")))
		}
		if header {
			g.header = g.texts(title)
			g.first++
			if g.hasRowNumbers() {
				g.header = append([]string{""}, g.header...)
			}
		}
	}
	if g.dataRows() == 0 {
		return g.fail(g.first-1, "there is no data below the header")
	}
	return nil
}

// hasRowNumbers spots what R writes: each row starts with its number, for which
// the header has no name.
func (g *grid) hasRowNumbers() bool {
	previous := -1
	for r := g.first; r < g.rows.len(); r++ {
		n, ok := natural(g.text(g.cell(r, 0)))
		if !ok || n <= previous || len(g.row(r)) != len(g.header)+1 {
			return false
		}
		previous = n
	}
	return hasRole(g.header, groupRole, sourceRole) && !isPlural(g.header[len(g.header)-1])
}

// numbersColumns reports whether row r is the header that pandas or R give to
// columns without names: 0, 1, 2 or V1, V2, V3, after some blanks.
func (g *grid) numbersColumns(r, blanks int) bool {
	names := g.texts(r)
	if len(names) < blanks+3 || r+2 >= g.rows.len() || blanks > 0 && names[0] != "" {
		return false
	}
	stem, from := strings.TrimSuffix(names[blanks], "1"), 1
	if stem == "0" {
		stem, from = "", 0
	} else if stem != "V" && stem != "X" {
		return false
	}
	for i, name := range names[blanks:] {
		if name != stem+strconv.Itoa(from+i) {
			return false
		}
	}
	width, uniform := g.width(r)
	if !uniform || width != len(names) {
		return false
	}
	// The row could be a hyperedge, unless the rest is padded to it or is of another kind.
	below := g.text(g.cell(r+1, blanks))
	padded := stem == "" && slices.Contains(g.rows.items[g.rows.start(r):], blank)
	return blanks > 0 || padded || !g.recurs(r) && (stem == "" && kindOf(below) == word || !strings.HasPrefix(below, stem))
}

// top returns the number of title rows, and whether a header follows them.
func (g *grid) top() (title int, header bool) {
	o := g.s.options
	rows := min(g.rows.len(), maxTitleRows+1)
	asLines := o.Format == lines || o.Format == bensonHyperedges
	for r := range rows {
		if len(g.row(r)) > maxColumns {
			break
		}
		names := g.texts(r)
		if len(o.namedColumns()) == 0 && hasRole(names, groupRole, idRole, sourceRole) && g.isPhrase(r) {
			continue
		}
		if !asLines && o.isHeader(names) && (len(o.namedColumns()) > 0 || slices.Equal(names, ownHeader) || !g.rolesRecur(r)) {
			return r, true
		}
		members := countsMembers(names) || len(names) > 1 && (roleOf(names[0]) == groupRole || roleOf(names[0]) == idRole) &&
			(countsMembers(names[1:]) || len(names) == 2 && roleOf(names[1]) == listRole)
		if members && r+1 < g.rows.len() && !g.recurs(r) || !asLines && (g.numbersColumns(r, 0) || g.numbersColumns(r, 1)) {
			return r, true
		}
	}

	// Words above nothing but numbers.
	words := 0
	for words < rows && g.hasWord(words) {
		words++
	}
	if words > 0 && g.rows.len()-words >= 2 && g.onlyNumbersFrom(words) {
		width, uniform := g.width(words)
		if o.Header == "yes" || !asLines && uniform && width > 1 && len(g.row(words-1)) == width {
			return words - 1, true
		}
		return words, false
	}

	title = g.titleRows()
	if title == 0 && len(g.row(0)) == 1 && isPlural(g.texts(0)[0]) && g.rows.len() > 1 && !g.recurs(0) {
		return 0, true
	}
	return title, o.Header == "yes" || !asLines && g.headsTable(title)
}

// isPhrase reports whether row r is a title that spaces have cut up, such as
// "Club members": the rows below are neither even nor led by names of their own.
func (g *grid) isPhrase(r int) bool {
	if !g.sep.isRun() || r+1 == g.rows.len() || countsMembers(g.texts(r)) {
		return false
	}
	width, uniform := g.width(r + 1)
	if uniform && width == len(g.row(r)) || len(g.row(r)) == len(g.row(r+1)) && !sentence.MatchString(strings.Join(g.texts(r), " ")) {
		return false
	}
	below := *g
	below.first = r + 1
	return !below.firstCells().distinct || !uniform && len(g.row(r)) > 2
}

// rolesRecur reports whether the telling names in row r turn up as data too.
func (g *grid) rolesRecur(r int) bool {
	row := g.row(r)
	telling := make([]bool, len(g.words.labels))
	for _, c := range columnsWith(g.texts(r), nodeRole, nameRole, groupRole, sourceRole, targetRole) {
		telling[row[c]] = true
	}
	for later := r + 1; later < g.rows.len(); later++ {
		for c, cell := range g.row(later) {
			// In its own column, the word may be a header again, or one group's name.
			if cell != blank && telling[cell] && (c >= len(row) || row[c] != cell) {
				return true
			}
		}
	}
	return false
}

func (g *grid) onlyNumbersFrom(r int) bool {
	checked := make([]bool, len(g.words.labels))
	for _, cell := range g.rows.items[g.rows.start(r):] {
		if cell != blank && !checked[cell] {
			if checked[cell] = true; kindOf(g.text(cell)) == word {
				return false
			}
		}
	}
	return true
}

// titleRows finds a title above rows of words. It is a phrase that occurs
// nowhere else, and the file's only blank line or only lone cell sets it apart.
func (g *grid) titleRows() int {
	gaps, gap, lone := 0, 0, 0
	for r := 1; r < g.rows.len(); r++ {
		if g.line[r] > g.line[r-1]+1 {
			gaps, gap = gaps+1, r
		}
		if len(g.row(r)) == 1 {
			lone++
		}
	}
	if len(g.row(0)) > maxColumns {
		return 0
	}
	phrase, oneCell := strings.TrimSpace(strings.Join(g.texts(0), " ")), !g.sep.isRun() && len(g.row(0)) == 1
	switch {
	case gaps == 1 && gap <= maxTitleRows && (oneCell && (gap > 1 || strings.Contains(phrase, " ")) || sentence.MatchString(phrase)):
	case oneCell && lone == 0 && sentence.MatchString(phrase):
		gap = 1
	default:
		return 0
	}
	for r := range gap {
		if r > 0 && len(g.row(r)) > 2 || g.recurs(r) || g.rows.len()-gap < 3 {
			return 0
		}
	}
	return gap
}

// sentence starts with a capital and, unlike most names, ends in a word without one.
var sentence = regexp.MustCompile(`^\p{Lu}.* [^ \p{Lu}]{3,}$`)

// headsTable reports whether row r names the columns of the even rows below
// it: it has a telling name, or a word above a column of numbers.
func (g *grid) headsTable(r int) bool {
	if r+1 >= g.rows.len() || len(g.row(r)) < 2 || len(g.row(r)) > maxColumns {
		return false
	}
	names := g.texts(r)
	if width, uniform := g.width(r); !uniform || width != len(names) {
		return false
	}
	for c, name := range names {
		if g.rows.len()-r > 2 && name != "" && kindOf(name) == word && g.cell(r+1, c) != blank && g.columnKind(c, r+1) != word {
			return true
		}
	}
	return hasRole(names, nodeRole, nameRole, groupRole) && !g.recurs(r)
}

// maxColumns is the width beyond which a row is surely no part of a table.
const maxColumns = 1000

// width returns how many columns are in use from row r on, and whether the
// rows are equally wide, with or without the blanks at their ends.
func (g *grid) width(r int) (width int, uniform bool) {
	bare, padded := true, true
	for later := r; later < g.rows.len(); later++ {
		width = max(width, len(g.row(later)))
		bare = bare && len(g.row(later)) == len(g.row(r))
		padded = padded && len(g.rows.at(later)) == len(g.rows.at(r))
	}
	return width, bare || padded
}
