package cover

import (
	"slices"
	"testing"

	"hyperseed/engine/internal/compact"
	"hyperseed/engine/internal/goal"
	"hyperseed/engine/internal/sim"
)

// screened returns the sizes of the groups, apart from each other, in which the screen leaves a candidate. Node 0 is given.
func screened(t *testing.T, groupsBySize map[int]int) (kept []int) {
	var members compact.Lists
	for size := 100; size > 0; size-- {
		for range groupsBySize[size] {
			for range size {
				members.Items = append(members.Items, int32(len(members.Items)))
			}
			members.Close()
		}
	}
	n := len(members.Items)
	terms := goal.Plain(n, 25)
	terms.Given, terms.Open[0] = []int{0}, false
	s := newSource(sim.NewModel(compact.New(make([]string, n), members), sim.Rule{Kind: sim.Contact, Beta: 0.01, Steps: 25}), terms)
	request := Request{Methods: []Method{Lists}, Memory: 1 << 30, Terms: terms}
	if pilot, err := s.scout(t.Context(), 1); err != nil || !s.screens(pilot, request, maskBits) {
		t.Fatalf("%+v is not screened: %v", pilot, err)
	}
	if err := s.screen(t.Context(), request, 25, maskBits, 1); err != nil || terms.Open[0] {
		t.Fatalf("got %v, and the given seed is open: %v", err, terms.Open[0])
	}
	for e := range int32(members.Len()) {
		if slices.ContainsFunc(members.At(e), func(v int32) bool { return terms.Open[v] }) {
			kept = append(kept, members.Size(e))
		}
	}
	return kept
}

func TestTheScreenDropsWhatNoSeedLosesTo(t *testing.T) {
	if got, want := screened(t, map[int]int{5: 40, 2: 6000}), slices.Repeat([]int{5}, 40); !slices.Equal(got, want) {
		t.Errorf("groups of these sizes are kept: %v", got)
	}
}

// The members of the big groups have the highest ceilings, but a few of them reach all the others.
func TestTheScreenLooksBeyondTheHighestCeilings(t *testing.T) {
	got := screened(t, map[int]int{40: 4, 10: 30, 2: 6000})
	if want := slices.Concat(slices.Repeat([]int{40}, 4), slices.Repeat([]int{10}, 30)); len(got) < len(want) || !slices.Equal(got[:len(want)], want) {
		t.Errorf("groups of these sizes are kept: %v", got)
	}
}
