package command

import (
	"context"
	"fmt"
	"slices"

	"hyperseed/engine/hypergraph"
	"hyperseed/engine/spread"
)

// spreadsCommand is hyperseed.spreads of the Python client. It gives the mean of the command spread for each of many sets of seeds.
type spreadsCommand struct {
	Share float64
	runsFlag
	countingFlags
	withFlag
	output
	processFlags
	input
}

// countingFlags are the [goalFlags] that change how a spread is counted.
type countingFlags struct {
	Given  []string `sep:"none" placeholder:"A,B|@FILE"`
	Values *string  `placeholder:"ATTRIBUTE|FILE"`
}

func (f countingFlags) goal(ctx context.Context, h *hypergraph.Hypergraph) (spread.Goal, error) {
	return (&spreadGoalFlags{Given: f.Given, Values: f.Values}).goalFor(ctx, h, nil)
}

// loadWithProcess returns the hypergraph, and the process on it.
func loadWithProcess(ctx context.Context, in *input, with withFlag, flags *processFlags) (*hypergraph.Hypergraph, spread.Process, error) {
	code, err := with.ownCode(ctx)
	if err != nil {
		return nil, nil, err
	}
	process, err := flags.processWith(ctx, code, in.Read)
	if err != nil {
		return nil, nil, err
	}
	h, err := in.load(ctx)
	if err != nil {
		return nil, nil, err
	}
	return h, spread.For(h, process), nil
}

func (c *spreadsCommand) Run(ctx context.Context) error { return c.run(ctx, c.work) }

func (c *spreadsCommand) work(ctx context.Context) (result, error) {
	options, err := c.options(c.RNG)
	if err != nil {
		return result{}, err
	}
	options.Share = c.Share
	h, process, err := loadWithProcess(ctx, &c.input, c.withFlag, &c.processFlags)
	if err != nil {
		return result{}, err
	}
	goal, err := c.goal(ctx, h)
	if err != nil {
		return result{}, err
	}
	var sets [][]int
	for i, labels := range callOf(ctx).Sets {
		seeds, err := h.Nodes(labels...)
		if err != nil {
			return result{}, fmt.Errorf("the set at index %d: %w", i, err)
		}
		sets = append(sets, slices.Concat(goal.Given, seeds))
	}
	estimates, err := estimateEach(ctx, h, process, sets, goal.Values, options)
	if err != nil {
		return result{}, err
	}
	scoredOn(ctx, c.RNG)
	means := make([]float64, len(estimates))
	for i, estimate := range estimates {
		means[i] = estimate.Mean
	}
	if n := len(estimates); n > 0 && estimates[n-1].Warning != "" {
		remark(ctx, "%s", estimates[n-1].Warning)
	}
	return result{json: map[string]any{"means": means}}, nil
}

func estimateEach(ctx context.Context, h *hypergraph.Hypergraph, process spread.Process, sets [][]int, values []float64, options spread.Options) (_ []*spread.Result, err error) {
	if values == nil {
		prepared, err := prepare(ctx, h, process)
		if err != nil {
			return nil, err
		}
		return prepared.Estimates(ctx, sets, options)
	}
	estimates := make([]*spread.Result, len(sets))
	for i, seeds := range sets {
		if estimates[i], err = spread.Worth(ctx, h, process, seeds, values, options); err != nil {
			return nil, fmt.Errorf("the set at index %d: %w", i, err)
		}
	}
	return estimates, nil
}
