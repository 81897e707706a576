// Package search chooses the items that give the lowest loss on a sample of runs. An item is a node or a hyperedge.
// The loss is the spread, for protection, and minus the reward of detection, for sentinels.
//
// A [Sample] knows the gain of every item, which is how much the loss falls if that item is chosen too.
// The search starts by adding the item with the highest gain, again and again. That is AdvancedGreedy for protection
// (Xie et al., "Influence minimization via blocking strategies", INFORMS Journal on Computing, 2024),
// and the greedy algorithm of Leskovec et al. for sentinels ("Cost-effective outbreak detection in networks", KDD 2007).
//
// The gains are updated after each item, or after each few if that would take too long.
//
// Greedy can miss items that are useful only together. So the search also tries other starts, and then replaces one item
// at a time, as GreedyReplace does in the first paper. If the problem is tiny, it tries every set.
package search

import (
	"context"
	"math"
	"slices"

	"hyperseed/engine/internal/compact"
	"hyperseed/engine/internal/goal"
	"hyperseed/engine/internal/rank"
	"hyperseed/engine/progress"
)

// The limits on the work of a search, as multiples of the work of its sample. They are our own choices.
const (
	passes         = 5  // for greedy selection; what it leaves goes to the other starts and to replacement
	everySetPasses = 15 // for trying every set
)

// A Plan says what a search tries besides plain greedy selection.
type Plan struct {
	Terms *goal.Terms
	// Starts are the choices of some heuristics, within the terms.
	Starts [][]int
	// First, if it is not nil, lists the candidates that a further start takes before any others.
	First []int32
	// SampleWork is the work that the sample was allowed. A sample that needed less leaves more for the search.
	SampleWork float64
}

// A ranking is the order in which greedy selection considers the items.
type ranking int

const (
	byGainPerCost  ranking = iota // the cautious gain of [Tally.cautiousGain], for each unit of cost
	byGain                        // the cautious gain
	byGainOnSample                // the plain gain, which gives the lowest loss on the sample
)

type searcher struct {
	*Sample
	Plan
	ctx        context.Context
	task       *progress.Task
	candidates []int32
	rates      []float64 // a buffer

	// isTrusted marks the items that a heuristic has picked. That was not by luck in the sample, so they are ranked by their
	// plain gains. The search then departs from the heuristic only where the sample gives a clear reason.
	isTrusted []bool

	best      []int32
	bestLoss  int64
	isInOrder bool // best is in the order of greedy selection
}

// Best returns the best items that the search finds, from the most to the least useful.
func Best(ctx context.Context, sample *Sample, plan Plan) ([]int, error) {
	s := &searcher{Sample: sample, Plan: plan, ctx: ctx, candidates: compact.Int32s(plan.Terms.Candidates()), bestLoss: math.MaxInt64}
	s.isTrusted = make([]bool, len(plan.Terms.Open))
	if len(sample.series.Seeds) == 0 { // the heuristics know nothing of given seeds, so they are a good guess only without any
		for _, item := range slices.Concat(plan.Starts...) {
			s.isTrusted[item] = true
		}
	}
	s.SampleWork = max(plan.SampleWork, float64(sample.passWork))
	s.task = progress.Start(ctx, "Choosing", int64(plan.Terms.TypicalCount()))
	defer s.task.Done()
	for _, stage := range []func() error{s.tryGreedy, s.tryFirst, s.tryStarts, s.improve, s.putInOrder} {
		if err := stage(); err != nil {
			return nil, err
		}
	}
	return compact.Ints(s.best), nil
}

func (s *searcher) tryGreedy() error {
	err := s.try(nil, byGainPerCost)
	s.isInOrder = true
	if err != nil || s.Terms.Costs == nil {
		return err
	}
	// Cheap items can leave no room for one dear item that is worth more than all of them.
	return s.try(nil, byGain)
}

func (s *searcher) tryFirst() error {
	if s.First == nil {
		return nil
	}
	if err := s.fill(nil, s.First, byGainPerCost, true); err != nil {
		return err
	}
	return s.try(slices.Clone(s.chosen), byGainPerCost)
}

func (s *searcher) tryStarts() error {
	for _, start := range s.Starts {
		if err := s.try(compact.Int32s(start), byGainPerCost); err != nil {
			return err
		}
	}
	return nil
}

// try completes a start by greedy selection, and keeps the result if it is the best so far.
func (s *searcher) try(start []int32, by ranking) error {
	// A goal with a K needs that many items, but a budget need not be spent on items that gain nothing.
	if err := s.fill(start, s.candidates, by, s.Terms.Costs == nil); err != nil {
		return err
	}
	if s.total.Loss < s.bestLoss {
		s.best, s.bestLoss, s.isInOrder = slices.Clone(s.chosen), s.total.Loss, false
	}
	return nil
}

// fill chooses the start, and then adds the best of the given items for as long as one is affordable.
func (s *searcher) fill(start, among []int32, by ranking, evenWithoutGain bool) error {
	if err := s.choose(s.ctx, start); err != nil {
		return err
	}
	workPerItem := passes * s.SampleWork / float64(s.Terms.TypicalCount())
	for count := 1; ; {
		items, workBefore := s.next(among, count, by, evenWithoutGain), s.total.Work
		if len(items) == 0 {
			return nil
		}
		if err := s.choose(s.ctx, slices.Concat(s.chosen, items)); err != nil {
			return err
		}
		s.task.Add(int64(len(items)))
		count = int(math.Ceil(float64(s.total.Work-workBefore) / workPerItem))
	}
}

// next returns up to count of the best further items that are affordable together. A tie goes to the item that is listed first.
func (s *searcher) next(among []int32, count int, by ranking, evenWithoutGain bool) (items []int32) {
	left := s.Terms.Limit - s.cost(s.chosen)
	s.rates = s.rates[:0]
	for _, item := range among {
		rate := s.total.Gain(item)
		if by != byGainOnSample && !s.isTrusted[item] && s.runs < s.series.Distinct() {
			rate = s.total.cautiousGain(item, s.runs)
		}
		switch {
		case s.change.IsChosen[item] || s.Terms.Cost(int(item)) > left || rate <= 0 && !evenWithoutGain:
			rate = math.NaN() // which ranks last
		case by == byGainPerCost:
			rate = s.Terms.Rate(int(item), rate)
		}
		s.rates = append(s.rates, rate)
	}
	for _, i := range rank.Top(s.rates, count) {
		if cost := s.Terms.Cost(int(among[i])); !math.IsNaN(s.rates[i]) && cost <= left {
			items, left = append(items, among[i]), left-cost
		}
	}
	return items
}

func (s *searcher) cost(items []int32) (cost float64) {
	for _, item := range items {
		cost += s.Terms.Cost(int(item))
	}
	return cost
}

// putInOrder sorts the best items by greedy selection among themselves, so that the first few are a good choice too.
func (s *searcher) putInOrder() error {
	if s.isInOrder {
		return nil
	}
	if err := s.fill(nil, s.best, byGainPerCost, true); err != nil {
		return err
	}
	s.best = s.chosen
	return nil
}
