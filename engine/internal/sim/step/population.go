package step

import (
	"slices"

	"hyperseed/engine/internal/compact"
	"hyperseed/engine/internal/rng"
	"hyperseed/engine/internal/sim"
	"hyperseed/engine/internal/sim/dist"
)

// A Population is the state of one run. It shows the state in which the current step began.
// Infections and recoveries take effect at the end of the step.
type Population struct {
	sim.Protected
	Graph  *compact.Graph
	RunKey uint64 // fixes all the random choices of the run

	heads, out *compact.Lists

	step       int
	stepKey    uint64
	status     []status // by node
	infectedAt []int32  // by node: the step of its latest infection, or -1

	infected []int32 // in the order of their infection
	numNew   int     // how many of them the previous step infected
	reached  []int32 // the nodes that have ever been infected
	immune   []int32

	reachedAt []int32 // for each node of reached: the step of its first infection

	// The changes that the current step has made so far.
	toInfect, toRecover []int32
	toImmunise          []int32 // susceptible nodes that become immune, unless the step infects them

	// These are nil until the first call of InfectedMembers.
	infectedMembers []int32 // by hyperedge
	touched         []int32 // all hyperedges that have infected members, and some that had them earlier
	isTouched       []bool  // by hyperedge: whether it is in touched

	runsToEnd     bool
	counts        []sim.Count // by step
	trace         []sim.Infection
	latestInTrace []int // by node: the position of its latest infection in trace; nil unless a trace is being made

	_ [64]byte // keeps the populations of two cores out of one cache line
}

// A status is a node's state, together with what the current step will change. The code relies on their order.
type status uint8

const (
	susceptible      status = iota
	becomingInfected        // susceptible until the step ends
	immune
	infected
	becomingSusceptible // infected until the step ends
	becomingImmune      // infected until the step ends
)

// Each step has several streams of random numbers. Node v has stream number v, so these numbers lie above all nodes.
const (
	firstHyperedgeStream = 1 << 32
	recoveryStream       = 1 << 33
	thinningStream       = 1 << 34
)

func newPopulation(g *compact.Graph) *Population {
	n := len(g.Labels())
	return &Population{
		Graph:      g,
		heads:      g.Heads(),
		out:        g.Out(),
		status:     make([]status, n),
		infectedAt: slices.Repeat([]int32{-1}, n),
	}
}

// RunToEnd implements [sim.Runner].
func (p *Population) RunToEnd() { p.runsToEnd = true }

// Step returns the number of the current step.
func (p *Population) Step() int { return p.step }

// StepKey returns the key of the current step in this run.
func (p *Population) StepKey() uint64 { return p.stepKey }

// NodeStream returns v's random numbers for this step. They do not depend on which nodes are infected.
func (p *Population) NodeStream(v int32) rng.Stream { return rng.Stream(rng.Key(p.stepKey, uint64(v))) }

// HyperedgeStream is [Population.NodeStream] for a hyperedge.
func (p *Population) HyperedgeStream(e int32) rng.Stream {
	return rng.Stream(rng.Key(p.stepKey, firstHyperedgeStream|uint64(e)))
}

// Infected returns the infected nodes, in the order of their infection.
func (p *Population) Infected() []int32 { return p.infected }

// NewlyInfected returns the nodes that the previous step infected. In step 1, these are the seeds.
func (p *Population) NewlyInfected() []int32 { return p.infected[len(p.infected)-p.numNew:] }

// NobodyLeft reports whether the current step has nobody left to infect.
func (p *Population) NobodyLeft() bool {
	return len(p.infected)+len(p.immune)+len(p.toInfect) == len(p.status)
}

// Susceptible reports whether v is neither infected nor immune.
func (p *Population) Susceptible(v int32) bool { return p.status[v] <= becomingInfected }

// InfectedAt returns the step in which v was infected, or -1 if v is not infected now.
func (p *Population) InfectedAt(v int32) int {
	if p.status[v] < infected {
		return -1
	}
	return int(p.infectedAt[v])
}

// CountInfectedTails counts the infected tails of one hyperedge. On timed data that is quicker than
// [Population.InfectedMembers], because each hyperedge matters in only one step.
func (p *Population) CountInfectedTails(e int32) (count int) {
	for _, u := range p.Graph.Tails().At(e) {
		if p.status[u] >= infected {
			count++
		}
	}
	return count
}

// InfectedMembers returns the number of infected tails of each hyperedge. Keeping these numbers up to date
// takes time, so the population starts doing so at the first call.
func (p *Population) InfectedMembers() []int32 {
	if p.infectedMembers == nil {
		p.infectedMembers = make([]int32, p.heads.Len())
		p.isTouched = make([]bool, p.heads.Len())
		p.countInHyperedges(p.infected)
	}
	return p.infectedMembers
}

// Infect infects v, if it is susceptible and not protected. The source and the hyperedge may be -1.
func (p *Population) Infect(v, source, e int32) {
	if p.status[v] == susceptible {
		p.infect(v, source, e)
	}
}

func (p *Population) infect(v, source, e int32) {
	if p.Stops(sim.Hit{Node: v, Edge: e}) {
		return
	}
	p.status[v] = becomingInfected
	p.toInfect = append(p.toInfect, v)
	if p.tracing() {
		p.latestInTrace[v] = len(p.trace)
		p.trace = append(p.trace, sim.Infection{Step: p.step, Node: int(v), From: int(source), Hyperedge: int(e), Recovered: -1})
	}
}

func (p *Population) tracing() bool { return p.latestInTrace != nil }

// Recover ends v's infection, if it has one. If immunise is set, v becomes immune. That includes a susceptible v,
// unless the current step infects it.
func (p *Population) Recover(v int32, immunise bool) {
	if p.status[v] == infected {
		p.status[v] = becomingSusceptible
		p.toRecover = append(p.toRecover, v)
	}
	switch {
	case immunise && p.status[v] == becomingSusceptible:
		p.status[v] = becomingImmune
	case immunise && p.status[v] == susceptible:
		p.toImmunise = append(p.toImmunise, v)
	}
}

// RecoverEach lets each infected node recover with probability gamma.
func (p *Population) RecoverEach(gamma float64, immunise bool) {
	if gamma == 0 {
		return
	}
	key, chance := rng.Key(p.stepKey, recoveryStream), uint64(gamma*(1<<63))
	if p.Graph.Windows() != nil { // timed data can have so many steps that a test of every node would take most of the time
		stream, recovery := rng.Stream(key), dist.NewGeometric(gamma)
		for i := recovery.Draw(&stream); i < len(p.infected); i += 1 + recovery.Draw(&stream) {
			p.Recover(p.infected[i], immunise)
		}
		return
	}
	for _, v := range p.infected {
		if rng.Key(key, uint64(v))>>1 < chance {
			p.Recover(v, immunise)
		}
	}
}

func (p *Population) beginStep() {
	p.step++
	p.stepKey = rng.Key(p.RunKey, uint64(p.step))
}

// applyChanges ends a step.
func (p *Population) applyChanges() {
	if len(p.toRecover) > 0 {
		p.applyRecoveries()
	}

	for _, v := range p.toInfect {
		if p.infectedAt[v] < 0 {
			p.reached, p.reachedAt = append(p.reached, v), append(p.reachedAt, int32(p.step))
		}
		p.status[v] = infected
		p.infectedAt[v] = int32(p.step)
	}
	p.infected = append(p.infected, p.toInfect...)
	p.numNew = len(p.toInfect)
	if p.step == 0 { // changes are applied twice in step 0: for the seeds, and for Stepper.Begin
		p.numNew = len(p.infected)
	}
	if p.infectedMembers != nil {
		p.countInHyperedges(p.toInfect)
	}

	for _, v := range p.toImmunise {
		if p.status[v] == susceptible {
			p.status[v] = immune
			p.immune = append(p.immune, v)
		}
	}

	p.toInfect = p.toInfect[:0]
	p.toRecover = p.toRecover[:0]
	p.toImmunise = p.toImmunise[:0]
}

// countInHyperedges counts the nodes as infected members of their hyperedges.
func (p *Population) countInHyperedges(nodes []int32) {
	for _, v := range nodes {
		for _, e := range p.out.At(v) {
			p.infectedMembers[e]++
			if !p.isTouched[e] {
				p.isTouched[e] = true
				p.touched = append(p.touched, e)
			}
		}
	}
}

// dropUntouched leaves only the hyperedges that have infected members in touched.
func (p *Population) dropUntouched() {
	kept := 0
	for _, e := range p.touched {
		p.touched[kept] = e
		p.isTouched[e] = p.infectedMembers[e] > 0
		if p.isTouched[e] {
			kept++
		}
	}
	p.touched = p.touched[:kept]
}

func (p *Population) applyRecoveries() {
	for _, v := range p.toRecover {
		isImmune := p.status[v] == becomingImmune
		p.status[v] = susceptible
		if isImmune {
			p.status[v] = immune
			p.immune = append(p.immune, v)
		}
		if p.tracing() {
			infection := &p.trace[p.latestInTrace[v]]
			infection.Recovered = p.step
			infection.Susceptible = !isImmune
		}
		if p.infectedMembers != nil {
			for _, e := range p.out.At(v) {
				p.infectedMembers[e]--
			}
		}
	}
	p.infected = slices.DeleteFunc(p.infected, func(v int32) bool { return p.status[v] != infected })
}

func (p *Population) recordCounts() {
	p.counts = append(p.counts, sim.Count{Infected: int32(len(p.infected)), Immune: int32(len(p.immune))})
}

// reset makes everybody susceptible, at step 0.
func (p *Population) reset() {
	for _, v := range p.reached {
		p.status[v] = susceptible
		p.infectedAt[v] = -1
	}
	for _, v := range p.immune {
		p.status[v] = susceptible
	}
	for _, e := range p.touched {
		p.infectedMembers[e] = 0
		p.isTouched[e] = false
	}
	p.infected = p.infected[:0]
	p.reached, p.reachedAt = p.reached[:0], p.reachedAt[:0]
	p.immune = p.immune[:0]
	p.touched = p.touched[:0]
	p.counts = p.counts[:0]
	p.step = 0
	p.stepKey = rng.Key(p.RunKey, 0)
}
