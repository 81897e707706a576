package sim

import (
	"slices"
	"sync"

	"hyperseed/engine/internal/sim/arcs"
	"hyperseed/engine/internal/sim/batch"
)

// ListArcs declares that a custom model is the weighted cascade: the arc from each of the inDegrees[v] nodes that can
// infect v is live with the susceptibility of v divided by that number. If the arcs are few enough, runs then use
// a list of them in place of [LiveEdgeGraph.Out]. The list is made on first use, since RR sets do not need it.
func (m *Model) ListArcs(inDegrees []int) {
	m.triesNeighbours = true
	if !arcs.Affordable(m.graph) {
		return
	}
	m.method = byListedArcs
	m.listedArcs = sync.OnceValue(func() *arcs.Cascade {
		chances, numArcs := make([]float64, m.N), 0
		for v, inDegree := range inDegrees {
			chances[v] = m.graph.Susceptibility(int32(v)) / float64(max(inDegree, 1))
			numArcs += inDegree
		}
		return arcs.NewCascade(m.graph, chances, numArcs)
	})
}

// An arcRunner is a [customRunner] for listed arcs. It draws the hits of many nodes before it looks at any of their targets,
// so that the processor can wait for several reads from memory at once.
type arcRunner struct {
	runState
	arcs            *arcs.Cascade
	frontier, heads []int32
}

func newArcRunner(s runState) *arcRunner { return &arcRunner{runState: s, arcs: s.listedArcs()} }

func (r *arcRunner) Trace(key uint64, seeds []int32) []Infection { return r.trace(r, key, seeds) }

func (r *arcRunner) Add(seeds ...int32) {
	r.frontier = append(r.frontier[:0], seeds...)
	for _, s := range seeds {
		r.reach(s, 0)
	}
	for step := int32(1); int(step) <= r.Steps && len(r.frontier) > 0 && !r.done(); step++ {
		r.heads = r.heads[:0]
		for _, u := range r.frontier {
			from := len(r.heads)
			r.heads = r.arcs.AppendLive(r.heads, r.key, u)
			if r.causes != nil {
				r.recordCauses(u, r.heads[from:])
			}
		}
		r.infectHeads(step)
	}
}

// infectHeads infects the heads in the given step, and makes the frontier of those that were not infected by then.
// Whether a head is new is hard to predict, so the loop always writes, and has no branch.
func (r *arcRunner) infectHeads(step int32) {
	numChanged, numReached, time := 0, len(r.reached), r.time
	changed := slices.Grow(r.frontier[:0], len(r.heads))[:len(r.heads)]
	reached := slices.Grow(r.reached, len(r.heads))[:numReached+len(r.heads)]
	for _, v := range r.heads {
		old := time[v]
		time[v], changed[numChanged], reached[numReached] = min(old, step), v, v
		numChanged += batch.Less(step, old)
		numReached += batch.Less(unreached-1, old)
	}
	r.frontier, r.reached = changed[:numChanged], reached[:numReached]
}

// recordCauses names u, and the first hyperedge that joins the two, as the cause of each head that has none yet.
func (r *arcRunner) recordCauses(u int32, heads []int32) {
	for _, v := range heads {
		if r.time[v] != unreached || r.causes[v].Node >= 0 {
			continue
		}
		hyperedges := r.graph.In().At(v)
		first := slices.IndexFunc(hyperedges, func(e int32) bool { return r.graph.Tails().Has(e, u) })
		r.causes[v] = Hit{u, hyperedges[first]}
	}
}

func (m *Model) listedLiveEdges(edges []LiveEdge, key uint64) []LiveEdge {
	if m.Steps == 0 {
		return edges
	}
	listed, heads := m.listedArcs(), make([]int32, 0, 256)
	for u := range int32(m.N) {
		heads = listed.AppendLive(heads[:0], key, u)
		for _, v := range heads {
			edges = append(edges, LiveEdge{u, v, 1})
		}
	}
	return edges
}
