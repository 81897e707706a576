package sampling

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"

	"hyperseed/engine/internal/compact"
	"hyperseed/engine/internal/cover/bitvec"
	"hyperseed/engine/internal/goal"
	"hyperseed/engine/internal/parallel"
	"hyperseed/engine/internal/rank"
)

// A hyperedge as a seed covers the elements that any of its members covers. Rows for the hyperedges would repeat the row
// of each node as often as its hyperdegree. So the sample has only the rows of the nodes, and unites them when it is asked for a gain.

// setHyperedgeRows gives a row to each member of a candidate or of a given hyperedge.
func (s *Sampler) setHyperedgeRows(terms *goal.Terms) {
	isUsed, hasRow := slices.Clone(terms.Open), make([]bool, s.N)
	for _, e := range terms.Given {
		isUsed[e] = true
	}
	for e, used := range isUsed {
		for _, v := range terms.Members.At(int32(e)) {
			hasRow[v] = hasRow[v] || used
		}
	}
	s.setRows(hasRow, terms.Infected(nil))

	s.hyperedgeRows = new(compact.Lists)
	for e, used := range isUsed {
		if used {
			for _, v := range terms.Members.At(int32(e)) {
				s.hyperedgeRows.Items = append(s.hyperedgeRows.Items, s.rowOf[v])
			}
		}
		s.hyperedgeRows.Close()
	}
}

// SeedsHyperedges reports whether the seeds are hyperedges, and not nodes.
func (s *Sampler) SeedsHyperedges() bool { return s.hyperedgeRows != nil }

// rowsOf returns the rows that a seed adds.
func (s *Sampler) rowsOf(seed int32) []int32 {
	if s.SeedsHyperedges() {
		return s.hyperedgeRows.At(seed)
	}
	return s.rowOf[seed : seed+1]
}

// GainBounds stores in bounds[i] an upper bound on the marginal gain of hyperedges[i]: the sum of the gains of its members.
// That reads each row only once for the same seeds, and is nearly exact if outbreaks are small.
func (s *Sample) GainBounds(ctx context.Context, hyperedges []int32, bounds []float64) error {
	if s.IsRedrawn() { // it has counted the gains of all hyperedges anyway
		return s.Gains(ctx, hyperedges, bounds)
	}
	if err := s.updateRowGains(ctx, hyperedges); err != nil {
		return err
	}
	for i, e := range hyperedges {
		bounds[i] = 0
		for _, row := range s.rowsOf(e) {
			bounds[i] += s.rowGains[row].gain
		}
		bounds[i] *= 1 + 1e-9 // a bound that rounding had left too low could make a tie depend on the number of cores
	}
	return nil
}

// A rowGain is the gain of a row, as it was when [Sample.changes] had some value.
type rowGain struct {
	gain    float64
	changes int // 1 more than that value, so that the zero value is outdated
}

// updateRowGains brings the gains of the members of the hyperedges up to date.
func (s *Sample) updateRowGains(ctx context.Context, hyperedges []int32) error {
	if s.rowGains == nil {
		s.rowGains = make([]rowGain, len(s.rowNodes))
	}
	var outdated []int32
	for _, e := range hyperedges {
		for _, row := range s.rowsOf(e) {
			if s.rowGains[row].changes != s.changes+1 {
				outdated, s.rowGains[row].changes = append(outdated, s.rowNodes[row]), s.changes+1
			}
		}
	}
	slices.Sort(outdated) // so that the blocks are read in order
	gains := make([]float64, len(outdated))
	if err := s.nodeGains(ctx, outdated, gains); err != nil {
		s.rowGains = nil
		return err
	}
	for i, v := range outdated {
		s.rowGains[s.rowOf[v]].gain = gains[i]
	}
	return nil
}

// TopGains returns a gain for each hyperedge, which is exact for the count allowed hyperedges with the highest gains.
// It is 0 for any that [Sample.GainBounds] shows not to be among those.
func (s *Sample) TopGains(ctx context.Context, allowed func(e int32) bool, count int) ([]float64, error) {
	var open []int32
	for e := range int32(s.hyperedgeRows.Len()) {
		if allowed(e) {
			open = append(open, e)
		}
	}
	bounds, gains := make([]float64, len(open)), make([]float64, s.hyperedgeRows.Len())
	if err := s.GainBounds(ctx, open, bounds); err != nil {
		return nil, err
	}
	for size := max(count, 1); ; size *= 4 {
		best := rank.Top(bounds, size)
		hyperedges, exact := make([]int32, len(best)), make([]float64, len(best))
		for i, at := range best {
			hyperedges[i] = open[at]
		}
		if err := s.Gains(ctx, hyperedges, exact); err != nil {
			return nil, err
		}
		for i, e := range hyperedges {
			gains[e] = exact[i]
		}
		if slices.Sort(exact); len(best) == len(open) || bounds[best[size-1]] <= exact[size-max(count, 1)] {
			return gains, nil
		}
	}
}

// hyperedgeGains is [Sample.Gains] for hyperedges. A block is changed while it unites rows, so each job takes one block.
func (s *Sample) hyperedgeGains(ctx context.Context, hyperedges []int32, gains []float64) error {
	parts := s.stored()
	gains = gains[:len(hyperedges)]
	clear(gains)
	if s.IsRedrawn() {
		for i, e := range hyperedges {
			gains[i] = s.redrawn.gains[e]
		}
	}
	// Taking a few hyperedges at a time limits the memory for the gains in each block, and lets an interrupt through.
	const atOnce = 256
	ofParts := make([]float64, len(parts)*min(len(hyperedges), atOnce))
	for first := 0; first < len(hyperedges); first += atOnce {
		some := hyperedges[first:min(first+atOnce, len(hyperedges))]
		err := parallel.For(ctx, len(parts), func(*atomic.Bool) func(int) error {
			return func(p int) error {
				s.countUnions(parts[p].block, some, ofParts[p*len(some):])
				return nil
			}
		})
		if err != nil {
			return err
		}
		for i, gain := range ofParts[:len(parts)*len(some)] {
			gains[first+i%len(some)] += gain
		}
	}
	scale, _ := s.scales()
	for i := range gains {
		gains[i] *= scale
	}
	return ctx.Err()
}

// countUnions stores in gains[i] the weight that hyperedges[i] would add in a block.
func (s *Sampler) countUnions(b block, hyperedges []int32, gains []float64) {
	buffer := unionBuffers.Get().(*unionBuffer)
	defer unionBuffers.Put(buffer)
	for i, e := range hyperedges {
		gains[i] = b.unionGain(s.rowsOf(e), buffer)
	}
}

// A unionBuffer holds the elements of a union, as a list or as bits.
type unionBuffer struct {
	elements []int32
	words    []uint64
}

var unionBuffers = sync.Pool{New: func() any { return new(unionBuffer) }}

func (b *bitBlock) unionGain(rows []int32, buffer *unionBuffer) float64 {
	buffer.words = resized(buffer.words, len(b.covered))
	clear(buffer.words)
	for _, row := range rows {
		bitvec.Union(buffer.words, buffer.words, b.row(row))
	}
	return float64(bitvec.CountNew(buffer.words, b.covered))
}

// unionGain marks the elements of the rows as covered, and then takes back the marks that were new.
func (b *listBlock) unionGain(rows []int32, buffer *unionBuffer) (gain float64) {
	added := buffer.elements[:0]
	for i, row := range rows {
		if b.hasOwnElements {
			added = b.cover(added, rows[i:i+1])
		}
		added = b.cover(added, b.At(row))
	}
	buffer.elements = added
	for _, e := range added {
		b.covered[e>>6] &^= 1 << (e & 63)
	}
	if b.weights == nil {
		return float64(len(added))
	}
	for _, e := range added {
		gain += b.weights[e]
	}
	return gain
}

// cover marks the elements as covered, and appends those that were not.
func (b *listBlock) cover(added, elements []int32) []int32 {
	count, covered := len(added), b.covered
	added = slices.Grow(added, len(elements))[:count+len(elements)]
	for _, e := range elements {
		word := covered[e>>6]
		added[count], covered[e>>6] = e, word|1<<(e&63)
		count += int(^word >> (e & 63) & 1) // adds 1 if bit e was clear, without a branch
	}
	return added[:count]
}
