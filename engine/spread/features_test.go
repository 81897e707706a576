package spread_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"hyperseed/engine/hypergraph"
	"hyperseed/engine/internal/enginetest"
	"hyperseed/engine/spread"
	"hyperseed/engine/support/cputime"
)

// chain returns the hyperedges 0–1, 1–2 and 2–3 at the given times, in windows of width 1.
func chain(times ...int) *hypergraph.Hypergraph {
	h := enginetest.FromEdges(4, []int{0, 1}, []int{1, 2}, []int{2, 3})
	return enginetest.Must(enginetest.Must(h.WithHyperedgeAttribute("time", times)).TimedBy("time", 1))
}

func TestSpreadFollowsOnlyPathsThatRespectTime(t *testing.T) {
	for _, c := range []struct {
		times []int
		want  float64
	}{{[]int{1, 2, 9}, 4}, {[]int{9, 2, 1}, 2}, {[]int{1, 1, 2}, 2}, {[]int{1, 3, 2}, 3}} {
		got := enginetest.Must(spread.Estimate(t.Context(), chain(c.times...), spread.Contact{Beta: 1}, []int{0}))
		if got.Mean != c.want || got.Warning != "" {
			t.Errorf("times %v: got %v, want %v", c.times, got, c.want)
		}
	}
}

func TestForShowsTheStepsAndChancesThatAreUsed(t *testing.T) {
	timed := chain(1, 2, 9)
	both := enginetest.Must(enginetest.Must(timed.WithHyperedgeAttribute("p", []float64{1, 1, 0.5})).ProbabilitiesFrom("p"))
	for _, c := range []struct {
		h       *hypergraph.Hypergraph
		process spread.Process
		want    string
	}{
		{timed.Static(), nil, "contact (β = 0.01, T = 25)"},
		{timed, nil, "contact (β = 0.01, T = 9)"},
		{timed, spread.Reactive{Beta: 0.5, Steps: 3}, "reactive (β = 0.5, T = 3)"},
		{timed, spread.Final(spread.SIS{Beta: 0.5, Gamma: 0.25}), "sis (β = 0.5, γ = 0.25, T = 9), infected at step T"},
		{timed, spread.Final(byHand(0.5, 0)), "by hand (T = 9), infected at step T"},
		{both, spread.Contact{}, "contact (β from the data, T = 9)"},
		{both, spread.Simplicial{Gamma: 0.5}, "simplicial (β from the data, βΔ from the data, γ = 0.5, T = 9)"},
	} {
		got := spread.For(c.h, c.process)
		result := enginetest.Must(spread.Estimate(t.Context(), c.h, c.process, []int{0}))
		if got.String() != c.want || spread.For(c.h, got).String() != c.want || result.Process.String() != c.want || strings.Contains(result.Warning, "Nothing spreads") {
			t.Errorf("got %v and %v, want %s", got, result, c.want)
		}
	}
}

func TestEveryResultSaysWhatItLeavesOut(t *testing.T) {
	ctx, seeds := t.Context(), []int{0}
	untimed := enginetest.Must(enginetest.FromEdges(3, []int{0, 1}, []int{1, 2}).WithHyperedgeAttribute("time", []int{5, 7}))
	for _, c := range []struct {
		h    *hypergraph.Hypergraph
		want string
	}{{untimed, `h.TimedBy("time", width)`}, {chain(1, 2, 9), "T is 2, but the data has 9 windows, so the hyperedges from the time 3 on are not used."}} {
		process := spread.Contact{Beta: 0.5, Steps: 2}
		for _, result := range []fmt.Stringer{
			enginetest.Must(spread.Estimate(ctx, c.h, process, seeds)),
			enginetest.Must(spread.Curve(ctx, c.h, process, seeds)),
			enginetest.Must(spread.Course(ctx, c.h, process, seeds)),
			enginetest.Must(spread.Trace(ctx, c.h, process, seeds)),
			enginetest.Must(spread.Worth(ctx, c.h, process, seeds, slices.Repeat([]float64{2}, c.h.NumNodes()))),
			&enginetest.Must(spread.Alone(ctx, c.h, process, spread.Options{Runs: 10}))[0],
		} {
			if !strings.Contains(result.String(), c.want) {
				t.Errorf("want %q in\n%v", c.want, result)
			}
		}
	}
	if warnings := spread.Warnings(ctx, untimed.Static(), nil); warnings != nil {
		t.Errorf("the user has chosen the aggregate, but is told %q", warnings)
	}
}

func TestCoursesAndRunsShowTheRealTimes(t *testing.T) {
	h := enginetest.Must(enginetest.FromEdges(3, []int{0, 1}, []int{1, 2}).WithHyperedgeAttribute("date", []string{"2024-02-28", "2024-03-01"}))
	h, process := enginetest.Must(h.TimedBy("date", "1d")), spread.Contact{Beta: 1}
	course := enginetest.Must(spread.Course(t.Context(), h, process, []int{0})).Table()
	if got := course.Strings("time"); !slices.Equal(got, []string{"2024-02-28", "2024-02-29", "2024-03-01", "2024-03-02"}) {
		t.Errorf("got\n%v", course)
	}
	run := enginetest.Must(spread.Trace(t.Context(), h, process, []int{0})).Table()
	if got := run.Strings("time"); !slices.Equal(got, []string{"2024-02-28", "2024-02-29", "2024-03-02"}) {
		t.Errorf("got\n%v", run)
	}
}

func TestAFeatureThatIsNotDeclaredIsRefusedWithAReason(t *testing.T) {
	conform(t, func(t *testing.T, entry spread.Entry, rng *rand.Rand) {
		for _, feature := range enginetest.Features {
			process, h := drawn(entry, rng), enginetest.WithFeatures(rng, enginetest.Random(rng, 5, 6, 4), feature)
			_, err := spread.Estimate(t.Context(), h, process, []int{0})
			if slices.Contains(spread.TraitsOf(process).Honours, feature) {
				if err != nil {
					t.Errorf("%v with %s: %v", process, feature, err)
				}
			} else if enginetest.WantError(t, err, entry.Name, string(feature)); strings.Contains(err.Error(), "Traits") {
				t.Errorf("%v gives no reason of its own", err)
			}
		}
	})
}

// This is why such a process has no certificate on timed data.
func TestAFurtherSeedCanLowerTheSpreadOfATimedCascade(t *testing.T) {
	h, process := chain(1, 2, 3), spread.Cascade{Beta: 1}
	one := enginetest.Must(spread.Estimate(t.Context(), h, process, []int{0}))
	two := enginetest.Must(spread.Estimate(t.Context(), h, process, []int{0, 1}))
	if one.Mean != 4 || two.Mean != 2 {
		t.Errorf("got %v and %v", one, two)
	}
	enginetest.WantError(t, spread.CertifiableOn(h, process), "not submodular", "timed")
	if err := spread.CertifiableOn(h.Static(), process); err != nil {
		t.Error(err)
	}
}

func TestAProcessOfOnesOwnSeesEveryFeatureThroughTheState(t *testing.T) {
	const beta, runs = 0.3, 2000
	byNode := spread.ByStep("by node", 3, func(_ *hypergraph.Hypergraph, s *spread.State) {
		for _, u := range s.Infected() {
			for _, e := range s.Hyperedges(u) {
				for _, v := range s.Heads(e) {
					if s.Rand().Float64() < s.Chance(e, v, beta) {
						s.Infect(v)
					}
				}
			}
		}
	})
	byHyperedge := spread.ByStep("by hyperedge", 3, func(_ *hypergraph.Hypergraph, s *spread.State) {
		for _, e := range s.Present() {
			for _, v := range s.Heads(e) {
				if s.Rand().Float64() >= math.Pow(1-s.Chance(e, v, beta), float64(s.InfectedIn(e))) {
					s.Infect(v)
				}
			}
		}
	})
	everywhere := spread.ByStep("everywhere", 3, func(h *hypergraph.Hypergraph, s *spread.State) {
		for _, u := range s.Infected() {
			for _, e := range h.Hyperedges(u) {
				s.Expose(u, e, beta)
			}
		}
	})
	rng := rand.New(rand.NewPCG(4, 4))
	for range rounds(24) {
		h := enginetest.WithFeatures(rng, enginetest.Random(rng, 5, 8, 4), enginetest.Some(rng, enginetest.Features[1:])...)
		mean, variance := enginetest.Exact(h, spread.Reactive{Beta: beta, Steps: 3}, []int{0})
		for _, process := range []spread.Process{byNode, byHyperedge, everywhere} {
			got := enginetest.Must(spread.Estimate(t.Context(), h, process, []int{0}, spread.Options{Runs: runs}))
			if !near(got.Mean, enginetest.Moment{Mean: mean, Variance: variance}, runs) {
				t.Errorf("%s with %v: got %v, want %v", h.Name(), h.Features(), got, mean)
			}
		}
	}
}

// neutralCases returns the processes whose spread the neutral form of a feature does not change.
func neutralCases(feature hypergraph.Feature, beta float64, steps int) []spread.Process {
	processes := []spread.Process{
		spread.Contact{Beta: beta, Steps: steps}, spread.Reactive{Beta: beta, Steps: steps}, spread.Cascade{Beta: beta, Steps: steps},
		spread.SIR{Beta: beta, Gamma: 0.1, Steps: steps}, spread.SIS{Beta: beta, Gamma: 0.1, Steps: steps},
		spread.Nonlinear{Beta: beta, Nu: 0.5, Gamma: 0.1, Steps: steps}, spread.Threshold{Theta: 0.3, Steps: steps},
		spread.LinearThreshold{Steps: steps}, spread.WeightedCascade{Steps: steps},
		spread.TwoStageCascade{Beta: beta, BetaHyperedge: 0.3, Steps: steps},
	}
	return slices.DeleteFunc(processes, func(p spread.Process) bool { return !slices.Contains(spread.TraitsOf(p).Honours, feature) })
}

// Enumeration is possible only for a few nodes. Real data has the large hyperedges that take other paths through the simulator.
func TestANeutralFeatureLeavesTheSpreadOnRealDataAsItIs(t *testing.T) {
	const steps = 6
	h, seeds := enginetest.Load(t, "algebra"), enginetest.Range(10)
	for _, beta := range []float64{0.002, 0.1} {
		for _, feature := range enginetest.Features[1:] {
			featured := enginetest.Neutral(h, feature, beta, steps)
			for _, process := range neutralCases(feature, beta, steps) {
				options := spread.Options{Runs: rounds(300)}
				want := enginetest.Must(spread.Estimate(t.Context(), h, process, seeds, options))
				got := enginetest.Must(spread.Estimate(t.Context(), featured, process, seeds, options))
				if math.Abs(got.Mean-want.Mean) > 4*math.Hypot(got.StdErr, want.StdErr) {
					t.Errorf("with %s: got %v, want %v", feature, got, want)
				}
			}
		}
	}
}

// BenchmarkFeatures reports how many times as long a run takes with a feature as without, in CPU time on one core.
// The feature is in its neutral form, so both sides make the same contacts.
func BenchmarkFeatures(b *testing.B) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	const steps = 25
	for _, h := range []*hypergraph.Hypergraph{enginetest.Load(b, "algebra"), enginetest.Load(b, "bars-rev"), barabasiAlbert(7000, 7).WithName("pairs")} {
		seeds := rand.New(rand.NewPCG(1, 1)).Perm(h.NumNodes())[:25]
		for _, beta := range []float64{0.01, 0.1} {
			for _, feature := range enginetest.Features[1:] {
				featured := enginetest.Neutral(h, feature, beta, steps)
				for _, process := range neutralCases(feature, beta, steps) {
					b.Run(fmt.Sprintf("%s/%s/beta=%v/%s", feature, h.Name(), beta, process.Name()), func(b *testing.B) {
						var plain, withFeature float64
						for b.Loop() {
							plain += secondsForAFurtherRun(b, h, process, seeds)
							withFeature += secondsForAFurtherRun(b, featured, process, seeds)
						}
						b.ReportMetric(withFeature/plain, "x-plain")
						b.ReportMetric(1e9*plain/float64(b.N), "ns/op")
					})
				}
			}
		}
	}
}

// secondsForAFurtherRun leaves out the time to prepare the process, which grows with the data and not with the contacts.
func secondsForAFurtherRun(b *testing.B, h *hypergraph.Hypergraph, process spread.Process, seeds []int) float64 {
	once := func(runs int) float64 {
		runtime.GC() // so that earlier garbage is not charged to this measurement
		// A random share of one node makes even a deterministic process do all its runs.
		options, start := spread.Options{Runs: runs, Share: 1 / float64(h.NumNodes())}, cputime.Seconds()
		enginetest.Must(spread.Estimate(b.Context(), h, process, seeds, options))
		return cputime.Seconds() - start
	}
	// Preparing large data takes new memory, which now and then costs far more time than all the runs.
	seconds := func(runs int) float64 { return min(once(runs), once(runs), once(runs)) }
	preparation := seconds(1)
	for runs := 100; ; runs *= 4 {
		if further := seconds(1+runs) - preparation; further > max(0.1, 2*preparation) {
			return further / float64(runs)
		}
	}
}
