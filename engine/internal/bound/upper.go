package bound

import (
	"context"
	"math"
	"slices"

	"hyperseed/engine/internal/bound/maxcover"
	"hyperseed/engine/internal/compact"
	"hyperseed/engine/internal/cover/celf"
	"hyperseed/engine/internal/cover/sampling"
	"hyperseed/engine/internal/goal"
	"hyperseed/engine/internal/rng"
	"hyperseed/engine/internal/sim"
	"hyperseed/engine/progress"
)

// An RR set is abandoned, and counted as covered, as soon as it contains goodSeedsToStop good seeds. This saves the
// work on the largest sets, which is most of the work. It can only raise the bound, and it raises it very little,
// because the best seeds nearly always cover such a set too. From commit 4381dfe.
const goodSeedsToStop = 4

// goodSeedsTicks is the length of the progress bar for the good seeds.
const goodSeedsTicks = 1000

// UpperOptions are the settings of [Upper].
type UpperOptions struct {
	Risk       float64 // the largest allowed probability that the bound is false
	RRSets     int     // the size of the sample; 0 chooses it automatically
	Splits     int     // the smallest number of splits in branch and bound
	Memory     int64   // the most bytes that the sample may use
	RandomSeed uint64
}

// Upper returns an upper bound on the spread of any seeds that the terms allow.
func Upper(ctx context.Context, g *compact.Graph, m *sim.Model, terms *goal.Terms, o UpperOptions) (float64, error) {
	sampler := sampling.NewSampler(m, terms)

	// The good seeds and the size of the sample must not depend on the sample itself, so they have their own random numbers.
	planningKey := rng.Planning.Key(o.RandomSeed)
	goodSeeds, err := findGoodSeeds(ctx, sampler, terms, o, planningKey)
	if err != nil {
		return 0, err
	}
	early := sampling.EarlyStop{Marked: make([]bool, len(terms.Open)), Count: goodSeedsToStop}
	for _, v := range slices.Concat(goodSeeds, terms.Given) {
		early.Marked[v] = true
	}
	newGenerator := generators(g, sampler, terms, early)
	pilot, err := drawPilot(ctx, sampler, newGenerator, rng.Key(^planningKey, 0))
	if err != nil {
		return 0, err
	}
	size, err := pilot.chooseSize(o)
	if err != nil {
		return 0, err
	}

	sets, err := drawRRSets(ctx, newGenerator, size, newReducer(g, terms), rng.Bounding.Key(o.RandomSeed))
	if err != nil {
		return 0, err
	}
	uncovered, err := maxcover.MinUncovered(ctx, sets, terms, goodSeeds, o.Splits)
	if err != nil {
		return 0, err
	}
	trials := float64(size.sets)
	return terms.Total * chernoffUpperBound(1-uncovered/trials, trials, o.Risk), nil
}

// findGoodSeeds runs Greedy on a small sample of RR sets. It returns no seeds if not even one set can be afforded.
func findGoodSeeds(ctx context.Context, sampler *sampling.Sampler, terms *goal.Terms, o UpperOptions, key uint64) (seeds []int, err error) {
	task := progress.Start(ctx, "Finding good seeds", goodSeedsTicks)
	defer task.Done()
	plan, sets, err := planGoodSeeds(ctx, sampler, o, key)
	if err != nil || sets < 1 {
		return nil, err
	}
	sample := plan.NewSample(rng.Key(^key, 1))
	if err := sample.Grow(ctx, sets, o.Memory, func(share float64) { task.Add(int64(share * goodSeedsTicks)) }); err != nil {
		return nil, err
	}
	greedy, err := celf.New(ctx, sample, terms)
	if err != nil {
		return nil, err
	}
	picks, err := greedy.Run(ctx, terms.Limit, math.Inf(1))
	for _, pick := range picks {
		seeds = append(seeds, int(pick.Node))
	}
	return seeds, err
}
