package local

import (
	"context"
	"math"
	"runtime"
	"slices"
	"sync/atomic"

	"hyperseed/engine/internal/compact"
	"hyperseed/engine/internal/goal"
	"hyperseed/engine/internal/rng"
	"hyperseed/engine/internal/sim/sliced"
)

// A Problem asks for the seeds that spread furthest, within a limit on their number or their cost.
type Problem struct {
	Graph *compact.Graph
	Terms *goal.Terms // without costs, the result has exactly Terms.Limit seeds

	// NewRunner returns a runner of the process, for one goroutine.
	NewRunner     func(stop *atomic.Bool) sliced.SetRunner
	Deterministic bool
	Concurrent    bool // whether runners may be used on other goroutines than the caller's
	UsersCode     bool // whether a run may take much longer than its count of work suggests
	// HasDrawnRandomNumbers reports whether any run so far has done so. It is set only for a user's code.
	HasDrawnRandomNumbers func() bool

	// These only guide the search, and are nil if the process has no such thing.
	Threshold func(e int32) int                   // how many infected tails make a hyperedge active
	Hazard    func(e int32, infected int) float64 // at which a hyperedge with so many infected tails infects a head

	Effort float64
	Key    uint64 // fixes all random choices
}

// A Result holds the seeds that a search has found.
type Result struct {
	Seeds []int32
	// Unfinished says that the budget ran out while clearly better seeds were still likely to exist.
	Unfinished bool
}

// Search returns the best seeds that it finds. There must be at least one start. A start lists nodes, the most
// important first, and may be too short or too long for the limit. The function advance is told, from any
// goroutine, what share of the whole search has just been done.
func Search(ctx context.Context, p *Problem, starts [][]int32, advance func(share float64)) (Result, error) {
	if p.Terms.Members != nil {
		p = p.onDual()
	}
	s := newSearch(ctx, p, advance)
	defer context.AfterFunc(ctx, func() { s.stop.Store(true) })()
	var fitted [][]int32
	for _, start := range starts {
		fitted = append(fitted, s.fit(start, starts[0], s.candidates))
	}
	fitted = distinct(fitted)
	if len(fitted[0]) == 0 {
		return Result{}, ctx.Err()
	}
	s.startNodes = slices.Concat(fitted...)
	// If the first start is longer than the limit allows, its further nodes are the likeliest to improve it.
	if further := starts[0][min(len(fitted[0]), len(starts[0])):]; s.Terms.Costs == nil && len(further) > 0 {
		s.startNodes = append(s.startNodes, slices.Repeat(further, 1+len(s.startNodes)/len(further))...)
	}
	result, err := s.choose(fitted)
	if err == nil && s.Terms.Costs != nil {
		result.Seeds, err = s.dropUseless(result.Seeds)
	}
	if err != nil {
		return Result{}, err
	}
	result.Seeds, err = s.inOrder(result.Seeds, fitted[0])
	return result, err
}

// choose returns the best seeds that it finds, in any order.
func (s *search) choose(starts [][]int32) (Result, error) {
	exact, err := s.seemsDeterministic(starts)
	if err != nil {
		return Result{}, err
	}
	s.plan(exact, len(starts[0]))
	if len(s.candidates) == 0 { // every node that may be a seed is free
		return Result{Seeds: starts[0]}, nil
	}
	starts = distinct(append(starts, s.denseStarts(starts[0])...))
	if exact {
		result, err := s.searchExactly(starts)
		if err != nil || s.Deterministic || !s.HasDrawnRandomNumbers() {
			return result, err
		}
		// Some other seeds have made the process draw random numbers after all.
		s.plan(false, len(starts[0]))
		starts = distinct(append(starts, result.Seeds))
	}
	return s.searchInPasses(starts)
}

// A search holds what all parts of one search share.
type search struct {
	*Problem
	ctx     context.Context
	stop    atomic.Bool
	advance func(share float64)
	random  rng.Stream // for the choices that are made outside jobs

	given      []int32
	candidates []int32 // those that are not free
	free       []int32 // the candidates that cost nothing
	startNodes []int32 // the nodes of the starts, each as often as it occurs in them
	cheapest   float64 // the lowest cost among candidates
	meanValue  float64 // of the nodes that have a value

	workers     chan *worker // those that are idle
	lanes       int          // how many seed sets one run holds
	setsPerMove int          // how many alternatives one step of the search compares

	exact       bool    // whether one run gives the exact spread
	budget      usage   // of the present pass
	passes      int     // at most
	wholeBudget usage   // of the longest possible search
	workPerRun  float64 // in the latest runs
	deviation   float64 // the standard deviation of one run, for the first set of the latest comparison
	keysUsed    uint64
}

func newSearch(ctx context.Context, p *Problem, advance func(float64)) *search {
	s := &search{
		Problem: p, ctx: ctx, advance: advance, random: rng.Stream(^p.Key),
		cheapest: math.Inf(1), workers: make(chan *worker, runtime.GOMAXPROCS(0)),
	}
	for _, v := range p.Terms.Given {
		s.given = append(s.given, int32(v))
	}
	valued := 0
	for v := range int32(len(p.Terms.Open)) {
		if p.Terms.Value(int(v)) > 0 {
			valued++
		}
		switch {
		case !p.Terms.Open[v] || s.cost(v) > p.Terms.Limit:
		case s.cost(v) == 0:
			s.free = append(s.free, v)
		default:
			s.candidates, s.cheapest = append(s.candidates, v), min(s.cheapest, s.cost(v))
		}
	}
	s.meanValue = p.Terms.Total / float64(valued)
	w := s.newWorker()
	s.lanes = w.runner.Lanes()
	s.setsPerMove = max(s.lanes, fewestSetsPerMove)
	s.workers <- w
	return s
}

// cost returns what some nodes cost together.
func (s *search) cost(nodes ...int32) (cost float64) {
	if s.Terms.Costs == nil {
		return float64(len(nodes))
	}
	for _, v := range nodes {
		cost += s.Terms.Costs[v]
	}
	return cost
}

// room returns what the seeds leave of the limit.
func (s *search) room(seeds []int32) float64 { return s.Terms.Limit - s.cost(seeds...) }

// fit goes through the lists, and takes each candidate that is still affordable. It also takes all free nodes.
func (s *search) fit(lists ...[]int32) (seeds []int32) {
	room, taken := s.Terms.Limit, map[int32]bool{}
	for _, list := range lists {
		for _, v := range list {
			if room < s.cheapest {
				break
			}
			if s.Terms.Open[v] && !taken[v] && s.cost(v) <= room {
				seeds, room, taken[v] = append(seeds, v), room-s.cost(v), true
			}
		}
	}
	for _, v := range s.free {
		if !taken[v] {
			seeds = append(seeds, v)
		}
	}
	return seeds
}

// distinct leaves out each list that has the same nodes as an earlier list.
func distinct(lists [][]int32) (kept [][]int32) {
	seen := map[uint64]bool{}
	for _, list := range lists {
		var hash uint64
		for _, v := range list {
			hash += rng.Key(0, uint64(v))
		}
		if !seen[hash] {
			kept, seen[hash] = append(kept, list), true
		}
	}
	return kept
}

// without returns a copy of the seeds that lacks the one at position i.
func without(seeds []int32, i int) []int32 { return slices.Delete(slices.Clone(seeds), i, i+1) }
