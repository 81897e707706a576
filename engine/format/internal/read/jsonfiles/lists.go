package jsonfiles

import (
	"iter"
	"slices"

	"hyperseed/engine/format/internal/choose"
	"hyperseed/engine/format/internal/draft"
	"hyperseed/engine/format/internal/literal"
	"hyperseed/engine/support/plural"
)

// Lists is an array of hyperedges, or an object with one under each key. A
// hyperedge is an array of node ids. A directed hyperedge is a pair of such arrays: its tails, and its heads.
var Lists = choose.Format{
	Name:     "json-lists",
	Declared: whenJSON(holdsLists),
	Read:     onJSON(readLists),
}

func holdsLists(doc literal.Document) bool {
	if _, wrapped := wrappedLists(doc); wrapped || !doc.Is('{') {
		return true
	}
	for key, field := range doc.Top {
		if !field.Is('[') || slices.Contains(hifFields, key) {
			return false
		}
	}
	return len(doc.Top) > 0
}

// wrappedLists finds the hyperedges in an object such as {"hyperedges": [[1, 2]]}.
func wrappedLists(doc literal.Document) (literal.Value, bool) {
	for _, key := range []string{"hyperedges", "edges"} {
		if edges := doc.Top[key]; firstOf(edges).Is('[') && !has(doc, "incidences") {
			return edges, true
		}
	}
	return doc.Value, false
}

// firstOf returns the first item of an array, or the first value of an object.
func firstOf(v literal.Value) literal.Value {
	for first := range valuesOf(v) {
		return first
	}
	return literal.Value{}
}

// valuesOf yields the items of an array, or the values of an object.
func valuesOf(v literal.Value) iter.Seq[literal.Value] {
	if v.Is('[') {
		return v.Items()
	}
	return func(yield func(literal.Value) bool) {
		for _, value := range v.Fields() {
			if !yield(value) {
				return
			}
		}
	}
}

func readLists(doc literal.Document) (*draft.Draft, error) {
	h := newHyperedges(doc.Source, "each array is a hyperedge")
	edges, wrapped := wrappedLists(doc)
	if _, _, directed := sidesOf(firstOf(edges)); directed {
		h.How = "each pair of arrays is a hyperedge, with its tails first and its heads second"
	}
	if nodes := doc.Top["nodes"]; wrapped && nodes.Is('[') {
		for node := range nodes.Items() {
			if _, err := h.nodes.of(node); err != nil {
				return nil, err
			}
		}
	}
	if edges.Is('{') {
		h.How += ", named by its key"
		names, err := h.addNamed(edges)
		if err != nil {
			return nil, err
		}
		h.EdgeLabels = names.Labels
	} else if err := h.addAll(edges); err != nil {
		return nil, err
	}
	if weights := doc.Top["weights"]; wrapped && weights.Is('[') {
		return h.done(), h.addWeights(weights)
	}
	return h.done(), nil
}

func (h *hyperedges) addAll(edges literal.Value) error {
	if err := edges.Expect('[', "the data"); err != nil {
		return err
	}
	for edge := range edges.Items() {
		if err := h.addMembers(edge); err != nil {
			return err
		}
		h.Edges.End()
	}
	return nil
}

// addWeights takes an array with a weight for each hyperedge.
func (h *hyperedges) addWeights(array literal.Value) error {
	weights := slices.Collect(array.Items())
	if len(weights) != h.Edges.Len() {
		if array.Source.Options.Weights {
			return array.Fail("there are %s for %s", plural.Count(len(weights), "weight"), plural.Count(h.Edges.Len(), "hyperedge"))
		}
		return nil
	}
	for e, weight := range weights {
		if err := h.setEdge(e, "weight", weight); err != nil {
			return err
		}
	}
	return nil
}
