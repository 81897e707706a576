// Package interpreter tells the engine whether interpreted code has run. Such code is many times
// slower than compiled code, so a result must say if its time includes any.
// The package also tells whether the code of a cell has done something that may not repeat.
//
// This is for hyperseed's own use.
package interpreter

import "sync/atomic"

var entries atomic.Uint64 // the number of calls of Entered

// Watch returns a function that reports whether compiled code has called an interpreted function since Watch.
// A function that was already running, such as the cell that led to this call, does not count.
//
// Watches may overlap, and need not be ended. Each sees the calls of all goroutines, so start a
// watch just before the work in question, and do not run other code of the user at the same time.
func Watch() (ran func() bool) {
	before := entries.Load()
	return func() bool { return entries.Load() != before }
}

// Entered records that compiled code has called an interpreted function.
func Entered() { entries.Add(1) }
