package spread

import (
	"cmp"
	"context"

	"hyperseed/engine/hypergraph"
	"hyperseed/engine/internal/bound"
	"hyperseed/engine/internal/check"
	"hyperseed/engine/internal/compact"
	"hyperseed/engine/support/fault"
)

// BoundOptions is the optional last argument of [UpperBound].
type BoundOptions struct {
	Confidence float64 // the bound is true with at least this probability; 0 means 0.99
	Samples    int     // the number of reverse-reachable (RR) sets to draw; 0 chooses it automatically
	RNG        uint64  // the random seed
	Memory     int64   // the most bytes that the RR sets may use; 0 means 1 GiB
	// Goal, unless nil, gives the candidates, the given seeds and the values of the nodes. If the goal has a budget,
	// the budget limits the seeds and the argument k is ignored. The goal's own K and Reach are always ignored.
	Goal *Goal
	// Splits is the smallest number of splits in branch and bound. More splits take longer, and can lower the bound.
	Splits int
}

// UpperBound returns an upper bound on the spread of the best k seeds. The bound is computed from a random sample,
// and is true with the given confidence. It exists only for a coverage process: see [CertifiableOn].
// docs/certificate.md explains the method.
func UpperBound(ctx context.Context, h *hypergraph.Hypergraph, process Process, k int, options ...BoundOptions) (float64, error) {
	o, err := check.One(options)
	if err != nil {
		return 0, err
	}
	confidence, err := check.Confidence(o.Confidence)
	if err != nil {
		return 0, err
	}
	if err := o.checkSizes(); err != nil {
		return 0, err
	}
	if err := CertifiableOn(h, process); err != nil {
		return 0, err
	}
	var wanted Goal
	if o.Goal != nil {
		wanted = *o.Goal
	}
	wanted.K, wanted.Reach = 0, 0
	if wanted.Budget == 0 {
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
	model, err := s.liveEdgeModel(ctx)
	if err != nil {
		return 0, err
	}
	if s.usersCode {
		o.Samples = cmp.Or(o.Samples, s.defaultUsersRRSets())
	}
	return bound.Upper(ctx, (*compact.Graph)(s.h), model, terms, bound.UpperOptions{
		Risk:       1 - confidence,
		RRSets:     o.Samples,
		Splits:     o.Splits,
		Memory:     cmp.Or(o.Memory, defaultMemory),
		RandomSeed: o.RNG,
	})
}

func (o BoundOptions) checkSizes() error {
	switch {
	case o.Samples < 0:
		return fault.Argumentf("samples is %d, but must be positive, or 0 to choose the number automatically", o.Samples)
	case o.Splits < 0:
		return fault.Argumentf("splits is %d, but must be 0 or more", o.Splits)
	case o.Memory < 0:
		return fault.Argumentf("memory is %d bytes, but must be positive, or 0 for the default", o.Memory)
	}
	return nil
}
