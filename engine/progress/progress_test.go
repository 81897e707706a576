package progress_test

import (
	"context"
	"fmt"
	"slices"
	"sync"
	"testing"

	"hyperseed/engine/progress"
)

func Example() {
	ctx := progress.With(context.Background(), func(task string, done, total int64) {
		fmt.Printf("%s: %d of %d\n", task, done, total)
	})
	task := progress.Start(ctx, "Counting", 3)
	defer task.Done()
	task.Add(2)
	// Output:
	// Counting: 0 of 3
	// Counting: 2 of 3
	// Counting: 3 of 3
}

func TestReportsAreFewOrderedAndEndOnce(t *testing.T) {
	const total = 100_000
	var reports []int64
	task := progress.Start(progress.With(t.Context(), func(_ string, done, _ int64) { reports = append(reports, done) }), "work", total)
	var workers sync.WaitGroup
	for range 4 {
		workers.Go(func() {
			for range total / 3 { // more than was announced
				task.Add(1)
			}
		})
	}
	workers.Wait()
	task.Done()
	task.Done()
	task.Add(total)
	if !slices.IsSorted(reports) || len(reports) > 3000 || slices.Index(reports, total) != len(reports)-1 {
		t.Errorf("%d reports, sorted: %v, ended at report %d", len(reports), slices.IsSorted(reports), slices.Index(reports, total))
	}
}
