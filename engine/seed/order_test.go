package seed_test

import (
	"slices"
	"testing"

	"hyperseed/engine/hypergraph"
	"hyperseed/engine/internal/enginetest"
	"hyperseed/engine/seed"
	"hyperseed/engine/spread"
	"hyperseed/engine/stats"
)

func TestOrderOfHyperedges(t *testing.T) {
	h := enginetest.FromEdges(6, []int{0, 1}, []int{0, 1, 2, 3}, []int{4}, []int{3, 4, 5})
	h = enginetest.Must(h.WithHyperedgeLabels([]string{"d", "c", "b", "a"})) // a dual that sorts its labels would reverse the numbers
	dual, sizes := h.HyperedgesAsNodes(), stats.Floats(h.Sizes())
	smallest := seed.ByScore("smallest", func(_ *hypergraph.Hypergraph, e int) float64 { return -float64(h.Size(e)) })
	inOrder := seed.ByFunc("in order", func(_ *hypergraph.Hypergraph, k int) []int { return enginetest.Range(k) })
	for _, c := range []struct {
		rule seed.Algorithm
		goal spread.Goal
		want []int
	}{
		{seed.Size{}, spread.Goal{K: 3}, []int{1, 3, 0}},
		{seed.Size{}, spread.Goal{K: 2, Exclude: enginetest.Must(dual.Nodes("a"))}, []int{1, 0}},
		{seed.Size{}, spread.Goal{K: 1, Given: []int{1}, Candidates: []int{0, 1, 2}}, []int{0}},
		{seed.Size{}, spread.Goal{Budget: 5, Costs: sizes}, []int{1, 2}},
		{smallest, spread.Goal{Budget: 5, Costs: sizes}, []int{2, 0}},
		{inOrder, spread.Goal{Budget: 3, Costs: sizes}, []int{0, 2}},
	} {
		if got := enginetest.Must(seed.Order(t.Context(), dual, nil, c.goal, c.rule)); !slices.Equal(got, c.want) {
			t.Errorf("%s for %+v: got %v, want %v", c.rule.Name(), c.goal, got, c.want)
		}
	}

	_, err := seed.Order(t.Context(), dual, nil, spread.Goal{K: 5}, seed.Size{})
	enginetest.WantError(t, err, "only 4 hyperedges")
	_, err = seed.Order(t.Context(), dual, nil, spread.Goal{Budget: 1, Costs: sizes[:2]}, seed.Size{})
	enginetest.WantError(t, err, "2 costs for 4 hyperedges")
	_, err = dual.Nodes("e")
	enginetest.WantError(t, err, `unknown hyperedge "e"`)
}
