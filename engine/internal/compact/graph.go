// Package compact is the storage behind hypergraph.Hypergraph. The engine's
// inner loops read it without copying, through (*compact.Graph)(h); users get
// copies, which keeps a hypergraph immutable.
package compact

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"
)

// Lists holds many lists of int32 in one slice.
type Lists struct {
	Start []int32 // list i is Items[Start[i]:Start[i+1]]
	Items []int32
}

// Len returns the number of lists.
func (l *Lists) Len() int { return max(len(l.Start)-1, 0) }

// At returns list i, which the caller must not change.
func (l *Lists) At(i int32) []int32 { return l.Items[l.Start[i]:l.Start[i+1]] }

// Size returns the length of list i.
func (l *Lists) Size(i int32) int { return int(l.Start[i+1] - l.Start[i]) }

// Find returns the position in Items of an item of list i, which must be ascending and hold that item.
func (l *Lists) Find(i, item int32) int {
	at, _ := slices.BinarySearch(l.At(i), item)
	return int(l.Start[i]) + at
}

// Has reports whether list i, which must be ascending, holds the item.
func (l *Lists) Has(i, item int32) bool {
	_, found := slices.BinarySearch(l.At(i), item)
	return found
}

// Close ends the list made of the items appended since the last Close.
func (l *Lists) Close() {
	if len(l.Start) == 0 {
		l.Start = append(l.Start, 0)
	}
	l.Start = append(l.Start, int32(len(l.Items)))
}

// Transpose returns, for each item below n, the lists that hold it, ascending.
func (l *Lists) Transpose(n int) Lists {
	byItem := NewCountingSort(n, l.Len(), len(l.Items), func(counts []int32, first, end int32) {
		for _, item := range l.Items[l.Start[first]:l.Start[end]] {
			counts[item]++
		}
	})
	lists := make([]int32, byItem.Total())
	byItem.Place(func(next []int32, first, end int32) {
		for i := first; i < end; i++ {
			for _, item := range l.At(i) {
				lists[next[item]] = i
				next[item]++
			}
		}
	})
	return Lists{byItem.Start, lists}
}

// Graph is a hypergraph's data. Its fields are unexported so that they stay
// hidden in hypergraph.Hypergraph, which has the same underlying type.
type Graph struct {
	name              string
	notes             []Note
	labels            []string
	members, incident Lists
	extras            Extras
	derived           *derived
	draw              Draw
	isDual            bool   // whether its nodes stand for hyperedges
	choices           *Graph // nil unless its seeds are hyperedges
}

// derived is what a graph computes on first use.
type derived struct {
	indexOnce sync.Once
	index     map[string]int
	counting  chan struct{} // held while the degrees are counted; unlike a mutex, a wait for it can be cancelled
	degrees   atomic.Pointer[[]int]
	searches  sync.Pool // of *search
}

func newDerived() *derived { return &derived{counting: make(chan struct{}, 1)} }

// New takes over labels and members, whose lists are ascending without repeats.
func New(labels []string, members Lists) *Graph {
	return &Graph{labels: labels, members: members, incident: members.Transpose(len(labels)), derived: newDerived()}
}

// Described returns the same structure under another name and notes.
func (g *Graph) Described(name string, notes []Note) *Graph {
	c := *g
	c.name, c.notes = name, notes
	return &c
}

// Cold returns the same graph with nothing cached, for fair timings.
func (g *Graph) Cold() *Graph {
	c := *g
	c.derived = newDerived()
	return &c
}

// Name returns the graph's name.
func (g *Graph) Name() string { return g.name }

// Notes returns the graph's notes.
func (g *Graph) Notes() []Note { return g.notes }

// Labels returns every node's label.
func (g *Graph) Labels() []string { return g.labels }

// Members lists the nodes of each hyperedge.
func (g *Graph) Members() *Lists { return &g.members }

// Incident lists the hyperedges of each node.
func (g *Graph) Incident() *Lists { return &g.incident }

// Node returns the node with the given label.
func (g *Graph) Node(label string) (int, bool) {
	d := g.derived
	d.indexOnce.Do(func() {
		d.index = make(map[string]int, len(g.labels))
		for v, l := range g.labels {
			d.index[l] = v
		}
	})
	v, ok := d.index[label]
	return v, ok
}

// Degrees returns every node's number of neighbours.
func (g *Graph) Degrees() []int {
	degrees, _ := g.DegreesContext(context.Background()) // fails only if cancelled
	return degrees
}

// DegreesContext is Degrees that stops, and keeps nothing, when ctx is cancelled.
func (g *Graph) DegreesContext(ctx context.Context) ([]int, error) {
	d := g.derived
	if known := d.degrees.Load(); known != nil {
		return *known, nil
	}
	select {
	case d.counting <- struct{}{}:
		defer func() { <-d.counting }()
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	if known := d.degrees.Load(); known != nil {
		return *known, nil
	}
	degrees, err := g.countDegrees(ctx)
	if err == nil {
		d.degrees.Store(&degrees)
	}
	return degrees, err
}

func (g *Graph) countDegrees(ctx context.Context) ([]int, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if g.members.longest() <= 2 {
		return g.graphDegrees(), nil
	}
	return g.NeighbourSumsContext(ctx, nil)
}

// Int32s is the reverse of [Ints].
func Int32s(list []int) []int32 {
	narrow := make([]int32, len(list))
	for i, v := range list {
		narrow[i] = int32(v)
	}
	return narrow
}

// Ints returns a copy of a list with the type that the public API uses.
func Ints(list []int32) []int {
	wide := make([]int, len(list))
	for i, v := range list {
		wide[i] = int(v)
	}
	return wide
}
