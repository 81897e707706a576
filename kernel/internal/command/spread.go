package command

import (
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"golang.org/x/text/unicode/norm"

	"hyperseed/engine/hypergraph"
	"hyperseed/engine/spread"
)

type spreadCommand struct {
	Seeds []string `required:"" sep:"none" placeholder:"A,B,C" help:"The seeds' labels. Put a label that holds a comma in double quotes."`
	runsFlag
	output
	processFlags
	input
}

func (spreadCommand) Help() string {
	return `The spread σ is the expected number of nodes that are ever infected, the seeds included.

Example:
  hyperseed spread davis --seeds "Evelyn Jefferson,Nora Fayette" --runs 10000`
}

func (c *spreadCommand) Run(ctx context.Context) error { return c.run(ctx, c.work) }

func (c *spreadCommand) work(ctx context.Context) (result, error) {
	process, err := c.process()
	if err != nil {
		return result{}, err
	}
	options, err := c.options(c.RNG)
	if err != nil {
		return result{}, err
	}
	h, err := c.load(ctx)
	if err != nil {
		return result{}, err
	}
	seeds, err := seedsNamed(h, c.Seeds)
	if err != nil {
		return result{}, fmt.Errorf("--seeds: %w", err)
	}
	start := time.Now()
	estimate, err := spread.Estimate(ctx, h, process, seeds, options)
	if err != nil {
		return result{}, err
	}
	return result{text: []any{estimate}, json: struct {
		described
		setting
		Seeds   []string `json:"seeds"`
		Mean    float64  `json:"mean"`
		StdErr  number   `json:"stderr"`
		Runs    int      `json:"runs"`
		Seconds float64  `json:"seconds"`
	}{describe(h), setting{process.String(), c.RNG}, h.Labels(seeds), estimate.Mean, number(estimate.StdErr), estimate.Runs, time.Since(start).Seconds()}}, nil
}

// seedsNamed reads each list as a row of CSV, or else as one label.
func seedsNamed(h *hypergraph.Hypergraph, lists []string) ([]int, error) {
	var seeds []int
	for _, list := range lists {
		reader := csv.NewReader(strings.NewReader(list))
		reader.FieldsPerRecord, reader.LazyQuotes, reader.TrimLeadingSpace = -1, true, true
		rows, err := reader.ReadAll()
		if err != nil {
			return nil, err
		}
		var labels []string
		for _, label := range slices.Concat(rows...) {
			if _, err := h.Nodes(label); err != nil {
				label = norm.NFC.String(strings.TrimSpace(label)) // as the readers do
			}
			if label != "" {
				labels = append(labels, label)
			}
		}
		nodes, err := h.Nodes(labels...)
		if err != nil {
			var whole error
			if nodes, whole = h.Nodes(list); whole != nil {
				return nil, err
			}
		}
		seeds = append(seeds, nodes...)
	}
	if len(seeds) == 0 {
		return nil, errors.New("name at least one node")
	}
	return seeds, nil
}
