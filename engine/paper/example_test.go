package paper_test

import (
	"context"
	"fmt"
	"log"

	"hyperseed/engine/hypergraph"
	"hyperseed/engine/paper"
	"hyperseed/engine/stats"
)

func ExampleJudge() {
	h := hypergraph.New([][]string{{"a", "b", "c"}, {"c", "d", "e"}})
	summary, err := stats.Summarise(context.Background(), h)
	if err != nil {
		log.Fatal(err)
	}
	for _, verdict := range paper.Judge(paper.Evidence{Summaries: []stats.Summary{summary}}) {
		if verdict.Ruling != paper.NotTested {
			fmt.Printf("%s: %s\n%s\n", verdict.Claim, verdict.Ruling, verdict.Evidence)
		}
	}
	// Output:
	// In the real data, degree and hyperdegree correlate above 0.5: holds
	// True in 1 of 1 data sets. Pearson's coefficient: 1.00.
}
