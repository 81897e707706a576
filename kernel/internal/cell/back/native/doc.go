// Package native is the back end that compiles. It writes lowered functions as one Go file, which the
// Go compiler builds as a plugin. The file has the functions that are asked for, and a copy of every
// function that they reach, from whichever cell. So the compiler can inline calls between cells.
//
// # Types
//
// A plugin cannot import the types of other cells. So it declares an erased type for each type of a
// cell that it uses. The erased type has the same memory layout, but it is not the session's run-time
// type, and it normally has no methods. An erased type never gets into an interface: a value is given
// the session's type as it goes in, and the erased type as it comes out (see interface.go).
// That is why compiled and interpreted cells can share every value.
//
// # Bindings
//
// The host is the kernel or command that loads the plugin. The plugin reaches the session's variables,
// the slots of functions and the host's helpers through bindings, which are pointers that it is given
// when it is loaded. So the file depends only on the text of its functions and on the types that they use,
// and a plugin from the cache can serve any session.
//
// In the generated code, b is the value that holds the bindings b.H0, b.H1 and so on.
// Each function is a method of b (see function.go).
package native
