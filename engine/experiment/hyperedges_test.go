package experiment_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"hyperseed/engine/dataset"
	"hyperseed/engine/experiment"
	"hyperseed/engine/hypergraph"
	"hyperseed/engine/internal/enginetest"
	"hyperseed/engine/seed"
	"hyperseed/engine/spread"
	"hyperseed/engine/stats"
	"hyperseed/engine/support/cputime"
)

var smallest = seed.ByScore("Smallest", func(dual *hypergraph.Hypergraph, e int) float64 { return -float64(dual.Hyperdegree(e)) })

func TestEachPointOfAHyperedgeCurveIsTheSpreadOfTheMembers(t *testing.T) {
	h := enginetest.Load(t, "davis")
	goal := spread.Goal{K: 3, Given: []int{0}, Values: stats.Floats(h.Hyperdegrees())}
	for _, process := range []spread.Process{spread.Contact{Beta: 0.02, Steps: 5}, spread.Final(spread.SIS{Beta: 0.02, Gamma: 0.3, Steps: 5})} {
		c := enginetest.Must(experiment.CompareHyperedges(t.Context(), h, process, goal, seed.Greedy{Effort: 0.1}, seed.Size{}, smallest))
		for _, r := range c.Results {
			nodes := h.Members(0)
			for i, e := range r.Chosen {
				nodes = slices.Compact(slices.Sorted(slices.Values(append(nodes, h.Members(e)...))))
				if want := enginetest.Must(spread.Worth(t.Context(), h, process, nodes, goal.Values)).Mean; math.Abs(r.Curve[i]-want) > 1e-9 {
					t.Errorf("%s under %v: point %d is %v, want %v", r.Name, process, i, r.Curve[i], want)
				}
			}
			if len(r.Curve) != 3 || !slices.Equal(slices.Sorted(slices.Values(r.Seeds)), nodes) {
				t.Errorf("got %+v", r)
			}
		}
		if text := c.String(); !strings.Contains(text, "AUC") || !strings.Contains(text, "largest nearly always win") {
			t.Errorf("got\n%s", text)
		}
	}
}

func TestCompareHyperedgesWithinABudget(t *testing.T) {
	h := hypergraph.New([][]string{{"a", "b", "c"}, {"d"}, {"e", "f"}, {"f", "g", "h", "i", "j"}})
	h = enginetest.Must(h.WithHyperedgeLabels([]string{"z", "y", "x", "w"}))
	goal := spread.Goal{Budget: 3, Costs: stats.Floats(h.Sizes())}
	c := enginetest.Must(experiment.CompareHyperedges(t.Context(), h, spread.Reactive{Beta: 1, Steps: 1}, goal, seed.Greedy{}, seed.Size{}, smallest))
	var got []string
	for _, r := range c.Results {
		got = append(got, fmt.Sprint(r.Chosen, r.Cost, r.Curve, r.AUC))
	}
	if want := []string{"[2 1] 3 [6 7] NaN", "[0] 3 [3] NaN", "[1 2] 3 [1 7] NaN"}; !slices.Equal(got, want) || c.K != 2 {
		t.Errorf("got %q", got)
	}
	if text := c.String(); strings.Contains(text, "AUC") || strings.Contains(text, "largest nearly") || !strings.Contains(text, "a budget of 3") {
		t.Errorf("got\n%s", text)
	}
	if text := strings.Join(strings.Fields(c.Seeds().String()), " "); !strings.Contains(text, "1 x z y 2 y x") {
		t.Errorf("got %s", text)
	}
}

// mostNewMembers is a stronger baseline than size: it always takes the hyperedge with the most members that are not seeds yet.
var mostNewMembers = seed.ByFunc("Most new members", func(dual *hypergraph.Hypergraph, k int) (chosen []int) {
	newMembers, isSeed := stats.Floats(dual.Hyperdegrees()), make([]bool, dual.NumHyperedges())
	for len(chosen) < k {
		chosen = append(chosen, seed.Best(newMembers, chosen))
		for _, v := range dual.Hyperedges(chosen[len(chosen)-1]) {
			if !isSeed[v] {
				for _, e := range dual.Members(v) {
					newMembers[e]--
				}
			}
			isSeed[v] = true
		}
	}
	return chosen
})

// BenchmarkSeedingHyperedges reports Greedy's time for K = 25 hyperedges, and its spread as a multiple of that of the best
// usual baseline, and of that of mostNewMembers. It fails if any of them is ahead by more than noise.
func BenchmarkSeedingHyperedges(b *testing.B) {
	for _, process := range []spread.Process{enginetest.Paper, spread.SIR{Beta: 0.01, Gamma: 0.1, Steps: 25}} {
		for _, name := range dataset.PaperNames() {
			b.Run(process.Name()+"/"+name, func(b *testing.B) {
				h, goal := enginetest.Load(b, name), spread.Goal{K: 25}
				cpuBefore := cputime.Seconds()
				for b.Loop() {
					enginetest.Must(seed.SolveHyperedges(b.Context(), h, process, goal, seed.Greedy{}, spread.Options{Runs: 2}))
				}
				b.ReportMetric((cputime.Seconds()-cpuBefore)/float64(b.N), "cpu-s")

				algorithms := append([]seed.Algorithm{seed.Greedy{}, mostNewMembers}, seed.HyperedgeBaselines()...)
				c := enginetest.Must(experiment.CompareHyperedgesWith(b.Context(), h, process, goal, spread.Options{Runs: 2000}, algorithms...))
				var spreads []float64
				for _, r := range c.Results {
					spreads = append(spreads, r.Curve[goal.K-1])
					if d := enginetest.Must(c.Difference("Greedy", r.Name)); d.Mean < -3*d.StdErr {
						b.Error(d)
					}
				}
				b.ReportMetric(spreads[0]/spreads[1], "of-most-new-members")
				b.ReportMetric(spreads[0]/slices.Max(spreads[2:]), "of-best-baseline")
			})
		}
	}
}
