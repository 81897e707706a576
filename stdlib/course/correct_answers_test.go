package course

import (
	"cmp"
	"context"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"sort"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/combin"

	"hyperseed/engine/seed"
	"hyperseed/engine/spread"
	"hyperseed/engine/stats"
)

// rightAnswers has more ways to write each exercise than the one in answers. They differ in
// method, in the order of their arithmetic, in how they break ties, and in what they overwrite.
var rightAnswers = map[string][]any{
	"largest": {
		floats.MaxIdx,
		func(scores []float64) int { return slices.Index(scores, slices.Max(scores)) },
		func(scores []float64) (best int) {
			top := math.Inf(-1)
			for i, score := range slices.Backward(scores) {
				if score >= top {
					best, top = i, score
				}
			}
			return best
		},
	},
	"hyperdegree": {
		graph.Hyperdegree,
		func(h graph, v int) int { return len(h.Hyperedges(v)) },
		func(h graph, v int) int {
			counts := map[int]int{}
			for e := range h.NumHyperedges() {
				for _, u := range h.Members(e) {
					counts[u]++
				}
			}
			return counts[v]
		},
	},
	"degree": {
		graph.Degree,
		func(h graph, v int) int {
			met := []int{v}
			for _, e := range h.Hyperedges(v) {
				met = append(met, h.Members(e)...)
			}
			slices.Sort(met)
			return len(slices.Compact(met)) - 1
		},
		func(h graph, v int) int {
			count := 0
			for u := range h.NumNodes() {
				count += min(1, countShared(h, u, v))
			}
			return count
		},
	},
	"shared": {
		func(h graph, u, v int) int { return int(h.Adjacency().At(v, u)) },
		func(h graph, u, v int) int { return countIf(h.Hyperedges(v), among(h.Hyperedges(u))) },
		func(h graph, u, v int) int {
			both := append(h.Hyperedges(u), h.Hyperedges(v)...)
			return len(both) - len(distinct(both))
		},
	},
	"chance": {
		func(h graph, u, v int, beta float64) float64 {
			return h.Adjacency().At(u, v) / max(1, float64(h.Hyperdegree(u))) * beta
		},
		func(h graph, u, v int, beta float64) (chance float64) {
			for _, e := range h.Hyperedges(u) {
				if slices.Contains(h.Members(e), v) {
					chance += beta / float64(h.Hyperdegree(u))
				}
			}
			return chance
		},
		func(h graph, u, v int, beta float64) float64 {
			if h.Hyperdegree(u) == 0 {
				return 0
			}
			meets := h.Adjacency().At(u, v) / float64(h.Hyperdegree(u))
			return 1 - (1 - meets) - meets*(1-beta)
		},
	},
	"step": {
		func(h graph, infected []bool, beta float64, rng *rand.Rand) []bool { // it overwrites its argument, but only at the end
			var caught []int
			for u, is := range slices.Backward(infected) {
				if edges := h.Hyperedges(u); is && len(edges) > 0 {
					rng.Shuffle(len(edges), func(i, j int) { edges[i], edges[j] = edges[j], edges[i] })
					caught = append(caught, slices.DeleteFunc(h.Members(edges[0]), func(v int) bool { return infected[v] || rng.Float64() >= beta })...)
				}
			}
			for _, v := range caught {
				infected[v] = true
			}
			return infected
		},
		func(h graph, infected []bool, beta float64, rng *rand.Rand) []bool { // one coin for all of a node's contacts
			contacts := make([]float64, len(infected))
			for u := range infected {
				if edges := h.Hyperedges(u); infected[u] && len(edges) > 0 {
					for _, v := range h.Members(edges[int(rng.Float64()*float64(len(edges)))]) {
						contacts[v]++
					}
				}
			}
			after := make([]bool, len(infected))
			for v := range after {
				after[v] = infected[v] || rng.Float64() > math.Pow(1-beta, contacts[v])
			}
			return after
		},
		func(h graph, infected []bool, beta float64, rng *rand.Rand) []bool {
			var seeds []int
			for v, is := range infected {
				if is {
					seeds = append(seeds, v)
				}
			}
			w := must(NewWorlds(context.Background(), h, spread.Contact{Beta: beta, Steps: 1}, 1, rng.Uint64()))
			return flags(len(infected), w.Reach(0, seeds))
		},
	},
	"standardError": {
		func(xs []float64) float64 { return stat.StdErr(stat.StdDev(xs, nil), float64(len(xs))) },
		func(xs []float64) float64 { // in one pass
			n, mean, square := float64(len(xs)), 0.0, 0.0
			for _, x := range xs {
				mean, square = mean+x/n, square+x*x/n
			}
			return math.Sqrt((square - mean*mean) / (n - 1))
		},
		func(xs []float64) float64 {
			n := float64(len(xs))
			floats.AddConst(-floats.Sum(xs)/n, xs)
			return math.Pow(floats.Dot(xs, xs)/(n*(n-1)), 0.5)
		},
	},
	"runsNeeded": {
		func(runs int, stdErr, target float64) int {
			s := stdErr * math.Sqrt(float64(runs))
			return int(math.Ceil(s * s / (target * target)))
		},
		func(runs int, stdErr, target float64) int {
			return int(math.Ceil(math.Pow(stdErr*math.Sqrt(float64(runs))/target, 2)))
		},
		func(runs int, stdErr, target float64) int {
			return int(math.Ceil(float64(runs) * math.Pow(target/stdErr, -2)))
		},
		func(runs int, stdErr, target float64) int {
			return int(math.Ceil(float64(runs)*stdErr*stdErr/target/target - 1e-9))
		},
		func(runs int, stdErr, target float64) (n int) {
			for n = 1; stdErr*math.Sqrt(float64(runs))/math.Sqrt(float64(n)) > target; n++ {
			}
			return n
		},
		func(runs int, stdErr, target float64) int {
			return sort.Search(1e6, func(n int) bool { return stdErr*math.Sqrt(float64(runs)/float64(n)) <= target })
		},
	},
	"audience": {
		func(h graph, seeds []int) int {
			for _, s := range seeds {
				seeds = append(seeds, h.Neighbours(s)...)
			}
			return len(distinct(seeds))
		},
		func(h graph, seeds []int) (count int) {
			for v := range h.NumNodes() {
				if slices.Contains(seeds, v) || slices.ContainsFunc(h.Neighbours(v), among(seeds)) {
					count++
				}
			}
			return count
		},
	},
	"singleDiscount": tieBreakers(func(best bestFunc) any {
		return func(h graph, k int) []int {
			return pickInTurn(best, h.NumNodes(), k, func(seeds []int, v int) float64 { return float64(h.Degree(v) - countIf(h.Neighbours(v), among(seeds))) })
		}
	}),
	"discount": {
		func(score float64, shared, _ int) float64 { return score * math.Pow(0.8, float64(shared)) },
		func(score float64, shared, _ int) float64 { return score / float64(1+shared) },
		func(score float64, shared, _ int) float64 { return score - 10*float64(shared) },
	},
	"gain": {
		func(value valueFunc, seeds []int, v int) float64 { return value(append(seeds, v)) - value(seeds) },
		func(value valueFunc, seeds []int, v int) float64 {
			return -value(seeds) + value(slices.Insert(seeds, 0, v))
		},
	},
	"greedy": tieBreakers(func(best bestFunc) any {
		return func(value valueFunc, n, k int) []int { return pickInTurn(best, n, k, gainIn(value)) }
	}),
	"bruteForce": {
		func(value valueFunc, n, k int) []int {
			seedSets := combin.Combinations(n, k)
			slices.SortStableFunc(seedSets, func(a, b []int) int { return cmp.Compare(value(a), value(b)) })
			return seedSets[len(seedSets)-1]
		},
		func(value valueFunc, n, k int) []int { // the seed set comes in descending order
			var complete func(seedSet []int, below int) []int
			complete = func(seedSet []int, below int) (best []int) {
				if len(seedSet) == k {
					return seedSet
				}
				for v := range below {
					if other := complete(with(seedSet, v), v); other != nil && (best == nil || value(other) > value(best)) {
						best = other
					}
				}
				return best
			}
			return complete(nil, n)
		},
	},
	"lazyGreedy": tieBreakers(func(best bestFunc) any {
		return func(value valueFunc, n, k int) (seeds []int) {
			gains, measuredAt := slices.Repeat([]float64{math.Inf(1)}, n), slices.Repeat([]int{-1}, n)
			for len(seeds) < k {
				if top := best(gains, seeds); measuredAt[top] == len(seeds) {
					seeds = append(seeds, top)
				} else {
					gains[top], measuredAt[top] = gainIn(value)(seeds, top), len(seeds)
				}
			}
			return seeds
		}
	}),
	"separateGains": {
		func(value valueFunc, seeds, others []int) float64 {
			sum := -float64(len(others)) * value(seeds)
			for _, v := range others {
				sum += value(append(seeds, v))
			}
			return sum
		},
		func(value valueFunc, seeds, others []int) (sum float64) {
			for _, v := range slices.DeleteFunc(others, among(seeds)) {
				sum += value(append([]int{v}, seeds...)) - value(seeds)
			}
			return sum
		},
	},
	"guarantee": {
		func(k, rounds int) float64 { return 1 - math.Pow(float64(k-1)/float64(k), float64(rounds)) },
		func(k, rounds int) (share float64) {
			for range rounds {
				share += (1 - share) / float64(k)
			}
			return share
		},
	},
	"sources": {
		func(arrows []Arrow, target int) (set []int) { // it follows the arrows forwards from each node
			for v := 9; v >= 0; v-- {
				infectedAt := map[int]int{v: 0}
				for _, a := range arrows {
					step, spreads := infectedAt[a.From]
					if _, already := infectedAt[a.To]; spreads && step < a.Step && !already {
						infectedAt[a.To] = a.Step
					}
				}
				if _, reached := infectedAt[target]; reached {
					set = append(set, v)
				}
			}
			return set
		},
		func(arrows []Arrow, target int) []int {
			found := map[int]bool{}
			var visit func(v, before int)
			visit = func(v, before int) {
				found[v] = true
				for _, a := range arrows {
					if a.To == v && a.Step < before {
						visit(a.From, a.Step)
					}
				}
			}
			visit(target, math.MaxInt)
			return slices.Collect(maps.Keys(found))
		},
	},
	"estimate": {
		func(sets [][]int, n int, seeds []int) (spread float64) {
			for _, set := range sets {
				if slices.ContainsFunc(seeds, among(set)) {
					spread += float64(n) / float64(len(sets))
				}
			}
			return spread
		},
		func(sets [][]int, n int, seeds []int) float64 {
			all := float64(len(sets))
			missed := slices.DeleteFunc(sets, func(set []int) bool { return slices.ContainsFunc(set, among(seeds)) })
			return float64(n) * (1 - float64(len(missed))/all)
		},
	},
	"cover": tieBreakers(func(best bestFunc) any {
		return func(sets [][]int, n, k int) []int {
			return pickInTurn(best, n, k, gainIn(Touched(numbered(n, sets...))))
		}
	}),
	"ceiling": {
		func(value float64, gains []float64, k int) float64 {
			for _, v := range seed.Top(gains, k) {
				value += gains[v]
			}
			return value
		},
		func(value float64, gains []float64, k int) float64 {
			sort.Float64s(gains)
			return floats.Sum(gains) - floats.Sum(gains[:len(gains)-k]) + value
		},
	},
	"cascadeChance": {
		func(h graph, u, v int, beta float64) (chance float64) {
			for range countShared(h, u, v) {
				chance += (1 - chance) * beta
			}
			return chance
		},
		func(h graph, u, v int, beta float64) float64 {
			return 1 - math.Exp(h.Adjacency().At(u, v)*math.Log(1-beta))
		},
	},
	"activate": {
		func(h graph, active []bool, theta float64) []bool {
			after := make([]bool, len(active))
			for v := range after {
				after[v] = active[v] || slices.ContainsFunc(h.Hyperedges(v), func(e int) bool {
					return float64(countIf(h.Members(e), func(u int) bool { return active[u] }))/float64(h.Size(e)) >= theta
				})
			}
			return after
		},
		func(h graph, active []bool, theta float64) []bool {
			var tipped []int
			for e := range h.NumHyperedges() {
				if countIf(h.Members(e), func(u int) bool { return active[u] }) >= int(math.Ceil(theta*float64(h.Size(e)))) {
					tipped = append(tipped, h.Members(e)...)
				}
			}
			for _, v := range tipped {
				active[v] = true
			}
			return active
		},
	},
	"synergy": {
		func(value valueFunc, n int) float64 {
			var all []float64
			for _, pair := range combin.Permutations(n, 2) {
				all = append(all, value(pair)-(value(pair[:1])+value(pair[1:])))
			}
			return slices.Max(all)
		},
		func(value valueFunc, n int) float64 {
			overlap := math.MaxFloat64
			for _, pair := range combin.Combinations(n, 2) {
				overlap = min(overlap, value(pair[:1])-gainIn(value)(pair[1:], pair[0]))
			}
			return -overlap
		},
	},
	"challenger": {
		func(h graph, k int) []int {
			return eager(must(NewWorlds(context.Background(), h, spread.Contact{Beta: 0.04, Steps: 10}, 200, 1)).Spread, h.NumNodes(), k)
		},
		func(h graph, k int) []int {
			return pickInTurn(seed.Best, h.NumNodes(), k, func(seeds []int, v int) float64 {
				meetings := 0
				for _, e := range h.Hyperedges(v) {
					meetings += h.Size(e) - 1
				}
				return float64(meetings) / float64(max(1, h.Hyperdegree(v))) / float64(1+countIf(h.Neighbours(v), among(seeds)))
			})
		},
	},
	"groupChance": {
		func(h graph, infected []bool, v int, beta, betaTriangle float64) (chance float64) {
			for _, e := range h.Hyperedges(v) {
				if !slices.ContainsFunc(h.Members(e), func(u int) bool { return u != v && !infected[u] }) {
					chance += (1 - chance) * map[int]float64{2: beta, 3: betaTriangle}[h.Size(e)]
				}
			}
			return chance
		},
		func(h graph, infected []bool, v int, beta, betaTriangle float64) float64 {
			infected[v] = true
			var full [4]float64
			for _, e := range h.Hyperedges(v) {
				if countIf(h.Members(e), func(u int) bool { return infected[u] }) == h.Size(e) {
					full[h.Size(e)]++
				}
			}
			return 1 - math.Pow(1-betaTriangle, full[3])*math.Pow(1-beta, full[2])
		},
	},
	"drift": {
		driftOf,
		func(rho, a, b float64) float64 { return -b*rho*rho*rho + (b-a)*rho*rho + (a-1)*rho },
	},
	"tippingPoint": {
		searchOnAGrid(func(i int) float64 { return float64(i) / 1000 }, 0),
		searchOnAGrid(func(i int) float64 { return float64(i) * 0.001 }, 0.001),
		searchOnAGrid(func(i int) float64 { return float64(i)/1000 - 0.0005 }, 0),
		func(a, b float64) float64 {
			for rho := 0.001; rho < 1; rho += 0.001 {
				if driftOf(rho, a, b) > 0 {
					return rho
				}
			}
			return 1
		},
		func(a, b float64) float64 { // the other formula for a root, to three decimals
			if a > 1 {
				return 0
			}
			if rho := 2 * (1 - a) / (b - a + math.Sqrt((b-a)*(b-a)-4*b*(1-a))); rho > 0 && rho < 1 {
				return math.Round(1000*rho) / 1000
			}
			return 1
		},
	},
	"criticalMass": {
		func(takesOff func(int) bool, n int) int { return sort.Search(n+1, takesOff) },
		func(takesOff func(int) bool, n int) int { // it doubles first, and then halves
			high := 1
			for high < n && !takesOff(high) {
				high *= 2
			}
			return high/2 + sort.Search(min(high, n)-high/2, func(i int) bool { return takesOff(high/2 + i) })
		},
		func(takesOff func(int) bool, n int) int { // it asks twice in each round
			for low, high := 1, n; ; {
				switch middle := (low + high) / 2; {
				case !takesOff(middle):
					low = middle + 1
				case takesOff(middle - 1):
					high = middle - 1
				default:
					return middle
				}
			}
		},
	},
	"friendDegree": {
		func(h graph) float64 {
			degrees := stats.Floats(h.Degrees())
			return floats.Dot(degrees, degrees) / max(floats.Sum(degrees), 1)
		},
		func(h graph) float64 {
			mean, variance := stat.PopMeanVariance(stats.Floats(h.Degrees()), nil)
			return pick(mean == 0, 0, mean+variance/mean)
		},
	},
	"herdImmunity": {
		func(r0 float64) float64 { return pick(r0 <= 1, 0, (r0-1)/r0) },
		func(r0 float64) float64 { return 1 - 1/max(r0, 1) },
	},
	"outbreakSize": {
		func(h graph, source int, vaccinated []int) int {
			var visit func(v int) int
			visit = func(v int) int {
				if slices.Contains(vaccinated, v) {
					return 0
				}
				vaccinated = append(vaccinated, v)
				size := 1
				for _, u := range h.Neighbours(v) {
					size += visit(u)
				}
				return size
			}
			return visit(source)
		},
		func(h graph, source int, vaccinated []int) int {
			infected := []int{source}
			for range h.NumNodes() {
				for e := range h.NumHyperedges() {
					if slices.ContainsFunc(h.Members(e), among(infected)) {
						infected = distinct(append(infected, slices.DeleteFunc(h.Members(e), among(vaccinated))...))
					}
				}
			}
			return len(infected)
		},
	},
	"detectionTime": {
		func(infectedAt, sentinels []int, steps int) (step int) {
			for step <= steps && !slices.ContainsFunc(sentinels, func(v int) bool { return infectedAt[v] == step }) {
				step++
			}
			return step
		},
		func(infectedAt, sentinels []int, steps int) int {
			for i, v := range sentinels {
				sentinels[i] = pick(infectedAt[v] < 0, steps+1, infectedAt[v])
			}
			return slices.Min(append(sentinels, steps+1))
		},
	},
}

func driftOf(rho, a, b float64) float64 { return rho * ((1-rho)*(a+b*rho) - 1) }

// searchOnAGrid returns the first share that grows, less an offset.
func searchOnAGrid(share func(i int) float64, offset float64) any {
	return func(a, b float64) float64 {
		for i := 1; i <= 1000; i++ {
			if driftOf(share(i), a, b) > 0 {
				return share(i) - offset
			}
		}
		return 1
	}
}

type bestFunc = func(scores []float64, taken []int) int

// tieBreakers returns an answer that takes the first node of a tie, one that takes the last, and some that take any.
func tieBreakers(answer func(best bestFunc) any) []any {
	breakingBy := func(choose func(ties int) int) any {
		return answer(func(scores []float64, taken []int) int {
			var ties []int
			top := scores[seed.Best(scores, taken)]
			for v, score := range scores {
				if score == top && !slices.Contains(taken, v) {
					ties = append(ties, v)
				}
			}
			return ties[choose(len(ties))]
		})
	}
	all := []any{answer(seed.Best), breakingBy(func(ties int) int { return ties - 1 })}
	for randomSeed := range uint64(5) {
		all = append(all, breakingBy(rand.New(rand.NewPCG(randomSeed, 1)).IntN))
	}
	return all
}

func pickInTurn(best bestFunc, n, k int, worth worthFunc) (seeds []int) {
	for range k {
		scores := make([]float64, n)
		for v := range scores {
			scores[v] = worth(seeds, v)
		}
		seeds = append(seeds, best(scores, seeds))
	}
	return seeds
}

func TestEveryWayToWriteARightAnswerPasses(t *testing.T) {
	for _, name := range exerciseNames() {
		if len(rightAnswers[name]) < 2 {
			t.Errorf("%s needs more right answers", name)
		}
		if isContest(name) && testing.Short() {
			continue
		}
		for i, answer := range rightAnswers[name] {
			if v := Check(t.Context(), name, answer); !v.Passed {
				t.Errorf("answer %d: %v", i, v)
			}
		}
	}
}

func TestARightStepPassesWhateverItsLuck(t *testing.T) {
	step := rightAnswer("step").(func(graph, []bool, float64, *rand.Rand) []bool)
	for randomSeed := range uint64(10) {
		own := rand.New(rand.NewPCG(randomSeed, 3))
		if v := Check(t.Context(), "step", func(h graph, infected []bool, beta float64, _ *rand.Rand) []bool { return step(h, infected, beta, own) }); !v.Passed {
			t.Error(v)
		}
	}
}
