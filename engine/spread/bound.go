package spread

import (
	"cmp"
	"context"
	"fmt"

	"hyperseed/engine/hypergraph"
	"hyperseed/engine/internal/check"
	"hyperseed/engine/internal/compact"
	"hyperseed/engine/internal/cover"
)

// BoundOptions is the optional last argument of [UpperBound].
type BoundOptions struct {
	Confidence float64 // the least probability that the bound holds; 0 means 0.99
	Samples    int     // how many reverse sets to draw; 0 chooses by estimated cost
	RNG        uint64  // the random seed
	Memory     int64   // the most bytes that the samples may take; 0 means 1 GiB
	// Goal, unless nil, says which seeds are allowed and what they are for.
	// If it has a budget, k plays no part. Its own K and Reach never do.
	Goal *Goal
	// Splits is the least number of times to branch on a node. Each can tighten the bound.
	Splits int
}

// UpperBound returns a spread that no k seeds exceed, with the given
// confidence. It refuses a process that is not known to be submodular.
// docs/certificate.md has the argument.
func UpperBound(ctx context.Context, h *hypergraph.Hypergraph, process Process, k int, options ...BoundOptions) (float64, error) {
	o, err := check.One(options)
	if err != nil {
		return 0, err
	}
	confidence, err := check.Confidence(o.Confidence)
	if err != nil {
		return 0, err
	}
	if min(int64(o.Samples), int64(o.Splits), o.Memory) < 0 {
		return 0, fmt.Errorf("samples is %d, splits is %d and memory is %d, but none may be negative", o.Samples, o.Splits, o.Memory)
	}
	if err := Certifiable(process); err != nil {
		return 0, err
	}
	var wanted Goal
	if o.Goal != nil {
		wanted = *o.Goal
	}
	if wanted.K, wanted.Reach = 0, 0; wanted.Budget == 0 {
		if err := check.K(h, k); err != nil {
			return 0, err
		}
		wanted.K, wanted.Costs = k, nil
	}
	terms, err := wanted.terms(h)
	if err != nil {
		return 0, err
	}
	s, err := newSimulation(ctx, h, process)
	if err != nil {
		return 0, err
	}
	return cover.UpperBound(ctx, (*compact.Graph)(h), s.model, terms, o.Samples, o.Splits, 1-confidence, cmp.Or(o.Memory, defaultMemory), o.RNG)
}
