package course

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat/combin"

	"hyperseed/engine/hypergraph"
)

// A valueFunc says what a set of seeds is worth.
type valueFunc = func(seeds []int) float64

// Touched returns a function that counts the hyperedges of h that hold at least
// one of some seeds. Like a spread it has diminishing returns, but it can be
// worked out by eye, so the checkers of Greedy use it in place of one.
func Touched(h *hypergraph.Hypergraph) func(seeds []int) float64 {
	return func(seeds []int) float64 {
		touched := map[int]bool{}
		for _, v := range seeds {
			for _, e := range h.Hyperedges(v) {
				touched[e] = true
			}
		}
		return float64(len(touched))
	}
}

const touchedComment = " // Touched counts the hyperedges that hold a seed"

func gainIn(value valueFunc) func(seeds []int, v int) float64 {
	return func(seeds []int, v int) float64 { return value(with(seeds, v)) - value(seeds) }
}

func checkGain(t *trial, gain func(valueFunc, []int, int) float64) {
	for _, h := range smallHypergraphs() {
		value := Touched(h)
		for _, seeds := range someSubsets(h.NumNodes()) {
			for v := range min(3, h.NumNodes()) {
				if slices.Contains(seeds, v) {
					continue
				}
				t.nextOn(h, seeds, "gain(course.Touched(small), %#v, %d)"+touchedComment, seeds, v)
				t.expect(gain(value, slices.Clone(seeds), v), gainIn(value)(seeds, v),
					"Call value twice, with v and without it, and subtract.",
					mistake{value(with(seeds, v)), "That is what the whole team is worth. Take away what the seeds were worth without v."},
					mistake{value([]int{v}), "That is what v is worth alone. The seeds may reach some of that already."})
			}
		}
	}
}

// expectGreedy tries a student's greedy algorithm on h.
func (t *trial) expectGreedy(name string, greedy func(valueFunc, int, int) []int, h *hypergraph.Hypergraph, value valueFunc, k int, hint string) {
	n := h.NumNodes()
	t.nextOn(h, nil, "%s(course.Touched(small), %d, %d)"+touchedComment, name, n, k)
	seeds := greedy(value, n, k)
	t.expectSeeds(seeds, n, k)
	t.expectBestPicks(seeds, n, "gains", hint, gainIn(Touched(h)))
}

func checkGreedy(t *trial, greedy func(valueFunc, int, int) []int) {
	for _, h := range smallHypergraphs() {
		for k := 1; k <= min(3, h.NumNodes()); k++ {
			t.expectGreedy("greedy", greedy, h, Touched(h), k,
				"In every round, judge each node together with the seeds chosen so far, not alone.")
		}
	}
}

func checkBruteForce(t *trial, bruteForce func(valueFunc, int, int) []int) {
	// Node 0 touches as many hyperedges as any, yet only 1 and 2 touch all four.
	trap := numbered(3, []int{0, 1}, []int{0, 2}, []int{1}, []int{2})
	cases := smallHypergraphs()
	larger := slices.IndexFunc(cases, func(h *hypergraph.Hypergraph) bool { return h.NumNodes() > 3 })
	for _, h := range slices.Insert(slices.Clone(cases), larger, trap) {
		n, value := h.NumNodes(), Touched(h)
		for k := 1; k <= min(3, n); k++ {
			t.nextOn(h, nil, "bruteForce(course.Touched(small), %d, %d)"+touchedComment, n, k)
			seeds := bruteForce(value, n, k)
			t.expectSeeds(seeds, n, k)
			best := slices.MaxFunc(combin.Combinations(n, k), func(a, b []int) int { return int(value(a) - value(b)) })
			if value(best) > value(seeds) {
				t.fail("Try every team of combin.Combinations(n, k). When one beats the best so far, remember both the team and its value.",
					"Yours gave %v, worth %v. But %v is worth %v.", seeds, value(seeds), best, value(best))
			}
		}
	}
}

func checkLazyGreedy(t *trial, lazyGreedy func(valueFunc, int, int) []int) {
	const hint = "An old gain is only a ceiling. After you refresh the top node it may be top no longer: look again, and pick a node only if it is both top and fresh."
	for _, h := range smallHypergraphs() {
		for k := 1; k <= min(3, h.NumNodes()); k++ {
			t.expectGreedy("lazyGreedy", lazyGreedy, h, Touched(h), k, hint)
		}
	}
	const n, k = 20, 5
	h := randomHypergraph(rand.New(rand.NewPCG(1, 1)), n, 30)
	teams := map[string]bool{}
	t.expectGreedy("lazyGreedy", lazyGreedy, h, func(seeds []int) float64 {
		teams[fmt.Sprint(slices.Sorted(slices.Values(seeds)))] = true
		return Touched(h)(seeds)
	}, k, hint)
	if plain := n*k - k*(k-1)/2; len(teams) > plain*2/3 {
		t.fail("Keep each node's last gain from round to round, and refresh only the node whose old gain is the largest.",
			"The seeds are right, but yours asked for the value of %d teams. Plain Greedy asks for %d, and you may ask for %d.",
			len(teams), plain, plain*2/3)
	}
}
