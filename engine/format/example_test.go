package format_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"hyperseed/engine/format"
)

func ExampleReadFrom() {
	file := strings.NewReader("Person;Club\nAnn;chess\nBob;chess\nBob;choir\n")
	h, err := format.ReadFrom(context.Background(), file, "clubs.csv")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(h.NumNodes(), h.NumHyperedges(), h.Notes())
	// Output: 2 2 [Read as bipartite-csv: nodes from column "Person", hyperedges from "Club", separated by semicolons.]
}

func ExampleFromRows() {
	rows := [][]string{{"chess", "Ann"}, {"chess", "Bob"}, {"choir", "Bob"}}
	h, err := format.FromRows(context.Background(), rows, format.Options{NodeColumn: "2"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(h.Labels(h.Members(0)), h.Labels(h.Members(1)))
	// Output: [Ann Bob] [Bob]
}
