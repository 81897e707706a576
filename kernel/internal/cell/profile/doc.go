// Package profile finds out where the wall time of cells goes, for %%prun and for run --profile.
//
// # Samples
//
// A [Recording] takes two kinds of samples, because neither kind is enough alone (record.go).
//
//   - CPU samples come from Go's CPU profiler. It interrupts a running goroutine at any instruction, so
//     it has no bias towards some lines. But it never sees a goroutine that waits.
//   - Snapshots come from Go's goroutine profile, and have every goroutine. But a running goroutine usually
//     stops for a snapshot only when it calls a function, so its stack would blame the wrong lines.
//
// So the snapshots say when and where the cell waits, and the CPU samples say where it runs.
// attribute.go divides the wall time among them.
//
// # Stacks
//
// Go's stack does not say which interpreted functions are running. But both kinds of samples have the
// goroutine's pprof label, and the interpreter keeps that label pointing at a guard.Context, which lists
// the interpreted calls. stack.go merges the two, and leaves out whatever users cannot name (names.go):
//
//	Go's stack                       context           result
//	compact.Lists.Row
//	hypergraph.(*Hypergraph).Members                   Hypergraph.Members
//	plugin/unnamed-….F2                                score, line 4, compiled
//	seed.byScore.Select                                method Select
//	experiment.Compare                                 experiment.Compare
//	reflect.Value.Call
//	steps.(*Frame).executeProfiled   study, line 9     study, line 9, interpreted
//	steps.(*Frame).executeProfiled   the cell, line 1  the cell, line 1, interpreted
//
// # Results
//
// A [Profile] adds up the time of each stack. report.go and listing.go show it, and pprof.go saves it.
package profile
