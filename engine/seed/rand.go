package seed

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"sync/atomic"

	"hyperseed/engine/hypergraph"
	"hyperseed/engine/internal/compact"
	"hyperseed/engine/internal/param"
)

// Rand returns the random numbers for an algorithm of your own. Pass the hypergraph that the algorithm was given:
//
//	seed.ByFunc("Lottery", func(h *hypergraph.Hypergraph, k int) []int { return seed.Rand(h).Perm(h.NumNodes())[:k] })
//
// The numbers start anew in each call of the algorithm. They depend only on the random seed, which comes from
// --rng, from the replicate of a sweep or a benchmark, or from [WithRNG]. hyperseed notices the call of Rand,
// and then treats the algorithm as random. Use the result on one goroutine at a time.
//
// For any other hypergraph, such as one in a direct call of your function, the numbers differ every time.
func Rand(h *hypergraph.Hypergraph) *rand.Rand {
	draw := (*compact.Graph)(h).Draw()
	if draw.Used == nil {
		return rand.New(rand.NewPCG(rand.Uint64(), rand.Uint64()))
	}
	draw.Used.Store(true)
	return draw.Rand
}

// WithRNG returns the algorithm as it runs under a random seed, which [Rand] then uses. If the algorithm is [Randomised],
// the random seed is also added to its field RNG, unless [With] has set that field. The name stays the same.
func WithRNG(algorithm Algorithm, rng uint64) Algorithm {
	if algorithm == nil {
		return nil
	}
	v := variantOf(algorithm)
	v.name = algorithm.Name()
	if inField, has := Values(v.inner)[param.RNG].(uint64); has && abilitiesOf(v.inner).random && !slices.Contains(v.set, param.RNG) {
		v.inner, _ = param.With(v.inner, map[string]any{param.RNG: inField - v.rng + rng}) // the value has the field's type
	}
	v.rng, v.hasRNG = rng, true
	return &v
}

// randStream separates the numbers of Rand from those of the built-in algorithms under the same random seed.
const randStream = 0x52616e64

// withDraw returns data with new random numbers for one call of the algorithm. The argument inherited is the
// draw of the algorithm that makes this call, if there is such an algorithm.
func withDraw(data *hypergraph.Hypergraph, algorithm Algorithm, inherited compact.Draw) *hypergraph.Hypergraph {
	draw := compact.Draw{RNG: inherited.RNG, Used: cmp.Or(inherited.Used, new(atomic.Bool))}
	if v := variantOf(algorithm); v.hasRNG {
		draw.RNG = v.rng
	}
	if abilitiesOf(algorithm).random {
		draw.Used.Store(true)
	}
	if inherited.UsersCode != nil && !isBuiltIn(algorithm) {
		inherited.UsersCode.Store(true)
	}
	draw.Rand = rand.New(rand.NewPCG(draw.RNG, randStream))
	return (*hypergraph.Hypergraph)((*compact.Graph)(data).WithDraw(draw))
}
