package guard

import (
	"sync"
	"unsafe"
)

// goroutineID returns a number that no other live goroutine has.
func goroutineID() uintptr

// stackInUse returns the bytes of stack that the calling goroutine is using.
func stackInUse() uintptr

// profileLabel identifies the calling goroutine's pprof labels. Goroutines
// inherit them, also those that compiled code starts, so they tell which run a
// callback belongs to.
//
//go:linkname profileLabel runtime/pprof.runtime_getProfLabel
func profileLabel() unsafe.Pointer

// A goroutine holds this package's state for one goroutine. No other goroutine changes it.
type goroutine struct {
	owned       bool         // this package started the goroutine, and recovers its panics
	innermost   *Call        // the first in the list of interpreted calls
	panicked    *Call        // what innermost was when the current panic began, if the panic has left that call
	raised      []Frame      // the trace of the panic that was last raised again
	crossings   int          // see [Crossings]
	recoverable *caughtPanic // the panic that the deferred call about to start may recover
}

var goroutines sync.Map // by goroutineID

func currentGoroutine() *goroutine {
	g, ok := goroutines.Load(goroutineID())
	if !ok {
		g = new(goroutine)
		goroutines.Store(goroutineID(), g)
	}
	return g.(*goroutine)
}

func allGoroutines() (all []*goroutine) {
	for _, g := range goroutines.Range {
		all = append(all, g.(*goroutine))
	}
	return all
}
