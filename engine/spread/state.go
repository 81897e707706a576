package spread

import (
	"fmt"
	"math/rand/v2"
	"sync/atomic"

	"hyperseed/engine/hypergraph"
	"hyperseed/engine/internal/compact"
	"hyperseed/engine/internal/rng"
	"hyperseed/engine/internal/sim/step"
)

// State is a run as a process of your own sees it. Infections and recoveries take effect
// when the step ends, so the methods describe the state at the start of the step.
// A State is valid only during the run that it is passed to.
//
// Pick, Expose, InfectedIn, Hyperedges, Present, Heads and Chance take into account the directions, times,
// probabilities and susceptibilities of the data. Infect does not, and neither does the hypergraph's method Members.
//
// Under outbreak.Protect, an attempt to infect a vaccinated node has no effect. A closed hyperedge can still be picked,
// but InfectedIn, Heads, Chance and Expose treat it as empty.
type State struct {
	h        *hypergraph.Hypergraph
	run      *step.Population
	usable   *usableHyperedges
	traits   Traits       // what the process has declared
	hasDrawn *atomic.Bool // whether any run of the simulator has made a random choice

	// Each node has a stream for each step, so that its choices are the same whichever
	// other nodes are infected. Different seed sets then get common random numbers.
	streams []nodeStream
	calls   int // the steps simulated in all runs so far, which tells a stream of this step from an older one
	source  rng.Stream
	rand    *rand.Rand

	randByNode map[int]*rand.Rand // those that RandOf has made in this run
}

type nodeStream struct {
	stream rng.Stream
	call   int
}

func newState(h *hypergraph.Hypergraph, run *step.Population, usable *usableHyperedges, traits Traits, hasDrawn *atomic.Bool) *State {
	s := &State{h: h, run: run, usable: usable, traits: traits, hasDrawn: hasDrawn, randByNode: map[int]*rand.Rand{}, streams: make([]nodeStream, h.NumNodes())}
	s.rand = rand.New(&s.source)
	return s
}

func (s *State) beginRun() {
	clear(s.randByNode)
	s.beginStep()
}

// beginStep gives a new step its random numbers.
func (s *State) beginStep() {
	s.calls++
	s.source = rng.Stream(s.run.StepKey())
}

// Step returns the number of this step, from 1. At the start of a run it is 0.
func (s *State) Step() int { return s.run.Step() }

// Infected returns the nodes that are infected, oldest first.
func (s *State) Infected() []int { return compact.Ints(s.run.Infected()) }

// InfectedAt returns the step in which v was infected: 0 for a seed, and -1 if
// v was not infected before this step, or has recovered.
func (s *State) InfectedAt(v int) int { return s.run.InfectedAt(s.node(v)) }

// Susceptible reports whether v is neither infected nor immune.
func (s *State) Susceptible(v int) bool { return s.run.Susceptible(s.node(v)) }

// InfectedIn returns how many members of hyperedge e are infected, and is quicker than a loop over them.
// On directed data it counts the tails. It is 0 if e is -1, or is not present in this step.
func (s *State) InfectedIn(e int) int {
	switch {
	case !s.isPresent(e):
		return 0
	case s.h.IsTimed():
		return s.run.CountInfectedTails(int32(e))
	}
	return int(s.run.InfectedMembers()[e])
}

// Present returns the hyperedges of this step. Unless the data is timed, these are all the hyperedges.
func (s *State) Present() []int {
	if windows := s.run.Graph.Windows(); windows != nil {
		return compact.Ints(windows.At(s.Step()))
	}
	all := make([]int, s.h.NumHyperedges())
	for e := range all {
		all[e] = e
	}
	return all
}

// Hyperedges returns the hyperedges through which u can infect in this step.
// These are the present hyperedges of which u is a member, or on directed data a tail.
func (s *State) Hyperedges(u int) []int { return compact.Ints(s.usable.of(s.node(u), s.Step())) }

// Heads returns the nodes that can be infected through hyperedge e in this step. These are its
// members, or on directed data its heads. There are none if e is -1, or is not present in this step.
func (s *State) Heads(e int) []int {
	if !s.isPresent(e) {
		return nil
	}
	return s.h.Heads(e)
}

// Chance returns the chance that a contact in hyperedge e infects v. On plain data that is beta.
// The hyperedge's own probability takes the place of beta, and the susceptibility of v multiplies the chance.
func (s *State) Chance(e, v int, beta float64) float64 {
	chance := s.h.Probability(e, beta) * s.h.Susceptibility(v)
	if s.run.IsClosed(int32(e)) {
		return 0
	}
	return chance
}

// isPresent reports whether e is an open hyperedge with members that can be used in this step. It panics if e is neither a hyperedge nor -1.
func (s *State) isPresent(e int) bool {
	return e != -1 && s.h.Size(e) > 0 && (!s.h.IsTimed() || s.h.Window(e) == s.Step()) && !s.run.IsClosed(int32(e))
}

// Rand returns the run's random numbers.
func (s *State) Rand() *rand.Rand {
	s.checkMayBeRandom()
	return s.rand
}

// RandOf returns random numbers that belong to node u for the whole run. The node gets the same sequence
// whichever nodes are the seeds, and in whichever step it asks. A coverage process needs these if the choices
// of a node follow the time since its infection, as in a cascade. The numbers of Pick and Expose follow the step.
func (s *State) RandOf(u int) *rand.Rand {
	s.checkMayBeRandom()
	if s.randByNode[u] == nil {
		// The complement keeps these keys apart from those of the steps.
		stream := rng.Stream(rng.Key(^s.run.RunKey, uint64(s.node(u))))
		s.randByNode[u] = rand.New(&stream)
	}
	return s.randByNode[u]
}

// Pick returns one of the [State.Hyperedges] of u, or -1 if it has none. It picks
// uniformly, or in proportion to the weights if they count.
func (s *State) Pick(u int) int {
	hyperedges := s.usable.of(s.node(u), s.Step())
	switch {
	case len(hyperedges) == 0:
		return -1
	case len(hyperedges) > 1:
		s.checkMayBeRandom()
	}
	return int(s.usable.pick(int32(u), hyperedges, s.stream(u).Uint64()))
}

// Expose lets u infect each of the [State.Heads] of hyperedge e with its [State.Chance], which on plain data is beta.
// It does nothing if e is -1, or if the data is directed and u is not a tail of e.
func (s *State) Expose(u, e int, beta float64) {
	if !(beta >= 0 && beta <= 1) {
		panic(fmt.Sprintf("Expose: the probability %v is not in [0, 1]", beta))
	}
	g := s.run.Graph
	if !s.isPresent(e) || !isTail(g, s.node(u), int32(e)) {
		return
	}
	probability, susceptibilities := g.Probability(int32(e), beta), g.Susceptibilities()
	if probability > 0 && (probability < 1 || susceptibilities != nil) {
		s.checkMayBeRandom()
	}
	stream := s.stream(u)
	for _, v := range g.Heads().At(int32(e)) {
		uniform := rng.Fraction(stream.Uint64())
		if uniform < probability && (susceptibilities == nil || uniform < probability*susceptibilities[v]) {
			s.run.Infect(v, int32(u), int32(e))
		}
	}
}

// Infect infects v, if it is susceptible. A trace shows no source for it.
func (s *State) Infect(v int) { s.run.Infect(s.node(v), -1, -1) }

// Recover makes v susceptible again, if it is infected.
func (s *State) Recover(v int) {
	s.checkMayRecover()
	s.run.Recover(s.node(v), false)
}

// Immunise makes v recover for good. A susceptible node becomes immune too,
// unless it is infected in this step.
func (s *State) Immunise(v int) {
	s.checkMayRecover()
	s.run.Recover(s.node(v), true)
}

func (s *State) checkMayBeRandom() {
	if !s.hasDrawn.Load() { // a store would slow down the other cores
		s.hasDrawn.Store(true)
	}
	if s.traits.Deterministic {
		panic("the process makes a random choice, but its Traits declare that it is Deterministic")
	}
}

func (s *State) checkMayRecover() {
	if !s.traits.Recovery {
		panic("a node recovers, but the process does not declare that: give it a method Traits that returns spread.Traits{Recovery: true}")
	}
}

func (s *State) node(v int) int32 {
	if uint(v) >= uint(len(s.streams)) {
		s.h.Label(v) // panics with the hypergraph's usual message for an unknown node
	}
	return int32(v)
}

func (s *State) stream(u int) *rng.Stream {
	if s.streams[u].call != s.calls {
		s.streams[u] = nodeStream{s.run.NodeStream(int32(u)), s.calls}
	}
	return &s.streams[u].stream
}
