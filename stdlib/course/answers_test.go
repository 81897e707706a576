package course

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/combin"

	"hyperseed/engine/hypergraph"
	"hyperseed/engine/seed"
	"hyperseed/engine/stats"
)

// A mistakeSwitch reports whether an answer should contain the named mistake.
type mistakeSwitch func(name string) bool

func pick[T any](mistaken bool, wrong, right T) T {
	if mistaken {
		return wrong
	}
	return right
}

type graph = *hypergraph.Hypergraph

// answers gives each exercise's answer, with any one of the mistakes that it asks about.
var answers = map[string]func(mistakeSwitch) any{
	"largest": func(is mistakeSwitch) any {
		return func(scores []float64) int {
			best, top := 0, pick(is("starts from 0"), 0, scores[0])
			for i, score := range scores[:len(scores)-pick(is("stops short"), 1, 0)] {
				if score > top || is("takes the last of a tie") && score == top {
					best, top = i, pick(is("never raises the bar"), top, score)
				}
			}
			return pick(is("returns the score"), int(top), best)
		}
	},
	"hyperdegree": func(is mistakeSwitch) any {
		return func(h graph, v int) (count int) {
			for e := pick(is("starts at 1"), 1, 0); e < h.NumHyperedges(); e++ {
				if pick(is("compares positions"), v < h.Size(e), slices.Contains(h.Members(e), v)) {
					count += pick(is("counts members"), h.Size(e), 1)
				}
			}
			return pick(is("stops at the first"), min(count, 1), count)
		}
	},
	"degree": func(is mistakeSwitch) any {
		return func(h graph, v int) int {
			met, meetings := map[int]bool{}, 0
			for i, e := range h.Hyperedges(v) {
				for j, u := range h.Members(pick(is("takes the position"), i, e)) {
					u = pick(is("takes the member's position"), j, u)
					met[u], meetings = true, meetings+pick(u == v, 0, 1)
				}
			}
			self := pick(met[v] && !is("counts itself") || is("always takes 1 away"), 1, 0)
			return pick(is("counts meetings"), meetings, len(met)-self)
		}
	},
	"shared": func(is mistakeSwitch) any {
		return func(h graph, u, v int) (count int) {
			for e := range h.NumHyperedges() {
				a, b := slices.Contains(h.Members(e), u), pick(is("compares positions"), v < h.Size(e), slices.Contains(h.Members(e), v))
				count += pick(a && b || is("either") && (a || b), 1, 0)
			}
			count = pick(is("the smaller hyperdegree"), min(h.Hyperdegree(u), h.Hyperdegree(v)), count)
			return pick(is("whether, not how often"), min(count, 1), count)
		}
	},
	"chance": func(is mistakeSwitch) any {
		return func(h graph, u, v int, beta float64) float64 {
			shared, edges := countShared(h, u, v), h.Hyperdegree(pick(is("v picks"), v, u))
			if edges == 0 && !is("divides by 0") {
				return 0
			}
			share := pick(is("divides ints"), float64(shared/max(1, edges)), float64(shared)/float64(edges))
			return pick(is("forgets the coin"), 1, beta) * pick(is("goes everywhere"), float64(shared), share)
		}
	},
	"step": func(is mistakeSwitch) any {
		if is("tries each node with its own chance") {
			return func(h graph, infected []bool, beta float64, rng *rand.Rand) []bool {
				after := slices.Clone(infected)
				for u := range infected {
					for v := range infected {
						after[v] = after[v] || infected[u] && rng.Float64() < contactChance(h, u, v, beta)
					}
				}
				return after
			}
		}
		// These are asked for once, as the function is called thousands of times.
		inPlace, forgets, everyone, everywhere := is("in place"), is("forgets the infected"), is("everyone spreads"), is("goes everywhere")
		first, oneCoin, overwrites, upsideDown := is("always the first"), is("one coin"), is("overwrites a hit"), is("coin upside down")
		onePick, sameCoins, byChance := is("one pick for all spreaders"), is("the same coins for all spreaders"), is("each hyperedge by chance")
		memberAt, hyperedgeAt, bySize := is("takes the position"), is("takes the random position"), is("prefers large hyperedges")
		return func(h graph, infected []bool, beta float64, rng *rand.Rand) []bool {
			after := pick(inPlace, infected, pick(forgets, make([]bool, len(infected)), slices.Clone(infected)))
			commonPick, commonCoins := rng.Float64(), rng.Uint64()
			for u := range infected {
				edges := h.Hyperedges(u)
				if len(edges) == 0 || !infected[u] && !everyone {
					continue
				}
				for _, e := range pick(bySize, edges, nil) {
					edges = append(edges, slices.Repeat([]int{e}, h.Size(e)-1)...)
				}
				at := int(pick(first, 0, pick(onePick, commonPick, rng.Float64())) * float64(len(edges)))
				coin, coins := rng.Float64(), pick(sameCoins, rand.New(rand.NewPCG(commonCoins, 1)), rng)
				for _, e := range pick(everywhere || byChance, edges, []int{pick(hyperedgeAt, at, edges[at])}) {
					if byChance && rng.IntN(len(edges)) > 0 {
						continue
					}
					for i, v := range h.Members(e) {
						v = pick(memberAt, i, v)
						hit := pick(oneCoin, coin, coins.Float64()) < beta != upsideDown
						after[v] = hit || after[v] && (infected[v] || !overwrites)
					}
				}
			}
			return after
		}
	},
	"standardError": func(is mistakeSwitch) any {
		return func(outcomes []float64) float64 {
			n := float64(len(outcomes))
			deviation := pick(is("divides by n"), stat.PopStdDev, pick(is("variance"), stat.Variance, stat.StdDev))(outcomes, nil)
			return deviation / pick(is("of one run"), 1, pick(is("no root"), n, math.Sqrt(n)))
		}
	},
	"runsNeeded": func(is mistakeSwitch) any {
		return func(runs int, stdErr, target float64) int {
			ratio := pick(is("upside down"), target/stdErr, stdErr/target)
			needed := float64(runs) * ratio * pick(is("linear"), 1, ratio)
			return pick(is("rounds down"), int(needed), pick(is("adds 1"), int(needed)+1, pick(is("rounds"), int(math.Round(needed)), int(math.Ceil(needed)))))
		}
	},
	"audience": func(is mistakeSwitch) any {
		return func(h graph, seeds []int) int {
			reached, sum := map[int]bool{}, 0
			for i, s := range seeds {
				s = pick(is("takes the position"), i, s)
				for _, v := range pick(is("forgets the seeds"), h.Neighbours(s), append(h.Neighbours(s), s)) {
					reached[v], sum = true, sum+1
				}
			}
			return pick(is("adds up"), sum, len(reached))
		}
	},
	"singleDiscount": func(is mistakeSwitch) any {
		return func(h graph, k int) (seeds []int) {
			scores := stats.Floats(pick(is("starts from hyperdegrees"), h.Hyperdegrees(), h.Degrees()))
			for range k {
				s := seed.Best(scores, pick(is("picks a seed again"), nil, seeds))
				seeds = append(seeds, s)
				for i, v := range h.Neighbours(s) {
					scores[pick(is("takes the position"), i, v)] -= pick(is("no discount"), 0, pick(is("by what is shared"), h.Adjacency().At(s, v), 1))
				}
			}
			return seeds
		}
	},
	"discount": func(is mistakeSwitch) any {
		return func(score float64, shared, total int) float64 {
			for name, wrong := range map[string]float64{
				"returns 0": 0, "forgets the score": -float64(total), "negates": -score, "raises": 2 * score,
				"none": score, "HSD": score - float64(shared), "HDD": score - float64(total), "divides ints": score * float64(1/(1+shared)),
			} {
				if is(name) {
					return wrong
				}
			}
			return score / 2
		}
	},
	"gain": func(is mistakeSwitch) any {
		return func(value valueFunc, seeds []int, v int) float64 {
			both := value(with(seeds, v))
			gain := both - pick(is("takes nothing away"), 0, value(pick(is("takes v away"), []int{v}, seeds)))
			return pick(is("alone"), value([]int{v}), pick(is("backwards"), -gain, gain))
		}
	},
	"greedy": func(is mistakeSwitch) any {
		return func(value valueFunc, n, k int) (seeds []int) {
			for range k {
				best, top := -1, pick(is("wants a gain above 0"), value(seeds), -1)
				for v := range n - pick(is("stops short"), 1, 0) {
					seedSet := pick(is("alone"), nil, pick(is("with the last seed only"), seeds[max(0, len(seeds)-1):], seeds))
					if worth := value(with(seedSet, v)); worth > top && (is("picks a seed again") || !slices.Contains(seeds, v)) {
						best, top = v, worth
					}
				}
				seeds = append(seeds, max(best, 0))
			}
			return seeds
		}
	},
	"bruteForce": func(is mistakeSwitch) any {
		if is("greedy") {
			return eager
		}
		return func(value valueFunc, n, k int) (best []int) {
			top := -1.0
			for _, seedSet := range combin.Combinations(n, pick(is("pairs only"), min(2, n), k)) {
				if value(seedSet) > top && (best == nil || !is("stops at the first")) {
					best, top = seedSet, pick(is("never raises the bar"), top, value(seedSet))
				}
			}
			return best
		}
	},
	"lazyGreedy": func(is mistakeSwitch) any {
		if is("not lazy") {
			return eager
		}
		return func(value valueFunc, n, k int) (seeds []int) {
			gains, measuredAt := make([]float64, n), make([]int, n)
			for v := range n {
				gains[v] = value([]int{v})
			}
			for len(seeds) < k {
				top := seed.Best(gains, seeds)
				if measuredAt[top] == len(seeds) || is("never refreshes") || is("refreshes a node once") && measuredAt[top] > 0 {
					seeds = append(seeds, top)
					continue
				}
				gains[top], measuredAt[top] = value(with(seeds, top))-pick(is("keeps values, not gains"), 0, value(seeds)), len(seeds)
				if is("one refresh in a round") {
					seeds = append(seeds, seed.Best(gains, seeds))
				}
			}
			return seeds
		}
	},
	"separateGains": func(is mistakeSwitch) any {
		return func(value valueFunc, seeds, others []int) (sum float64) {
			seeds = pick(is("alone"), nil, seeds)
			for i, v := range others {
				larger := with(seeds, pick(is("takes the position"), i, v))
				sum += value(larger) - pick(is("takes nothing away"), 0, value(seeds))
				seeds = pick(is("keeps each node"), larger, seeds)
			}
			return sum
		}
	},
	"guarantee": func(is mistakeSwitch) any {
		return func(k, rounds int) float64 {
			gap := 1.0
			for range pick(is("always k rounds"), k, rounds) {
				gap -= pick(is("of the first gap"), 1, gap) * pick(is("divides ints"), float64(1/k), 1/float64(k))
			}
			return pick(is("returns the gap"), gap, 1-gap)
		}
	},
	"sources": func(is mistakeSwitch) any {
		return func(arrows []Arrow, target int) []int {
			target = pick(is("assumes target 0"), 0, target)
			deadline := map[int]int{target: math.MaxInt}
			for _, a := range pick(is("goes forwards"), slices.All(arrows), slices.Backward(arrows)) {
				if is("follows arrows forwards") {
					a.From, a.To = a.To, a.From
				}
				_, found := deadline[a.From]
				found = found && !is("overwrites the deadline") && (a.From == target || !is("overwrites all but the target's"))
				if !found && a.Step+pick(is("is a step too strict"), 1, 0) <= deadline[a.To] {
					deadline[a.From] = a.Step - pick(is("crosses two arrows in a step"), 0, 1)
				}
			}
			if is("forgets the target") {
				delete(deadline, target)
			}
			return slices.Collect(maps.Keys(deadline))
		}
	},
	"estimate": func(is mistakeSwitch) any {
		return func(sets [][]int, n int, seeds []int) float64 {
			met := 0
			for _, set := range sets {
				hits := len(slices.DeleteFunc(set, func(v int) bool { return !slices.Contains(seeds, v) }))
				met += pick(is("counts a set twice"), hits, pick(is("wants all seeds"), pick(hits == len(seeds), 1, 0), min(hits, 1)))
			}
			n = pick(is("forgets n"), 1, n)
			return pick(is("divides ints"), float64(n*met/len(sets)), float64(n*met)/float64(len(sets)))
		}
	},
	"cover": func(is mistakeSwitch) any {
		return func(sets [][]int, n, k int) (seeds []int) {
			counts := make([]float64, n)
			for range k {
				counts = pick(is("keeps the counts"), counts, make([]float64, n))
				done := pick(is("keeps the sets"), nil, pick(is("minds the last seed only"), seeds[max(0, len(seeds)-1):], seeds))
				for _, set := range sets {
					for _, v := range set {
						counts[v] += pick(slices.ContainsFunc(set, func(u int) bool { return slices.Contains(done, u) }), 0.0, 1)
					}
				}
				seeds = append(seeds, seed.Best(counts, pick(is("picks a seed again"), nil, seeds)))
			}
			return seeds
		}
	},
	"ceiling": func(is mistakeSwitch) any {
		return func(value float64, gains []float64, k int) float64 {
			if !is("does not sort") {
				slices.Sort(gains)
			}
			return pick(is("forgets the value"), 0, value) + floats.Sum(pick(is("the smallest"), gains[:k], pick(is("all"), gains, gains[len(gains)-k:])))
		}
	},
	"cascadeChance": func(is mistakeSwitch) any {
		return func(h graph, u, v int, beta float64) float64 {
			tries := pick(is("one try"), min(1, h.Adjacency().At(u, v)), pick(is("all hyperedges of u"), float64(h.Hyperdegree(u)), h.Adjacency().At(u, v)))
			return pick(is("adds up"), beta*tries, 1-math.Pow(pick(is("beta for 1-beta"), beta, 1-beta), tries))
		}
	},
	"activate": func(is mistakeSwitch) any {
		return func(h graph, active []bool, theta float64) []bool {
			after := pick(is("in place"), active, pick(is("forgets the active"), make([]bool, len(active)), slices.Clone(active)))
			round := pick(is("rounds down"), math.Floor, pick(is("wants more"), func(x float64) float64 { return math.Floor(x) + 1 }, math.Ceil))
			return thresholdStep(h, pick(is("takes the position"), loopMistake{inMembers}, nil), active, after, pick(is("always a half"), 0.5, theta), round)
		}
	},
	"synergy": func(is mistakeSwitch) any {
		return func(value valueFunc, n int) float64 {
			most := pick(is("starts from 0"), 0, math.Inf(-1))
			for u := range n {
				for v := pick(is("next nodes only"), max(0, u-1), 0); v < u; v++ {
					synergy := value([]int{u, v}) - value([]int{u}) - pick(is("takes one away"), 0, value([]int{v}))
					most = max(most, pick(is("the overlap"), -synergy, synergy))
				}
			}
			return most
		}
	},
	"challenger": func(is mistakeSwitch) any {
		return func(h graph, k int) (seeds []int) {
			scores := make([]float64, h.NumNodes())
			for v := range scores {
				for _, e := range h.Hyperedges(v) {
					scores[v] += float64(h.Size(e)-1) / pick(is("sums the sizes"), 1, float64(h.Hyperdegree(v)))
				}
			}
			for range k - pick(is("one seed short"), 1, 0) {
				seeds = append(seeds, pick(is("the first nodes"), len(seeds), seed.Best(scores, seeds)))
				for _, v := range h.Neighbours(seeds[len(seeds)-1]) {
					scores[v] *= pick(is("no discount"), 1, 0.7)
				}
			}
			return seeds
		}
	},
	"groupChance": func(is mistakeSwitch) any {
		return func(h graph, infected []bool, v int, beta, betaTriangle float64) float64 {
			escapes, sum := 1.0, 0.0
			for _, e := range h.Hyperedges(v) {
				count := len(slices.DeleteFunc(h.Members(e), func(u int) bool { return !infected[u] }))
				if count == h.Size(e)-1 || count > 0 && is("one member is enough") {
					p := pick(h.Size(e) == 2 || is("one rate"), beta, betaTriangle)
					escapes, sum = pick(is("the last group only"), 1, escapes)*(1-p), sum+p
				}
			}
			return pick(is("adds up"), sum, pick(is("escapes"), escapes, 1-escapes))
		}
	},
	"drift": func(is mistakeSwitch) any {
		return func(rho, lambda, lambdaTriangle float64) float64 {
			gain := lambda*rho + lambdaTriangle*rho*pick(is("one member is enough"), 1, rho)
			return gain*pick(is("infects the infected"), 1, 1-rho) - pick(is("no recovery"), 0, rho)
		}
	},
	"tippingPoint": func(is mistakeSwitch) any {
		return func(lambda, lambdaTriangle float64) float64 {
			if lambda > 1 && !is("forgets the pairs") {
				return 0
			}
			root := pick(is("the larger root"), 1.0, -1) * math.Sqrt((lambda+lambdaTriangle)*(lambda+lambdaTriangle)-4*lambdaTriangle)
			rho := (lambdaTriangle - lambda + root) / (2 * lambdaTriangle)
			if lambdaTriangle == 0 || math.IsNaN(rho) && !is("takes a negative's root") || rho < 0 && !is("returns a negative share") {
				return 1
			}
			return rho
		}
	},
	"criticalMass": func(is mistakeSwitch) any {
		return func(takesOff func(int) bool, n int) int {
			low, high := 1, n-pick(is("never n"), 1, 0)
			for low < high {
				if middle := pick(is("counts up"), low, (low+high)/2); takesOff(middle) {
					high = middle - pick(is("drops the middle"), 1, 0)
				} else {
					low = middle + pick(is("never ends"), 0, 1)
				}
			}
			return low - pick(is("the last that fails"), 1, 0)
		}
	},
	"friendDegree": func(is mistakeSwitch) any {
		return func(h graph) float64 {
			sum, entries := 0, 0
			for u := range h.NumNodes() {
				for i, v := range h.Neighbours(u) {
					sum += pick(is("hyperdegrees"), h.Hyperdegree, h.Degree)(pick(is("takes the position"), i, v))
					entries++
				}
			}
			if is("the mean degree") {
				sum, entries = entries, h.NumNodes()
			}
			if entries == 0 && !is("divides by 0") {
				return 0
			}
			entries = pick(is("divides by n"), h.NumNodes(), entries)
			return pick(is("divides ints"), float64(sum/max(entries, 1)), float64(sum)/float64(entries))
		}
	},
	"herdImmunity": func(is mistakeSwitch) any {
		return func(r0 float64) float64 {
			share := pick(is("the excess"), r0-1, 1-1/r0)
			share = pick(is("goes below 0"), share, max(0, share))
			return pick(is("the other share"), 1-share, share)
		}
	},
	"outbreakSize": func(is mistakeSwitch) any {
		return func(h graph, source int, vaccinated []int) int {
			vaccinated = pick(is("no vaccine"), nil, vaccinated)
			infected := []int{source}
			for next := 0; next < pick(is("one step"), 1, len(infected)); next++ {
				for i, v := range h.Neighbours(infected[next]) {
					v = pick(is("takes the position"), i, v)
					if !slices.Contains(infected, v) && (is("passes through") || !slices.Contains(vaccinated, v)) {
						infected = append(infected, v)
					}
				}
			}
			return len(infected) - countIf(infected, among(vaccinated)) - pick(is("forgets the source"), 1, 0)
		}
	},
	"detectionTime": func(is mistakeSwitch) any {
		return func(infectedAt, sentinels []int, steps int) int {
			first := steps + pick(is("caps at steps"), 0, 1)
			for i, v := range sentinels {
				if at := infectedAt[pick(is("takes the position"), i, v)]; at >= pick(is("skips the source"), 1, 0) || is("takes -1 for a step") {
					first = pick(is("the last sentinel"), at, min(first, at))
				}
			}
			return first
		}
	},
}

func rightAnswer(exercise string) any { return answers[exercise](func(string) bool { return false }) }

func wrongAnswer(exercise, mistake string) any {
	return answers[exercise](func(asked string) bool { return asked == mistake })
}

// isContest holds for the exercises whose checkers simulate, which takes a while.
func isContest(exercise string) bool { return exercise == "challenger" || exercise == "discount" }

func eager(value valueFunc, n, k int) (seeds []int) {
	for range k {
		values := make([]float64, n)
		for v := range values {
			values[v] = value(with(seeds, v))
		}
		seeds = append(seeds, seed.Best(values, seeds))
	}
	return seeds
}
