package dataset_test

import (
	"context"
	"fmt"
	"log"

	"hyperseed/engine/dataset"
)

func ExampleLoad() {
	h, err := dataset.Load(context.Background(), "davis")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(h.NumNodes(), "women,", h.NumHyperedges(), "events,", h.NumIncidences(), "attendances")
	fmt.Println(h.Labels(h.Members(0)))
	// Output:
	// 18 women, 14 events, 89 attendances
	// [Brenda Rogers Evelyn Jefferson Laura Mandeville]
}
