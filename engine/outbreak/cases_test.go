package outbreak_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"hyperseed/engine/hypergraph"
	"hyperseed/engine/internal/enginetest"
	"hyperseed/engine/outbreak"
	"hyperseed/engine/spread"
)

// tinyProcesses has every built-in process, with parameters under which the deadline matters on five nodes.
var tinyProcesses = []spread.Process{
	spread.Contact{Beta: 0.6, Steps: 3},
	spread.Reactive{Beta: 0.4, Steps: 2},
	spread.SIR{Beta: 0.6, Gamma: 0.3, Steps: 3},
	spread.Cascade{Beta: 0.6, Steps: 2},
	spread.WeightedCascade{Steps: 3},
	spread.TwoStageCascade{Beta: 0.7, BetaHyperedge: 0.7, Steps: 2},
	spread.LinearThreshold{Steps: 2},
	spread.Threshold{Theta: 0.3, Steps: 2},
	spread.TwoLevelThreshold{Theta: 0.3, RandomNodeTheta: true, Steps: 3},
	spread.SIS{Beta: 0.6, Gamma: 0.3, Steps: 3},
	spread.Nonlinear{Beta: 0.4, Nu: 2, Gamma: 0.3, Steps: 2},
	spread.Simplicial{Beta: 0.5, BetaTriangle: 0.8, Gamma: 0.2, Immune: true, Steps: 3},
	spread.Final(spread.SIR{Beta: 0.6, Gamma: 0.3, Steps: 3}),
	spread.Final(spread.SIS{Beta: 0.6, Gamma: 0.3, Steps: 3}),
}

const tinyNodes, tinyHyperedges = 5, 5

// A tinyCase is a question that is small enough to try every choice and every outcome.
type tinyCase struct {
	h       *hypergraph.Hypergraph
	process spread.Process
	k       int
	options outbreak.Options
	starts  [][]int // the equally likely sets of seeds
}

func (c tinyCase) String() string {
	return fmt.Sprintf("%v on %s with %v, k = %d, %+v", c.process, c.h.Name(), c.h.Features(), c.k, c.options)
}

// forTinyCases tests each process on random hypergraphs, with random features, starts and limits.
func forTinyCases(t *testing.T, each int, hyperedges bool, test func(t *testing.T, c tinyCase)) {
	for i, process := range tinyProcesses {
		t.Run(process.Name(), func(t *testing.T) {
			for trial := range each {
				test(t, newTinyCase(rand.New(rand.NewPCG(uint64(i), uint64(trial))), process, trial, hyperedges))
			}
		})
	}
}

func newTinyCase(random *rand.Rand, process spread.Process, trial int, hyperedges bool) tinyCase {
	edges := make([][]int, tinyHyperedges)
	for e := range edges {
		edges[e] = random.Perm(tinyNodes)[:2+random.IntN(2)]
	}
	c := tinyCase{h: enginetest.FromEdges(tinyNodes, edges...).WithName(fmt.Sprint(edges)), process: process, k: 1 + random.IntN(2)}
	if trial > 0 {
		c.h = enginetest.WithFeatures(random, c.h, enginetest.Some(random, spread.TraitsOf(process).Honours)...)
	}
	o := &c.options
	o.Hyperedges, o.Runs, o.Effort = hyperedges, 5000, 0.4
	switch trial % 3 {
	case 0:
		c.starts = subsets(tinyNodes, func(set []int) bool { return len(set) == 1 })
	case 1:
		o.Seeds = []int{random.IntN(tinyNodes)}
		c.starts = [][]int{o.Seeds}
	default:
		o.Share, c.starts = 2.0/tinyNodes, subsets(tinyNodes, func(set []int) bool { return len(set) == 2 })
	}
	if random.IntN(3) == 0 {
		o.Exclude = []int{random.IntN(tinyNodes)}
	}
	if random.IntN(3) == 0 {
		c.k, o.Budget = 0, 3
		for range tinyNodes {
			o.Costs = append(o.Costs, float64(1+random.IntN(3)))
		}
	}
	return c
}

// subsets returns the sets of numbers below n that pass a test.
func subsets(n int, keep func(set []int) bool) (sets [][]int) {
	for bits := range 1 << n {
		if set := slices.DeleteFunc(enginetest.Range(n), func(i int) bool { return bits>>i&1 == 0 }); keep(set) {
			sets = append(sets, set)
		}
	}
	return sets
}

// allows reports whether a choice is within the limits of the case.
func (c tinyCase) allows(set []int) bool {
	o, cost := c.options, 0.0
	for _, item := range set {
		if slices.Contains(o.Exclude, item) || !o.Hyperedges && slices.Contains(o.Seeds, item) {
			return false
		}
		if o.Costs != nil {
			cost += o.Costs[item]
		}
	}
	return o.Costs != nil && cost <= o.Budget || len(set) == c.k && c.k > 0
}

// mean averages an exact outcome over the starts.
func (c tinyCase) mean(outcome func(seeds []int) float64) (sum float64) {
	for _, seeds := range c.starts {
		sum += outcome(seeds)
	}
	return sum / float64(len(c.starts))
}

// lowest returns the lowest loss of any choice that is allowed.
func (c tinyCase) lowest(loss func(set []int) float64) float64 {
	lowest := math.Inf(1)
	for _, set := range subsets(tinyNodes, c.allows) {
		lowest = min(lowest, loss(set))
	}
	return lowest
}

// isNear allows 4.5 standard errors, and a little for outcomes so rare that no run has had them.
func isNear(e outbreak.Estimate, exact float64) bool {
	return math.Abs(e.Mean-exact) <= 4.5*e.StdErr+1e-3
}
