package sampling

import (
	"slices"
	"sort"

	"hyperseed/engine/internal/cover/bitvec"
	"hyperseed/engine/internal/goal"
	"hyperseed/engine/internal/rng"
)

// targets chooses the target nodes of elements. It draws each node in proportion to its value, so that every
// element stands for the same amount of spread.
//
// The draws are stratified. Imagine the nodes laid along a line, each as long as its value. To draw m targets, we cut
// the line into m equal strata and draw one point from each. Compared with m unrestricted draws, this has less
// variance, and it visits the nodes in order, which causes fewer cache misses.
type targets struct {
	n          int
	totalValue float64
	values     []float64 // nil if every node is worth 1
	cumulative []float64 // for each node v, the total value of the nodes 0 to v; nil if every node is worth 1

	// ordinaryShare is the share of the total value that is left if no node counts for more than maxOrdinaryValue.
	ordinaryShare float64
	// flattened is nil unless that share is small. It then draws half of its targets by value, and the other half by the
	// limited values, so that the ordinary nodes are targets too. This is importance sampling: the weight of an element
	// must make up for the chance of its target.
	flattened *targets
}

// maxOrdinaryValue is a multiple of the median of the values that are above 0.
const maxOrdinaryValue = 32

func newTargets(terms *goal.Terms, n int) targets {
	t := targetsBy(terms.Values, n, terms.Total)
	if !t.hasValues() {
		return t
	}
	positive := slices.DeleteFunc(slices.Sorted(slices.Values(t.values)), func(value float64) bool { return value == 0 })
	limit, limitedTotal := maxOrdinaryValue*positive[(len(positive)-1)/2], 0.0
	for _, value := range positive {
		limitedTotal += min(value, limit)
	}
	t.ordinaryShare = limitedTotal / t.totalValue
	if t.ordinaryShare < 0.5 {
		mixed := make([]float64, t.n)
		for v, value := range t.values {
			mixed[v] = (value + min(value, limit)/t.ordinaryShare) / 2
		}
		flattened := targetsBy(mixed, t.n, t.totalValue)
		t.flattened = &flattened
	}
	return t
}

func targetsBy(values []float64, n int, total float64) targets {
	t := targets{n: n, totalValue: total, values: values, ordinaryShare: 1}
	if values != nil {
		t.cumulative = make([]float64, n)
		sum := 0.0
		for v, value := range values {
			sum += value
			t.cumulative[v] = sum
		}
	}
	return t
}

func (t *targets) value(v int32) float64 {
	if !t.hasValues() {
		return 1
	}
	return t.values[v]
}

func (t *targets) hasValues() bool { return t.cumulative != nil }

// draw returns the target in the given stratum, for the live-edge graph that has the given key.
// It inverts the key's bits, so that the target is independent of the graph's own random choices.
func (t *targets) draw(graphKey uint64, stratum, strata int) int32 {
	if !t.hasValues() {
		offset := int(rng.Key(^graphKey, 0) % uint64(t.n))
		return int32((stratum*t.n + offset) / strata)
	}
	point := t.randomPoint(graphKey, stratum, strata)
	return int32(sort.Search(t.n-1, func(v int) bool { return t.cumulative[v] > point }))
}

// randomPoint returns a point of the line of values that lies in the given stratum.
func (t *targets) randomPoint(graphKey uint64, stratum, strata int) float64 {
	offset := float64(rng.Key(^graphKey, 0)>>32) / (1 << 32)
	return (float64(stratum) + offset) / float64(strata) * t.cumulative[t.n-1]
}

// perGraph returns the number of targets that the methods Closure and Masks have in one live-edge graph.
// If targets are drawn by value, there are as many as fit in the words of a row.
func (t *targets) perGraph() int {
	if !t.hasValues() {
		return t.n
	}
	return 64 * bitvec.Words(t.n)
}

// drawAll stores all the targets of one live-edge graph in nodes. Without values, each node is a target once.
func (t *targets) drawAll(nodes []int32, graphKey uint64) {
	if !t.hasValues() {
		for v := range nodes {
			nodes[v] = int32(v)
		}
		return
	}
	v := 0
	for stratum := range nodes {
		point := t.randomPoint(graphKey, stratum, len(nodes))
		for v < t.n-1 && t.cumulative[v] <= point {
			v++
		}
		nodes[stratum] = int32(v)
	}
}
