package sim

import "math"

// A LiveHit is a hit with its step. Unless the rule [Rule.UsesClock], the step counts from the infection of the source.
type LiveHit struct {
	Hit
	Step int32
}

// An Explorer lists the edges of a live-edge graph, one node at a time. A runner leaves out the hits that infect nobody,
// but an Explorer does not, because such a hit matters once another one is prevented. It is for one goroutine.
type Explorer struct {
	model           *Model
	graph           LiveEdgeGraph // if the method is byCustomGraph
	needsHyperedges bool

	key  uint64
	time int32 // for graph.Out; it falls with each call, so that Out may leave nothing out

	// These are buffers.
	found []LiveHit
	hits  []Hit
	heads []int32
}

// NewExplorer returns an explorer. Unless it needs the hyperedges of the hits, they may be -1. If it does, a hit that
// several hyperedges can carry is listed once for each.
func (m *Model) NewExplorer(needsHyperedges bool) *Explorer {
	x := &Explorer{model: m, needsHyperedges: needsHyperedges}
	if m.method == byCustomGraph {
		x.graph = m.newGraph()
	}
	m.prepareHits()
	return x
}

// Start moves to the live-edge graph with the given key. It need not be the graph that a runner meets for that key.
func (x *Explorer) Start(key uint64) {
	x.key, x.time = key, math.MaxInt32
	if x.graph != nil {
		x.graph.Start(key)
	}
}

// Hits returns the hits that u has before the run ends, if it is infected in the given step. They are valid until the next call.
func (x *Explorer) Hits(u, infectedAt int32) []LiveHit {
	m := x.model
	x.found = x.found[:0]
	if int(infectedAt) >= m.Steps {
		return nil
	}
	switch m.method {
	case byCustomGraph:
		x.time--
		x.hits = x.graph.Out(x.hits[:0], u, x.time)
		for _, h := range x.hits {
			x.addCustomHit(u, h)
		}
	case byListedArcs:
		x.heads = m.listedArcs().AppendLive(x.heads[:0], x.key, u)
		for _, v := range x.heads {
			x.addCustomHit(u, Hit{v, -1})
		}
	default:
		m.visitHits(m.scalarMethod(), x.key, u, int(infectedAt)+1, m.Steps-int(infectedAt), func(step int32, h Hit) {
			x.found = append(x.found, LiveHit{h, step})
		})
	}
	return x.found
}

func (x *Explorer) addCustomHit(u int32, h Hit) {
	if !x.needsHyperedges || !x.model.triesNeighbours {
		x.found = append(x.found, LiveHit{h, 1})
		return
	}
	g := x.model.graph
	hyperedges, otherEnds, other := g.Out().At(u), g.Heads(), h.Node
	if ofTarget := g.In().At(h.Node); len(ofTarget) < len(hyperedges) {
		hyperedges, otherEnds, other = ofTarget, g.Tails(), u
	}
	for _, e := range hyperedges {
		if otherEnds.Has(e, other) {
			x.found = append(x.found, LiveHit{Hit{h.Node, e}, 1})
		}
	}
}

// scalarMethod returns a method that takes one node at a time, for any kind but Custom.
func (m *Model) scalarMethod() method {
	switch {
	case m.timeline != nil:
		return byTurns
	case m.UsesClock():
		return bySkipping
	}
	return byDijkstra
}
