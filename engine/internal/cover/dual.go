package cover

import (
	"context"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"hyperseed/engine/internal/goal"
	"hyperseed/engine/internal/parallel"
	"hyperseed/engine/internal/rank"
)

// unit is a whole seed. Shares of seeds and weights are integers so that sums are
// exact, and the same on any number of cores.
const unit = 1 << 16

const (
	dualRounds = 8
	widestRamp = unit / 2
	finestRamp = unit / 16
	dualGap    = 0.0005 // of the bound: not worth another round
)

// relax returns a number of the kept sets that any seeds on the terms miss, even
// fractional ones. It starts from some shares of seeds, and leaves better ones.
//
// Give each set a weight in [0, 1], and call the weight that a node covers its
// load. Then seeds miss at least the total weight less the highest load that they
// can have. These weights are the dual of the coverage linear programme, and all
// are valid. Good ones come from a good fractional seed set: a set's weight is 1
// until it is covered once, and then falls to 0 along a short ramp.
//
// Each round improves the fractional set on the few nodes whose load is high, and
// then weighs all sets and nodes. The rounds have no limit on their work, so a
// larger sample is solved as well as a small one.
func relax(ctx context.Context, sets *reverseSets, terms *goal.Terms, shares []int32, ramp int64) (float64, error) {
	for _, v := range terms.Given {
		shares[v] = 2 * unit // past any ramp, so its sets weigh nothing
	}
	best, hoped := 0.0, math.Inf(1)
	for round := 0; ; round++ {
		loads, weight, err := sets.weigh(ctx, terms, shares, ramp)
		if err != nil {
			return 0, err
		}
		load, count, price := pack(loads, nil, terms)
		best = max(best, weight-load)
		if round == dualRounds || ramp == finestRamp && hoped-best <= dualGap*sets.met(best) {
			return best, nil
		}
		ramp = max(ramp/2, finestRamp)
		r, err := restrict(ctx, sets, terms, promising(loads, shares, terms, count, price))
		if err == nil {
			hoped, err = r.improve(ctx, shares, ramp)
		}
		if err != nil {
			return 0, err
		}
	}
}

// promising returns the nodes that have a share, and the best of those whose load nearly pays the price.
func promising(loads []float64, shares []int32, terms *goal.Terms, packed int, price float64) (nodes []int32) {
	rates := make([]float64, len(loads))
	for v, load := range loads {
		if shares[v] > 0 && terms.Open[v] {
			nodes = append(nodes, int32(v))
		} else if load > 0 {
			rates[v] = terms.Rate(v, load)
		}
	}
	for _, v := range rank.Top(rates, 4*packed+64) {
		if rates[v] > 0 && rates[v] >= 0.7*price {
			nodes = append(nodes, int32(v))
		}
	}
	slices.Sort(nodes)
	return nodes
}

// weigh returns every open node's load and the total weight, under some shares of seeds.
func (s *reverseSets) weigh(ctx context.Context, terms *goal.Terms, shares []int32, ramp int64) (loads []float64, weight float64, err error) {
	sum, err := tallied(ctx, len(s.blocks), len(shares), func(t *tally, i int) {
		for e := range int32(s.blocks[i].Len()) {
			t.add(s.blocks[i].At(e), shares, ramp)
		}
	})
	loads = sum.plus(s.lone, ramp)
	for v, open := range terms.Open {
		if !open {
			loads[v] = 0
		}
	}
	return loads, float64(s.kept-s.loneOf(terms.Given)) - float64(sum.relief)/float64(ramp), err
}

// A tally is one worker's sums over some sets, with the ramp as the weight 1.
type tally struct {
	loads   []int64
	relief  int64 // 1 less the weight
	covered int64 // in units, with the corner at 1 rounded off along the ramp
	_       [64]byte
}

func (t *tally) add(set []int32, shares []int32, ramp int64) {
	var coverage int64
	for _, v := range set {
		coverage += int64(shares[v])
	}
	relief := min(max(coverage-unit, 0), ramp)
	if t.relief += relief; relief == ramp {
		return
	}
	for _, v := range set {
		t.loads[v] += ramp - relief
	}
}

// plus returns the loads in sets, with some sets of weight 1 added to each.
func (t *tally) plus(whole []int64, ramp int64) []float64 {
	loads := make([]float64, len(whole))
	for v := range loads {
		loads[v] = float64(whole[v]) + float64(t.loads[v])/float64(ramp)
	}
	return loads
}

// tallied runs jobs on all cores, and returns the sum of their tallies for n nodes.
func tallied(ctx context.Context, jobs, n int, do func(t *tally, job int)) (*tally, error) {
	var (
		mu      sync.Mutex
		tallies []*tally
	)
	err := parallel.For(ctx, jobs, func(*atomic.Bool) func(int) error {
		t := &tally{loads: make([]int64, n, n+8)}
		mu.Lock()
		defer mu.Unlock()
		tallies = append(tallies, t)
		return func(job int) error {
			do(t, job)
			return nil
		}
	})
	sum := &tally{loads: make([]int64, n)}
	for _, t := range tallies {
		sum.relief, sum.covered = sum.relief+t.relief, sum.covered+t.covered
		for v, load := range t.loads {
			sum.loads[v] += load
		}
	}
	return sum, err
}
