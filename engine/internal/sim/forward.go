package sim

import (
	"math/bits"
	"slices"
)

// forwardRunner plays a model that has volleys, step by step.
//
// It plays all prefixes of a list of seeds at once: a node's label is the first
// prefix that has reached it so far. A plain run has only the label 0.
type forwardRunner struct {
	walk
	battery *battery
	seeds   []int32
	label   []int32 // by node, with the darts of this step
	changed []int32 // the nodes whose label this step has lowered, some more than once

	squads  []squad // the players, who are the nodes that spread, with their labels as the step began
	players int
	places  []int32 // by node: where it last was among the players

	sorter []uint64 // a bit for each node, all 0 between uses

	survey
	barrage
}

func newForwardRunner(w walk) *forwardRunner {
	return &forwardRunner{
		walk: w, battery: newBattery(w.Model), label: slices.Clone(w.time), places: make([]int32, w.N),
		sorter: make([]uint64, w.N/64+1), survey: survey{buffer: make([]int32, w.members.Len())}, barrage: newBarrage(w.Model),
	}
}

func (r *forwardRunner) Start(world uint64) {
	r.restart(world)
	r.seeds = r.seeds[:0]
}

func (r *forwardRunner) restart(world uint64) {
	time, label := r.time, r.label
	for _, v := range r.reached {
		time[v], label[v] = unreached, unreached
	}
	r.world, r.reached, r.players = world, r.reached[:0], 0
	r.forget(r.Model)
	r.lift(r.Model)
}

func (r *forwardRunner) Trace(world uint64, seeds []int32) []Infection {
	return r.trace(r, world, seeds)
}

func (r *forwardRunner) Add(seeds ...int32) {
	r.seeds = append(r.seeds, seeds...)
	r.play(r.world, r.seeds, len(r.seeds))
}

func (r *forwardRunner) curve(world uint64, seeds []int32, sizes []int) {
	r.play(world, seeds, len(seeds)-len(sizes)+1)
	clear(sizes)
	for _, v := range r.reached {
		sizes[r.label[v]]++
	}
	for i := 1; i < len(sizes); i++ {
		sizes[i] += sizes[i-1]
	}
}

// play plays a run in which the first together seeds have the label 0, and each later one the next.
func (r *forwardRunner) play(world uint64, seeds []int32, together int) {
	r.restart(world)
	for i, s := range seeds {
		if label := int32(max(i+1-together, 0)); label < r.label[s] {
			r.label[s], r.changed = label, append(r.changed, s)
		}
	}
	r.commit(0)
	for step := 1; step <= r.Steps && r.players > 0 && r.open > 0 && !r.stop.Load(); step++ {
		r.battery.enter(world, step)
		for i := 0; i*squadSize < r.players && !r.stop.Load(); i++ {
			r.throw(&r.squads[i], min(squadSize, r.players-i*squadSize))
		}
		r.bombard()
		if step == r.Steps || r.closesAll() {
			r.conclude(step)
			break
		}
		if r.Kind == Cascade {
			r.players = 0
		}
		r.commit(step)
		r.retire(r.Steps - step)
	}
}

func (r *forwardRunner) throw(s *squad, players int) {
	b := r.battery
	aimed := b.muster(s, players)
	n, darts := b.aim(aimed, r.worst), 0
	if r.causes != nil {
		r.explain(n)
	}
	if r.fallen != nil {
		n = r.queueLong(n)
	}
	for next := 0; next < n; {
		var thrown, kept int
		next, thrown, kept = b.fire(next, n, r.label)
		r.land(b.targets[:kept], b.labels[:kept])
		if darts += thrown; thrown >= salvo && r.Kind == Contact {
			next = r.skipFilled(next, n)
		}
	}
	r.spend(players, aimed, n, darts)
}

// land gives the targets the labels that are lower than their own.
func (r *forwardRunner) land(targets, labels []int32) {
	label, end := r.label, len(r.changed)
	changed := slices.Grow(r.changed, len(targets))[:end+len(targets)]
	for j, v := range targets {
		was, offered := label[v], labels[j]
		label[v], changed[end] = min(was, offered), v
		end += less(offered, was)
	}
	r.changed = changed[:end]
}

// commit ends a step: the nodes whose labels have fallen will spread them from the next.
func (r *forwardRunner) commit(step int) {
	const beyondCache = 4096
	filled := r.filled
	if filled {
		r.relieveAll()
	}
	// Sorting also drops repeats, which for a node that does not join the players nothing else would.
	if filled || len(r.changed) > max(beyondCache, r.N/64) {
		r.sortChanged()
	}
	r.makeRoom(len(r.changed))
	time, labels, places, posts, squads := r.time, r.label, r.places, r.battery.posts, r.squads
	players, reached, closed, closedIncidences := uint(r.players), r.reached, 0, 0
	for _, v := range r.changed {
		label, post, place := labels[v], posts[v], players
		if filled {
			post.chance = r.chanceLeft(post)
		}
		if time[v] == unreached {
			time[v], reached = int32(step), append(reached, v)
			if !filled || post.chance > 0 {
				players++
			}
		} else if old := uint(places[v]); old >= players || squads[old/squadSize].node[old%squadSize] != v { // it has left
			players++
		} else if place = old; squads[old/squadSize].label[old%squadSize] == label {
			continue
		}
		squads[place/squadSize].set(place, v, label, post)
		places[v] = int32(place)
		if label == 0 {
			closed, closedIncidences = closed+1, closedIncidences+int(post.degree)+1
		}
	}
	r.players, r.reached, r.changed = int(players), reached, r.changed[:0]
	r.open, r.openIncidences = r.open-closed, r.openIncidences-closedIncidences
}

// closesAll reports whether this step has given every node the label 0.
func (r *forwardRunner) closesAll() bool {
	return len(r.changed) >= r.open && !slices.ContainsFunc(r.label, func(label int32) bool { return label > 0 })
}

// conclude is commit for a run's last step, after which nobody spreads.
func (r *forwardRunner) conclude(step int) {
	time, end := r.time, len(r.reached)
	reached := slices.Grow(r.reached, len(r.changed))[:end+len(r.changed)]
	for _, v := range r.changed {
		was := time[v]
		time[v], reached[end] = min(was, int32(step)), v
		end += less(unreached-1, was)
	}
	r.reached, r.changed = reached[:end], r.changed[:0]
}

func (r *forwardRunner) makeRoom(more int) {
	for len(r.squads)*squadSize < min(r.players+more, r.N) {
		r.squads = append(r.squads, squad{})
	}
}

// sortChanged lets many new players, and all that is later read of them, go through memory in order.
func (r *forwardRunner) sortChanged() {
	sorter, sorted := r.sorter, r.changed[:0]
	for _, v := range r.changed {
		sorter[v>>6] |= 1 << (v & 63)
	}
	for i, word := range sorter {
		for ; word != 0; word &= word - 1 {
			sorted = append(sorted, int32(64*i+bits.TrailingZeros64(word)))
		}
	}
	clear(sorter)
	r.changed = sorted
}

// explain notes, for a trace, the first dart of the n active nodes that falls on each node.
func (r *forwardRunner) explain(n int) {
	b := r.battery
	for i, u := range b.active.node[:n] {
		row := &b.rows[b.active.row[i]]
		for j := range int(b.counts.draw(row.table, int32(b.keys.count.of(u)>>1))) {
			place := row.place(u, b.keys.darts.of(u), j)
			if v := row.target(u, b.items[place]); r.label[v] == unreached && r.causes[v].Node < 0 {
				if r.causes[v] = (Hit{u, b.active.row[i]}); r.Kind == Cascade {
					r.causes[v].Edge = r.hyperedgeOfContact(u, int(place-row.start))
				}
			}
		}
	}
}

// hyperedgeOfContact returns where u meets number i of its neighbours, counted with repeats.
func (m *Model) hyperedgeOfContact(u int32, i int) int32 {
	edges := m.incident.At(u)
	for i >= m.members.Size(edges[0])-1 {
		i, edges = i-(m.members.Size(edges[0])-1), edges[1:]
	}
	return edges[0]
}
