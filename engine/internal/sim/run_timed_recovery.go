package sim

import (
	"slices"
	"sync/atomic"

	"hyperseed/engine/internal/rng"
)

// A timedRecovery simulates SIR, SIS or Cascade on timed data.
//
// None of these is a coverage process there. A node that is infected earlier also stops spreading earlier, and can
// miss a later hyperedge. So the simulator is not a [Model], and it simulates a whole run again when seeds are added.
type timedRecovery struct {
	model     *Model
	byWindows bool // a [windowRunner] takes the place of the recoveryRunner
}

func (s timedRecovery) NewRunner(stop *atomic.Bool) Runner {
	if s.byWindows {
		// The struct hides the runner's method curve, which is right only for a coverage process.
		return struct{ Runner }{newWindowRunner(newRunState(s.model, stop))}
	}
	s.model.prepareHits()
	return &recoveryRunner{Model: s.model, stop: stop, nodes: make([]nodeInRun, s.model.N)}
}

// A recoveryRunner takes the active turns of the infected nodes in the order of their steps.
// Each infected node has at most one turn in the queue.
type recoveryRunner struct {
	*Model
	Protected
	stop      *atomic.Bool
	key       uint64
	runsToEnd bool

	seeds      []int32
	nodes      []nodeInRun
	queue      timeQueue
	reached    []int32
	infections []Infection

	// These are buffers.
	hits     []Hit
	infected []int32
	counts   []Count

	_ [64]byte // keeps the runners of two cores out of one cache line
}

// nodeInRun is a node's state. Its zero value is a node that has never been infected.
type nodeInRun struct {
	stream          rng.Stream
	turn            int32 // its next active turn
	lastStep        int32 // the last step in which it spreads
	firstStep       int32 // the step of its first infection
	susceptibleFrom int32 // the first step in which it can be infected
}

func (r *recoveryRunner) Start(key uint64) {
	r.key, r.seeds = key, r.seeds[:0]
	r.reset()
}

func (r *recoveryRunner) reset() {
	for _, v := range r.reached {
		r.nodes[v] = nodeInRun{}
	}
	r.queue, r.reached, r.infections = r.queue[:0], r.reached[:0], r.infections[:0]
}

func (r *recoveryRunner) Add(seeds ...int32) {
	r.reset()
	r.seeds = append(r.seeds, seeds...)
	for _, s := range r.seeds {
		r.infect(0, -1, Hit{s, -1})
	}
	for len(r.queue) > 0 && (r.runsToEnd || len(r.reached) < r.N) && !r.stop.Load() {
		step, u := r.queue.pop()
		node := &r.nodes[u]
		r.hits = r.appendTurnHits(r.hits[:0], u, node.turn, node.stream.Uint64(), nil, step)
		r.schedule(u, node.turn+1)
		for _, h := range r.hits {
			r.infect(step, u, h)
		}
	}
}

// infect infects the target of a hit, if it is susceptible in that step.
func (r *recoveryRunner) infect(step, source int32, h Hit) {
	node := &r.nodes[h.Node]
	if node.susceptibleFrom > step || r.Stops(h) {
		return
	}
	if node.susceptibleFrom == 0 {
		node.stream, node.firstStep = rng.Stream(rng.Key(r.key, uint64(h.Node))), step
		r.reached = append(r.reached, h.Node)
	}
	end := int(step) + r.infectiousPeriod(node.stream.Uint64())
	node.lastStep, node.susceptibleFrom = int32(min(end, r.Steps)), unreached
	infection := Infection{Step: int(step), Node: int(h.Node), From: int(source), Hyperedge: int(h.Edge), Recovered: -1}
	if r.Kind != Cascade && end <= r.Steps {
		infection.Recovered = end
		if r.Kind == SIS {
			infection.Susceptible, node.susceptibleFrom = true, int32(end+1)
		}
	}
	r.infections = append(r.infections, infection)
	r.schedule(h.Node, r.timeline.after(h.Node, step))
}

// schedule queues the first active turn of u from the given turn on, unless u has stopped spreading by then.
func (r *recoveryRunner) schedule(u, turn int32) {
	node := &r.nodes[u]
	node.turn = r.timeline.activeFrom(u, turn, node.stream.Uint64())
	if node.turn != noTurn && r.timeline.steps[node.turn] <= node.lastStep {
		r.queue.push(r.timeline.steps[node.turn], u)
	}
}

func (r *recoveryRunner) Reached() []int32 { return r.reached }

func (r *recoveryRunner) RunToEnd() { r.runsToEnd = true }

func (r *recoveryRunner) AppendArrivals(arrivals []Arrival) []Arrival {
	for _, v := range r.reached {
		arrivals = append(arrivals, Arrival{v, r.nodes[v].firstStep})
	}
	return arrivals
}

func (r *recoveryRunner) Infected() []int32 {
	r.infected = r.infected[:0]
	for _, infection := range r.infections {
		if infection.Recovered < 0 {
			r.infected = append(r.infected, int32(infection.Node))
		}
	}
	return r.infected
}

func (r *recoveryRunner) CountsByStep() []Count {
	// Count the changes in each step, and then add them up.
	r.counts = append(r.counts[:0], Count{})
	for _, infection := range r.infections {
		r.counts = upTo(r.counts, max(infection.Step, infection.Recovered))
		r.counts[infection.Step].Infected++
		if end := infection.Recovered; end >= 0 {
			r.counts[end].Infected--
			if !infection.Susceptible {
				r.counts[end].Immune++
			}
		}
	}
	accumulate(r.counts)
	return r.counts
}

func (r *recoveryRunner) Trace(key uint64, seeds []int32) []Infection {
	r.RunToEnd()
	r.Start(key)
	r.Add(seeds...)
	return slices.Clone(r.infections)
}
