package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// A width is the number of words in a vector. A set of lanes is a vector of zeros and
// all-ones under AVX2, and a mask register under AVX-512, of which only the foundation is used.
type width int

const narrow, wide width = 8, 16

func (w width) text(name, signature string) {
	TEXT(name+map[width]string{narrow: "AVX2", wide: "AVX512"}[w], NOSPLIT, signature)
}

func argument(name string) Register { return Load(Param(name), GP64()) }

func zero() Register {
	r := GP64()
	XORQ(r, r)
	return r
}

func leave(results ...Register) {
	for i, result := range results {
		Store(result, ReturnIndex(i))
	}
	VZEROUPPER()
	RET()
}

// at is word i of the list at an offset from base.
func at(base, i Register, offset int) Mem { return Mem{Base: base, Index: i, Scale: 4, Disp: offset} }

func (w width) register() VecVirtual {
	if w == wide {
		return ZMM()
	}
	return YMM()
}

func (w width) move(from, to Op) {
	if w == wide {
		VMOVDQU32(from, to)
	} else {
		VMOVDQU(from, to)
	}
}

func (w width) vector(from Op) VecVirtual {
	v := w.register()
	w.move(from, v)
	return v
}

func (w width) broadcast(from Op) VecVirtual {
	v := w.register()
	VPBROADCASTD(from, v)
	return v
}

func (w width) broadcastWord(word Register) VecVirtual {
	x := XMM()
	VMOVD(word.(GPVirtual).As32(), x)
	return w.broadcast(x)
}

func (w width) constant(value uint32) VecVirtual {
	word := GP64()
	MOVL(U32(value), word.As32())
	return w.broadcastWord(word)
}

// laneNumbers counts from 0. The first eight are the packing of all lanes.
func (w width) laneNumbers(packings Register) VecVirtual {
	v, all := w.register(), Mem{Base: packings, Disp: 8 * 255}
	if w == narrow {
		VPMOVZXBD(all, v)
		return v
	}
	bytes, upper := XMM(), GP64()
	VMOVQ(all, bytes)
	MOVQ(U64(0x0f0e0d0c0b0a0908), upper)
	VPINSRQ(U8(1), upper, bytes, bytes)
	VPMOVZXBD(bytes, v)
	return v
}

// each is a loop over n > 0 elements. The body is told which lanes are below n, and may change that.
func (w width) each(name string, n, packings Register, body func(i, valid Register)) {
	i, beyond, stride := zero(), w.laneNumbers(packings), w.constant(uint32(w))
	VPSUBD(w.broadcastWord(n), beyond, beyond)
	if w == wide {
		none := w.constant(0)
		Label(name)
		body(i, w.below(beyond, none))
	} else {
		Label(name)
		valid := YMM()
		VPSRAD(U8(31), beyond, valid)
		body(i, valid)
	}
	VPADDD(stride, beyond, beyond)
	ADDQ(U8(w), i)
	CMPQ(i, n)
	JL(LabelRef(name))
}

// below returns the lanes in which a is less than b.
func (w width) below(a Op, b VecVirtual) (lanes Register) {
	if lanes = YMM(); w == wide {
		lanes = K()
	}
	VPCMPGTD(a, b, lanes)
	return lanes
}

// both keeps of some lanes those that are also among others.
func (w width) both(lanes, others Register) {
	if w == wide {
		KANDW(others, lanes, lanes)
	} else {
		VPAND(others, lanes, lanes)
	}
}

// only returns a vector with 0 outside some lanes.
func (w width) only(lanes Register, from Op) VecVirtual {
	v := w.register()
	if w == wide {
		VMOVDQU32_Z(from, lanes, v)
	} else {
		VPAND(from, lanes, v)
	}
	return v
}

// increment adds 1 in some lanes.
func (w width) increment(lanes Register, v VecVirtual) {
	if w == wide {
		ones := ZMM()
		VPTERNLOGD_Z(U8(0xff), v, v, lanes, ones)
		lanes = ones
	}
	VPSUBD(lanes, v, v)
}

// note stores indices for a later gather, with 0 in the lanes that are not valid.
func (w width) note(indices VecVirtual, valid Register, to Mem) { w.move(w.only(valid, indices), to) }

// indexed is the word whose index is in one lane of indices.
func indexed(base Register, indices Mem, lane int) Mem {
	index := GP64()
	MOVLQSX(indices.Offset(4*lane), index)
	return at(base, index, 0)
}

// gather reads the words with eight indices. It loads them one by one, which is as quick as VPGATHERDD on
// Zen 3, and safe from microcode that slows that down. More lanes would not hasten it, so its loops stay narrow.
func gather(base Register, indices Mem) VecVirtual {
	var read func(first, count int) VecVirtual
	read = func(first, count int) VecVirtual {
		if count == 1 {
			return narrow.broadcast(indexed(base, indices, first))
		}
		half := count / 2
		low, high := read(first, half), read(first+half, half)
		VPBLENDD(U8((1<<half-1)<<(first+half)), high, low, low)
		return low
	}
	return read(0, 8)
}

// gatherTriples reads three words from each of eight indices, for little more than the cost of one. It also touches a fourth.
func gatherTriples(base Register, indices Mem) (first, second, third VecVirtual) {
	var pairs [4]VecVirtual
	for lane := range pairs {
		pairs[lane] = YMM()
		VBROADCASTI128(indexed(base, indices, lane), pairs[lane])
		VINSERTI128(U8(1), indexed(base, indices, lane+4), pairs[lane], pairs[lane])
	}
	first, second, third = YMM(), YMM(), YMM()
	VPUNPCKLDQ(pairs[1], pairs[0], first)
	VPUNPCKLDQ(pairs[3], pairs[2], third)
	VPUNPCKHQDQ(third, first, second)
	VPUNPCKLQDQ(third, first, first)
	VPUNPCKHDQ(pairs[1], pairs[0], third)
	VPUNPCKHDQ(pairs[3], pairs[2], pairs[2])
	VPUNPCKLQDQ(pairs[2], third, third)
	return first, second, third
}

// sieve keeps valid the lanes whose label is below table[index].
func sieve(valid Register, labels Mem, table Register, indices Mem) {
	narrow.both(valid, narrow.below(labels, gather(table, indices)))
}

// pack lets lists put the chosen lanes side by side, and then counts them in kept.
func (w width) pack(chosen, packings, kept Register, lists func(put func(from Op, to Mem))) {
	set, order := GP64(), w.register()
	if w == wide {
		KMOVW(chosen, set.As32())
	} else {
		VMOVMSKPS(chosen, set.As32())
		VPMOVZXBD(Mem{Base: packings, Index: set, Scale: 8}, order)
	}
	lists(func(from Op, to Mem) {
		packed := w.register()
		if w == wide { // in a register, since Zen 4 is very slow to compress into memory
			w.move(from, packed)
			VPCOMPRESSD(packed, chosen, packed)
		} else {
			VPERMD(from, order, packed)
		}
		w.move(packed, to)
	})
	POPCNTL(set.As32(), set.As32())
	ADDQ(set, kept)
}

// under returns the high words of the products.
func (w width) under(bits, n VecVirtual) VecVirtual {
	even, odd := w.register(), w.register()
	VPMULUDQ(bits, n, even)
	VPSRLQ(U8(32), bits, bits)
	VPSRLQ(U8(32), n, odd)
	VPMULUDQ(bits, odd, odd)
	if w == wide {
		VSHUFPS(U8(0xdd), odd, even, even)
		VPSHUFD(U8(0xd8), even, even)
	} else {
		VPSRLQ(U8(32), even, even)
		VPBLENDD(U8(0xaa), odd, even, even)
	}
	return even
}
