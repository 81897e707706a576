package cover

import (
	"math/bits"

	"hyperseed/engine/internal/vector"
)

// level is that of countNew, unite and transpose. Only tests change it.
var level = vector.Best()

// countRound is how many words the vector code counts at a time.
const countRound = 16

// countNewPortable counts the bits of row that covered lacks.
func countNewPortable(row, covered []uint64) (count int) {
	covered = covered[:len(row)]
	for i, word := range row {
		count += bits.OnesCount64(word &^ covered[i])
	}
	return count
}

// unitePortable stores the union of a and b in dst, which may be either of them.
func unitePortable(dst, a, b []uint64) {
	a, b = a[:len(dst)], b[:len(dst)]
	for i := range dst {
		dst[i] = a[i] | b[i]
	}
}

// A tile is four squares of bits side by side: the words of masks 2i and 2i+1 are line i of each.
type tile [128]mask

// transposePortable mirrors each square, by swapping ever smaller squares.
func transposePortable(t *tile) {
	for size, low := uint(32), uint64(1<<32-1); size > 0; size, low = size/2, low^low<<(size/2) {
		for i := uint(0); i < 128; i = (i + 2*size + 1) &^ (2 * size) {
			x, y := &t[i], &t[(i+2*size)%128]
			first, second := (x[0]>>size^y[0])&low, (x[1]>>size^y[1])&low
			x[0], x[1], y[0], y[1] = x[0]^first<<size, x[1]^second<<size, y[0]^first, y[1]^second
		}
	}
}
