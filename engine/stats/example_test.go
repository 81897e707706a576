package stats_test

import (
	"context"
	"fmt"
	"log"

	"hyperseed/engine/hypergraph"
	"hyperseed/engine/stats"
)

func ExampleSummarise() {
	h := hypergraph.New([][]string{{"a", "b", "c"}, {"c", "d", "e"}})
	summary, err := stats.Summarise(context.Background(), h)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(summary)
	// Output:
	// property                         value
	// ------------------------------  ------
	// nodes                                5
	// hyperedges                           2
	// incidences                           6
	// mean degree                     2.4000
	// mean hyperdegree                1.2000
	// mean size                       3.0000
	// clustering                      0.8667
	// mean path                       1.4000
	// mean path with self-pairs       1.1200
	// diameter                             2
	// link density                    0.6000
	// degree–hyperdegree correlation  1.0000
}

func ExampleDistribution() {
	degrees := []int{2, 2, 4, 2, 2}
	fmt.Println(stats.Distribution(degrees))
	fmt.Printf("%.3f\n", stats.CV(degrees))
	// Output:
	// [2 4] [0.8 0.2]
	// 0.333
}
