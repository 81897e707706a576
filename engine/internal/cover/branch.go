package cover

import (
	"cmp"
	"context"
	"slices"

	"hyperseed/engine/internal/goal"
	"hyperseed/engine/progress"
)

// A split pays while both the gap for each seed, which foretells its gain,
// and the mean gain of those before it are above these shares of the bound.
const promisingGap, payingGain, mostSplits = 0.004, 0.001, 100

// A branch is the seed sets that hold some nodes and lack some others.
type branch struct {
	in, out []int
	holders []holder // of its best fractional seed set
	missed  float64  // by any of its seed sets, at least
}

type holder struct{ node, share int32 }

// leastMissed returns a number of the kept sets that any seeds on the terms miss.
//
// The linear programme covers more than whole seeds can, by taking parts of many. So the
// branch with the weakest bound is split into those with a node and those without it,
// the given number of times and then while it pays. The search starts from good seeds.
func leastMissed(ctx context.Context, sets *reverseSets, terms *goal.Terms, good []int, splits int) (float64, error) {
	task := progress.Start(ctx, "Bounding the optimum", int64(max(splits, mostSplits/10)))
	defer task.Done()
	var root branch
	for _, v := range good {
		root.holders = append(root.holders, holder{int32(v), unit})
	}
	if err := root.solve(ctx, sets, terms, widestRamp); err != nil {
		return 0, err
	}
	rounded := root.rounded(terms)
	byRounded, err := sets.missedBy(ctx, rounded)
	if err != nil {
		return 0, err
	}
	pays := func(missed float64, done int) bool {
		met := sets.met(missed)
		return done < mostSplits && byRounded-missed > promisingGap*met*float64(len(rounded)) && missed-root.missed >= payingGain*met*float64(done)
	}
	leaves := []branch{root}
	for done := 0; done < splits || pays(leaves[0].missed, done); done++ {
		task.Add(1)
		v := leaves[0].mostDivided()
		if v < 0 {
			break
		}
		with, without := leaves[0], leaves[0]
		with.in, without.out = append(slices.Clip(with.in), v), append(slices.Clip(without.out), v)
		if err := cmp.Or(with.solve(ctx, sets, terms, finestRamp), without.solve(ctx, sets, terms, finestRamp)); err != nil {
			return 0, err
		}
		leaves = append(leaves[1:], with, without)
		slices.SortStableFunc(leaves, func(a, b branch) int { return cmp.Compare(a.missed, b.missed) })
	}
	return leaves[0].missed, nil
}

// rounded returns whole seeds: those with the highest shares that the terms allow.
func (b *branch) rounded(terms *goal.Terms) (seeds []int) {
	left := terms.Limit
	for _, h := range slices.SortedStableFunc(slices.Values(b.holders), func(a, b holder) int { return int(b.share - a.share) }) {
		if cost := terms.Cost(int(h.node)); cost <= left {
			seeds, left = append(seeds, int(h.node)), left-cost
		}
	}
	return seeds
}

// mostDivided returns the node that is furthest from being in or out, or -1 if the seeds are as good as whole.
func (b *branch) mostDivided() (node int) {
	node, most := -1, int32(unit/50)
	for _, h := range b.holders {
		if doubt := min(h.share, unit-h.share); doubt > most {
			node, most = int(h.node), doubt
		}
	}
	return node
}

// solve raises the bound of the branch, starting from the shares that it has.
func (b *branch) solve(ctx context.Context, sets *reverseSets, terms *goal.Terms, ramp int64) error {
	terms = b.narrow(terms)
	shares, spent := make([]int32, len(terms.Open)), 0.0
	for _, h := range b.holders {
		if terms.Open[h.node] {
			spent += terms.Cost(int(h.node)) * float64(h.share) / unit
		}
	}
	for _, h := range b.holders {
		if terms.Open[h.node] {
			shares[h.node] = int32(float64(h.share) * (terms.Limit / max(spent, terms.Limit)))
		}
	}
	missed, err := relax(ctx, sets, terms, shares, ramp)
	b.missed, b.holders = max(b.missed, missed), nil
	for v, share := range shares {
		if share > 0 && terms.Open[v] {
			b.holders = append(b.holders, holder{int32(v), share})
		}
	}
	return err
}

// narrow returns the terms on which the rest of the branch's seeds are chosen.
func (b *branch) narrow(all *goal.Terms) *goal.Terms {
	terms := *all
	terms.Given, terms.Open, terms.Limit = b.in, slices.Clone(all.Open), all.Limit-all.Cost(b.in...)
	if terms.Costs != nil { // the same costs, summed in another order, may just fit
		terms.Limit = max(terms.Limit, 0) + float64(1e-12*all.Limit)
	}
	for _, v := range slices.Concat(b.in, b.out) {
		terms.Open[v] = false
	}
	for v := range terms.Open {
		terms.Open[v] = terms.Open[v] && terms.Cost(v) <= terms.Limit
	}
	return &terms
}
