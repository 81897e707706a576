package hypergraph_test

import (
	"fmt"

	"gonum.org/v1/gonum/mat"

	"hyperseed/engine/hypergraph"
)

func Example() {
	h := hypergraph.New([][]string{{"Ann", "Bo", "Cy"}, {"Bo", "Cy"}, {"Cy", "Di"}})
	const cy = 2 // nodes are numbered in label order
	fmt.Println(h.Label(cy), h.Hyperdegree(cy), h.Labels(h.Neighbours(cy)))
	fmt.Println(mat.Formatted(h.Adjacency()))
	// Output:
	// Cy 3 [Ann Bo Di]
	// ⎡0  1  1  0⎤
	// ⎢1  0  2  0⎥
	// ⎢1  2  0  1⎥
	// ⎣0  0  1  0⎦
}
