// Package rank orders nodes by score: highest first, ties to the lowest node,
// and NaN last.
package rank

import (
	"cmp"
	"slices"
)

// Top returns the first k nodes, or all if there are fewer, in O(n log k).
func Top(score []float64, k int) []int {
	if k = min(k, len(score)); k <= 0 {
		return nil
	}
	order := func(a, b int) int { return cmp.Or(cmp.Compare(score[b], score[a]), a-b) }
	// Candidates gather until there are 2k, and then the worse half goes.
	top := make([]int, 0, 2*k)
	cutoff, pruned := 0.0, false
	for v, s := range score {
		if pruned && !cmp.Less(cutoff, s) {
			continue
		}
		if top = append(top, v); len(top) == 2*k {
			slices.SortFunc(top, order)
			top, cutoff, pruned = top[:k], score[top[k-1]], true
		}
	}
	slices.SortFunc(top, order)
	return slices.Clip(top[:k])
}
