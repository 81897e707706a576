package spread

import (
	"context"
	"math"

	"hyperseed/engine/internal/compact"
	"hyperseed/engine/internal/cover"
	"hyperseed/engine/internal/goal"
	"hyperseed/engine/internal/local"
	"hyperseed/engine/internal/rank"
	"hyperseed/engine/progress"
	"hyperseed/engine/support/note"
)

// This file finds the coverage process that is nearest to a process without a certificate. Its gains are quick to compute,
// so it gives [Sample.Improve] its first start, and tells [Sample.Best] which candidates to simulate.

// These values are our own choices.
const (
	// Under group effects, the seeds for the nearest process are seldom the best start. So they get only this share of the effort.
	nearestEffortUnderGroups = 0.1

	// If K is small, the next seeds for the nearest process are good candidates for swaps, and cost no larger sample.
	fewestNearestSeeds = 25

	nearestSteps      = 100 // the highest T, which a process that runs until it dies out gets
	calibrationRuns   = 48
	calibrationRounds = 5    // of bisection
	calibrationSeeds  = 25   // if the goal sets no limit
	lowestBeta        = 1e-5 // for calibration
)

// nearestSample returns a sample of the nearest coverage process, for the terms. If there is too little memory
// for it, it says so in a note, and returns nil.
func (s *Sample) nearestSample(ctx context.Context, terms *goal.Terms) (*Sample, error) {
	wanted := Goal{Candidates: terms.Candidates(), Given: terms.Given, Values: terms.Values}
	count := terms.TypicalCount()
	switch {
	case math.IsInf(terms.Limit, 0):
		count = calibrationSeeds
	case terms.Costs == nil:
		wanted.K = min(max(count, fewestNearestSeeds), len(wanted.Candidates))
	default:
		wanted.Budget, wanted.Costs = terms.Limit, terms.Costs
	}
	if members := terms.Members; members != nil { // the calibration seeds nodes
		count = min(max(count*len(members.Items)/members.Len(), 1), s.h.NumNodes())
	}
	process, err := s.simulation.nearestCoverage(ctx, count)
	if err != nil {
		return nil, err
	}
	// Among very many candidates, the search can try only a few with enough runs. So it depends more on a good start.
	effort := s.options.Effort * local.SizeFactor((*compact.Graph)(s.simulation.h))
	options := SampleOptions{RNG: s.options.RNG, Memory: s.options.Memory, Effort: effort, Goal: &wanted}
	if s.simulation.Hyperedges == GroupContagion || s.simulation.Deterministic {
		options.Effort *= nearestEffortUnderGroups
	}
	sample, err := NewSample(note.Listen(ctx, func(string) {}), s.h, process, options) // it is meant to be rough
	if cover.IsTooLittleMemory(err) {
		note.Report(ctx, "Greedy had too little memory to start from its seeds for the nearest coverage process. With more, it may find better seeds.")
		return nil, nil
	}
	return sample, err
}

// seedsOfNearestCoverage returns the seeds that greedy selection picks under the nearest coverage process. They may be more than K.
func (s *Sample) seedsOfNearestCoverage(ctx context.Context, terms *goal.Terms) (seeds []int32, err error) {
	if terms.TypicalCount() == 0 || terms.Limit == 0 {
		return nil, nil
	}
	sample, err := s.nearestSample(ctx, terms)
	for sample != nil && !sample.Full() {
		v, err := sample.Best(ctx)
		if err != nil {
			return nil, err
		}
		sample.Add(v)
		seeds = append(seeds, int32(v))
	}
	return seeds, err
}

// gainsUnderNearestCoverage returns the spread of each candidate alone under the nearest coverage process, or else its value.
func (s *Sample) gainsUnderNearestCoverage(ctx context.Context) ([]float64, error) {
	terms := *s.terms
	terms.Limit = math.Inf(1) // so that no candidate is pruned
	sample, err := s.nearestSample(progress.With(ctx, nil), &terms)
	if sample != nil {
		return sample.Gains(ctx)
	}
	values := make([]float64, len(terms.Open))
	for v := range values {
		values[v] = terms.Value(v)
	}
	return values, err
}

// nearestCoverage returns a coverage process that uses hyperedges as the process does. Unless β means the same in
// both, it is chosen so that the count nodes with the most hyperedges spread equally far under both.
func (s *simulation) nearestCoverage(ctx context.Context, count int) (Process, error) {
	p := s.process.Parameters()
	steps := min(p.Steps, nearestSteps)
	if s.h.IsTimed() {
		steps = min(p.Steps, s.h.NumWindows())
	}
	withBeta := func(beta float64) Process {
		switch {
		case s.Hyperedges != OneHyperedge && s.Hyperedges != "":
			return Reactive{Beta: beta, Steps: steps}
		case s.Recovery && !s.usersCode && !s.h.IsTimed():
			return SIR{Beta: beta, Gamma: p.Gamma, Steps: steps}
		}
		return Contact{Beta: beta, Steps: steps}
	}
	if s.Hyperedges == OneHyperedge && !s.usersCode || hasProbabilities(s.h) {
		return withBeta(min(p.Beta, 1)), nil
	}

	hyperdegrees := make([]float64, s.h.NumNodes())
	for v := range hyperdegrees {
		hyperdegrees[v] = float64(s.h.Hyperdegree(v))
	}
	hubs := rank.Top(hyperdegrees, count)
	options := Options{Runs: calibrationRuns, RNG: math.MaxUint64}
	target, err := Estimate(ctx, s.h, s.process, hubs, options)
	if err != nil {
		return nil, err
	}
	low, high := lowestBeta, 1.0
	for range calibrationRounds {
		beta := math.Sqrt(low * high)
		result, err := Estimate(ctx, s.h, withBeta(beta), hubs, options)
		if err != nil {
			return nil, err
		}
		if result.Mean < target.Mean {
			low = beta
		} else {
			high = beta
		}
	}
	return withBeta(math.Sqrt(low * high)), nil
}
