package experiment_test

import (
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"hyperseed/engine/experiment"
	"hyperseed/engine/internal/enginetest"
	"hyperseed/engine/seed"
	"hyperseed/engine/spread"
)

func TestRankMatchesExactEnumeration(t *testing.T) {
	const runs = 4000
	rng := rand.New(rand.NewPCG(1, 1))
	processes := append(enginetest.Submodular(0.4, 2), spread.Threshold{Theta: 0.5, Steps: 2}, spread.Final(spread.SIS{Beta: 0.5, Gamma: 0.3, Steps: 2}))
	for _, process := range processes {
		small := enginetest.Random(rng, 5, 5, 4)
		var edges [][]int
		for e := range small.NumHyperedges() {
			edges = append(edges, small.Members(e))
		}
		for n, runs := range map[int]int{5: runs, 2500: runs / 40} { // among many isolated nodes, reverse sets are cheaper
			r := enginetest.Must(experiment.Rank(t.Context(), enginetest.FromEdges(n, edges...), process, spread.Options{Runs: runs}))
			for v := range 5 {
				want, variance := enginetest.Exact(small, process, []int{v})
				if math.Abs(r.Spread[v]-want) > 4.5*r.StdErr[v]+1e-9 || r.StdErr[v] > 1.5*math.Sqrt(max(variance, want-1)/float64(r.Runs)) {
					t.Errorf("%v on %s: node %d has %v ± %v, want %v", process, small.Name(), v, r.Spread[v], r.StdErr[v], want)
				}
			}
		}
	}
}

func TestRankIsTheSameOnAnyCores(t *testing.T) {
	h := enginetest.Load(t, "davis")
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	one := enginetest.Must(experiment.Rank(t.Context(), h, nil))
	runtime.GOMAXPROCS(5)
	if many := enginetest.Must(experiment.Rank(t.Context(), h, nil)); !slices.Equal(one.Spread, many.Spread) || !slices.Equal(one.StdErr, many.StdErr) {
		t.Errorf("got %v and %v", one, many)
	}
}

func TestTauCountsEveryPair(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 300 {
		n := rng.IntN(25)
		x, y := make([]float64, n), make([]float64, n)
		for i := range n {
			x[i], y[i] = float64(rng.IntN(4)), float64(rng.IntN(1+n))
		}
		var agree, untiedX, untiedY float64
		sign := func(d float64) float64 { return max(-1, min(1, d)) }
		for i := range n {
			for j := range i {
				dx, dy := sign(x[i]-x[j]), sign(y[i]-y[j])
				agree, untiedX, untiedY = agree+dx*dy, untiedX+dx*dx, untiedY+dy*dy
			}
		}
		for i := range x {
			if x[i] == 0 {
				x[i] = math.NaN()
			}
		}
		got, want := enginetest.Must((&experiment.Ranking{Spread: y}).Tau(x)), agree/math.Sqrt(untiedX*untiedY)
		if math.IsNaN(got) != math.IsNaN(want) || math.Abs(got-want) > 1e-12 {
			t.Fatalf("%v and %v: got %v, want %v", x, y, got, want)
		}
	}
	_, err := (&experiment.Ranking{}).Tau([]float64{1})
	enginetest.WantError(t, err, "1 scores for 0 nodes")
}

func TestScoresAreThoseThatAlgorithmsRankBy(t *testing.T) {
	h, scored := enginetest.Random(rand.New(rand.NewPCG(3, 3)), 40, 40, 4), 0
	for _, name := range seed.Names() {
		algorithm := enginetest.Must(seed.ByName(name))
		scores, err := seed.Scores(t.Context(), h, algorithm)
		if err != nil {
			enginetest.WantError(t, err, "no fixed score", algorithm.Name())
		} else if scored++; !slices.Equal(seed.Top(scores, 40), enginetest.Must(algorithm.Select(t.Context(), h, nil, 40))) {
			t.Errorf("%s has the scores %v", name, scores)
		}
	}
	if scored != 10 {
		t.Errorf("%d algorithms have scores", scored)
	}
}
