// Package search chooses the items that give the lowest loss on a sample of runs. An item is a node or a hyperedge.
// The loss is the spread, for protection, and minus the reward of detection, for sentinels.
//
// A [Sample] knows the gain of every item, which is how much the loss falls if that item is chosen too.
// The search starts by adding the item with the highest gain, again and again. That is AdvancedGreedy for protection
// (Xie et al., "Influence minimization via blocking strategies", INFORMS Journal on Computing, 2024),
// and the greedy algorithm of Leskovec et al. for sentinels ("Cost-effective outbreak detection in networks", KDD 2007).
//
// Greedy can miss items that are useful only together. So the search also tries other starts, and then replaces one item
// at a time, as GreedyReplace does in the first paper. If the problem is tiny, it tries every set.
package search

import (
	"context"
	"math"
	"slices"

	"hyperseed/engine/internal/goal"
	"hyperseed/engine/progress"
)

// A Plan says what a search tries besides plain greedy selection.
type Plan struct {
	Terms *goal.Terms
	// Starts are sets of items within the terms, for example those of a heuristic.
	Starts [][]int
	// First, if it is not nil, lists candidates for a further start, which is chosen among them before any other item.
	First []int32
	// Work is the work after which no further improvement is tried. The starts are completed whatever they take.
	Work float64
}

type searcher struct {
	*Sample
	Plan
	ctx        context.Context
	task       *progress.Task
	candidates []int32

	best       []int32
	bestLoss   int64
	isInOrder  bool // best is in the order of greedy selection
	isCostFree bool // gains are not divided by costs
}

// Best returns the best items that the search finds, from the most to the least useful.
func Best(ctx context.Context, sample *Sample, plan Plan) ([]int, error) {
	s := &searcher{Sample: sample, Plan: plan, ctx: ctx, bestLoss: math.MaxInt64}
	for _, item := range plan.Terms.Candidates() {
		s.candidates = append(s.candidates, int32(item))
	}
	s.task = progress.Start(ctx, "Choosing", int64(plan.Terms.TypicalCount()))
	defer s.task.Done()
	for _, stage := range []func() error{s.tryGreedy, s.tryOtherStarts, s.improve, s.putInOrder} {
		if err := stage(); err != nil {
			return nil, err
		}
	}
	items := make([]int, len(s.best))
	for i, item := range s.best {
		items[i] = int(item)
	}
	return items, nil
}

func (s *searcher) tryGreedy() error {
	err := s.try(nil, s.candidates)
	s.isInOrder = true
	if err != nil || s.Terms.Costs == nil {
		return err
	}
	// The best gain for each unit of cost can leave no room for one dear item that is worth more than all the cheap ones.
	s.isCostFree = true
	defer func() { s.isCostFree = false }()
	return s.try(nil, s.candidates)
}

func (s *searcher) tryOtherStarts() error {
	for _, start := range s.Starts {
		items := make([]int32, len(start))
		for i, item := range start {
			items[i] = int32(item)
		}
		if err := s.try(items, s.candidates); err != nil {
			return err
		}
	}
	if s.First == nil {
		return nil
	}
	if err := s.choose(s.ctx, nil); err != nil {
		return err
	}
	if err := s.fill(s.First, true); err != nil {
		return err
	}
	return s.try(slices.Clone(s.chosen), s.candidates)
}

// try completes a start by greedy selection among the given items, and keeps the result if it is the best so far.
func (s *searcher) try(start, among []int32) error {
	if err := s.choose(s.ctx, start); err != nil {
		return err
	}
	// A goal with a K needs that many items, but a budget need not be spent on items that gain nothing.
	if err := s.fill(among, s.Terms.Costs == nil); err != nil {
		return err
	}
	if s.total.Loss < s.bestLoss {
		s.best, s.bestLoss, s.isInOrder = slices.Clone(s.chosen), s.total.Loss, false
	}
	return nil
}

// fill adds the best of the given items, for as long as one is affordable.
func (s *searcher) fill(among []int32, evenWithoutGain bool) error {
	for {
		next := s.next(among)
		if next < 0 || s.total.Gains[next] <= 0 && !evenWithoutGain {
			return nil
		}
		if err := s.choose(s.ctx, append(slices.Clone(s.chosen), next)); err != nil {
			return err
		}
		s.task.Add(1)
	}
}

// next returns the affordable item with the highest gain for its cost, or -1. A tie goes to the item that is listed first.
func (s *searcher) next(among []int32) int32 {
	best, highest, left := int32(-1), math.Inf(-1), s.Terms.Limit-s.cost(s.chosen)
	for _, item := range among {
		rate := float64(s.total.Gains[item])
		if !s.isCostFree {
			rate = s.Terms.Rate(int(item), rate)
		}
		if rate > highest && !s.change.IsChosen[item] && s.Terms.Cost(int(item)) <= left {
			best, highest = item, rate
		}
	}
	return best
}

func (s *searcher) cost(items []int32) (cost float64) {
	for _, item := range items {
		cost += s.Terms.Cost(int(item))
	}
	return cost
}

func (s *searcher) workLeft() float64 { return s.Work - float64(s.total.Work) }

func (s *searcher) improve() error {
	most := int(s.workLeft() / float64(2*s.passWork))
	if sets, isAll := s.setsWithRoom(most); isAll {
		return s.tryEverySet(sets)
	}
	return s.replace()
}

// replace takes out each item in turn, from the last, and fills its place again. It ends after a round that improves nothing.
func (s *searcher) replace() error {
	for i, failures := len(s.best)-1, 0; failures < len(s.best) && s.workLeft() > 0; i, failures = i-1, failures+1 {
		if i < 0 || i >= len(s.best) {
			i = len(s.best) - 1
		}
		before := s.bestLoss
		if err := s.try(slices.Delete(slices.Clone(s.best), i, i+1), s.candidates); err != nil {
			return err
		}
		if s.bestLoss < before {
			failures = 0
		}
	}
	return nil
}

// setsWithRoom lists the sets of candidates that leave room for one more, unless there are more than the given number.
func (s *searcher) setsWithRoom(most int) (sets [][]int32, isAll bool) {
	cheapest := math.Inf(1)
	for _, item := range s.candidates {
		cheapest = min(cheapest, s.Terms.Cost(int(item)))
	}
	sets = [][]int32{nil}
	for i := 0; i < len(sets); i++ {
		set, left := sets[i], s.Terms.Limit-s.cost(sets[i])-cheapest
		for _, item := range s.candidates {
			if len(sets) > most {
				return nil, false
			}
			if (len(set) == 0 || item > set[len(set)-1]) && s.Terms.Cost(int(item)) <= left {
				sets = append(sets, append(slices.Clone(set), item))
			}
		}
	}
	return sets, true
}

// tryEverySet finds the best set of all, because that is one of the given sets together with the item that then gains most.
func (s *searcher) tryEverySet(sets [][]int32) error {
	s.isCostFree = true
	defer func() { s.isCostFree = false }()
	for _, set := range sets {
		if s.Terms.Costs == nil && len(set) < int(s.Terms.Limit)-1 {
			continue
		}
		if err := s.try(set, s.candidates); err != nil {
			return err
		}
	}
	return nil
}

// putInOrder sorts the best items by greedy selection among themselves, so that the first few are a good choice too.
func (s *searcher) putInOrder() error {
	if s.isInOrder {
		return nil
	}
	if err := s.choose(s.ctx, nil); err != nil {
		return err
	}
	err := s.fill(s.best, true)
	s.best = s.chosen
	return err
}
