package sim

import "sync/atomic"

// A Reverser draws reverse sets of a coverage process: the nodes that, as the
// only seed, would reach a given root.
//
// It walks back from the root, and a node's time is its lag: how many steps
// before the end it must be infected. Coins are drawn as they are met, since
// none is met twice. The hyperedge that a node picks in a step can be met from
// several of its members, so it is a hash of the world, the node and the step.
type Reverser struct {
	walk
	agenda agenda
	coins  Stream
	// Work counts the coins drawn and hyperedges passed, in units of a coin.
	Work int
	// If Marked is not nil, a walk is given up once it has met Enough marked nodes.
	Marked []bool
	Enough int
}

// NewReverser returns a Reverser that gives up, leaving nonsense, once stop is set.
func (m *Model) NewReverser(stop *atomic.Bool) *Reverser { return &Reverser{walk: newWalk(m, stop)} }

// Set returns the reverse set of root, valid until the next call. Its worlds
// are not those of a [Runner], but have the same distribution. It returns nil
// for a walk that was given up.
func (r *Reverser) Set(world uint64, root int32) []int32 {
	r.Start(world)
	r.coins, r.agenda = Stream(world), r.agenda[:0]
	r.lower(root, 0)
	r.expand(root, 0)
	for seen, met := 0, 0; ; {
		for ; r.Marked != nil && seen < len(r.reached); seen++ {
			if r.Marked[r.reached[seen]] {
				if met++; met == r.Enough {
					return nil
				}
			}
		}
		if len(r.agenda) == 0 || r.settled() {
			return r.reached
		}
		if lag, v := r.agenda.pop(); lag == r.time[v] {
			r.expand(v, lag)
		}
	}
}

// expand finds who hits v in time. There is a coin for each hyperedge of v,
// delay and member; all are laid in a row, and the failures are skipped.
func (r *Reverser) expand(v, lag int32) {
	delays := min(r.MaxLife(), r.Steps-int(lag))
	edges := r.incident.At(v)
	r.Work += 2 + len(edges)/4
	i := r.coin.failures(r.coins.Uint64())
	for _, e := range edges {
		members := r.members.At(e)
		coins := delays * len(members)
		if i >= coins {
			i -= coins
			continue
		}
		large := len(members) >= largeEdge
		if large {
			latest := r.full.latest(e, members, r.Beta*float64(coins))
			coins = max(0, min(delays, int(latest-lag)-1)) * len(members)
		}
		for ; i < coins; i += 1 + r.coin.failures(r.coins.Uint64()) {
			if r.Work++; r.Work&0xffff == 0 && r.stop.Load() {
				return
			}
			u, delay := members[i%len(members)], int32(i/len(members))+1
			if t := lag + delay; t < r.time[u] && r.tries(u, e, t, delay) {
				r.lower(u, t)
				if int(t) < r.Steps {
					r.agenda.push(t, u)
				}
			}
		}
		if i -= coins; large {
			// What is left of i is known to be short of the coins left out.
			i = r.coin.failures(r.coins.Uint64())
		}
	}
}

// tries reports whether u tries hyperedge e in the step with this lag and age.
func (r *Reverser) tries(u, e, lag, age int32) bool {
	if !r.picks() {
		return true
	}
	node, step := Key(r.world, uint64(u)), lag
	if r.Kind == SIR {
		if int(age) > r.life(node) {
			return false
		}
		step = age
	}
	edges := r.incident.At(u)
	return edges[below(Key(node, uint64(step)), len(edges))] == e
}
