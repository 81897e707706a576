package outbreak

import (
	"context"
	"errors"
	"slices"
	"time"

	"hyperseed/engine/internal/rng"
	"hyperseed/engine/outbreak/internal/runs"
	"hyperseed/engine/progress"
	"hyperseed/engine/seed"
	"hyperseed/engine/support/note"
)

// greedyName is the name of this package's own method.
const greedyName = "Greedy"

// checkingSize gives the number of runs for [question.checkAgainst]. It is our own choice.
var checkingSize = runs.Size{Fewest: 100, Most: 100_000, Work: 1e6, MaxWork: 1e7}

// choiceOfGreedy runs this package's own method. It also returns the mean work of measuring a choice in one run.
func (q *question) choiceOfGreedy(ctx context.Context, m method) (_ Choice, meanWork float64, err error) {
	ctx, reported := note.Collect(ctx)
	began := time.Now()
	var starts [][]int
	for _, rule := range m.heuristics {
		start, err := seed.Order(progress.With(ctx, nil), q.items, q.process, q.goal, rule)
		if err == nil {
			starts = append(starts, start)
		} else if _, isRefusal := errors.AsType[seed.Refusal](err); !isRefusal {
			return Choice{}, 0, err
		}
	}
	chosen, meanWork, err := m.choose(ctx, rng.Choosing.Key(q.RNG), q.Effort, starts)
	if err == nil && len(starts) > 0 && len(q.Seeds) == 0 { // the heuristics know nothing of given seeds, so they are no rivals then
		chosen, err = q.checkAgainst(ctx, m, chosen, starts, checkingSize.RunsFor(meanWork/q.Effort))
	}
	q.notes = append(q.notes, reported()...)
	return Choice{Algorithm: greedyName, Chosen: q.items.Claim(chosen), Seconds: time.Since(began).Seconds()}, meanWork, err
}

// checkAgainst returns the chosen items, unless a rival is better on further runs by more than a standard error. The search
// cannot tell that itself, because its choice looks better than it is on the sample from which it was made.
func (q *question) checkAgainst(ctx context.Context, m method, chosen []int, rivals [][]int, count int) ([]int, error) {
	lists := slices.Insert(rivals, 0, chosen)
	curves, err := m.measure(ctx, q.outbreak.Independent(rng.Planning.Key(q.RNG)), count, lists)
	largestLead := 0.0
	for i, curve := range curves {
		lead := -curve.Excess.Mean
		if m.higherIsBetter {
			lead = curve.Excess.Mean
		}
		if lead > max(curve.Excess.StdErr, largestLead) {
			chosen, largestLead = lists[i], lead
		}
	}
	return chosen, err
}
