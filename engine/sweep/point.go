package sweep

import (
	"context"
	"errors"
	"strings"

	"hyperseed/engine/hypergraph"
	"hyperseed/engine/internal/compact"
	"hyperseed/engine/internal/measure"
	"hyperseed/engine/seed"
	"hyperseed/engine/spread"
	"hyperseed/engine/support/fault"
	"hyperseed/engine/support/note"
	"hyperseed/engine/support/own"
	"hyperseed/engine/version"
)

// A task is the work for one point.
type task struct {
	*grid
	at place
	// instances has one hypergraph, or one for each replicate if the point averages over generated hypergraphs.
	instances []instance
	process   spread.Process
	// unrepeatable says that the algorithm is known not to repeat, even if two calls happen to agree.
	unrepeatable bool
}

func (g *grid) task(at place, instances []instance) task {
	return task{grid: g, at: at, instances: instances, process: g.processes[g.Processes[at.process]].on(instances[0].h)}
}

// instanceFor returns the hypergraph of a draw.
func (t task) instanceFor(draw int) instance { return t.instances[draw%len(t.instances)] }

// blank returns a point that has its place in the grid, and no results yet.
func (t task) blank() Point {
	in, l := t.instances[0], orK(t.Limits)[t.at.limit]
	p := Point{
		Data: t.Sources[t.at.source].Name, Process: t.process.Name(), Steps: t.process.Parameters().Steps, Parameters: valuesOn(in.h, t.process),
		Algorithm: t.Algorithms[t.at.algorithm], Replicate: t.at.replicate + 1, Budget: l.Budget, Reach: l.Reach,
		RNG: in.rng, DataSHA256: in.hash, Version: version.String(), Generator: t.Sources[t.at.source].generator,
	}
	if t.Averaged {
		p.Replicates = t.Replicates
	}
	p.Beta, _ = p.Parameters["beta"].(float64)
	p.Gamma, _ = p.Parameters["gamma"].(float64)
	p.Theta, _ = p.Parameters["theta"].(float64)
	p.AlgorithmSHA256, p.ProcessSHA256 = t.code.at(t.design, t.at)
	return p
}

// point computes the point. The record identifies the point even if there is an error.
func (t task) point(ctx context.Context) (record, error) {
	p, h := t.blank(), t.instances[0].h
	ctx, notes := note.Collect(note.Listen(ctx, func(string) {})) // the results show the notes, each only once
	if t.code.runsAt(t.design, t.at) {
		ctx = own.AfterLoading(ctx)
	}
	if !t.Benchmark {
		ctx = note.ScoredOn(ctx, t.instances[0].rng)
	}
	algorithm, err := t.algorithm(t.at)
	var draws []measure.Call
	if err == nil {
		p.AlgorithmParameters = t.variedParameters(algorithm)
		p.Aggregate = seed.UsesAggregate(h, algorithm)
		draws, err = t.choose(ctx, &p, algorithm)
	}
	if refusal, refused := errors.AsType[seed.Refusal](err); refused && (t.Benchmark || p.MadeElsewhere) {
		return record{Point: p, Refusal: refusal.Reason}, nil
	}
	if exception, failed := errors.AsType[fault.Exception](err); failed {
		return record{Point: p, Refusal: exception.Error(), Failed: true}, nil
	}
	if err == nil {
		err = t.score(ctx, &p, draws)
	}
	quiet := withoutUnusedNotes(h)
	r := record{Point: p, Warning: strings.Join(spread.Warnings(ctx, quiet, t.process), " "), AlgorithmNotes: notes()}
	if err == nil && t.processes[t.Processes[t.at.process]].own {
		// Only Estimate checks whether a user's process gives the same results when it is run twice.
		var probe *spread.Result
		if probe, err = spread.Estimate(ctx, quiet, t.process, draws[0].Seeds, spread.Options{Runs: 16}); err == nil {
			r.Warning = probe.Warning
		}
	}
	return r, err
}

// withoutUnusedNotes returns the same hypergraph, for which Unused returns nothing. The manifest holds those notes.
// A saved point must not hold them, because the user can silence them and still keep the point.
func withoutUnusedNotes(h *hypergraph.Hypergraph) *hypergraph.Hypergraph {
	g := (*compact.Graph)(h)
	extras := g.Extras()
	extras.MeantUndirected, extras.MeantStatic, extras.MeantWithoutProbabilities = true, true, true
	return (*hypergraph.Hypergraph)(g.WithExtras(extras))
}
