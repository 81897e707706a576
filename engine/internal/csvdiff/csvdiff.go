// Package csvdiff checks a saved table against the table that its source gives now.
package csvdiff

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
)

// File describes the first difference between a CSV file and the wanted text, or returns "". It compares only the
// columns that both have, because another version may have written other columns. It ignores the column "notes", which is prose.
// The file must have the column that is needed.
func File(path, wanted, needed string) (string, error) {
	saved, err := read(path)
	if err != nil {
		return "", err
	}
	now, err := csv.NewReader(strings.NewReader(wanted)).ReadAll()
	if err != nil {
		return "", err
	}
	if len(saved) != len(now) {
		return fmt.Sprintf("it has %d rows, but the saved points give %d", max(len(saved)-1, 0), len(now)-1), nil
	}
	if !slices.Contains(saved[0], needed) {
		return "it has no column " + needed, nil
	}
	for row := 1; row < len(saved); row++ {
		for column, name := range saved[0] {
			if other := slices.Index(now[0], name); other >= 0 && name != "notes" && !equal(saved[row][column], now[row][other]) {
				return fmt.Sprintf("in row %d, %s is %s, but the saved points give %s", row, name, saved[row][column], now[row][other]), nil
			}
		}
	}
	return "", nil
}

// Column returns the cells of a column of a CSV file. It returns nil if the file cannot be read, or has no such column.
func Column(path, name string) (cells []string) {
	rows, err := read(path)
	if err != nil || len(rows) == 0 || !slices.Contains(rows[0], name) {
		return nil
	}
	for _, row := range rows[1:] {
		cells = append(cells, row[slices.Index(rows[0], name)])
	}
	return cells
}

func read(path string) ([][]string, error) {
	content, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return csv.NewReader(bytes.NewReader(bytes.TrimPrefix(content, []byte("\ufeff")))).ReadAll()
}

// equal allows for the last digits of a number, which a spreadsheet or another processor may change.
func equal(a, b string) bool {
	x, errA := strconv.ParseFloat(a, 64)
	y, errB := strconv.ParseFloat(b, 64)
	return a == b || errA == nil && errB == nil && math.Abs(x-y) <= 1e-9*math.Abs(y)
}
