package sim

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestAnAliasTableKeepsItsWeights(t *testing.T) {
	rng := rand.New(rand.NewPCG(11, 11))
	var builder aliasBuilder
	for range 200 {
		weights, edges := make([]float64, 1+rng.IntN(40)), []int32(nil)
		for e := range weights {
			weights[e], edges = []float64{0, 1, rng.Float64(), 1e6 * rng.Float64()}[rng.IntN(4)], append(edges, int32(e))
		}
		weights[rng.IntN(len(weights))]++
		table, got := make([]alias, len(edges)), make([]float64, len(edges))
		total := builder.build(table, edges, weights)
		for _, column := range table {
			kept := float64(column.keep) / (1 << 32)
			got[column.edges[0]] += kept / float64(len(table))
			got[column.edges[1]] += (1 - kept) / float64(len(table))
		}
		for e, weight := range weights {
			if math.Abs(got[e]-weight/total) > 1e-9 || weight == 0 && got[e] > 0 {
				t.Fatalf("weights %v: hyperedge %d has the chance %v", weights, e, got[e])
			}
		}
	}
}
