// Package progress lets long computations say how far they have come.
//
// A [Reporter] travels in a context, so that engine calls need no argument
// for it and cost next to nothing when nobody listens.
package progress

import (
	"context"
	"sync"
	"sync/atomic"
)

// A Reporter is told that done of a task's total units are finished. A task
// starts with done == 0 and ends with done == total, exactly once, even if it
// fails. A Reporter may be called from any goroutine, but never twice at once
// for one task.
type Reporter func(task string, done, total int64)

type reporterKey struct{}

// With returns a context whose tasks report to r. A nil r silences them.
func With(ctx context.Context, r Reporter) context.Context {
	return context.WithValue(ctx, reporterKey{}, r)
}

// maxReports bounds how often one task calls its Reporter.
const maxReports = 1000

// A Task counts finished work. It is safe for concurrent use.
type Task struct {
	name   string
	total  int64
	report Reporter
	done   atomic.Int64
	due    atomic.Int64 // the count at which the next report is worth making

	mu    sync.Mutex
	ended bool
}

// Start begins a task of total units, or of one unit if total is not
// positive. The caller must call [Task.Done].
func Start(ctx context.Context, task string, total int64) *Task {
	report, _ := ctx.Value(reporterKey{}).(Reporter)
	t := &Task{name: task, total: max(total, 1), report: report}
	if report != nil {
		report(t.name, 0, t.total)
	}
	return t
}

// Add records n more finished units. It never ends the task, so a total that
// was only a guess does no harm.
func (t *Task) Add(n int64) {
	if t.report == nil || t.done.Add(n) < t.due.Load() {
		return
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	done := t.done.Load()
	t.due.Store(done + t.total/maxReports)
	if done = min(done, t.total-1); !t.ended && done > 0 {
		t.report(t.name, done, t.total)
	}
}

// Done ends the task. Later calls do nothing.
func (t *Task) Done() {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.report != nil && !t.ended {
		t.ended = true
		t.report(t.name, t.total, t.total)
	}
}
