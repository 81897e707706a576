package sweep

import (
	"context"
	"slices"

	"hyperseed/engine/internal/measure"
	"hyperseed/engine/internal/param"
	"hyperseed/engine/internal/seedlists"
	"hyperseed/engine/seed"
	"hyperseed/engine/support/cputime"
)

// choose calls the algorithm, and records in p what the calls have shown about it. It returns one call for each draw.
// A point has several draws only if it averages over replicates, and if these replicates can differ.
func (t task) choose(ctx context.Context, p *Point, algorithm seed.Algorithm) (draws []measure.Call, err error) {
	if lists, ok := algorithm.(*seedlists.Replay); ok {
		p.MadeElsewhere = true
		return t.fromLists(ctx, p, lists)
	}
	draw := func(ctx context.Context, i int) (measure.Call, error) {
		return t.call(ctx, i, seed.WithRNG(algorithm, t.rng(t.at)+uint64(i)))
	}
	first, err := draw(ctx, 0)
	if err != nil {
		return nil, err
	}
	count := func(repeats bool) int {
		if t.Averaged && (len(t.instances) > 1 || first.Random || !repeats) {
			return t.Replicates
		}
		return 1
	}
	calls, repeats, err := t.repeat(ctx, first, count(true), func(ctx context.Context) (measure.Call, error) { return draw(ctx, 0) })
	if err != nil {
		return nil, err
	}
	repeats = repeats && !t.unrepeatable
	draws = []measure.Call{first}
	for len(draws) < count(repeats) {
		call, err := draw(ctx, len(draws))
		if err != nil {
			return nil, err
		}
		draws, calls = append(draws, call), append(calls, call)
	}
	p.Random, p.Unrepeatable = first.Random || !repeats, !repeats
	if len(t.instances) == 1 && hasFixedRNG(algorithm) && allEqual(draws) {
		p.Random, draws = true, draws[:1] // the replicates are copies of one draw
	}
	t.recordTimes(p, calls)
	return draws, nil
}

// call calls an algorithm for one draw.
func (t task) call(ctx context.Context, draw int, algorithm seed.Algorithm) (measure.Call, error) {
	in := t.instanceFor(draw)
	if t.hasGoal() {
		return measure.Solve(ctx, in.h, t.process, t.goalAt(t.at, in), algorithm, t.rng(t.at)+uint64(draw))
	}
	return measure.Select(ctx, in.h, t.process, t.K, algorithm)
}

// repeat makes the first call of a point again, if that is needed. It returns the calls whose times count, and reports whether the
// seeds were the same. A user's algorithm is repeated even if the draws give enough times, because only equal calls can show that.
func (t task) repeat(ctx context.Context, first measure.Call, draws int, again func(context.Context) (measure.Call, error)) (calls []measure.Call, same bool, err error) {
	isUsers := t.own[t.Algorithms[t.at.algorithm]] != nil
	switch {
	case t.Benchmark && (isUsers || draws < measure.LeastTimed):
		return measure.ForTimes(first, func() (measure.Call, error) { return again(ctx) })
	case t.at.replicate == 0: // one replicate is enough, so a large sweep takes hardly longer
		same, err = measure.Repeats(ctx, first, again)
		return []measure.Call{first}, same, err
	}
	return []measure.Call{first}, true, nil
}

// hasFixedRNG reports whether an algorithm has a field RNG that the random seed of a replicate does not change.
func hasFixedRNG(algorithm seed.Algorithm) bool {
	field := seed.Values(algorithm)[param.RNG]
	return field != nil && field == seed.Values(seed.WithRNG(algorithm, 1))[param.RNG]
}

func allEqual(draws []measure.Call) bool {
	return !slices.ContainsFunc(draws, func(d measure.Call) bool { return !slices.Equal(d.Seeds, draws[0].Seeds) })
}

func (t task) recordTimes(p *Point, calls []measure.Call) {
	var seconds, cpuSeconds []float64
	for _, call := range calls {
		seconds, cpuSeconds = append(seconds, call.Seconds), append(cpuSeconds, call.CPUSeconds)
		p.Interpreted = p.Interpreted || call.Interpreted
	}
	p.Seconds = median(seconds)
	if t.Benchmark { // in any other sweep, the processor time includes other points
		p.Times, p.CPUSeconds, p.Machine = seconds, median(cpuSeconds), cputime.Machine()
	}
}

func median(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}

// fromLists returns the draws for seeds that were made elsewhere. Each list for the point's data is one draw.
func (t task) fromLists(ctx context.Context, p *Point, all *seedlists.Replay) (draws []measure.Call, err error) {
	if t.Sources[t.at.source].fixed == nil {
		return nil, seed.Refusal{Reason: "a list of seeds cannot have been made for a hypergraph that is generated anew"}
	}
	lists, err := all.On(t.instances[0].h)
	if err != nil {
		return nil, err
	}
	p.Random = len(lists) > 1
	if !t.Averaged {
		lists = lists[t.at.replicate%len(lists):][:1]
	}
	for _, list := range lists {
		call, err := t.call(ctx, 0, list)
		if err != nil {
			return nil, err
		}
		draws = append(draws, call)
	}
	return draws, nil
}
