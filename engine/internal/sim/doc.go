// Package sim simulates spreading on live-edge graphs, and samples reverse-reachable (RR) sets.
// Users reach it through package spread, and package cover builds greedy's samples from it.
//
// # Live-edge graphs
//
// Suppose that all the random choices of a process are made before it starts. For each node and each step, we
// decide whom the node would infect if it were infected by then. We call each such successful contact a hit.
// The hits form a directed graph, the live-edge graph, and a run is then only a search in that graph
// (Kempe, Kleinberg and Tardos, "Maximizing the spread of influence through a social network", KDD 2003).
// Our processes end after T steps, so each [LiveEdge] also carries a step.
//
// For example, take the contact process with T = 3 on the hyperedges {0, 1, 2} and {2, 3, 4}.
// One of its live-edge graphs has these edges:
//
//	step 1:  0 → 2,  3 → 4
//	step 2:  4 → 2
//	step 3:  2 → 3
//
// The seed 0 infects node 2 in step 1, and node 2 infects node 3 in step 3. Node 4 is not infected, because
// the edge 3 → 4 belongs to step 1, when node 3 was still susceptible. So the spread in this graph is 3.
// The expected spread is the mean over all live-edge graphs.
//
// In a given live-edge graph, a seed set reaches the union of what its seeds reach alone. We call a process with
// this property a coverage process, and a [Model] is such a process, prepared for one hypergraph. Other processes,
// such as SIS, are simulated by package step. Both packages offer the same interfaces, [Simulator] and [Runner].
//
// Directions, probabilities and susceptibilities only change the chance of each edge. On timed data, the edges of a
// step come from the hyperedges of that step's window, so a seed reaches the ends of its time-respecting paths.
//
// # Reverse-reachable sets
//
// The RR set of a root node holds the nodes that reach the root in a live-edge graph. In the example, the
// RR set of node 4 is {3, 4}.
//
// The expected spread of a seed set is the number of nodes times the chance that the seed set meets the RR set
// of a random root (Borgs, Brautbar, Chayes and Lucier, "Maximizing social influence in nearly optimal time",
// SODA 2014). An [RRSampler] finds an RR set by a search backwards from the root.
//
// # What makes it fast
//
// A live-edge graph is never stored. It is named by a 64-bit key, and a node's hits are computed from that key
// when a search arrives at the node (see package rng). Two seed sets that are run with the same key meet the
// same graph, so they are compared on common random numbers.
//
// Contacts that fail are not drawn at all. Geometric skipping jumps from one hit to the next (see package dist).
//
// A hyperedge is called saturated once all its members are infected. Hits in it change nothing, so they are
// skipped. Otherwise a large hyperedge would take time quadratic in its size.
//
// Methods from the literature are cited where they are used. The rest is our own design: the runners, the
// treatment of saturated hyperedges, the use of thinning for RR sets, and the way the upper bound is computed.
//
// # Where things are
//
//	runner.go, random_start.go  the interfaces, and two wrappers around any simulator
//	model.go                    a process prepared for a hypergraph
//	unlimited.go                the last step of a process that runs until it dies out
//	choose.go                   which method simulates which model: read this next
//	tuning.go                   the thresholds and cost estimates
//	run_*.go                    one runner for each method, and the state that they share
//	labels.go                   the work on labels, with which a runner simulates a whole curve at once
//	custom.go                   processes that supply their own live-edge graph
//	features.go, timeline.go    data with directions, times, probabilities or susceptibilities
//	hits*.go, saturation.go     one node's hits in one step, for the runners that do not use batches
//	live_edges.go               a whole live-edge graph, as a list
//	protection.go, explorer.go  vaccinated nodes and closed hyperedges, and the hits of a node with their hyperedges
//	handle.go                   how package outbreak gets a simulator from package spread
//	rr*.go                      RR sets
//	percolation.go              the live-edge graph of a symmetric cascade, as an undirected graph
//	bitparallel*.go             up to 128 runs in one live-edge graph at once
//	single_seeds.go             many short runs, each from one seed, at once
//	upper_bound.go              an upper bound on the spread of each single node
//	picker.go, marks.go         small tools for the processes in package spread
//	queue.go, binary_search.go  a priority queue, and a binary search
//	arcs/                       the lists of arcs for the weighted cascade and the linear threshold process
//	batch/                      the hits of many nodes at once, with vector instructions
//	contacts/                   the hits of one node, where the chances of its contacts differ
//	dist/                       geometric skipping and alias tables
//	step/                       simulation step by step, for processes that are not coverage processes
package sim
