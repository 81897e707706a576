package cover

import "hyperseed/engine/internal/vector"

//go:generate go run -C asm . -out ../words_amd64.s

// countTables holds the bit counts of 0 to 15, for each half of a register, and then a mask of the low half bytes.
var countTables = [8]uint64{
	0x0302020102010100, 0x0403030203020201, 0x0302020102010100, 0x0403030203020201,
	0x0f0f0f0f0f0f0f0f, 0x0f0f0f0f0f0f0f0f, 0x0f0f0f0f0f0f0f0f, 0x0f0f0f0f0f0f0f0f,
}

func countNew(row, covered []uint64) int {
	whole := len(row) - len(row)%countRound
	if level == vector.Portable || whole == 0 {
		return countNewPortable(row, covered)
	}
	rest := countNewPortable(row[whole:], covered[whole:len(row)])
	if level == vector.AVX512 {
		return rest + countNewAVX512(&row[0], &covered[0], whole/countRound)
	}
	return rest + countNewAVX2(&row[0], &covered[0], whole/countRound, &countTables)
}

//go:noescape
func countNewAVX2(row, covered *uint64, rounds int, tables *[8]uint64) int

//go:noescape
func countNewAVX512(row, covered *uint64, rounds int) int

func unite(dst, a, b []uint64) {
	switch a, b = a[:len(dst)], b[:len(dst)]; {
	case level == vector.AVX512 && len(dst) >= 8:
		uniteAVX512(&dst[0], &a[0], &b[0], len(dst))
	case level >= vector.AVX2 && len(dst) >= 4:
		uniteAVX2(&dst[0], &a[0], &b[0], len(dst))
	default:
		unitePortable(dst, a, b)
	}
}

//go:noescape
func uniteAVX2(dst, a, b *uint64, words int)

//go:noescape
func uniteAVX512(dst, a, b *uint64, words int)

func transpose(t *tile) {
	if level >= vector.AVX2 {
		transposeAVX2(t)
	} else {
		transposePortable(t)
	}
}

//go:noescape
func transposeAVX2(t *tile)
