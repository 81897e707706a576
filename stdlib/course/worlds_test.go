package course

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"hyperseed/engine/spread"
)

func TestWorldsAgreeWithTheEngine(t *testing.T) {
	const runs = 4000
	process := spread.Contact{Beta: 0.2, Steps: 6}
	w := must(NewWorlds(t.Context(), Town(), process, runs, 1))
	for _, seeds := range [][]int{{0}, {21}, {0, 1, 2}, {4, 10, 17}} {
		want := must(spread.Estimate(t.Context(), Town(), process, seeds, spread.Options{Runs: runs}))
		if got := w.Spread(seeds); math.Abs(got-want.Mean) > 4*math.Sqrt2*want.StdErr {
			t.Errorf("seeds %v spread to %v, and in the engine to %v", seeds, got, want)
		}
	}
}

func TestReachAndSourcesMatchPlayingTheArrows(t *testing.T) {
	const n = 70 // more than one word of bits
	h := randomHypergraph(rand.New(rand.NewPCG(1, 1)), n, 60)
	w := must(NewWorlds(t.Context(), h, spread.Contact{Beta: 0.5, Steps: 4}, 3, 1))
	for world := range w.Len() {
		for u := range n {
			infectedAt := map[int]int{u: 0}
			for _, a := range w.Arrows(world) {
				step, spreads := infectedAt[a.From]
				if _, already := infectedAt[a.To]; spreads && step < a.Step && !already {
					infectedAt[a.To] = a.Step
				}
			}
			reach := w.Reach(world, []int{u})
			for v := range n {
				if _, want := infectedAt[v]; slices.Contains(reach, v) != want || slices.Contains(w.Sources(world, v), u) != want {
					t.Fatalf("world %d: whether %d infects %d should be %v", world, u, v, want)
				}
			}
		}
	}
}

func TestNewWorldsRefusesBadSizes(t *testing.T) {
	for _, count := range []int{0, 1e9} {
		if _, err := NewWorlds(t.Context(), Town(), spread.Contact{Beta: 0.1, Steps: 5}, count, 1); err == nil {
			t.Errorf("%d worlds: no error", count)
		}
	}
}
