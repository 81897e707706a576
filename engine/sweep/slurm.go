package sweep

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// This file is all that talks to Slurm's commands.

func slurm(ctx context.Context, command string, args ...string) (string, error) {
	path, err := exec.LookPath(command)
	if err != nil {
		return "", fmt.Errorf("%s was not found: run this on a login node of a Slurm cluster", command)
	}
	var stderr bytes.Buffer
	cmd := exec.CommandContext(ctx, path, args...)
	cmd.Stderr = &stderr
	// A user's SQUEUE_PARTITION and the like would hide the job.
	cmd.Env = slices.DeleteFunc(cmd.Environ(), func(v string) bool { return strings.HasPrefix(v, "SQUEUE_") })
	out, err := cmd.Output()
	if ctx.Err() != nil {
		return "", ctx.Err()
	}
	if err != nil {
		return "", fmt.Errorf("%s failed: %s", command, cmp.Or(strings.TrimSpace(stderr.String()), err.Error()))
	}
	return strings.TrimSpace(string(out)), nil
}

var arrayLimits = regexp.MustCompile(`(?m)^MaxArraySize\s*=\s*(\d+)|\bmax_array_tasks=(\d+)`)

// arrayLimit returns how many tasks an array may have: 0 if the cluster has no arrays.
func arrayLimit(ctx context.Context) (int, error) {
	config, err := slurm(ctx, "scontrol", "show", "config")
	if err != nil {
		return 0, err
	}
	limit := maxPoints
	for _, match := range arrayLimits.FindAllStringSubmatch(config, -1) {
		n, _ := strconv.Atoi(match[1] + match[2])
		limit = min(limit, n)
	}
	return limit, nil
}

// A job is what sbatch started.
type job struct {
	ID      string `json:"id"`
	Cluster string `json:"cluster,omitempty"`
}

var jobLine = regexp.MustCompile(`(?m)^(\d+)(?:;(\S+))?$`)

func sbatch(ctx context.Context, args []string) (job, error) {
	// Once begun, it must not be cut off before the job's number is known.
	out, err := slurm(context.WithoutCancel(ctx), "sbatch", append([]string{"--parsable"}, args...)...)
	if err != nil {
		return job{}, err
	}
	match := jobLine.FindStringSubmatch(out)
	if match == nil {
		return job{}, fmt.Errorf("sbatch started no job; it said %q", out)
	}
	return job{match[1], match[2]}, nil
}

// endStates are those of a task that will do no more.
var endStates = []string{"COMPLETED", "FAILED", "CANCELLED", "TIMEOUT", "OUT_OF_MEMORY", "NODE_FAIL", "BOOT_FAIL", "DEADLINE", "PREEMPTED", "REVOKED"}

// states returns the state of each task that Slurm still remembers, and
// whether any has yet to end.
func (j job) states(ctx context.Context) (states map[int]string, active bool, err error) {
	args := []string{"--noheader", "--array", "--states=all", "--format=%K %T", "--jobs=" + j.ID}
	if j.Cluster != "" {
		args = append(args, "--clusters="+j.Cluster)
	}
	out, err := slurm(ctx, "squeue", args...)
	if err != nil && !strings.Contains(err.Error(), "Invalid job id") {
		return nil, false, err
	}
	states = map[int]string{}
	for line := range strings.Lines(out) {
		if fields := strings.Fields(line); len(fields) == 2 && fields[0] != "CLUSTER:" {
			task, _ := strconv.Atoi(fields[0]) // "N/A" outside an array, which is task 0
			states[task] = fields[1]
			active = active || !slices.Contains(endStates, fields[1])
		}
	}
	return states, active, nil
}

// shellQuote makes any text one word for sh.
func shellQuote(text string) string { return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'" }

// outputPattern returns sbatch's name for the logs in a folder. In it % starts
// a placeholder, and a backslash cannot be written at all.
func outputPattern(dir string, array bool) string {
	if strings.Contains(dir, `\`) {
		return "/dev/null"
	}
	task := "0"
	if array {
		task = "%a"
	}
	return strings.ReplaceAll(dir, "%", "%%") + "/task-" + task + ".log"
}
