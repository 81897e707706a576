// Command asm writes the AVX2 and AVX-512 twins of the stages in battery.go, barrage.go and flood.go. It is a module of its own, so
// that hyperseed does not depend on avo. The constants here repeat those of package sim, whose
// tests compare the paths.
package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// Each stage is several short loops, since the processor overlaps more rounds of those than of one long one.

// The offsets of a squad's lanes.
const (
	node = 4 * (1024 + 16) * iota
	label
	row
	degree
	chance
	lesser
	// Once a squad is aimed, these two are free.
	seed, countBits = degree, chance
)

// The offsets in stepKeys.
const (
	throwsKey = 8 * iota
	columnKey
	luckKey
	countKey
	dartsKey
)

const salvo, guideBits = 512, 7

func main() {
	for _, w := range []width{narrow, wide} {
		w.muster()
		w.aim()
		w.load()
		w.shoot()
		w.newPlaces()
	}
	carry("carryUnionAVX2", VPOR)
	carry("carryHighestAVX2", func(a, b, merged Op) { VPMAXUB(a, b, merged) })
	Generate()
}

func (w width) muster() {
	w.text("muster", "func(active, all *byte, n int, keys, packings *byte) int")
	active, all, n, keys, packings := argument("active"), argument("all"), argument("n"), argument("keys"), argument("packings")
	h, kept := w.hasher(), zero()
	throws := h.keyAt(keys, throwsKey)
	w.each("muster", n, packings, func(i, valid Register) {
		bits := h.of(h.weyl(at(all, i, node)), throws)
		VPSRLD(U8(1), bits, bits)
		w.both(valid, w.below(bits, w.vector(at(all, i, chance))))
		others, rows := w.below(bits, w.vector(at(all, i, lesser))), w.vector(at(all, i, row))
		w.increment(others, rows)
		degrees := w.only(others, at(all, i, degree))
		w.pack(valid, packings, kept, func(put func(Op, Mem)) {
			put(at(all, i, node), at(active, kept, node))
			put(at(all, i, label), at(active, kept, label))
			put(rows, at(active, kept, row))
			put(degrees, at(active, kept, degree))
		})
	})
	leave(kept)
}

func (w width) aim() {
	w.text("aim", "func(active *byte, n int, keys, packings, choices, worst *byte) int")
	active, n, keys, packings := argument("active"), argument("n"), argument("keys"), argument("packings")
	choices, worst, h, kept := argument("choices"), argument("worst"), w.hasher(), zero()
	column, luck := h.keyAt(keys, columnKey), h.keyAt(keys, luckKey)
	w.each("aim", n, packings, func(i, valid Register) {
		weyl := h.weyl(at(active, i, node))
		index, twice := w.under(h.of(weyl, column), w.vector(at(active, i, degree))), w.register()
		VPADDD(at(active, i, row), index, index)
		Comment("An alias is three words: keep, and the two hyperedges.")
		VPADDD(index, index, twice)
		VPADDD(twice, index, index)
		w.note(index, valid, at(active, i, row))
		bits := h.of(weyl, luck)
		VPSRLD(U8(1), bits, bits)
		w.move(bits, at(active, i, degree))
	})
	narrow.each("choose", n, packings, func(i, valid Register) {
		keep, first, second := gatherTriples(choices, at(active, i, row))
		VPSRLD(U8(1), keep, keep)
		VPCMPGTD(at(active, i, degree), keep, keep)
		VBLENDVPS(keep, first, second, first)
		narrow.note(first, valid, at(active, i, row))
	})
	TESTQ(worst, worst)
	CMOVQEQ(n, kept)
	JZ(LabelRef("aimed"))
	narrow.each("sift", n, packings, func(i, valid Register) {
		sieve(valid, at(active, i, label), worst, at(active, i, row))
		narrow.pack(valid, packings, kept, func(put func(Op, Mem)) {
			for _, lane := range []int{node, label, row} {
				put(at(active, i, lane), at(active, kept, lane))
			}
		})
	})
	Label("aimed")
	leave(kept)
}

// A room holds six lists with an element for each dart.
type room struct{ seeds, labels, nodes, starts, others, lasts Mem }

// newRoom also returns the two registers that move it along.
func newRoom() (r room, first, fourth Register) {
	first, fourth = argument("room"), GP64()
	stride := argument("stride")
	LEAQ(Mem{Base: first, Index: stride, Scale: 2}, fourth)
	ADDQ(stride, fourth)
	list := func(base Register, i uint8) Mem { return Mem{Base: base, Index: stride, Scale: i} }
	return room{Mem{Base: first}, list(first, 1), list(first, 2), Mem{Base: fourth}, list(fourth, 1), list(fourth, 2)}, first, fourth
}

// load draws each volley's count, and repeats its fields in the room for each dart.
// Most volleys have a few darts, so it repeats them in narrow vectors.
func (w width) load() {
	w.text("load", "func(active *byte, from, n int, keys, packings, rows, guides, steps, room *byte, stride int) (next, darts int)")
	active, next, n, packings, h := argument("active"), argument("from"), argument("n"), argument("packings"), w.hasher()
	offsets := h.weyl(w.laneNumbers(packings)).AsY()
	TESTQ(next, next)
	JNZ(LabelRef("hashed"))
	keys := argument("keys")
	count, darts := h.keyAt(keys, countKey), h.keyAt(keys, dartsKey)
	w.each("hash", n, packings, func(i, _ Register) {
		weyl := h.weyl(at(active, i, node))
		bits := h.of(weyl, count)
		VPSRLD(U8(1), bits, bits)
		w.move(bits, at(active, i, countBits))
		w.move(h.of(weyl, darts), at(active, i, seed))
	})
	Label("hashed")
	r, first, fourth := newRoom()
	rows, guides, steps, thrown, eight := argument("rows"), argument("guides"), argument("steps"), zero(), YMM()
	VPSLLD(U8(3), h.golden.AsY(), eight)

	Label("volley")
	Comment("A row is four words: start, others, last and table.")
	mine, bits, step := GP64(), GP64(), GP64()
	MOVL(at(active, next, row), mine.As32())
	SHLQ(U8(4), mine)
	ADDQ(rows, mine)
	MOVL(at(active, next, countBits), bits.As32())
	MOVL(bits.As32(), step.As32())
	SHRL(U8(31-guideBits), step.As32())
	ADDL(Mem{Base: mine, Disp: 12}, step.As32())
	MOVL(at(guides, step, 0), step.As32())
	Label("search")
	INCQ(step)
	CMPL(bits.As32(), Mem{Base: steps, Index: step, Scale: 8, Disp: -8})
	JG(LabelRef("search"))
	left := bits
	MOVL(Mem{Base: steps, Index: step, Scale: 8, Disp: -4}, left.As32())
	ADDQ(left, thrown)
	seeds := narrow.broadcast(at(active, next, seed))
	VPADDD(offsets, seeds, seeds)
	fields := []struct {
		value VecVirtual
		list  Mem
	}{
		{seeds, r.seeds}, {narrow.broadcast(at(active, next, label)), r.labels}, {narrow.broadcast(at(active, next, node)), r.nodes},
		{narrow.broadcast(Mem{Base: mine}), r.starts}, {narrow.broadcast(Mem{Base: mine, Disp: 4}), r.others}, {narrow.broadcast(Mem{Base: mine, Disp: 8}), r.lasts},
	}
	Label("repeat")
	for _, field := range fields {
		VMOVDQU(field.value, field.list)
	}
	CMPQ(left, U8(8))
	JLE(LabelRef("repeated"))
	VPADDD(eight, seeds, seeds)
	ADDQ(U8(32), first)
	ADDQ(U8(32), fourth)
	SUBQ(U8(8), left)
	JMP(LabelRef("repeat"))
	Label("repeated")
	LEAQ(at(first, left, 0), first)
	LEAQ(at(fourth, left, 0), fourth)
	INCQ(next)
	CMPQ(thrown, U32(salvo))
	JGE(LabelRef("loaded"))
	CMPQ(next, n)
	JL(LabelRef("volley"))
	Label("loaded")
	leave(next, thrown)
}

// shoot finds the darts' targets, and packs them over the seeds.
func (w width) shoot() {
	w.text("shoot", "func(room *byte, stride, darts int, packings, items, best *byte) int")
	r, _, _ := newRoom()
	start := func(list Mem) Register {
		base := GP64()
		LEAQ(list, base)
		return base
	}
	targets, labels, nodes, starts, others, lasts := start(r.seeds), start(r.labels), start(r.nodes), start(r.starts), start(r.others), start(r.lasts)
	n, packings, h := argument("darts"), argument("packings"), w.hasher()
	w.each("place", n, packings, func(i, valid Register) {
		places := w.under(h.scramble(w.vector(at(targets, i, 0)), w.vector(at(nodes, i, 0))), w.vector(at(others, i, 0)))
		VPADDD(at(starts, i, 0), places, places)
		w.note(places, valid, at(targets, i, 0))
	})
	items := argument("items")
	narrow.each("hit", n, packings, func(i, valid Register) {
		hit, self := gather(items, at(targets, i, 0)), YMM()
		VPCMPEQD(at(nodes, i, 0), hit, self)
		VPBLENDVB(self, at(lasts, i, 0), hit, hit)
		narrow.note(hit, valid, at(targets, i, 0))
	})
	best, kept := argument("best"), zero()
	TESTQ(best, best)
	CMOVQEQ(n, kept)
	JZ(LabelRef("shot"))
	narrow.each("sift", n, packings, func(i, valid Register) {
		sieve(valid, at(labels, i, 0), best, at(targets, i, 0))
		narrow.pack(valid, packings, kept, func(put func(Op, Mem)) {
			put(at(targets, i, 0), at(targets, kept, 0))
			put(at(labels, i, 0), at(labels, kept, 0))
		})
	})
	Label("shot")
	leave(kept)
}

// carry is the loop of Flood.carry, with the given merge.
func carry(name string, merge func(a, b, merged Op)) {
	TEXT(name, NOSPLIT, "func(from, to *byte, n int, held, loads, reached *byte, count int) int")
	from, to, n, held, loads := argument("from"), argument("to"), argument("n"), argument("held"), argument("loads")
	reached, count, i := argument("reached"), argument("count"), zero()
	Label("arc")
	u, v, was, fresh := GP64(), GP64(), XMM(), zero()
	MOVL(at(from, i, 0), u.As32())
	MOVL(at(to, i, 0), v.As32())
	MOVL(v.As32(), at(reached, count, 0))
	SHLQ(U8(4), u)
	SHLQ(U8(4), v)
	VMOVDQU(Mem{Base: loads, Index: v, Scale: 1}, was)
	VPTEST(was, was)
	SETEQ(fresh.(GPVirtual).As8())
	ADDQ(fresh, count)
	merge(Mem{Base: held, Index: u, Scale: 1}, was, was)
	VMOVDQU(was, Mem{Base: loads, Index: v, Scale: 1})
	INCQ(i)
	CMPQ(i, n)
	JL(LabelRef("arc"))
	leave(count)
}

// newPlaces uses two lists of the room: the places, and the words of fallen that hold their bits.
func (w width) newPlaces() {
	w.text("newPlaces", "func(row *byte, u int32, seed uint32, darts int, fallen, packings, places, words *byte) int")
	mine, n, packings, places, words := argument("row"), argument("darts"), argument("packings"), argument("places"), argument("words")
	word := func(name string) VecVirtual {
		r := GP64()
		Load(Param(name), r.As32())
		return w.broadcastWord(r)
	}
	h, u, start, others := w.hasher(), word("u"), w.broadcast(Mem{Base: mine}), w.broadcast(Mem{Base: mine, Disp: 4})
	seeds, stride := h.weyl(w.laneNumbers(packings)), w.constant(uint32(w)*golden)
	VPADDD(word("seed"), seeds, seeds)
	w.each("place", n, packings, func(i, _ Register) {
		place := w.under(h.scramble(w.vector(seeds), u), others)
		VPADDD(stride, seeds, seeds)
		VPADDD(start, place, place)
		w.move(place, at(places, i, 0))
		VPSRLD(U8(5), place, place)
		w.move(place, at(words, i, 0))
	})
	fallen, kept, low := argument("fallen"), zero(), narrow.constant(31)
	narrow.each("sift", n, packings, func(i, valid Register) {
		bits, place, shift := gather(fallen, at(words, i, 0)), narrow.vector(at(places, i, 0)), YMM()
		Comment("Only the top bit of a lane counts in pack.")
		VPANDN(low, place, shift)
		VPSLLVD(shift, bits, bits)
		VPANDN(valid, bits, valid)
		narrow.pack(valid, packings, kept, func(put func(Op, Mem)) { put(place, at(places, kept, 0)) })
	})
	leave(kept)
}
