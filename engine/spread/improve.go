package spread

import (
	"context"
	"math"
	"slices"

	"hyperseed/engine/internal/bar"
	"hyperseed/engine/internal/compact"
	"hyperseed/engine/internal/local"
	"hyperseed/engine/internal/sim"
	"hyperseed/engine/progress"
	"hyperseed/engine/support/fault"
	"hyperseed/engine/support/note"
)

// Improve searches for the seeds that spread furthest. It is how Greedy chooses its seeds for a process that has no
// certificate. The result has as many seeds as the first start, or keeps to the budget of the sample's goal. Without
// starts, the goal must have a K or a budget. The seeds that were added to the sample play no part.
//
// The search begins with the starts, which are lists of nodes such as the seeds of other algorithms, and with Greedy's
// seeds for the nearest coverage process. It then moves whole groups of nodes as well as single nodes. Apart from
// noise, the result spreads at least as far as every start. The sample's Effort sets how long the search may take.
//
// The seeds are chosen together. They are listed roughly from the most to the least useful,
// but the best seeds for a smaller K may be quite different.
func (s *Sample) Improve(ctx context.Context, starts ...[]int) ([]int, error) {
	h, terms := s.h, *s.terms
	lists := make([][]int32, len(starts))
	for i, start := range starts {
		var err error
		if lists[i], err = checkedSeeds(h, start); err != nil {
			return nil, err
		}
	}
	if len(starts) > 0 && (terms.Costs == nil || math.IsInf(terms.Limit, 0)) {
		terms.Limit = terms.Cost(starts[0]...)
	}
	switch candidates := len(terms.Candidates()); {
	case math.IsInf(terms.Limit, 0) || math.IsNaN(terms.Limit):
		return nil, fault.Argumentf("the search needs a start that consists of candidates, or a sample whose goal has a K or a budget")
	case terms.Costs == nil && terms.Limit > float64(candidates):
		return nil, fault.Argumentf("the first start has %d seeds, but only %d nodes may be seeded", len(starts[0]), candidates)
	}
	whole := bar.Start(ctx, "Searching")
	defer whole.Done()
	ctx = progress.With(ctx, nil)

	nearest, err := s.seedsOfNearestCoverage(ctx, &terms)
	if err != nil {
		return nil, err
	}
	if nearest != nil || len(lists) == 0 {
		lists = slices.Insert(lists, 0, nearest)
	}
	problem := s.simulation.localProblem()
	problem.Terms, problem.Effort, problem.Key = &terms, s.searchEffort(), s.key
	found, err := local.Search(ctx, problem, lists, whole.Part(1))
	if err != nil {
		return nil, err
	}
	if found.Unfinished {
		note.Report(ctx, note.EffortTooLow(ctx))
	}
	return h.Claim(compact.Ints(found.Seeds)), nil
}

// searchEffort lets the option Runs scale the search, as it scales the runs of each candidate in [Sample.Best].
func (s *Sample) searchEffort() float64 {
	effort := s.options.Effort
	if s.options.Runs > 0 && !s.simulation.Deterministic {
		effort *= float64(s.options.Runs) / runsPerCandidate
	}
	return effort
}

// localProblem describes the process to the search.
func (s *simulation) localProblem() *local.Problem {
	g := (*compact.Graph)(s.h)
	p := &local.Problem{Graph: g, NewRunner: s.setRunners(), Deterministic: s.Deterministic, Concurrent: s.Concurrent, UsersCode: s.usersCode}
	if hasThresholds := s.Hyperedges == HyperedgeThreshold || s.Hyperedges == TwoThresholds; hasThresholds && s.Deterministic {
		threshold := thresholdsOf(g.Tails(), s.process.Parameters().Theta, false, 0)
		p.Threshold = func(e int32) int { return int(threshold(0, e)) }
	}
	simulator := s.simulator
	if final, isFinal := simulator.(sim.Final); isFinal {
		simulator = final.Simulator
	}
	if users, isUsers := simulator.(usersSimulator); isUsers {
		p.HasDrawnRandomNumbers = users.hasDrawn.Load
	}
	if s.groupRule != nil {
		hazards := s.groupRule(g).Tabulate(g)
		p.Hazard = func(e int32, infected int) float64 { return hazards.Hazard(e, infected) * g.Weight(e) }
	}
	return p
}
