// Command asm writes the vector code of package cover.
package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// The code names no global, so it is right in plugins too.
func main() {
	countNew()
	countNewWide()
	unite("uniteAVX2", YMM, VMOVDQU, VPOR)
	unite("uniteAVX512", ZMM, func(from, to Op) { VMOVDQU64(from, to) }, func(a, b, union Op) { VPORQ(a, b, union) })
	transpose()
	Generate()
}

// countNew counts the bits of each half byte by a lookup within a register, after Muła, Kurz and Lemire.
func countNew() {
	TEXT("countNewAVX2", NOSPLIT, "func(row, covered *uint64, rounds int, tables *[8]uint64) int")
	row, covered := Load(Param("row"), GP64()), Load(Param("covered"), GP64())
	rounds, tables := Load(Param("rounds"), GP64()), Load(Param("tables"), GP64())
	lookup, low, total, zero := YMM(), YMM(), YMM(), YMM()
	VMOVDQU(Mem{Base: tables}, lookup)
	VMOVDQU(Mem{Base: tables, Disp: 32}, low)
	VPXOR(total, total, total)
	VPXOR(zero, zero, zero)

	eachRound(row, covered, rounds, func() {
		var sum VecVirtual
		for at := 0; at < 128; at += 32 {
			lower, upper := YMM(), YMM()
			VMOVDQU(Mem{Base: covered, Disp: at}, lower)
			VPANDN(Mem{Base: row, Disp: at}, lower, lower)
			VPSRLW(Imm(4), lower, upper)
			for _, half := range []VecVirtual{lower, upper} {
				VPAND(low, half, half)
				if VPSHUFB(half, lookup, half); sum == nil {
					sum = half
				} else {
					VPADDB(half, sum, sum)
				}
			}
		}
		VPSADBW(zero, sum, sum)
		VPADDQ(sum, total, total)
	})
	leaveWithSum(total)
}

func countNewWide() {
	TEXT("countNewAVX512", NOSPLIT, "func(row, covered *uint64, rounds int) int")
	row, covered, rounds, total := Load(Param("row"), GP64()), Load(Param("covered"), GP64()), Load(Param("rounds"), GP64()), ZMM()
	VPXORQ(total, total, total)
	eachRound(row, covered, rounds, func() {
		for at := 0; at < 128; at += 64 {
			fresh := ZMM()
			VMOVDQU64(Mem{Base: covered, Disp: at}, fresh)
			VPANDNQ(Mem{Base: row, Disp: at}, fresh, fresh)
			VPOPCNTQ(fresh, fresh)
			VPADDQ(fresh, total, total)
		}
	})
	halves := YMM()
	VEXTRACTI64X4(Imm(1), total, halves)
	VPADDQ(total.AsY(), halves, halves)
	leaveWithSum(halves)
}

// eachRound moves along both lists, 128 bytes at a time.
func eachRound(row, covered, rounds Register, body func()) {
	Label("round")
	PREFETCHT0(Mem{Base: row, Disp: 512})
	PREFETCHT0(Mem{Base: row, Disp: 576})
	body()
	ADDQ(U32(128), row)
	ADDQ(U32(128), covered)
	DECQ(rounds)
	JNZ(LabelRef("round"))
}

// leaveWithSum returns the sum of four words.
func leaveWithSum(total VecVirtual) {
	upper, count := XMM(), GP64()
	VEXTRACTI128(Imm(1), total, upper)
	VPADDQ(total.AsX(), upper, upper)
	VPSHUFD(Imm(0x4e), upper, total.AsX())
	VPADDQ(total.AsX(), upper, upper)
	VMOVQ(upper, count)
	Store(count, ReturnIndex(0))
	VZEROUPPER()
	RET()
}

// unite needs a whole vector or more. Its last one overlaps those before, which a union does not mind.
func unite(name string, register func() VecVirtual, move func(from, to Op), or func(a, b, union Op)) {
	TEXT(name, NOSPLIT, "func(dst, a, b *uint64, words int)")
	dst, a, b := Load(Param("dst"), GP64()), Load(Param("a"), GP64()), Load(Param("b"), GP64())
	last, i, words := Load(Param("words"), GP64()), GP64(), U8(register().Size()/8)
	at := func(base, i Register) Mem { return Mem{Base: base, Index: i, Scale: 8} }
	union := func(i Register) VecVirtual {
		v := register()
		move(at(a, i), v)
		or(at(b, i), v, v)
		return v
	}
	SUBQ(words, last)
	end := union(last)
	XORQ(i, i)
	Label("vector")
	move(union(i), at(dst, i))
	ADDQ(words, i)
	CMPQ(i, last)
	JL(LabelRef("vector"))
	move(end, at(dst, last))
	VZEROUPPER()
	RET()
}

// transpose does three sizes of square on eight lines at a time, which then stay in registers.
func transpose() {
	TEXT("transposeAVX2", NOSPLIT, "func(t *byte)")
	const line = 32 // bytes
	for _, pass := range []struct {
		name        string
		apart, next int // in lines
		lows        [3]uint64
	}{
		{"large", 8, 1, [3]uint64{0x00000000ffffffff, 0x0000ffff0000ffff, 0x00ff00ff00ff00ff}},
		{"small", 1, 8, [3]uint64{0x0f0f0f0f0f0f0f0f, 0x3333333333333333, 0x5555555555555555}},
	} {
		var lows [3]VecVirtual
		for i, low := range pass.lows {
			word := GP64()
			lows[i] = YMM()
			MOVQ(U64(low), word)
			VMOVQ(word, lows[i].AsX())
			VPBROADCASTQ(lows[i].AsX(), lows[i])
		}
		first, left := Load(Param("t"), GP64()), GP64()
		MOVQ(U32(8), left)
		Label(pass.name)
		var lines [8]VecVirtual
		for i := range lines {
			lines[i] = YMM()
			VMOVDQU(Mem{Base: first, Disp: i * pass.apart * line}, lines[i])
		}
		for level, low := range lows {
			gap := 4 >> level
			for i, x := range lines {
				if i&gap == 0 {
					y, swapped, size := lines[i+gap], YMM(), U8(gap*pass.apart)
					VPSRLQ(size, x, swapped)
					VPXOR(y, swapped, swapped)
					VPAND(low, swapped, swapped)
					VPXOR(swapped, y, y)
					VPSLLQ(size, swapped, swapped)
					VPXOR(swapped, x, x)
				}
			}
		}
		for i := range lines {
			VMOVDQU(lines[i], Mem{Base: first, Disp: i * pass.apart * line})
		}
		ADDQ(U32(pass.next*line), first)
		DECQ(left)
		JNZ(LabelRef(pass.name))
	}
	VZEROUPPER()
	RET()
}
