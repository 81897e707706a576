package cover

import (
	"math"

	"hyperseed/engine/internal/cover/sampling"
)

// This file holds the stopping rule, which the package comment explains. Amounts of work are in the units of package
// sampling, and are for the effort 1. The values are our own choices. They were set so that, under the contact
// process, Greedy's seeds are within about 0.1% of the best known seeds on small data, and 0.6% on large data.
const (
	// The gap may be gapPerWork for each unit of work, but no more than maxGap.
	gapPerWork, maxGap = 3.5e-10, 0.026
	// A sample takes at least minWork, because a small gap may be luck. It takes at most maxWork, whatever its gap is.
	minWork, maxWork = 0.9e7, 7e8
	// minWork would buy a needlessly large sample of a tiny hypergraph. So the minimum is at most this many live-edge graphs.
	enoughGraphs = 4000
	// All prices below lowestPrice count as equal, and live-edge graphs win the tie. A tiny hypergraph thus gets the same
	// graphs for every goal, and exact gains if nothing is random.
	lowestPrice = 1000

	// The first sample is this share of the smallest sample.
	firstShare = 1.0 / 50
	// pilotWork is the work of a pilot sample, to which a unit for each node is added.
	pilotWork = 3e4

	// A stage is narrowed after narrowingWork, but not before or after these shares of the size that it would need.
	narrowingWork                        = 5.7e6
	minNarrowingShare, maxNarrowingShare = 1.0 / 8, 1.0 / 2
)

// A rule gives the sizes of samples, as numbers of draws.
type rule struct {
	effort   float64
	slowdown float64 // see [sampling.Slowdown]
}

// wantedDraws returns the size N at which a sample meets the stopping rule, if its gap is gapTimesDraws/N.
func (r rule) wantedDraws(p sampling.Plan, gapTimesDraws float64) float64 {
	work := r.work(p)
	accurate := max(math.Sqrt(gapTimesDraws/(gapPerWork*work)), gapTimesDraws/maxGap)
	return r.effort * min(max(accurate, r.smallest(p)), maxWork/work)
}

// work returns what a draw counts for.
func (r rule) work(p sampling.Plan) float64 { return max(p.Work, lowestPrice*p.Worth) * r.slowdown }

// smallest returns the smallest size at the effort 1.
func (r rule) smallest(p sampling.Plan) float64 {
	return min(minWork/r.work(p), enoughGraphs/p.Worth)
}

// firstDraws returns the size at which the halves of a sample are first compared.
func (r rule) firstDraws(p sampling.Plan) float64 {
	const workPerRow = 4 // a comparison takes some work for every row, so the sample should be worth that work
	return max(r.effort*firstShare*r.smallest(p), min(r.effort, 1)*workPerRow*float64(len(p.RowNodes()))/p.Work)
}

// narrowingDraws returns the size at which a sample is used to prune candidates or to fix picks.
func (r rule) narrowingDraws(p sampling.Plan, wanted float64) float64 {
	return min(max(r.effort*narrowingWork/r.work(p), minNarrowingShare*wanted), maxNarrowingShare*wanted)
}

// fewestDraws returns the size of the smallest sample that has two useful halves, whatever the effort is.
func fewestDraws(p sampling.Plan) float64 {
	if p.Method == sampling.RRSets {
		return 16
	}
	return 2
}

// price returns the price of a plan. It is raised if even the fewest draws take a large part of all the work.
func (r rule) price(p sampling.Plan) float64 {
	if p.Sampler == nil {
		return math.Inf(1)
	}
	return max(p.Price(), lowestPrice) * max(fewestDraws(p)*p.Work*r.slowdown/(r.effort*minNarrowingShare*maxWork), 1)
}
