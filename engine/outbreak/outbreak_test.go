package outbreak_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"hyperseed/engine/generate"
	"hyperseed/engine/hypergraph"
	"hyperseed/engine/internal/enginetest"
	"hyperseed/engine/outbreak"
	"hyperseed/engine/progress"
	"hyperseed/engine/seed"
	"hyperseed/engine/spread"
)

// A result is what both questions give.
type result struct {
	choices []outbreak.Choice
	text    string
}

type ask func(ctx context.Context, h *hypergraph.Hypergraph, process spread.Process, k int, o outbreak.Options) (result, error)

func protect(ctx context.Context, h *hypergraph.Hypergraph, process spread.Process, k int, o outbreak.Options) (result, error) {
	p, err := outbreak.Protect(ctx, h, process, k, o)
	if err != nil {
		return result{}, err
	}
	return result{p.Choices, p.String() + p.Picks().String()}, nil
}

func sentinels(ctx context.Context, h *hypergraph.Hypergraph, process spread.Process, k int, o outbreak.Options) (result, error) {
	d, err := outbreak.Sentinels(ctx, h, process, k, o)
	if err != nil {
		return result{}, err
	}
	return result{d.Choices, d.String() + d.Picks().String()}, nil
}

var questions = map[string]ask{"protect": protect, "sentinels": sentinels}

func (r result) names() (names []string) {
	for _, c := range r.choices {
		names = append(names, c.Algorithm)
	}
	return names
}

func TestResultsDependOnNeitherTheCoresNorTheOtherRules(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	h := enginetest.Must(generate.HyperCL(t.Context(), 150, 100, 2.3, 1))
	for name, ask := range questions {
		for _, process := range []spread.Process{spread.Contact{Beta: 0.05, Steps: 10}, spread.SIS{Beta: 0.05, Gamma: 0.2, Steps: 10}} {
			var all []string
			for _, cores := range []int{1, 5} {
				runtime.GOMAXPROCS(cores)
				greedy := enginetest.Must(ask(t.Context(), h, process, 6, outbreak.Options{Effort: 0.05, Runs: 700, Baselines: cores > 1})).choices[0]
				all = append(all, fmt.Sprintf("%v %#v", greedy.Chosen, greedy.Curve))
			}
			if all[0] != all[1] {
				t.Errorf("%s under %v:\n%s\n%s", name, process, all[0], all[1])
			}
		}
	}
}

func TestBaselinesAndOwnRulesShareATable(t *testing.T) {
	h, quick := enginetest.Load(t, "davis"), outbreak.Options{Effort: 0.05, Runs: 100, Baselines: true}
	last := seed.ByScore("Last", func(_ *hypergraph.Hypergraph, v int) float64 { return float64(v) })
	quick.Algorithms, quick.Exclude = []seed.Algorithm{last}, []int{13}
	ofHyperedges := quick
	ofHyperedges.Hyperedges = true
	timed := enginetest.WithFeatures(rand.New(rand.NewPCG(1, 1)), h, hypergraph.Weights, hypergraph.Time)
	for _, c := range []struct {
		ask      ask
		h        *hypergraph.Hypergraph
		options  outbreak.Options
		names    string
		ofLast   []int
		mentions []string
	}{
		{protect, h, quick, "Greedy Last Random Acquaintance Degree Adaptive-H-Degree Hypercore", []int{17, 16}, []string{"There is no certificate", "100 runs that the choice has not seen"}},
		{protect, h, ofHyperedges, "Greedy Last Random Size", []int{12, 11}, []string{"Greedy closes"}},
		{sentinels, h, quick, "Greedy Last Random Acquaintance Degree", []int{17, 16}, []string{"Greedy watches", "One draw of a random algorithm: Random, Acquaintance"}},
		{sentinels, timed, quick, "Greedy Last (aggregate) Random Acquaintance (aggregate)", []int{17, 16}, []string{"features of this data: Degree.", "ignores their times"}},
	} {
		r := enginetest.Must(c.ask(t.Context(), c.h, nil, 2, c.options))
		if got := strings.Join(r.names(), " "); got != c.names || !slices.Equal(r.choices[1].Chosen, c.ofLast) {
			t.Errorf("got %s, where the second has chosen %v, want %s and %v", got, r.choices[1].Chosen, c.names, c.ofLast)
		}
		for _, choice := range r.choices {
			if want := choice.Outcome.Mean - r.choices[0].Outcome.Mean; math.Abs(choice.Difference.Mean-want) > 1e-9 {
				t.Errorf("%s differs from Greedy by %v, want %v", choice.Algorithm, choice.Difference, want)
			}
		}
		for _, part := range c.mentions {
			if !strings.Contains(r.text, part) {
				t.Errorf("%q is not in:\n%s", part, r.text)
			}
		}
	}
}

func TestMistakesAreNamed(t *testing.T) {
	h := enginetest.Load(t, "davis")
	costs := slices.Repeat([]float64{2}, h.NumNodes())
	for _, c := range []struct {
		ask     ask
		k       int
		options outbreak.Options
		want    string
	}{
		{protect, 0, outbreak.Options{}, "k is 0"},
		{protect, 18, outbreak.Options{Seeds: []int{0}}, "only 17 nodes may be chosen"},
		{protect, 15, outbreak.Options{Hyperedges: true}, "only 14 hyperedges may be chosen"},
		{protect, 1, outbreak.Options{Hyperedges: true, Candidates: []int{14}}, "unknown hyperedge 14"},
		{protect, 1, outbreak.Options{Certify: true}, "protection has no certificate"},
		{protect, 1, outbreak.Options{Objective: outbreak.Time}, "only for sentinels"},
		{protect, 1, outbreak.Options{Seeds: []int{18}}, "unknown seed 18"},
		{protect, 1, outbreak.Options{Share: 0.001}, "rounds to none"},
		{protect, 1, outbreak.Options{Costs: costs}, "Costs needs Budget"},
		{protect, 1, outbreak.Options{Costs: costs, Budget: 4}, "k must be 0"},
		{protect, 0, outbreak.Options{Budget: 4}, "Budget needs Costs"},
		{protect, 0, outbreak.Options{Costs: costs, Budget: 1}, "buys nothing"},
		{protect, 1, outbreak.Options{Effort: math.NaN()}, "effort is NaN"},
		{protect, 1, outbreak.Options{Algorithms: []seed.Algorithm{seed.Greedy{}}}, "is always run"},
		{protect, 1, outbreak.Options{Algorithms: []seed.Algorithm{seed.HDD{}, seed.HDD{}}}, "two algorithms have the name HDD"},
		{sentinels, 1, outbreak.Options{Algorithms: []seed.Algorithm{nil}}, "is nil"},
		{sentinels, 1, outbreak.Options{Hyperedges: true}, "sentinels are nodes"},
		{sentinels, 1, outbreak.Options{Objective: "tme"}, "time"},
		{sentinels, 1, outbreak.Options{Confidence: 99}, "confidence is 99"},
		{sentinels, 1, outbreak.Options{Runs: -1}, "runs is -1"},
	} {
		_, err := c.ask(t.Context(), h, nil, c.k, c.options)
		enginetest.WantError(t, err, c.want)
	}
	panics := spread.ByStep("faulty", 2, func(*hypergraph.Hypergraph, *spread.State) { panic("my mistake") })
	for _, ask := range questions {
		_, err := ask(t.Context(), nil, nil, 1, outbreak.Options{})
		enginetest.WantError(t, err, "the hypergraph is nil")
		_, err = ask(t.Context(), h, panics, 1, outbreak.Options{})
		enginetest.WantError(t, err, `process "faulty"`, "my mistake")
	}
}

func TestEveryTaskCanBeInterrupted(t *testing.T) {
	h := enginetest.Load(t, "davis")
	for name, ask := range questions {
		for _, task := range []string{"Drawing outbreaks", "Choosing", "Spreading"} {
			ctx, cancel := context.WithCancel(t.Context())
			ctx = progress.With(ctx, func(started string, _, _ int64) {
				if started == task {
					cancel()
				}
			})
			if _, err := ask(ctx, h, nil, 3, outbreak.Options{Effort: 0.05, Runs: 100}); !errors.Is(err, context.Canceled) {
				t.Errorf("%s, interrupted in %q: got the error %v", name, task, err)
			}
			cancel()
		}
	}
}

func TestABudgetIsNotSpentOnWhatGainsNothing(t *testing.T) {
	h := enginetest.FromEdges(4, []int{0, 1}, []int{2, 3})
	o := outbreak.Options{Seeds: []int{0}, Exclude: []int{1}, Costs: []float64{1, 1, 1, 1}, Budget: 2, Runs: 10, Effort: 0.01}
	for name, ask := range questions {
		r := enginetest.Must(ask(t.Context(), h, spread.Contact{Beta: 1, Steps: 1}, 0, o))
		if len(r.choices[0].Chosen) > 0 || !strings.Contains(r.text, "no candidate is of use") {
			t.Errorf("%s:\n%s", name, r.text)
		}
	}
}

func TestTheTablesSayWhatAReaderCannotSee(t *testing.T) {
	h, process := hypergraph.New([][]string{{"a", "b", "c"}, {"c", "d"}}), spread.Contact{Beta: 0.5, Steps: 3}
	lottery := seed.ByFunc("Lottery", func(h *hypergraph.Hypergraph, k int) []int { return seed.Rand(h).Perm(h.NumNodes())[:k] })
	p, err := outbreak.Protect(t.Context(), h, process, 1, outbreak.Options{Hyperedges: true, Runs: 10, Algorithms: []seed.Algorithm{lottery}})
	if err != nil {
		t.Fatal(err)
	}
	shown := p.Picks().String() + p.String()
	for _, want := range []string{"a, b, c", "numbered from 0", "One draw of a random algorithm: Lottery"} {
		if !strings.Contains(shown, want) {
			t.Errorf("%q is missing from\n%s", want, shown)
		}
	}
}

func TestRunsThatAreTooLargeForProtection(t *testing.T) {
	if testing.Short() {
		t.Skip("it needs a gigabyte of memory")
	}
	protect := func(nodes int) (*outbreak.Protection, error) {
		everyone := make([]string, nodes)
		for v := range everyone {
			everyone[v] = fmt.Sprint(v)
		}
		return outbreak.Protect(t.Context(), hypergraph.New([][]string{everyone}), spread.Cascade{Beta: 1, Steps: 2}, 1, outbreak.Options{Runs: 2, Seeds: []int{0}})
	}
	if _, err := protect(4200); err == nil || !strings.Contains(err.Error(), "16 million") {
		t.Errorf("a run with 17 million contacts gave the error %v", err)
	}
	if p, err := protect(1500); err != nil || !strings.Contains(p.String(), "could afford to choose on only") {
		t.Errorf("a sample of few runs gave %v, %v", p, err)
	}
}
