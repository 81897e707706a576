// Package nodelist finds the nodes that a flag or a key of a plan lists by their labels.
//
// This is for hyperseed's own use.
package nodelist

import (
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"hyperseed/engine/hypergraph"
	"hyperseed/engine/support/paths"
)

// Read returns the nodes that some lists name. Each list is a row of CSV, or one whole label, or @FILE.
// Read returns nil only if there are no lists.
func Read(ctx context.Context, h *hypergraph.Hypergraph, lists []string) (all []int, err error) {
	for _, list := range lists {
		nodes, err := InText(h, list)
		if path, marked := strings.CutPrefix(list, "@"); marked && err != nil {
			nodes, err = inFile(ctx, path, h)
		} else if marked && paths.IsFile(path) { // labels may start with @ too
			err = fmt.Errorf(`%s is both a label and a file: write "%[1]s," for the label, or @./%s for the file`, list, path)
		}
		if err != nil {
			return nil, err
		}
		all = append(all, nodes...)
		if all == nil {
			all = []int{} // in a goal, an empty list of candidates is different from no list
		}
	}
	return all, nil
}

// InText reads a list as a row of CSV. If that gives an unknown label, it tries the whole list as one label.
func InText(h *hypergraph.Hypergraph, list string) ([]int, error) {
	reader := csv.NewReader(strings.NewReader(list))
	reader.FieldsPerRecord, reader.LazyQuotes, reader.TrimLeadingSpace = -1, true, true
	rows, err := reader.ReadAll()
	if err != nil {
		return nil, err
	}
	var labels []string
	for _, label := range slices.Concat(rows...) {
		if _, err := h.Nodes(label); err != nil {
			label = norm.NFC.String(strings.TrimSpace(label)) // the file readers normalise labels in the same way
		}
		if label != "" {
			labels = append(labels, label)
		}
	}
	if len(labels) == 0 {
		return nil, errors.New("name at least one node")
	}
	nodes, err := h.Nodes(labels...)
	if err != nil {
		if whole, notWhole := h.Nodes(list); notWhole == nil {
			return whole, nil
		}
	}
	return nodes, err
}
