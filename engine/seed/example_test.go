package seed_test

import (
	"context"
	"fmt"
	"log"

	"hyperseed/engine/hypergraph"
	"hyperseed/engine/seed"
	"hyperseed/engine/spread"
)

// Two clubs: the larger has met three times.
var clubs = hypergraph.New([][]string{
	{"a", "b", "c", "d"}, {"a", "b", "c", "d"}, {"a", "b", "c", "d"},
	{"x", "y", "z"},
})

func Example() {
	for _, algorithm := range []seed.Algorithm{seed.Degree{}, seed.HDD{}} {
		seeds, err := algorithm.Select(context.Background(), clubs, spread.Contact{Beta: 0.5, Steps: 3}, 2)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(algorithm.Name(), clubs.Labels(seeds))
	}
	// Output:
	// Degree [a b]
	// HDD [a x]
}

func ExampleCertify() {
	seeds, err := clubs.Nodes("a", "b")
	if err != nil {
		log.Fatal(err)
	}
	certificate, err := seed.Certify(context.Background(), clubs, spread.Contact{Beta: 1, Steps: 1}, seeds)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("at least %.2f of the optimum\n", certificate.Guarantee)
	// Output: at least 0.57 of the optimum
}
