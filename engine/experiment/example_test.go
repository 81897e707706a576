package experiment_test

import (
	"context"
	"fmt"
	"log"

	"hyperseed/engine/experiment"
	"hyperseed/engine/hypergraph"
	"hyperseed/engine/seed"
	"hyperseed/engine/spread"
)

// Two clubs: the larger has met three times.
var clubs = hypergraph.New([][]string{
	{"a", "b", "c", "d"}, {"a", "b", "c", "d"}, {"a", "b", "c", "d"},
	{"x", "y", "z"},
})

func ExampleCompare() {
	c, err := experiment.Compare(context.Background(), clubs, spread.Contact{Beta: 1, Steps: 1}, 3, seed.HDD{}, seed.Degree{})
	if err != nil {
		log.Fatal(err)
	}
	for _, r := range c.Results {
		fmt.Printf("%s %v %.3f\n", r.Name, r.Curve, r.AUC)
	}
	// Output:
	// HDD [4 7 7] 0.610
	// Degree [4 4 4] 0.390
}
