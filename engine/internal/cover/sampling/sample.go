// Package sampling draws the samples on which Greedy measures marginal gains. The comment of package cover explains
// the method and defines the terms that are used here: live-edge graph, element, RR set, row and fixed pick.
//
// A [Sampler] makes a [Plan] for a [Method], and the plan makes a [Sample] that can grow. Each method has a file:
//
//   - rrsets.go draws RR sets.
//   - lists.go simulates every row in every live-edge graph, and lists the nodes that it reaches.
//   - closure.go and masks.go compute the same information as bit vectors, which bitsets.go stores.
//   - targetsubset.go looks at only 128 targets in each live-edge graph.
//   - components.go finds the connected components of undirected live-edge graphs.
//
// hyperedges.go lets whole hyperedges be the seeds of any of these samples.
//
// This package does not decide how much to draw. Package cover does that.
package sampling

import (
	"context"
	"slices"
	"sync/atomic"

	"hyperseed/engine/internal/parallel"
)

// These constants decide how [Sample.Gains] uses the cores, so they affect only its speed.
const (
	minParallelWork = 5000 // less work than this is done on one core
	jobsPerCall     = 32   // the nodes of one call are divided into about this many jobs
)

// A Sample is a collection of elements. It knows which elements each row covers, and which elements the seeds that
// were added so far have covered. It describes only those sets of seeds that contain the fixed picks of its sampler.
//
// Its size is counted in draws. A draw is one live-edge graph, or one RR set.
type Sample struct {
	Plan
	key   uint64
	parts []part
	draws int     // in all parts
	seeds []int32 // their rows

	changes  int       // how often the seeds have changed
	rowGains []rowGain // nil unless the seeds are hyperedges: see hyperedges.go

	redrawn *totals // nil unless the blocks are drawn again for each use: see redraw.go

	earlier      *Sample // nil unless [Sample.Include] has been called
	earlierWorth float64
}

// A part is a range of draws, together with their block.
type part struct {
	first, count int
	block        // nil if the sample is redrawn
	work         float64
}

// A block holds some of the elements of a sample. Blocks are drawn in parallel.
type block interface {
	// gain returns the weight of the elements that the row covers and that are not covered yet.
	gain(row int32) float64
	// unionGain is gain for the union of some rows. No other call on the block may run at the same time.
	unionGain(rows []int32, buffer *unionBuffer) float64
	// add marks the elements of the row as covered.
	add(row int32)
	// coveredWeight returns the weight of the covered elements.
	coveredWeight() float64
	// reset marks all elements as not covered.
	reset()
	bytes() int
}

// A blockDrawer draws the block of count draws that start with number first. It also returns the work that this took.
type blockDrawer func(first, count int) (_ block, work float64, _ error)

// NewSample returns an empty sample. The key determines all random choices, so the sample is the same on any number of cores.
func (p Plan) NewSample(key uint64) *Sample { return &Sample{Plan: p, key: key} }

// Grow removes all seeds, and adds the given number of draws. It calls advance, from any goroutine, with the share of
// the draws that each block has added. If the whole sample would take more than the given memory, Grow returns
// [ErrOverBudget] and adds nothing.
func (s *Sample) Grow(ctx context.Context, draws int, memory int64, advance func(share float64)) error {
	s.Clear()
	var added []part
	first := s.Draws()
	for _, count := range s.blockSizes(draws) {
		added = append(added, part{first: first, count: count, work: float64(count) * s.Work})
		first += count
	}
	if s.redrawn == nil {
		budget := NewBudget(memory - s.StoredBytes())
		err := parallel.For(ctx, len(added), func(stop *atomic.Bool) func(int) error {
			draw := s.newDrawer(s.key, budget, stop)
			return func(i int) (err error) {
				p := &added[i]
				if p.block, p.work, err = draw(p.first, p.count); err != nil {
					return err
				}
				advance(float64(p.count) / float64(draws))
				return budget.Spend(p.bytes())
			}
		})
		if err != nil {
			return err
		}
	}
	s.parts, s.draws = append(s.parts, added...), first
	return nil
}

// Include makes an earlier sample count towards all gains and spreads, in proportion to its worth. That sample must be
// stored, have the same fixed picks, and have a row for each row of this sample. It is not part of the [Sample.Halves].
func (s *Sample) Include(earlier *Sample, worth float64) { s.earlier, s.earlierWorth = earlier, worth }

// EarlierDraws returns the number of draws that the included sample is worth.
func (s *Sample) EarlierDraws() float64 { return s.earlierWorth / s.Worth }

// scales returns the factors that turn a weight in this sample, and a spread in the earlier sample, into parts of an estimate.
func (s *Sample) scales() (own, earlier float64) {
	draws := float64(s.draws) + s.EarlierDraws()
	return s.spreadPerElement / draws, s.EarlierDraws() / draws
}

// Halves returns two independent samples that together hold the draws of this sample, which must have two blocks
// or more. The halves share their state with this sample, so call [Sample.Clear] before using it again.
func (s *Sample) Halves() (halves [2]*Sample) {
	for i := range halves {
		halves[i] = s.NewSample(s.key)
		if s.redrawn != nil {
			halves[i].StopStoring()
		}
	}
	for i, p := range s.parts {
		halves[i%2].parts = append(halves[i%2].parts, p)
		halves[i%2].draws += p.count
	}
	return halves
}

// Draws returns the size of the sample.
func (s *Sample) Draws() int { return s.draws }

// Measured returns the plan of a sample that is not empty, with the work and the bytes that its draws have really taken.
func (s *Sample) Measured() Plan {
	plan, work := s.Plan, 0.0
	for _, p := range s.parts {
		work += p.work
	}
	plan.Work = work / float64(s.draws)
	if s.redrawn == nil {
		plan.Bytes = float64(s.ownBytes()) / float64(s.draws)
	}
	return plan
}

// StoredBytes returns the memory that the sample takes, together with the sample that it includes.
func (s *Sample) StoredBytes() int64 { return s.ownBytes() + s.EarlierBytes() }

// EarlierBytes returns the memory that the included sample takes.
func (s *Sample) EarlierBytes() int64 {
	if s.earlier == nil {
		return 0
	}
	return s.earlier.StoredBytes()
}

func (s *Sample) ownBytes() (bytes int64) {
	for _, p := range s.stored() {
		bytes += int64(p.bytes())
	}
	return bytes
}

func (s *Sample) stored() []part {
	if s.redrawn != nil {
		return nil
	}
	return s.parts
}

// Gains stores in gains[i] the marginal gain of nodes[i], which must have a row.
// If the seeds are hyperedges, the numbers stand for those, here and in [Sample.Add].
func (s *Sample) Gains(ctx context.Context, nodes []int32, gains []float64) error {
	if err := s.redraw(ctx); err != nil {
		return err
	}
	if s.SeedsHyperedges() {
		return s.hyperedgeGains(ctx, nodes, gains)
	}
	return s.nodeGains(ctx, nodes, gains)
}

func (s *Sample) nodeGains(ctx context.Context, nodes []int32, gains []float64) error {
	const workPerBlock = 2 // however small a row is
	workPerNode := float64(workPerBlock*len(s.parts)) + float64(s.Bytes*float64(s.Draws()))/float64(len(s.rowNodes)*wordBytes*wordsPerUnit)
	if float64(len(nodes))*workPerNode < minParallelWork {
		s.countGains(nodes, gains)
		return ctx.Err()
	}
	perJob := max(1, len(nodes)/jobsPerCall)
	return parallel.For(ctx, divideUp(len(nodes), perJob), func(*atomic.Bool) func(int) error {
		return func(job int) error {
			from, to := job*perJob, min((job+1)*perJob, len(nodes))
			s.countGains(nodes[from:to], gains[from:to])
			return nil
		}
	})
}

func (s *Sample) countGains(nodes []int32, gains []float64) {
	clear(gains[:len(nodes)])
	rowOf := s.rowOf
	for _, p := range s.stored() {
		for i, v := range nodes {
			gains[i] += p.gain(rowOf[v])
		}
	}
	scale, earlierScale := s.scales()
	for i, v := range nodes {
		if s.redrawn != nil {
			gains[i] = s.redrawn.gains[rowOf[v]]
		}
		gains[i] *= scale
	}
	if s.earlier != nil {
		earlier := make([]float64, len(nodes))
		s.earlier.countGains(nodes, earlier)
		for i, gain := range earlier {
			gains[i] += float64(gain * earlierScale)
		}
	}
}

// Add makes v a seed. The node must have a row.
func (s *Sample) Add(v int32) {
	s.changes++
	for _, row := range s.rowsOf(v) {
		s.seeds = append(s.seeds, row)
		for _, p := range s.stored() {
			p.add(row)
		}
	}
	if s.earlier != nil {
		s.earlier.Add(v)
	}
}

// Clear removes all seeds.
func (s *Sample) Clear() {
	s.seeds = s.seeds[:0]
	s.changes++
	for _, p := range s.stored() {
		p.reset()
	}
	if s.earlier != nil {
		s.earlier.Clear()
	}
}

// Spread returns the spread of the seeds in this sample.
func (s *Sample) Spread(ctx context.Context) (float64, error) {
	if err := s.redraw(ctx); err != nil {
		return 0, err
	}
	weight := 0.0
	if s.redrawn != nil {
		weight = s.redrawn.covered
	}
	for _, p := range s.stored() {
		weight += p.coveredWeight()
	}
	scale, earlierScale := s.scales()
	if s.earlier == nil {
		return weight * scale, ctx.Err()
	}
	earlier, err := s.earlier.Spread(ctx)
	return sum(weight*scale, earlier*earlierScale), err
}

// divideUp returns a / b, rounded up.
func divideUp(a, b int) int { return (a + b - 1) / b }

// resized returns a slice of the given length, which reuses the buffer if that is large enough.
func resized[T any](buffer []T, length int) []T { return slices.Grow(buffer[:0], length)[:length] }
