package course

import (
	"slices"

	"hyperseed/engine/hypergraph"
)

func checkLargest(t *trial, largest func([]float64) int) {
	for _, scores := range append(lists([]float64{5, 7, -2, -4}, 1, 3), []float64{0.5, 0.25, 0.75, 0.6, 0.75}) {
		t.next("largest(%#v)", scores)
		top := slices.Max(scores)
		var mistakes []mistake
		for i, score := range scores {
			if score == top {
				mistakes = append(mistakes, mistake{i, "In a tie the first one wins. Should your test be > or >=?"})
			}
		}
		mistakes = append(mistakes, mistake{int(top), "That is the largest score. Return its position."})
		hint := "Keep the position of the best so far, starting at 0, and compare each score with the one there."
		if top < 0 {
			hint = "Every score here is below 0. Start from the first score, not from a best of 0."
		}
		t.expect(largest(slices.Clone(scores)), slices.Index(scores, top), hint, mistakes...)
	}
}

func checkHyperdegree(t *trial, hyperdegree func(*hypergraph.Hypergraph, int) int) {
	for _, h := range smallHypergraphs() {
		for v := range h.NumNodes() {
			t.nextOn(h, []int{v}, "hyperdegree(small, %d)", v)
			t.expect(hyperdegree(h, v), h.Hyperdegree(v),
				"Go through every hyperedge e, and add 1 if slices.Contains(h.Members(e), v).",
				mistake{h.NumHyperedges(), "That is the number of all hyperedges. Count only those that hold v."},
				mistake{h.Degree(v), "That is the number of neighbours. Count hyperedges, not nodes."},
				mistake{min(1, h.Hyperdegree(v)), "Does your function return at the first hyperedge that holds v? Return after the loop."})
		}
	}
}

func checkDegree(t *trial, degree func(*hypergraph.Hypergraph, int) int) {
	for _, h := range smallHypergraphs() {
		for v := range h.NumNodes() {
			t.nextOn(h, []int{v}, "degree(small, %d)", v)
			meetings := 0
			for _, e := range h.Hyperedges(v) {
				meetings += h.Size(e) - 1
			}
			t.expect(degree(h, v), h.Degree(v),
				"Put every member of every hyperedge of v, except v, into a map, and return its length.",
				mistake{meetings, "A neighbour who shares two hyperedges with v is still one neighbour. A map holds each key once."},
				mistake{h.Degree(v) + 1, "A node is not its own neighbour."},
				mistake{-1, "This node is in no hyperedge, so it was never counted, and there is nothing to subtract."})
		}
	}
}

func checkShared(t *trial, shared func(*hypergraph.Hypergraph, int, int) int) {
	for _, h := range smallHypergraphs() {
		for u, v := range somePairs(h) {
			t.nextOn(h, []int{u, v}, "shared(small, %d, %d)", u, v)
			want := countShared(h, u, v)
			t.expect(shared(h, u, v), want,
				"Go through the hyperedges of u, and count those that also hold v.",
				mistake{min(1, want), "That is what a graph would say: only whether they ever meet. Count every hyperedge in which they do."},
				mistake{h.Hyperdegree(u) + h.Hyperdegree(v) - want, "You count the hyperedges that hold u or v. They must hold both."})
		}
	}
}
