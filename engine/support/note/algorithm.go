package note

import (
	"context"
	"slices"
	"strings"
	"sync"

	"hyperseed/engine/support/spelling"
)

// ChosenTogether explains the order of seeds that a search has chosen as a set. It is no warning, so a caller that
// shows no table of results leaves it out.
const ChosenTogether = "Greedy chose its seeds together, and lists them roughly from the most to the least useful. " +
	"The first few, which a spread curve shows, need not be the best few. To get the best seeds for a smaller K, ask for that K."

// EffortTooLow returns the note on a search that ran out of effort while better seeds were still likely to exist.
func EffortTooLow(ctx context.Context) string {
	how := map[spelling.Style]string{spelling.Go: "Effort", spelling.Flags: "--effort", spelling.Plan: `"effort"`}[spelling.Of(ctx)]
	return "Greedy's effort cut its search short, before the search had settled. A higher " + how + " may find better seeds."
}

// DoesNotRepeat returns the warning about an algorithm that gave different seeds in two equal calls.
func DoesNotRepeat(algorithm string) string {
	return "Warning: " + algorithm + " does not repeat under one random seed, so nobody can get these exact numbers again. " +
		"Take all random numbers from seed.Rand(h), or in Python from the parameter rng. Do not range over a map, and keep nothing from one call to the next."
}

// NoResult returns the note on an algorithm that has failed, while others have results.
func NoResult(algorithm string, cause error) string {
	return algorithm + " has no result: " + cause.Error() + "."
}

// OneDraw returns the note on the random algorithms in a comparison.
func OneDraw(algorithms []string) string {
	return "One draw of a random algorithm: " + strings.Join(algorithms, ", ") + ". " +
		"Errors and tests here cover only the runs, and another random seed may change the order. A benchmark averages over several draws."
}

// Interpreted returns the note on the algorithms whose times include interpreted code.
func Interpreted(algorithms []string) string {
	return "Interpreted, and so slower than compiled code: " + strings.Join(algorithms, ", ") + "."
}

type scoringKey struct{}

// ScoredOn returns a context which says that the seeds of an algorithm will be scored on the runs of this random seed.
func ScoredOn(ctx context.Context, rng uint64) context.Context {
	return context.WithValue(ctx, scoringKey{}, rng)
}

// ReportSeenRuns reports a warning if an algorithm has estimated spreads under the random seed that will score it.
func ReportSeenRuns(ctx context.Context, hasSeen func(rng uint64) bool) {
	if rng, isScored := ctx.Value(scoringKey{}).(uint64); isScored && hasSeen(rng) {
		Report(ctx, "its own estimates used the same runs that score it, so its spread may be too high. "+
			"Give its estimates another rng, or use a benchmark, which scores on runs that no algorithm has seen.")
	}
}

type listenerKey struct{}

// Report gives a note on the seeds that an algorithm is choosing, for example that its search was cut short.
// An algorithm returns only its seeds, so the note goes through the context to whoever shows the result.
func Report(ctx context.Context, text string) {
	if listen, ok := ctx.Value(listenerKey{}).(func(string)); ok {
		listen(text)
	}
}

// Listen returns a context in which [Report] calls listen, in place of any earlier listener.
func Listen(ctx context.Context, listen func(text string)) context.Context {
	return context.WithValue(ctx, listenerKey{}, listen)
}

// Collect is [Listen] for a caller that wants the notes afterwards. The function returns each distinct note once.
// An earlier listener still gets them too.
func Collect(ctx context.Context) (_ context.Context, notes func() []string) {
	var mu sync.Mutex
	var texts []string
	outer := ctx
	ctx = Listen(ctx, func(text string) {
		Report(outer, text)
		mu.Lock()
		defer mu.Unlock()
		if !slices.Contains(texts, text) {
			texts = append(texts, text)
		}
	})
	return ctx, func() []string {
		mu.Lock()
		defer mu.Unlock()
		return slices.Clone(texts)
	}
}

// About returns a reported note as it stands beside the results of several algorithms. It adds the name of the
// algorithm, unless the note begins with that name or holds for several.
func About(algorithm, text string) string {
	if text == ChosenTogether || text == RulesIgnoreAmounts || strings.HasPrefix(text, algorithm) {
		return text
	}
	return algorithm + ": " + text
}
