package benchmark

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"hyperseed/engine/support/atomicfile"
)

const recordFile = "benchmark.json"

// A record says what the files of a report were made from.
type record struct {
	Format int      `json:"format"`
	Sweeps []string `json:"sweeps"` // the subfolders that hold the points
	// Rows holds the rows of each LaTeX table as they were written. A later version might round the same points in another way.
	Rows map[string][]latexRow `json:"latex_rows"`
}

// A latexRow holds the first cell of a row without its citations, and the numbers in the other cells.
type latexRow struct {
	Name    string `json:"name"`
	Numbers string `json:"numbers"`
}

func (r *Report) saveRecord(path string) error {
	saved := record{Format: 1, Sweeps: append([]string{}, r.sweeps...), Rows: map[string][]latexRow{}}
	for _, o := range r.ownOutputs() {
		if filepath.Ext(o.name) == ".tex" {
			saved.Rows[o.name] = rowsOf(o.table(r).LaTeX())
		}
	}
	data, _ := json.Marshal(saved) // every field can be encoded
	return atomicfile.Write(path, append(data, '\n'))
}

func readRecord(dir string) (saved record, err error) {
	data, err := os.ReadFile(filepath.Join(dir, recordFile))
	if err != nil {
		return saved, err
	}
	if json.Unmarshal(data, &saved) != nil || saved.Format < 1 || saved.Sweeps == nil {
		return saved, fmt.Errorf("%s is not the record of a benchmark", filepath.Join(dir, recordFile))
	}
	return saved, nil
}

var (
	// The code that fits a table to the page has these rules too, but not on lines of their own.
	tableBody   = regexp.MustCompile(`(?ms)^\s*\\midrule(.*?)\\bottomrule`)
	citeCommand = regexp.MustCompile(`~?\\cite[a-z]*\{[^}]*\}`)
	number      = regexp.MustCompile(`\d+(\.\d+)?`)
)

func rowsOf(latex string) (rows []latexRow) {
	for _, body := range tableBody.FindAllStringSubmatch(citeCommand.ReplaceAllString(latex, ""), -1) {
		for row := range strings.SplitSeq(body[1], `\\`) {
			if name, cells, isRow := strings.Cut(row, " & "); isRow {
				rows = append(rows, latexRow{strings.TrimSpace(name), strings.Join(number.FindAllString(cells, -1), " ")})
			}
		}
	}
	return rows
}

// editTo describes an edit that changes what a LaTeX table says, or returns "". Users may sort the rows and
// give them new names, but a row that has one of the written names must have the numbers of that name.
func editTo(written, now []latexRow) string {
	if len(now) != len(written) {
		return fmt.Sprintf("it has %d rows, but was written with %d", len(now), len(written))
	}
	unmatched := slices.Clone(written)
	for _, row := range now {
		keepsName := slices.ContainsFunc(written, func(w latexRow) bool { return w.Name == row.Name })
		i := slices.IndexFunc(unmatched, func(w latexRow) bool { return w.Numbers == row.Numbers })
		if i < 0 || keepsName && !slices.Contains(written, row) {
			return "the numbers in the row " + row.Name + " have been edited"
		}
		unmatched = slices.Delete(unmatched, i, i+1)
	}
	return ""
}
