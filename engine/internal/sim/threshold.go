package sim

import "math"

// thresholdRunner plays the threshold process, which has no random choices.
type thresholdRunner struct {
	walk
	seeds   []int32
	active  []int32 // by hyperedge: its members that have been counted
	touched []int32 // the hyperedges with a count
}

func (r *thresholdRunner) Start(world uint64) {
	r.walk.Start(world)
	r.seeds = r.seeds[:0]
}

func (r *thresholdRunner) Trace(world uint64, seeds []int32) []Infection {
	return r.trace(r, world, seeds)
}

func (r *thresholdRunner) Add(seeds ...int32) {
	r.walk.Start(r.world)
	for _, e := range r.touched {
		r.active[e] = 0
	}
	r.seeds, r.touched = append(r.seeds, seeds...), r.touched[:0]
	for _, s := range r.seeds {
		r.lower(s, 0)
	}
	// The reached nodes are in order of time, so they serve as the queue.
	for i := 0; i < len(r.reached) && int(r.time[r.reached[i]]) < r.Steps && !r.settled(); i++ {
		u := r.reached[i]
		for _, e := range r.incident.At(u) {
			if r.active[e]++; r.active[e] == 1 {
				r.touched = append(r.touched, e)
			}
			if r.active[e] == r.quorum(e) {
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
