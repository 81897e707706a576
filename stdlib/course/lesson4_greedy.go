package course

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat/combin"

	"hyperseed/engine/hypergraph"
)

// A valueFunc says what a set of seeds is worth.
type valueFunc = func(seeds []int) float64

// Touched returns a function that counts the hyperedges of h that hold at least
// one of the given seeds. Like a spread, this count is submodular: it has
// diminishing returns. It is also easy to compute by hand, so the checks of the
// greedy exercises use it in place of a spread.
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

func gainIn(value valueFunc) worthFunc {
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
					"The gain is the value of the seeds with v, minus the value of the seeds without v.",
					mistake{value(with(seeds, v)), "That is what the whole seed set is worth. Take away what the seeds were worth without v."},
					mistake{-gainIn(value)(seeds, v), "The sign is wrong. Subtract the value without v from the value with v."},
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
	t.expectBestPicks(seeds, n, "gains", hint, gainIn(Touched(h)), staleGains(h,
		"Your seeds are the nodes that are best alone, as if no gain ever fell. "+hint)...)
}

// staleGains returns two mistakes of a greedy algorithm: its gains ignore all the
// seeds chosen so far, or all except the last seed.
func staleGains(h *hypergraph.Hypergraph, ignoresAllHint string) []mistakenWorth {
	gain := gainIn(Touched(h))
	return []mistakenWorth{
		{func(_ []int, v int) float64 { return gain(nil, v) }, ignoresAllHint},
		{func(chosen []int, v int) float64 { return gain(chosen[max(0, len(chosen)-1):], v) },
			"Each of your picks considers the last seed only. A pick must consider all the seeds chosen so far."},
	}
}

func checkGreedy(t *trial, greedy func(valueFunc, int, int) []int) {
	for _, h := range smallHypergraphs() {
		for k := 1; k <= min(3, h.NumNodes()); k++ {
			t.expectGreedy("greedy", greedy, h, Touched(h), k,
				"Each round must pick the node that adds the most to the seeds chosen so far. Print the gains in each round, and compare.")
		}
	}
}

func checkBruteForce(t *trial, bruteForce func(valueFunc, int, int) []int) {
	// A greedy choice can fail here. Node 0 touches as many hyperedges as any node, but only the pair 1, 2 touches all four.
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
			finding := ""
			if value(best) > value(seeds) {
				finding = fmt.Sprintf("Your function returned %v, worth %v. But %v is worth %v.", seeds, value(seeds), best, value(best))
			}
			t.judge(finding, "One way is to try every seed set in combin.Combinations(n, k), and to keep both the best seed set so far and its value.", []candidate{
				{slices.Min(seeds) == n-k, "Your function always gives the last seed set. When a seed set beats the best so far, remember its value too."},
				{slices.Max(seeds) == k-1, "Your function always gives the first seed set. Return only after you have tried all the seed sets."},
			})
		}
	}
}

func checkLazyGreedy(t *trial, lazyGreedy func(valueFunc, int, int) []int) {
	const hint = "A node may be picked only if its gain is the largest of the stored gains, and was measured in this round. Print the stored gains before each pick, and compare."
	for _, h := range smallHypergraphs() {
		for k := 1; k <= min(3, h.NumNodes()); k++ {
			t.expectGreedy("lazyGreedy", lazyGreedy, h, Touched(h), k, hint)
		}
	}
	const n, k = 20, 5
	h := randomHypergraph(rand.New(rand.NewPCG(1, 1)), n, 30)
	seedSets := map[string]bool{}
	t.expectGreedy("lazyGreedy", lazyGreedy, h, func(seeds []int) float64 {
		seedSets[fmt.Sprint(slices.Sorted(slices.Values(seeds)))] = true
		return Touched(h)(seeds)
	}, k, hint)
	if plain := n*k - k*(k-1)/2; len(seedSets) > plain*2/3 {
		t.fail("Lazy greedy (CELF) stores each node's last gain from round to round, and measures only the node whose stored gain is the largest.",
			"The seeds are right, but your function asked for the value of %d seed sets. Plain Greedy asks for %d, and you may ask for %d.",
			len(seedSets), plain, plain*2/3)
	}
}

func checkSeparateGains(t *trial, separateGains func(valueFunc, []int, []int) float64) {
	for _, h := range smallHypergraphs() {
		value, n := Touched(h), h.NumNodes()
		for _, seeds := range someSubsets(n) {
			for _, others := range [][]int{{n - 1}, distinct([]int{0, n - 1}), distinct([]int{0, n / 2, n - 1})} {
				sum := func(term func(v int) float64, nodes []int) (total float64) {
					for _, v := range nodes {
						total += term(v)
					}
					return total
				}
				gain := func(v int) float64 { return gainIn(value)(seeds, v) }
				answer := func(r loopMistake) float64 { return sum(gain, r.of(inOthers, others)) }
				t.nextOn(h, seeds, "separateGains(course.Touched(small), %#v, %#v)"+touchedComment, seeds, others)
				t.expect(separateGains(value, slices.Clone(seeds), slices.Clone(others)), answer(nil),
					"For each node of others, find what it adds to the seeds when it is the only new seed. Add up these gains.",
					append(positionMistakes(answer, inOthers),
						mistake{value(slices.Concat(seeds, others)) - value(seeds), "That is what the nodes add together. Each gain must start from the same seeds, without the other new nodes."},
						mistake{sum(func(v int) float64 { return value([]int{v}) }, others), "That adds what each node is worth alone. The seeds may reach some of that already."},
						mistake{sum(func(v int) float64 { return value(with(seeds, v)) }, others), "Each term is the value of a whole seed set. Subtract the value of the seeds from each term."})...)
			}
		}
	}
}

func checkGuarantee(t *trial, guarantee func(k, rounds int) float64) {
	for _, k := range []int{1, 2, 3, 4, 5, 10} {
		for rounds := 0; rounds <= k; rounds++ {
			size, done := float64(k), float64(rounds)
			gap := math.Pow(1-1/size, done)
			t.next("guarantee(%d, %d)", k, rounds)
			t.expect(guarantee(k, rounds), 1-gap,
				"The gap starts as the whole optimum, which is the share 1. Each round multiplies it by 1 - 1/k, computed with float64 values. Greedy has reached the rest.",
				mistake{gap, "That is the gap that may remain. Return the share that Greedy has reached."},
				mistake{done / size, "Each round removes 1/k of the gap that remains, and not 1/k of the first gap."},
				mistake{1 - math.Pow(1-1/size, size), "That is the share after k rounds. Use the number of rounds that you are given."},
				mistake{1 - math.Pow(float64(1-1/k), done), "Dividing two ints drops the fraction, so 1/k is 0. Write 1/float64(k)."})
		}
	}
}
