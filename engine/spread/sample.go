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
	"hyperseed/engine/internal/cover"
	"hyperseed/engine/internal/rank"
	"hyperseed/engine/internal/sim"
	"hyperseed/engine/progress"
)

// SampleOptions is the optional last argument of [NewSample].
type SampleOptions struct {
	// Runs is the number of worlds, or of reverse sets for each node. With 0
	// it is chosen from the estimated cost, up to 4,000.
	Runs int
	// RNG is the random seed. A sample shares no world with an estimate, even
	// under the same seed.
	RNG uint64
	// Memory is the most bytes that the sample may take. 0 means 1 GiB.
	Memory int64
	// Method is "worlds" or "reverse" to force one, or "" to choose by cost.
	Method string
}

const (
	defaultMemory = 1 << 30
	// For a process that must be played anew for each candidate:
	playedRuns                       = 100
	fewestCandidates, mostCandidates = 32, 2000
	playedIncidences                 = 30_000_000 // candidates times the hypergraph's size
)

// A Sample is a fixed set of random worlds on which seeds are added one at a
// time, and candidates are scored by what they would add. It is not safe for
// concurrent use.
//
// The worlds are kept in the way that is estimated to cost least: as what each
// node reaches in each world, or as reverse sets, the nodes that reach a random
// target. Neither exists for [Threshold] or a process made by [ByStep], so there
// each candidate is played with the seeds, by default in 100 worlds.
type Sample struct {
	simulation *simulation
	seeds      []int32
	isSeed     []bool
	worlds     float64

	cover *cover.Cover // nil if candidates are played
	lazy  *cover.Lazy
	key   uint64
}

// NewSample draws a sample, with no seeds yet.
func NewSample(ctx context.Context, h *hypergraph.Hypergraph, process Process, options ...SampleOptions) (*Sample, error) {
	o, err := check.One(options)
	if err != nil {
		return nil, err
	}
	request, err := o.request()
	if err != nil {
		return nil, err
	}
	simulation, err := newSimulation(h, process)
	if err != nil {
		return nil, err
	}
	if h.NumNodes() == 0 {
		return nil, errors.New("the hypergraph has no nodes")
	}
	s := &Sample{simulation: simulation, isSeed: make([]bool, h.NumNodes()), worlds: 1, key: sim.Choosing.Key(o.RNG)}
	switch {
	case simulation.coverage():
		if s.cover, err = cover.Draw(ctx, simulation.model, request, o.RNG); err != nil {
			return nil, err
		}
		s.worlds, s.lazy = s.cover.Plan.Worlds, cover.NewLazy(s.cover, h.NumNodes())
	case o.Method == "reverse":
		return nil, fmt.Errorf("the process %q has no reverse sets", simulation.process.Name())
	case simulation.random():
		s.worlds = float64(cmp.Or(o.Runs, playedRuns))
	}
	return s, nil
}

func (o SampleOptions) request() (cover.Request, error) {
	methods, known := map[string][]cover.Method{
		"":        {cover.Bitsets, cover.Lists, cover.Reverse},
		"worlds":  {cover.Bitsets, cover.Lists},
		"reverse": {cover.Reverse},
	}[o.Method]
	request := cover.Request{Methods: methods, Worlds: o.Runs, Memory: cmp.Or(o.Memory, defaultMemory)}
	switch {
	case !known:
		return request, fmt.Errorf(`unknown method %q: use "worlds", "reverse", or "" to choose by cost`, o.Method)
	case o.Runs < 0:
		return request, fmt.Errorf("runs is %d, but must be positive", o.Runs)
	case o.Memory < 0:
		return request, fmt.Errorf("memory is %d bytes, but must be positive", o.Memory)
	}
	return request, nil
}

// String says what was drawn.
func (s *Sample) String() string {
	if s.cover != nil && s.cover.Plan.Method == cover.Reverse {
		return fmt.Sprintf("%d reverse sets of %v", s.cover.Plan.Sets(len(s.isSeed)), s.simulation.process)
	}
	return fmt.Sprintf("%.0f worlds of %v", s.worlds, s.simulation.process)
}

// Add makes v a seed, if it is not one yet. It panics if v is no node.
func (s *Sample) Add(v int) {
	if err := check.Seeds(s.simulation.h, []int{v}); err != nil {
		panic(err)
	}
	if s.isSeed[v] {
		return
	}
	s.seeds, s.isSeed[v] = append(s.seeds, int32(v)), true
	if s.lazy != nil {
		s.lazy.Add(int32(v))
	}
}

// Gains returns what each node would add to the spread of the seeds so far.
func (s *Sample) Gains(ctx context.Context) ([]float64, error) {
	defer progress.Start(ctx, "Scoring every node", 1).Done()
	nodes := make([]int32, len(s.isSeed))
	for v := range nodes {
		nodes[v] = int32(v)
	}
	return s.gains(ctx, nodes)
}

// Best returns the node with the highest gain that is not a seed; a tie goes to
// the lowest node. It is much faster than a look at all [Sample.Gains], because
// it skips nodes whose earlier gain already rules them out. Where candidates
// must be played, it tries up to 2,000, and fewer past 15,000 incidences: first
// those that the seeds miss in one of the worlds, and among them by degree.
func (s *Sample) Best(ctx context.Context) (int, error) {
	if len(s.seeds) == len(s.isSeed) {
		return 0, errors.New("every node is a seed already")
	}
	if s.lazy != nil {
		v, err := s.lazy.Best(ctx)
		return int(v), err
	}
	candidates, err := s.shortlist(ctx)
	if err != nil {
		return 0, err
	}
	gains, err := s.gains(ctx, candidates)
	if err != nil {
		return 0, err
	}
	return int(candidates[rank.Top(gains, 1)[0]]), nil
}

func (s *Sample) shortlist(ctx context.Context) ([]int32, error) {
	h := s.simulation.h
	score := make([]float64, h.NumNodes())
	for v, degree := range h.Degrees() {
		if score[v] = float64(degree); s.isSeed[v] {
			score[v] = math.Inf(-1)
		}
	}
	err := s.simulation.each(ctx, "Spreading", 1, func() func(sim.Runner, int) {
		return func(r sim.Runner, _ int) {
			r.Start(sim.Key(s.key, 0))
			r.Add(s.seeds...)
			for _, v := range r.Reached() {
				score[v] -= float64(len(score))
			}
		}
	})
	count := min(max(playedIncidences/max(h.NumIncidences(), 1), fewestCandidates), mostCandidates)
	var candidates []int32
	for _, v := range rank.Top(score, min(count, len(s.isSeed)-len(s.seeds))) {
		candidates = append(candidates, int32(v))
	}
	slices.Sort(candidates)
	return candidates, err
}

func (s *Sample) gains(ctx context.Context, nodes []int32) ([]float64, error) {
	counts, count := make([]int, len(nodes)), s.play
	if s.cover != nil {
		count = s.cover.Gains
	}
	if err := count(ctx, nodes, counts); err != nil {
		return nil, err
	}
	gains := make([]float64, len(nodes))
	for i, c := range counts {
		gains[i] = float64(c) / s.worlds
	}
	return gains, nil
}

// play counts, over the worlds, how many more are infected with each node as a seed.
func (s *Sample) play(ctx context.Context, nodes []int32, gains []int) error {
	without := 0
	err := s.simulation.each(ctx, "Trying candidates", len(nodes)+1, func() func(sim.Runner, int) {
		var seeds []int32
		return func(r sim.Runner, i int) {
			seeds = append(seeds[:0], s.seeds...)
			total := &without
			if i < len(nodes) {
				if total = &gains[i]; !s.isSeed[nodes[i]] {
					seeds = append(seeds, nodes[i])
				}
			}
			for w := 0; w < int(s.worlds) && ctx.Err() == nil; w++ {
				r.Start(sim.Key(s.key, uint64(w)))
				r.Add(seeds...)
				*total += len(r.Reached())
			}
		}
	})
	for i := range gains {
		gains[i] -= without
	}
	return err
}
