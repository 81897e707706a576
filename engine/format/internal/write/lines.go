package write

import (
	"bytes"
	"cmp"
	"slices"
	"strings"

	"hyperseed/engine/format/internal/grid"
	"hyperseed/engine/format/internal/word"
	"hyperseed/engine/hypergraph"
	"hyperseed/engine/support/plural"
)

// Lines holds only the members of hyperedges.
var Lines = Format{Name: "lines", Extensions: []string{".txt", ".lines", ".dat", ""}, encode: encodeLines}

// encodeLines adds a first line that names the format, if the file would be misread without that line.
func encodeLines(f *file) (Written, error) {
	sep := cmp.Or(f.sep, usualSeparator(f.h))
	w := withoutIsolated(f.h)
	w.Data = linesOf(w.Holds, sep)
	_, err := f.readBack(w.Holds, w.Data)
	if err != nil {
		w.Data = slices.Concat([]byte(grid.LinesMark+sep.String()+"\n"), w.Data)
		_, err = f.readBack(w.Holds, w.Data)
	}
	return w, err
}

func usualSeparator(h *hypergraph.Hypergraph) grid.Separator {
	for v := range h.NumNodes() {
		if strings.Contains(h.Label(v), " ") {
			return ","
		}
	}
	return grid.Spaces
}

// withoutIsolated drops isolated nodes and empty hyperedges, and says what is lost.
func withoutIsolated(h *hypergraph.Hypergraph) Written {
	var lost []string
	kept := h
	if slices.Contains(h.Sizes(), 0) || slices.Contains(h.Hyperdegrees(), 0) {
		kept = h.FilterNodes(func(v int) bool { return h.Hyperdegree(v) > 0 })
		kept = kept.FilterHyperedges(func(e int) bool { return kept.Size(e) > 0 })
		lost = append(lost, plural.Count(h.NumNodes()-kept.NumNodes(), "isolated node")+" and "+plural.Count(h.NumHyperedges()-kept.NumHyperedges(), "empty hyperedge"))
	}
	if h.IsWeighted() {
		lost = append(lost, "the weights")
	}
	if hasDirections(h) {
		lost = append(lost, "the directions")
	}
	if h.TimeAttribute() != "" {
		lost = append(lost, "the times")
	}
	if names := slices.Concat(h.NodeAttributes(), h.HyperedgeAttributes()); len(names) > 0 {
		lost = append(lost, "the attributes "+word.QuoteAll(names))
	}
	if lost == nil {
		return Written{Holds: h}
	}
	return Written{Holds: kept, LeftOut: " Left out " + strings.Join(lost, ", and ") + ", which only CSV and HIF can hold."}
}

func linesOf(h *hypergraph.Hypergraph, sep grid.Separator) []byte {
	var b bytes.Buffer
	for e := range h.NumHyperedges() {
		for i, v := range h.Members(e) {
			if i > 0 {
				b.WriteString(string(sep))
			}
			label := h.Label(v)
			if sep != grid.Spaces && h.Size(e) > 1 && !needsQuotes(strings.ReplaceAll(label, " ", "_"), sep) {
				b.WriteString(label)
			} else {
				b.WriteString(quoted(label, sep))
			}
		}
		b.WriteByte('\n')
	}
	return b.Bytes()
}
