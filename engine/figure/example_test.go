package figure_test

import (
	"fmt"
	"log"
	"os"
	"path/filepath"

	"hyperseed/engine/figure"
	"hyperseed/engine/hypergraph"
)

func Example() {
	h := hypergraph.New([][]string{{"a", "b", "c"}, {"c", "d", "e"}})
	panels := figure.Grid(2, figure.Hypergraph(h, 2), figure.Graph(h, 2))
	panels.Plots[0].Title.Text = "Two groups"
	panels.Plots[1].Title.Text = "Six pairs"

	dir, err := os.MkdirTemp("", "figures")
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = os.RemoveAll(dir) }()
	fmt.Println(figure.Save(panels, filepath.Join(dir, "groups.pdf")))
	fmt.Println(figure.Save(panels, "groups.doc"))
	// Output:
	// <nil>
	// saving groups.doc: a figure's file name must end in .pdf, .svg or .png
}
