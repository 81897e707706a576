package own

import (
	"context"
	"errors"
	"slices"
	"strings"

	"hyperseed/engine/hypergraph"
	"hyperseed/engine/seed"
)

// DefaultAlgorithms returns the names of the algorithms to run when the user has named none. These are the
// given built-in names, followed by the names of the user's own algorithms. A name that is in both is listed once.
//
// A built-in algorithm is left out if it refuses a feature of one of the hypergraphs, and the notes then say so.
// The user's own algorithms are never left out, because their refusals explain what they must declare.
func (c Code) DefaultAlgorithms(ctx context.Context, builtIn []string, data ...*hypergraph.Hypergraph) (names, notes []string) {
	var leftOut []string
	for _, name := range builtIn {
		if _, _, taken := c.Algorithm(name); taken {
			continue
		}
		algorithm, _ := builtInRule(name, seed.Options{}) // the callers list only known names
		if slices.ContainsFunc(data, func(h *hypergraph.Hypergraph) bool { return refuses(ctx, algorithm, h) }) {
			leftOut = append(leftOut, algorithm.Name())
		} else {
			names = append(names, name)
		}
	}
	if len(leftOut) > 0 {
		notes = []string{"These algorithms are left out, because they are not defined for all the features of this data: " + strings.Join(leftOut, ", ") + "."}
	}
	return append(names, c.AlgorithmNames()...), notes
}

// Expand replaces the name "own" by the names of all the user's algorithms, unless one of these has that very name.
func (c Code) Expand(names []string) (expanded []string) {
	for _, name := range names {
		if _, _, taken := c.Algorithm(name); !taken && strings.EqualFold(strings.TrimSpace(name), "own") {
			expanded = append(expanded, c.AlgorithmNames()...)
		} else {
			expanded = append(expanded, name)
		}
	}
	return expanded
}

func refuses(ctx context.Context, algorithm seed.Algorithm, h *hypergraph.Hypergraph) bool {
	_, refused := errors.AsType[seed.Refusal](seed.CheckFor(ctx, h, nil, 1, algorithm))
	return refused
}
