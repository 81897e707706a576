package sim

import (
	"math"
	"sync/atomic"

	"hyperseed/engine/internal/rng"
	"hyperseed/engine/internal/sim/dist"
)

// An RRSampler draws reverse-reachable (RR) sets of any [Model]. The RR set of a root holds the nodes that would
// reach the root as the only seed (Borgs, Brautbar, Chayes and Lucier, SODA 2014).
//
// It searches backwards from the root, with Dijkstra's algorithm. In place of a time, each node has a lag: the node
// reaches the root if it is infected at least that many steps before the end of the run. The root has the lag 0.
//
// The search meets each contact at most once, so contacts are drawn from one stream as they are met. But it can meet
// a node's pick of a hyperedge several times, from different members. So that pick is a hash of the key, the node
// and the step.
type RRSampler struct {
	runState // its times are the lags
	queue    timeQueue
	stream   rng.Stream
	buffer   []rrHit
	large    largeHyperedges

	// For the contacts in the current hyperedge.
	contact       dist.Geometric
	chance        float64 // about their chance of success
	skippedDelays int32   // their delays start after this one; it is 0 unless the data is timed

	// If Kind is Custom.
	custom  LiveEdgeGraph
	sources []int32

	// Work counts the work on all sets so far. Its unit is the work of drawing one hit.
	Work int
	// If Marked is not nil, the sampler abandons a set as soon as the set holds MaxMarked marked nodes.
	Marked    []bool
	MaxMarked int
}

// An rrHit is a contact that succeeds, provided that its source tries the hyperedge in that step. The sampler collects
// such hits before it looks up their sources, so that the cache misses overlap.
type rrHit struct {
	incidence       // of the source
	delay     int32 // the source's lag through this hit, minus the target's lag
}

// NewRRSampler returns an RRSampler. Once stop is set, it returns early, and its results must not be used.
func (m *Model) NewRRSampler(stop *atomic.Bool) *RRSampler {
	r := &RRSampler{runState: newRunState(m, stop), contact: m.contact, chance: m.Beta}
	if m.Kind == Custom {
		r.custom = m.newGraph()
		return r
	}
	m.rrOnce.Do(m.prepareRRIndex)
	if m.hasLargeHyperedge() || m.HasFeatures() { // a directed hyperedge may have many tails and few heads
		r.large.index = make([]int32, m.members.Len())
	}
	return r
}

// Sample returns the RR set of root, which is valid until the next call, or nil if the set was abandoned.
// For a given key, it does not meet the same live-edge graph as a [Runner], but the graphs have the same distribution.
func (r *RRSampler) Sample(key uint64, root int32) []int32 {
	r.Start(key)
	r.large.reset()
	r.stream = rng.Stream(key)
	r.queue = r.queue[:0]
	if r.Kind == Custom {
		r.custom.Start(key)
	}
	r.reach(root, 0)
	r.expand(root, 0)
	checked, numMarked := 0, 0
	for {
		for ; r.Marked != nil && checked < len(r.reached); checked++ {
			if !r.Marked[r.reached[checked]] {
				continue
			}
			numMarked++
			if numMarked == r.MaxMarked {
				return nil
			}
		}
		if len(r.queue) == 0 || r.done() {
			return r.reached
		}
		lag, v := r.queue.pop()
		if lag == r.time[v] { // otherwise v has got a lower lag since it was queued
			r.expand(v, lag)
		}
	}
}

// expand finds the nodes that hit v early enough. There is one possible contact for each hyperedge of v, each delay
// and each member. They are numbered in one sequence, and geometric skipping jumps from hit to hit.
func (r *RRSampler) expand(v, lag int32) {
	if r.Kind == Custom {
		r.expandCustom(v, lag)
		return
	}
	if r.HasFeatures() {
		r.expandWithFeatures(v, lag)
		return
	}
	maxDelay := min(r.MaxInfectiousPeriod(), r.Steps-int(lag))
	hyperedges := r.rrIndex.hyperedges[r.incident.Start[v]:r.incident.Start[v+1]]
	r.Work += rrWorkPerNode + len(hyperedges)/rrHyperedgesPerWork
	next := r.contact.Failures(r.stream.Uint64())
	for j, members := range hyperedges {
		if r.contactRule == triesAllWeighted { // each hyperedge has its own chance, so the skipping starts anew
			r.contact = dist.GeometricOfHazard(r.hazards[r.incident.At(v)[j]])
			next = r.contact.Failures(r.stream.Uint64())
			r.Work++
		}
		if int(members.size) >= r.largeSize {
			next = r.drawHitsInLarge(next, r.incident.At(v)[j], members, lag, maxDelay)
		} else if contacts := maxDelay * int(members.size); next >= contacts {
			next -= contacts
		} else {
			next = r.drawHits(next, r.rrIndex.incidences[members.from:][:members.size], lag, maxDelay)
		}
	}
	r.applyHits(lag)
}

func (r *RRSampler) expandCustom(v, lag int32) {
	if int(lag) >= r.Steps {
		return
	}
	r.sources = r.custom.In(r.sources[:0], v)
	r.Work += rrWorkPerCustomNode + len(r.sources) + r.incident.Size(v)/rrHyperedgesPerWork
	for _, u := range r.sources {
		if r.time[u] == unreached {
			r.reach(u, lag+1)
			r.queue.push(lag+1, u)
		}
	}
}

// drawHits draws the hits of some members at all delays up to maxDelay. The first hit is contact number next.
// It returns the number of the first hit after these contacts, counted from their end.
func (r *RRSampler) drawHits(next int, members []incidence, lag int32, maxDelay int) int {
	contacts := maxDelay * len(members)
	for next < contacts {
		r.Work++
		if r.Work&0xffff == 0 && r.stop.Load() { // a huge hyperedge must not delay an interrupt
			return 0
		}
		r.buffer = append(r.buffer, rrHit{members[next%len(members)], r.skippedDelays + int32(next/len(members)) + 1})
		if len(r.buffer) == maxBufferedRRHits {
			r.applyHits(lag)
		}
		next += 1 + r.contact.Failures(r.stream.Uint64())
	}
	return next - contacts
}

// applyHits empties the buffer of hits on a node with the given lag. A hit's source joins the set, or gets a lower lag,
// if it tries the hyperedge in that step.
func (r *RRSampler) applyHits(lag int32) {
	for _, h := range r.buffer {
		sourceLag := lag + h.delay
		if r.tries(h.incidence, sourceLag, h.delay) && sourceLag < r.time[h.node] {
			r.reach(h.node, sourceLag)
			if int(sourceLag) < r.Steps {
				r.queue.push(sourceLag, h.node)
			}
		}
	}
	r.buffer = r.buffer[:0]
}

// tries reports whether a member tries its hyperedge in a step. In Contact, the step is given by the member's lag.
// In SIR, it is given by the delay since the member's infection. The other kinds try every hyperedge.
func (r *RRSampler) tries(member incidence, lag, delay int32) bool {
	node := uint64(member.node) << 32
	switch r.Kind {
	case Contact:
		return member.picked(rng.Key(r.key, node|uint64(lag)))
	case SIR:
		return member.picked(rng.Key(r.key, node|uint64(delay))) && int(delay) <= r.infectiousPeriod(rng.Key(r.key, node))
	}
	return true
}

// An rrIndex stores side by side what the search reads together. On a large hypergraph, most of the search's time
// goes into cache misses.
type rrIndex struct {
	incidences []incidence // in the order of members.Items
	hyperedges []span      // in the order of incident.Items: where the hyperedge's members are in incidences

	in inContacts // takes the place of hyperedges if the model [Model.HasFeatures]
}

// An incidence is a node's membership of a hyperedge. The range of 31 random bits is divided among the node's
// hyperedges by weight, and the node picks this hyperedge if the bits are in [from, from+width).
type incidence struct {
	node        int32
	from, width uint32
}

func (i incidence) picked(random uint64) bool { return uint32(random>>33)-i.from < i.width }

// pickBoundary returns where the range of a hyperedge ends, from the weight of a node's hyperedges up to that one.
func pickBoundary(weightSoFar, strength float64) uint32 {
	return uint32(weightSoFar / max(strength, math.SmallestNonzeroFloat64) * (1 << 31))
}

// A span is the part list[from:][:size] of some list.
type span struct{ from, size int32 }

func (m *Model) prepareRRIndex() {
	if m.HasFeatures() {
		m.prepareFeaturesIndex()
		return
	}
	index := rrIndex{
		incidences: make([]incidence, m.Incidences()),
		hyperedges: make([]span, m.Incidences()),
	}
	strength := make([]float64, m.N) // by node: the total weight of its hyperedges
	for e := range int32(m.members.Len()) {
		for _, u := range m.members.At(e) {
			strength[u] += m.weight(e)
		}
	}
	// These hold, by node, the number and the weight of its hyperedges so far.
	countSoFar, weightSoFar := make([]int32, m.N), make([]float64, m.N)
	boundary := func(u int32) uint32 { return pickBoundary(weightSoFar[u], strength[u]) }
	for e := range int32(m.members.Len()) {
		members := span{m.members.Start[e], int32(m.members.Size(e))}
		for i, u := range m.members.At(e) {
			from := boundary(u)
			weightSoFar[u] += m.weight(e)
			index.incidences[int(members.from)+i] = incidence{u, from, boundary(u) - from}
			index.hyperedges[m.incident.Start[u]+countSoFar[u]] = members
			countSoFar[u]++
		}
	}
	m.rrIndex = index
}
