// Package check holds the argument checks that several engine packages share.
package check

import (
	"errors"
	"fmt"
	"math"

	"hyperseed/engine/hypergraph"
	"hyperseed/engine/internal/compact"
	"hyperseed/engine/internal/seeding"
	"hyperseed/engine/support/fault"
)

// One returns the options passed as a variadic argument, or the zero value.
func One[T any](options []T) (one T, err error) {
	if len(options) > 1 {
		return one, fmt.Errorf("%d values of %T were given, but one must hold all the options", len(options), one)
	}
	if len(options) == 1 {
		one = options[0]
	}
	return one, nil
}

// K returns an error unless k seeds can be chosen in h.
func K(h *hypergraph.Hypergraph, k int) error {
	switch h = seeding.Choices(h); {
	case h == nil:
		return errors.New("the hypergraph is nil")
	case k < 1:
		return fault.Argumentf("k is %d, but there must be at least 1 seed", k)
	case k > h.NumNodes():
		return fmt.Errorf("k is %d, but the hypergraph has only %d %ss", k, h.NumNodes(), (*compact.Graph)(h).Noun())
	}
	return nil
}

// Seeds returns an error unless the seeds are distinct nodes of h.
func Seeds(h *hypergraph.Hypergraph, seeds []int) error {
	h = seeding.Choices(h)
	if err := (*compact.Graph)(h).Foreign(seeds); err != nil {
		return err
	}
	seen := make(map[int]bool, len(seeds))
	for _, v := range seeds {
		if v < 0 || v >= h.NumNodes() {
			return fmt.Errorf("unknown seed %d: %s", v, Numbering(h))
		}
		if seen[v] {
			return fmt.Errorf("repeated seed %q", h.Label(v))
		}
		seen[v] = true
	}
	return nil
}

// Numbering tells a user which numbers are nodes of h.
func Numbering(h *hypergraph.Hypergraph) string {
	g, finder := (*compact.Graph)(h), "h.Nodes"
	if g.IsDual() {
		finder = "h.HyperedgesAsNodes().Nodes"
	}
	return fmt.Sprintf("the hypergraph has %d %ss, numbered from 0 (%s finds them by label)", h.NumNodes(), g.Noun(), finder)
}

// Share returns the number of nodes that a share of random seeds stands for.
func Share(h *hypergraph.Hypergraph, share float64) (count int, err error) {
	count = int(math.Round(share * float64(h.NumNodes())))
	switch {
	case !(share >= 0 && share <= 1):
		return 0, fault.Argumentf("share is %v, but must be from 0 to 1", share)
	case share > 0 && count == 0:
		return 0, fault.Argumentf("share is %v, which of %d nodes rounds to none", share, h.NumNodes())
	}
	return count, nil
}

// Confidence returns the confidence that an option stands for.
func Confidence(option float64) (float64, error) {
	if option == 0 {
		return 0.99, nil
	}
	if !(option > 0 && option < 1) {
		return 0, fault.Argumentf("confidence is %v, but must be between 0 and 1, such as 0.99", option)
	}
	return option, nil
}
