package sampling

import (
	"slices"
	"sync"

	"hyperseed/engine/internal/compact"
	"hyperseed/engine/internal/goal"
	"hyperseed/engine/internal/sim"
)

// A Sampler draws samples of one process on one hypergraph. It has a row for each candidate and each given seed of
// its terms, and the given seeds are its fixed picks.
type Sampler struct {
	*sim.Model
	// RunWork is the work of simulating one seed, beyond the work on the nodes that it reaches. It is 0 for a built-in process.
	RunWork float64

	targets targets
	// Each of these makes its tables on first use, and returns nil if they do not suit the model.
	thinning    func() *sim.ThinningTables
	rrBatches   func() *sim.RRBatchTables
	percolation func() *sim.Percolation

	rowNodes    []int32 // for each row, its node
	rowOf       []int32 // for each node, its row, or noRow
	isFixedPick []bool  // for each node; nil if there are no fixed picks
	fixedPicks  []int

	hyperedgeRows *compact.Lists // for each hyperedge, the rows of its members; nil unless the seeds are hyperedges
}

const noRow = -1

// NewSampler returns a sampler for the terms.
func NewSampler(m *sim.Model, terms *goal.Terms) *Sampler {
	s := Sampler{
		Model:       m,
		targets:     newTargets(terms, m.N),
		thinning:    sync.OnceValue(m.NewThinningTables),
		rrBatches:   sync.OnceValue(m.NewRRBatchTables),
		percolation: sync.OnceValue(m.NewPercolation),
	}
	return s.For(terms)
}

// For returns a sampler for terms that have the same values, but other candidates or given seeds. It shares all tables.
func (s *Sampler) For(terms *goal.Terms) *Sampler {
	c := *s
	if terms.Members != nil {
		c.setHyperedgeRows(terms)
	} else {
		c.setRows(terms.Open, terms.Given)
	}
	return &c
}

// setRows gives a row to each candidate and each given node.
func (s *Sampler) setRows(open []bool, given []int) {
	s.fixedPicks, s.isFixedPick = given, nil
	if len(given) > 0 {
		s.isFixedPick = make([]bool, s.N)
	}
	for _, v := range given {
		s.isFixedPick[v] = true
	}
	s.rowNodes, s.rowOf = nil, slices.Repeat([]int32{noRow}, s.N)
	for v, isCandidate := range open {
		if isCandidate || s.isFixedPick != nil && s.isFixedPick[v] {
			s.rowOf[v] = int32(len(s.rowNodes))
			s.rowNodes = append(s.rowNodes, int32(v))
		}
	}
}

// RowNodes returns the nodes that have a row, in ascending order. The caller must not change the slice.
func (s *Sampler) RowNodes() []int32 { return s.rowNodes }

// GainsAreReaches reports whether the gain of a first seed is the number of nodes that it reaches.
func (s *Sampler) GainsAreReaches() bool { return !s.targets.hasValues() && len(s.fixedPicks) == 0 }

// HasUnevenValues reports whether a few nodes hold most of the value.
func (s *Sampler) HasUnevenValues() bool { return s.targets.flattened != nil }
