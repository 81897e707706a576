package cover

import (
	"math/bits"
	"slices"
)

// A renumbering closes the gaps between the elements of lists. A few nodes of a large hypergraph reach
// so little of a world that a record of all its elements would take far more memory than their lists.
type renumbering struct {
	used   []uint64
	before []int32 // by word of used: the bits set in the earlier ones
}

// pack numbers the items anew from 0, if that pays, and returns a number that all are then below.
func (r *renumbering) pack(items []int32, elements int) int {
	if 32*len(items) >= elements {
		return elements
	}
	words, count := wordsFor(elements), 0
	r.used, r.before = slices.Grow(r.used[:0], words)[:words], slices.Grow(r.before[:0], words)[:words]
	clear(r.used)
	for _, e := range items {
		r.used[e>>6] |= 1 << (e & 63)
	}
	for i, word := range r.used {
		r.before[i], count = int32(count), count+bits.OnesCount64(word)
	}
	for i, e := range items {
		items[i] = r.before[e>>6] + int32(bits.OnesCount64(r.used[e>>6]&(1<<(e&63)-1)))
	}
	return count
}
