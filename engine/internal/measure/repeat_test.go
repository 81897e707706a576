package measure

import (
	"context"
	"testing"

	"hyperseed/engine/hypergraph"
	"hyperseed/engine/internal/enginetest"
	"hyperseed/engine/seed"
)

func TestOnlyQuickAlgorithmsOfUsersAreCalledAgain(t *testing.T) {
	h := enginetest.Load(t, "davis")
	calledAgain := func(algorithm seed.Algorithm, seconds float64) (called bool) {
		first := enginetest.Must(Select(t.Context(), h, nil, 2, algorithm))
		first.Seconds = seconds
		enginetest.Must(Repeats(t.Context(), first, func(context.Context) (Call, error) { called = true; return first, nil }))
		return called
	}
	for _, algorithm := range append(seed.Paper(), &seed.HDD{}, seed.Named("Mine", seed.WithRNG(seed.Random{}, 1))) {
		if calledAgain(algorithm, 0) {
			t.Errorf("the built-in %s is called again", algorithm.Name())
		}
	}
	mine := seed.ByScore("HDD", func(h *hypergraph.Hypergraph, v int) float64 { return float64(h.Degree(v)) })
	if !calledAgain(mine, 0.9) || calledAgain(mine, 1.1) {
		t.Error("a user's algorithm must be called again if, and only if, it is quick")
	}
}
