package outbreak_test

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"hyperseed/engine/dataset"
	"hyperseed/engine/hypergraph"
	"hyperseed/engine/internal/enginetest"
	"hyperseed/engine/outbreak"
	"hyperseed/engine/spread"
	"hyperseed/engine/support/cputime"
)

const benchmarkK = 25

// onPaperData runs a benchmark for each of the paper's data sets, two processes and three ways to start.
func onPaperData(b *testing.B, run func(b *testing.B, h *hypergraph.Hypergraph, process spread.Process, o outbreak.Options)) {
	for _, name := range dataset.PaperNames() {
		for _, process := range []spread.Process{enginetest.Paper, spread.SIR{Beta: 0.01, Gamma: 0.1, Steps: 25}} {
			for _, start := range []string{"random", "seeds", "share"} {
				b.Run(fmt.Sprint(name, "/", process.Name(), "/", start), func(b *testing.B) {
					h, o := enginetest.Load(b, name), outbreak.Options{}
					switch start {
					case "seeds":
						o.Seeds = rand.New(rand.NewPCG(1, 1)).Perm(h.NumNodes())[:5]
					case "share":
						o.Share = 0.01
					}
					run(b, h, process, o)
				})
			}
		}
	}
}

// compareWithBaselines times a call, and then calls it with the baselines. It reports Greedy's gain as a multiple of the best
// baseline's, and fails if Greedy is clearly behind. The sign is +1 if a lower outcome is better, and otherwise -1.
func compareWithBaselines(b *testing.B, o outbreak.Options, sign float64, call func(outbreak.Options) []outbreak.Choice) {
	before := cputime.Seconds()
	for b.Loop() {
		call(o)
	}
	b.ReportMetric((cputime.Seconds()-before)/float64(b.N), "cpu-s/op")

	o.Baselines, o.Runs = true, 5000
	choices := call(o)
	best := slices.MinFunc(choices[1:], func(x, y outbreak.Choice) int { return cmp.Compare(sign*x.Outcome.Mean, sign*y.Outcome.Mean) })
	gain := func(c outbreak.Choice) float64 { return sign * (c.Curve[0].Mean - c.Outcome.Mean) }
	ratio, lead := gain(choices[0])/gain(best), sign*best.Difference.Mean/best.Difference.StdErr
	if ratio < 0.995 && lead < -3 {
		b.Errorf("%s is better than Greedy, by %v", best.Algorithm, best.Difference)
	}
	b.ReportMetric(ratio, "gain/best-baseline")
	b.ReportMetric(lead, "lead/stderr")
}

func BenchmarkProtect(b *testing.B) {
	for _, items := range []string{"nodes", "hyperedges"} {
		b.Run(items, func(b *testing.B) {
			onPaperData(b, func(b *testing.B, h *hypergraph.Hypergraph, process spread.Process, o outbreak.Options) {
				o.Hyperedges = items == "hyperedges"
				compareWithBaselines(b, o, +1, func(o outbreak.Options) []outbreak.Choice {
					return enginetest.Must(outbreak.Protect(b.Context(), h, process, benchmarkK, o)).Choices
				})
			})
		})
	}
}

func BenchmarkSentinels(b *testing.B) {
	for _, objective := range objectives {
		sign := 1.0
		if objective == outbreak.Detected {
			sign = -1
		}
		b.Run(string(objective), func(b *testing.B) {
			onPaperData(b, func(b *testing.B, h *hypergraph.Hypergraph, process spread.Process, o outbreak.Options) {
				o.Objective = objective
				compareWithBaselines(b, o, sign, func(o outbreak.Options) []outbreak.Choice {
					return enginetest.Must(outbreak.Sentinels(b.Context(), h, process, benchmarkK, o)).Choices
				})
			})
		})
	}
}
