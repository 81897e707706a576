package spread_test

import (
	"math/rand/v2"
	"testing"

	"hyperseed/engine/generate"
	"hyperseed/engine/spread"
)

func TestEstimatesEqualEstimateForEachSet(t *testing.T) {
	ctx, chance := t.Context(), rand.New(rand.NewPCG(1, 2))
	h, err := generate.HyperCL(ctx, 60, 80, 2.1, 1)
	if err != nil {
		t.Fatal(err)
	}
	sets := make([][]int, 35) // more than one pass can hold
	for i := range sets {
		sets[i] = chance.Perm(h.NumNodes())[:chance.IntN(6)]
	}
	for _, name := range spread.Names() {
		process, _ := spread.New(name, nil)
		prepared, err := spread.Prepare(ctx, h, process)
		if err != nil {
			t.Fatal(err)
		}
		for _, options := range []spread.Options{{Runs: 20, RNG: 3}, {Runs: 20, Share: 0.1}} {
			all, err := prepared.Estimates(ctx, sets, options)
			if err != nil {
				t.Fatal(err)
			}
			for i, seeds := range sets {
				want, _ := spread.Estimate(ctx, h, process, seeds, options)
				if one, _ := prepared.Estimate(ctx, seeds, options); *all[i] != *want || *one != *want {
					t.Errorf("%s from %v with %+v: got %v and %v, want %v", name, seeds, options, all[i], one, want)
				}
			}
		}
	}
}
