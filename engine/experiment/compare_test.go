package experiment_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"hyperseed/engine/experiment"
	"hyperseed/engine/hypergraph"
	"hyperseed/engine/internal/enginetest"
	"hyperseed/engine/seed"
	"hyperseed/engine/spread"
	"hyperseed/engine/support/spelling"
)

func fixed(name string, seeds ...int) seed.Algorithm {
	return seed.ByFunc(name, func(*hypergraph.Hypergraph, int) []int { return seeds })
}

func TestCommonRandomNumbersCancelSharedNoise(t *testing.T) {
	h := enginetest.Load(t, "davis")
	for _, process := range enginetest.Submodular(0.03, 8) {
		c := enginetest.Must(experiment.Compare(t.Context(), h, process, 4, fixed("A", 0, 1, 2, 3), fixed("a", 3, 2, 1, 0), fixed("B", 0, 1, 2, 4)))
		if same := enginetest.Must(c.Difference("A", "a (2)")); same.Mean != 0 || same.P != 1 || same.Significant {
			t.Errorf("%v: the same seeds give %v", process, same)
		}
		unpaired := math.Hypot(c.Results[0].StdErr[3], c.Results[2].StdErr[3])
		if near := enginetest.Must(c.Difference("a", "b")); near.StdErr > 0.7*unpaired {
			t.Errorf("%v: %v, against ± %.2f unpaired", process, near, unpaired)
		}
	}
}

// Nodes 0 and 1 are alike, and node 4 is in a smaller club.
func TestDifferenceErrsAsOftenAsItsLevelSays(t *testing.T) {
	const rounds = 400
	falseAlarms, found := 0, 0
	for rng := range uint64(rounds) {
		c := enginetest.Must(experiment.CompareWith(t.Context(), clubs, spread.Contact{Beta: 0.4, Steps: 2}, 1,
			spread.Options{Runs: 100, RNG: rng}, fixed("a", 0), fixed("b", 1), fixed("x", 4)))
		if enginetest.Must(c.Difference("a", "b")).Significant {
			falseAlarms++
		}
		if d := enginetest.Must(c.Difference("a", "x")); d.Significant && d.Mean > 0 {
			found++
		}
	}
	if falseAlarms < 6 || falseAlarms > 36 || found < rounds-4 {
		t.Errorf("in %d rounds: %d false alarms, and the real difference found %d times", rounds, falseAlarms, found)
	}
}

func TestOneRunTellsNoiseOnlyIfThereIsNone(t *testing.T) {
	for process, want := range map[spread.Process]bool{spread.Threshold{Theta: 0.2, Steps: 1}: true, spread.Contact{Beta: 1, Steps: 1}: false} {
		c := enginetest.Must(experiment.CompareWith(t.Context(), clubs, process, 1, spread.Options{Runs: 1}, fixed("a", 0), fixed("x", 4)))
		if d := enginetest.Must(c.Difference("a", "x")); d.Significant != want || d.Mean != 1 {
			t.Errorf("%v: %v", process, d)
		}
	}
}

func TestWithoutSharesAUCAmongTheRest(t *testing.T) {
	all := enginetest.Must(experiment.Compare(t.Context(), clubs, nil, 3, seed.Paper()...))
	seven := enginetest.Must(experiment.Compare(t.Context(), clubs, nil, 3, seed.PaperHeuristics()...))
	rest := enginetest.Must(all.Without("greedy"))
	if !slices.EqualFunc(rest.Results, seven.Results, func(a, b experiment.Result) bool { return a.AUC == b.AUC }) || all.Results[0].AUC >= rest.Results[0].AUC {
		t.Errorf("got\n%v\nwant\n%v", rest, seven)
	}
	_, err := all.Without("gredy")
	enginetest.WantError(t, err, `did you mean "Greedy"`)
}

func TestTablesShowLabelsAndWarnOfAStillProcess(t *testing.T) {
	c := enginetest.Must(experiment.Compare(t.Context(), clubs, spread.Contact{Beta: 0.5}, 2, seed.HDD{}))
	if got := c.Seeds().Strings("HDD"); !slices.Equal(got, []string{"a", "x"}) || !strings.Contains(c.String(), "Nothing spreads") {
		t.Errorf("got %v and\n%v", got, c)
	}
}

func TestFailureGivesNoPartialResult(t *testing.T) {
	_, err := experiment.Compare(t.Context(), clubs, nil, 2)
	enginetest.WantError(t, err, "no algorithm")
	_, err = experiment.Compare(t.Context(), clubs, nil, 2, seed.HDD{}, fixed("mine", 1, 1))
	enginetest.WantError(t, err, `algorithm "mine"`, `repeated seed "b"`)

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	interrupted := spread.ByStep("interrupted", 3, func(*hypergraph.Hypergraph, *spread.State) { cancel() })
	if c, err := experiment.Compare(ctx, clubs, interrupted, 2, seed.HDD{}); c != nil || !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, %v", c, err)
	}
}

// BenchmarkSlider times the comparisons that a slider would redraw on Algebra.
func BenchmarkSlider(b *testing.B) {
	h, three := enginetest.Load(b, "algebra"), []seed.Algorithm{seed.HDD{}, seed.HSD{}, seed.Degree{}}
	for _, c := range []struct {
		name       string
		beta       float64
		algorithms []seed.Algorithm
	}{{"three", 0.01, three}, {"three-at-0.05", 0.05, three}, {"seven", 0.01, seed.PaperHeuristics()}, {"eight", 0.01, seed.Paper()}} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				enginetest.Must(experiment.Compare(b.Context(), h, spread.Contact{Beta: c.beta, Steps: 25}, 25, c.algorithms...))
			}
		})
	}
}

func TestAnAlgorithmThatDoesNotRepeatGetsAWarning(t *testing.T) {
	next := 0
	stateful := func(*hypergraph.Hypergraph, int) []int { next++; return []int{next} }
	used := false
	onlyOnce := seed.ByFunc("only once", func(*hypergraph.Hypergraph, int) []int {
		if used {
			panic("called again")
		}
		used = true
		return []int{0}
	})
	lottery := seed.ByFunc("lottery", func(h *hypergraph.Hypergraph, k int) []int { return seed.Rand(h).Perm(h.NumNodes())[:k] })
	c := enginetest.Must(experiment.Compare(spelling.With(t.Context(), spelling.Flags), clubs, nil, 1,
		seed.ByFunc("first", stateful), seed.Named("HDD", seed.ByFunc("second", stateful)), onlyOnce, lottery, fixed("fixed", 0), seed.Random{}))
	for i, r := range c.Results {
		if want := i < 3; r.Unrepeatable() != want || strings.Contains(c.String(), r.Name+" does not repeat") != want || want && !r.OneDraw() {
			t.Errorf("%s is marked wrongly in\n%v", r.Name, c)
		}
	}
	if got := slices.Concat(c.Results[0].Seeds, c.Results[1].Seeds); !slices.Equal(got, []int{1, 2}) {
		t.Errorf("the check has changed the seeds to %v", got)
	}
}
