package bound

import (
	"slices"
	"sync/atomic"

	"hyperseed/engine/internal/compact"
	"hyperseed/engine/internal/cover/sampling"
	"hyperseed/engine/internal/goal"
)

// A generator draws the sets that the seeds are to cover. [sampling.RRGenerator] documents its methods.
type generator interface {
	Draw(graphKey uint64, stratum, strata int) []int32
	Work() int
}

// generators returns a function that makes a generator for one goroutine.
func generators(g *compact.Graph, sampler *sampling.Sampler, terms *goal.Terms, early sampling.EarlyStop) func(stop *atomic.Bool) generator {
	if terms.Members == nil {
		return func(stop *atomic.Bool) generator { return sampler.NewRRGenerator(stop, early) }
	}
	// The search for a set sees only nodes. If all members were marked, one hyperedge could end it. So each marked
	// hyperedge marks a single member: that with the most hyperedges, which large sets are likely to hold.
	atNodes := sampling.EarlyStop{Marked: make([]bool, sampler.N), Count: early.Count}
	for e, isMarked := range early.Marked {
		if !isMarked {
			continue
		}
		members := slices.DeleteFunc(slices.Clone(terms.Members.At(int32(e))), func(v int32) bool { return atNodes.Marked[v] })
		if len(members) > 0 {
			atNodes.Marked[slices.MaxFunc(members, func(u, v int32) int { return g.Incident().Size(u) - g.Incident().Size(v) })] = true
		}
	}
	return func(stop *atomic.Bool) generator {
		return &hyperedgeGenerator{
			RRGenerator: sampler.NewRRGenerator(stop, atNodes),
			incident:    g.Incident(), early: early,
			isInSet: make([]bool, len(terms.Open)), set: []int32{},
		}
	}
}

// A hyperedgeGenerator turns each RR set into the set of the hyperedges that meet it. A hyperedge as a seed reaches the
// target exactly if it is in that set, so the rest of the proof is the same as for nodes.
type hyperedgeGenerator struct {
	*sampling.RRGenerator
	incident *compact.Lists
	early    sampling.EarlyStop // marks hyperedges

	set     []int32 // not nil, since a nil set counts as covered
	isInSet []bool
	visits  int
}

func (g *hyperedgeGenerator) Draw(graphKey uint64, stratum, strata int) []int32 {
	nodes := g.RRGenerator.Draw(graphKey, stratum, strata)
	if nodes == nil {
		return nil
	}
	for _, e := range g.set {
		g.isInSet[e] = false
	}
	g.set = g.set[:0]
	marked := 0
	for _, v := range nodes {
		g.visits += g.incident.Size(v)
		for _, e := range g.incident.At(v) {
			if g.isInSet[e] {
				continue
			}
			g.set, g.isInSet[e] = append(g.set, e), true
			if g.early.Marked[e] {
				marked++
			}
		}
		if marked >= g.early.Count {
			return nil
		}
	}
	return g.set
}

// visitsPerUnit is how many visits to a hyperedge count as one unit of work. They read memory in order, and draw no random numbers.
const visitsPerUnit = 4

func (g *hyperedgeGenerator) Work() int { return g.RRGenerator.Work() + g.visits/visitsPerUnit }
