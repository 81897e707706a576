package cover

import (
	"context"
	"fmt"
	"slices"

	"hyperseed/engine/internal/cover/celf"
	"hyperseed/engine/internal/cover/sampling"
	"hyperseed/engine/internal/goal"
)

// A Sample measures the marginal gains of candidates, while seeds are added one at a time.
//
// It consists of stages. Each stage has more fixed picks than the stage before it, and is more accurate, but describes
// only the sets of seeds that contain those fixed picks. So every answer comes from the last stage whose fixed picks are all seeds.
// The fixed picks are the first picks of Greedy in the earlier stages, so Greedy passes through all the stages.
type Sample struct {
	// IsCandidate says, for each node, whether pruning has left it a candidate. Use it in place of Terms.Open.
	IsCandidate []bool

	stages  []stage
	seeds   []int32 // without the given seeds of the request
	current int     // the stage that gives the answers
	picks   []int32 // the first picks of Greedy, if they are known
}

type stage struct {
	*sampling.Sample
	greedy     *celf.Greedy
	fixedPicks []int // beyond the given seeds of the request
}

// addStage adds a stage whose fixed picks are the given seeds of the terms.
func (s *Sample) addStage(ctx context.Context, sample *sampling.Sample, terms *goal.Terms) error {
	greedy, err := celf.New(ctx, sample, terms)
	if err != nil {
		return err
	}
	added := stage{Sample: sample, greedy: greedy}
	for _, v := range terms.Given {
		if s.IsCandidate[v] {
			added.fixedPicks = append(added.fixedPicks, v)
		}
	}
	s.IsCandidate = slices.Clone(terms.Open)
	for _, v := range added.fixedPicks {
		s.IsCandidate[v] = true
	}
	s.stages = append(s.stages, added)
	return nil
}

// pickInAdvance finds the first k picks of Greedy, so that this work is part of the progress of [Draw].
func (s *Sample) pickInAdvance(ctx context.Context, k int, advance func(share float64)) error {
	isSeed := make([]bool, len(s.IsCandidate))
	for range k {
		v, err := s.Best(ctx, func(v int32) bool { return s.IsCandidate[v] && !isSeed[v] })
		if err != nil || v < 0 {
			return err
		}
		s.Add(v)
		isSeed[v] = true
		advance(1 / float64(k))
	}
	s.picks = slices.Clone(s.seeds)
	s.Reset()
	return nil
}

// Add makes a candidate a seed. It must not be a seed already.
func (s *Sample) Add(v int32) {
	s.seeds = append(s.seeds, v)
	for i := s.current; i < len(s.stages); i++ {
		s.stages[i].greedy.Add(v)
	}
	isNoSeed := func(v int) bool { return !slices.Contains(s.seeds, int32(v)) }
	for s.current+1 < len(s.stages) && !slices.ContainsFunc(s.stages[s.current+1].fixedPicks, isNoSeed) {
		s.current++
	}
}

// Reset removes all seeds except the given seeds.
func (s *Sample) Reset() {
	s.seeds, s.current = s.seeds[:0], 0
	for _, stage := range s.stages {
		stage.greedy.Reset()
	}
}

// Best is [celf.Greedy.Best]. The function allowed must reject the seeds, and the nodes that are not candidates.
func (s *Sample) Best(ctx context.Context, allowed func(v int32) bool) (int32, error) {
	if count := len(s.seeds); count < len(s.picks) && slices.Equal(s.seeds, s.picks[:count]) && allowed(s.picks[count]) {
		return s.picks[count], ctx.Err()
	}
	return s.stages[s.current].greedy.Best(ctx, allowed)
}

// Gains stores in gains[i] the marginal gain of nodes[i], which must be a candidate or a seed.
func (s *Sample) Gains(ctx context.Context, nodes []int32, gains []float64) error {
	return s.stages[s.current].Gains(ctx, nodes, gains)
}

// TopHyperedgeGains is [sampling.Sample.TopGains].
func (s *Sample) TopHyperedgeGains(ctx context.Context, allowed func(e int32) bool, count int) ([]float64, error) {
	return s.stages[s.current].TopGains(ctx, allowed, count)
}

// Spread returns the spread of the seeds in this sample.
func (s *Sample) Spread(ctx context.Context) (float64, error) { return s.stages[s.current].Spread(ctx) }

// String gives the size of the last stage, in the words of the public API.
func (s *Sample) String() string {
	last := s.stages[len(s.stages)-1]
	if last.Method == sampling.RRSets {
		return fmt.Sprintf("%d reverse sets", last.Draws())
	}
	return fmt.Sprintf("%d worlds", last.Draws())
}
