// Package local searches for seeds when the spread is not submodular. Adding the best single node, one at a time, can
// then miss the best seeds by far. For example, take the threshold process with θ = 0.5 on these hyperedges:
//
//	{a, x}   {b, y}   {p, q, r, s}   {r, s, t, u}
//
// Alone, a and b each reach two nodes, and every other node reaches no more than that. So plain greedy selection picks a and b, and
// reaches 4 nodes. But the pair {p, q} activates both large hyperedges, and reaches 6. No single pick or swap shows this gain.
//
// The search therefore adds whole groups of nodes from one hyperedge, and then drops the seeds that are missed least.
// St-Onge et al. also seed groups in place of nodes ("Influential groups for seeding and sustaining nonlinear contagion in
// heterogeneous hypergraphs", Communications Physics, 2022). The search begins with starts, which are the seeds of
// other algorithms, and never returns seeds that are worse than the best start, apart from noise.
//
//	passes.go   gives the course of a search, for a deterministic and for a random process
//	budget.go   decides how long it may take
//	groups.go   proposes the nodes and groups to add
//	anneal.go   searches widely, by simulated annealing on one run or on a few
//	moves.go    changes the seeds in one step of annealing
//	swaps.go    refines the best seeds, by swaps that are judged on many runs
//	race.go     finds the best of many seed sets, by successive halving
//	dense.go    makes further starts, whose seeds share many hyperedges
//	greedy.go   makes a further start by plain greedy selection
//	useless.go  drops the seeds that add nothing, if seeds have costs
//	order.go    puts the chosen seeds in order
//	tuning.go   holds the constants
//
// If the seeds are whole hyperedges, hyperedges.go lets the same search run on the dual.
//
// Nearly all the time goes into simulation, with up to 64 seed sets in each run: see package sliced. The search ends when
// its budget is spent. The budget counts runs and visits to hyperedges, and never reads a clock. Each job has random
// numbers of its own, and results are combined in a fixed order. So the seeds are the same on every machine.
// In this package, "budget" always means this allowance of simulation, and "limit" is what the seeds may cost.
package local
