package measure

import (
	"context"
	"slices"

	"hyperseed/engine/support/note"
)

// These constants say how often a call is made for a median time.
const (
	LeastTimed = 3 // calls, including the first
	mostTimed  = 9
	// After the least number of calls, further calls are made until all calls together have taken enoughSeconds.
	enoughSeconds = 0.05
)

// A call that takes longer than these numbers of seconds is not made again for its time, or for a check of its seeds.
const tooSlowToTime, tooSlowToCheck = 60, 1

// ForTimes makes a call again with the same arguments, often enough for a median time. It returns all the
// calls, beginning with the first, and reports whether they all gave the same seeds.
func ForTimes(first Call, again func() (Call, error)) (calls []Call, same bool, err error) {
	calls = []Call{first}
	if first.Seconds > tooSlowToTime {
		return calls, true, nil
	}
	for spent := first.Seconds; len(calls) < LeastTimed || len(calls) < mostTimed && spent < enoughSeconds; {
		call, err := again()
		if err != nil {
			return nil, false, err
		}
		calls, spent = append(calls, call), spent+call.Seconds
		// Stopping here keeps the number of calls of such an algorithm, and so its later seeds, independent of the clock.
		if !slices.Equal(call.Seeds, first.Seeds) {
			return calls, false, nil
		}
	}
	return calls, true, nil
}

// Repeats calls a user's algorithm one more time, and reports whether it gives the same seeds. A built-in or slow algorithm
// is trusted to repeat. If only the second call fails, the algorithm does not repeat, but its first result still stands.
func Repeats(ctx context.Context, first Call, again func(context.Context) (Call, error)) (bool, error) {
	if !first.usersCode || first.Seconds > tooSlowToCheck {
		return true, nil
	}
	second, err := again(note.Listen(ctx, func(string) {})) // the first call has given the notes
	return err == nil && slices.Equal(second.Seeds, first.Seeds), ctx.Err()
}
