package sweep

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"hyperseed/engine/support/atomicfile"
	"hyperseed/engine/support/paths"
)

const (
	batchesFolder = "slurm"
	batchFile     = "batch.json"
	planFile      = "plan.json"
)

// submissionTime is how long we wait for the job of a new batch to appear in Slurm's queue.
const submissionTime = time.Minute

// A batch is one submission to Slurm. Its files are in the subfolder slurm/NUMBER of the sweep's folder.
type batch struct {
	dir   string
	Job   job     `json:"job"`
	Tasks [][]int `json:"tasks"` // the points of each task
	Code  code    `json:"code,omitzero"`

	// With these fields, the job can be found in the queue even if its number was never saved.
	Script   string `json:"script,omitempty"`
	Clusters string `json:"clusters,omitempty"`
	Refused  bool   `json:"refused,omitempty"` // sbatch has ended, and no job was seen
}

func (b *batch) path() string { return filepath.Join(b.dir, batchFile) }

func (b *batch) script() script { return script{filepath.Join(b.dir, b.Script), b.Clusters} }

func readBatch(dir string) (*batch, error) {
	b := &batch{dir: dir}
	data, err := os.ReadFile(b.path())
	if err != nil {
		return nil, err
	}
	return b, json.Unmarshal(data, b)
}

// latestBatch returns the number of the last submission. If the job of that
// submission is still queued or running, it also returns the submission.
func latestBatch(ctx context.Context, dir string, o SlurmOptions) (number int, active *batch, err error) {
	entries, err := os.ReadDir(filepath.Join(dir, batchesFolder))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return 0, nil, err
	}
	for _, entry := range entries {
		n, _ := strconv.Atoi(entry.Name())
		if paths.Exists(filepath.Join(dir, batchesFolder, entry.Name(), batchFile)) {
			number = max(number, n)
		}
	}
	b, err := readBatch(filepath.Join(dir, batchesFolder, strconv.Itoa(number)))
	if err != nil {
		return number, nil, nil // there is no readable submission to wait for
	}
	if err := b.recoverJob(ctx, o); err != nil || b.Job.ID == "" {
		return number, nil, err
	}
	if _, running, err := b.Job.states(ctx); !running {
		return number, nil, err
	}
	return number, b, nil
}

// recoverJob looks in the queue for the job of a batch that has no job number. The number is
// missing if the command that submitted the batch was stopped, or has not finished yet.
func (b *batch) recoverJob(ctx context.Context, o SlurmOptions) error {
	began := time.Now()
	if file, err := os.Stat(b.path()); err == nil && file.ModTime().Before(began) {
		began = file.ModTime()
	}
	for try := 0; b.Job.ID == "" && b.Script != ""; try++ {
		found, err := b.script().find(ctx)
		switch {
		case found.ID != "":
			b.Job = found
			return saveJSON(b.path(), b)
		case b.Refused:
			return nil
		case err != nil, time.Since(began) > submissionTime:
			return err
		case try == 1:
			o.say("A submission of this sweep has just begun; waiting up to a minute for its job.")
		}
		if err := sleep(ctx, sbatchPause); err != nil {
			return err
		}
		if now, err := readBatch(b.dir); err == nil {
			*b = *now
		}
	}
	return nil
}

// reserve tries to take the batch's number, and reports whether it succeeded.
// Another submission that runs at the same time may take the number first.
func (b *batch) reserve(o SlurmOptions) (bool, error) {
	b.Script = "job-" + rand.Text()[:12] + ".sh"
	b.Clusters = clustersOf(o.Sbatch)
	if err := saveFirst(b.path(), b); err != nil {
		return false, err
	}
	winner, err := readBatch(b.dir)
	return err == nil && winner.Script == b.Script, nil
}

// submit writes the batch's files and calls sbatch.
func (b *batch) submit(ctx context.Context, plan Plan, results string, o SlurmOptions, array bool) error {
	args := []string{"--job-name=hyperseed", "--open-mode=append", "--output=" + outputPattern(b.dir, array)}
	if array {
		args = append(args, fmt.Sprintf("--array=0-%d", len(b.Tasks)-1))
	}
	err := b.write(plan, results, o.Program)
	if err != nil {
		b.Refused = true
	} else {
		b.Job, err = sbatch(ctx, slices.Concat(args, o.Sbatch), b.script(), o.Log)
		_, b.Refused = errors.AsType[refusal](err)
	}
	if saveErr := saveJSON(b.path(), b); err == nil && saveErr != nil {
		return fmt.Errorf("job %s was submitted, but: %w", b.Job.ID, saveErr)
	}
	return err
}

// write saves the script and a copy of the plan. The tasks read the copy, so later edits to the plan do not affect them.
func (b *batch) write(plan Plan, results, program string) (err error) {
	if program == "" {
		if program, err = os.Executable(); err != nil {
			return err
		}
	}
	if plan, err = plan.from("."); err != nil {
		return err
	}
	planPath := filepath.Join(b.dir, planFile)
	// sbatch reads #SBATCH lines only above the first command. The paths come later, so a strange path cannot add an option.
	text := fmt.Sprintf(`#!/bin/sh
set -eu
task=${SLURM_ARRAY_TASK_ID:-0}
exec >>%s"$task.log" 2>&1
export GOMAXPROCS="${SLURM_CPUS_PER_TASK:-${SLURM_CPUS_ON_NODE:-}}"
%sexec %s sweep %s --out %s --task "$task"
`, shellQuote(filepath.Join(b.dir, "task-")), exports(), shellQuote(program), shellQuote(planPath), shellQuote(results))
	return errors.Join(saveJSON(planPath, plan), atomicfile.Write(b.script().path, []byte(text)))
}

// exports returns the shell commands that set the environment variables which a task needs.
// The script must set them itself, because the user may tell sbatch to pass on no variables.
func exports() string {
	var lines strings.Builder
	for _, name := range []string{
		"HYPERSEED_DATA", "HYPERSEED_OFFLINE", "HYPERSEED_MIRROR", "HYPERSEED_MEMORY", "HYPERSEED_COMPILE_CACHE",
		"HYPERSEED_PYTHON", "PYTHONPATH", "XDG_CACHE_HOME", "HOME",
	} {
		if value := os.Getenv(name); value != "" {
			fmt.Fprintf(&lines, "export %s=%s\n", name, shellQuote(withAbsolutePaths(name, value)))
		}
	}
	return lines.String()
}

// withAbsolutePaths returns a variable's value for a task, which starts in another folder if sbatch is given --chdir.
func withAbsolutePaths(name, value string) string {
	var list []string
	switch {
	case name == "PYTHONPATH":
		list = filepath.SplitList(value)
	case name == "HYPERSEED_DATA", name == "HYPERSEED_PYTHON" && filepath.Base(value) != value: // a bare name is looked up on PATH
		list = []string{value}
	default:
		return value
	}
	for i, path := range list {
		if absolute, err := filepath.Abs(path); err == nil {
			list[i] = absolute
		}
	}
	return strings.Join(list, string(os.PathListSeparator))
}
