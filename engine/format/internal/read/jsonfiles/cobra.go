package jsonfiles

import (
	"hyperseed/engine/format/internal/choose"
	"hyperseed/engine/format/internal/draft"
	"hyperseed/engine/format/internal/literal"
	"hyperseed/engine/format/internal/word"
	"hyperseed/engine/internal/compact"
	"hyperseed/engine/support/plural"
)

// COBRA is a metabolic model, as COBRApy's save_json_model and the BiGG database write it.
// The metabolites are the nodes. A reaction is a hyperedge that leads from its reactants to its products.
var COBRA = choose.Format{
	Name: "cobra-json",
	Declared: whenJSON(func(doc literal.Document) bool {
		return doc.Top["reactions"].First().Field("metabolites").Is('{')
	}),
	Read: onJSON(readCOBRA),
}

func readCOBRA(root literal.Document) (*draft.Draft, error) {
	s := root.Source
	if !root.Top["reactions"].Is('[') {
		return nil, root.Fail(`a COBRA model needs the array "reactions"`)
	}
	h := newHyperedges(s, "each reaction is a hyperedge of its metabolites, with the reactants as tails and the products as heads")
	for metabolite := range root.Top["metabolites"].Items() {
		id := metabolite.Field("id")
		if id.Raw == "" {
			return nil, metabolite.Fail(`a metabolite lacks its "id"`)
		}
		v, err := h.nodes.of(id)
		if err != nil {
			return nil, err
		}
		h.describeNode(v, metabolite, "id")
	}
	reversible := 0
	for reaction := range root.Top["reactions"].Items() {
		id := reaction.Field("id").Text()
		if id == "" || !reaction.Field("metabolites").Is('{') {
			return nil, reaction.Fail(`a reaction needs an "id", and an object "metabolites"`)
		}
		var err error
		switch forwards, backwards := waysOf(reaction); {
		case !backwards:
			err = h.addReaction(reaction, id, compact.Tail, compact.Head)
		case !forwards:
			err = h.addReaction(reaction, id, compact.Head, compact.Tail)
		case s.Options.Directed:
			reversible++
			if err = h.addReaction(reaction, id, compact.Tail, compact.Head); err == nil {
				err = h.addReaction(reaction, id+"_reverse", compact.Head, compact.Tail)
			}
		default: // a second hyperedge with the same members would double the reaction's share of the spread
			reversible++
			err = h.addReaction(reaction, id, compact.Both, compact.Both)
		}
		if err != nil {
			return nil, err
		}
	}
	switch count := plural.Count(reversible, "reversible reaction"); {
	case reversible > 0 && s.Options.Directed:
		s.Note(`The model has %s. Each is two hyperedges, one in each direction, and the label of the second ends in "_reverse".`, count)
	case reversible > 0 && !s.Options.Undirected:
		s.Note("The model has %s. Each is one hyperedge without a direction; with %s it is two, one in each direction.", count, s.Option("--directed"))
	}
	return h.done(), nil
}

// waysOf says which ways a reaction can run, according to the bounds on its flux. A bound may be the text "inf" or "-inf".
func waysOf(reaction literal.Value) (forwards, backwards bool) {
	lower, upper := reaction.Field("lower_bound").Text(), reaction.Field("upper_bound").Text()
	least, _ := word.Number(lower)
	most, isFinite := word.Number(upper)
	return most > 0 || !isFinite, least < 0 || lower == "-inf" || lower == "-Infinity"
}

// addReaction adds a hyperedge in which the reactants and the products have the given roles.
func (h *hyperedges) addReaction(reaction literal.Value, label string, reactant, product compact.Role) error {
	for id, coefficient := range reaction.Field("metabolites").Fields() {
		amount, ok := word.Number(coefficient.Text())
		if !ok {
			return coefficient.Fail("the coefficient %s of %s is not a number", coefficient.Shown(), word.Quote(id))
		}
		h.Edges.Add(h.nodes.Number(id))
		if amount > 0 {
			h.setRole(product, 1)
		} else {
			h.setRole(reactant, 1)
		}
	}
	h.EdgeLabels = append(h.EdgeLabels, label)
	h.Edges.End()
	return h.describeEdge(h.Edges.Len()-1, reaction, "id", "metabolites")
}
