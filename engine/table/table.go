// Package table holds result tables. A table shows as text or HTML, and saves
// as CSV, Markdown or LaTeX. What is put in a cell stays text in every form.
package table

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
)

// Table is a titled grid of values with named columns and notes beneath.
//
// Methods that take column names panic on a name that the table lacks, as an
// index out of range would, and the message lists the names that it has.
type Table struct {
	// Title is the caption. It may be empty.
	Title string

	columns []string
	formats []string
	rows    [][]any
	notes   []string
	markers []marker
}

// New returns an empty table with the given columns.
func New(title string, columns ...string) *Table {
	return &Table{Title: title, columns: slices.Clone(columns), formats: make([]string, len(columns))}
}

// Add appends a row. Numbers are aligned right, a slice shows as a list, and
// nil, NaN and the cells that a short row lacks are blank. Add panics if there
// are more cells than columns.
func (t *Table) Add(cells ...any) {
	if len(cells) > len(t.columns) {
		panic(fmt.Sprintf("table: a row of %d cells does not fit the %d columns %q", len(cells), len(t.columns), t.columns))
	}
	row := make([]any, len(t.columns))
	copy(row, cells)
	t.rows = append(t.rows, row)
}

// Note adds a line beneath the table, and returns t.
func (t *Table) Note(text string) *Table {
	t.notes = append(t.notes, text)
	return t
}

// Format sets how floating-point numbers show in the named columns, or in all
// if none is named, and returns t. The format is one of fmt's, such as "%.2f"
// or "%+.1f%%". Without one, a number shows at least four significant digits.
// CSV ignores formats and keeps every digit.
func (t *Table) Format(format string, columns ...string) *Table {
	for _, c := range t.indices(columns) {
		t.formats[c] = format
	}
	return t
}

// Columns returns the names of the columns.
func (t *Table) Columns() []string { return slices.Clone(t.columns) }

// Notes returns the lines added by [Table.Note].
func (t *Table) Notes() []string { return slices.Clone(t.notes) }

// NumRows returns the number of rows.
func (t *Table) NumRows() int { return len(t.rows) }

// Row returns the cells of row i as they were added.
func (t *Table) Row(i int) []any { return slices.Clone(t.rows[i]) }

// Floats returns a column as numbers, with NaN for a cell that is not one.
func (t *Table) Floats(column string) []float64 {
	c := t.index(column)
	values := make([]float64, len(t.rows))
	for r, row := range t.rows {
		values[r] = number(row[c])
	}
	return values
}

// Strings returns a column as it shows.
func (t *Table) Strings(column string) []string {
	c := t.index(column)
	values := make([]string, len(t.rows))
	for r, row := range t.rows {
		values[r] = show(row[c], t.formats[c])
	}
	return values
}

// Head returns a copy of the table with at most n rows, and a note if any were
// left out. The copy marks no best value by column, since that may be cut off.
func (t *Table) Head(n int) *Table {
	n = min(max(n, 0), len(t.rows))
	head := &Table{
		Title:   t.Title,
		columns: t.columns,
		formats: slices.Clone(t.formats),
		rows:    slices.Clone(t.rows[:n]),
		notes:   slices.Clone(t.notes),
		markers: slices.Clone(t.markers),
	}
	if n < len(t.rows) {
		head.markers = slices.DeleteFunc(head.markers, func(m marker) bool { return !m.byRow })
		head.Note(fmt.Sprintf("The first %d of %d rows.", n, len(t.rows)))
	}
	return head
}

// Table returns t, so that a table can stand wherever a result that has a
// table is wanted.
func (t *Table) Table() *Table { return t }

func (t *Table) index(column string) int {
	c := slices.Index(t.columns, column)
	if c < 0 {
		panic(fmt.Sprintf("table: no column %q; the columns are %q", column, t.columns))
	}
	return c
}

// indices looks up the named columns, or returns all if none is named.
func (t *Table) indices(columns []string) []int {
	var found []int
	for _, name := range columns {
		found = append(found, t.index(name))
	}
	if len(columns) == 0 {
		for c := range t.columns {
			found = append(found, c)
		}
	}
	return found
}

// number returns a cell's value if it is of a numeric kind, and NaN otherwise.
func number(cell any) float64 {
	switch v := reflect.ValueOf(cell); {
	case v.CanInt():
		return float64(v.Int())
	case v.CanUint():
		return float64(v.Uint())
	case v.CanFloat():
		return v.Float()
	}
	return math.NaN()
}

// show returns the text of a cell.
func show(cell any, format string) string {
	switch cell.(type) {
	case nil:
		return ""
	case fmt.Stringer, error:
		return fmt.Sprint(cell)
	}
	switch v := reflect.ValueOf(cell); {
	case v.CanFloat():
		return showFloat(v.Float(), format)
	case v.Kind() == reflect.Slice:
		items := make([]string, v.Len())
		for i := range items {
			items[i] = show(v.Index(i).Interface(), format)
		}
		return strings.Join(items, ", ")
	}
	return fmt.Sprint(cell)
}

func showFloat(x float64, format string) string {
	size := math.Abs(x)
	switch {
	case math.IsNaN(x):
		return ""
	case format != "":
		if x < 0 && fmt.Sprintf(format, -x) == fmt.Sprintf(format, 0.0) {
			x = 0 // not "-0.00"
		}
		return fmt.Sprintf(format, x)
	case size >= 1000 && size < 1e15:
		return fmt.Sprintf("%.0f", x)
	}
	return fmt.Sprintf("%.4g", x)
}
