package command

import (
	"context"
	"errors"

	"hyperseed/engine/benchmark"
	"hyperseed/engine/support/fault"
	"hyperseed/engine/sweep"
)

type verifyCommand struct {
	Dir    string   `arg:"" help:"The folder of a benchmark or a sweep."`
	Sample *int     `placeholder:"N" help:"Compute only this many points again, chosen at random. The default is all of them."`
	RNG    uint64   `name:"rng" default:"0" help:"The random seed that chooses the sample."`
	Data   []string `sep:"none" type:"path" placeholder:"PATH" help:"A file, or a folder of files, that the results need but do not hold. You can repeat this flag."`
	output
}

func (verifyCommand) Help() string {
	return `Each result is identical, agrees within its errors, or differs. Running times are not compared. ` +
		`The exit status is 1 if anything differs, or if anything could not be checked. The folder is not changed.

The command runs the Go and Python files that the folder holds, so use it only on a folder whose code you trust.

Examples:
  hyperseed verify tables
  hyperseed verify tables --sample 10 --data ~/Downloads`
}

func (c *verifyCommand) Run(ctx context.Context) error {
	if c.Sample != nil && *c.Sample < 1 {
		return fault.Argumentf("--sample must be at least 1, not %d", *c.Sample)
	}
	var v *sweep.Verification
	err := c.run(ctx, func(ctx context.Context) (_ result, err error) {
		if v, err = benchmark.Verify(ctx, c.Dir, sweep.VerifyOptions{Sample: valueOf(c.Sample), RNG: c.RNG, Data: c.Data}); err != nil {
			return result{}, err
		}
		return result{text: []any{v}, json: struct {
			Identical  int             `json:"identical"`
			Agrees     int             `json:"agrees"`
			Differs    int             `json:"differs"`
			NotChecked int             `json:"not_checked"`
			Findings   []sweep.Finding `json:"findings"`
			Notes      []string        `json:"notes"`
		}{
			v.Count(sweep.Identical), v.Count(sweep.Agrees), v.Count(sweep.Differs), v.Count(sweep.NotChecked),
			append([]sweep.Finding{}, v.Findings...), append([]string{}, v.Notes...),
		}}, nil
	})
	switch {
	case err != nil:
		return err
	case v.Count(sweep.Differs) > 0:
		return errors.New("some results differ")
	case v.Count(sweep.NotChecked) > 0:
		return errors.New("some results could not be checked; if their data is missing, give it with --data")
	case len(v.Findings) == 0:
		return errors.New("the folder has no results yet")
	}
	return nil
}
