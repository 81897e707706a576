package search

import (
	"slices"

	"hyperseed/engine/internal/rank"
	"hyperseed/engine/progress"
)

// singleStarts is how many of the best single seeds each start a greedy run of their own. One is enough for the
// guarantee. More are cheap on the sample of a coverage process, and the value is not tuned.
const singleStarts = 8

// spendBudget returns seeds that spread far and cost no more than the goal's budget.
//
// Greedy selection by gain for each unit of cost can spend the budget on cheap nodes, and miss one
// expensive node that is worth more than all of them. So the search also starts from the best single seeds.
// For a submodular spread, the better of the two reaches at least (1 − 1/e)/2 of the optimum (Leskovec, Krause,
// Guestrin, Faloutsos, VanBriesen and Glance, "Cost-effective outbreak detection in networks", KDD 2007).
// The further starts and the swaps are our own additions.
func (s onSample) spendBudget() ([]int, error) {
	starts := [][]int{nil}
	bestAlone, err := s.topGains(nil, singleStarts)
	if err != nil {
		return nil, err
	}
	task := progress.Start(s.bar.Follow(s.ctx, 0.5), "Spending the budget", int64(len(bestAlone)))
	defer task.Done()
	for _, v := range bestAlone {
		task.Add(1)
		seeds, err := s.spendRest([]int{v})
		if err != nil {
			return nil, err
		}
		starts = append(starts, seeds)
	}
	seeds, err := s.bestExtended(starts)
	if err == nil {
		seeds, err = s.swap(seeds)
	}
	if err != nil {
		return nil, err
	}
	return s.dropUselessTail(seeds)
}

// spendRest spends what the seeds leave of the budget in two ways, and returns the better result. One way goes by gain
// for each unit of cost. The other first takes the affordable node with the highest gain.
func (s onSample) spendRest(seeds []int) ([]int, error) {
	highestGain, err := s.topGains(seeds, 1)
	if err != nil {
		return nil, err
	}
	return s.bestExtended([][]int{seeds, slices.Concat(seeds, highestGain)})
}

// topGains returns up to count nodes with the highest marginal gains. Each of them fits in the budget beside the seeds.
func (s onSample) topGains(seeds []int, count int) ([]int, error) {
	s.setSeeds(seeds)
	return s.Sample.TopGains(s.ctx, count)
}

// bestExtended extends each start greedily until the budget is spent, and returns the best result.
func (s onSample) bestExtended(starts [][]int) ([]int, error) {
	var extended [][]int
	for _, start := range starts {
		seeds, err := s.extend(start, len(s.Terms.Open))
		if err != nil {
			return nil, err
		}
		extended = append(extended, seeds)
	}
	return s.bestOf(extended)
}

// dropUselessTail drops the last seeds if they add nothing, so that no money is spent on them.
func (s onSample) dropUselessTail(seeds []int) ([]int, error) {
	whole, err := s.sampleSpread(seeds)
	if err != nil {
		return nil, err
	}
	return bisectPrefixes(seeds, 0, func(prefix []int) (bool, error) {
		value, err := s.sampleSpread(prefix)
		return rank.Round(value) >= rank.Round(whole), err
	})
}
