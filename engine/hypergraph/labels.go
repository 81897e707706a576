package hypergraph

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"hyperseed/engine/internal/compact"
)

// Label returns the label of node v.
func (h *Hypergraph) Label(v int) string { return h.data().Labels()[h.node(v)] }

// Labels returns the labels of the given nodes. It panics if the nodes are known to
// belong to another hypergraph. [Hypergraph.NodesFrom] converts such nodes.
func (h *Hypergraph) Labels(nodes []int) []string {
	if err := h.data().Foreign(nodes); err != nil {
		panic(err)
	}
	labels := make([]string, len(nodes))
	for i, v := range nodes {
		labels[i] = h.Label(v)
	}
	return labels
}

// Nodes returns the nodes with the given labels. An unknown label is an error.
func (h *Hypergraph) Nodes(labels ...string) ([]int, error) {
	nodes := make([]int, len(labels))
	for i, label := range labels {
		v, ok := h.data().Node(label)
		if !ok {
			return nil, fmt.Errorf("unknown %s %q%s", h.data().Noun(), label, h.someLabels())
		}
		nodes[i] = v
	}
	return h.Claim(nodes), nil
}

func (h *Hypergraph) someLabels() string {
	if n := h.NumNodes(); n > 0 {
		return fmt.Sprintf(": the labels run from %q to %q", h.Label(0), h.Label(n-1))
	}
	return ": the hypergraph has no " + h.data().Noun() + "s"
}

// NodesFrom returns the nodes of h that have the same labels as the given nodes of
// another hypergraph. For example, if you picked seeds on a filtered copy, convert
// them before you estimate their spread on the original:
//
//	seeds = must(h.NodesFrom(core, seeds))
//
// It is an error if h has no node with one of the labels.
func (h *Hypergraph) NodesFrom(other *Hypergraph, nodes []int) ([]int, error) {
	if other == nil {
		return nil, errors.New("the hypergraph that the nodes come from is nil")
	}
	if err := other.data().Foreign(nodes); err != nil {
		return nil, err
	}
	for _, v := range nodes {
		if v < 0 || v >= other.NumNodes() {
			return nil, fmt.Errorf("no node %d in the hypergraph that the nodes come from, which has %d nodes", v, other.NumNodes())
		}
	}
	return h.Nodes(other.Labels(nodes)...)
}

// Claim records that the given nodes belong to h, and returns the same slice. If you
// later pass that slice, or a prefix of it, together with a hypergraph in which the
// numbers have other labels, you get an error and not a wrong answer. A copy of the
// slice is not checked.
//
// You rarely need to call Claim, because [Hypergraph.Nodes] and the seed algorithms call it.
func (h *Hypergraph) Claim(nodes []int) []int {
	h.data().Claim(nodes)
	return nodes
}

// HyperedgeLabel returns the label of hyperedge e. If the hyperedge was given no label,
// its label is its number in the original hypergraph. Filters do not change labels.
func (h *Hypergraph) HyperedgeLabel(e int) string {
	if labels := h.data().Extras().EdgeLabels; labels != nil {
		return labels[h.hyperedge(e)]
	}
	return strconv.Itoa(int(h.hyperedge(e)))
}

// WithHyperedgeLabels returns the same hypergraph with a label for each
// hyperedge, such as its ID in a file. The labels must be unique.
func (h *Hypergraph) WithHyperedgeLabels(labels []string) (*Hypergraph, error) {
	if len(labels) != h.NumHyperedges() {
		return nil, fmt.Errorf("there are %d labels for %d hyperedges", len(labels), h.NumHyperedges())
	}
	if label, repeats := compact.FirstRepeat(len(labels), func(e int) string { return labels[e] }); repeats {
		return nil, fmt.Errorf("two hyperedges have the label %q", label)
	}
	extras := h.data().Extras()
	extras.EdgeLabels = slices.Clone(labels)
	return h.withExtras(extras), nil
}
