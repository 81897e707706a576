package seed_test

import (
	"errors"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"hyperseed/engine/hypergraph"
	"hyperseed/engine/internal/enginetest"
	"hyperseed/engine/seed"
	"hyperseed/engine/spread"
)

// A puzzle is a goal on a tiny hypergraph, with the exact worth of every allowed seed set.
type puzzle struct {
	h       *hypergraph.Hypergraph
	process spread.Process
	goal    spread.Goal
	worth   map[uint]float64
	total   float64
}

// newPuzzle draws a coverage process if the process is nil.
func newPuzzle(rng *rand.Rand, round int, process spread.Process) puzzle {
	const n = 6
	p := puzzle{h: enginetest.Random(rng, n, 3+rng.IntN(4), 3), worth: map[uint]float64{}}
	p.process = enginetest.Submodular([]float64{0.2, 0.5, 1}[rng.IntN(3)], 1+rng.IntN(2))[rng.IntN(4)]
	if process != nil {
		p.process = process
	}
	open, values := p.drawListsAndValues(rng, n)
	if round%4 >= 2 {
		for range n {
			p.goal.Costs = append(p.goal.Costs, []float64{0, 0.1, 0.2, 1, 2.5}[rng.IntN(5)])
		}
	}
	switch round % 4 {
	case 0:
		p.goal.K = 1 + rng.IntN(3)
	case 2:
		p.goal.Budget = p.goal.Costs[open[0]] + []float64{0.1, 0.3, 2}[rng.IntN(3)]
	default:
		p.goal.Reach = 0.3 + 0.7*rng.Float64()
	}
	for choice := range uint(1 << len(open)) {
		var seeds []int
		for i, v := range open {
			if choice>>i&1 == 1 {
				seeds = append(seeds, v)
			}
		}
		p.worth[bitsOf(seeds)] = 0
		for v, chance := range enginetest.ExactChances(p.h, p.process, slices.Concat(p.goal.Given, seeds)) {
			p.worth[bitsOf(seeds)] += chance * values[v]
		}
	}
	return p
}

// drawListsAndValues fills in those parts of the goal, for so many possible seeds. It returns the candidates, and the value of each node.
func (p *puzzle) drawListsAndValues(rng *rand.Rand, choices int) (open []int, values []float64) {
	n := p.h.NumNodes()
	all, values := rng.Perm(choices), slices.Repeat([]float64{1}, n)
	open = slices.Clone(all)
	if rng.IntN(2) == 0 {
		p.goal.Given, open = all[:1], open[1:]
	}
	if rng.IntN(2) == 0 {
		p.goal.Exclude, open = open[:1], open[1:]
	}
	if rng.IntN(2) == 0 {
		p.goal.Candidates, open = all[:choices-1], open[:len(open)-1]
	}
	if rng.IntN(2) == 0 {
		for v := range values {
			values[v] = []float64{0, 0.5, 1, 3, 20}[rng.IntN(5)]
		}
		values[rng.IntN(n)], p.goal.Values = 2, values
	}
	for _, value := range values {
		p.total += value
	}
	return open, values
}

func bitsOf(nodes []int) (set uint) {
	for _, v := range nodes {
		set |= 1 << v
	}
	return set
}

func (p puzzle) cost(set uint) (cost float64) {
	for v := range bits.Len(set) {
		if set>>v&1 == 1 && p.goal.Costs != nil {
			cost += p.goal.Costs[v]
		} else if set>>v&1 == 1 {
			cost++
		}
	}
	return cost
}

// most returns the highest worth at a cost.
func (p puzzle) most(cost float64) (most float64) {
	for set, worth := range p.worth {
		if p.cost(set) <= cost+1e-9 {
			most = max(most, worth)
		}
	}
	return most
}

func TestGoalsAgainstBruteForce(t *testing.T) {
	rounds := fewerIfShort(160)
	rng := rand.New(rand.NewPCG(9, 9))
	beaten, unsound := 0, 0
	for round := range rounds {
		p := newPuzzle(rng, round, nil)
		noise, target := 0.04*p.total, p.goal.Reach*p.total
		greedy := seed.Greedy{Runs: 1000, Method: []string{"worlds", "reverse"}[round/4%2]}
		s, err := seed.Solve(t.Context(), p.h, p.process, p.goal, greedy)
		if err != nil {
			if enginetest.WantError(t, err, "no seeds reach"); p.most(math.Inf(1)) > target+noise {
				t.Errorf("%s, %+v: %v", p.h.Name(), p.goal, err)
			}
			continue
		}
		worth, allowed := p.worth[bitsOf(s.Seeds)]
		limit := float64(p.goal.K) + p.goal.Budget
		if p.goal.Reach > 0 {
			limit = s.Cost
		}
		best := p.most(limit)
		switch {
		case !allowed, s.Cost > limit+1e-9, math.Abs(s.Cost-p.cost(bitsOf(s.Seeds))) > 1e-9, p.goal.K > 0 && len(s.Seeds) != p.goal.K,
			math.Abs(s.Spread.Mean-worth) > noise, s.Spread.Mean < target-1e-9, p.goal.Reach == 0 && worth < 0.75*best:
			t.Errorf("%s, %v, %+v: the best is %v, but got %v", p.h.Name(), p.process, p.goal, best, s)
		case p.goal.Reach == 0 && worth < best-noise/2, p.goal.Reach > 0 && p.most(s.Cost-0.01) > target+noise/2:
			beaten++
		}
		if len(s.Seeds) == 0 {
			continue
		}
		size := []int{100, 4000}[round/8%2]
		c := enginetest.Must(seed.Certify(t.Context(), p.h, p.process, s.Seeds, seed.CertifyOptions{Goal: &p.goal, Runs: size, Samples: size, RNG: rng.Uint64()}))
		if c.Lower > worth+1e-9 || c.Upper < best-1e-9 {
			unsound++
		}
		if size == 4000 && p.goal.Costs == nil && c.Upper > 1.15*best+noise {
			t.Errorf("%s, %+v: the best is %v, but the bound is %v", p.h.Name(), p.goal, best, c.Upper)
		}
	}
	if t.Logf("%d beaten, %d unsound", beaten, unsound); beaten > rounds/20 || unsound > rounds/100 {
		t.Errorf("of %d answers, %d were not the best, and %d certificates were wrong", rounds, beaten, unsound)
	}
}

func TestBudgetIsNotFrittered(t *testing.T) {
	h, sure := enginetest.FromEdges(12, enginetest.Range(10)), spread.Contact{Beta: 1, Steps: 1}
	costs := append(slices.Repeat([]float64{10}, 10), 0.5, 0.5)
	for budget, want := range map[float64][]int{10: {0}, 10.5: {0, 10}, 100: {10, 11, 0}} {
		if got := enginetest.Must(seed.Solve(t.Context(), h, sure, spread.Goal{Budget: budget, Costs: costs}, seed.Greedy{})); !slices.Equal(got.Seeds, want) {
			t.Errorf("for %v: got %v, want %v", budget, got.Seeds, want)
		}
	}
}

// Every seed has recovered by the end, so seeding all nodes reaches none.
func TestReachWhereMoreSeedsDoLess(t *testing.T) {
	h, process := enginetest.FromEdges(4, enginetest.Range(4)), spread.Final(spread.SIR{Beta: 1, Gamma: 1, Steps: 1})
	for _, algorithm := range []seed.Algorithm{seed.Greedy{}, seed.Degree{}} {
		if got := enginetest.Must(seed.Solve(t.Context(), h, process, spread.Goal{Reach: 0.7}, algorithm)); len(got.Seeds) != 1 {
			t.Errorf("got %v", got)
		}
		_, err := seed.Solve(t.Context(), h, process, spread.Goal{Reach: 0.8}, algorithm)
		enginetest.WantError(t, err, "found no seeds that reach 80%")
	}
}

func TestEachAlgorithmHonoursAGoalOrRefusesIt(t *testing.T) {
	h, process := enginetest.Load(t, "davis"), spread.Contact{Beta: 0.02, Steps: 10}
	algorithms, refusing := []seed.Algorithm{asScore, asRule, asFunc, seed.Named("renamed", seed.HDD{})}, []string{}
	for _, name := range seed.Names() {
		algorithms = append(algorithms, enginetest.Must(seed.ByName(name)))
	}
	for _, algorithm := range algorithms {
		free := enginetest.Must(seed.Select(t.Context(), h, process, 18, algorithm))
		solve := func(goal spread.Goal) (*seed.Solution, error) {
			return seed.Solve(t.Context(), h, process, goal, algorithm)
		}
		_, isGreedy := algorithm.(seed.Greedy)
		_, err := solve(spread.Goal{K: 1, Values: slices.Repeat([]float64{2}, 18)})
		if _, refused := errors.AsType[seed.Refusal](err); refused == isGreedy {
			t.Errorf("%s with values: %v", algorithm.Name(), err)
		}
		half := enginetest.Must(solve(spread.Goal{Reach: 0.5}))
		fewer := enginetest.Must(spread.Estimate(t.Context(), h, process, half.Seeds[:len(half.Seeds)-1], spread.Options{Runs: 2000}))
		if half.Spread.Mean < 9 || fewer.Mean >= 9 {
			t.Errorf("%v, and without the last, %v", half, fewer)
		}

		// Given its own first seeds, an algorithm goes on as it would have.
		next, err := solve(spread.Goal{K: 3, Given: free[:2]})
		if _, refused := errors.AsType[seed.Refusal](err); refused {
			refusing = append(refusing, algorithm.Name())
			continue
		}
		if err != nil || !slices.Equal(next.Seeds, free[2:5]) {
			t.Errorf("%s goes on with %v, %v, want %v", algorithm.Name(), next, err, free[2:5])
		}
		within := enginetest.Must(solve(spread.Goal{K: 4, Candidates: free[12:], Exclude: free[12:13], Given: free[17:]}))
		if bitsOf(within.Seeds) != bitsOf(free[13:17]) {
			t.Errorf("%s picks %v, want %v", algorithm.Name(), within.Seeds, free[13:17])
		}
	}
	if want := []string{"as func", "Overlap", "MHPD", "MIE"}; !slices.Equal(refusing, want) {
		t.Errorf("%v refuse given seeds, want %v", refusing, want)
	}
}

func TestSolveSaysWhatIsWrong(t *testing.T) {
	h, nan := hypergraph.New([][]string{{"a", "b"}, {"c"}}), math.NaN()
	for want, goal := range map[string]spread.Goal{
		"needs one of":                {},
		"only one of":                 {K: 1, Reach: 0.5},
		"Reach is 50":                 {Reach: 50},
		"Budget needs Costs":          {Budget: 1},
		"Costs needs Budget":          {K: 1, Costs: []float64{1, 1, 1}},
		"only 1 nodes may":            {K: 2, Given: []int{0}, Exclude: []int{1}},
		"only 0 nodes may":            {K: 1, Candidates: []int{}},
		"given: unknown node 3":       {K: 1, Given: []int{3}},
		"exclude: these nodes belong": {K: 1, Exclude: enginetest.Must(hypergraph.New([][]string{{"b"}}).Nodes("b"))},
		"2 values for 3 nodes":        {K: 1, Values: []float64{1, 1}},
		`"b" has the value -1`:        {K: 1, Values: []float64{1, -1, 1}},
		"values sum to 0":             {K: 1, Values: []float64{0, nan, 0}},
		`"c" has no cost`:             {Budget: 1, Costs: []float64{1, 1, nan}},
		"cheapest candidate costs 2":  {Budget: 1, Costs: []float64{2, 3, nan}, Exclude: []int{2}},
		"candidate (2) reaches only":  {Reach: 0.9, Exclude: []int{2}},
	} {
		_, err := seed.Solve(t.Context(), h, nil, goal, seed.Greedy{})
		enginetest.WantError(t, err, want)
	}
	_, err := seed.Certify(t.Context(), h, nil, []int{1}, seed.CertifyOptions{Goal: &spread.Goal{K: 1, Exclude: []int{1}}})
	enginetest.WantError(t, err, `does not allow "b"`)
	_, err = seed.Certify(t.Context(), h, nil, []int{0, 1}, seed.CertifyOptions{Goal: &spread.Goal{Budget: 1, Costs: []float64{1, 1, 1}}})
	enginetest.WantError(t, err, "more than the goal allows", "budget of 1")
}
