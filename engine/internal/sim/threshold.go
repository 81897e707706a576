package sim

import "math"

// thresholdRunner plays the threshold process, which has no random choices.
type thresholdRunner struct {
	walk
	seeds   []int32
	missing []int32 // by hyperedge: how many more members set it off
	counted int     // how many of the reached nodes have been taken off missing
}

func newThresholdRunner(w walk) *thresholdRunner {
	r := &thresholdRunner{walk: w, missing: make([]int32, w.members.Len())}
	for e := range r.missing {
		r.missing[e] = r.quorum(int32(e))
	}
	return r
}

func (r *thresholdRunner) Start(world uint64) {
	r.restart(world)
	r.seeds = r.seeds[:0]
}

func (r *thresholdRunner) restart(world uint64) {
	for _, u := range r.reached[:r.counted] {
		for _, e := range r.incident.At(u) {
			r.missing[e]++
		}
	}
	r.counted = 0
	r.walk.Start(world)
}

func (r *thresholdRunner) Trace(world uint64, seeds []int32) []Infection {
	return r.trace(r, world, seeds)
}

func (r *thresholdRunner) Add(seeds ...int32) {
	r.restart(r.world)
	r.seeds = append(r.seeds, seeds...)
	for _, s := range r.seeds {
		r.lower(s, 0)
	}
	// The reached nodes are in order of time, so they serve as the queue.
	for ; r.counted < len(r.reached) && int(r.time[r.reached[r.counted]]) < r.Steps && !r.settled(); r.counted++ {
		u := r.reached[r.counted]
		for _, e := range r.incident.At(u) {
			if r.missing[e]--; r.missing[e] == 0 {
				r.fire(e, r.time[u]+1)
			}
		}
	}
}

// quorum is ⌈θ·size⌉. The slack keeps 0.28·25 from rounding up to 8.
func (r *thresholdRunner) quorum(e int32) int32 {
	return max(1, int32(math.Ceil(r.Theta*float64(r.members.Size(e))*(1-1e-12))))
}

func (r *thresholdRunner) fire(e, t int32) {
	for _, v := range r.members.At(e) {
		if r.time[v] == unreached {
			r.lower(v, t)
			if r.causes != nil {
				r.causes[v] = hit{-1, e}
			}
		}
	}
}
