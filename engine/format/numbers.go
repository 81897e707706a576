package format

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"os"
	"regexp"
	"slices"
	"strings"

	"hyperseed/engine/format/internal/grid"
	"hyperseed/engine/format/internal/word"
	"hyperseed/engine/hypergraph"
	"hyperseed/engine/internal/compact"
)

// ReadNumbers reads a number for each node of h from a file. Each row holds a label and a number, in either
// order. There may be a title, a header, columns of text, and a row of totals. The file may be in any form
// that [ReadTable] reads. The result is indexed by node, and holds NaN for a node that has no row.
//
// It is an error if a label is unknown or repeated, or if a value is not a finite
// number. The error names the line.
func ReadNumbers(ctx context.Context, path string, h *hypergraph.Hypergraph) ([]float64, error) {
	g, err := cellsOf(ctx, path, nil)
	if err != nil {
		return nil, err
	}
	find, noun := grid.LabelFinder(h.NumNodes(), h.Label), (*compact.Graph)(h).Noun()
	isLabel := func(text string) bool { _, ok := find(text); return ok }
	skipNonData(g, isLabel)
	labels, values, err := numberColumns(g, isLabel)
	if err != nil {
		return nil, err
	}
	numbers := slices.Repeat([]float64{math.NaN()}, h.NumNodes())
	for r := g.First; r < g.Len(); r++ {
		label, text := g.At(r, labels), g.At(r, values)
		v, known := find(label)
		number, ok := word.Number(text)
		switch {
		case label == "" || text == "" || g.Header != nil && len(g.Row(r)) > len(g.Header):
			return nil, g.Fail(r, "each row should hold a label and a number, but this row is %s", word.QuoteAll(g.Texts(r)))
		case !known:
			return nil, g.Fail(r, "no %s has the label %s", noun, word.Quote(label))
		case !ok || g.Sep != ";" && thousands.MatchString(text):
			return nil, g.Fail(r, "%s is not a plain number", word.Quote(text))
		case !math.IsNaN(numbers[v]):
			return nil, g.Fail(r, "the %s %s already has an earlier row", noun, word.Quote(h.Label(v)))
		}
		numbers[v] = number
	}
	return numbers, nil
}

// skipNonData finds the header of a file of numbers, and removes any title, copies of the header, and totals.
func skipNonData(g *grid.Grid, isLabel func(string) bool) {
	// A row of data has a number. A title or a header has none, except for the header ",0" of a series in pandas.
	isAboveData := func(r int) bool {
		texts := g.Texts(r)
		isSeries := r == 0 && slices.Equal(texts, []string{"", "0"})
		return isSeries || !slices.ContainsFunc(texts, word.IsNumber) && (len(texts) == 1 || !isLabel(texts[0]) || grid.RoleOf(texts[0]) != grid.NoRole)
	}
	g.First = g.SkipTitle()
	for g.First < g.Len()-1 && isAboveData(g.First) && (g.Header == nil || !slices.ContainsFunc(g.Texts(g.First), isLabel) && len(g.Row(g.First)) > 1) {
		if !grid.IsUnits(g.Texts(g.First)) || g.Header == nil {
			g.Header = g.Texts(g.First)
		}
		g.First++
	}
	if g.Len()-g.First == 1 && g.Header == nil && isAboveData(g.First) {
		g.Header, g.First = g.Texts(g.First), g.Len() // no node has a number
		return
	}
	if width, same := g.Width(g.First); g.Header != nil && same && width == len(g.Header)+1 && g.IsKey(0) && g.Sep != "," {
		g.Header = append([]string{""}, g.Header...) // R gives no name to the column of row names
	}
	g.DropRows(func(r int) bool {
		texts := g.Texts(r)
		isTotal := (r == g.First || r == g.Len()-1) && slices.ContainsFunc(texts, func(text string) bool { return word.IsTotal(text) && !isLabel(text) })
		return g.Header != nil && slices.Equal(texts, g.Header) || isTotal && g.AddsUp(r)
	})
}

var numberName = regexp.MustCompile(`(?i)cost|price|value|worth|susceptib`)

// numberColumns returns the column of labels and the column of numbers.
func numberColumns(g *grid.Grid, isLabel func(string) bool) (labels, values int, err error) {
	columns := g.UsedColumns()
	if len(columns) > 2 && g.Header != nil && g.IsIndex(0) {
		columns = columns[1:]
	}
	if len(columns) < 2 || len(columns) > grid.MaxColumns || g.DataRows() == 0 {
		return 0, 1, nil // the rows will show what is wrong
	}
	count := func(c int, test func(string) bool) int {
		return g.CountRows(func(r int) bool { return test(g.At(r, c)) })
	}
	// Numbers can be labels too, so the names come first, then the values, and last the order of the columns.
	rank := func(c int) int {
		rank := count(c, isLabel)
		switch {
		case numberName.MatchString(g.Name(c)):
			return -1
		case rank > 0 && grid.NamesNodes(g.Name(c)), g.Header == nil && c == columns[0] && 2*rank >= g.DataRows():
			return g.DataRows() + rank
		}
		return rank
	}
	labels = slices.MaxFunc(columns, func(a, b int) int { return cmp.Compare(rank(a), rank(b)) })
	others := slices.DeleteFunc(slices.Clone(columns), func(c int) bool { return c == labels })
	for _, keep := range []func(c int) bool{
		func(c int) bool { return numberName.MatchString(g.Name(c)) },
		func(c int) bool {
			return 2*count(c, word.IsNumber) > count(c, func(text string) bool { return text != "" })
		},
	} {
		if kept := slices.DeleteFunc(slices.Clone(others), func(c int) bool { return !keep(c) }); len(kept) > 0 {
			others = kept
		}
	}
	if len(others) > 1 {
		return 0, 0, g.Source.Fail(0, "each row should hold a label and a number, but the numbers may be in column %s; keep only one of these columns, "+
			"or add the file with %s and give the column's name", g.Describe(" or ", others...), g.Source.Option("--node-attributes"))
	}
	return labels, others[0], nil
}

// NodeNumbers returns a number for each node of h. The name is that of an attribute of the nodes,
// or the path of a file that [ReadNumbers] can read. A path may have an @ before it.
func NodeNumbers(ctx context.Context, h *hypergraph.Hypergraph, name string) ([]float64, error) {
	attribute, err := h.NodeAttribute(name)
	info, statErr := os.Stat(name)
	isFile := statErr == nil && !info.IsDir()
	path, marked := strings.CutPrefix(name, "@")
	switch {
	case err == nil && isFile:
		return nil, fmt.Errorf("%s is both a %s attribute and a file: write ./%[1]s for the file, or rename it", name, (*compact.Graph)(h).Noun())
	case err == nil:
		return attribute.Floats()
	case isFile:
		path = name
	case !marked:
		return nil, fmt.Errorf("there is no file %s, and %w", name, err)
	}
	return ReadNumbers(ctx, path, h)
}

// thousands matches a number such as 1,234, in which the comma may be a decimal comma or may separate thousands.
var thousands = regexp.MustCompile(`^[1-9]\d{0,2},\d{3}$`)
