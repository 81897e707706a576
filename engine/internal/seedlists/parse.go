package seedlists

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/width"

	"hyperseed/engine/format/records"
)

// Parse reads the content of a file of seeds, and returns the algorithms in the order of their
// first rows. Names that differ only in letter case are the same. Errors name the path and the line.
func Parse(path string, content []byte) ([]Algorithm, error) {
	return parse(path, content, "data", "algorithm", "seed")
}

// ParseSeeds is like [Parse], but needs only the column seed. A name whose column is missing is "".
func ParseSeeds(path string, content []byte) ([]Algorithm, error) {
	return parse(path, content, "seed")
}

func parse(path string, content []byte, needed ...string) ([]Algorithm, error) {
	t, err := tableOf(path, content)
	if err != nil {
		return nil, err
	}
	for _, name := range needed {
		if !t.has(name) {
			return nil, t.fail(t.header, "there is no column %q. The header must name the columns %q, but it is %q", name, needed, t.header.Cells)
		}
	}
	return t.algorithms()
}

// A table is a file of seeds whose columns have been found.
type table struct {
	path    string
	header  records.Row
	rows    []records.Row
	columns map[string]int // has only the columns that mean something to us
}

var knownColumns = []string{"data", "algorithm", "seed", "replicate", "data_sha256", "seed_json", "k", "rank"}

func tableOf(path string, content []byte) (*table, error) {
	if isWorkbook(path) {
		return nil, fmt.Errorf("%s: seeds cannot be read from a workbook; save the sheet as CSV", path)
	}
	header, rows, err := records.Parse(path, content)
	if err != nil {
		return nil, err
	}
	t := &table{path, header, rows, map[string]int{}}
	for column, name := range header.Cells {
		name = strings.ToLower(name)
		if t.has(name) {
			return nil, t.fail(header, "two columns are named %q", name)
		}
		if slices.Contains(knownColumns, name) {
			t.columns[name] = column
		}
	}
	return t, nil
}

func (t *table) has(column string) bool {
	_, found := t.columns[column]
	return found
}

// cell returns "" if the table has no such column.
func (t *table) cell(row records.Row, column string) string {
	if !t.has(column) {
		return ""
	}
	return row.Cells[t.columns[column]]
}

func (t *table) fail(row records.Row, format string, args ...any) error {
	return fmt.Errorf("%s: %s", place(t.path, row.Line), fmt.Sprintf(format, args...))
}

func (t *table) algorithms() (algorithms []Algorithm, err error) {
	if len(t.rows) == 0 {
		return nil, t.fail(t.header, "there are no seeds below the header")
	}
	if err := t.checkNames(); err != nil {
		return nil, err
	}
	type key struct{ algorithm, data, replicate string }
	var keys []key
	rowsOf := map[key][]records.Row{}
	for _, row := range t.rows {
		k := key{folded(t.name(row, "algorithm")), canonicalName(t.name(row, "data")), t.replicate(row)}
		if rowsOf[k] == nil {
			keys = append(keys, k)
		}
		rowsOf[k] = append(rowsOf[k], row)
	}
	indexOf := map[string]int{}
	for _, k := range keys {
		list, err := t.list(rowsOf[k])
		if err != nil {
			return nil, err
		}
		i, seen := indexOf[k.algorithm]
		if !seen {
			i, indexOf[k.algorithm] = len(algorithms), len(algorithms)
			algorithms = append(algorithms, Algorithm{Name: t.name(rowsOf[k][0], "algorithm")})
		}
		algorithms[i].Lists = append(algorithms[i].Lists, list)
	}
	return algorithms, nil
}

// checkNames returns an error if a row lacks a name, or seems to mistype the name in an earlier row.
// The row would otherwise start a list of its own, and its seed would be missing from the list that it belongs to.
func (t *table) checkNames() error {
	for _, column := range []string{"data", "algorithm"} {
		if !t.has(column) {
			continue
		}
		rowOf := map[string]records.Row{}
		for _, row := range t.rows {
			name := t.name(row, column)
			if name == "" {
				return t.fail(row, "the column %q is empty, but each row must fill it", column)
			}
			plain := folded(strings.TrimRight(width.Fold.String(name), ".,;"))
			if earlier, seen := rowOf[plain]; seen && folded(t.name(earlier, column)) != folded(name) {
				return t.fail(row, "the %s %q looks like %q on line %d; spell each name in one way", column, name, t.name(earlier, column), earlier.Line)
			}
			rowOf[plain] = row
		}
	}
	return nil
}

func (t *table) name(row records.Row, column string) string { return records.Text(t.cell(row, column)) }

// replicate spells each number in one way, because pandas writes 1.0 for 1 in a column that has blanks.
func (t *table) replicate(row records.Row) string {
	name := t.name(row, "replicate")
	if whole, fraction, _ := strings.Cut(name, "."); fraction == "0" {
		if _, err := strconv.ParseUint(whole, 10, 64); err == nil {
			return whole
		}
	}
	return name
}

// label returns the label of a row's seed. Rows that were added to one of hyperseed's tables may have no JSON string.
func (t *table) label(row records.Row) string {
	var exact string
	if err := json.Unmarshal([]byte(t.cell(row, "seed_json")), &exact); err != nil {
		exact = ""
	}
	return cmp.Or(exact, t.cell(row, "seed"))
}

// severalLists is the advice for rows that seem to be more than one list.
const severalLists = "If the rows are several lists, such as one for each β, keep only one list, " +
	"or tell the lists apart in the column algorithm or replicate"

// list makes one list from its rows.
func (t *table) list(rows []records.Row) (List, error) {
	l := List{Data: t.name(rows[0], "data"), Replicate: t.replicate(rows[0]), path: t.path}
	lineOf := map[string]int{}
	for _, row := range rows {
		label, hash := t.label(row), strings.ToLower(t.name(row, "data_sha256"))
		l.SHA256 = cmp.Or(l.SHA256, hash)
		switch {
		case label == "":
			return l, t.fail(row, `the column "seed" is empty, but each row must fill it`)
		case lineOf[label] > 0:
			return l, t.fail(row, "the seed %q is already in this list, on line %d. %s", label, lineOf[label], severalLists)
		case hash != "" && hash != l.SHA256:
			return l, t.fail(row, "data_sha256 differs from that of the earlier rows of this list, which starts on line %d. %s", rows[0].Line, severalLists)
		}
		lineOf[label] = row.Line
		l.Labels, l.lines = append(l.Labels, label), append(l.lines, row.Line)
	}
	return l, cmp.Or(t.checkPositions(rows, "k"), t.checkPositions(rows, "rank"))
}
