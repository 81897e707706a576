package outbreak_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"hyperseed/engine/hypergraph"
	"hyperseed/engine/internal/enginetest"
	"hyperseed/engine/outbreak"
	"hyperseed/engine/spread"
)

const benchmarkK = 25

var paperData = []string{"algebra", "restaurant-rev", "geometry", "music-rev", "ndc-classes", "bars-rev", "iaf1260b", "ijo1366"}

// onPaperData runs a benchmark for each of the paper's data sets, two processes and three ways to start.
func onPaperData(b *testing.B, run func(b *testing.B, h *hypergraph.Hypergraph, process spread.Process, o outbreak.Options)) {
	for _, name := range paperData {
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

// reportLead reports how far Greedy is ahead of the best baseline, and fails if Greedy is clearly behind any.
// The sign is +1 if a lower outcome is better, and otherwise -1.
func reportLead(b *testing.B, choices []outbreak.Choice, sign float64) {
	best := choices[1]
	for _, c := range choices[1:] {
		if sign*c.Difference.Mean < -3*c.Difference.StdErr {
			b.Errorf("%s is better than Greedy, by %v", c.Algorithm, c.Difference)
		}
		if sign*c.Outcome.Mean < sign*best.Outcome.Mean {
			best = c
		}
	}
	gain := func(c outbreak.Choice) float64 { return math.Abs(c.Outcome.Mean - c.Curve[0].Mean) }
	b.ReportMetric(gain(choices[0])/gain(best), "gain/best-baseline")
	b.ReportMetric(sign*best.Difference.Mean/best.Difference.StdErr, "lead-in-errors")
}

func BenchmarkProtect(b *testing.B) {
	for _, items := range []string{"nodes", "hyperedges"} {
		b.Run(items, func(b *testing.B) {
			onPaperData(b, func(b *testing.B, h *hypergraph.Hypergraph, process spread.Process, o outbreak.Options) {
				o.Hyperedges = items == "hyperedges"
				for b.Loop() {
					enginetest.Must(outbreak.Protect(b.Context(), h, process, benchmarkK, o))
				}
				o.Baselines = true
				reportLead(b, enginetest.Must(outbreak.Protect(b.Context(), h, process, benchmarkK, o)).Choices, +1)
			})
		})
	}
}

func BenchmarkSentinels(b *testing.B) {
	for objective, sign := range map[outbreak.Objective]float64{outbreak.Detected: -1, outbreak.Time: +1, outbreak.Infected: +1} {
		b.Run(string(objective), func(b *testing.B) {
			onPaperData(b, func(b *testing.B, h *hypergraph.Hypergraph, process spread.Process, o outbreak.Options) {
				o.Objective = objective
				for b.Loop() {
					enginetest.Must(outbreak.Sentinels(b.Context(), h, process, benchmarkK, o))
				}
				o.Baselines = true
				reportLead(b, enginetest.Must(outbreak.Sentinels(b.Context(), h, process, benchmarkK, o)).Choices, sign)
			})
		})
	}
}
