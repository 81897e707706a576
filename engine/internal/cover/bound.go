package cover

import (
	"context"
	"math"

	"hyperseed/engine/internal/sim"
	"hyperseed/engine/progress"
)

const (
	// A reverse set that holds this many good seeds is taken to be covered by
	// the best seeds too. That can only raise the bound, hardly does, and
	// spares the largest sets, which are most of the work.
	enoughMarked = 4

	// As for Greedy, but in reverse sets for each node.
	boundFewWorlds, boundManyWorlds = 60, 5000
	boundSoftCost, boundHardCost    = 1.5e9, 10e9
)

// UpperBound returns a number that the best spread of k seeds exceeds with
// probability at most risk. It draws the given number of reverse sets, or
// chooses the number if that is 0. docs/certificate.md has the argument.
func UpperBound(ctx context.Context, m *sim.Model, k, sets int, risk float64, memory int64, rng uint64) (float64, error) {
	// The plan and the marks come from other samples than the bound does.
	planning := sim.Planning.Key(rng)
	marked, err := markGoodSeeds(ctx, m, k, sets, memory, planning)
	if err != nil {
		return 0, err
	}
	plan, err := planBound(ctx, m, sets, 1, memory, sim.Key(^planning, 0), marked)
	if err != nil {
		return 0, err
	}
	blocks, err := drawReverse(ctx, m, plan, sim.Bounding.Key(rng), marked)
	if err != nil {
		return 0, err
	}
	missed, err := leastMissed(ctx, blocks, m.N, k)
	if err != nil {
		return 0, err
	}
	drawn := float64(plan.Sets(m.N))
	return float64(m.N) * highestChance(1-missed/drawn, drawn, risk), nil
}

// planBound plans the given share of the reverse sets of a bound.
func planBound(ctx context.Context, m *sim.Model, sets int, share float64, memory int64, key uint64, marked []bool) (Plan, error) {
	pilot, err := runPilot(ctx, m, key, marked)
	if err != nil {
		return Plan{}, err
	}
	n := float64(m.N)
	p := pilot.price(m, Reverse, memory)
	p.bytes += 6 * n // the dual keeps two numbers for each set
	if p.Worlds = float64(sets) / n; sets == 0 {
		p.Worlds = min(max(boundSoftCost/p.cost, boundFewWorlds), boundManyWorlds, boundHardCost/p.cost, p.room(m))
		p.Worlds = p.rounded(m.N, max(p.Worlds, fewestSets/n))
	}
	if p.Worlds = math.Ceil(p.Worlds*share*n-1e-6) / n; p.Worlds > p.room(m) {
		return p, tooLittleMemory(memory, (p.fixedBytes(m)+p.Worlds*p.bytes)/memoryShare)
	}
	return p, nil
}

// markGoodSeeds runs Greedy on a small sample.
func markGoodSeeds(ctx context.Context, m *sim.Model, k, sets int, memory int64, key uint64) ([]bool, error) {
	if k < enoughMarked {
		return nil, nil
	}
	plan, err := planBound(ctx, m, sets, 0.1, memory, key, nil)
	if err != nil {
		return nil, err
	}
	blocks, err := drawReverse(ctx, m, plan, sim.Key(^key, 1), nil)
	if err != nil {
		return nil, err
	}
	task := progress.Start(ctx, "Finding good seeds", int64(k))
	defer task.Done()
	greedy := NewLazy(&Cover{blocks: blocks}, m.N)
	for range k {
		v, err := greedy.Best(ctx)
		if err != nil {
			return nil, err
		}
		greedy.Add(v)
		task.Add(1)
	}
	return greedy.seed, nil
}

// highestChance returns the highest mean chance of success under which
// independent trials give the observed share, or less, with probability risk or
// more, by the Chernoff–Hoeffding bound exp(-trials·KL(observed ‖ chance)).
func highestChance(observed, trials, risk float64) float64 {
	if observed >= 1 {
		return 1
	}
	low, high := observed, 1.0
	for range 60 {
		p := (low + high) / 2
		divergence := observed*math.Log(observed/p) + (1-observed)*math.Log((1-observed)/(1-p))
		if trials*divergence > -math.Log(risk) {
			high = p
		} else {
			low = p
		}
	}
	return high
}
