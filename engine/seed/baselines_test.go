package seed_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"hyperseed/engine/dataset"
	"hyperseed/engine/internal/enginetest"
	"hyperseed/engine/seed"
	"hyperseed/engine/spread"
)

func TestBaselinesEqualTheirDefinitions(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 7))
	for round := range fewerIfShort(60) {
		n := 4 + rng.IntN(12)
		h, k := enginetest.Random(rng, n, 1+rng.IntN(3*n), 2+rng.IntN(5)), 1+rng.IntN(n)
		beta, theta := []float64{0.01, 0.2, 1}[round%3], []float64{0.25, 0.5, 0.75, 1}[round%4]
		l, contact := newLiteral(h, beta), spread.Contact{Beta: beta, Steps: 1 + round%5}
		chances := func(s int, rng uint64) []float64 {
			return enginetest.Must(spread.Chances(t.Context(), h, contact, []int{s}, spread.Options{Runs: 200, RNG: rng}))
		}
		for _, c := range []struct {
			name    string
			process spread.Process
			want    []int
		}{
			{"hedv", contact, l.hedv(k)},
			{"mhpd", contact, l.hedv(k)},
			{"mhpd3", contact, l.mhpd(min(k, 3), 3, false)},
			{"mhpd2", spread.Reactive{Beta: beta}, l.mhpd(min(k, 3), 2, true)},
			{"hace", contact, l.hace(k)},
			{"hcli", contact, l.hcli(k)},
			{"mie", contact, l.mie(k, 1, contact.Steps, chances)},
			{"mie2", contact, l.mie(min(k, 3), 2, contact.Steps, chances)},
			{"hyper-imrank", nil, l.imRank(k)},
			{"hci-tm1", spread.Threshold{Theta: theta}, l.hciTM(k, 1, theta)},
			{"hci-tm2", spread.Threshold{Theta: theta}, l.hciTM(k, 2, theta)},
			{"hypercore", nil, l.hypercore(n, false)},
			{"hypercore-frequency", nil, l.hypercore(n, true)},
			{"pagerank", nil, l.pageRank(k)},
		} {
			got := enginetest.Must(seed.Select(t.Context(), h, c.process, len(c.want), enginetest.Must(seed.ByName(c.name))))
			if !slices.Equal(got, c.want) {
				t.Errorf("%s for %v on %s: got %v, want %v", c.name, c.process, h.Name(), got, c.want)
			}
		}
	}
}

// Lazy evaluation has the most to get wrong on long lists of seeds, and where β is a rate above 1, so that a gain can rise.
func TestLazyHeuristicsEqualTheirDefinitionsOnLongLists(t *testing.T) {
	rng := rand.New(rand.NewPCG(8, 8))
	for round := range fewerIfShort(24) {
		n := 20 + rng.IntN(15)
		h, beta := enginetest.Random(rng, n, n/2+rng.IntN(2*n), 2+rng.IntN(5)), []float64{0.01, 0.5, 1.75}[round%3]
		l, k := newLiteral(h, beta), n/2
		for algorithm, want := range map[seed.Algorithm][]int{seed.HEDV{}: l.hedv(k), seed.HACE{}: l.hace(k), seed.HCLI{}: l.hcli(k)} {
			got := enginetest.Must(seed.Select(t.Context(), h, spread.Nonlinear{Beta: beta, Nu: 1, Steps: 1}, k, algorithm))
			if !slices.Equal(got, want) {
				t.Errorf("%s with β = %v on %s: got %v, want %v", algorithm.Name(), beta, h.Name(), got, want)
			}
		}
	}
}

func TestHACEOrHCLIReachesThePublishedSpread(t *testing.T) {
	for _, name := range dataset.PaperNames()[:fewerIfShort(8)] {
		h, published := enginetest.Load(t, name), enginetest.Best(name, "best_published_heuristic")
		best := spreadOf(t, h, choose(t, h, seed.HACE{}), 1000)
		if other := spreadOf(t, h, choose(t, h, seed.HCLI{}), 1000); other.Mean > best.Mean {
			best = other
		}
		if best.Mean+3*best.StdErr < published {
			t.Errorf("%s: got %v, want %.2f", name, best, published)
		}
	}
}

func TestQuadraticBaselinesRefuseAHugeHyperedge(t *testing.T) {
	h := enginetest.FromEdges(40_000, enginetest.Range(40_000))
	for _, name := range []string{"mhpd", "hace", "hcli", "mie", "hyper-imrank", "hypercore"} {
		_, err := seed.Select(t.Context(), h, nil, 2, enginetest.Must(seed.ByName(name)))
		if _, refused := errors.AsType[seed.Refusal](err); !refused {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestAWeightIsThatManyCopiesOrIsRefused(t *testing.T) {
	rng := rand.New(rand.NewPCG(8, 8))
	var edges, copies [][]int
	var weights []int
	for range 40 {
		edges, weights = append(edges, rng.Perm(25)[:2+rng.IntN(4)]), append(weights, rng.IntN(4))
		copies = append(copies, slices.Repeat(edges[len(edges)-1:], weights[len(weights)-1])...)
	}
	weighted := enginetest.Must(enginetest.Must(enginetest.FromEdges(25, edges...).WithHyperedgeAttribute("w", weights)).WeightedBy("w"))
	process, refused := spread.Contact{Beta: 0.2, Steps: 3}, []string{}
	for _, name := range seed.Names() {
		algorithm, k := enginetest.Must(seed.ByName(name)), 12
		if name == "mie" { // its later seeds hang on random runs
			k = 1
		}
		got, err := algorithm.Select(t.Context(), weighted, process, k)
		if _, ok := errors.AsType[seed.Refusal](err); ok {
			refused = append(refused, name)
		} else if want := enginetest.Must(algorithm.Select(t.Context(), enginetest.FromEdges(25, copies...), process, k)); name != "greedy" && !slices.Equal(got, want) {
			t.Errorf("%s: got %v, %v, want %v", name, got, err, want)
		}
	}
	if got := fmt.Sprint(refused); got != "[hdd hsd h-ris h-ci1 h-ci2 degree hdd-printed hsd-printed h-ci2-printed overlap hci-tm1 hci-tm2 hypercore]" {
		t.Errorf("%s refused", got)
	}
}

func TestCatalogue(t *testing.T) {
	for name, want := range map[string]seed.Algorithm{"HADP": seed.HDD{}, "hsdp": seed.HSD{}, "MHPD4": seed.MHPD{Rounds: 4}} {
		if got := enginetest.Must(seed.ByName(name)); got != want {
			t.Errorf("%s is %#v", name, got)
		}
	}
	for _, name := range append(seed.Names(), "hadp", "mie2", "h-ci5") {
		entry := enginetest.Must(seed.Citation(name))
		cited := strings.Count(entry, "@") == 1 && strings.Count(entry, "{") == strings.Count(entry, "}")
		if cited == (name == "degree" || name == "random" || name == "adaptive-h-degree") {
			t.Errorf("%s is cited as %q", name, entry)
		}
	}
	for want, process := range map[string]spread.Process{
		"[hdd hsd h-ris h-ci1 h-ci2 h-degree degree greedy overlap random hedv mhpd hace hcli mie hyper-imrank hypercore pagerank]": nil,
		"[hdd hsd h-ci1 h-ci2 h-degree degree greedy random hyper-imrank hci-tm1 hci-tm2 hypercore pagerank]":                       spread.Threshold{},
	} {
		if got := fmt.Sprint(seed.Baselines(process)); got != want {
			t.Errorf("the baselines for %v are %s", process, got)
		}
	}
}
