package hypergraph

import (
	"cmp"
	"context"
	"fmt"
	"reflect"
	"slices"

	"hyperseed/engine/internal/compact"
)

// MergeDuplicates returns a weighted hypergraph in which hyperedges with the same
// members have become one hyperedge. Its weight is the number of copies, or the sum
// of their weights if h is weighted. The contact process therefore spreads on the
// result in the same way as on h. Hyperedges stay apart if they differ in a direction,
// a window or a probability that counts.
//
// A merged hyperedge has the label of its first copy. If the copies differ in an
// attribute, its value becomes the list of their values. Nodes keep their numbers.
func (h *Hypergraph) MergeDuplicates() *Hypergraph {
	order := make([]int32, h.NumHyperedges())
	for e := range order {
		order[e] = int32(e)
	}
	slices.SortStableFunc(order, h.compareHyperedges)
	copiesOf := make([][]int32, len(order)) // indexed by the first copy
	for from, to := 0, 0; from < len(order); from = to {
		for to < len(order) && h.compareHyperedges(order[from], order[to]) == 0 {
			to++
		}
		copiesOf[order[from]] = order[from:to]
	}
	var merged, sources compact.Lists
	labels, roles := []string{}, []compact.Role{}
	for e, copies := range copiesOf {
		if copies == nil {
			continue
		}
		merged.Items = append(merged.Items, h.data().Members().At(int32(e))...)
		sources.Items = append(sources.Items, copies...)
		merged.Close()
		sources.Close()
		labels = append(labels, h.HyperedgeLabel(e))
		if h.IsDirected() {
			roles = append(roles, h.data().RolesOf(int32(e))...)
		}
	}
	extras := h.combinedExtras(&sources, roles)
	extras.EdgeLabels = labels
	return h.derived(h.data().Labels(), merged, extras).WithNotes(
		fmt.Sprintf("Duplicates merged: %d hyperedges became %d.", h.NumHyperedges(), merged.Len())).WithNotes(h.lostDirections()...)
}

// compareHyperedges returns 0 if two hyperedges spread in the same way, apart from their weights.
func (h *Hypergraph) compareHyperedges(a, b int32) int {
	g := h.data()
	if order := slices.Compare(g.Tails().At(a), g.Tails().At(b)); order != 0 {
		return order
	}
	return cmp.Or(slices.Compare(g.Heads().At(a), g.Heads().At(b)), h.compareLinks(a, b))
}

// compareLinks returns 0 if two hyperedges have the same window and the same probability.
func (h *Hypergraph) compareLinks(a, b int32) int {
	return cmp.Or(h.Window(int(a))-h.Window(int(b)), cmp.Compare(h.data().Probability(a, 0), h.data().Probability(b, 0)))
}

// maxPairs keeps one huge hyperedge from taking all memory.
const maxPairs = 50_000_000

// CliqueExpansion returns the graph that has a hyperedge of two nodes for each
// pair of neighbours. Nodes keep their numbers. If h is directed, the graph has an arc from each
// tail to each head. A pair gets one hyperedge for each window and each probability that counts.
//
// Each pair has the attribute "weight", which is the number of hyperedges that the two
// nodes share. This weight has no effect until you call [Hypergraph.WeightedBy]. If h is
// weighted, the attribute is instead the sum of the shared hyperedges' weights, and the result
// is weighted too. Other attributes of hyperedges are combined as in [Hypergraph.MergeDuplicates].
//
// It is an error if the hyperedges hold more than 50 million pairs.
func (h *Hypergraph) CliqueExpansion(ctx context.Context) (*Hypergraph, error) {
	if pairs := h.countPairs(); pairs > maxPairs {
		return nil, fmt.Errorf("the hyperedges hold %.0f pairs, but a clique expansion is limited to %d. The largest hyperedge has %d nodes; use FilterHyperedges to drop large hyperedges",
			pairs, maxPairs, slices.Max(h.Sizes()))
	}
	var links, sources compact.Lists
	roles := []compact.Role{}
	var meetings []meeting
	compare := func(a, b meeting) int {
		if a.neighbour != b.neighbour {
			return int(a.neighbour - b.neighbour)
		}
		return h.compareLinks(a.hyperedge, b.hyperedge)
	}
	for u := range int32(h.NumNodes()) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		meetings = h.appendMeetings(meetings[:0], u)
		slices.SortFunc(meetings, func(a, b meeting) int { return cmp.Or(compare(a, b), int(a.hyperedge-b.hyperedge)) })
		for i, m := range meetings {
			sources.Items = append(sources.Items, m.hyperedge)
			if i+1 < len(meetings) && compare(m, meetings[i+1]) == 0 {
				continue
			}
			links.Items = append(links.Items, min(u, m.neighbour), max(u, m.neighbour))
			links.Close()
			sources.Close()
			if u < m.neighbour {
				roles = append(roles, compact.Tail, compact.Head)
			} else {
				roles = append(roles, compact.Head, compact.Tail)
			}
		}
	}
	graph := h.derived(h.data().Labels(), links, h.combinedExtras(&sources, roles))
	if !h.IsWeighted() {
		graph = graph.Unweighted()
	}
	return graph.WithNotes(fmt.Sprintf("Clique expansion: %d hyperedges became %d pairs.", h.NumHyperedges(), links.Len())).WithNotes(h.lostDirections()...), nil
}

func (h *Hypergraph) countPairs() (pairs float64) {
	for e := range int32(h.NumHyperedges()) {
		tails, heads := float64(h.data().Tails().Size(e)), float64(h.data().Heads().Size(e))
		if h.IsDirected() {
			pairs += tails * heads
		} else {
			pairs += tails * (heads - 1) / 2
		}
	}
	return pairs
}

// A meeting is a neighbour of some node, with a hyperedge that the two share.
type meeting struct{ neighbour, hyperedge int32 }

// appendMeetings appends the nodes that u can infect. Unless h is directed, it leaves out those
// below u, so that each pair is met once.
func (h *Hypergraph) appendMeetings(meetings []meeting, u int32) []meeting {
	for _, e := range h.data().Out().At(u) {
		for _, v := range h.data().Heads().At(e) {
			if v > u || v < u && h.IsDirected() {
				meetings = append(meetings, meeting{v, e})
			}
		}
	}
	return meetings
}

// combinedExtras returns the attributes and features of new hyperedges. Each new hyperedge combines
// the hyperedges of h in one list of sources, which have the same window and the same probability.
// The roles are used only if h is directed.
func (h *Hypergraph) combinedExtras(sources *compact.Lists, roles []compact.Role) compact.Extras {
	firsts := make([]int, sources.Len())
	for e := range firsts {
		firsts[e] = int(sources.At(int32(e))[0])
	}
	old, extras := h.data().Extras(), h.extrasOfHyperedges(firsts)
	extras.EdgeLabels, extras.Roles = nil, nil
	if h.IsDirected() {
		extras.Roles = roles
	}
	for i, column := range old.Edges {
		if h.IsTimed() && column.Name == old.TimeColumn {
			continue // a list is not a time, so the time of the first source stays
		}
		for e := range firsts {
			extras.Edges[i].Values[e] = combinedValue(column.Values, sources.At(int32(e)))
		}
	}
	if !h.IsTimed() {
		extras.TimeColumn = ""
	}

	if !h.IsWeighted() {
		// If h has an attribute "weight" that does not count, keep it, and give the new weights another name.
		extras.WeightedBy = weightName
		for slices.Contains(names(old.Edges), extras.WeightedBy) {
			extras.WeightedBy += " (copies)"
		}
	}
	extras.Weights = make([]float64, sources.Len())
	sums := make([]any, sources.Len())
	for e := range sums {
		for _, source := range sources.At(int32(e)) {
			extras.Weights[e] += h.Weight(int(source))
		}
		sums[e] = extras.Weights[e]
	}
	extras.Edges = withColumn(extras.Edges, compact.Column{Name: extras.WeightedBy, Values: sums})
	return extras
}

// combinedValue returns the value in the given rows if it is the same in all, and otherwise the list of their values.
func combinedValue(values []any, rows []int32) any {
	first := values[rows[0]]
	if slices.ContainsFunc(rows[1:], func(row int32) bool { return !reflect.DeepEqual(values[row], first) }) {
		return pick(values, compact.Ints(rows))
	}
	return first
}

// Dual returns the dual hypergraph, in which each hyperedge has become a node and
// each node has become a hyperedge. They keep their labels and attributes. Weights, times and
// probabilities become attributes of the nodes, and directions are lost. So no feature counts in the dual.
func (h *Hypergraph) Dual() *Hypergraph {
	unsorted := (*Hypergraph)(h.data().Dual().Described(h.Name(), h.data().Notes()))
	note := "Dual: nodes and hyperedges have changed places."
	if h.data().Extras().Roles != nil {
		note += " The directions are lost."
	}
	return unsorted.part(allIndices(h.NumHyperedges()), allIndices(h.NumNodes())).WithNotes(note)
}

// HyperedgesAsNodes is like [Hypergraph.Dual], but node e is always hyperedge e, even if the labels are then not in order.
// A rule that chooses hyperedges is run on it. It also finds hyperedges by their labels, as in h.HyperedgesAsNodes().Nodes("E8").
func (h *Hypergraph) HyperedgesAsNodes() *Hypergraph { return (*Hypergraph)(h.data().Dual()) }
