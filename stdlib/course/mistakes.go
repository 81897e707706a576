package course

import (
	"context"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"hyperseed/engine/hypergraph"
)

// A mistake is the answer that a known misunderstanding gives in one case, and its hint.
type mistake struct {
	answer any
	hint   string
}

// A candidate is a known misunderstanding that may explain a student's results.
type candidate struct {
	fits bool
	hint string
}

func fitting(s candidate) bool { return s.fits }

// minWrongCases is how many wrong results a mistake must explain before a hint names it.
// One result is not enough, because many different mistakes give the same result in a small case.
const minWrongCases = 5

// judge records one case. The finding says what is wrong with the student's result, and is empty if nothing is.
func (t *trial) judge(finding, hint string, candidates []candidate) {
	if t.candidates == nil {
		t.candidates = candidates
	}
	for i, s := range candidates {
		t.candidates[i].fits = t.candidates[i].fits && s.fits
	}
	if finding != "" {
		t.wrongCases++
	}
	// The first run stops at the first wrong result. The confirming run goes on
	// for as long as some candidate explains every result.
	done := finding != ""
	if t.confirming {
		done = !slices.ContainsFunc(t.candidates, fitting)
	}
	if done {
		t.stop(hint, finding)
	}
}

// confirmedHint is called after a trial has failed. If a known mistake explains the results so far,
// it tries f on all the cases. It returns the hint of a mistake that explains every result, or "".
func (t *trial) confirmedHint(e exercise, f reflect.Value) string {
	if !slices.ContainsFunc(t.candidates, fitting) {
		return ""
	}
	second := &trial{ctx: t.ctx, verdict: &Verdict{}, confirming: true}
	if !second.run(e, f) || second.wrongCases < minWrongCases {
		return ""
	}
	return second.candidates[slices.IndexFunc(second.candidates, fitting)].hint
}

type warningsKey struct{}

// WithWarnings attaches the likely mistakes that the kernel has found by reading a
// student's code. The warnings are keyed by the name of the exercise. Under the
// returned context, [Check] gives the warning as the hint if the answer fails.
//
// This is for hyperseed's own use.
func WithWarnings(ctx context.Context, warnings map[string]string) context.Context {
	return context.WithValue(ctx, warningsKey{}, warnings)
}

func warningAbout(ctx context.Context, exercise string) string {
	warnings, _ := ctx.Value(warningsKey{}).(map[string]string)
	return warnings[exercise]
}

// These are the slices that students loop over, written as a hint names them.
const (
	inMembers    = "h.Members(e)"
	inHyperedges = "h.Hyperedges(v)"
	inNeighbours = "h.Neighbours(v)"
	inSeeds      = "seeds"
	inSets       = "each set"
	inOthers     = "others"
	inSentinels  = "sentinels"
)

// A loopMistake lists the slices whose positions a student's loops use in place of their
// values, as "for u := range h.Members(e)" does. Correct code has an empty list.
type loopMistake []string

// loopMistakes returns every way to loop wrongly over one or more of the named slices.
func loopMistakes(names ...string) (all []loopMistake) {
	for subset := range subsets(len(names)) {
		var r loopMistake
		for _, i := range subset {
			r = append(r, names[i])
		}
		all = append(all, r)
	}
	return all[1:]
}

// of returns what a loop over the named slice gives.
func (r loopMistake) of(name string, values []int) []int {
	if !slices.Contains(r, name) {
		return values
	}
	positions := make([]int, len(values))
	for i := range positions {
		positions[i] = i
	}
	return positions
}

func (r loopMistake) members(h *hypergraph.Hypergraph, e int) []int {
	return r.of(inMembers, h.Members(e))
}

func (r loopMistake) hyperedges(h *hypergraph.Hypergraph, v int) []int {
	return r.of(inHyperedges, h.Hyperedges(v))
}

func (r loopMistake) hint() string {
	return fmt.Sprintf("Your function behaves like code that mistakes the positions 0, 1, 2, … in %s for the values there. "+
		`Remember that "for i := range xs" gives positions, and "for _, x := range xs" gives values.`, strings.Join(r, " and in "))
}

// positionMistakes returns the answer under each wrong way to loop over the named slices.
func positionMistakes[T any](answer func(loopMistake) T, names ...string) (mistakes []mistake) {
	for _, r := range loopMistakes(names...) {
		mistakes = append(mistakes, mistake{answer(r), r.hint()})
	}
	return mistakes
}
