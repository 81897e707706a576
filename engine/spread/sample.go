package spread

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"hyperseed/engine/hypergraph"
	"hyperseed/engine/internal/check"
	"hyperseed/engine/internal/compact"
	"hyperseed/engine/internal/cover"
	"hyperseed/engine/internal/cover/sampling"
	"hyperseed/engine/internal/goal"
	"hyperseed/engine/internal/rank"
	"hyperseed/engine/internal/rng"
	"hyperseed/engine/progress"
	"hyperseed/engine/support/fault"
)

// SampleOptions is the optional last argument of [NewSample].
type SampleOptions struct {
	// Runs is the number of live-edge graphs, or of reverse-reachable (RR) sets for each node. With 0
	// the sample grows until two independent halves of it pick nearly equally good seeds.
	Runs int
	// RNG is the random seed. A sample shares no run with an estimate, even
	// under the same seed.
	RNG uint64
	// Memory is the most bytes that the sample may take. 0 means 1 GiB. If a sample of automatic
	// size needs far more, it is not stored, but drawn again after each seed. That is slow.
	Memory int64
	// Method is "worlds" for live-edge graphs, "reverse" for RR sets, or "" to choose by cost.
	Method string
	// Goal, unless nil, has the seeds to start with, the values in which gains are
	// counted, and the candidates, costs and limit that [Sample.Best] keeps to.
	// If it has a K and Runs is 0, then quick, rough samples first rule out all but 128
	// or more candidates, where that makes the sample much cheaper. Under large outbreaks, most of
	// the sample may also assume the first picks of [Sample.Best]. Seeds without them are then scored less accurately.
	Goal *Goal
	// Effort trades time for accuracy. The time grows roughly in proportion to it, and 0 means 1.
	// It does not change the size of a sample whose Runs are set.
	Effort float64
}

const defaultMemory = 1 << 30

// A Sample is a fixed set of random runs on which seeds are added one at a
// time, and candidates are scored by what they would add. It is not safe for
// concurrent use.
//
// The sample is stored in the way that is estimated to cost least. It holds either the nodes that each node reaches
// in each live-edge graph, or RR sets, each of which holds the nodes that reach a random target. Neither exists for a
// process that has no certificate. Each candidate is then simulated together with the seeds, by default in 100 runs.
type Sample struct {
	simulation *simulation
	h          *hypergraph.Hypergraph // as it was given, which says whether the seeds are hyperedges: see package seeding
	options    SampleOptions          // with the default effort filled in
	terms      *goal.Terms
	seeds      []int32 // the given ones first
	isSeed     []bool
	spent      float64

	cover *cover.Sample // nil if candidates are simulated

	// If candidates are simulated. See montecarlo.go.
	key          uint64
	runs         int
	eliminates   bool      // whether the candidates go through rounds of elimination
	nearestGains []float64 // by node; made on first use
}

// NewSample draws a sample, with no seeds yet but those that a goal gives.
func NewSample(ctx context.Context, h *hypergraph.Hypergraph, process Process, options ...SampleOptions) (*Sample, error) {
	o, err := check.One(options)
	if err != nil {
		return nil, err
	}
	request, err := o.request()
	if err != nil {
		return nil, err
	}
	simulation, err := newSimulation(ctx, h, process)
	if err != nil {
		return nil, err
	}
	if h.NumNodes() == 0 {
		return nil, errors.New("the hypergraph has no nodes")
	}
	if request.Terms, err = o.Goal.terms(h); err != nil {
		return nil, err
	}
	o.Effort = request.Effort
	s := &Sample{simulation: simulation, h: h, terms: request.Terms, isSeed: make([]bool, len(request.Terms.Open)), runs: 1, options: o, key: rng.Choosing.Key(o.RNG)}
	s.Reset()
	switch {
	case simulation.Coverage:
		if err := s.drawLiveEdges(ctx, request, o); err != nil {
			return nil, err
		}
	case o.Method == "reverse":
		return nil, fault.Argumentf("the process %q is not a coverage process, so it has no reverse-reachable sets", simulation.process.Name())
	case !simulation.Deterministic:
		s.runs, s.eliminates = cmp.Or(o.Runs, runsPerCandidate), o.Runs == 0
	}
	return s, nil
}

// drawLiveEdges draws the sample of a coverage process.
func (s *Sample) drawLiveEdges(ctx context.Context, request cover.Request, o SampleOptions) error {
	model, err := s.simulation.liveEdgeModel(ctx)
	if err != nil {
		return err
	}
	if s.simulation.usersCode {
		if o.Method == "reverse" {
			return fault.Argumentf(`the method "reverse" would simulate the process %q once for every node in every set: use "worlds"`, s.simulation.name)
		}
		request.Methods, request.RunWork = cover.GraphMethods, usersRunWork
		if s.simulation.Deterministic {
			request.Graphs = cmp.Or(request.Graphs, 1)
		}
	}
	if o.Goal != nil {
		request.Reach = o.Goal.Reach
	}
	if s.cover, err = cover.Draw(ctx, (*compact.Graph)(s.simulation.h), model, request, o.RNG); err != nil {
		return err
	}
	terms := *s.terms // the sample keeps the old terms
	terms.Open, s.terms = s.cover.IsCandidate, &terms
	return nil
}

func (o SampleOptions) request() (cover.Request, error) {
	methods, known := map[string][]sampling.Method{
		"":        append([]sampling.Method{sampling.RRSets}, cover.GraphMethods...),
		"worlds":  cover.GraphMethods,
		"reverse": {sampling.RRSets},
	}[o.Method]
	request := cover.Request{Methods: methods, Graphs: o.Runs, Memory: cmp.Or(o.Memory, defaultMemory), Effort: cmp.Or(o.Effort, 1)}
	switch {
	case !known:
		return request, fault.Argumentf(`unknown method %q: use "worlds", "reverse", or "" to choose by cost`, o.Method)
	case o.Runs < 0:
		return request, fault.Argumentf("runs is %d, but must be positive", o.Runs)
	case o.Memory < 0:
		return request, fault.Argumentf("memory is %d bytes, but must be positive", o.Memory)
	case !(o.Effort >= 0) || math.IsInf(o.Effort, 0):
		return request, fault.Argumentf("effort is %v, but must be a finite number above 0, such as 0.25 or 4", o.Effort)
	}
	return request, nil
}

// String says what was drawn.
func (s *Sample) String() string {
	if s.cover != nil {
		return fmt.Sprintf("%v of %v", s.cover, s.simulation.process)
	}
	return fmt.Sprintf("%d worlds of %v", s.runs, s.simulation.process)
}

// Add makes v a seed, if it is not one yet. It panics if v is no node, or
// if a goal has ruled it out.
func (s *Sample) Add(v int) {
	if err := check.Seeds(s.h, []int{v}); err != nil {
		panic(err)
	}
	if s.isSeed[v] {
		return
	}
	if !s.terms.Open[v] {
		panic(fmt.Sprintf("the sample's goal has ruled out node %q; one without a goal takes any node", s.simulation.h.Label(v)))
	}
	s.seeds, s.isSeed[v] = append(s.seeds, int32(v)), true
	s.spent += s.terms.Cost(v)
	if s.cover != nil {
		s.cover.Add(int32(v))
	}
}

// Reset takes away the seeds that were added.
func (s *Sample) Reset() {
	clear(s.isSeed)
	s.seeds, s.spent = s.seeds[:0], 0
	for _, v := range s.terms.Given {
		s.seeds, s.isSeed[v] = append(s.seeds, int32(v)), true
	}
	if s.cover != nil {
		s.cover.Reset()
	}
}

// Spread returns the spread of the seeds so far, in this sample. For seeds that were
// chosen by the sample, that number tends to be too high. So report what [Estimate] gives.
func (s *Sample) Spread(ctx context.Context) (float64, error) {
	if s.cover != nil {
		return s.cover.Spread(ctx)
	}
	runs := s.runs
	if s.eliminates && s.simulation.Concurrent {
		runs = min(s.runsPerPick()/6, 1000) // about as many as the winner of an elimination gets
	}
	totals, err := s.totalsWith(ctx, []int32{-1}, s.key, runs)
	return totals[0] / float64(runs), err
}

// Gains returns what each node would add to the spread of the seeds so far. It
// is NaN, which ranks last, for a node that a goal has ruled out.
func (s *Sample) Gains(ctx context.Context) ([]float64, error) {
	defer progress.Start(ctx, "Scoring every node", 1).Done()
	var nodes []int32
	gains := slices.Repeat([]float64{math.NaN()}, len(s.isSeed))
	for v, open := range s.terms.Open {
		if open || s.isSeed[v] {
			nodes = append(nodes, int32(v))
		}
	}
	if s.cover == nil {
		totals, err := s.simulateGains(ctx, nodes, s.key, s.runs)
		for i, total := range totals {
			gains[nodes[i]] = total / float64(s.runs)
		}
		return gains, err
	}
	ofNodes := make([]float64, len(nodes))
	err := s.cover.Gains(ctx, nodes, ofNodes)
	for i, gain := range ofNodes {
		gains[nodes[i]] = gain
	}
	return gains, err
}

// TopGains returns up to count nodes that may be added, with the highest [Sample.Gains] first, whatever they cost.
// It leaves out the nodes that gain nothing.
func (s *Sample) TopGains(ctx context.Context, count int) ([]int, error) {
	gainsOf := s.Gains
	if s.cover != nil && s.terms.Members != nil {
		gainsOf = func(ctx context.Context) ([]float64, error) { return s.cover.TopHyperedgeGains(ctx, s.allowed, count) }
	}
	gains, err := gainsOf(ctx)
	if err != nil {
		return nil, err
	}
	for v := range gains {
		if !s.allowed(int32(v)) {
			gains[v] = 0
		}
	}
	return slices.DeleteFunc(rank.Top(gains, count), func(v int) bool { return gains[v] <= 0 }), nil
}

// allowed reports whether the goal lets v be the next seed.
func (s *Sample) allowed(v int32) bool {
	return s.terms.Open[v] && !s.isSeed[v] && s.spent+s.terms.Cost(int(v)) <= s.terms.Limit
}

// Full reports whether no node is left that may be added.
func (s *Sample) Full() bool {
	for v := range int32(len(s.isSeed)) {
		if s.allowed(v) {
			return false
		}
	}
	return true
}

// Best returns the node with the highest gain for its cost that may be added; a
// tie goes to the lowest node. It is much faster than a look at all
// [Sample.Gains], because it skips nodes whose earlier gain already rules them out.
//
// If candidates must be simulated, it tries up to 2,000 of them, and fewer if there are more than 15,000 incidences.
// It prefers the nodes that the seeds miss in one of the runs, and among them those that spread far under the nearest coverage process.
// Unless Runs is set, weak candidates are eliminated early, so that the best get most of the runs.
func (s *Sample) Best(ctx context.Context) (best int, err error) {
	if s.cover == nil {
		best, err = s.simulateBest(ctx)
	} else {
		var v int32
		v, err = s.cover.Best(ctx, s.allowed)
		best = int(v)
	}
	if err == nil && best < 0 {
		err = errors.New("every node that may be a seed is one already")
	}
	return max(best, 0), err
}
