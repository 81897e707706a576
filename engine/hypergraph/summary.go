package hypergraph

import (
	"cmp"

	"hyperseed/engine/table"
)

// Table returns a summary that takes time linear in the hypergraph's size,
// with the notes beneath it.
func (h *Hypergraph) Table() *table.Table {
	largest, isolated := 0, 0
	for e := range h.NumHyperedges() {
		largest = max(largest, h.Size(e))
	}
	for v := range h.NumNodes() {
		if h.Hyperdegree(v) == 0 {
			isolated++
		}
	}
	t := table.New(cmp.Or(h.Name(), "Hypergraph"),
		"nodes", "hyperedges", "incidences", "mean hyperdegree", "mean size", "largest size", "isolated nodes")
	incidences := float64(h.NumIncidences())
	t.Add(h.NumNodes(), h.NumHyperedges(), h.NumIncidences(),
		incidences/float64(h.NumNodes()), incidences/float64(h.NumHyperedges()), largest, isolated)
	for _, note := range h.Notes() {
		t.Note(note)
	}
	return t.Format("%.2f")
}

// String returns the summary as text.
func (h *Hypergraph) String() string { return h.Table().String() }
