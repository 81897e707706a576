// Package search finds Greedy's seeds wherever adding the best node K times does not settle the goal.
//
// For a coverage process, all seed sets are compared on one fixed spread.Sample:
//
//	budget.go  spends a budget, when nodes have costs
//	reach.go   finds few or cheap seeds that reach a share of the nodes
//	swap.go    improves such seeds by swaps
//
// For any other process, spread.Sample.Improve does the work:
//
//	nonsubmodular.go  gives it the seeds of the heuristics, and finds the lowest limit within which a share is reached
package search

import (
	"context"

	"hyperseed/engine/hypergraph"
	"hyperseed/engine/internal/bar"
	"hyperseed/engine/internal/goal"
	"hyperseed/engine/internal/seeding"
	"hyperseed/engine/progress"
	"hyperseed/engine/spread"
)

// A Problem is a goal for one hypergraph and process.
type Problem struct {
	Terms *goal.Terms

	ctx       context.Context
	h         *hypergraph.Hypergraph
	process   spread.Process
	goal      spread.Goal
	measuring spread.Options
}

// NewProblem checks that the goal fits the hypergraph. The options are for the runs of [Problem.Measure].
// All work on the problem ends when ctx is cancelled.
func NewProblem(ctx context.Context, h *hypergraph.Hypergraph, process spread.Process, wanted spread.Goal, measuring spread.Options) (*Problem, error) {
	terms, err := goal.Goal(wanted).Check(h)
	if err != nil {
		return nil, err
	}
	return &Problem{Terms: terms, ctx: ctx, h: h, process: process, goal: wanted, measuring: measuring}, nil
}

// Measure estimates the spread of new seeds together with the given ones.
func (p *Problem) Measure(seeds []int) (*spread.Result, error) {
	return spread.Worth(p.ctx, seeding.Nodes(p.h), p.process, p.Terms.Infected(seeds), p.Terms.Values, p.measuring)
}

func (p *Problem) isSubmodular() bool { return spread.CertifiableOn(p.h, p.process) == nil }

// An Order returns the first k new seeds of an algorithm. There must be at least k candidates.
type Order func(k int) ([]int, error)

// Starts returns k new seeds of each heuristic that can run.
type Starts func(ctx context.Context, k int) ([][]int, error)

// samplingShare is the part of the progress bar that stands for drawing the sample of a coverage process.
const samplingShare = 0.6

// Solve returns seeds for the goal, or nil if it finds none that reach the goal's share. It draws its samples with the options.
func (p Problem) Solve(options spread.SampleOptions, starts Starts) ([]int, error) {
	whole := bar.Start(p.ctx, "Greedy")
	defer whole.Done()
	p.ctx = progress.With(p.ctx, nil)
	if !p.isSubmodular() {
		s := &nonsubmodular{Problem: &p, bar: whole, options: options, heuristics: starts}
		return s.solve()
	}

	options.Goal = &p.goal
	sample, err := spread.NewSample(whole.Follow(p.ctx, samplingShare), p.h, p.process, options)
	if err != nil {
		return nil, err
	}
	s := onSample{Problem: &p, bar: whole, Sample: sample}
	switch {
	case p.goal.Budget > 0:
		return s.spendBudget()
	case p.goal.Reach > 0:
		return s.reachShare()
	}
	return s.extend(nil, p.goal.K)
}
