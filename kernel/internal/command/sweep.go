package command

import (
	"context"
	"fmt"
	"path/filepath"
	"strings"

	"hyperseed/engine/spread"
	"hyperseed/engine/support/fault"
	"hyperseed/engine/support/spelling"
	"hyperseed/engine/sweep"
)

type sweepCommand struct {
	Plan   string   `arg:"" help:"The plan, a JSON file."`
	Sbatch []string `arg:"" optional:"" sep:"none" help:"After --: options for sbatch."`
	Out    string   `short:"o" required:"" placeholder:"DIR" help:"The folder for the results."`
	packFlag
	output

	slurmFlags
	Task *int `hidden:"" help:"Run one task of a submitted job."`
}

// packFlag is the flag --pack.
type packFlag struct {
	Pack bool `help:"Copy your own data into the folder, so that anyone who has the folder can verify it. Named data sets are never copied."`
}

func (sweepCommand) Help() string {
	var keys []string
	for _, p := range spread.AllParameters() {
		keys = append(keys, p.Name)
	}
	return `Each point is saved as soon as it is finished. To resume a sweep that was stopped, run the same command again. ` +
		`The results are in DIR/results.csv and DIR/curves.csv.

A plan must have data or generators. Any other key that you leave out has the value that the paper uses:
  {"data": ["davis", "members.csv"],
   "generators": [{"model": "hypercl", "nodes": 1000, "hyperedges": 1000, "theta": 2.1}],
   "processes": ["contact"], "beta": [0.01, 0.05], "steps": [10, 25],
   "algorithms": ["hdd", "degree", "greedy"],
   "k": 5, "runs": 500, "replicates": 3, "rng": 0}

"with" names Go and Python files of your own algorithms and processes, and "read" holds the flags for reading a file, ` +
		`as in {"directed": true, "window": "1h"}. ` +
		`Each parameter of a process is a key: ` + strings.Join(keys, ", ") + `. ` +
		`Each parameter of a built-in algorithm, or of your own, is also a key, as in "samples": [200, 1000]. ` +
		`To give a list to only one algorithm, put its name first, as in "greedy:runs". ` +
		`A goal has the keys of the flags of "seeds", as in "costs": "fee", "budget": [10, 20].

Examples:
  hyperseed sweep plan.json --out results
  hyperseed sweep plan.json --out results --slurm -- --time=2:00:00 --cpus-per-task=4`
}

func (c *sweepCommand) Run(ctx context.Context) error {
	switch {
	case c.Out == "":
		return fault.Argumentf("--out needs a folder")
	case c.Task != nil:
		return sweep.RunTask(spelling.With(ctx, spelling.Plan), c.Plan, c.Out, *c.Task)
	}
	if err := c.check(c.Sbatch); err != nil {
		return err
	}
	return c.run(ctx, c.work)
}

func (c *sweepCommand) work(ctx context.Context) (result, error) {
	ctx = spelling.With(ctx, spelling.Plan)
	plan, err := sweep.ReadPlan(c.Plan)
	if err != nil {
		return result{}, err
	}
	plan.Pack = plan.Pack || c.Pack
	if !c.Slurm {
		return c.report(sweep.Run(ctx, plan, c.Out))
	}
	job, err := sweep.Submit(ctx, plan, c.Out, c.slurmOptions(c.Sbatch))
	if err != nil {
		return result{}, err
	}
	if c.leaves(job) {
		return submitted(job), nil
	}
	return c.report(awaitJob(ctx, job))
}

func (c *sweepCommand) report(results *sweep.Results, err error) (result, error) {
	if err != nil {
		return result{}, err
	}
	const shown = 40
	path := filepath.Join(c.Out, "results.csv")
	return result{
		json: map[string]any{"results": path, "notes": results.Notes, "points": pointsForJSON(results.Points)},
		text: []any{results.Table().Head(shown), fmt.Sprintf("All points (%d) are in %s.", len(results.Points), path)},
	}, nil
}

// pointsForJSON gives an unlimited T as the word that the point's parameters have for it.
func pointsForJSON(points []sweep.Point) (shown []any) {
	type withWord struct {
		sweep.Point
		Steps any `json:"steps"`
	}
	for _, p := range points {
		if p.Steps == spread.Unlimited {
			shown = append(shown, withWord{p, p.Parameters["steps"]})
		} else {
			shown = append(shown, p)
		}
	}
	return shown
}
