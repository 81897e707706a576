package sim

// timedRunner plays the contact and reactive processes.
//
// A node's successful steps are drawn backwards from the last step, down to
// the time of its infection. If it later turns out to be infected earlier, as
// when a seed is added, the drawing goes on from where it stopped. So nodes
// may be taken in any order, no step is drawn twice or in vain, and a whole
// curve costs as much as its last point.
type timedRunner struct {
	walk
	pending    []pending // by node
	queue      []int32   // a ring of the nodes whose pending step follows their time
	head, tail int
}

// pending is a node's latest successful step that has not been played.
type pending struct {
	stream Stream
	step   int
}

func (r *timedRunner) Start(world uint64) {
	r.walk.Start(world)
	r.head, r.tail = 0, 0
}

func (r *timedRunner) Trace(world uint64, seeds []int32) []Infection { return r.trace(r, world, seeds) }

func (r *timedRunner) Add(seeds ...int32) {
	for _, s := range seeds {
		r.infect(s, 0)
	}
	for r.head != r.tail && !r.settled() {
		u := r.queue[r.head]
		r.head = r.after(r.head)
		r.play(u)
	}
}

func (r *timedRunner) play(u int32) {
	p, infected, active := r.pending[u], int(r.time[u]), r.active[u]
	for p.step > infected && !r.stop.Load() {
		t, random := int32(p.step), p.stream.Uint64()
		p.step -= 1 + active.failures(p.stream.Uint64())
		r.hits = r.burst(r.hits[:0], u, random, r.full, t)
		for _, h := range r.hits {
			if r.time[h.node] > t {
				r.infect(h.node, t)
				if r.causes != nil {
					r.causes[h.node] = hit{u, h.edge}
				}
			}
		}
	}
	r.pending[u] = p
}

func (r *timedRunner) infect(v, t int32) {
	p, before := &r.pending[v], r.time[v]
	if before == unreached {
		p.stream = Stream(Key(r.world, uint64(v)))
		p.step = r.Steps - r.active[v].failures(p.stream.Uint64())
		r.reached = append(r.reached, v)
	}
	r.time[v] = t
	if queued := p.step > int(before); !queued && p.step > int(t) {
		r.queue[r.tail] = v
		r.tail = r.after(r.tail)
	}
}

func (r *timedRunner) after(i int) int {
	if i++; i == len(r.queue) {
		return 0
	}
	return i
}
