// Package parallel spreads numbered jobs over all cores.
package parallel

import (
	"context"
	"runtime"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"hyperseed/engine/support/fault"
)

// For runs jobs 0 to n-1. Each worker calls start once, perhaps while others
// do, and hands its jobs to the function returned. A long job should give up
// once stop is set; For then returns an error, so its result is never used.
func For(ctx context.Context, n int, start func(stop *atomic.Bool) func(job int) error) error {
	return Limited(ctx, n, runtime.GOMAXPROCS(0), start)
}

// Limited is [For] with at most the given number of workers. A lone worker is
// the calling goroutine, which is where interpreted callbacks must run. If a job
// ends in runtime.Goexit, the caller ends with it and sees no partial result.
func Limited(ctx context.Context, n, workers int, start func(stop *atomic.Bool) func(job int) error) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	var (
		stop, exited atomic.Bool
		next         atomic.Int64
	)
	defer context.AfterFunc(ctx, func() { stop.Store(true) })()
	work := func() (err error) {
		returned := false
		defer func() {
			if r := recover(); r != nil {
				err = fault.Recovered(r)
			} else if !returned {
				exited.Store(true)
			}
			if err != nil || !returned {
				stop.Store(true)
			}
		}()
		do := start(&stop)
		for err == nil && !stop.Load() {
			job := int(next.Add(1)) - 1
			if job >= n {
				break
			}
			err = do(job)
		}
		returned = true
		return err
	}

	var group errgroup.Group
	defer func() { _ = group.Wait() }() // in case this goroutine's own job exits
	for range min(workers, n, runtime.GOMAXPROCS(0)) - 1 {
		group.Go(work)
	}
	err := work()
	if other := group.Wait(); err == nil {
		err = other
	}
	if exited.Load() {
		runtime.Goexit()
	}
	if ctx.Err() != nil {
		return ctx.Err()
	}
	return err
}

// Ranges splits 0 to n-1 into ranges for all cores, for a pass that takes too little time to be
// worth stopping. The pass reads about size items in all; a small one stays on the caller.
func Ranges(n, size int, pass func(from, to int32)) {
	const itemsAJob, jobsACore = 1 << 14, 8
	jobs := max(min(size/itemsAJob, n, jobsACore*runtime.GOMAXPROCS(0)), 1)
	err := For(context.Background(), jobs, func(*atomic.Bool) func(int) error {
		return func(job int) error {
			pass(int32(job*n/jobs), int32((job+1)*n/jobs))
			return nil
		}
	})
	if err != nil { // the pass has panicked
		panic(err)
	}
}
