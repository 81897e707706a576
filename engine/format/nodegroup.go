package format

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"hyperseed/engine/hypergraph"
)

// readNodeGroup reads a table in which each row puts a node in a group.
func readNodeGroup(g *grid) (*draft, error) {
	node, groups, err := g.chooseColumns()
	if err != nil {
		return nil, err
	}
	if len(groups) == 1 {
		if members := g.listsIn(node, groups[0]); members.mark != "" {
			return g.readLists(node, groups[0], members, cellList{})
		}
		// A group's name may well hold marks, so its column must say that it has many.
		if c := groups[0]; c < len(g.header) && isPlural(g.header[c]) {
			if lists := g.listsIn(c, node); lists.mark != "" {
				return g.readLists(node, c, cellList{}, lists)
			}
		}
	}
	if err := g.checkHeader(node, groups); err != nil {
		return nil, err
	}
	return g.nodeGroup(node, groups)
}

func (g *grid) checkHeader(node int, groups []int) error {
	if g.header == nil && g.s.options.Header == "" && g.mayHaveHeader(node, groups) {
		return g.fail(g.first, "%s may be data or the names of the columns; set --header yes or --header no", quoteAll(g.texts(g.first)))
	}
	return nil
}

// mayHaveHeader reports whether the first row could be a header of unknown names.
func (g *grid) mayHaveHeader(node int, groups []int) bool {
	for _, c := range append([]int{node}, groups...) {
		cell := g.cell(g.first, c)
		if cell != blank && kindOf(g.text(cell)) != word {
			return false
		}
		for r := g.first + 1; r < g.rows.len(); r++ {
			if cell != blank && g.cell(r, c) == cell {
				return false
			}
		}
	}
	return true
}

func (g *grid) nodeGroup(node int, groups []int) (*draft, error) {
	if err := g.checkTable(node, groups); err != nil {
		return nil, err
	}
	d := &draft{format: nodeGroup, sparse: true}
	var incidences []incidence
	var groupless, nodeless []int
	edges := groupNumbers{g: g, columns: groups, numbers: map[[2]int]int{}}
	for r := g.first; r < g.rows.len(); r++ {
		if g.isClutter(r, node, groups) {
			continue
		}
		v := g.cell(r, node)
		if v != blank {
			v = g.unprotected(v)
		}
		e, err := edges.of(r)
		switch {
		case err != nil:
			return nil, err
		case v != blank && e != blank:
			incidences = append(incidences, incidence{int32(v), int32(e)})
		case v != blank:
			d.declared, groupless = append(d.declared, v), append(groupless, r)
		case e != blank:
			nodeless = append(nodeless, r)
		}
	}
	if len(incidences) == 0 && len(groupless)+len(nodeless) == 0 {
		return nil, g.s.fail(0, "the chosen columns are empty")
	}
	if len(groupless) > len(incidences) && len(incidences) == edges.count && edges.count > 1 && !g.isOwnHeader() {
		return nil, g.fail(groupless[0], "the group is blank here and in most rows; if it is that of the row above, fill it in")
	}
	if len(groupless) > 0 {
		g.s.note("%s with a node and no group, from line %d on: the node was kept.", count(len(groupless), "row"), g.line[groupless[0]])
	}
	if len(nodeless) > 0 {
		g.s.note("%s with a group and no node, from line %d on: the hyperedge was kept.", count(len(nodeless), "row"), g.line[nodeless[0]])
	}
	g.noteIgnored(append([]int{node}, groups...)...)
	d.how = "nodes from column " + g.columnName(node) + ", hyperedges from " + g.columnNames(groups, " and ") + g.layout()
	d.labels, d.edges = g.words.labels, gather(incidences, edges.count)
	return d, nil
}

// groupNumbers numbers the distinct combinations of values in some columns.
type groupNumbers struct {
	g       *grid
	columns []int
	numbers map[[2]int]int // by the number of the combination so far, and the next cell
	count   int
}

// of returns the hyperedge of row r, or blank.
func (n *groupNumbers) of(r int) (int, error) {
	number, blanks := blank, 0
	for _, c := range n.columns {
		if n.g.cell(r, c) == blank {
			blanks++
		}
	}
	if blanks == len(n.columns) {
		return blank, nil
	}
	if blanks > 0 {
		return 0, n.g.fail(r, "only some of the group's columns are filled in")
	}
	for i, c := range n.columns {
		key := [2]int{number, n.g.cell(r, c)}
		next, ok := n.numbers[key]
		if !ok {
			next = -2 - len(n.numbers) // a partial combination must not be taken for a whole one
			if i == len(n.columns)-1 {
				next = n.count
				n.count++
			}
			n.numbers[key] = next
		}
		number = next
	}
	return number, nil
}

var (
	spreadsheetErrors = []string{"#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!"}
	roundedID         = regexp.MustCompile(`^\d([.,]\d{1,5})?E\+[1-9]\d$`)
	missingValues     = []string{"NA", "N/A", "n/a", "NaN", "nan", "null", "NULL", "None"}
)

// checkTable refuses rows that would silently become wrong nodes or groups.
func (g *grid) checkTable(node int, groups []int) error {
	columns := append([]int{node}, groups...)
	lists, noted := 0, false
	for r := g.first; r < g.rows.len(); r++ {
		if width := len(g.row(r)); g.header != nil && width > len(g.header) && len(g.rows.at(r)) > len(g.rows.at(g.headerRow())) {
			return g.fail(r, "the row has %d fields and the header %d; put quotes round a label that holds the separator, "+
				"or set --format lines if this is no table", width, len(g.header))
		}
		for _, c := range columns {
			switch text := g.text(g.cell(r, c)); {
			case slices.Contains(spreadsheetErrors, text):
				return g.fail(r, "column %s holds the spreadsheet error %s", g.columnName(c), text)
			case strings.Contains(text, "E+") && roundedID.MatchString(text):
				return g.fail(r, "column %s holds %s, a long number that a spreadsheet has rounded; export the column as text", g.columnName(c), text)
			case !noted && slices.Contains(missingValues, text):
				noted = true
				g.s.note("%s in column %s, line %d, was taken as a name. If it marks a missing value, blank it.", quote(text), g.columnName(c), g.line[r])
			}
		}
		if strings.ContainsAny(g.text(g.cell(r, node)), ",;|") {
			lists++
		}
	}
	if g.s.options.NodeColumn == "" && g.header != nil && node < len(g.header) && roleOf(g.header[node]) == listRole && lists > 0 {
		return g.s.fail(0, "the cells of column %s seem to list many nodes each; give each node a row or a cell of its own, "+
			"or set --node-column to take each cell as one node", g.columnName(node))
	}
	return nil
}

func (g *grid) headerRow() int { return g.first - 1 }

// ownHeader is the one that [Write] gives. Under it, any label is meant as it stands.
var ownHeader = []string{"node", "group"}

func (g *grid) isOwnHeader() bool { return slices.Equal(g.header, ownHeader) }

// isClutter reports whether row r is no data: the header again, units or a rule
// below it, or a total at the end.
func (g *grid) isClutter(r, node int, groups []int) bool {
	if g.header == nil {
		return false
	}
	if slices.Equal(g.row(r), g.row(g.headerRow())) {
		return true
	}
	if r > g.first && r < g.rows.len()-1 || g.isOwnHeader() && len(g.row(r)) <= 2 {
		return false
	}
	a, b := g.text(g.cell(r, node)), g.text(g.cell(r, groups[0]))
	bracketed := func(text string) bool {
		return strings.Trim(text, "-:") == "" || text[0] == '(' && text[len(text)-1] == ')' || text[0] == '[' && text[len(text)-1] == ']'
	}
	total := (a == "" || b == "") && slices.Contains([]string{"total", "totals", "grand total", "sum"}, strings.ToLower(strings.TrimSuffix(a+b, ":")))
	if r == g.first && bracketed(a) && bracketed(b) || r > g.first && total {
		g.s.note("Skipped line %d, which is no membership: %s.", g.line[r], quoteAll(g.texts(r)))
		return true
	}
	return false
}

// isFormula reports whether a spreadsheet would run the text, once any
// apostrophes that protect it are taken away.
func isFormula(text string) bool {
	bare := strings.TrimLeft(text, "'")
	return bare != "" && strings.IndexByte("=+-@", bare[0]) >= 0 && !isInteger(text)
}

// unprotected undoes the apostrophe that [Write] puts before a formula.
func (g *grid) unprotected(cell int) int {
	if text := g.text(cell); text[0] == '\'' && isFormula(text) {
		return g.words.number(text[1:])
	}
	return cell
}

func writeNodeGroup(h *hypergraph.Hypergraph, sep separator) []byte {
	var b bytes.Buffer
	row := func(label, group string) {
		if isFormula(label) {
			label = "'" + label
		}
		if sep.isRun() || needsQuotes(strings.ReplaceAll(label, " ", "_"), sep) {
			label = quoted(label, sep)
		}
		fmt.Fprint(&b, label, string(sep), group, "\n")
	}
	row(ownHeader[0], ownHeader[1])
	for e := range h.NumHyperedges() {
		group := strconv.Itoa(e + 1)
		for _, v := range h.Members(e) {
			row(h.Label(v), group)
		}
		if h.Size(e) == 0 {
			row("", group)
		}
	}
	for v := range h.NumNodes() {
		if h.Hyperdegree(v) == 0 {
			row(h.Label(v), "")
		}
	}
	if bytes.ContainsFunc(b.Bytes(), func(r rune) bool { return r > 127 }) {
		return append([]byte("\ufeff"), b.Bytes()...) // without the mark, Excel garbles accents
	}
	return b.Bytes()
}
