package grid

import (
	"slices"
	"strings"

	"hyperseed/engine/format/internal/word"
	"hyperseed/engine/support/plural"
)

// maxTitleRows is the largest number of rows that may stand above the header or the data.
const maxTitleRows = 10

// FindData sets Header and First, and blanks any padding.
func (g *Grid) FindData() error {
	if g.Len() == 0 {
		return g.Source.Fail(0, "there is no data, only comments and blank rows")
	}
	if g.Form == EdgeList && g.Header != nil {
		return nil
	}
	if g.Form == WithHeader || g.Form == Plain && g.Source.Options.Header != "no" {
		g.putIndexFirst()
		title, header := 0, true
		if g.Form == Plain {
			title, header = g.findHeader()
		}
		g.First = title
		if title > 0 {
			g.Source.Note("Skipped %s above the data: %s.", plural.Count(title, "row"), word.Quote(strings.Join(g.Texts(0), " ")))
		}
		if header {
			g.Header = g.Texts(title)
			g.First++
			if g.hasRowNames() {
				g.Header = append([]string{""}, g.Header...)
			}
		}
	}
	if g.DataRows() == 0 {
		return g.Fail(g.First-1, "there is no data below the header")
	}
	g.skipCount()
	g.alignScopus()
	g.dropPadding()
	g.restoreIntegers()
	return nil
}

// SkipTitle returns the first row of a table, which is below any rows with just one cell.
func (g *Grid) SkipTitle() int {
	for r := range min(g.Len()-1, maxTitleRows+1, g.Len()/2) {
		if len(g.Row(r)) > 1 {
			return r
		}
	}
	return 0
}

// TakeHeader is like [Grid.FindData], for a table that is known to have a header and no padding.
func (g *Grid) TakeHeader() error {
	top := g.SkipTitle()
	g.Header = g.Texts(top)
	g.First = top + 1
	for c, name := range g.Header {
		if name != "" && slices.Index(g.Header, name) < c {
			return g.Fail(top, "two columns are named %s", word.Quote(name))
		}
	}
	for r := g.First; r < g.Len(); r++ {
		if n := len(g.Row(r)); n > len(g.Header) || len(g.Rows.At(r)) < len(g.Header) && g.Sep != "" {
			return g.Fail(r, "the row has %s, but the header has %d", plural.Count(n, "cell"), len(g.Header))
		}
	}
	return g.LikelyCause
}

// PeekHeader returns the header that [Grid.FindData] would find, or nil.
func (g *Grid) PeekHeader() []string {
	if title, header := g.findHeader(); header {
		return g.Texts(title)
	}
	return nil
}

// findHeader returns the number of title rows, and whether a header follows them.
// It tries the most reliable evidence first.
func (g *Grid) findHeader() (title int, header bool) {
	o := g.Source.Options
	rows := min(g.Len(), maxTitleRows+1)
	// If the user says that each row is a hyperedge, the usual signs of a table's header do not count.
	mayBeTable := o.Format != "lines" && o.Format != "benson-hyperedges"

	// First, look for a row with known names of columns.
	for r := range rows {
		if len(g.Row(r)) > MaxColumns {
			break
		}
		names := g.Texts(r)
		if len(namedColumns(o)) == 0 && HasRole(names, GroupRole, IDRole, SourceRole) && g.isPhrase(r) {
			continue
		}
		if mayBeTable && g.isKnownHeader(r, names) {
			return r, true
		}
		if g.isMembersHeader(r, names) || mayBeTable && g.isNumberedHeader(r) {
			return r, true
		}
	}

	// Second, look for rows of words above nothing but numbers.
	wordRows := 0
	for wordRows < rows && slices.ContainsFunc(g.Texts(wordRows), isWord) {
		wordRows++
	}
	if wordRows > 0 && g.Len()-wordRows >= 2 && g.OnlyNumbersFrom(wordRows) && !g.isDataAbove(wordRows) {
		width, sameWidth := g.Width(wordRows)
		isRectangle := (sameWidth || g.Sheet != "") && width > 1
		namesEachColumn := isRectangle && len(g.Row(wordRows-1)) == width
		if o.Header == "yes" || mayBeTable && namesEachColumn {
			return wordRows - 1, true
		}
		return wordRows, false
	}

	// Last, skip any title, and compare the next row with the rows below it.
	title = g.titleRows()
	startsWithPlural := title == 0 && len(g.Row(0)) == 1 && IsPlural(g.At(0, 0)) // such as "authors"
	if startsWithPlural && g.Len() > 1 && !g.Recurs(0) {
		return 0, true
	}
	return title, o.Header == "yes" || mayBeTable && g.isHeaderOfTable(title)
}

func isWord(text string) bool { return text != "" && !word.IsNumber(text) && !word.IsMissing(text) }

// isKnownHeader reports whether row r has the names of a header, and the rows below agree.
func (g *Grid) isKnownHeader(r int, names []string) bool {
	o := g.Source.Options
	if !IsHeader(names, o) {
		return false
	}
	if len(namedColumns(o)) > 0 || IsOwnHeader(names) || isExport(names) {
		return true
	}
	return (!g.rolesRecur(r) || g.keepsColumns(r)) && g.fitsAsHeader(r)
}

// isMembersHeader recognises "member 1, member 2" and "group, members" above rows that list members.
func (g *Grid) isMembersHeader(r int, names []string) bool {
	if r+1 >= g.Len() {
		return false
	}
	from, to := MemberColumns(names)
	// If the next row is "member 7, member 9", such names are labels of nodes.
	numbersMembers := to > from && stemOf(g.At(r+1, from)) != stemOf(names[from])
	groupAndList := len(names) == 2 && HasRole(names[:1], GroupRole, IDRole) && RoleOf(names[1]) == ListRole
	namesList := groupAndList && (len(withoutRare(names)) == 2 || !g.contradictsHeader(r))
	return (numbersMembers || namesList) && !g.Recurs(r)
}
