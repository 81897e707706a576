// Package measure lets algorithms choose seeds, times them, and simulates the
// spread of their seeds. A comparison and a point of a sweep are both made
// from these measurements.
package measure

import (
	"context"
	"errors"

	"hyperseed/engine/hypergraph"
	"hyperseed/engine/progress"
	"hyperseed/engine/seed"
	"hyperseed/engine/spread"
	"hyperseed/engine/support/fault"
	"hyperseed/engine/support/interpreter"
	"hyperseed/engine/support/note"
	"hyperseed/engine/support/spelling"
)

// A Result holds the measurements of one algorithm.
type Result struct {
	Call
	Series *spread.Series // the spread of every prefix of Seeds, and the outcome of each run
	// Unrepeatable says that a second call of the algorithm gave other seeds.
	Unrepeatable bool
	// Exception, unless it is nil, says why a Python function gave no seeds. The other fields then mean nothing.
	Exception error
}

// Algorithms lets each algorithm choose k seeds, and scores all the seed lists
// with common random numbers. It calls the algorithms one by one, on the
// calling goroutine. Then it checks that the user's algorithms repeat.
func Algorithms(ctx context.Context, h *hypergraph.Hypergraph, process spread.Process, k int, scoring spread.Options, algorithms ...seed.Algorithm) ([]Result, error) {
	if err := seed.Check(ctx, h, process, k); err != nil {
		return nil, err
	}
	choose := func(ctx context.Context, algorithm seed.Algorithm) (Call, error) {
		return Select(ctx, h, process, k, algorithm)
	}
	return chooseAndScore(ctx, algorithms, scoring, choose, func(lists [][]int) ([]*spread.Series, error) {
		return spread.Curves(ctx, h, process, lists, scoring)
	})
}

// AlgorithmsForGoal is like [Algorithms], but each algorithm picks its seeds for a goal.
func AlgorithmsForGoal(ctx context.Context, h *hypergraph.Hypergraph, process spread.Process, goal spread.Goal, scoring spread.Options, algorithms ...seed.Algorithm) ([]Result, error) {
	choose := func(ctx context.Context, algorithm seed.Algorithm) (Call, error) {
		return Solve(ctx, h, process, goal, algorithm, scoring.RNG)
	}
	return chooseAndScore(ctx, algorithms, scoring, choose, func(lists [][]int) (curves []*spread.Series, err error) {
		curves = make([]*spread.Series, len(lists))
		for i := 0; i < len(lists) && err == nil; i++ {
			curves[i], err = goal.Curve(ctx, h, process, lists[i], scoring)
		}
		return curves, err
	})
}

func chooseAndScore(ctx context.Context, algorithms []seed.Algorithm, scoring spread.Options,
	choose func(context.Context, seed.Algorithm) (Call, error), score func(lists [][]int) ([]*spread.Series, error),
) ([]Result, error) {
	if scoring.Runs < 0 {
		return nil, fault.Argumentf("runs is %d, but must be positive", scoring.Runs)
	}
	task := progress.Start(ctx, "Comparing", int64(2*len(algorithms)))
	defer task.Done()

	// Every algorithm chooses before any is scored, so that a faulty algorithm is found early.
	results := make([]Result, len(algorithms))
	lists := make([][]int, len(algorithms))
	// A cell or a program may print or collect things in its algorithm, and does not expect a second call.
	// So outside a command, only an algorithm that has done something by chance is checked.
	doubtful, inCommand := make([]bool, len(algorithms)), spelling.Of(ctx) == spelling.Flags
	ctx, failures := note.ScoredOn(ctx, scoring.RNG), 0
	for i, algorithm := range algorithms {
		usedChance := interpreter.WatchChance()
		call, err := choose(ctx, algorithm)
		doubtful[i] = err == nil && (inCommand || usedChance())
		if exception, failed := errors.AsType[fault.Exception](err); failed && failures+1 < len(algorithms) {
			results[i].Exception = exception
			failures++
		} else if err != nil {
			return nil, err
		}
		results[i].Call, lists[i] = call, call.Seeds
		task.Add(1)
	}
	// The second calls come last, so that they cannot change the seeds of algorithms that share some state.
	for i, algorithm := range algorithms {
		if !doubtful[i] {
			continue
		}
		repeats, err := Repeats(ctx, results[i].Call, func(ctx context.Context) (Call, error) { return choose(ctx, algorithm) })
		if err != nil {
			return nil, err
		}
		results[i].Unrepeatable = !repeats
	}
	curves, err := score(lists)
	if err != nil {
		return nil, err
	}
	for i, series := range curves {
		results[i].Series = series
		task.Add(1)
	}
	return results, nil
}
