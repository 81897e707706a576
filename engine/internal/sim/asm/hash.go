package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

const golden, firstMultiplier, secondMultiplier = 0x9e3779b9, 0x21f0aaad, 0x735a2d97

type hasher struct {
	width
	golden, first, second VecVirtual
}

type key struct{ early, late VecVirtual }

func (w width) hasher() hasher {
	return hasher{w, w.constant(golden), w.constant(firstMultiplier), w.constant(secondMultiplier)}
}

func (h hasher) keyAt(keys Register, offset int) key {
	return key{h.broadcast(Mem{Base: keys, Disp: offset}), h.broadcast(Mem{Base: keys, Disp: offset + 4})}
}

func (h hasher) weyl(numbers Op) VecVirtual {
	v := h.register()
	VPMULLD(numbers, h.golden, v)
	return v
}

func (h hasher) of(weyl VecVirtual, k key) VecVirtual {
	x := h.register()
	VPADDD(k.early, weyl, x)
	return h.scramble(x, k.late)
}

// scramble overwrites x.
func (h hasher) scramble(x, late VecVirtual) VecVirtual {
	mix := func(shift U8, multiplier VecVirtual) {
		shifted := h.register()
		if VPSRLD(shift, x, shifted); h.width == wide {
			VPXORD(shifted, x, x)
		} else {
			VPXOR(shifted, x, x)
		}
		VPMULLD(multiplier, x, x)
	}
	mix(16, h.first)
	VPADDD(late, x, x)
	mix(15, h.second)
	return x
}
