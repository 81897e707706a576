package command

import (
	"context"
	"fmt"
	"slices"

	"hyperseed/engine/hypergraph"
	"hyperseed/engine/seed"
	"hyperseed/engine/spread"
	"hyperseed/engine/support/nodelist"
	"hyperseed/engine/table"
	"hyperseed/kernel/internal/bytesize"
)

// gainsCommand is hyperseed.gains of the Python client. It gives the marginal gain of each node on a fixed sample.
type gainsCommand struct {
	Seeds  []string `sep:"none" placeholder:"A,B|@FILE"`
	Runs   *int
	Memory bytesize.Size `default:"1GiB"`
	effortFlag
	countingFlags
	withFlag
	output
	processFlags
	input
}

func (c *gainsCommand) Run(ctx context.Context) error { return c.run(ctx, c.work) }

func (c *gainsCommand) work(ctx context.Context) (result, error) {
	h, process, err := loadWithProcess(ctx, &c.input, c.withFlag, &c.processFlags)
	if err != nil {
		return result{}, err
	}
	seeds, err := nodelist.Read(ctx, h, c.Seeds)
	if err != nil {
		return result{}, fmt.Errorf("--seeds: %w", err)
	}
	goal, err := c.goal(ctx, h)
	if err != nil {
		return result{}, err
	}
	cache := &callOf(ctx).Cache.sample
	cache.Lock() // a sample is for one caller at a time
	defer cache.Unlock()
	sample, err := c.sample(ctx, h, process, goal.Values)
	if err != nil {
		return result{}, err
	}
	sample.Reset()
	for _, v := range slices.Concat(goal.Given, seeds) {
		sample.Add(v)
	}
	gains, err := sample.Gains(ctx)
	if err != nil {
		cache.value = nil // it may have been left half updated
		return result{}, err
	}
	c.warnBesideJSON(ctx, h, process)
	return gainsResult(h, gains, "The sample has "+sample.String()+".", notesOn(ctx, h, process)), nil
}

// sample returns the sample that the flags describe.
func (c *gainsCommand) sample(ctx context.Context, h *hypergraph.Hypergraph, process spread.Process, values []float64) (_ *spread.Sample, err error) {
	options := spread.SampleOptions{Runs: valueOf(c.Runs), RNG: c.RNG, Memory: int64(c.Memory)}
	if options.Effort, err = c.effort(); err != nil {
		return nil, err
	}
	if c.Runs != nil {
		if _, err := (runsFlag{*c.Runs}).options(c.RNG); err != nil {
			return nil, err
		}
	}
	call := callOf(ctx)
	key := keyFor(call, process, options, values)
	if values != nil {
		options.Goal = &spread.Goal{Values: values}
	}
	return call.Cache.sample.get(key, func() (*spread.Sample, error) { return spread.NewSample(ctx, h, process, options) })
}

func gainsResult(h *hypergraph.Hypergraph, gains []float64, sample string, notes []string) result {
	const shown = 10
	t := table.New("The largest marginal gains on "+h.Name(), "node", "gain").Format("%.3f").Note(sample)
	for _, v := range seed.Top(gains, min(shown, len(gains))) {
		t.Add(h.Label(v), gains[v])
	}
	labels := make([]string, len(gains))
	for v := range labels {
		labels[v] = h.Label(v)
	}
	return result{text: []any{t}, notes: notes, json: struct {
		described
		Nodes []string `json:"nodes" labels:"nodes" frame:"node"`
		Gains []number `json:"gains" frame:"gain"`
	}{describe(h, notes), labels, numbers(gains)}}
}
