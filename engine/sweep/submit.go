package sweep

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"hyperseed/engine/support/fault"
)

// SlurmOptions is the optional last argument of [Submit].
type SlurmOptions struct {
	// Sbatch are options for sbatch, such as "--time=2:00:00".
	Sbatch []string
	// Tasks is the largest number of tasks in the job array; 0 means 100. If the
	// cluster has a lower limit, that limit applies.
	Tasks int
	// Program is the hyperseed binary that the tasks run. The default is the running binary.
	Program string
	// Log receives the warnings of sbatch, and the reasons why the job is waiting. If it is nil, they go to standard error.
	Log io.Writer
}

func (o SlurmOptions) say(text string, args ...any) { _, _ = fmt.Fprintf(o.Log, text+"\n", args...) }

// A Job is a sweep's job array on a Slurm cluster.
type Job struct {
	ID      string // Slurm's number for it; empty if no point was missing
	Tasks   int
	Points  int  // how many points the tasks must compute
	Earlier bool // whether an earlier call submitted it

	folder  *folder
	batch   *batch
	options *SlurmOptions
}

// Submit sends the points that are missing from dir to Slurm, as one job array. If an earlier
// job for dir is still queued or running, Submit returns that job instead. The program,
// the data and dir must be on a file system that the cluster's machines can read.
func Submit(ctx context.Context, plan Plan, dir string, options ...SlurmOptions) (*Job, error) {
	return submit(ctx, plan, dir, options, func(ctx context.Context) (*grid, error) { return newGrid(ctx, plan, gridOptions{}) })
}

func submit(ctx context.Context, plan Plan, dir string, options []SlurmOptions, gridOfPlan func(context.Context) (*grid, error)) (*Job, error) {
	var o SlurmOptions
	if len(options) > 0 {
		o = options[0]
	}
	o.Log = cmp.Or[io.Writer](o.Log, os.Stderr)
	if err := o.check(plan, dir); err != nil {
		return nil, err
	}
	limit, err := arrayLimit(ctx)
	if err != nil {
		return nil, err
	}
	g, err := gridOfPlan(ctx)
	if err != nil {
		return nil, err
	}
	if dir, err = filepath.Abs(dir); err != nil {
		return nil, err
	}
	if err := g.prepareFor(ctx, dir); err != nil {
		return nil, err
	}
	f, err := openFor(ctx, dir, g)
	if err != nil {
		return nil, err
	}
	for taken := 0; ; {
		number, earlier, err := latestBatch(ctx, dir, o)
		if earlier != nil && earlier.Code.Attributes == nil { // release ac35e68 submitted it
			earlier.Code.Attributes = f.FirstAttributes
		}
		switch {
		case err != nil:
			return nil, err
		case earlier != nil && !earlier.Code.equal(g.code):
			return nil, fmt.Errorf(`job %s is still working on this sweep with another version of its code, or with other attributes of its data; `+
				`let it end, or end it with "scancel %[1]s"`, earlier.Job.ID)
		case earlier != nil:
			f.news = append(f.migrationNote(), f.reuse(len(slices.Concat(earlier.Tasks...)))...)
			return earlier.asJob(f, o, true), f.adopt(ctx, g)
		}
		missing, err := f.claim(ctx, g) // this must follow latestBatch, because the last job may just have saved more points
		if err != nil {
			return nil, err
		}
		taken = max(taken, number) + 1
		b := &batch{dir: filepath.Join(dir, batchesFolder, strconv.Itoa(taken)), Code: g.code}
		if len(missing) == 0 {
			return b.asJob(f, o, false), nil
		}
		if err := f.checkWritable(); err != nil {
			return nil, err
		}
		if plan.With, err = f.prepareFiles(ctx, g); err != nil {
			return nil, err
		}
		tasks := min(len(missing), max(limit, 1), cmp.Or(o.Tasks, 100))
		for task := range tasks {
			b.Tasks = append(b.Tasks, missing[task*len(missing)/tasks:(task+1)*len(missing)/tasks])
		}
		reserved, err := b.reserve(o)
		if err != nil {
			return nil, err
		}
		if !reserved {
			continue // another submission took the number, so look for its job
		}
		if err := b.submit(ctx, plan, dir, o, limit > 0); err != nil {
			return nil, err
		}
		return b.asJob(f, o, false), nil
	}
}

// prepareFiles loads the snapshots of the plan's files, which compiles those in Go for the tasks, and returns their paths.
func (f *folder) prepareFiles(ctx context.Context, g *grid) (paths []string, err error) {
	for _, file := range g.files {
		paths = append(paths, f.snapshot(file))
	}
	_, _, err = loadUsersFiles(ctx, paths, f)
	return paths, err
}

func (o SlurmOptions) check(plan Plan, dir string) error {
	switch {
	case dir == "":
		return fault.Argumentf("a Slurm job needs a folder for its results")
	case len(plan.Hypergraphs) > 0:
		return fault.Argumentf("a Slurm job cannot see the plan's Hypergraphs: save them with format.Write, and list the files in Data")
	case o.Tasks < 0:
		return fault.Argumentf("the number of tasks is %d, but must not be negative", o.Tasks)
	}
	for _, option := range o.Sbatch {
		if strings.HasPrefix(option, "--arr") || strings.HasPrefix(option, "-a") || strings.HasPrefix(option, "--wrap") {
			return fault.Argumentf("the sbatch option %s cannot be used: hyperseed makes the array, and --tasks limits its size", option)
		}
	}
	if len(o.Sbatch) > 0 && !strings.HasPrefix(o.Sbatch[0], "-") {
		return fault.Argumentf("%q is not an sbatch option", o.Sbatch[0])
	}
	return nil
}

func (b *batch) asJob(f *folder, o SlurmOptions, earlier bool) *Job {
	return &Job{ID: b.Job.ID, Tasks: len(b.Tasks), Points: len(slices.Concat(b.Tasks...)), Earlier: earlier, folder: f, batch: b, options: &o}
}

// RunTask computes the points of one task of a job. The script that [Submit]
// writes calls RunTask through the command "hyperseed sweep --task".
//
// This is for hyperseed's own use.
func RunTask(ctx context.Context, planPath, dir string, task int) error {
	b, err := readBatch(filepath.Dir(planPath))
	if err != nil {
		return err
	}
	if task < 0 || task >= len(b.Tasks) {
		return fmt.Errorf("the job has no task %d", task)
	}
	plan, err := ReadPlan(planPath)
	if err != nil {
		return err
	}
	stored, err := openFolder(dir)
	if err != nil {
		return err
	}
	g, err := newGrid(ctx, plan, gridOptions{averaged: stored.Design.Averaged, snapshots: stored})
	if err != nil {
		return err
	}
	// The user's files are copies, so only a declared file can have changed. The job's points would then be of no use.
	declares := slices.ContainsFunc(g.files, func(file userFile) bool { return len(file.declared) > 0 })
	if declares && (!maps.Equal(g.code.Algorithms, b.Code.Algorithms) || !maps.Equal(g.code.Processes, b.Code.Processes)) {
		return errors.New("a file that your code declares has changed since the job was submitted; submit the job again")
	}
	f, err := openFor(ctx, dir, g)
	if err != nil {
		return err
	}
	f.Code = g.code // use the code that was submitted, even if other code has run in the folder since then
	return g.compute(ctx, f.lacking(b.Tasks[task]), f.save)
}
