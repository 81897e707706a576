package seed

import (
	"context"
	"math"

	"hyperseed/engine/hypergraph"
	"hyperseed/engine/progress"
	"hyperseed/engine/spread"
)

// Overlap comes close to Greedy on the contact process, with no simulation.
// It follows HCLI, from "Adaptive Overlap Penalization and Probabilistic
// Modeling in Hypergraph Influence Maximization" (CAN Lab, Fudan University).
//
// Let w(u,v) be the share of u's hyperedges that hold v, and c(v) the sum of
// w(s,v) over the seeds s. The next seed is the node u with the highest
//
//	Π_s (1 − β·w(s,u))^T · Σ_v w(u,v)² / (w(u,v) + c(v))
//
// that is, the chance that no seed infects u directly, times u's contacts, each
// counted by u's part in it.
type Overlap struct{}

// Name returns the name that tables and figures show.
func (Overlap) Name() string { return "Overlap" }

// Select returns k seeds. For a process that has no β it uses the paper's.
func (a Overlap) Select(ctx context.Context, h *hypergraph.Hypergraph, process spread.Process, k int) ([]int, error) {
	if err := Check(ctx, h, process, k); err != nil {
		return nil, err
	}
	task := progress.Start(ctx, a.Name(), int64(k))
	defer task.Done()
	p := spread.DefaultParameters()
	if process != nil {
		p = process.Parameters()
	}

	// With no seeds, a node scores the mean number of others in its hyperedges.
	n, sizes := h.NumNodes(), h.Sizes()
	first, c, escape := make([]float64, n), make([]float64, n), make([]float64, n)
	for u := range n {
		escape[u] = 1
		for _, e := range h.Hyperedges(u) {
			first[u] += float64(sizes[e] - 1)
		}
		first[u] /= float64(max(h.Hyperdegree(u), 1))
	}

	// Scores only fall as seeds are added, so an old score is a ceiling, and
	// only the node at the head of the queue need be brought up to date.
	queue, scoredWith := NewQueue(first), make([]int, n)
	var seeds []int
	for len(seeds) < k {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		u := queue.Pop()
		neighbours, shared := h.Shared(u)
		hyperdegree := float64(h.Hyperdegree(u))
		if scoredWith[u] < len(seeds) {
			sum := 0.0
			for i, v := range neighbours {
				w := float64(shared[i]) / hyperdegree
				sum += w * w / (w + c[v])
			}
			queue.Push(u, escape[u]*sum)
			scoredWith[u] = len(seeds)
			continue
		}
		seeds = append(seeds, u)
		for i, v := range neighbours {
			w := float64(shared[i]) / hyperdegree
			c[v] += w
			escape[v] *= math.Pow(1-p.Beta*w, float64(p.Steps))
		}
		task.Add(1)
	}
	return seeds, nil
}
