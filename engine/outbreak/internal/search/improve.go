package search

import (
	"math"
	"slices"
)

func (s *searcher) improve() error {
	if sets, isAll := s.setsWithRoom(int(everySetPasses * s.SampleWork / float64(s.passWork))); isAll {
		return s.tryEverySet(sets)
	}
	return s.replace()
}

// replace takes out each item in turn, from the last, and fills its place again.
// It ends after a round that improves nothing, or when the work is used up.
func (s *searcher) replace() error {
	for i, failures := -1, 0; failures < len(s.best) && float64(s.total.Work) < passes*s.SampleWork; i, failures = i-1, failures+1 {
		if i < 0 || i >= len(s.best) {
			i = len(s.best) - 1
		}
		before := s.bestLoss
		if err := s.try(slices.Delete(slices.Clone(s.best), i, i+1), byGainPerCost); err != nil {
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
		for j := 0; j < len(s.candidates) && left >= cheapest; j++ {
			if item := s.candidates[j]; (len(set) == 0 || item > set[len(set)-1]) && s.Terms.Cost(int(item)) <= left {
				sets = append(sets, append(slices.Clone(set), item))
			}
			if len(sets) > most {
				return nil, false
			}
		}
	}
	return sets, true
}

// tryEverySet finds the best set of all, because that is one of the given sets together with the item that then gains most.
func (s *searcher) tryEverySet(sets [][]int32) error {
	for _, set := range sets {
		if s.Terms.Costs == nil && len(set) < int(s.Terms.Limit)-1 {
			continue
		}
		if err := s.try(set, byGainOnSample); err != nil {
			return err
		}
	}
	return nil
}
