package bound

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"

	"hyperseed/engine/internal/bound/maxcover"
	"hyperseed/engine/internal/compact"
	"hyperseed/engine/internal/cover/sampling"
	"hyperseed/engine/internal/parallel"
	"hyperseed/engine/internal/rng"
	"hyperseed/engine/progress"
)

// drawRRSets draws independent RR sets on all cores, and returns them in their reduced form.
func drawRRSets(ctx context.Context, newGenerator func(*atomic.Bool) generator, size sampleSize, reducer reducer, key uint64) (*maxcover.Sets, error) {
	blocks := make([]compact.Lists, (size.sets+size.setsPerBlock-1)/size.setsPerBlock)
	task := progress.Start(ctx, "Sampling RR sets", int64(len(blocks)))
	defer task.Done()

	var (
		mu      sync.Mutex
		workers []*rrWorker
	)
	budget := sampling.NewBudget(size.memory)
	err := parallel.For(ctx, len(blocks), func(stop *atomic.Bool) func(int) error {
		w := &rrWorker{
			generator:  newGenerator(stop),
			reducer:    reducer,
			budget:     budget,
			stop:       stop,
			positionOf: make([]int, reducer.classes+1),
			singletons: make([]int64, len(reducer.role)),
		}
		mu.Lock()
		defer mu.Unlock()
		workers = append(workers, w)
		return func(i int) (err error) {
			first := i * size.setsPerBlock
			blocks[i], err = w.drawBlock(key, first, min(size.setsPerBlock, size.sets-first))
			task.Add(1)
			return err
		}
	})
	if err != nil {
		return nil, err
	}

	sets := &maxcover.Sets{Blocks: blocks, Singletons: make([]int64, len(reducer.role)), Total: int64(size.sets)}
	for _, w := range workers {
		sets.AlreadyCovered += w.covered
		for v, count := range w.singletons {
			sets.Singletons[v] += count
		}
	}
	return sets, nil
}

// An rrWorker draws blocks of RR sets on one core.
type rrWorker struct {
	generator generator
	reducer   reducer
	budget    *sampling.Budget
	stop      *atomic.Bool

	// Buffers that all blocks reuse.
	buffer     compact.Lists
	positionOf []int

	// Counts of the sets that are not stored, over all blocks of this worker.
	singletons []int64 // for each node, the sets that contain only this node
	covered    int64   // the sets that count as covered
}

// drawBlock draws count RR sets, starting with number first. It returns the sets that still have two nodes or more
// after their reduction, and only counts the other sets.
func (w *rrWorker) drawBlock(key uint64, first, count int) (compact.Lists, error) {
	sets := compact.Lists{Start: w.buffer.Start[:0], Items: w.buffer.Items[:0]}
	var covered int64
	for j := 0; j < count && !w.stop.Load(); j++ {
		set := w.generator.Draw(rng.Key(key, uint64(first+j)), j, count)
		start := len(sets.Items)
		var isCovered bool
		sets.Items, isCovered = w.reducer.appendReduced(sets.Items, set, w.positionOf)
		switch size := len(sets.Items) - start; {
		case isCovered:
			covered++
		case size == 1:
			w.singletons[sets.Items[start]]++
			sets.Items = sets.Items[:start]
		case size > 1:
			sets.Close()
			if !w.budget.Fits(len(sets.Items)) {
				return compact.Lists{}, sampling.ErrOverBudget
			}
		}
	}
	w.buffer = sets
	w.covered += covered
	block := compact.Lists{Start: slices.Clone(sets.Start), Items: slices.Clone(sets.Items)}
	return block, w.budget.Spend(4 * (len(block.Start) + len(block.Items)))
}
