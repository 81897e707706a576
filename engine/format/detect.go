package format

import (
	"regexp"
	"strings"
)

var hgfStart = regexp.MustCompile(`^(?s:""".*?""")?\s*\d+[ \t]+\d+[ \t]*\n\s*\d+=`)

// detect reads a text by what its content and its name say of its format.
func detect(s *source) (*draft, error) {
	start := strings.TrimLeft(s.text, " \t\n")
	start = start[:min(len(start), 1<<14)]
	set, _ := bensonSetOf(s.name)
	switch ext := s.extension(); {
	case strings.HasPrefix(start, linesMark):
		name, _, _ := strings.Cut(start[len(linesMark):], "\n")
		if sep, err := parseSeparator(strings.Trim(name, `" `)); err == nil && s.options.Separator == "" {
			s.options.Separator = string(sep)
		}
		s.options.Format, s.options.Header = lines, "no"
		return onGrid(readLines)(s)
	case ext == ".json", ext == ".hif", startsLikeJSON(start, ext):
		return onJSON(detectJSON)(s)
	case ext == ".mtx", hasBanner(start):
		return readMatrixMarket(s)
	case ext == ".hgf", hgfStart.MatchString(start):
		return readHGF(s)
	case ext == ".hgr", ext == ".hmetis":
		return readHMETIS(s)
	case set.format == bensonNverts:
		return readBensonNverts(s)
	case set.format == bensonHyperedges && s.onDisk && set.describesNodes():
		return readBensonHyperedges(s)
	}
	return onGrid(detectGrid)(s)
}

// detectGrid decides what the rows of a grid mean.
func detectGrid(g *grid) (*draft, error) {
	switch {
	case g.s.options.choosesColumns():
		return readNodeGroup(g)
	case g.s.wrapped && g.header == nil:
		return readLines(g)
	case g.colonIDs:
		return readIDPrefixed(g)
	case g.isCrossTable():
		return readIncidence(g)
	case g.header != nil:
		return detectTable(g)
	case g.endsWithMinusOne():
		if !g.firstCells().distinct {
			return nil, g.s.fail(0, "every line ends with -1, as in files that start each line with a hyperedge's id, "+
				"but the first numbers repeat; set --format id-prefixed to drop both, or --format lines to keep both as nodes")
		}
		return readIDPrefixed(g)
	}
	if fits, surely := g.fitsHMETIS(); surely {
		g.s.notes = nil // they were about reading it as rows
		return readHMETIS(g.s)
	} else if fits {
		return nil, g.fail(g.first, "this line may be a hyperedge, or an hMETIS header that counts the rest; set --format lines or --format hmetis")
	}
	if g.countsTheRest() {
		if g.dataRows() <= manyRows || len(g.row(g.first)) == 1 {
			return nil, g.fail(g.first, "this line may be a hyperedge, or a count of the lines below; set --format lines, and --header yes if it is a count")
		}
		g.s.note("Skipped line %d, which counts the rest: %s.", g.line[g.first], quote(strings.Join(g.texts(g.first), " ")))
		g.first++
	}
	if g.startsWithSizes() {
		return g.hyperedges(idPrefixed, "one hyperedge a line, after its size", func(row []int) []int { return row[1:] }), nil
	}
	if width, _ := g.width(g.first); width == 2 {
		if members := g.listsIn(1, 0); members.mark != "" && g.listsIn(0, 1).mark == "" {
			return g.readLists(1, 0, members, cellList{})
		}
	}
	if set, _ := bensonSetOf(g.s.name); set.format == bensonHyperedges && g.onlyNumbersFrom(g.first) && !g.firstCells().mayBeIDs {
		return readLines(g) // the file's name says so
	}
	if err := g.checkColumns(); err != nil {
		return nil, err
	}
	if err := g.checkEnds(); err != nil {
		return nil, err
	}
	return readLines(g)
}

// detectTable decides what the rows under a header mean.
func detectTable(g *grid) (*draft, error) {
	names := g.header
	width, _ := g.width(g.first)
	ends := hasRole(names, sourceRole) && hasRole(names, targetRole)
	switch {
	case len(names) == 1, countsMembers(names), g.numbersColumns(g.headerRow(), 0):
		return readLines(g)
	case countsMembers(names[1:]), g.numbersColumns(g.headerRow(), 1), len(names) == 2 && roleOf(names[1]) == listRole && width > 2:
		return readIDPrefixed(g)
	case ends, len(names) == 2 && !hasRole(names, nodeRole, nameRole, groupRole, listRole):
		a, b := g.endColumns()
		two := g.compareColumns(a, b, g.first)
		if ends && two.disjoint && !two.noRepeats {
			g.s.note("No value is in both %s and %s, so the first was taken as the nodes. --node-column and --group-columns choose otherwise.",
				g.columnName(a), g.columnName(b))
			return g.nodeGroup(a, []int{b})
		}
		if two.arePairs() {
			return readPairs(g)
		}
		return nil, g.s.fail(0, twoColumnsMessage, pairs)
	case g.s.options.Header == "yes" && !hasRole(names, nodeRole, nameRole, groupRole) && g.checkColumns() == nil:
		return readLines(g)
	}
	return readNodeGroup(g)
}
