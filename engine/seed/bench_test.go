package seed_test

import (
	"fmt"
	"math"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"testing"
	"time"

	"hyperseed/engine/dataset"
	"hyperseed/engine/generate"
	"hyperseed/engine/hypergraph"
	"hyperseed/engine/internal/enginetest"
	"hyperseed/engine/seed"
	"hyperseed/engine/spread"
)

func choose(t testing.TB, h *hypergraph.Hypergraph, algorithm seed.Algorithm) []int {
	return enginetest.Must(algorithm.Select(t.Context(), h, enginetest.Paper, 25))
}

func spreadOf(t testing.TB, h *hypergraph.Hypergraph, seeds []int, runs int) *spread.Result {
	return enginetest.Must(spread.Estimate(t.Context(), h, enginetest.Paper, seeds, spread.Options{Runs: runs}))
}

func seconds(f func()) float64 {
	start := time.Now()
	f()
	return time.Since(start).Seconds()
}

// peakMegabytes returns the most memory that the process held while f ran.
func peakMegabytes(f func()) float64 {
	debug.FreeOSMemory()
	done, peak := make(chan bool), make(chan uint64)
	go func() {
		samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
		var most uint64
		for finished := false; !finished; {
			select {
			case finished = <-done:
			case <-time.After(10 * time.Millisecond):
			}
			metrics.Read(samples)
			most = max(most, samples[0].Value.Uint64()-samples[1].Value.Uint64())
		}
		peak <- most
	}()
	f()
	done <- true
	return float64(<-peak) / 1e6
}

// BenchmarkSpread reports how many times faster Estimate is than the literal
// loop, for 500 runs from HDD's seeds.
func BenchmarkSpread(b *testing.B) {
	for _, beta := range []float64{0.01, 0.1, 0.5, 1} {
		b.Run(fmt.Sprint("beta=", beta), func(b *testing.B) {
			process, names, logs := spread.Contact{Beta: beta, Steps: 25}, dataset.PaperNames(), 0.0
			for _, name := range names {
				h := enginetest.Load(b, name)
				seeds, literal := choose(b, h, seed.HDD{}), enginetest.NewLiteral(h, process)
				var slow, fast float64
				for range b.N {
					slow += seconds(func() { literal.Spread(seeds, 500) })
					fast += seconds(func() { enginetest.Must(spread.Estimate(b.Context(), h, process, seeds)) })
				}
				b.ReportMetric(slow/fast, "x-"+name)
				logs += math.Log(slow / fast)
			}
			b.ReportMetric(math.Exp(logs/float64(len(names))), "x-GEOMEAN")
		})
	}
}

// BenchmarkGreedyTime reports Greedy's time on the eight data sets as a share of
// the literal loop's for 1,000 runs on each.
func BenchmarkGreedyTime(b *testing.B) {
	var greedy, literal float64
	for _, name := range dataset.PaperNames() {
		h := enginetest.Load(b, name)
		seeds := choose(b, h, seed.HDD{})
		for range b.N {
			literal += seconds(func() { enginetest.NewLiteral(h, enginetest.Paper).Spread(seeds, 1000) })
			greedy += seconds(func() { choose(b, h, seed.Greedy{}) })
		}
	}
	b.ReportMetric(greedy/float64(b.N), "greedy-s")
	b.ReportMetric(greedy/literal, "greedy/literal")
}

// BenchmarkGreedyQuality reports Greedy's spread on fresh runs as a share of
// the reference: the best published heuristic, or the best known if large.
func BenchmarkGreedyQuality(b *testing.B) {
	run := func(name, column string) {
		b.Run(name, func(b *testing.B) {
			h := enginetest.Load(b, name)
			var seeds []int
			for b.Loop() {
				b.ReportMetric(peakMegabytes(func() { seeds = choose(b, h, seed.Greedy{}) }), "peak-MB")
			}
			b.ReportMetric(spreadOf(b, h, seeds, 40_000).Mean/enginetest.Best(name, column), "of-reference")
		})
	}
	for _, name := range dataset.PaperNames() {
		run(name, "best_published_heuristic")
	}
	for _, name := range enginetest.LargeNames {
		run(name, "best_known")
	}
}

// BenchmarkScale reports time and memory on HyperCL at 1, 10 and 100 times the
// paper's 1,000 nodes and hyperedges, and at a million.
func BenchmarkScale(b *testing.B) {
	for n := 1000; n <= 1_000_000; n *= 10 {
		b.Run(fmt.Sprint("n=", n), func(b *testing.B) {
			for b.Loop() {
				measure(b, enginetest.Must(generate.HyperCL(b.Context(), n, n, 2.1, 1)))
			}
		})
	}
}

// BenchmarkHugeHyperedge does the same where one hyperedge holds half of
// 100,000 nodes.
func BenchmarkHugeHyperedge(b *testing.B) {
	const n = 100_000
	edges := [][]int{enginetest.Range(n / 2)}
	for v := 0; v < n/2; v += 2 {
		edges = append(edges, []int{v, n/2 + v, n/2 + v + 1})
	}
	for b.Loop() {
		measure(b, enginetest.FromEdges(n, edges...))
	}
}

func measure(b *testing.B, h *hypergraph.Hypergraph) {
	var seeds []int
	b.ReportMetric(peakMegabytes(func() {
		b.ReportMetric(seconds(func() { seeds = choose(b, h, seed.HDD{}) }), "hdd-s")
		b.ReportMetric(seconds(func() { spreadOf(b, h, seeds, 500) }), "spread-s")
	}), "hdd+spread-MB")
	b.ReportMetric(peakMegabytes(func() {
		b.ReportMetric(seconds(func() { choose(b, h, seed.Greedy{}) }), "greedy-s")
	}), "greedy-MB")
	runtime.KeepAlive(h)
}
