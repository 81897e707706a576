// Package steps runs the text that package yaegi has written for a cell.
//
// yaegi compiles a function to a control-flow graph of nodes, and gives each node a [Step]. A step is a
// closure that does the node's work in a frame, which holds the variables of one call, and returns the
// next step. This package keeps that design, and replaces the parts that are slow or that hide what runs:
//
//   - Calls. yaegi allocates every variable on every call, and reaches other functions through reflect.
//     Here a call takes a frame from a pool, and copies its arguments into it (call.go, frame.go).
//     A compiled function gets its arguments directly in registers (registers.go).
//   - The most common nodes, such as x = y, x + y and s[i], which yaegi runs through reflect (operations.go).
//     Indexing and slicing also get Go's own messages for an index that is out of range (boundscheck.go).
//   - The loop that runs the steps. It records each call and its current step with package guard,
//     which is how traces, the profiler and the debugger know the user's functions and lines.
//
// The same places let compiled code take over: the start of a call (function.go) and the end of an
// iteration (loop.go).
//
// yaegi has no options for any of this, so graph.go reaches its unexported fields. Those are checked
// by name and size when the program starts. The package is written for yaegi v0.16.1.
package steps
