// Package draft holds what a reader found, and makes a hypergraph of it.
package draft

import (
	"fmt"
	"slices"
	"strings"

	"hyperseed/engine/format/internal/word"
	"hyperseed/engine/hypergraph"
	"hyperseed/engine/internal/compact"
	"hyperseed/engine/internal/garbage"
	"hyperseed/engine/internal/parallel"
	"hyperseed/engine/support/plural"
)

// A Draft is the result of a reader, before it is checked and made into a hypergraph.
type Draft struct {
	Format string // package choose sets this, unless the reader has set it
	How    string // the end of the note "Read as FORMAT: …"
	Labels []string
	Edges  Lists // the members are indices into Labels
	// If DropUnused is set, a label becomes a node only if it is in a hyperedge or in
	// Declared. The other labels came from the header or from other columns.
	DropUnused bool
	Declared   []int

	// EdgeLabels are the hyperedges' ids, or nil.
	EdgeLabels []string
	// LabelledBy is the name of the attribute in EdgeValues that repeats these ids, or "".
	LabelledBy string
	// NodeValues are indexed like Labels, and EdgeValues like Edges.
	NodeValues, EdgeValues Attributes
	// Weight is the name of the attribute in EdgeValues that holds the weights, or "".
	Weight string
	// Time and Probability name the attributes that the options chose for those purposes, or are "".
	// An option may give a column's number, which only the reader can turn into a name.
	Time, Probability string
	// Roles has a role for each item of Edges. It is nil unless the data has directions.
	Roles []compact.Role
	// Cautions are notes on the reading that change what a result means. Results repeat them.
	Cautions []string
}

// Build returns the hypergraph, and remarks for the user. The draft must not be used afterwards.
func (d *Draft) Build() (*hypergraph.Hypergraph, []string, error) {
	var remarks []string
	if d.DropUnused {
		if !d.trimLabels() {
			d.relabel(nil)
		}
		if hasPointZero(d.Labels) {
			d.relabel(func(label string) string { whole, _ := word.Whole(label); return whole })
			remarks = append(remarks, "Labels such as 12.0 were taken as whole numbers.")
		}
	}
	if max(len(d.Labels), d.Edges.Len(), len(d.Edges.Items)) > compact.MaxCount {
		return nil, nil, compact.ErrTooLarge
	}
	if items := d.Edges.Items; !d.DropUnused && len(items) > 0 && (slices.Min(items) < 0 || int(slices.Max(items)) >= len(d.Labels)) {
		return nil, nil, fmt.Errorf("a hyperedge holds a node that is not among the %d labels", len(d.Labels))
	}
	d.Labels, d.EdgeLabels = detached(d.Labels), detached(d.EdgeLabels)
	garbage.Collect(4 * len(d.Edges.Items)) // the text of the file
	sorted, nodes, err := compact.SortLabels(d.Labels)
	if err != nil {
		return nil, nil, err
	}
	d.NodeValues.renumber(func(label int) int { return int(nodes[label]) })
	members, roles, repeats := d.takeMembers(nodes)
	g := compact.New(sorted, members)
	if roles != nil {
		g = g.WithExtras(compact.Extras{Roles: roles})
	}
	h := (*hypergraph.Hypergraph)(g)
	if repeats > 0 {
		remarks = append(remarks, fmt.Sprintf("A node repeated in a hyperedge counts once (%s).", plural.Count(repeats, "repeat")))
	}
	if a, b, ok := word.Lookalikes(d.Labels); ok && len(a) > 1 {
		remarks = append(remarks, fmt.Sprintf("Labels that differ only slightly, such as %s and %s, are different nodes.", word.Quote(a), word.Quote(b)))
	}
	if a, b, ok := word.Lookalikes(d.EdgeLabels); ok {
		remarks = append(remarks, fmt.Sprintf("Groups whose names differ only in letter case or spacing, such as %s and %s, are different hyperedges.",
			word.Quote(a), word.Quote(b)))
	}
	if d.EdgeLabels != nil {
		// If ids repeat, they cannot be labels, and the hyperedges keep their numbers.
		if labelled, err := h.WithHyperedgeLabels(d.EdgeLabels); err == nil {
			h = labelled
		}
	}
	h, dropped, err := d.withAttributes(h)
	return h, append(remarks, dropped...), err
}

// takeMembers turns Edges and Roles, in their own memory, into the form that a hypergraph has. It needs the node of each
// label. It also counts how often a node is in a hyperedge again, with the same role if there are roles.
func (d *Draft) takeMembers(nodes []int32) (members compact.Lists, roles []compact.Role, repeats int) {
	members = compact.Lists{Start: make([]int32, d.Edges.Len()+1), Items: d.Edges.Items}
	if 2*len(members.Items) < cap(members.Items) { // most of the memory held other columns of a table
		members.Items = slices.Clone(members.Items)
	}
	for e := range members.Start {
		members.Start[e] = int32(d.Edges.Start(e))
	}
	items := members.Items
	parallel.Ranges(len(items), len(items), func(from, to int32) {
		for i := from; i < to; i++ {
			items[i] = nodes[items[i]]
		}
	})
	roles, repeats = members.SortEach(d.Roles)
	return members, roles, repeats
}

// trimLabels does the work of relabel(nil) with no new memory, if the labels that are in use stand together and in the order
// of their first use. That is so in a file that holds nothing but hyperedges and a header. Otherwise it returns false.
func (d *Draft) trimLabels() bool {
	items := d.Edges.Items
	if len(items) == 0 || len(d.Declared) > 0 || len(d.NodeValues.names) > 0 {
		return false
	}
	first, last := items[0], items[0]
	for _, item := range items {
		if item < first || item > last+1 {
			return false
		}
		last = max(last, item)
	}
	for i := 0; i < len(items) && first > 0; i++ {
		items[i] -= first
	}
	clear(d.Labels[:first]) // these would keep the whole file in memory
	clear(d.Labels[last+1:])
	d.Labels = d.Labels[first : last+1]
	return true
}

// relabel keeps only the labels that are in use. If rename is not nil, it gives
// each label a new name, and labels with the same new name become one node.
func (d *Draft) relabel(rename func(string) string) {
	kept := NewInterner(len(d.Labels))
	kept.Labels = make([]string, 0, len(d.Labels))
	moved := make([]int32, len(d.Labels)) // for each old index: the new index plus 1
	move := func(old int) int32 {
		if rename != nil {
			moved[old] = int32(kept.Number(rename(d.Labels[old]))) + 1
		} else {
			kept.Labels = append(kept.Labels, d.Labels[old])
			moved[old] = int32(len(kept.Labels))
		}
		return moved[old]
	}
	for i, old := range d.Edges.Items {
		to := moved[old]
		if to == 0 {
			to = move(int(old))
		}
		d.Edges.Items[i] = to - 1
	}
	for i, old := range d.Declared {
		if moved[old] == 0 {
			move(old)
		}
		d.Declared[i] = int(moved[old]) - 1
	}
	d.Labels = kept.Labels
	d.NodeValues.renumber(func(old int) int { return int(moved[old]) - 1 })
}

// hasPointZero reports whether all labels are integers, of which some are written like 12.0, as pandas may write them.
func hasPointZero(labels []string) bool {
	found := false
	for _, label := range labels {
		whole, ok := word.Whole(label)
		if !ok {
			return false
		}
		found = found || whole != label
	}
	return found
}

// detached copies labels, which would otherwise keep the whole file in memory.
func detached(labels []string) []string {
	all := strings.Join(labels, "")
	if len(labels) == 1 { // Join then returns the label itself
		all = strings.Clone(all)
	}
	for i, label := range labels {
		labels[i], all = all[:len(label)], all[len(label):]
	}
	return labels
}
