package sweep_test

import (
	"context"
	"fmt"
	"log"

	"hyperseed/engine/sweep"
)

func ExampleRun() {
	plan := sweep.Plan{Data: []string{"davis"}, Beta: []float64{0, 1}, Algorithms: []string{"hdd", "degree"}, K: 2}
	results, err := sweep.Run(context.Background(), plan, "") // or a folder, to save and resume
	if err != nil {
		log.Fatal(err)
	}
	for _, p := range results.Points {
		fmt.Println(p.Beta, p.Algorithm, p.Spread())
	}
	// Output:
	// 0 HDD 2
	// 0 Degree 2
	// 1 HDD 18
	// 1 Degree 18
}
