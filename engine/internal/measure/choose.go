package measure

import (
	"context"
	"sync/atomic"
	"time"

	"hyperseed/engine/hypergraph"
	"hyperseed/engine/internal/compact"
	"hyperseed/engine/seed"
	"hyperseed/engine/spread"
	"hyperseed/engine/support/cputime"
	"hyperseed/engine/support/interpreter"
	"hyperseed/engine/support/note"
)

// A Call holds the result of one call of an algorithm.
type Call struct {
	Seeds []int
	Cost  float64 // of the seeds, under a goal
	// Seconds is the time by the clock, and CPUSeconds is the processor time on all cores. Nothing was cached before the call.
	Seconds, CPUSeconds float64
	Notes               []string // what the algorithm has reported
	Random              bool     // the algorithm declares that it is random, or it has called seed.Rand
	Interpreted         bool     // interpreted code has run

	usersCode bool // the algorithm is not a built-in one
}

// Select calls seed.Select, and measures the call.
func Select(ctx context.Context, h *hypergraph.Hypergraph, process spread.Process, k int, algorithm seed.Algorithm) (Call, error) {
	return observe(ctx, h, func(ctx context.Context, h *hypergraph.Hypergraph) (Call, error) {
		seeds, err := seed.Select(ctx, h, process, k, algorithm)
		return Call{Seeds: seeds}, err
	})
}

// Solve calls seed.Solve, and measures the call. The random seed is for the runs that decide whether a share is reached.
func Solve(ctx context.Context, h *hypergraph.Hypergraph, process spread.Process, goal spread.Goal, algorithm seed.Algorithm, rng uint64) (Call, error) {
	measuring := spread.Options{RNG: rng}
	if goal.Reach == 0 {
		measuring.Runs = 2 // the runs then decide nothing, and would only add to the time
	}
	return observe(ctx, h, func(ctx context.Context, h *hypergraph.Hypergraph) (Call, error) {
		solution, err := seed.Solve(ctx, h, process, goal, algorithm, measuring)
		if err != nil {
			return Call{}, err
		}
		return Call{Seeds: solution.Seeds, Cost: solution.Cost, Random: goal.Reach > 0 && !spread.TraitsOf(process).Deterministic}, nil
	})
}

// Order calls seed.Order, and measures the call.
func Order(ctx context.Context, h *hypergraph.Hypergraph, process spread.Process, goal spread.Goal, rule seed.Algorithm) (Call, error) {
	return observe(ctx, h, func(ctx context.Context, h *hypergraph.Hypergraph) (Call, error) {
		picks, err := seed.Order(ctx, h, process, goal, rule)
		return Call{Seeds: picks}, err
	})
}

func observe(ctx context.Context, h *hypergraph.Hypergraph, choose func(context.Context, *hypergraph.Hypergraph) (Call, error)) (Call, error) {
	// Each call gets a copy with empty caches. Otherwise the first algorithm
	// to ask for the degrees would be timed for work that the others reuse.
	var random, usersCode atomic.Bool
	uncached := (*compact.Graph)(h).Cold().WithDraw(compact.Draw{Used: &random, UsersCode: &usersCode})
	ctx, notes := note.Collect(ctx)
	interpreted := interpreter.Watch()
	cpuBefore, start := cputime.Seconds(), time.Now()
	call, err := choose(ctx, (*hypergraph.Hypergraph)(uncached))
	call.Seconds, call.CPUSeconds = time.Since(start).Seconds(), cputime.Seconds()-cpuBefore
	call.Notes, call.Random, call.Interpreted = notes(), call.Random || random.Load(), interpreted()
	call.usersCode = usersCode.Load()
	return call, err
}
