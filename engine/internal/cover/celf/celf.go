// Package celf finds the node with the largest marginal gain by lazy evaluation.
//
// Coverage is submodular: the marginal gain of a node can only fall when seeds are added. A gain that was computed
// earlier is therefore an upper bound on the present gain. The candidates wait in a priority queue, ordered by these
// bounds, and only the candidates at the top are evaluated again. As soon as the top candidate has an up-to-date gain,
// no other candidate can beat it. The choices are exactly those of the plain greedy algorithm.
//
// The idea is from Minoux, "Accelerated greedy algorithms for maximizing submodular set functions" (1978). In influence
// maximisation it is known as CELF, after Leskovec et al., "Cost-effective outbreak detection in networks" (KDD 2007).
// We depart from the paper in one way: several candidates are evaluated at once, so that all cores have work.
package celf

import (
	"context"
	"runtime"
	"slices"

	"hyperseed/engine/internal/cover/sampling"
	"hyperseed/engine/internal/goal"
)

// Best evaluates candidates in batches. A batch starts small, so that few evaluations are wasted, and grows if the
// search goes on. The sizes affect only the speed. They are our own choices, from commit 79810e3.
const (
	minBatch           = 4 // or the number of cores, if that is larger
	batchGrowthDivisor = 4 // each batch is larger than the previous batch by a quarter
)

// A Greedy adds seeds to a sample, and finds the best next seed. If nodes have costs, the best seed is the node with
// the largest gain per unit of cost.
type Greedy struct {
	sample *sampling.Sample
	terms  *goal.Terms
	queue  queue
	added  int32 // the number of seeds, not counting the given seeds

	initialQueue queue // the queue before any seed was added

	// The candidates that are being evaluated, and their gains.
	batch []int32
	gains []float64
}

// New makes the given seeds of the terms the only seeds of the sample, and evaluates all candidates.
func New(ctx context.Context, sample *sampling.Sample, terms *goal.Terms) (*Greedy, error) {
	g := &Greedy{sample: sample, terms: terms, batch: make([]int32, 0, len(sample.RowNodes()))}
	g.Reset()
	for v, isCandidate := range terms.Open {
		if isCandidate {
			g.batch = append(g.batch, int32(v))
		}
	}
	// The gain of a hyperedge takes long to count, so hyperedges start with upper bounds, as if their gains were outdated.
	evaluate, seeds := sample.Gains, int32(0)
	if sample.SeedsHyperedges() {
		evaluate, seeds = sample.GainBounds, outdated
	}
	g.gains = make([]float64, len(g.batch))
	if err := evaluate(ctx, g.batch, g.gains); err != nil {
		return nil, err
	}
	g.initialQueue = make(queue, len(g.batch))
	for i := range g.batch {
		g.initialQueue[i] = g.evaluated(i)
		g.initialQueue[i].seeds = seeds
	}
	g.initialQueue.init()
	g.queue = slices.Clone(g.initialQueue)
	return g, nil
}

// Reset removes all seeds except the given seeds.
func (g *Greedy) Reset() {
	g.sample.Clear()
	for _, v := range g.terms.Given {
		g.sample.Add(int32(v))
	}
	g.queue = append(g.queue[:0], g.initialQueue...)
	g.added = 0
}

// Add makes v a seed.
func (g *Greedy) Add(v int32) {
	g.sample.Add(v)
	g.added++
}

// Best returns the allowed candidate with the largest gain per unit of cost, or -1 if no candidate is allowed.
// A tie goes to the lowest node. Once allowed has rejected a candidate, that candidate is ignored until [Greedy.Reset].
func (g *Greedy) Best(ctx context.Context, allowed func(v int32) bool) (int32, error) {
	for size := max(runtime.GOMAXPROCS(0), minBatch); ; size += size / batchGrowthDivisor {
		g.takeOutdated(size, allowed)
		if len(g.batch) == 0 {
			break
		}
		if err := g.evaluateBatch(ctx); err != nil {
			// Return the batch to the queue, so that the caller can try again after an interrupt.
			for _, v := range g.batch {
				g.queue.push(entry{rate: unknownRate, node: v, seeds: outdated})
			}
			return 0, err
		}
		for i := range g.batch {
			g.queue.push(g.evaluated(i))
		}
	}
	if len(g.queue) == 0 {
		return -1, ctx.Err()
	}
	return g.queue[0].node, ctx.Err()
}

// A Pick is a seed, with the marginal gain that it had when it was added.
type Pick struct {
	Node int32
	Gain float64
}

// Run removes all seeds except the given seeds, and then adds the best affordable seed again and again. It ends when no
// candidate fits in the budget, or when the gains add up to enough.
func (g *Greedy) Run(ctx context.Context, budget, enough float64) (picks []Pick, err error) {
	g.Reset()
	isSeed := make([]bool, len(g.terms.Open))
	spent, gained := 0.0, 0.0
	affordable := func(v int32) bool { return !isSeed[v] && spent+g.terms.Cost(int(v)) <= budget }
	for gained < enough && (g.terms.Costs != nil || spent+1 <= budget) {
		v, err := g.Best(ctx, affordable)
		if err != nil || v < 0 {
			return picks, err
		}
		pick := Pick{v, g.queue[0].rate / g.terms.Rate(int(v), 1)}
		g.Add(v)
		picks, isSeed[v] = append(picks, pick), true
		spent, gained = spent+g.terms.Cost(int(v)), gained+pick.Gain
	}
	return picks, nil
}

// takeOutdated moves up to size candidates from the top of the queue to the batch, and drops the candidates that
// are not allowed. It stops at the first allowed candidate whose gain is up to date.
func (g *Greedy) takeOutdated(size int, allowed func(v int32) bool) {
	g.batch = g.batch[:0]
	for len(g.batch) < size && len(g.queue) > 0 {
		top := g.queue[0]
		isAllowed := allowed(top.node)
		if isAllowed && top.seeds == g.added {
			return
		}
		g.queue.dropTop()
		if isAllowed {
			g.batch = append(g.batch, top.node)
		}
	}
}

func (g *Greedy) evaluateBatch(ctx context.Context) error {
	g.gains = slices.Grow(g.gains[:0], len(g.batch))[:len(g.batch)]
	if g.sample.SeedsHyperedges() && len(g.queue) > 0 {
		if err := g.returnByBounds(ctx); err != nil {
			return err
		}
	}
	return g.sample.Gains(ctx, g.batch, g.gains)
}

// returnByBounds moves hyperedges from the batch back to the queue, if their upper bounds already put them behind its top.
func (g *Greedy) returnByBounds(ctx context.Context) error {
	if err := g.sample.GainBounds(ctx, g.batch, g.gains); err != nil {
		return err
	}
	top, kept := g.queue[0], g.batch[:0]
	for i := range g.batch {
		bounded := g.evaluated(i)
		if bounded.seeds = outdated; top.precedes(bounded) {
			g.queue.push(bounded)
		} else {
			kept = append(kept, bounded.node)
		}
	}
	g.batch = kept
	return nil
}

// evaluated returns the up-to-date entry of candidate number i of the batch.
func (g *Greedy) evaluated(i int) entry {
	v := g.batch[i]
	return entry{rate: g.terms.Rate(int(v), g.gains[i]), node: v, seeds: g.added}
}
