package sim

import (
	"slices"

	"hyperseed/engine/internal/rng"
)

// A LiveEdge says that From infects To in Step, if From was infected before that step.
// Unless the rule [Rule.UsesClock], Step counts from the infection of From.
type LiveEdge struct{ From, To, Step int32 }

// MeanLiveEdges returns the expected number of edges in a live-edge graph.
func (m *Model) MeanLiveEdges() float64 { return m.meanLiveEdges }

// LiveEdges appends all edges of the live-edge graph that a [Runner] searches for the same key.
// Edges with the same From and Step are next to each other, and an edge may be listed more than once.
func (m *Model) LiveEdges(edges []LiveEdge, key uint64) []LiveEdge {
	switch m.method {
	case byCustomGraph:
		return m.customLiveEdges(edges, key)
	case byListedArcs:
		return m.listedLiveEdges(edges, key)
	case byBatches:
		return m.batchLiveEdges(edges, key)
	case byWindows:
		return m.windowLiveEdges(edges, key)
	}
	m.prepareHits()
	for u := range int32(m.N) {
		edges = m.liveEdgesFrom(edges, key, u, 1)
	}
	return edges
}

func (m *Model) batchLiveEdges(edges []LiveEdge, key uint64) []LiveEdge {
	sampler := m.batchTables().BorrowSampler()
	defer sampler.Release()
	nodes := sampler.AllNodes()
	for step := 1; step <= m.MaxInfectiousPeriod(); step++ {
		sampler.SetStep(key, step)
		sampler.SampleAll(nodes, m.N, nil, func(from, to []int32) { edges = appendLiveEdges(edges, from, to, int32(step)) })
	}
	return edges
}

func appendLiveEdges(edges []LiveEdge, from, to []int32, step int32) []LiveEdge {
	edges = slices.Grow(edges, len(to))[:len(edges)+len(to)]
	added := edges[len(edges)-len(to):]
	for j := range added {
		added[j] = LiveEdge{from[j], to[j], step}
	}
	return edges
}

// liveEdgesFrom appends the live edges that leave u, for the methods that take one node at a time. It must draw its
// random numbers exactly as their runners do. If the rule uses the clock, it leaves out the edges before firstStep.
func (m *Model) liveEdgesFrom(edges []LiveEdge, key uint64, u int32, firstStep int) []LiveEdge {
	m.visitHits(m.method, key, u, firstStep, m.Steps, func(step int32, h Hit) { edges = append(edges, LiveEdge{u, h.Node, step}) })
	return edges
}

// visitHits calls visit for each hit of u, as the given method draws them. If the rule uses the clock, it leaves out the
// hits before firstStep. Otherwise it leaves out those that come more than longestDelay steps after the infection of u.
func (m *Model) visitHits(by method, key uint64, u int32, firstStep, longestDelay int, visit func(step int32, h Hit)) {
	hits := make([]Hit, 0, 16)
	addStep := func(step int, random uint64) {
		hits = m.appendHits(hits[:0], u, random, nil, 0)
		for _, h := range hits {
			visit(int32(step), h)
		}
	}
	nodeKey, anyHit := rng.Key(key, uint64(u)), m.anyHit[u]
	stream := rng.Stream(nodeKey)
	switch by {
	case byDenseSteps:
		for step := firstStep; step <= m.Steps; step++ {
			if random, hasHit := denseStep(nodeKey, m.stepChances[u], int32(step)); hasHit {
				addStep(step, random)
			}
		}
	case bySkipping:
		step := m.Steps - anyHit.Failures(stream.Uint64())
		for step >= firstStep {
			addStep(step, stream.Uint64())
			step -= 1 + anyHit.Failures(stream.Uint64())
		}
	case byTurns, byWindows: // for byWindows this is another graph than the runner's, with the same distribution
		for p := m.lastActiveTurn(key, u); int(m.timeline.stepOf(p.turn)) >= firstStep; {
			step := m.timeline.stepOf(p.turn)
			for _, h := range m.takeTurn(hits[:0], u, &p, nil) {
				visit(step, h)
			}
		}
	case byDijkstra:
		period := min(longestDelay, m.infectiousPeriod(stream.Uint64()))
		delay := 1 + anyHit.Failures(stream.Uint64())
		for delay <= period {
			addStep(delay, stream.Uint64())
			delay += 1 + anyHit.Failures(stream.Uint64())
		}
	}
}
