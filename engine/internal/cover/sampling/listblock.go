package sampling

import (
	"math/bits"
	"slices"

	"hyperseed/engine/internal/compact"
	"hyperseed/engine/internal/cover/bitvec"
)

// A listBlock lists, for each row, the elements that the row covers.
type listBlock struct {
	compact.Lists
	weights []float64 // by element; nil if every element has the weight 1
	covered []uint64  // one bit for each element
	hasSeed bool      // whether a row was added since the last reset

	// If hasOwnElements is set, each row also covers the element of the same number, which is in no list.
	hasOwnElements bool
	byFixedPicks   float64 // the weight of the elements that are not stored, because a fixed pick covers them
}

func newListBlock(lists compact.Lists, elements int, weights []float64) *listBlock {
	return &listBlock{Lists: lists, weights: weights, covered: make([]uint64, bitvec.Words(elements))}
}

func (b *listBlock) gain(row int32) float64 {
	covered := b.covered
	if b.weights != nil {
		gain := 0.0
		if b.hasOwnElements && covered[row>>6]>>(row&63)&1 == 0 {
			gain = b.weights[row]
		}
		for _, e := range b.At(row) {
			gain += float64(b.weights[e] * float64(int(^covered[e>>6]>>(e&63)&1)))
		}
		return gain
	}
	if !b.hasSeed {
		return float64(b.Size(row))
	}
	gain := 0
	for _, e := range b.At(row) {
		gain += int(^covered[e>>6] >> (e & 63) & 1) // adds 1 if bit e is clear, without a branch
	}
	return float64(gain)
}

func (b *listBlock) add(row int32) {
	b.hasSeed = true
	if b.hasOwnElements {
		b.covered[row>>6] |= 1 << (row & 63)
	}
	for _, e := range b.At(row) {
		b.covered[e>>6] |= 1 << (e & 63)
	}
}

func (b *listBlock) coveredWeight() float64 {
	if b.weights == nil {
		return b.byFixedPicks + countBits(b.covered)
	}
	weight := b.byFixedPicks
	for i, word := range b.covered {
		for ; word != 0; word &= word - 1 {
			weight += b.weights[64*i+bits.TrailingZeros64(word)]
		}
	}
	return weight
}

func countBits(words []uint64) float64 {
	count := 0
	for _, word := range words {
		count += bits.OnesCount64(word)
	}
	return float64(count)
}

func (b *listBlock) reset() {
	if b.hasSeed {
		clear(b.covered)
	}
	b.hasSeed = false
}

func (b *listBlock) bytes() int {
	return int32Bytes*(len(b.Start)+len(b.Items)) + wordBytes*(len(b.covered)+len(b.weights))
}

// A listBuilder collects the entries of a listBlock in any order. Its buffers are reused for the next block.
type listBuilder struct {
	rows, elements []int32 // row rows[i] covers the element elements[i]
	numElements    int
	weights        []float64 // by element; empty if every element has the weight 1
	byFixedPicks   float64
}

func (b *listBuilder) reset() {
	*b = listBuilder{rows: b.rows[:0], elements: b.elements[:0], weights: b.weights[:0]}
}

// reserve makes room for some draws, with a margin. That saves copying the buffers while they grow.
func (b *listBuilder) reserve(draws int, entriesEach float64) {
	if needed := int(1.25 * float64(draws) * entriesEach); needed > cap(b.rows)*5/4 {
		b.rows, b.elements = make([]int32, 0, needed), make([]int32, 0, needed)
	}
}

// addMembers records that the nodes cover the newest element.
func (b *listBuilder) addMembers(nodes, rowOf []int32) {
	for _, v := range nodes {
		if row := rowOf[v]; row != noRow {
			b.rows, b.elements = append(b.rows, row), append(b.elements, int32(b.numElements-1))
		}
	}
}

func (b *listBuilder) finish(rows int) *listBlock {
	lists := compact.Lists{Start: make([]int32, 1, rows+1), Items: make([]int32, 0, len(b.rows))}
	appendByOwner(&lists, rows, b.rows, b.elements)
	block := newListBlock(lists, b.numElements, append([]float64(nil), b.weights...))
	block.byFixedPicks = b.byFixedPicks
	return block
}

// appendByOwner appends n lists, and puts items[i] in the list number owners[i] among them. It is a counting sort.
func appendByOwner(lists *compact.Lists, n int, owners, items []int32) {
	// The slice next first holds the size of each new list, then its next free position, and finally its end.
	lists.Start = append(lists.Start, make([]int32, n)...)
	next := lists.Start[len(lists.Start)-n:]
	for _, owner := range owners {
		next[owner]++
	}
	end := int32(len(lists.Items))
	for i, size := range next {
		next[i] = end
		end += size
	}
	sorted := slices.Grow(lists.Items, len(items))[:end]
	for i, owner := range owners {
		sorted[next[owner]] = items[i]
		next[owner]++
	}
	lists.Items = sorted
}
