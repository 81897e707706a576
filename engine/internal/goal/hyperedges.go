package goal

import "slices"

// Nodes returns the nodes that start infected under some seeds, each once. The first ends[i] of them belong to the seeds up to number i.
func (t *Terms) Nodes(seeds []int) (nodes, ends []int) {
	if t.Members == nil {
		for i := range seeds {
			ends = append(ends, i+1)
		}
		return seeds, ends
	}
	listed := map[int32]bool{}
	for _, e := range seeds {
		for _, v := range t.Members.At(int32(e)) {
			if !listed[v] {
				nodes, listed[v] = append(nodes, int(v)), true
			}
		}
		ends = append(ends, len(nodes))
	}
	return nodes, ends
}

// Infected returns the nodes that start infected under the given seeds together with some new seeds.
func (t *Terms) Infected(seeds []int) []int {
	nodes, _ := t.Nodes(slices.Concat(t.Given, seeds))
	return nodes
}
