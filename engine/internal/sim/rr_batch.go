package sim

import (
	"math"
	"slices"
	"sync/atomic"

	"hyperseed/engine/internal/parallel"
	"hyperseed/engine/internal/rng"
	"hyperseed/engine/internal/sim/dist"
)

// An InArcRule says which of the arcs into a node are live, where all those arcs are alike.
type InArcRule int

// The rules. A tie is a pair of a hyperedge of which the node is a head, and another node that is a tail of it.
const (
	NoInArcRule   InArcRule = iota // the arcs into a node are not alike
	EachTie                        // each tie is live with the chance β, as in the independent cascade
	OneTie                         // exactly one tie is live, as in the linear threshold process
	OneOverDegree                  // each of d in-neighbours is live with the chance 1/d, as in the weighted cascade
)

// An InArcGraph is a [LiveEdgeGraph] that declares the rule of its arcs.
type InArcGraph interface{ InArcRule() InArcRule }

// RRBatchSize is the largest number of RR sets that an [RRBatch] draws at once.
const RRBatchSize = 64

// RRBatchTables holds what an [RRBatch] reads. It is safe for concurrent use.
//
// The arcs into a node are alike, so a search draws how many of them are hit, and then a uniformly random arc for
// each hit. If the number of hits is Poisson with the mean −ln(1−p) for each arc, then each arc is hit at least once
// with the chance p, independently of the others. As in SUBSIM (Guo, Wang, Wei and Chen, SIGMOD 2020), the
// work then grows with the live arcs and not with the degree.
type RRBatchTables struct {
	*Model
	nodes   []inArcs
	sources []int32 // the tails of the arcs, node by node
	// thresholds holds a table for each number of arcs. A node has as many hits as its table has entries that
	// are at most 63 random bits. Each table rises to 2⁶³, and has at least unrolledHits entries.
	thresholds []uint64
}

type inArcs struct {
	span        // of sources
	table int32 // where the node's table starts in thresholds
}

// unrolledHits is the number of a node's hits that are drawn without a branch.
const unrolledHits = 4

func (m *Model) inArcRule() InArcRule {
	if m.Kind == Custom {
		if graph, declares := m.newGraph().(InArcGraph); declares {
			return graph.InArcRule()
		}
		return NoInArcRule
	}
	g := m.graph
	alike := g.Weights() == nil && g.Probabilities() == nil && g.Susceptibilities() == nil && g.Windows() == nil
	if m.Kind == Cascade && alike && m.Beta <= maxBatchBeta {
		return EachTie
	}
	return NoInArcRule
}

// NewRRBatchTables returns nil unless the arcs into each node are alike, and few enough to be listed.
func (m *Model) NewRRBatchTables() *RRBatchTables {
	rule := m.inArcRule()
	if rule == NoInArcRule {
		return nil
	}
	// Each node gets room for all tails of its hyperedges. It leaves some of that room unused.
	t := &RRBatchTables{Model: m, nodes: make([]inArcs, m.N)}
	in, tails := m.graph.In(), m.graph.Tails()
	room, affordable := 0, min(max(maxListedTiesPerIncidence*m.Incidences(), alwaysListedTies), math.MaxInt32)
	for v := range int32(m.N) {
		t.nodes[v].from = int32(room)
		for _, e := range in.At(v) {
			room += tails.Size(e)
		}
		if !m.graph.IsDirected() {
			room -= in.Size(v)
		}
		if room > affordable {
			return nil
		}
	}
	t.sources = make([]int32, room)
	parallel.Ranges(m.N, room/4, func(from, to int32) { t.listSources(from, to, rule == OneOverDegree) })

	tableOf := map[int32]int32{}
	for v := range t.nodes {
		size := t.nodes[v].size
		table, known := tableOf[size]
		if !known {
			table = int32(len(t.thresholds))
			tableOf[size] = table
			t.thresholds = appendHitThresholds(t.thresholds, rule, int(size), m.Beta)
		}
		t.nodes[v].table = table
	}
	return t
}

// listSources lists the tails of the ties of some nodes. If distinct is set, it lists each of a node's in-neighbours once.
func (t *RRBatchTables) listSources(from, to int32, distinct bool) {
	in, tails, listed := t.graph.In(), t.graph.Tails(), NewMarks(t.N)
	for v := from; v < to; v++ {
		listed.Clear()
		end := t.nodes[v].from
		for _, e := range in.At(v) {
			for _, u := range tails.At(e) {
				if u != v && (!distinct || listed.Add(u)) {
					t.sources[end] = u
					end++
				}
			}
		}
		t.nodes[v].size = end - t.nodes[v].from
	}
}

// appendHitThresholds appends the table for a node that has the given number of arcs.
func appendHitThresholds(thresholds []uint64, rule InArcRule, arcs int, beta float64) []uint64 {
	const certain = 1 << 63
	chance := beta
	if rule == OneOverDegree {
		chance = 1 / float64(arcs)
	}
	switch {
	case arcs == 0 || rule == EachTie && beta == 0: // no hit
	case rule == OneTie || chance == 1:
		thresholds = append(thresholds, 0)
	default:
		const negligible = 1e-18
		mean := float64(float64(arcs) * dist.Hazard(chance))
		// The terms are kept as logarithms, because the first of them underflow at a hub.
		logTerm, sum := -mean, 0.0
		for hits := 1.0; hits <= mean || math.Exp(logTerm) > negligible; hits++ {
			sum += math.Exp(logTerm)
			thresholds = append(thresholds, uint64(min(sum, 1)*certain))
			logTerm += math.Log(mean / hits)
		}
	}
	return append(thresholds, slices.Repeat([]uint64{certain}, unrolledHits)...)
}

// An RRMember says that a node is in one of the RR sets of a batch.
type RRMember struct{ Node, Set int32 }

// An RRBatch draws up to [RRBatchSize] independent RR sets at once, by one breadth-first search.
//
// A single search waits for memory at every node, and cannot predict how many hits the node has. Here the nodes of all
// sets go through each step together, in loops that have almost no branch.
type RRBatch struct {
	*RRBatchTables
	stop    *atomic.Bool
	setsOf  []uint64 // by node: a bit for each set that holds it
	members []RRMember
	hits    []batchHit

	// Work counts the members and the hits of all sets so far.
	Work int
	// If IsFixedPick is not nil, a set is abandoned as soon as it holds a fixed pick.
	IsFixedPick []bool
}

// A batchHit is a hit on a node of a set, whose arc is still to be drawn.
type batchHit struct {
	arcs span
	set  int32
}

// NewBatch returns an RRBatch. Once stop is set, it returns early, and its results must not be used.
func (t *RRBatchTables) NewBatch(stop *atomic.Bool) *RRBatch {
	return &RRBatch{RRBatchTables: t, stop: stop, setsOf: make([]uint64, t.N)}
}

// Sample draws an RR set for each root. It returns the members of all sets, which are valid until the next call, and
// a bit for each set that was abandoned. The members of such a set are incomplete.
func (b *RRBatch) Sample(key uint64, roots []int32) (members []RRMember, abandoned uint64) {
	stream := rng.Stream(key)
	b.members = b.members[:0]
	for set, v := range roots {
		b.members = append(b.members, RRMember{v, int32(set)})
		b.setsOf[v] |= 1 << set
	}
	abandoned = b.setsWithFixedPicks(b.members)
	for step, next := 0, 0; step < b.Steps && next < len(b.members) && !b.stop.Load(); step++ {
		for end := len(b.members); next < end; {
			some, firstNew := b.members[next:min(next+rrBatchNodesAtOnce, end)], len(b.members)
			b.followHits(&stream, b.countHits(&stream, some, abandoned))
			abandoned |= b.setsWithFixedPicks(b.members[firstNew:])
			next += len(some)
		}
	}
	for _, m := range b.members {
		b.setsOf[m.Node] = 0
	}
	b.Work += len(b.members)
	return b.members, abandoned
}

func (b *RRBatch) setsWithFixedPicks(members []RRMember) (sets uint64) {
	if b.IsFixedPick == nil {
		return 0
	}
	for _, m := range members {
		if b.IsFixedPick[m.Node] {
			sets |= 1 << (m.Set & 63)
		}
	}
	return sets
}

// countHits draws the number of hits on each of the members, and returns an entry for each hit.
func (b *RRBatch) countHits(shared *rng.Stream, members []RRMember, abandoned uint64) []batchHit {
	stream, hits, count := *shared, b.hits[:cap(b.hits)], 0
	var nodes [rrBatchNodesAtOnce]inArcs
	for i, m := range members { // a loop of its own, so that the cache misses overlap
		nodes[i] = b.nodes[m.Node]
	}
	for i, m := range members {
		if abandoned>>(m.Set&63)&1 != 0 {
			continue
		}
		node, random := nodes[i], stream.Uint64()>>1
		table := b.thresholds[node.table:]
		first := (*[unrolledHits]uint64)(table)
		// A difference has its top bit set if the threshold is above the random bits.
		drawn := unrolledHits - int((random-first[0])>>63+(random-first[1])>>63+(random-first[2])>>63+(random-first[3])>>63)
		if drawn == unrolledHits {
			for table[drawn] <= random {
				drawn++
			}
		}
		if needed := count + drawn + unrolledHits; needed > len(hits) {
			hits = append(hits, make([]batchHit, needed)...)
		}
		hit := batchHit{node.span, m.Set}
		*(*[unrolledHits]batchHit)(hits[count:]) = [unrolledHits]batchHit{hit, hit, hit, hit}
		for j := unrolledHits; j < drawn; j++ {
			hits[count+j] = hit
		}
		count += drawn
	}
	*shared, b.hits = stream, hits
	b.Work += count
	return hits[:count]
}

// followHits draws the arc of each hit, and adds its tail to the set unless the set holds it.
func (b *RRBatch) followHits(shared *rng.Stream, hits []batchHit) {
	stream, count, sources, setsOf := *shared, len(b.members), b.sources, b.setsOf
	members := slices.Grow(b.members, len(hits))[:count+len(hits)]
	for i := range hits { // a loop of its own, so that the cache misses overlap
		arcs := &hits[i].arcs
		arcs.from = sources[int(arcs.from)+rng.Below(stream.Uint64(), int(arcs.size))] // it now holds the tail
	}
	for _, hit := range hits {
		u, set := hit.arcs.from, hit.set&63
		before := setsOf[u]
		setsOf[u] = before | 1<<set
		members[count] = RRMember{u, set}
		count += int(^before >> set & 1)
	}
	*shared, b.members = stream, members[:count]
}
