package sweep

import (
	"context"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"hyperseed/engine/progress"
)

const (
	// Polling slows down, since a cluster's controller is shared.
	firstPause, longestPause = 250 * time.Millisecond, 30 * time.Second
	// A busy controller may fail to answer this often in a row.
	maxSilences = 10
	// A network file system may take this long to show the last points.
	settling = 2 * time.Second
)

// String says what was submitted.
func (j *Job) String() string {
	switch {
	case j.ID == "":
		return "No point is missing, so nothing was submitted."
	case j.Earlier:
		return fmt.Sprintf("Job %s is already working on this sweep (points: %d, tasks: %d).", j.ID, j.Points, j.Tasks)
	}
	return fmt.Sprintf("Submitted job %s (points: %d, tasks: %d).", j.ID, j.Points, j.Tasks)
}

// Wait returns the results once the job has ended, and writes their tables as
// [Run] does. If points are missing, the error lists the tasks that failed.
// Cancelling ctx leaves the job running.
func (j *Job) Wait(ctx context.Context) (*Results, error) {
	if j.ID == "" {
		return j.folder.finish()
	}
	states, err := j.untilEnd(ctx)
	if err != nil {
		return nil, err
	}
	if len(j.failures(states)) > 0 {
		if err := sleep(ctx, settling); err != nil {
			return nil, err
		}
	}
	failures := j.failures(states)
	if len(failures) == 0 {
		return j.folder.finish()
	}
	const listed = 10
	report := strings.Join(failures[:min(len(failures), listed)], "\n  ")
	if len(failures) > listed {
		report += "\n  …"
	}
	return nil, fmt.Errorf("%d of the %d tasks of job %s failed:\n  %s\nTheir logs are in %s. Submitting the sweep again runs only the missing points",
		len(failures), j.Tasks, j.ID, report, j.batch.dir)
}

// untilEnd returns the last state that was seen of each task.
func (j *Job) untilEnd(ctx context.Context) (map[int]string, error) {
	size := j.folder.Design.size()
	task := progress.Start(ctx, "Slurm job "+j.ID, int64(j.Points))
	defer task.Done()
	seen, reported, silences := map[int]string{}, size-j.Points, 0
	for pause := firstPause; ; pause = min(pause*6/5, longestPause) {
		states, active, err := j.batch.Job.states(ctx)
		maps.Copy(seen, states)
		if err == nil && !active {
			return seen, nil
		}
		if silences++; err == nil {
			silences = 0
		} else if silences == maxSilences {
			return nil, fmt.Errorf("lost sight of job %s, which may still be running: %w", j.ID, err)
		}
		saved, _ := fs.Glob(os.DirFS(filepath.Join(j.folder.dir, pointsFolder)), "*.json")
		if len(saved) > reported {
			task.Add(int64(len(saved) - reported))
			reported = len(saved)
		}
		if err := sleep(ctx, pause); err != nil {
			return nil, err
		}
	}
}

// failures describes each task that left points undone.
func (j *Job) failures(states map[int]string) []string {
	var failures []string
	for task, points := range j.batch.Tasks {
		lacking := j.folder.lacking(points)
		if len(lacking) == 0 {
			continue
		}
		text := fmt.Sprintf("task %d left %d of its %d points", task, len(lacking), len(points))
		if slices.Contains(endStates, states[task]) {
			text += " (" + states[task] + ")"
		}
		log, _ := os.ReadFile(filepath.Join(j.batch.dir, fmt.Sprintf("task-%d.log", task)))
		if said := strings.TrimSpace(string(log)); said != "" {
			text += ": " + said[strings.LastIndexByte(said, '\n')+1:]
		}
		failures = append(failures, text)
	}
	return failures
}

func sleep(ctx context.Context, d time.Duration) error {
	select {
	case <-ctx.Done():
		return ctx.Err()
	case <-time.After(d):
		return nil
	}
}
