package seed

import (
	"context"
	"fmt"
	"reflect"
	"slices"

	"hyperseed/engine/hypergraph"
	"hyperseed/engine/internal/goal"
	"hyperseed/engine/spread"
	"hyperseed/engine/support/spelling"
)

// A Scorer is an algorithm that picks the nodes with the highest scores, where
// a score does not depend on the seeds so far. [Scores] then works for it, and it honours candidates.
type Scorer interface {
	Algorithm
	// Scores returns the score of each node. Call it through the function [Scores], which checks the arguments.
	Scores(ctx context.Context, h *hypergraph.Hypergraph) ([]float64, error)
}

// A Randomised algorithm says whether its seeds depend on its field RNG, a uint64, as those of [Random] do. A copy of
// such an algorithm from %load has that field too. Any other algorithm of your own gets its random numbers from [Rand].
type Randomised interface {
	Algorithm
	IsRandom() bool
}

// A FeatureAware algorithm lists the features of the data that it takes into account, such as
// hypergraph.Weights. It is refused for a hypergraph that has any other feature, except for time: see [UsesAggregate].
type FeatureAware interface {
	Algorithm
	Honours() []hypergraph.Feature
}

// A CandidateAware algorithm says whether it picks every seed by calling [Next]. If it does,
// it honours the candidates, the excluded nodes and the given seeds of a goal.
type CandidateAware interface {
	Algorithm
	HonoursCandidates() bool
}

// A Solver is an algorithm that takes a whole goal into account, with its values, costs and budget.
type Solver interface {
	Algorithm
	// Solve returns the new seeds for a goal, or a [Refusal] if the goal asks for something that it cannot do.
	// A share to reach counts as reached if spread.Worth says so under the options measuring. If it finds no
	// seeds that reach the share, it returns nil. Call it through the function [Solve], which checks the result.
	Solve(ctx context.Context, h *hypergraph.Hypergraph, process spread.Process, goal spread.Goal, measuring spread.Options) ([]int, error)
}

// abilities is what an algorithm has declared. The zero value declares nothing.
type abilities struct {
	scores func(context.Context, *hypergraph.Hypergraph) ([]float64, error)
	solve  func(context.Context, *hypergraph.Hypergraph, spread.Process, spread.Goal, spread.Options) ([]int, error)

	hyperedges    bool // whether solve can also choose hyperedges
	random        bool
	picksByNext   bool
	features      []hypergraph.Feature
	listsFeatures bool // whether features was declared, if only as empty
	fromFunction  bool // whether ByScore or ByFunc made the algorithm
	inPython      bool // whether the algorithm is a Python function
}

// A madeHere is an algorithm that a function of this package has made. Its abilities vary
// from value to value, which the methods of a type could not express.
type madeHere interface{ abilities() abilities }

// abilitiesOf is the one place that asks an algorithm what it can do.
func abilitiesOf(algorithm Algorithm) abilities {
	if made, ok := algorithm.(madeHere); ok {
		return made.abilities()
	}
	var a abilities
	scorer, isScorer := declares[Scorer](algorithm)
	if isScorer {
		a.scores = scorer.Scores
	}
	solver, isSolver := declares[Solver](algorithm)
	if isSolver {
		a.solve = solver.Solve
		_, a.hyperedges = declares[hyperedgeSolver](algorithm)
	}
	randomised, saysIfRandom := declares[Randomised](algorithm)
	a.random = saysIfRandom && randomised.IsRandom()
	picker, saysIfPicks := declares[CandidateAware](algorithm)
	a.picksByNext = saysIfPicks && picker.HonoursCandidates()
	if aware, ok := declares[FeatureAware](algorithm); ok {
		a.features, a.listsFeatures = aware.Honours(), true
	}

	_, a.inPython = algorithm.(interface{ IsPython() })

	declaresAnything := isScorer || isSolver || saysIfRandom || saysIfPicks || a.listsFeatures
	if !declaresAnything {
		// Released programs run such algorithms on weighted data and with candidates, and must keep working.
		// No feature that is added to the data later belongs in this list.
		return abilities{features: []hypergraph.Feature{hypergraph.Weights}, picksByNext: true}
	}
	return a
}

// declares returns the algorithm as one of the optional interfaces. A type that embeds another algorithm inherits its
// methods, but may select in quite another way. Reflection cannot tell an inherited method
// from the type's own, so an interface that the embedded algorithm has too does not count.
func declares[Ability Algorithm](algorithm Algorithm) (ability Ability, ok bool) {
	ability, ok = algorithm.(Ability)
	if !ok {
		return ability, false
	}
	outer := reflect.TypeOf(algorithm)
	if outer.Kind() == reflect.Pointer {
		outer = outer.Elem()
	}
	if outer.Kind() != reflect.Struct {
		return ability, true
	}
	for field := range outer.Fields() {
		if field.Anonymous && hasMethodsOf[Ability](field.Type) {
			return ability, false
		}
	}
	return ability, true
}

func hasMethodsOf[Interface any](t reflect.Type) bool {
	wanted := reflect.TypeFor[Interface]()
	return t.Implements(wanted) || reflect.PointerTo(t).Implements(wanted)
}

// refusal is the one place that refuses what an algorithm has not declared. It returns nil if
// the algorithm honours every feature of the hypergraph and all the terms, which may be nil.
func (a abilities) refusal(ctx context.Context, h *hypergraph.Hypergraph, terms *goal.Terms) error {
	if terms != nil && a.solve == nil {
		if terms.Values != nil || terms.Costs != nil {
			return Refusal{"it takes no account of values or costs: use greedy"}
		}
		honoursCandidates := a.scores != nil || a.picksByNext
		if slices.Contains(terms.Open, false) && !honoursCandidates && a.inPython {
			return Refusal{"a Python function cannot keep to candidates or start from given seeds: use an algorithm that can, such as greedy, hcli or hdd"}
		}
		if slices.Contains(terms.Open, false) && !honoursCandidates {
			return errIgnoresCandidates
		}
	}
	for _, feature := range h.Features() {
		if slices.Contains(a.features, feature) || feature == hypergraph.Time { // any algorithm can use the aggregate
			continue
		}
		advice := adviceFor(feature, spelling.Of(ctx))
		if !a.listsFeatures || a.inPython {
			how := "give its type a method Honours, as seed.FeatureAware describes"
			switch {
			case a.fromFunction:
				how = fmt.Sprintf("if it does, declare that with seed.Honouring(algorithm, hypergraph.%s)", advice.constant)
			case a.inPython:
				how = fmt.Sprintf("if it does, write @hyperseed.honours(%q) above the function", feature)
			}
			return Refusal{fmt.Sprintf("it does not declare that it honours %s: %s, or %s", feature, how, advice.leaveOut)}
		}
		return Refusal{fmt.Sprintf("it is not defined for %s: use an algorithm that is, such as %s, or %s", advice.data, advice.algorithms, advice.leaveOut)}
	}
	return nil
}

var errIgnoresCandidates = Refusal{"it cannot keep to candidates or start from given seeds: use an algorithm that can, such as greedy, hcli or hdd. " +
	"An algorithm of your own can if it picks by seed.Next, as seed.CandidateAware describes"}
