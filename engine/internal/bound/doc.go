// Package bound computes the two bounds of a certificate: a lower bound on the spread of some seeds, and an upper bound
// on the optimum, which is the spread of the best seeds. Their ratio is a guarantee of how good the seeds are.
//
// Each bound comes from a random sample, and is false with a probability that the caller chooses, the risk.
// docs/certificate.md has the full argument and the full references. The comment of package cover explains live-edge
// graphs and reverse-reachable (RR) sets.
//
// The plan of bounding both sides on independent samples is that of OPIM (Tang, Tang, Xiao and Yuan 2018). We compute
// both bounds with other standard tools than OPIM does. Their combination and the reductions in reduce.go are our own.
//
// # The lower bound
//
// lower.go has a betting confidence bound (Waudby-Smith and Ramdas 2024). To test whether the spread could be as low as
// m, a gambler bets on each run that it will reach more than m nodes. If m is the true spread, the bets are fair,
// and the gambler is unlikely to become rich. The lower bound is a value of m at which the gambler does become rich.
//
// # The upper bound
//
// [Upper] takes three steps:
//
//  1. rrsets.go draws N RR sets. Seeds with the spread σ cover each set with probability σ/n, where n is the number of
//     nodes. Before that, size.go chooses N, and reduce.go says what can be left out of the sets.
//  2. Package maxcover finds a number C such that no K nodes cover more than C of these sets. It uses the Lagrangian
//     dual of the maximum coverage problem, and branch and bound.
//  3. The best seeds do not depend on the sample, and they cover at most C sets. chernoff.go turns this fact into an
//     upper bound on their probability of covering a set. That bound, times n, is the result.
//
// If the seeds are hyperedges, hyperedges.go replaces each RR set by the hyperedges that meet it, and they take the place of nodes in step 2.
//
// # An example
//
// Take five nodes a, b, c, d and e, where a and b always infect each other and nothing else happens. Let K = 2. The best
// seeds, such as a and c, reach 3 nodes. Let the risk of each bound be 0.005.
//
// Among 5,000 RR sets, 2,000 are {a, b}, and 1,000 each are {c}, {d} and {e}. Step 2 proves that no two nodes cover more
// than C = 3,000 sets. In step 3, seeds that cover a set with a probability above 0.622 would cover only 3,000 sets
// or fewer with a probability below 0.005. So the optimum is at most 5 · 0.622 = 3.11.
//
// All of 1,000 runs from a and c reach 3 nodes. The lower bound is nevertheless only 2.99, because a rare worse outcome
// might not have occurred in these runs. The guarantee is 2.99 / 3.11 = 0.96. example_test.go runs this example.
//
// # Constants and tests
//
// No tuning constant of this package or of maxcover affects whether a bound is valid. The constants affect only how tight the
// bounds are, and how long they take. They are our own empirical values, and no record of their calibration exists.
//
// In engine/seed, TestCertificateIsSoundAgainstBruteForce checks both bounds on 400 tiny hypergraphs. It finds each
// optimum by enumerating every seed set and every outcome. TestGoalsAgainstBruteForce does the same for random goals.
package bound
