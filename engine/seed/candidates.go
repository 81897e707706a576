package seed

import (
	"context"
	"slices"
	"sync/atomic"

	"hyperseed/engine/hypergraph"
	"hyperseed/engine/internal/compact"
	"hyperseed/engine/internal/goal"
	"hyperseed/engine/internal/rank"
	"hyperseed/engine/internal/search"
	"hyperseed/engine/spread"
)

// A restriction holds the given seeds and the candidates of a goal. It reaches Next through the context. The
// method Select has no argument for it, and it must also pass through an algorithm that calls another one.
type restriction struct {
	h          *hypergraph.Hypergraph
	given      []int
	forbidden  []int // the nodes that may not become new seeds
	nextCalled atomic.Bool
}

type restrictionKey struct{}

// Next returns the next seed after those picked so far. Usually that is the node that [Best] gives. If [Solve] has
// a goal with given seeds or candidates, Next first returns each given seed in turn, and after those the best
// candidate. So an algorithm that picks every seed by Next honours such a goal: see [CandidateAware].
func Next(ctx context.Context, h *hypergraph.Hypergraph, score []float64, seeds []int) int {
	given, taken := restrict(ctx, h, seeds)
	if given >= 0 {
		return given
	}
	return Best(score, taken)
}

// NextLazily is [Next] with lazy evaluation, as in CELF (Leskovec and others, 2007). It takes an upper bound on the
// score of each node. It calls score only for the nodes that could win, and stores the results in bounds. If scores
// never rise as seeds are added, start with math.Inf(1) for every node, and pass the same bounds for each seed.
//
// A node whose bound is NaN ranks last, and is not scored. The only error is that of a cancelled context.
func NextLazily(ctx context.Context, h *hypergraph.Hypergraph, bounds []float64, seeds []int, score func(v int) float64) (int, error) {
	given, taken := restrict(ctx, h, seeds)
	if given >= 0 {
		return given, ctx.Err()
	}
	return rank.BestLazily(ctx, bounds, taken, score)
}

// restrict returns the given seed that must follow the seeds so far. If there is none, it returns -1 and the nodes that may not follow.
func restrict(ctx context.Context, h *hypergraph.Hypergraph, seeds []int) (given int, taken []int) {
	r, _ := ctx.Value(restrictionKey{}).(*restriction)
	if r == nil || !(*compact.Graph)(h).IsCopyOf((*compact.Graph)(r.h)) {
		return -1, seeds
	}
	r.nextCalled.Store(true)
	if len(seeds) < len(r.given) {
		return r.given[len(seeds)], nil
	}
	return -1, slices.Concat(seeds, r.forbidden)
}

// orderOf returns the order in which an algorithm picks new seeds within the terms, by its method Select.
func orderOf(ctx context.Context, h *hypergraph.Hypergraph, process spread.Process, terms *goal.Terms, algorithm Algorithm) search.Order {
	process = spread.For(h, process)
	h = dataFor(h, algorithm) // Next knows its restriction by the hypergraph that the algorithm is given
	r := &restriction{h: h, given: terms.Given}
	for v, open := range terms.Open {
		if !open {
			r.forbidden = append(r.forbidden, v)
		}
	}
	isForbidden := func(v int) bool { return !terms.Open[v] }

	byNext := func(k int) ([]int, error) {
		seeds, err := Select(context.WithValue(ctx, restrictionKey{}, r), h, process, len(r.given)+k, algorithm)
		if err != nil {
			return nil, err
		}
		// A user's declaration may be wrong, so the result is checked too.
		first, added := seeds[:len(r.given)], seeds[len(r.given):]
		if !r.nextCalled.Load() || !slices.Equal(first, r.given) || slices.ContainsFunc(added, isForbidden) {
			return nil, errIgnoresCandidates
		}
		return slices.Clone(added), nil
	}

	return func(k int) ([]int, error) {
		return namingErrors(ctx, algorithm, func() ([]int, error) {
			a := abilitiesOf(algorithm)
			switch err := a.refusal(ctx, h, terms); {
			case err != nil:
				return nil, err
			case len(r.forbidden) == 0:
				return Select(ctx, h, process, k, algorithm)
			case a.scores != nil:
				return skipping(ctx, h, process, terms, algorithm)(k) // a ranking stays the same when nodes are left out
			}
			return byNext(k)
		})
	}
}

// skipping returns the order of an algorithm's own list, without the nodes that the terms do not allow.
func skipping(ctx context.Context, h *hypergraph.Hypergraph, process spread.Process, terms *goal.Terms, algorithm Algorithm) search.Order {
	return func(k int) ([]int, error) {
		for asked := k + len(terms.Given); ; asked *= 2 {
			seeds, err := Select(ctx, h, process, min(asked, h.NumNodes()), algorithm)
			if err != nil {
				return nil, err
			}
			if seeds = slices.DeleteFunc(seeds, func(v int) bool { return !terms.Open[v] }); len(seeds) >= k {
				return slices.Clone(seeds[:k]), nil
			}
		}
	}
}
