package command

import (
	"context"
	"errors"

	"hyperseed/engine/support/fault"
	"hyperseed/engine/sweep"
)

// slurmFlags send a command's points to a cluster.
type slurmFlags struct {
	Slurm  bool `group:"On a cluster:" help:"Submit the missing points as a Slurm job array, and wait for it. Everything after -- is passed to sbatch."`
	NoWait bool `group:"On a cluster:" help:"Return as soon as the job is submitted. To get the results later, run the same command again."`
	Tasks  *int `group:"On a cluster:" placeholder:"100" help:"The largest number of tasks in the job array."`
}

func (f slurmFlags) check(sbatch []string) error {
	switch {
	case !f.Slurm && (f.NoWait || f.Tasks != nil || len(sbatch) > 0):
		return fault.Argumentf("--no-wait, --tasks and options for sbatch need --slurm")
	case f.Tasks != nil && *f.Tasks < 1:
		return fault.Argumentf("--tasks must be at least 1, not %d", *f.Tasks)
	}
	return nil
}

func (f slurmFlags) slurmOptions(sbatch []string) sweep.SlurmOptions {
	options := sweep.SlurmOptions{Sbatch: sbatch}
	if f.Tasks != nil {
		options.Tasks = *f.Tasks
	}
	return options
}

// leaves reports whether the command should return while the job is still running.
func (f slurmFlags) leaves(job *sweep.Job) bool { return f.NoWait && job.ID != "" }

func submitted(job *sweep.Job) result {
	return result{json: map[string]any{"job": job.ID, "tasks": job.Tasks, "points": job.Points}, text: []any{job}}
}

func awaitJob(ctx context.Context, job *sweep.Job) (*sweep.Results, error) {
	remark(ctx, "%s", job)
	results, err := job.Wait(ctx)
	if errors.Is(err, context.Canceled) {
		remark(ctx, "Job %s keeps running. To wait for it, run the same command again. To end it, run \"scancel %[1]s\".", job.ID)
	}
	return results, err
}
