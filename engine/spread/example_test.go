package spread_test

import (
	"context"
	"fmt"
	"log"

	"hyperseed/engine/hypergraph"
	"hyperseed/engine/spread"
)

func ExampleEstimate() {
	h := hypergraph.New([][]string{{"Ann", "Bo", "Cy"}})
	// In one step Ann infects each of the two others with probability 1/2.
	result, err := spread.Estimate(context.Background(), h, spread.Contact{Beta: 0.5, Steps: 1}, []int{0}, spread.Options{Runs: 10_000})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.1f ± %.3f\n", result.Mean, result.StdErr)
	// Output: 2.0 ± 0.007
}

func ExampleByStep() {
	// A node follows once two of its neighbours have.
	twoFriends := spread.ByStep("two friends", 5, func(h *hypergraph.Hypergraph, s *spread.State) {
		friends := make([]int, h.NumNodes())
		for _, u := range s.Infected() {
			for _, v := range h.Neighbours(u) {
				if friends[v]++; friends[v] == 2 {
					s.Infect(v)
				}
			}
		}
	})
	h := hypergraph.New([][]string{{"a", "b", "c"}, {"b", "c", "d"}, {"d", "e"}})
	run, err := spread.Trace(context.Background(), h, twoFriends, []int{0, 1})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(run.Counts())
	// Output: [2 3 4 4 4 4]
}
