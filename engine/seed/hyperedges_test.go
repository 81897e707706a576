package seed_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"hyperseed/engine/hypergraph"
	"hyperseed/engine/internal/enginetest"
	"hyperseed/engine/seed"
	"hyperseed/engine/spread"
	"hyperseed/engine/stats"
)

func membersOf(h *hypergraph.Hypergraph, hyperedges []int) (nodes []int) {
	for _, e := range hyperedges {
		nodes = append(nodes, h.Members(e)...)
	}
	slices.Sort(nodes)
	return slices.Compact(nodes)
}

// newHyperedgePuzzle returns a puzzle whose seeds are hyperedges. Half of them have some of the features that the process honours.
func newHyperedgePuzzle(rng *rand.Rand, process spread.Process) puzzle {
	const n = 6
	m := 4 + rng.IntN(4) // fewer hyperedges than nodes, as many, or more
	p := puzzle{h: enginetest.Random(rng, n, m, 3), process: process, worth: map[uint]float64{}}
	if rng.IntN(2) == 0 {
		p.h = enginetest.WithFeatures(rng, p.h, enginetest.Some(rng, spread.TraitsOf(process).Honours)...)
	}
	open, values := p.drawListsAndValues(rng, m)
	switch kind := rng.IntN(6); {
	case kind < 2:
		p.goal.K = min(1+rng.IntN(2), len(open))
	case kind < 4:
		p.goal.Costs, p.goal.Budget = stats.Floats(p.h.Sizes()), float64(p.h.Size(open[0])+1+rng.IntN(2))
	case kind < 5:
		p.goal.Costs = stats.Floats(p.h.Sizes())
		fallthrough
	default:
		p.goal.Reach = 0.3 + 0.5*rng.Float64()
	}

	byMembers := map[uint]float64{}
	for choice := range uint(1 << len(open)) {
		var chosen []int
		for i, e := range open {
			if choice>>i&1 == 1 {
				chosen = append(chosen, e)
			}
		}
		nodes := membersOf(p.h, slices.Concat(p.goal.Given, chosen))
		if _, known := byMembers[bitsOf(nodes)]; !known {
			for v, chance := range enginetest.ExactChances(p.h, process, nodes) {
				byMembers[bitsOf(nodes)] += chance * values[v]
			}
		}
		p.worth[bitsOf(chosen)] = byMembers[bitsOf(nodes)]
	}
	return p
}

func TestHyperedgesAgainstBruteForce(t *testing.T) {
	rounds, rng := fewerIfShort(330), rand.New(rand.NewPCG(28, 28))
	beaten, certified, unsound := 0, 0, 0
	for round := range rounds {
		parameters := spread.DefaultParameters()
		parameters.Beta, parameters.Gamma, parameters.Steps = []float64{0.2, 0.5}[rng.IntN(2)], 0.4, 1+rng.IntN(2)
		p := newHyperedgePuzzle(rng, enginetest.Must(spread.ByName(spread.Names()[round%len(spread.Names())], parameters)))
		noise, target := 0.04*p.total, p.goal.Reach*p.total
		hasCertificate := spread.CertifiableOn(p.h, p.process) == nil
		greedy := seed.Greedy{}
		if hasCertificate && round%3 > 0 {
			greedy = seed.Greedy{Runs: 1000, Method: []string{"worlds", "reverse"}[round%3-1]}
		}
		s, err := seed.SolveHyperedges(t.Context(), p.h, p.process, p.goal, greedy)
		if err != nil {
			if enginetest.WantError(t, err, "no seeds reach"); p.most(math.Inf(1)) > target+noise {
				t.Errorf("%s, %+v: %v", p.h.Name(), p.goal, err)
			}
			continue
		}
		worth, allowed := p.worth[bitsOf(s.Chosen)]
		limit := float64(p.goal.K) + p.goal.Budget
		if p.goal.Reach > 0 {
			limit = s.Cost
		}
		best := p.most(limit)
		switch {
		case !allowed, s.Cost > limit, p.goal.K > 0 && len(s.Chosen) != p.goal.K,
			!slices.Equal(slices.Sorted(slices.Values(s.Seeds)), membersOf(p.h, slices.Concat(p.goal.Given, s.Chosen))),
			math.Abs(s.Spread.Mean-worth) > noise, s.Spread.Mean < target-1e-9, p.goal.Reach == 0 && worth < 0.75*best:
			t.Errorf("%s, %v, %+v: the best is %v, but got %v", p.h.Name(), p.process, p.goal, best, s)
		case p.goal.Reach == 0 && worth < best-noise/2, p.goal.Reach > 0 && p.most(s.Cost-0.01) > target+noise/2:
			beaten++
		}
		if len(s.Chosen) == 0 {
			continue
		}

		size := []int{100, 4000}[rng.IntN(2)]
		c, err := seed.CertifyHyperedges(t.Context(), p.h, p.process, s.Chosen, seed.CertifyOptions{Goal: &p.goal, Runs: size, Samples: size, RNG: rng.Uint64()})
		if !hasCertificate {
			enginetest.WantError(t, err, "cannot bound the optimum")
			continue
		} else if err != nil {
			t.Fatal(err)
		}
		if certified++; c.Lower > worth+1e-9 || c.Upper < best-1e-9 {
			unsound++
		}
		if size == 4000 && p.goal.Costs == nil && c.Upper > 1.15*best+noise || !(c.Guarantee >= 0 && c.Guarantee <= 1) {
			t.Errorf("%s, %+v: the best is %v, but got %v", p.h.Name(), p.goal, best, c)
		}
	}
	t.Logf("%d of %d beaten, %d of %d unsound", beaten, rounds, unsound, certified)
	if beaten > rounds/20 || unsound > certified/100 || certified < rounds/4 {
		t.Error("too many answers were not the best, or too many certificates were wrong")
	}
}

// With five hyperedges or more, the bound abandons some RR sets early, which the tiny puzzles never make it do.
func TestCertificateOfSeveralHyperedges(t *testing.T) {
	rng, sure := rand.New(rand.NewPCG(5, 5)), spread.Reactive{Beta: 1, Steps: 1}
	for range fewerIfShort(10) {
		h := enginetest.Random(rng, 30, 12, 5)
		best := 0.0
		for set := range 1 << h.NumHyperedges() {
			if chosen := slices.DeleteFunc(enginetest.Range(h.NumHyperedges()), func(e int) bool { return set>>e&1 == 0 }); len(chosen) == 5 {
				var met []int
				for _, v := range membersOf(h, chosen) {
					met = append(met, h.Hyperedges(v)...)
				}
				best = max(best, float64(len(membersOf(h, met))))
			}
		}
		c := enginetest.Must(seed.CertifyHyperedges(t.Context(), h, sure, enginetest.Range(5), seed.CertifyOptions{Samples: 20_000}))
		if c.Upper < best || c.Upper > 1.1*best {
			t.Errorf("%s: the best is %v, but the bound is %v", h.Name(), best, c.Upper)
		}
	}
}

// A hyperedge with one member is that node as a seed. Its weight of 0 keeps it from changing the process.
func TestSingletonHyperedgesSpreadAsFarAsNodes(t *testing.T) {
	random := enginetest.Random(rand.New(rand.NewPCG(3, 3)), 300, 250, 6)
	var edges [][]int
	for v := range random.NumNodes() {
		edges = append(edges, []int{v})
	}
	for e := range random.NumHyperedges() {
		edges = append(edges, random.Members(e))
	}
	weights := slices.Concat(make([]float64, 300), slices.Repeat([]float64{1}, 250))
	h := enginetest.Must(enginetest.Must(enginetest.FromEdges(300, edges...).WithHyperedgeAttribute("w", weights)).WeightedBy("w"))
	for _, process := range []spread.Process{spread.Contact{Beta: 0.03, Steps: 10}, spread.Reactive{Beta: 0.05, Steps: 10}, spread.Cascade{Beta: 0.25, Steps: 25}} {
		nodes := enginetest.Must(seed.Solve(t.Context(), h, process, spread.Goal{K: 8}, seed.Greedy{}))
		for _, greedy := range []seed.Greedy{{}, {Method: "reverse"}} {
			got := enginetest.Must(seed.SolveHyperedges(t.Context(), h, process, spread.Goal{K: 8, Candidates: enginetest.Range(300)}, greedy))
			if got.Spread.Mean < 0.95*nodes.Spread.Mean {
				t.Errorf("%v, %+v: got %v, but nodes reach %v", process, greedy, got.Spread, nodes.Spread)
			}
		}
	}
}

func TestHyperedgesDoNotDependOnTheCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	h := enginetest.Random(rand.New(rand.NewPCG(4, 4)), 80, 120, 5)
	sizes, values := stats.Floats(h.Sizes()), stats.Floats(h.Degrees())
	for _, process := range []spread.Process{spread.Contact{Beta: 0.05, Steps: 8}, spread.Cascade{Beta: 0.1, Steps: 8}, spread.SIS{Beta: 0.05, Gamma: 0.2, Steps: 4}} {
		for _, goal := range []spread.Goal{{K: 5}, {Budget: 12, Costs: sizes, Values: values}} {
			var results [][]any
			for _, cores := range []int{1, 7} {
				runtime.GOMAXPROCS(cores)
				s := enginetest.Must(seed.SolveHyperedges(t.Context(), h, process, goal, seed.Greedy{Effort: 0.1}))
				c, _ := seed.CertifyHyperedges(t.Context(), h, process, s.Chosen, seed.CertifyOptions{Goal: &goal, Runs: 200, Samples: 3000})
				results = append(results, []any{s.Chosen, s.Spread.Mean, c})
			}
			if !reflect.DeepEqual(results[0], results[1]) {
				t.Errorf("%v: got %v", process, results)
			}
		}
	}
}

// A neighbourRule infects every neighbour of an infected node. It fails if its hypergraph takes a seed for a hyperedge.
type neighbourRule struct {
	Steps    int
	coverage bool
}

func (neighbourRule) Name() string { return "neighbours" }
func (r neighbourRule) Traits() spread.Traits {
	return spread.Traits{Coverage: r.coverage}
}

func (neighbourRule) Start(h *hypergraph.Hypergraph, s *spread.State) func() {
	enginetest.Must(seed.Select(context.Background(), h, nil, h.NumNodes(), seed.HDegree{}))
	return func() {
		for _, u := range s.Infected() {
			for _, v := range h.Neighbours(u) {
				s.Infect(v)
			}
		}
	}
}

func TestHyperedgesUnderOwnProcesses(t *testing.T) {
	// The largest hyperedge leads nowhere, and the smallest joins two others.
	h := enginetest.FromEdges(10, []int{0, 1, 2, 3}, []int{4, 5, 6}, []int{6, 7}, []int{7, 8, 9})
	for _, coverage := range []bool{true, false} {
		process := spread.ByRule(neighbourRule{Steps: 1, coverage: coverage})
		s := enginetest.Must(seed.SolveHyperedges(t.Context(), h, process, spread.Goal{K: 1}, seed.Greedy{}))
		if !slices.Equal(s.Chosen, []int{2}) || s.Spread.Mean != 6 {
			t.Errorf("got %v", s)
		}
		c, err := seed.CertifyHyperedges(t.Context(), h, process, s.Chosen, seed.CertifyOptions{Samples: 2000})
		if !coverage {
			enginetest.WantError(t, err, "not known to be submodular")
		} else if err != nil || c.Upper < 6 || c.Guarantee < 0.8 {
			t.Errorf("got %v, %v", c, err)
		}
	}
}

type ownSolver struct{ seed.Random }

func (ownSolver) Solve(context.Context, *hypergraph.Hypergraph, spread.Process, spread.Goal, spread.Options) ([]int, error) {
	return []int{0}, nil
}

func TestHyperedgeSolutionSaysWhatWasChosen(t *testing.T) {
	h, sure := hypergraph.New([][]string{{"a", "b"}, {"c", "d", "e"}, {"f"}, {}}), spread.Contact{Beta: 1, Steps: 1}
	labelled := enginetest.Must(h.WithHyperedgeLabels([]string{"chess", "choir", "bridge", "nobody"}))
	solve := func(h *hypergraph.Hypergraph, goal spread.Goal, algorithm seed.Algorithm) (*seed.HyperedgeSolution, error) {
		return seed.SolveHyperedges(t.Context(), h, sure, goal, algorithm)
	}
	plain := enginetest.Must(solve(h, spread.Goal{Reach: 0.8}, seed.Size{}))
	paid := enginetest.Must(solve(labelled, spread.Goal{Budget: 3, Costs: []float64{1, 3, 2, 1}}, seed.Size{})).String()
	for part, inPlainAndPaid := range map[string][2]bool{
		"c, d, e": {true, true}, "a, b": {true, false}, "choir": {false, true}, "numbered from 0": {true, false}, "largest nearly always win": {true, false},
	} {
		if got := [2]bool{strings.Contains(plain.String(), part), strings.Contains(paid, part)}; got != inPlainAndPaid {
			t.Errorf("%q: got %v in\n%v\n%v", part, got, plain, paid)
		}
	}

	_, err := spread.Estimate(t.Context(), h, sure, plain.Chosen)
	enginetest.WantError(t, err, "belong to another hypergraph")
	_, err = solve(h, spread.Goal{K: 5}, seed.Greedy{})
	enginetest.WantError(t, err, "only 4 hyperedges")
	_, err = solve(h, spread.Goal{Budget: 1, Costs: make([]float64, 6)}, seed.Greedy{})
	enginetest.WantError(t, err, "6 costs for 4 hyperedges")
	_, err = solve(h, spread.Goal{K: 1, Values: make([]float64, 4)}, seed.Greedy{})
	enginetest.WantError(t, err, "4 values for 6 nodes")
	_, err = solve(nil, spread.Goal{K: 1}, seed.Greedy{})
	enginetest.WantError(t, err, "nil")
	_, err = solve(hypergraph.New(nil, "a"), spread.Goal{K: 1}, seed.Greedy{})
	enginetest.WantError(t, err, "only 0 hyperedges")
	_, err = seed.CertifyHyperedges(t.Context(), labelled, sure, []int{1, 1})
	enginetest.WantError(t, err, `repeated seed "choir"`)
	if _, err = solve(h, spread.Goal{K: 1}, ownSolver{}); !errors.As(err, new(seed.Refusal)) {
		t.Errorf("a solver for nodes gives %v", err)
	}
}
