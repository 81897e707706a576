// Package cover turns influence maximisation into a problem of maximum coverage, by drawing a random sample.
// Greedy then picks its seeds on that sample. This works for every coverage process, which is defined below.
//
// # Live-edge graphs
//
// Suppose that all random choices of a process are made in advance. The contacts that succeed form a directed graph,
// the live-edge graph [1]. Our processes stop after a fixed number of steps, so each edge also has a time, and a path
// counts only if it arrives by the last step. In a coverage process, a set of seeds reaches exactly the union of the
// nodes that each seed reaches alone. The public API calls a live-edge graph a world.
//
// # Elements
//
// An element is a pair of a live-edge graph and a node, the target. A node covers an element if it reaches the target
// in that graph. For a random element, the probability that some seed covers it is the spread of the seeds, divided by
// the number of nodes n. So on a sample of random elements, the fraction that is covered, times n, is an unbiased
// estimate of the spread. If nodes have values, targets are drawn in proportion to their values, and n is the total value.
//
// There are three ways to draw elements:
//
//   - Draw some live-edge graphs, and use every node of each graph as a target. All gains are measured on these same
//     graphs, as in StaticGreedy [2].
//   - Draw a new live-edge graph for each element, but only the part of it that leads to the target. The nodes that
//     cover the element are its reverse-reachable set, or RR set [3].
//   - If every contact is as likely as its reverse, draw undirected live-edge graphs. All nodes of a connected
//     component have the same RR set, so the component is one element, with a weight, as in PaC-IM [5].
//
// In each case, the sample stores a row for each candidate, which says what elements the candidate covers.
//
// # An example
//
// Take the path a – b – c – d – e, and a process with one step in which every contact succeeds. It has only one
// live-edge graph, and so five elements. Each line below is a row, and each column is the RR set of a target.
//
//	target:  a  b  c  d  e
//	row a    x  x  .  .  .
//	row b    x  x  x  .  .
//	row c    .  x  x  x  .
//	row d    .  .  x  x  x
//	row e    .  .  .  x  x
//
// Greedy first picks b, which covers three elements and is the lowest node that does so. The marginal gain of c then
// falls to 1, and the marginal gain of d falls to 2. Greedy picks d, and the spread is 5. example_test.go runs this example.
//
// # The size of the sample
//
// Greedy fits its seeds to the noise of its sample. To see how much, we split the sample into two independent halves,
// as OPIM-C does [6], and run Greedy on each half. In each half, the half's own seeds then lead the seeds of the other
// half. The gap is the mean of the two leads, as a share of the spread. For example, if the seeds of half A reach 104
// nodes in A and 100 in B, and the seeds of B reach 102 in B and 100 in A, the leads are 4 and 2, and the gap is 3%.
//
// The sample at least doubles until its gap is small enough, and the final seeds are picked on both halves together.
// The gap falls about in inverse proportion to the size, so we can predict the size that is needed, and skip the last comparisons.
//
// How small is small enough? A fixed limit would make easy problems needlessly rough, and hard problems very slow.
// So the limit rises with the work that has been done: the sample stops growing when twice the work would remove too
// little of the gap to be worth it. The effort multiplies the size that results. rule.go has the numbers.
//
// OPIM-C instead stops when it can prove a share of the optimum. That share says little about the real loss:
// on Facebook, a proof of 0.71 comes with seeds that are 1 to 3% worse than Greedy can find, and the proof never passes 0.87.
//
// The rule proves nothing. Suppose that Greedy solved each half exactly. The seeds of a half would then spread at least as far
// in that half as the best seeds do, so the expected lead would be at least the expected loss. But Greedy is not exact, the gap is itself
// random, and neither half sees an outcome that is too rare for the sample. Package bound proves afterwards how good the
// seeds are, on samples of its own.
//
// # Stages
//
// If the goal is a number of seeds, the sample is examined once it has part of its size. A new and cheaper stage may then take over:
//
//   - Pruning drops the candidates that Greedy is unlikely to pick, so that fewer rows must be simulated.
//   - Greedy's first picks are fixed, if they gain much and both halves agree on how much. An RR set that meets such a
//     fixed pick is covered, so it is abandoned. That removes the largest sets, as in HIST [7].
//
// Each stage uses the method that takes the least work for its worth. Work is counted in pilot samples, and never read from a clock.
//
// # Little memory
//
// A sample follows from its key. If the memory holds far too little of it, it is not stored, but drawn again after each seed.
//
// # The parts
//
//	draw.go, stages.go       the steps of [Draw]
//	gap.go, rule.go, grow.go the gap, the stopping rule, and the doubling
//	prune.go, fixedpicks.go  the two ways to a cheaper stage
//	sample.go                the result
//	notes.go                 what the user is told
//	singleseed.go            the spread of every node alone, which needs no stored sample
//	sampling/                draws and stores the elements, counts their work, and counts marginal gains
//	celf/                    finds the node with the largest marginal gain, by the lazy evaluation that is known as CELF [4]
//	pruning/                 chooses the candidates to keep
//	equivalence/             finds the candidates that are interchangeable
//	bitvec/                  the inner loops on bit vectors
//
// # Sources
//
//  1. Kempe, Kleinberg and Tardos, "Maximizing the spread of influence through a social network", KDD 2003.
//  2. Cheng, Shen, Huang, Zhang and Cheng, "StaticGreedy: solving the scalability-accuracy dilemma in influence
//     maximization", CIKM 2013.
//  3. Borgs, Brautbar, Chayes and Lucier, "Maximizing social influence in nearly optimal time", SODA 2014.
//  4. Leskovec, Krause, Guestrin, Faloutsos, VanBriesen and Glance, "Cost-effective outbreak detection in networks", KDD 2007.
//  5. Wang, Ding, Gu and Sun, "Fast and space-efficient parallel algorithms for influence maximization", arXiv:2311.07554, 2023.
//  6. Tang, Tang, Xiao and Yuan, "Online processing algorithms for influence maximization", SIGMOD 2018.
//  7. Guo, Wang, Wei and Chen, "Influence maximization revisited: efficient reverse reachable set generation with bound
//     tightened", SIGMOD 2020.
package cover
