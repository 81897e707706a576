package cover

import (
	"math/rand/v2"
	"slices"
	"testing"

	"hyperseed/engine/internal/compact"
	"hyperseed/engine/internal/goal"
)

// fewestMissed tries every seed set that the terms allow.
func fewestMissed(sets *reverseSets, terms *goal.Terms) float64 {
	fewest := sets.kept
	for choice := range 1 << len(terms.Open) {
		var seeds []int
		for v, open := range terms.Open {
			if open && choice>>v&1 == 1 {
				seeds = append(seeds, v)
			}
		}
		if terms.Cost(seeds...) > terms.Limit {
			continue
		}
		missed := sets.kept - sets.loneOf(seeds)
		for e := range int32(sets.blocks[0].Len()) {
			if slices.ContainsFunc(sets.blocks[0].At(e), func(v int32) bool { return slices.Contains(seeds, int(v)) }) {
				missed--
			}
		}
		fewest = min(fewest, missed)
	}
	return float64(fewest)
}

// randomProblem has few seeds and large sets, where parts of seeds cover far more than whole ones.
func randomProblem(rng *rand.Rand, withCosts bool) (*reverseSets, *goal.Terms) {
	const n, elements = 9, 200
	sets := &reverseSets{[]compact.Lists{randomLists(rng, elements, n, 3+rng.IntN(4))}, make([]int64, n), elements, 0}
	terms := goal.Plain(n, 1+rng.IntN(4))
	for v := range n {
		sets.lone[v] = rng.Int64N(4)
		sets.kept += sets.lone[v]
		if withCosts {
			terms.Costs = append(terms.Costs, float64(rng.IntN(20))/10)
		}
	}
	sets.drawn = sets.kept
	return sets, terms
}

func TestSplitsCloseInOnTheBestChoiceAndNeverPassIt(t *testing.T) {
	rng, helped := rand.New(rand.NewPCG(2, 2)), 0
	for round := range 80 {
		sets, terms := randomProblem(rng, round%2 == 1)
		fewest := fewestMissed(sets, terms)
		missed := func(splits int) float64 {
			got, err := leastMissed(t.Context(), sets, terms, nil, splits)
			if err != nil || !(got <= fewest+1e-9) {
				t.Fatalf("%+v, %d splits: got %v, %v, but the best choice misses %v", terms, splits, got, err, fewest)
			}
			return got
		}
		var whole branch
		if err := whole.solve(t.Context(), sets, terms, widestRamp); err != nil {
			t.Fatal(err)
		}
		bounds, met := []float64{whole.missed, missed(0), missed(8), missed(500)}, float64(sets.kept)-fewest
		if !slices.IsSorted(bounds) || fewest-bounds[3] > 0.01*met || terms.Costs == nil && fewest-bounds[0] > 0.15*met {
			t.Errorf("%+v: more splits gave %v, and the best choice misses %v", terms, bounds, fewest)
		}
		if bounds[3]-bounds[0] > 0.02*met {
			helped++
		}
	}
	if helped < 20 {
		t.Errorf("splits mattered in only %d problems", helped)
	}
}
