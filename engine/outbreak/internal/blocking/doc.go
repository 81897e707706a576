// Package blocking computes what vaccinating nodes or closing hyperedges saves. Both are called blocking an item.
//
// # Coverage processes
//
// A run of a coverage process is a search in a live-edge graph (see package sim), and blocking an item removes edges from it.
// So it is enough to store the part of the graph that the outbreak reaches when nothing is blocked.
//
// An item dominates a node if every path from the seeds to the node uses the item. Blocking the item saves exactly the nodes
// that it dominates. AdvancedGreedy finds them in a dominator tree (Xie et al., "Influence minimization via blocking
// strategies", INFORMS Journal on Computing, 2024). Here a path counts only if its edges follow each other
// in time and it ends by step T, and one hyperedge can lie on many edges. A tree cannot express either, so each node has a set of
// dominators, which shrinks as further paths arrive in later steps. This method is our own.
//
// For example, take the seed s and these edges of the contact process:
//
//	step 1:  s → a
//	step 2:  a → b,  s → c
//	step 3:  b → d,  c → b
//
// After step 2, the dominators of b are {a, b}. In step 3, d gets {a, b, d}, and the path through c leaves b with only {b}.
// So vaccinating a saves a and d. Node b is still infected, but too late to pass the infection on.
//
// # Other processes
//
// Any other process is simulated again after each change. If that is cheap, the saving of each item is found by a further run.
// Otherwise the saving of an item is taken to be the number of infections that descend from it.
//
// # Where things are
//
//	blocking.go     the entry points, and the sizes of the samples
//	graph.go        the live-edge graph of one outbreak
//	queue.go        passing values along its edges, in the order of time
//	dominators.go   the saving of every item in such a graph
//	prefixes.go     the spread in such a graph, for every prefix of a list of items
//	simulated.go    the same two tasks for other processes
//	descendants.go  the infections that descend from each item
package blocking
