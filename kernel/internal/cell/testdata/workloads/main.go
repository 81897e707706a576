// This file makes a program of a workload, which prints its seconds and its result.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"time"

	"hyperseed/engine/dataset"
)

func main() {
	repeats := flag.Int("repeats", 1, "how often to do the work")
	flag.Parse()
	h, err := dataset.Load(context.Background(), "algebra")
	if err != nil {
		log.Fatal(err)
	}
	var result string
	start := time.Now()
	for range *repeats {
		result = Work(context.Background(), h)
	}
	fmt.Println(time.Since(start).Seconds(), result)
}
