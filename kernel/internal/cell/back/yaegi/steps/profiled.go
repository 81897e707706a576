package steps

import (
	"math/bits"
	"slices"

	"hyperseed/kernel/internal/cell/runtime/guard"
)

// executeProfiled does the work of [Frame.execute] in a profiled run, and reports whether the goroutine belongs
// to such a run. It keeps the goroutine's [guard.Context] at the current line. Package profile finds it on
// Go's stack by its name.
//
//go:noinline
func (f *Frame) executeProfiled() bool {
	caller := guard.CurrentContext()
	if caller == nil {
		return false
	}
	table := f.function.lineTable()
	contexts := caller.Enter(&f.Call, table.lines)
	defer caller.Set()
	contexts[0].Set()
	start := f.function.start
	if f.function.AfterDefers.isSet {
		f.defers = new(guard.Defers)
		f.defers.RunAfter(func() { f.runProfiled(f.function.start, table, contexts) })
		f.defers, start = nil, f.function.AfterDefers.step
	}
	f.runProfiled(start, table, contexts)
	return true
}

func (f *Frame) runProfiled(step Step, table *lineTable, contexts []guard.Context) {
	current := int32(0)
	for step != nil {
		f.Step = step.address()
		if line := table.find(f.Step).line; line != current && line != 0 {
			current = line
			contexts[line].Set()
		}
		step = step(f)
	}
}

// A lineTable is a hash table with the line of each step of a function. It is read before every step, and
// a Go map would make the interpreter several times slower, and so would change the shares of a profile.
type lineTable struct {
	lines   []int       // the function's first line, and then each line that has a step
	entries []lineEntry // with linear probing; the length is a power of two
	shift   uint
}

type lineEntry struct {
	step uintptr // 0 if the entry is free
	line int32   // an index in lines, or 0 if the step has no line
}

// find returns the entry of a step, or else the free entry where it belongs.
func (t *lineTable) find(step uintptr) *lineEntry {
	const fibonacci = 0x9e3779b97f4a7c15 // 2⁶⁴ divided by the golden ratio
	for i := uint64(step) * fibonacci >> (t.shift & 63); ; i = (i + 1) & uint64(len(t.entries)-1) {
		if entry := &t.entries[i]; entry.step == step || entry.step == 0 {
			return entry
		}
	}
}

func (f *Function) lineTable() *lineTable {
	if f.profiledLines.Load() == nil {
		f.profiledLines.CompareAndSwap(nil, f.newLineTable())
	}
	return f.profiledLines.Load()
}

func (f *Function) newLineTable() *lineTable {
	var steps []uintptr
	f.declaration.walk(func(n node) {
		if step := *execOf(n); step != nil && f.body.LineOf(step.address()) != 0 {
			steps = append(steps, step.address())
		}
	})
	const entriesPerStep = 4 // at least, so that few steps collide
	size := bits.Len(uint(entriesPerStep*len(steps) + 1))
	t := &lineTable{lines: []int{f.body.Place.Line}, entries: make([]lineEntry, 1<<size), shift: uint(64 - size)}
	for _, step := range steps {
		line := f.body.LineOf(step)
		if !slices.Contains(t.lines[1:], line) {
			t.lines = append(t.lines, line)
		}
		*t.find(step) = lineEntry{step, int32(1 + slices.Index(t.lines[1:], line))}
	}
	return t
}
