package sim

import (
	"math"
	"math/bits"
	"slices"

	"hyperseed/engine/internal/compact"
)

// Weight returns the weight of hyperedge e, which is 1 unless weights count.
func Weight(g *compact.Graph, e int32) float64 {
	if weights := g.Weights(); weights != nil {
		return weights[e]
	}
	return 1
}

// A Picker picks one of a node's hyperedges. It is safe for concurrent use.
type Picker struct {
	incident *compact.Lists
	choices  []alias // by incidence; nil if the choice is uniform
}

// NewPicker returns a picker that goes by the hyperedges' weights, or is uniform if those are nil.
func NewPicker(g *compact.Graph, weights []float64) *Picker {
	p := &Picker{incident: g.Incident()}
	if weights == nil {
		return p
	}
	p.choices = make([]alias, len(p.incident.Items))
	var table aliasBuilder
	for u := range int32(p.incident.Len()) {
		table.build(p.choices[p.incident.Start[u]:], p.incident.At(u), weights)
	}
	return p
}

// Pick returns a hyperedge of u, or -1 if it has none that weighs anything.
func (p *Picker) Pick(u int32, random uint64) int32 {
	from, to := p.incident.Start[u], p.incident.Start[u+1]
	switch {
	case from == to:
		return -1
	case p.choices == nil:
		return p.incident.Items[int(from)+Below(random, int(to-from))]
	}
	return pick(p.choices[from:to], random)
}

// An alias is a column of Walker's table for a weighted choice of hyperedge.
type alias struct {
	keep  uint32 // the chance of edges[0], in units of 2⁻³²
	edges [2]int32
}

// pick chooses a hyperedge from a node's alias table.
func pick(choices []alias, random uint64) int32 {
	column, rest := bits.Mul64(random, uint64(len(choices)))
	choice := &choices[column]
	_, kept := bits.Sub64(rest>>32, uint64(choice.keep), 0)
	return choice.edges[kept&1^1]
}

// aliasBuilder keeps its buffers from one node to the next.
type aliasBuilder struct {
	edges        []int32
	weights      []float64 // of those
	light, heavy []int32
}

// build fills table from the weights by hyperedge, and returns their sum. If that is 0, every choice is -1.
func (b *aliasBuilder) build(table []alias, edges []int32, weights []float64) (total float64) {
	b.gather(edges, weights)
	return b.fill(table)
}

func (b *aliasBuilder) gather(edges []int32, weights []float64) {
	b.edges, b.weights = append(b.edges[:0], edges...), slices.Grow(b.weights[:0], len(edges))[:len(edges)]
	for i, e := range edges {
		b.weights[i] = weights[e]
	}
}

// takeHeaviest leaves the first of the heaviest hyperedges out of the table.
func (b *aliasBuilder) takeHeaviest() (e int32, weight float64) {
	at, most := 0, uint64(0)
	for i, weight := range b.weights {
		if own := math.Float64bits(weight); own > most { // as bits, it needs no branch
			at, most = i, own
		}
	}
	e, last := b.edges[at], len(b.edges)-1
	b.edges[at], b.weights[at] = b.edges[last], b.weights[last]
	b.edges, b.weights = b.edges[:last], b.weights[:last]
	return e, math.Float64frombits(most)
}

// fill is Vose's method.
func (b *aliasBuilder) fill(table []alias) (total float64) {
	edges, weights := b.edges, b.weights[:len(b.edges)]
	for _, weight := range weights {
		total += weight
	}
	if table = table[:len(edges)]; total == 0 {
		for i := range table {
			table[i] = alias{edges: [2]int32{-1, -1}}
		}
		return 0
	}
	b.light, b.heavy = slices.Grow(b.light[:0], len(edges)), slices.Grow(b.heavy[:0], len(edges))
	light, heavy, lights := b.light[:len(edges)], b.heavy[:len(edges)], 0
	for i, e := range edges {
		weight := float64(weights[i] / total * float64(len(edges)))
		table[i], weights[i] = alias{edges: [2]int32{e, e}}, weight
		light[lights], heavy[i-lights] = int32(i), int32(i)
		lights += int(math.Float64bits(weight-1) >> 63)
	}
	for heavies := len(edges) - lights; lights > 0 && heavies > 0; heavies-- {
		h := heavy[heavies-1]
		spare := weights[h]
		for ; lights > 0 && spare >= 1; lights-- {
			l := light[lights-1]
			table[l].keep, table[l].edges[1] = uint32(int64(weights[l]*(1<<32))), edges[h]
			spare -= 1 - weights[l]
		}
		if spare < 1 {
			weights[h], light[lights] = max(spare, 0), h
			lights++
		}
	}
	return total
}
