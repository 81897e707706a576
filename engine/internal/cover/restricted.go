package cover

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"hyperseed/engine/internal/goal"
)

// A restricted problem has the sets of a sample as a few nodes see them. Those are numbered from 0.
type restricted struct {
	sample *reverseSets
	terms  *goal.Terms
	nodes  []int32
	blocks [][][]int32 // by block and size: the sets of two nodes or more, end to end
	lone   []int64     // by node: the sets that hold no other, whose weight is always 1
	shared []float64   // by node: its other sets, which scales its steps
	unmet  int64       // the kept sets that hold no given seed
}

func restrict(ctx context.Context, sets *reverseSets, terms *goal.Terms, nodes []int32) (*restricted, error) {
	r := &restricted{sample: sets, terms: terms, nodes: nodes, blocks: make([][][]int32, len(sets.blocks))}
	number := slices.Repeat([]int32{closed}, len(sets.lone))
	for _, v := range terms.Given {
		number[v] = given
	}
	for i, v := range nodes {
		number[v] = int32(i)
	}
	// The first half of the loads counts the sets with one node, and the second those with more.
	// The relief counts those that hold a given seed.
	sum, err := tallied(ctx, len(sets.blocks), 2*len(nodes), func(t *tally, i int) {
		var bySize [][]int32
		seen := make([]int32, len(nodes)+1)
		for e := range int32(sets.blocks[i].Len()) {
			size, lowest := 0, int32(0)
			for _, v := range sets.blocks[i].At(e) {
				seen[size], lowest = number[v], min(lowest, number[v])
				size += int(1 + number[v]>>31)
			}
			if lowest == given {
				t.relief++
			} else if size == 1 {
				t.loads[seen[0]]++
			} else if size > 1 {
				for len(bySize) <= size {
					bySize = append(bySize, nil)
				}
				bySize[size] = append(bySize[size], seen[:size]...)
			}
		}
		for _, items := range bySize {
			for _, v := range items {
				t.loads[len(nodes)+int(v)]++
			}
		}
		r.blocks[i] = bySize
	})
	r.unmet = sets.kept - sets.loneOf(terms.Given) - sum.relief
	for i, v := range nodes {
		r.lone = append(r.lone, sets.lone[v]+sum.loads[i])
		r.shared = append(r.shared, float64(sum.loads[len(nodes)+i])+float64(r.lone[i])/16+1)
	}
	return r, err
}

// A point is a fractional seed set, weighed.
type point struct {
	shares  []float64
	loads   []float64 // the gradient of covered
	covered float64
	missed  float64 // by any seeds among the restricted nodes, at least
	gap     float64 // the most by which covered can still rise
}

func (r *restricted) weigh(ctx context.Context, shares []float64, ramp int64) (point, error) {
	whole := make([]int32, len(shares))
	for i, share := range shares {
		whole[i] = int32(share * unit)
	}
	sum, err := tallied(ctx, len(r.blocks), len(shares), func(t *tally, i int) {
		for size, items := range r.blocks[i] {
			t.addAll(items, size, whole, ramp)
		}
	})
	p := point{shares: shares, loads: sum.plus(r.lone, ramp), covered: float64(sum.covered) / unit}
	load, _, _ := pack(p.loads, r.nodes, r.terms)
	p.missed, p.gap = float64(r.unmet)-float64(sum.relief)/float64(ramp)-load, load-floats.Dot(p.loads, shares)
	for i, share := range shares {
		p.covered += share * float64(r.lone[i])
	}
	return p, err
}

// addAll is add for sets of one size, whose loops are then predicted.
func (t *tally) addAll(items []int32, size int, shares []int32, ramp int64) {
	var reliefs, squares, covered int64
	for loads := t.loads[:len(shares)]; len(items) > 0; items = items[size:] {
		set, coverage := items[:size], int64(0)
		for _, v := range set {
			coverage += int64(shares[v])
		}
		over := coverage - unit
		relief := over &^ (over >> 63)
		relief += (ramp - relief) & ((ramp - relief) >> 63)
		reliefs, squares, covered = reliefs+relief, squares+relief*relief, covered+unit+over&(over>>63)
		for _, v := range set {
			loads[v] += ramp - relief
		}
	}
	t.relief += reliefs
	t.covered += covered + reliefs - squares/(2*ramp)
}

// improve raises the coverage of all nodes' shares by projected gradient steps of
// Barzilai and Borwein's length. It leaves the shares that proved most, and
// returns what they would prove if no other node had a high load.
func (r *restricted) improve(ctx context.Context, all []int32, ramp int64) (missed float64, err error) {
	const mostSteps, memory = 40, 5
	shares := make([]float64, len(r.nodes))
	for i, v := range r.nodes {
		shares[i] = float64(all[v]) / unit
	}
	p, err := r.weigh(ctx, shares, ramp)
	// A wide ramp is only a start for the next, and need not be solved closely.
	best, recent, length, enough := p, []float64{p.covered}, 0.5, dualGap*math.Pow(float64(ramp)/finestRamp, 2)
	for step := 0; err == nil && step < mostSteps && p.gap > enough*r.sample.met(p.missed); step++ {
		var next point
		if next, err = r.weigh(ctx, r.project(p, length), ramp); next.missed > best.missed {
			best = next
		}
		if next.covered < slices.Min(recent[max(len(recent)-memory, 0):]) {
			length /= 4
			continue
		}
		var moved, bent float64
		for i := range shares {
			move := next.shares[i] - p.shares[i]
			moved, bent = moved+move*move*r.shared[i], bent-move*(next.loads[i]-p.loads[i])
		}
		if length *= 4; bent > 0 {
			length = min(length, moved/bent)
		}
		p, recent = next, append(recent, next.covered)
	}
	for i, v := range r.nodes {
		all[v] = int32(best.shares[i] * unit)
	}
	return best.missed, err
}

// project takes a step along the loads, less the price at which the shares keep to the limit.
func (r *restricted) project(p point, length float64) []float64 {
	shares := make([]float64, len(p.shares))
	spend := func(price float64) (spent float64) {
		for i, v := range r.nodes {
			cost := r.terms.Cost(int(v))
			shares[i] = min(max(p.shares[i]+length*(p.loads[i]-price*cost)/r.shared[i], 0), 1)
			spent += cost * shares[i]
		}
		return spent
	}
	// Positive floats are ordered as their bits are, so this finds a price of any size.
	low, high := uint64(0), math.Float64bits(1e300)
	for high-low > 1<<20 {
		if middle := low + (high-low)/2; spend(math.Float64frombits(middle)) > r.terms.Limit {
			low = middle
		} else {
			high = middle
		}
	}
	spend(math.Float64frombits(high))
	return shares
}
