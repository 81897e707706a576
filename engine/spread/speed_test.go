package spread_test

import (
	"fmt"
	"math"
	"runtime"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"hyperseed/engine/hypergraph"
	"hyperseed/engine/internal/enginetest"
	"hyperseed/engine/internal/rng"
	"hyperseed/engine/spread"
	"hyperseed/engine/support/cputime"
)

// onPaperData calls f with each of the eight data sets, and HDD's seeds.
func onPaperData(b *testing.B, f func(h *hypergraph.Hypergraph, seeds []int)) {
	for _, row := range enginetest.Expected("seeds.tsv") {
		if row["algorithm"] == "hdd" {
			h := enginetest.Load(b, row["dataset"])
			f(h, enginetest.Must(h.Nodes(strings.Split(row["seeds"], ",")...)))
		}
	}
}

// secondsARun returns the CPU time of a run here, and the mean spread.
func secondsARun(b *testing.B, h *hypergraph.Hypergraph, beta float64, seeds []int, runs int) (seconds, mean float64) {
	start := cputime.Seconds()
	result := enginetest.Must(spread.Estimate(b.Context(), h, spread.Contact{Beta: beta, Steps: 25}, seeds, spread.Options{Runs: runs}))
	return (cputime.Seconds() - start) / float64(runs), result.Mean
}

// BenchmarkAgainstTheLimit compares a run with what no simulation can avoid: for each node
// that is infected, to draw a random number, read a member of a hyperedge and write its state.
func BenchmarkAgainstTheLimit(b *testing.B) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	for _, beta := range []float64{0.01, 0.1} {
		b.Run(fmt.Sprint("beta=", beta), func(b *testing.B) {
			var costs, gaps []float64
			onPaperData(b, func(h *hypergraph.Hypergraph, seeds []int) {
				const infections = 5_000_000
				members, states, coins := make([]int32, h.NumIncidences()), make([]int32, h.NumNodes()), rng.Stream(1)
				for i := range members {
					members[i] = int32(i % len(states))
				}
				start := cputime.Seconds()
				for i := range int32(infections) {
					states[members[rng.Below(coins.Uint64(), len(members))]] = i
				}
				least := (cputime.Seconds() - start) / infections
				seconds, mean := secondsARun(b, h, beta, seeds, 500*b.N)
				each := seconds / math.Max(mean-float64(len(seeds)), 1)
				costs, gaps = append(costs, 1e9*each), append(gaps, each/least)
			})
			b.ReportMetric(stat.GeometricMean(costs, nil), "ns/infection")
			b.ReportMetric(stat.GeometricMean(gaps, nil), "x-limit")
		})
	}
}
