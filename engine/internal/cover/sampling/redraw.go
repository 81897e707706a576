package sampling

import (
	"context"
	"math"
	"slices"
	"sync/atomic"

	"hyperseed/engine/internal/parallel"
)

// redrawnAtOnce is the number of blocks that a redrawn sample holds at one time, and so the number of cores that it uses.
const redrawnAtOnce = 2

// The totals of a sample are all that it keeps if it does not store its blocks.
type totals struct {
	seeds   []int32   // the rows of the seeds for which the totals were counted
	gains   []float64 // by row, or by hyperedge if those are the seeds; nil if nothing has been counted
	covered float64
	parts   int // how many parts were counted
}

// StopStoring makes a sample trade time for memory. A block follows from its key, so the sample can drop its blocks,
// and draw them again whenever the seeds have changed. All results stay the same, apart from rounding.
func (s *Sample) StopStoring() {
	s.redrawn = new(totals)
	for i := range s.parts {
		s.parts[i].block = nil
	}
}

// IsRedrawn reports whether [Sample.StopStoring] has been called.
func (s *Sample) IsRedrawn() bool { return s.redrawn != nil }

// redraw brings the totals up to date, if the sample has any.
func (s *Sample) redraw(ctx context.Context) error {
	if t := s.redrawn; t == nil || t.gains != nil && t.parts == len(s.parts) && slices.Equal(t.seeds, s.seeds) {
		return nil
	}
	// Each job takes fixed parts in a fixed order, so that the sums are rounded alike on any number of cores.
	var ofJobs [redrawnAtOnce]totals
	err := parallel.For(ctx, redrawnAtOnce, func(stop *atomic.Bool) func(int) error {
		draw := s.newDrawer(s.key, NewBudget(math.MaxInt64), stop)
		return func(job int) error {
			ofJobs[job].gains = make([]float64, s.numGains())
			for i := job; i < len(s.parts) && !stop.Load(); i += redrawnAtOnce {
				b, _, err := draw(s.parts[i].first, s.parts[i].count)
				if err != nil {
					return err
				}
				ofJobs[job].count(s.Sampler, b, s.seeds)
			}
			return nil
		}
	})
	if err != nil {
		return err
	}
	sum := ofJobs[0]
	for _, t := range ofJobs[1:] {
		sum.covered += t.covered
		for row, gain := range t.gains {
			sum.gains[row] += gain
		}
	}
	sum.seeds, sum.parts = slices.Clone(s.seeds), len(s.parts)
	*s.redrawn = sum
	return nil
}

func (s *Sampler) numGains() int {
	if s.SeedsHyperedges() {
		return s.hyperedgeRows.Len()
	}
	return len(s.rowNodes)
}

func (t *totals) count(s *Sampler, b block, seeds []int32) {
	for _, row := range seeds {
		b.add(row)
	}
	t.covered += b.coveredWeight()
	var buffer unionBuffer
	for i := range int32(len(t.gains)) {
		if s.SeedsHyperedges() {
			t.gains[i] += b.unionGain(s.rowsOf(i), &buffer)
		} else {
			t.gains[i] += b.gain(i)
		}
	}
}
