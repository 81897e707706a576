package sampling_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"hyperseed/engine/internal/compact"
	"hyperseed/engine/internal/cover/sampling"
	"hyperseed/engine/internal/enginetest"
	"hyperseed/engine/internal/goal"
	"hyperseed/engine/internal/rank"
	"hyperseed/engine/internal/sim"
)

func TestGainOfAHyperedgeIsWhatItAddsToTheSpread(t *testing.T) {
	const n, m = 150, 120
	h, used := enginetest.Random(rand.New(rand.NewPCG(5, 5)), n, m, 5), map[sampling.Method]bool{}
	terms := goal.Plain(m, 1)
	terms.Members, terms.Total = (*compact.Graph)(h).Members(), n
	var all []int32
	for e := range int32(m) {
		all = append(all, e)
	}
	for _, kind := range []sim.Kind{sim.Contact, sim.Cascade} {
		for _, plan := range plansOf(t, h, sim.Rule{Kind: kind, Beta: 0.2, Steps: 4}, terms, allMethods...) {
			used[plan.Method] = true
			for _, isStored := range []bool{true, false} {
				sample, gains, bounds := draw(t, plan, 3, 10, 30), make([]float64, m), make([]float64, m)
				if !isStored {
					sample.StopStoring()
				}
				for range 8 {
					top := enginetest.Must(sample.TopGains(t.Context(), func(int32) bool { return true }, 3))
					if sample.Gains(t.Context(), all, gains) != nil || sample.GainBounds(t.Context(), all, bounds) != nil {
						t.Fatal("the gains could not be counted")
					}
					if e := slices.IndexFunc(all, func(e int32) bool { return bounds[e] < gains[e] }); e >= 0 {
						t.Errorf("method %d: hyperedge %d gains %v, above its bound %v", plan.Method, e, gains[e], bounds[e])
					}
					best, before := rank.Top(gains, 3), enginetest.Must(sample.Spread(t.Context()))
					if slices.ContainsFunc(best, func(e int) bool { return top[e] != gains[e] }) {
						t.Errorf("method %d: the highest gains are those of %v, but got %v", plan.Method, best, rank.Top(top, 3))
					}
					sample.Add(int32(best[0]))
					if added := enginetest.Must(sample.Spread(t.Context())) - before; math.Abs(added-gains[best[0]]) > 1e-9 {
						t.Errorf("method %d: the gain is %v, but the spread grew by %v", plan.Method, gains[best[0]], added)
					}
				}
			}
		}
	}
	if len(used) != len(allMethods) {
		t.Errorf("only these methods were tested: %v", used)
	}
}
