package jupyter

import (
	"context"
	"sync"
	"time"
)

// A queue holds the requests that wait for their turn.
type queue struct {
	arrived chan struct{}

	mu          sync.Mutex
	waiting     []*request
	lastArrival time.Time
}

func newQueue() queue { return queue{arrived: make(chan struct{}, 1)} }

func (q *queue) push(r *request) {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.waiting, q.lastArrival = append(q.waiting, r), time.Now()
	select {
	case q.arrived <- struct{}{}:
	default:
	}
}

// peek returns the next request, or nil.
func (q *queue) peek() *request {
	q.mu.Lock()
	defer q.mu.Unlock()
	if len(q.waiting) == 0 {
		return nil
	}
	return q.waiting[0]
}

// pop waits for the next request, and returns nil once ctx is cancelled. It has only one caller.
func (q *queue) pop(ctx context.Context) *request {
	for ctx.Err() == nil {
		if r := q.peek(); r != nil {
			q.mu.Lock()
			q.waiting[0], q.waiting = nil, q.waiting[1:]
			q.mu.Unlock()
			return r
		}
		select {
		case <-q.arrived:
		case <-ctx.Done():
		}
	}
	return nil
}

// abort marks the waiting requests, so that no more cells of a Run All follow a failed one.
// A cell can fail before the front end has sent the rest, so it first waits for a lull.
func (q *queue) abort() {
	const lull, longest = 50 * time.Millisecond, time.Second
	q.mu.Lock()
	defer q.mu.Unlock()
	for start := time.Now(); time.Since(q.lastArrival) < lull && time.Since(start) < longest; {
		rest := lull - time.Since(q.lastArrival)
		q.mu.Unlock()
		time.Sleep(rest)
		q.mu.Lock()
	}
	for _, r := range q.waiting {
		r.aborted = true
	}
}
