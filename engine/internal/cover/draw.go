package cover

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"hyperseed/engine/internal/bar"
	"hyperseed/engine/internal/compact"
	"hyperseed/engine/internal/cover/pruning"
	"hyperseed/engine/internal/cover/sampling"
	"hyperseed/engine/internal/goal"
	"hyperseed/engine/internal/rng"
	"hyperseed/engine/internal/sim"
)

// GraphMethods are the methods that draw live-edge graphs.
var GraphMethods = []sampling.Method{sampling.Lists, sampling.Closure, sampling.Masks, sampling.TargetSubset, sampling.Components}

// drawingShare is about the share of the time for a sample that goes into drawing it. The rest goes into Greedy's picks.
const drawingShare = 0.8

// A Request says what kind of sample the user wants.
type Request struct {
	Methods []sampling.Method // the methods that may be used
	Graphs  int               // the number of live-edge graphs, or of RR sets for each node; 0 chooses it automatically
	Memory  int64             // the most bytes that the sample may use
	Effort  float64           // 1 by default; the time for a sample of automatic size grows roughly in proportion to it
	Terms   *goal.Terms       // Draw does not change the terms
	Reach   float64           // the share of the total value that the seeds are to reach, or 0
	RunWork float64           // as in a [sampling.Sampler]
}

// A drawing is the state of one call of [Draw].
type drawing struct {
	Request
	rule
	ctx   context.Context
	graph *compact.Graph
	keys  rng.Stream // gives each sample its key
	bar   *bar.Bar

	// The sample is sized for the run of Greedy that ends when it has spent the budget, or has reached the share of the value.
	budget, share float64
	// seeds is the budget if the terms ask for a number of seeds. It is 0 if they have costs or no limit.
	seeds int

	terms        *goal.Terms // with the candidates that are left, and with the fixed picks as given seeds
	lateGain     float64     // as in a [sampling.Pilot]
	lackedMemory bool        // whether the memory has kept a sample below its size
	result       *Sample
}

// Draw draws a sample. It reports its progress as one task, and gives a note if the sample is less accurate than it should be.
func Draw(ctx context.Context, g *compact.Graph, m *sim.Model, request Request, randomSeed uint64) (*Sample, error) {
	d := &drawing{
		Request: request, ctx: ctx, graph: g, keys: rng.Stream(rng.Choosing.Key(randomSeed)),
		rule:   rule{effort: request.Effort, slowdown: sampling.Slowdown(m)},
		bar:    bar.Start(ctx, "Greedy"),
		budget: request.Terms.Limit, share: cmp.Or(request.Reach, math.Inf(1)), terms: request.Terms,
		result: &Sample{IsCandidate: request.Terms.Open},
	}
	defer d.bar.Done()
	// A sample without a limit is sized as if for the usual number of seeds.
	switch noLimit := math.IsInf(d.budget, 1); {
	case noLimit && d.Reach == 0:
		d.budget = float64(pruning.RoundSeeds(1))
	case !noLimit && d.terms.Costs == nil:
		d.seeds = pruning.RoundSeeds(int(d.budget))
		d.budget = float64(d.seeds)
	}
	sampler := sampling.NewSampler(m, d.terms)
	sampler.RunWork = d.RunWork

	draw := d.drawUntilAccurate
	if d.Graphs > 0 {
		draw = d.drawFixedSize
	}
	sample, err := draw(sampler)
	if err == nil {
		err = d.result.addStage(ctx, sample, d.terms)
	}
	if err == nil && d.seeds > 0 {
		err = d.result.pickInAdvance(ctx, int(request.Terms.Limit), d.bar.Part(1))
	}
	return d.result, err
}

// drawFixedSize draws a sample of the size that the user has set, for all candidates.
func (d *drawing) drawFixedSize(sampler *sampling.Sampler) (*sampling.Sample, error) {
	// A graph of the method TargetSubset does not have every node as a target.
	methods := slices.DeleteFunc(slices.Clone(d.Methods), func(m sampling.Method) bool { return m == sampling.TargetSubset })
	draws := func(p sampling.Plan) float64 {
		if p.Method == sampling.RRSets {
			return float64(d.Graphs) * float64(p.N)
		}
		return float64(d.Graphs)
	}
	plan, err := d.cheapestThatFits(sampler, methods, sampling.Pilot{Work: pilotWork, Key: d.keys.Uint64()}, draws, sampling.Plan.Price)
	if err != nil {
		return nil, err
	}
	sample := plan.NewSample(d.keys.Uint64())
	return sample, sample.Grow(d.ctx, int(draws(plan)), d.Memory, d.bar.Part(drawingShare))
}

// cheapestPlan returns the plan for a sample of automatic size. The mean reach of a row is 0 if it is not known.
func (d *drawing) cheapestPlan(sampler *sampling.Sampler, methods []sampling.Method, rowReach float64) (sampling.Plan, error) {
	return d.cheapestThatFits(sampler, methods, d.pilot(rowReach), fewestDraws, d.price)
}

func (d *drawing) pilot(rowReach float64) sampling.Pilot {
	work := min(d.Effort, 1) * (pilotWork + float64(len(d.terms.Open)))
	return sampling.Pilot{Work: work, Key: d.keys.Uint64(), RowReach: rowReach, LateGain: d.lateGain}
}

// cheapestThatFits returns the plan with the lowest price, among those whose given number of draws fits in the memory.
// A tie goes to the later method.
func (d *drawing) cheapestThatFits(sampler *sampling.Sampler, methods []sampling.Method, pilot sampling.Pilot, draws, price func(sampling.Plan) float64) (best sampling.Plan, err error) {
	plans, err := sampler.Plans(d.ctx, methods, d.memoryLeft(), pilot)
	if err != nil {
		return best, err
	}
	needed := math.Inf(1)
	for _, plan := range plans {
		bytes := plan.MemoryFor(draws(plan))
		needed = min(needed, bytes)
		if bytes <= float64(d.memoryLeft()) && (best.Sampler == nil || price(plan) <= price(best)) {
			best = plan
		}
	}
	if best.Sampler == nil {
		return best, tooLittleMemory{sampling.TooLittleMemory(d.Memory, needed)}
	}
	return best, nil
}

type tooLittleMemory struct{ error }

// IsTooLittleMemory reports whether [Draw] has failed because not even the smallest sample fits in the memory.
func IsTooLittleMemory(err error) bool {
	_, is := errors.AsType[tooLittleMemory](err)
	return is
}

// memoryLeft returns the memory that the finished stages leave.
func (d *drawing) memoryLeft() int64 {
	left := d.Memory
	for _, stage := range d.result.stages {
		left -= stage.StoredBytes()
	}
	return left
}
