package generate

import (
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
)

// An urn draws distinct nodes in proportion to their weights.
//
// Drawing with replacement and ignoring repeats takes constant time a draw,
// but stalls when a few nodes hold nearly all the weight. The urn then takes
// those nodes out of a tree of sums, which gives the same distribution.
type urn struct {
	weights    []float64
	cumulative []float64
	guide      []int32   // where each equal slice of the total weight begins
	tree       []float64 // node v at len(weights)+v; entry i sums 2i and 2i+1
}

// maxRepeats is how many repeats in a row make the urn turn to its tree.
const maxRepeats = 8

func newUrn(weights []float64) *urn {
	n := len(weights)
	u := &urn{weights: weights, cumulative: floats.CumSum(make([]float64, n), weights), guide: make([]int32, n), tree: make([]float64, 2*n)}
	v := 0
	for i := range u.guide {
		for v < n-1 && u.cumulative[v] <= float64(i)/float64(n)*u.cumulative[n-1] {
			v++
		}
		u.guide[i] = int32(v)
	}
	copy(u.tree[n:], weights)
	for i := n - 1; i > 0; i-- {
		u.tree[i] = u.tree[2*i] + u.tree[2*i+1]
	}
	return u
}

func (u *urn) fill(e *edge, random *rand.Rand) {
	for repeats := 0; e.missing() > 0 && repeats < maxRepeats; {
		if repeats++; e.add(u.draw(random)) {
			repeats = 0
		}
	}
	if e.missing() == 0 {
		return
	}
	for _, v := range e.members {
		u.set(v, 0)
	}
	for e.missing() > 0 {
		v := u.drawFromTree(random)
		e.add(v)
		u.set(v, 0)
	}
	for _, v := range e.members {
		u.set(v, u.weights[v])
	}
}

func (u *urn) draw(random *rand.Rand) int {
	n, share := len(u.weights), random.Float64()
	v := int(u.guide[int(share*float64(n))])
	for v < n-1 && u.cumulative[v] <= share*u.cumulative[n-1] {
		v++
	}
	return v
}

func (u *urn) drawFromTree(random *rand.Rand) int {
	i := 1
	for x := random.Float64() * u.tree[1]; i < len(u.weights); {
		// Rounding must never lead into a branch that is empty.
		if i *= 2; x >= u.tree[i] && u.tree[i+1] > 0 {
			x -= u.tree[i]
			i++
		}
	}
	return i - len(u.weights)
}

// set adds the sums up afresh, since subtracting a huge weight would lose the small ones.
func (u *urn) set(v int, weight float64) {
	i := len(u.weights) + v
	u.tree[i] = weight
	for i /= 2; i > 0; i /= 2 {
		u.tree[i] = u.tree[2*i] + u.tree[2*i+1]
	}
}
