package sim

import "hyperseed/engine/internal/rng"

// A dijkstraRunner simulates SIR and Cascade. Their live edges carry a delay, which counts from the infection of the
// source. So a node's time of infection is its distance from the seeds, which Dijkstra's algorithm finds.
type dijkstraRunner struct {
	runState
	Protected
	queue timeQueue
}

func newDijkstraRunner(s runState) *dijkstraRunner {
	s.prepareHits()
	return &dijkstraRunner{runState: s}
}

func (r *dijkstraRunner) Trace(key uint64, seeds []int32) []Infection { return r.trace(r, key, seeds) }

func (r *dijkstraRunner) Add(seeds ...int32) {
	r.queue = r.queue[:0]
	for _, s := range seeds {
		if !r.Stops(Hit{s, -1}) {
			r.reach(s, 0)
			r.queue.push(0, s)
		}
	}
	for len(r.queue) > 0 && !r.done() {
		t, u := r.queue.pop()
		if t == r.time[u] { // otherwise u has been reached sooner since it was queued
			r.spreadFrom(u, t)
		}
	}
}

// spreadFrom follows the live edges that leave u, as far as they arrive before the run ends.
func (r *dijkstraRunner) spreadFrom(u, infectedAt int32) {
	stream, anyHit := rng.Stream(rng.Key(r.key, uint64(u))), r.anyHit[u]
	period := min(r.infectiousPeriod(stream.Uint64()), r.Steps-int(infectedAt))
	delay := 1 + anyHit.Failures(stream.Uint64())
	for delay <= period && !r.stop.Load() {
		t := infectedAt + int32(delay)
		r.hits = r.appendHits(r.hits[:0], u, stream.Uint64(), r.saturation, t)
		for _, h := range r.hits {
			if r.time[h.Node] <= t || r.Stops(h) {
				continue
			}
			r.reach(h.Node, t)
			r.queue.push(t, h.Node)
			if r.causes != nil {
				r.causes[h.Node] = Hit{u, h.Edge}
			}
		}
		delay += 1 + anyHit.Failures(stream.Uint64())
	}
}
