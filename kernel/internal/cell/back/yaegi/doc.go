// Package yaegi is the back end that interprets. It writes a lowered cell in the small
// subset of Go that yaegi runs correctly, and loads that text into a new interpreter.
//
// The subset has top-level functions, single assignments, if and else, goto and returns.
// All its types are erased (see rtype.Erase). Anything more, such as a call, an interface, a map or a
// channel, is written as a call of a helper, which is a compiled function of the host.
// Package lower has an example of the result.
//
// # Writing and running
//
// Most files of this package write that text. yaegi turns the text into a graph of nodes, and each node
// into a step, which is a closure that does the node's work and returns the next step.
//
// Package steps holds all that happens after the text is written. It loads the text, gives yaegi faster
// steps for the most common nodes, and makes every call itself.
//
// # Terms
//
//   - An atom is a variable or a constant.
//   - A path is an atom with any indices, fields and indirections, such as s[i].X.
//   - An expression is at most one operator applied to paths.
//   - To materialize a value is to compute it now, into a variable (see operand.go).
//
// # Names in the generated code
//
//	F1   a function                  H0   a helper              T0   an erased type
//	p0   a parameter                 c0   a captured variable   G0   a pointer to a variable
//	v0   a local variable            z0   a zero value          K0   a constant
//	B0   the label of a basic block
//
// The package is written for yaegi v0.16.1. Comments that start from what yaegi does explain
// code that avoids a bug or a slow path in that version.
package yaegi
