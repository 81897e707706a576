package guard

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// The Go runtime ends the process if one goroutine writes a map while another uses it. So while
// GoroutinesRunning is set, the code of cells reports each access to a map, and the second goroutine panics instead.

// GoroutinesRunning is set while any goroutine that a cell has started is alive.
var GoroutinesRunning bool

var spawned struct {
	sync.Mutex
	count int
}

// countGoroutines keeps GoroutinesRunning up to date. Like [adjustFlags], it races with the code of cells on purpose.
//
//go:norace
func countGoroutines(by int) {
	spawned.Lock()
	spawned.count += by
	GoroutinesRunning = spawned.count > 0
	spawned.Unlock()
}

// mapAccesses records the operations on maps that are in progress. The address of a map decides which
// entry it uses. An entry is zero, or else holds that address and, in its low bits, the number of readers.
var mapAccesses [1 << mapAccessBits]struct {
	atomic.Uint64
	_ [56]byte // so that two entries are never in one cache line
}

const (
	mapAccessBits = 10
	readerBits    = 16
	oneWriter     = 1<<readerBits - 1 // in place of the number of readers
)

// BeginMapAccess starts one operation on the map at an address, which is 0 for a nil map. It panics if
// the operation conflicts with one on another goroutine. Its result must be passed to [EndMapAccess].
func BeginMapAccess(address uintptr, writes bool) (access *atomic.Uint64) {
	if address == 0 {
		return nil
	}
	const goldenRatio = 0x9e3779b97f4a7c15 // multiplying by it spreads nearby addresses over the table
	access = &mapAccesses[uint64(address)*goldenRatio>>(64-mapAccessBits)].Uint64
	owner := uint64(address) << readerBits
	for {
		old := access.Load()
		next := old + 1
		switch users := old & oneWriter; {
		case old == 0 && writes:
			next = owner | oneWriter
		case old == 0:
			next = owner | 1
		case old-users != owner: // an operation on another map has the entry, and will end in a moment
			runtime.Gosched()
			continue
		case writes || users == oneWriter:
			panic(RuntimeError("two goroutines are using one map at once, and one of them writes to it; protect the map with a sync.Mutex"))
		}
		if access.CompareAndSwap(old, next) {
			return access
		}
	}
}

// EndMapAccess ends an operation on a map. It does nothing if access is nil.
func EndMapAccess(access *atomic.Uint64) {
	for access != nil {
		old := access.Load()
		next := old - 1
		if users := old & oneWriter; users == 1 || users == oneWriter {
			next = 0
		}
		if access.CompareAndSwap(old, next) {
			return
		}
	}
}
