package compact

import (
	"math/rand/v2"
	"sync/atomic"
)

// A Draw holds the random numbers for one call of an algorithm. It travels with the graph, because
// the graph is the only argument that every kind of algorithm gets.
type Draw struct {
	RNG  uint64 // the random seed
	Rand *rand.Rand
	// Used becomes true when the algorithm, or an algorithm that it calls, turns out to be random.
	Used *atomic.Bool
	// UsersCode, unless it is nil, becomes true if the algorithm is not a built-in one.
	UsersCode *atomic.Bool
}

// Draw returns the graph's draw. Its Used is nil unless the graph comes from WithDraw.
func (g *Graph) Draw() Draw { return g.draw }

// WithDraw returns the same graph with another draw.
func (g *Graph) WithDraw(draw Draw) *Graph {
	c := *g
	c.draw = draw
	return &c
}

// IsCopyOf reports whether two graphs have one structure, and differ at most in their names, notes, extras and draws.
func (g *Graph) IsCopyOf(other *Graph) bool {
	return g != nil && other != nil && g.derived == other.derived
}
