package bound

import (
	"context"

	"hyperseed/engine/internal/bound/maxcover"
	"hyperseed/engine/internal/goal"
)

// UpperShare bounds the expected share of some random sets that any nodes within the terms cover. The sets come
// from independent trials, each of which gives the same number of sets. The bound is false with a probability of at most risk.
func UpperShare(ctx context.Context, sets *maxcover.Sets, trials int, terms *goal.Terms, goodNodes []int, risk float64) (float64, error) {
	uncovered, err := maxcover.MinUncovered(ctx, sets, terms, goodNodes, 0)
	return chernoffUpperBound(1-uncovered/float64(sets.Total), float64(trials), risk), err
}
