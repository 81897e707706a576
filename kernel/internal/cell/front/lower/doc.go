// Package lower turns a type-checked cell into a simple form that a back end can run, and links
// the cells of a session to each other.
//
// # Why cells are lowered
//
// A cell is either interpreted by yaegi or compiled to a plugin. yaegi runs much ordinary Go wrongly,
// and a plugin knows nothing of the variables and types of other cells. So neither gets the user's
// text. The cell is first lowered to static single assignment (SSA) form by golang.org/x/tools/go/ssa.
// That form has no generics, nested expressions or structured loops, and every conversion, temporary
// and method wrapper is explicit. A [Backend] then writes each SSA function as simple Go.
//
// # An example
//
// Suppose that an earlier cell has declared the variable limit, and this cell declares a function:
//
//	func total(xs []int) int {
//		sum := 0
//		for _, x := range xs {
//			sum += min(x, limit)
//		}
//		return sum
//	}
//
// In SSA form it is a graph of basic blocks. Cells use go/ssa's naive form, in which a local variable
// is memory with loads and stores. Names and details are simplified here.
//
//	0:  *sum = 0; *i = -1; n = len(xs)
//	    jump 1
//	1:  *i = *i + 1
//	    if *i < n goto 2 else 3
//	2:  x = *(&xs[*i])
//	    *sum = *sum + min(x, *limit)
//	    jump 1
//	3:  return *sum
//
// The interpreting back end writes such blocks with only assignments, if and goto. Its text is also
// simplified here. G1 is a pointer to the session's variable limit. The helper on the loop's back edge
// lets the user interrupt the loop, and lets compiled code take it over.
//
//	func F1(p0 []int) int {
//		...
//	B0:	sum = 0; n = len(p0); i = -1
//		goto B1
//	B1:	i += 1
//		if i < n {
//			least = p0[i]
//			if *G1 < least { least = *G1 }
//			sum += least
//			BackEdge()
//			goto B1
//		} else {
//			return sum
//		}
//	}
//
// # What cells share
//
// Each cell is lowered as a package of its own, called a [Unit]. The [Program] of the session holds
// the three things that outlive a unit:
//
//   - Variables. Each cell-level variable is allocated once, and code reaches it through a pointer.
//   - Functions. Each has a [Slot] that holds its current definition. A later cell calls total through
//     the slot. If total is defined again with the same signature, all its callers get the new definition.
//   - Types. Each static type (a types.Type) has one run-time type (a reflect.Type), which
//     [Unit.RuntimeType] finds in the binary or constructs with package rtype. If a later cell changes
//     a type's methods, the type is constructed again, and [Versions] leads from the old one to the new.
//
// Two cells are type-checked separately, so the same type is a different types.Type in each.
// The program therefore stores types and functions under keys, which are equal strings in both.
//
// # The steps
//
// [Program.Lower] builds the SSA form, and queues the cell's functions. The back end takes them from
// [Unit.Queue], which grows as it meets closures, wrappers and instances of generic functions. Up to
// here the program is unchanged, so a cell that fails to lower leaves no trace. [Unit.Commit] then
// installs the definitions, and returns the function that runs the cell's statements.
//
// A unit keeps its SSA form. So its functions can be given other [Code] later, even while they run:
// compiled code ([Compilation.TakeOver]), or code for the debugger ([Function.ForDebugger]).
package lower
