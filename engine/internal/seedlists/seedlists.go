// Package seedlists reads lists of seeds that other programs have picked, so that they
// can be scored beside the seeds of hyperseed's algorithms.
//
// The file is a table with one seed in each row, best first:
//
//	data,algorithm,seed
//	algebra,IMM,102
//	algebra,IMM,304
//
// It may also have these columns, and any others are ignored:
//
//   - replicate tells apart several lists of one algorithm for one data set.
//   - data_sha256 is the hash of the data that the list was made for.
//   - seed_json is the exact label as a JSON string, which outranks the column seed.
//   - k and rank are positions in the list, which must agree with the order of the rows.
package seedlists

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
)

// An Algorithm is all that a file holds under one name.
type Algorithm struct {
	Name  string
	Lists []List // in the order of their first rows
}

// A List holds the seeds that an algorithm picked for one data set, in one replicate.
type List struct {
	Data      string   // the name of the data, as the file spells it
	SHA256    string   // the hash of the data in lower case, or "" if the file gives none
	Replicate string   // "" if the file gives none
	Labels    []string // best first, as the file spells them

	path  string
	lines []int // the line of each label
}

// IsFile reports whether a file holds seeds, and not Go source. Unless its extension decides that, its header does.
// For example, a spreadsheet saves a table with tabs as a .txt file.
func IsFile(path string, content []byte) bool {
	switch strings.ToLower(filepath.Ext(path)) {
	case ".csv", ".tsv":
		return true
	case ".go", ".py":
		return false
	}
	t, err := tableOf(path, content)
	return isWorkbook(path) || err == nil && t.has("seed") && (t.has("data") || t.has("algorithm"))
}

func isWorkbook(path string) bool {
	return slices.Contains([]string{".xlsx", ".xls", ".ods"}, strings.ToLower(filepath.Ext(path)))
}

// Place says where the list starts, for a message. An example is "theirs.csv: line 2".
func (l List) Place() string { return l.placeOf(0) }

// placeOf says where the label with index i stands.
func (l List) placeOf(i int) string {
	if i >= len(l.lines) {
		return fmt.Sprintf("seed %d", i+1) // the list does not come from Parse
	}
	return place(l.path, l.lines[i])
}

func place(path string, line int) string { return fmt.Sprintf("%s: line %d", path, line) }
