package blocking

import (
	"math/rand/v2"
	"slices"
	"testing"

	"hyperseed/engine/internal/sim"
	"hyperseed/engine/outbreak/internal/runs"
	"hyperseed/engine/outbreak/internal/search"
)

const testItems = 12

// randomGraph returns a graph whose items are its nodes, or else random hyperedges. A few edges cannot be blocked.
func randomGraph(random *rand.Rand, hyperedges bool) *graph {
	g := &graph{first: []int32{0}}
	for u := range testItems {
		for range 1 + random.IntN(3) {
			e := edge{to: 1 + random.Int32N(testItems-1), step: int32(min(u, 1)) * (1 + random.Int32N(6))}
			if e.item = e.to; hyperedges {
				e.item = random.Int32N(testItems)
			}
			if e.item == 3 {
				e.item = noItem
			}
			g.edges = append(g.edges, e)
		}
		g.first = append(g.first, int32(len(g.edges)))
	}
	return g
}

// plainSpread relaxes every edge that is not blocked, until nothing changes.
func plainSpread(g *graph, c clock, blocked []int) (spread int) {
	times := slices.Repeat([]int32{never}, g.numNodes())
	for range g.numNodes() {
		for u := range g.numNodes() {
			for _, e := range g.edges[g.first[u]:g.first[u+1]] {
				step, isInTime := int32(0), u == 0
				if times[u] != never {
					step, isInTime = c.arrival(&e, times[u])
				}
				if isInTime && !slices.Contains(blocked, int(e.item)) {
					times[e.to] = min(times[e.to], step)
				}
			}
		}
	}
	return len(slices.DeleteFunc(times, func(t int32) bool { return t == never }))
}

func TestSavingsAndPrefixesAgainstAPlainSearch(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for trial := range 2000 {
		c, hyperedges := clock{isAbsolute: trial%2 == 0, lastStep: 4 + random.Int32N(12)}, trial%4 < 2
		g, list := randomGraph(random, hyperedges), random.Perm(testItems)[:3]
		finder := dominatorFinder{relay: relay{clock: c}, itemsRepeat: hyperedges, onPath: sim.NewMarks(testItems)}
		tally, isBlocked, spreads := search.NewTally(testItems), make([]bool, testItems), make([]float64, len(list)+1)
		(&prefixCounter{relay: relay{clock: c}}).count(g, runs.Places(list, testItems), spreads)
		for k := range spreads {
			finder.evaluate(g, isBlocked, &tally)
			spread := plainSpread(g, c, list[:k])
			if int(spreads[k]) != spread || int(tally.Loss) != spread {
				t.Fatalf("%+v in %+v without %v: the spreads are %v and %d, want %d", c, g, list[:k], spreads[k], tally.Loss, spread)
			}
			for item := range testItems {
				if got, want := tally.Gain(int32(item)), spread-plainSpread(g, c, append(list[:k:k], item)); int(got) != want {
					t.Fatalf("%+v in %+v without %v: item %d saves %v, want %d", c, g, list[:k], item, got, want)
				}
			}
			isBlocked[list[min(k, len(list)-1)]] = true
		}
	}
}
