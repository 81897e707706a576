package cover

import (
	"errors"
	"slices"

	"hyperseed/engine/internal/cover/sampling"
	"hyperseed/engine/internal/goal"
)

// The next stage must have less than these shares of the present price, to be worth the risk of a wrong decision. A
// stage with fixed picks must save more, because it cannot include the present sample. But pruning is riskier, so it is
// preferred to fixed picks only if it halves their price.
const fixedPicksPriceShare, prunedPriceShare, prunedToFixedPicksShare = 0.5, 0.8, 0.5

// drawUntilAccurate adds all stages but the last to the result, and returns the sample of the last stage.
func (d *drawing) drawUntilAccurate(sampler *sampling.Sampler) (*sampling.Sample, error) {
	sampler, err := d.pruneByBounds(sampler)
	if err != nil {
		return nil, err
	}
	plan, err := d.cheapestPlan(sampler, d.Methods, 0)
	if err != nil {
		return nil, err
	}
	first := d.firstDraws(plan)
	g, err := d.newGrower(plan.NewSample(d.keys.Uint64()), first, first*plan.Work/firstShare)
	for err == nil && d.mayNarrow(g.sample.Plan) {
		var next *grower
		if next, err = g.narrow(); next == nil {
			break
		}
		g = next
	}
	if err == nil {
		err = g.growTo(g.wanted)
	}
	if err != nil {
		return nil, err
	}
	g.reportAccuracy()
	return g.sample, nil
}

// mayNarrow reports whether a stage with the given plan may be followed by a cheaper stage.
func (d *drawing) mayNarrow(plan sampling.Plan) bool {
	return d.seeds > 0 && (d.mayPrune(plan.Sampler) || usesFixedPicks(plan.Method))
}

// A narrowing is a possible next stage. The zero value is none, and has an infinite price.
type narrowing struct {
	sampling.Plan
	terms *goal.Terms
}

// narrow grows the sample a little, and then looks for a cheaper stage: one with more fixed picks, or one with fewer
// candidates. It returns the grower of that stage, or nil if there is none.
func (g *grower) narrow() (*grower, error) {
	if err := g.growTo(func() float64 { return g.narrowingDraws(g.sample.Measured(), g.wanted()) }); err != nil {
		return nil, err
	}
	g.lateGain = max(g.latest.lateGain()*float64(g.sample.N)/g.terms.Total, 1)
	if g.sample.SeedsHyperedges() {
		g.lateGain = 1 // the gain of a hyperedge is no single cluster of nodes, but comes from many members
	}
	present := g.sample.Measured()
	present.Worth = present.WorthWith(g.lateGain)

	next, err := g.byFixedPicks()
	if err != nil {
		return nil, err
	}
	maxPruned := prunedToFixedPicksShare * g.price(next.Plan)
	if g.price(next.Plan) >= fixedPicksPriceShare*g.price(present) {
		next, maxPruned = narrowing{}, prunedPriceShare*g.price(present)
	}
	if pruned, err := g.byPruning(maxPruned); err != nil {
		return nil, err
	} else if g.price(pruned.Plan) < maxPruned {
		next = pruned
	}
	if next.terms == nil {
		return nil, nil
	}
	return g.startStage(next, present.Worth)
}

// startStage ends the present stage, each of whose draws has the given worth, and starts the next.
func (g *grower) startStage(next narrowing, worth float64) (*grower, error) {
	const maxIncludedShare = 0.25 // of the memory
	sample := next.NewSample(g.keys.Uint64())
	if len(next.terms.Given) > len(g.terms.Given) {
		if err := g.result.addStage(g.ctx, g.sample, g.terms); err != nil {
			return nil, err
		}
	} else if !g.sample.IsRedrawn() && float64(g.sample.StoredBytes()) <= maxIncludedShare*float64(g.memoryLeft()) {
		sample.Include(g.sample, worth*(float64(g.sample.Draws())+g.sample.EarlierDraws()))
	}
	g.terms, g.sample = next.terms, nil

	// The new stage starts where a single further step is expected to finish it, or to narrow it again.
	wanted := g.wantedDraws(next.Plan, g.gapTimesDraws()*worth/next.Worth)
	first := wanted / lastGrowth
	if g.mayNarrow(next.Plan) {
		first = g.narrowingDraws(next.Plan, wanted) / 2
	}
	return g.newGrower(sample, max(first, g.firstDraws(next.Plan)), wanted*next.Work)
}

// narrowingTo returns the cheapest plan for some terms, among those methods of the request that are useful.
func (g *grower) narrowingTo(terms *goal.Terms, rowReach float64, isUseful func(sampling.Method) bool) (narrowing, error) {
	methods := slices.DeleteFunc(slices.Clone(g.Methods), func(m sampling.Method) bool { return !isUseful(m) })
	plan, err := g.cheapestPlan(g.sample.For(terms), methods, rowReach)
	if _, nothingFits := errors.AsType[tooLittleMemory](err); nothingFits {
		return narrowing{}, nil
	}
	return narrowing{plan, terms}, err
}
