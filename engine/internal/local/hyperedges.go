package local

import (
	"sync/atomic"

	"hyperseed/engine/internal/compact"
	"hyperseed/engine/internal/rank"
	"hyperseed/engine/internal/sim/sliced"
)

// onDual turns a problem whose seeds are hyperedges into a problem on the dual, whose nodes they are.
// The search then proposes hyperedges that overlap the seeds, as it otherwise proposes their neighbours.
func (p Problem) onDual() *Problem {
	g, terms, newRunner := p.Graph, *p.Terms, p.NewRunner
	values := terms.Values
	p.NewRunner = func(stop *atomic.Bool) sliced.SetRunner {
		return &hyperedgeRunner{
			SetRunner: newRunner(stop), members: g.Members(), incident: g.Incident(), values: values,
			sets: make([][]int32, sliced.Lanes), reachedMembers: make([]int, len(terms.Open)),
		}
	}
	// The runner counts the values of the nodes. These values only decide which hyperedges are proposed most often.
	terms.Values = make([]float64, len(terms.Open))
	for e := range terms.Values {
		for _, v := range g.Members().At(int32(e)) {
			terms.Values[e] += p.Terms.Value(int(v))
		}
		terms.Values[e] = rank.Round(terms.Values[e])
	}
	p.Graph, p.Terms, p.Threshold, p.Hazard = g.Dual(), &terms, nil, nil
	return &p
}

// A hyperedgeRunner is a [sliced.SetRunner] whose seeds are hyperedges.
type hyperedgeRunner struct {
	sliced.SetRunner
	members, incident *compact.Lists
	values            []float64 // of the nodes

	// Buffers.
	common, reached []int32
	sets            [][]int32
	reachedMembers  []int // by hyperedge; 0 between calls
}

func (r *hyperedgeRunner) Run(key uint64, common []int32, sets [][]int32) (work int) {
	r.common = r.appendMembers(r.common[:0], common)
	for i, set := range sets {
		r.sets[i] = r.appendMembers(r.sets[i][:0], set)
	}
	return r.SetRunner.Run(key, r.common, r.sets[:len(sets)])
}

func (r *hyperedgeRunner) appendMembers(nodes, hyperedges []int32) []int32 {
	for _, e := range hyperedges {
		nodes = append(nodes, r.members.At(e)...)
	}
	return nodes
}

func (r *hyperedgeRunner) Spreads(_, spreads []float64) { r.SetRunner.Spreads(r.values, spreads) }

// AppendReached appends the hyperedges all of whose members are reached.
func (r *hyperedgeRunner) AppendReached(hyperedges []int32, lane int) []int32 {
	r.reached = r.SetRunner.AppendReached(r.reached[:0], lane)
	for _, v := range r.reached {
		for _, e := range r.incident.At(v) {
			if r.reachedMembers[e]++; r.reachedMembers[e] == r.members.Size(e) {
				hyperedges = append(hyperedges, e)
			}
		}
	}
	clear(r.reachedMembers)
	return hyperedges
}
