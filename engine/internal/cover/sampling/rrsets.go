package sampling

import (
	"slices"
	"sync/atomic"

	"hyperseed/engine/internal/rng"
	"hyperseed/engine/internal/sim"
)

// An EarlyStop lets an [RRGenerator] abandon a set as soon as the set contains Count of the marked nodes.
// The zero value never abandons a set.
type EarlyStop struct {
	Marked []bool // for each node
	Count  int
}

// An RRGenerator draws reverse-reachable (RR) sets. It is for one goroutine.
type RRGenerator struct {
	targets *targets
	sample  func(graphKey uint64, target int32) []int32
	work    *int
}

// NewRRGenerator returns a generator, whose results are meaningless once stop is set.
func (s *Sampler) NewRRGenerator(stop *atomic.Bool, early EarlyStop) *RRGenerator {
	maxMarked := max(early.Count, 1) // with no marked nodes, the count of 1 is never reached
	if tables := s.thinning(); tables != nil {
		t := tables.NewSampler(stop)
		t.Marked, t.MaxMarked = early.Marked, maxMarked
		return &RRGenerator{&s.targets, t.Sample, &t.Work}
	}
	r := s.NewRRSampler(stop)
	r.Marked, r.MaxMarked = early.Marked, maxMarked
	return &RRGenerator{&s.targets, r.Sample, &r.Work}
}

// Draw returns an RR set in the live-edge graph that has the given key, or nil if the set was abandoned. The set is
// valid until the next call. The nodes are divided into equal strata, and the target is drawn from the given stratum.
func (g *RRGenerator) Draw(graphKey uint64, stratum, strata int) []int32 {
	return g.sample(graphKey, g.targets.draw(graphKey, stratum, strata))
}

// Work returns the work done so far, in the units in which the simulator counts it.
func (g *RRGenerator) Work() int { return *g.work }

// RoundToNodes rounds the number of RR sets in a block down to a multiple of the number of nodes, if it is larger
// than that number. No stratum then spans two nodes of equal value, so each node is a target equally often.
func (s *Sampler) RoundToNodes(sets int) int {
	if sets > s.N {
		return sets - sets%s.N
	}
	return sets
}

// rrSetsAtOnce is the number of sets whose targets are drawn together.
const rrSetsAtOnce = sim.RRBatchSize

// rrSetWork returns the work of some RR sets, from the work of their searches and the number of their entries.
func rrSetWork(sets int, searched, entries float64) float64 {
	return sum(float64(branchyStep*sets), searched, entries)
}

// rrSetDrawer draws independent RR sets. Each set is one element, and the rows of its nodes cover it.
func (p Plan) rrSetDrawer(key uint64, budget *Budget, stop *atomic.Bool) blockDrawer {
	b := p.newRRSetBuilder(stop)
	return func(first, count int) (block, float64, error) {
		b.reset()
		b.reserve(count, p.entries)
		fits := func() bool { return budget.Fits(len(b.rows)) }
		searched := b.draw(key, first, count, fits)
		if !fits() {
			return nil, 0, ErrOverBudget
		}
		return b.finish(len(p.rowNodes)), rrSetWork(count, searched, float64(len(b.rows))), nil
	}
}

// An rrSetBuilder collects the RR sets of a block. As in HIST (Guo, Wang, Wei and Chen, SIGMOD 2020), it abandons a set
// as soon as the set holds a fixed pick, since the set is then covered whatever else it holds.
type rrSetBuilder struct {
	*Sampler
	listBuilder
	stop *atomic.Bool

	batch     *sim.RRBatch // nil if the sets must be drawn one at a time
	generator *RRGenerator // nil otherwise
}

func (s *Sampler) newRRSetBuilder(stop *atomic.Bool) *rrSetBuilder {
	b := &rrSetBuilder{Sampler: s, stop: stop}
	if tables := s.rrBatches(); tables != nil {
		b.batch = tables.NewBatch(stop)
		b.batch.IsFixedPick = s.isFixedPick
	} else {
		b.generator = s.NewRRGenerator(stop, EarlyStop{Marked: s.isFixedPick, Count: 1})
	}
	return b
}

// draw adds count sets, starting with number first, for as long as they fit. It returns the work of their searches.
func (b *rrSetBuilder) draw(key uint64, first, count int, fits func() bool) (work float64) {
	targets := &b.targets
	if targets.flattened != nil {
		targets = targets.flattened
	}
	roots := make([]int32, 0, rrSetsAtOnce)
	for done := 0; done < count && fits() && !b.stop.Load(); done += len(roots) {
		roots = roots[:0]
		for j := done; j < min(done+rrSetsAtOnce, count); j++ {
			roots = append(roots, targets.draw(rng.Key(key, uint64(first+j)), j, count))
		}
		work += b.addSets(key, first+done, roots, fits)
	}
	return work
}

// addSets adds a set for each of up to rrSetsAtOnce targets. The first of these sets has the given number.
func (b *rrSetBuilder) addSets(key uint64, first int, targets []int32, fits func() bool) (work float64) {
	if b.batch != nil {
		return b.addBatch(rng.Key(key, uint64(first)), targets)
	}
	before := b.generator.Work()
	for j := 0; j < len(targets) && fits(); j++ {
		set := b.generator.sample(rng.Key(key, uint64(first+j)), targets[j])
		b.addElement(targets[j], set == nil)
		b.addMembers(set, b.rowOf)
	}
	steps := b.generator.Work() - before
	if b.SuitsThinning() {
		steps *= 2 // a proposal draws from two alias tables
	}
	return float64(branchyStep * steps)
}

// addElement adds the element of a target, without its entries.
func (b *rrSetBuilder) addElement(target int32, abandoned bool) {
	weight := 1.0
	if flattened := b.targets.flattened; flattened != nil {
		weight = b.targets.values[target] / flattened.values[target]
		b.weights = append(b.weights, weight)
	}
	if abandoned {
		b.byFixedPicks += weight
	}
	b.numElements++
}

func (b *rrSetBuilder) addBatch(key uint64, roots []int32) (work float64) {
	before, firstElement := b.batch.Work, int32(b.numElements)
	members, abandoned := b.batch.Sample(key, roots)
	for set, root := range roots {
		b.addElement(root, abandoned>>set&1 != 0)
	}
	count, rowOf := len(b.rows), b.rowOf
	rows := slices.Grow(b.rows, len(members))[:count+len(members)]
	elements := slices.Grow(b.elements, len(members))[:count+len(members)]
	for _, m := range members {
		row := rowOf[m.Node]
		rows[count], elements[count] = row, firstElement+m.Set
		count += int(uint64(uint32(^row)>>31) &^ (abandoned >> (m.Set & 63))) // 1 if the node has a row and the set is kept
	}
	b.rows, b.elements = rows[:count], elements[:count]
	return float64(b.batch.Work - before)
}
