package seed

import (
	"context"
	"math/rand/v2"
	"slices"

	"hyperseed/engine/hypergraph"
	"hyperseed/engine/progress"
	"hyperseed/engine/spread"
)

// Acquaintance picks a random neighbour of a random node, until it has k distinct nodes. Such a neighbour tends to have many
// neighbours itself, which is the friendship paradox. The rule needs no map of the contacts, so it is a usual baseline for
// vaccination (Cohen, Havlin and ben-Avraham, 2003) and for sentinels (Christakis and Fowler, 2010).
type Acquaintance struct {
	RNG uint64 // the random seed
}

// Name returns the name that tables and figures show.
func (Acquaintance) Name() string { return "Acquaintance" }

// Honours lists the features of the data that the algorithm accepts. Only a weight of 0 changes who the neighbours are.
func (Acquaintance) Honours() []hypergraph.Feature {
	return []hypergraph.Feature{hypergraph.Weights, hypergraph.Direction, hypergraph.Probabilities, hypergraph.Susceptibilities}
}

// IsRandom declares that the seeds depend on RNG.
func (Acquaintance) IsRandom() bool { return true }

// Select returns k seeds. It costs the sum of the hyperedges' squared sizes.
func (a Acquaintance) Select(ctx context.Context, h *hypergraph.Hypergraph, process spread.Process, k int) ([]int, error) {
	if err := CheckFor(ctx, h, process, k, a); err != nil {
		return nil, err
	}
	score, err := a.Scores(ctx, h)
	if err != nil {
		return nil, err
	}
	return h.Claim(Top(score, k)), nil
}

// Scores ranks the nodes by when they are first named, if every node keeps naming random neighbours at the same rate.
// That time is exponential, so one random number for each node is enough. A node without neighbours is never named.
func (a Acquaintance) Scores(ctx context.Context, h *hypergraph.Hypergraph) ([]float64, error) {
	task := progress.Start(ctx, a.Name(), int64(h.NumNodes()))
	defer task.Done()
	rate := make([]float64, h.NumNodes())
	listedFor := slices.Repeat([]int{-1}, len(rate)) // by node: the last node among whose neighbours it was listed
	for u := range rate {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		var neighbours []int
		for _, e := range h.Hyperedges(u) {
			for _, v := range h.Members(e) {
				if v != u && listedFor[v] != u && h.Weight(e) > 0 {
					neighbours, listedFor[v] = append(neighbours, v), u
				}
			}
		}
		for _, v := range neighbours {
			rate[v] += 1 / float64(len(neighbours))
		}
		task.Add(1)
	}
	random := rand.New(rand.NewPCG(a.RNG, 2))
	score := make([]float64, len(rate))
	for v := range score {
		score[v] = rate[v] / random.ExpFloat64()
	}
	return score, nil
}
