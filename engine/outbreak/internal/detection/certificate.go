package detection

import (
	"context"
	"slices"
	"sync/atomic"

	"hyperseed/engine/internal/bound"
	"hyperseed/engine/internal/bound/maxcover"
	"hyperseed/engine/internal/compact"
	"hyperseed/engine/internal/rng"
	"hyperseed/engine/outbreak/internal/runs"
	"hyperseed/engine/progress"
)

// The sizes of the samples. They affect only how tight the bounds are, and are our own choices.
var pilotSize = runs.Size{Fewest: 64, Most: 5000, Work: 2e5, MaxWork: 2e7}

const (
	boundWork, fewestBoundRuns = 8e6, 1000 // for each bound, at the effort 1
	maxLevels                  = 256
	setBlocks                  = 64
)

// Certify returns a lower bound on the mean reward of the sentinels, and an upper bound on that of any sentinels within
// the terms. Each bound is false with a probability of at most risk. The methods are those of package bound.
func (p *Problem) Certify(ctx context.Context, sentinels []int, key uint64, risk, effort float64) (lower, upper float64, err error) {
	// The sizes and the stake of the bet must not depend on the samples that give the bounds, so a pilot decides them.
	series, places := p.Independent(rng.Key(key, 0)), runs.Places(sentinels, p.Nodes())
	earnedBy := func(rewards []reward) int32 {
		if i := slices.IndexFunc(rewards, func(r reward) bool { return int(places[r.node]) < len(sentinels) }); i >= 0 {
			return rewards[i].amount
		}
		return 0
	}
	highestRewards, meanWork, err := runs.Collect(ctx, series, pilotSize, func(stop *atomic.Bool) func(int) (int32, int) {
		w := p.newWatcher(series, stop)
		return func(run int) (highest int32, work int) {
			if rewards := w.rewardsOf(run); len(rewards) > 0 {
				highest = rewards[0].amount
			}
			return highest, p.WorkOf(w.arrivals)
		}
	})
	if err != nil {
		return 0, 0, err
	}
	meanReward := func(series runs.Series, count int) (bound.Estimate, error) {
		means, err := series.Average(ctx, count, 1, func(stop *atomic.Bool) func(int, []float64) {
			w := p.newWatcher(series, stop)
			return func(run int, outcomes []float64) { outcomes[0] = float64(earnedBy(w.rewardsOf(run))) }
		})
		if err != nil {
			return bound.Estimate{}, err
		}
		return bound.Estimate{Mean: means[0].Mean, StdErr: means[0].StdErr, Runs: count}, nil
	}

	count := max(p.SampleSize(boundWork, maxSampleWork, fewestBoundRuns, effort).RunsFor(meanWork), 2)
	pilot, err := meanReward(series, max(len(highestRewards), 2))
	if err != nil {
		return 0, 0, err
	}
	bet := bound.PlanBet(pilot, 0, 1, risk, count)
	observed, err := meanReward(p.Independent(rng.Key(key, 1)), count)
	if err != nil {
		return 0, 0, err
	}
	lower = bet.Lower(observed)

	levels := min(p.maxReward()/max(int(slices.Max(highestRewards)), 1), maxLevels)
	sets, err := p.drawSets(ctx, p.Independent(rng.Key(key, 2)), count, levels, rng.Key(key, 3))
	if err != nil {
		return 0, 0, err
	}
	share, err := bound.UpperShare(ctx, sets, count, p.Terms, sentinels, risk)
	return lower, max(share*float64(p.maxReward()), lower), err // by chance the bounds can cross
}

// maxReward returns a number that no reward exceeds.
func (p *Problem) maxReward() int {
	return [numObjectives]int{Detected: 1, Time: p.Steps + 1, Infected: p.Nodes()}[p.Objective]
}

// drawSets turns rewards into coverage. Each run gets some evenly spaced levels from 0 to the highest possible reward, at a random
// offset, and each level gives the set of the nodes whose rewards exceed it. So the share of its sets that some sentinels
// cover is on average their reward, divided by the highest possible one.
func (p *Problem) drawSets(ctx context.Context, series runs.Series, count, levels int, key uint64) (*maxcover.Sets, error) {
	task := progress.Start(ctx, "Drawing outbreaks", setBlocks)
	defer task.Done()
	sets := &maxcover.Sets{Blocks: make([]compact.Lists, setBlocks), Singletons: make([]int64, p.Nodes()), Total: int64(count) * int64(levels)}
	spacing := float64(p.maxReward()) / float64(levels)
	err := p.Each(ctx, setBlocks, func(stop *atomic.Bool) func(int) {
		w := p.newWatcher(series, stop)
		return func(block int) {
			var lists compact.Lists
			for run := block; run < count && !stop.Load(); run += setBlocks {
				rewards, offset := w.rewardsOf(run), rng.Fraction(rng.Key(key, uint64(run)))
				for i := 0; i < levels && len(rewards) > 0; i++ {
					level := (float64(i) + offset) * spacing
					if end := slices.IndexFunc(rewards, func(r reward) bool { return float64(r.amount) <= level }); end >= 0 {
						rewards = rewards[:end]
					}
					addSet(sets, &lists, rewards)
				}
			}
			sets.Blocks[block] = lists
			task.Add(1)
		}
	})
	return sets, err
}

func addSet(sets *maxcover.Sets, block *compact.Lists, rewards []reward) {
	switch len(rewards) {
	case 0:
	case 1:
		atomic.AddInt64(&sets.Singletons[rewards[0].node], 1)
	default:
		for _, r := range rewards {
			block.Items = append(block.Items, r.node)
		}
		block.Close()
	}
}
