package generate_test

import (
	"context"
	"fmt"
	"log"

	"hyperseed/engine/generate"
)

func ExampleHyperCL() {
	h, err := generate.HyperCL(context.Background(), 1000, 1000, 2.1, 1)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(h.Name(), "has", h.NumNodes(), "nodes and", h.NumHyperedges(), "hyperedges")
	// Output: HyperCL, Θ = 2.1 has 1000 nodes and 1000 hyperedges
}

func ExampleHyperCLFrom() {
	_, err := generate.HyperCLFrom(context.Background(), []int{3, 0, 1}, []int{2, 3}, 1)
	fmt.Println(err)
	// Output: hyperedge 1 of size 3 cannot be filled: 2 nodes have a hyperdegree above 0
}
