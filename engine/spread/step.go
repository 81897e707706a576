package spread

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"sync/atomic"

	"hyperseed/engine/hypergraph"
	"hyperseed/engine/internal/compact"
	"hyperseed/engine/internal/sim"
)

// ByStep returns a process of your own. In each run, step is called once for
// each of the steps, and infects nodes through s. It is called on the goroutine
// that asked for the result, and a panic in it becomes an error. To get results
// that repeat, take all random numbers from s.
//
// Nothing is known of such a process, so a curve plays every prefix of the
// seeds apart, Greedy plays every candidate, and there is no certificate.
func ByStep(name string, steps int, step func(h *hypergraph.Hypergraph, s *State)) Process {
	return &stepProcess{name, steps, step}
}

// custom is the kind of a process made by ByStep.
const custom sim.Kind = -1

type stepProcess struct {
	name  string
	steps int
	step  func(*hypergraph.Hypergraph, *State)
}

func (p *stepProcess) Name() string   { return p.name }
func (p *stepProcess) String() string { return fmt.Sprintf("%s (T = %d)", p.name, p.steps) }
func (p *stepProcess) kind() sim.Kind { return custom }

func (p *stepProcess) Parameters() Parameters {
	all := DefaultParameters()
	all.Steps = p.steps
	return all
}

func (p *stepProcess) Validate() error {
	if p.step == nil {
		return errors.New("the step function is nil")
	}
	return p.Parameters().validate()
}

// State is a run as a step function sees it. Infections take effect when the
// step ends. A State is valid only during the call that it is passed to.
type State struct {
	h          *hypergraph.Hypergraph
	world      uint64
	step       int
	infectedAt []int // by node; -1 if not infected
	infections []sim.Infection
	before     int // how many infections came before this step

	// Each node has a stream for each step, so that its choices are the same
	// whoever else is infected: that makes random numbers common.
	streams []nodeStream
	calls   int // steps played in all runs, to tell a stale stream
	source  sim.Stream
	rand    *rand.Rand
}

type nodeStream struct {
	stream sim.Stream
	call   int
}

// Step returns the number of this step, from 1.
func (s *State) Step() int { return s.step }

// Infected returns the nodes infected before this step, oldest first.
func (s *State) Infected() []int {
	nodes := make([]int, s.before)
	for i := range nodes {
		nodes[i] = s.infections[i].Node
	}
	return nodes
}

// InfectedAt returns the step in which v was infected: 0 for a seed, and -1 if
// v was not infected before this step.
func (s *State) InfectedAt(v int) int {
	if s.infectedAt[v] == s.step {
		return -1
	}
	return s.infectedAt[v]
}

// Rand returns the run's random numbers.
func (s *State) Rand() *rand.Rand { return s.rand }

// Pick returns one of the hyperedges of u, uniformly, or -1 if it has none.
func (s *State) Pick(u int) int {
	degree := s.h.Hyperdegree(u)
	if degree == 0 {
		return -1
	}
	return int((*compact.Graph)(s.h).Incident().At(int32(u))[s.stream(u).Uint64()%uint64(degree)])
}

// Expose lets u infect each member of hyperedge e with probability beta. It
// does nothing if e is -1.
func (s *State) Expose(u, e int, beta float64) {
	if !(beta >= 0 && beta <= 1) {
		panic(fmt.Sprintf("Expose: the probability %v is not in [0, 1]", beta))
	}
	if e == -1 || s.h.Size(e) == 0 {
		return
	}
	stream := s.stream(u)
	for _, v := range (*compact.Graph)(s.h).Members().At(int32(e)) {
		if float64(stream.Uint64()>>11) < beta*(1<<53) {
			s.infect(int(v), u, e)
		}
	}
}

// Infect infects v, unless it is infected already. A trace shows no source for it.
func (s *State) Infect(v int) { s.infect(v, -1, -1) }

func (s *State) infect(v, from, e int) {
	if s.infectedAt[v] < 0 {
		s.infectedAt[v] = s.step
		s.infections = append(s.infections, sim.Infection{Step: s.step, Node: v, From: from, Hyperedge: e, Recovered: -1})
	}
}

func (s *State) stream(u int) *sim.Stream {
	if s.streams[u].call != s.calls {
		s.streams[u] = nodeStream{sim.Stream(sim.Key(s.stepKey(), uint64(u))), s.calls}
	}
	return &s.streams[u].stream
}

func (s *State) stepKey() uint64 { return sim.Key(s.world, uint64(s.step)) }

// stepRunner is the sim.Runner of a stepProcess.
type stepRunner struct {
	process        *stepProcess
	stop           *atomic.Bool
	state          State
	seeds, reached []int32
}

func newStepRunner(h *hypergraph.Hypergraph, p *stepProcess, stop *atomic.Bool) *stepRunner {
	n := h.NumNodes()
	r := &stepRunner{process: p, stop: stop}
	r.state = State{h: h, infectedAt: slices.Repeat([]int{-1}, n), streams: make([]nodeStream, n)}
	r.state.rand = rand.New(&r.state.source)
	return r
}

func (r *stepRunner) Start(world uint64) {
	r.state.world, r.seeds, r.reached = world, r.seeds[:0], r.reached[:0]
}

func (r *stepRunner) Add(seeds ...int32) {
	s := &r.state
	for _, infection := range s.infections {
		s.infectedAt[infection.Node] = -1
	}
	s.step, s.infections = 0, s.infections[:0]
	r.seeds = append(r.seeds, seeds...)
	for _, v := range r.seeds {
		s.Infect(int(v))
	}
	for s.step < r.process.steps && !r.stop.Load() {
		s.step++
		s.calls++
		s.before, s.source = len(s.infections), sim.Stream(s.stepKey())
		r.process.step(s.h, s)
	}
	r.reached = r.reached[:0]
	for _, infection := range s.infections {
		r.reached = append(r.reached, int32(infection.Node))
	}
}

func (r *stepRunner) Reached() []int32 { return r.reached }

func (r *stepRunner) Trace(world uint64, seeds []int32) []sim.Infection {
	r.Start(world)
	r.Add(seeds...)
	return r.state.infections
}
