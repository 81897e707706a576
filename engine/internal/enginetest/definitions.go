package enginetest

import (
	"math"
	"math/bits"
	"slices"

	"hyperseed/engine/hypergraph"
	"hyperseed/engine/spread"
)

// A definition is a process as its source words it, with none of the engine's short cuts.
type definition struct {
	h      *hypergraph.Hypergraph
	values map[string]any
	steps  int
	now    int // the number of the step that is being taken

	vaccinated, closed uint
	// step gives the chances of who is infected in a step, and from edgeShift up of which hyperedges become active.
	step      func(state) chances
	gamma     float64
	forGood   bool
	remembers bool // who was infected in the last step matters
}

const edgeShift = 32

func define(h *hypergraph.Hypergraph, process spread.Process) *definition {
	d := &definition{h: h, steps: spread.For(h, process).Parameters().Steps}
	d.values, _ = spread.Values(process)
	d.gamma, _ = d.values["gamma"].(float64)
	d.forGood = d.values["immune"] == true || process.Name() == "sir"
	switch process.Name() {
	case "contact", "sir", "sis":
		d.step = d.contact
	case "reactive":
		d.step = d.eachNode(func(s state, v int) float64 { return d.tries(s.infected, v) })
	case "cascade":
		d.step, d.remembers = d.eachNode(func(s state, v int) float64 { return d.tries(s.fresh, v) }), true
	case "nonlinear":
		d.step = d.eachNode(d.nonlinear)
	case "simplicial":
		d.step = d.eachNode(d.simplicial)
	case "linear-threshold":
		d.step, d.remembers = d.eachNode(d.linearThreshold), true
	case "weighted-cascade":
		d.step, d.remembers = d.eachNode(d.weightedCascade), true
	case "two-stage-cascade":
		d.step, d.remembers = d.twoStage, true
	case "threshold":
		d.step, d.remembers = d.threshold, true
	default:
		panic("enginetest has no definition of the process " + process.Name())
	}
	return d
}

func (d *definition) number(name string) float64 { return d.values[name].(float64) }

func (d *definition) isClosed(e int) bool { return d.closed>>e&1 != 0 }

// count returns how many of the nodes are tails of e. Nobody comes to a closed hyperedge.
func (d *definition) count(e int, nodes uint) float64 {
	if d.isClosed(e) {
		return 0
	}
	return float64(bits.OnesCount(mask(d.h.Tails(e)) & nodes))
}

func (d *definition) isAbsent(e int) bool { return d.h.IsTimed() && d.h.Window(e) != d.now }

// in and out return the hyperedges of this step in which a node can be infected, and through which it can infect.
func (d *definition) in(v int) []int  { return slices.DeleteFunc(d.h.InHyperedges(v), d.isAbsent) }
func (d *definition) out(u int) []int { return slices.DeleteFunc(d.h.OutHyperedges(u), d.isAbsent) }

// chance returns the chance that one contact in e infects v, where the parameter gives β.
func (d *definition) chance(parameter string, e, v int) float64 {
	return d.h.Probability(e, d.number(parameter)) * d.h.Susceptibility(v)
}

// eachNode is the step of a process that infects each susceptible node independently.
func (d *definition) eachNode(chance func(s state, v int) float64) func(state) chances {
	return func(s state) chances { return d.addNodes(chances{0: 1}, s, chance) }
}

func (d *definition) addNodes(all chances, s state, chance func(s state, v int) float64) chances {
	for v := range d.h.NumNodes() {
		if (s.infected|s.immune)>>v&1 == 0 {
			all = addEach(all, 1<<v, chance(s, v))
		}
	}
	return all
}

func (d *definition) contact(s state) chances {
	all := chances{0: 1}
	for u := range d.h.NumNodes() {
		strength := 0.0
		for _, e := range d.out(u) {
			strength += d.h.Weight(e)
		}
		if s.infected>>u&1 == 0 || strength == 0 {
			continue
		}
		picked := chances{}
		for _, e := range d.out(u) {
			for set, chance := range d.addNodes(all, s, func(_ state, v int) float64 {
				if !slices.Contains(d.h.Heads(e), v) || d.isClosed(e) {
					return 0
				}
				return d.chance("beta", e, v)
			}) {
				picked[set] += chance * d.h.Weight(e) / strength
			}
		}
		all = picked
	}
	return all
}

// ties counts the hyperedges through which each of the nodes can infect v, by weight.
func (d *definition) ties(nodes uint, v int) (sum float64) {
	for _, e := range d.in(v) {
		sum += d.h.Weight(e) * d.count(e, nodes&^(1<<v))
	}
	return sum
}

func (d *definition) tries(nodes uint, v int) float64 {
	escapes := 1.0
	for _, e := range d.in(v) {
		escapes *= math.Pow(1-d.chance("beta", e, v), d.h.Weight(e)*d.count(e, nodes))
	}
	return 1 - escapes
}

func (d *definition) nonlinear(s state, v int) float64 {
	escapes := 1.0
	for _, e := range d.in(v) {
		if i := d.count(e, s.infected); i > 0 {
			rate := d.h.Probability(e, d.number("beta")) * math.Pow(i, d.number("nu"))
			escapes *= math.Pow(1-d.h.Susceptibility(v)*(1-math.Exp(-rate)), d.h.Weight(e))
		}
	}
	return 1 - escapes
}

func (d *definition) simplicial(s state, v int) float64 {
	escapes := 1.0
	for _, e := range d.in(v) {
		if name, ok := map[int]string{2: "beta", 3: "beta-triangle"}[d.h.Size(e)]; ok && int(d.count(e, s.infected)) == d.h.Size(e)-1 {
			escapes *= math.Pow(1-d.chance(name, e, v), d.h.Weight(e))
		}
	}
	return 1 - escapes
}

// passes is the chance that a threshold, uniform up to most and known to be above before, is at most now.
func passes(before, now, most float64) float64 {
	if now == before {
		return 0
	}
	return min((now-before)/(most-before), 1)
}

func (d *definition) linearThreshold(s state, v int) float64 {
	open := *d
	open.closed = 0 // the ties of a closed hyperedge still count among all the ties
	return passes(d.ties(s.infected&^s.fresh, v), d.ties(s.infected, v), open.ties(math.MaxUint, v))
}

func (d *definition) weightedCascade(s state, v int) float64 {
	sources, _ := d.h.InNeighbours(v)
	var met uint
	for _, e := range slices.DeleteFunc(d.in(v), d.isClosed) {
		met |= mask(d.h.Tails(e))
	}
	return 1 - math.Pow(1-d.h.Susceptibility(v)/float64(max(len(sources), 1)), float64(bits.OnesCount(met&s.fresh)))
}

// twoLevels activates each inactive hyperedge of this step with some chance, and then infects each susceptible node.
// The chance of a node depends on those of its hyperedges that were active before, and those that are newly active.
func (d *definition) twoLevels(s state, edge func(e int) float64, node func(v int, before, newly []int) float64) chances {
	edges, all := chances{0: 1}, chances{}
	for e := range d.h.NumHyperedges() {
		if s.active>>e&1 == 0 && !d.isAbsent(e) {
			edges = addEach(edges, 1<<e, edge(e))
		}
	}
	for active, chance := range edges {
		for outcome, chance := range d.addNodes(chances{active << edgeShift: chance}, s, func(s state, v int) float64 {
			among := func(set uint) []int { return slices.DeleteFunc(d.in(v), func(e int) bool { return set>>e&1 == 0 }) }
			return node(v, among(s.active), among(active))
		}) {
			all[outcome] += chance
		}
	}
	return all
}

func (d *definition) twoStage(s state) chances {
	return d.twoLevels(s,
		func(e int) float64 { return 1 - math.Pow(1-d.number("beta-hyperedge"), d.count(e, s.fresh)) },
		func(v int, _, newly []int) float64 {
			escapes := 1.0
			for _, e := range newly {
				escapes *= 1 - d.chance("beta", e, v)
			}
			return 1 - escapes
		})
}

func (d *definition) threshold(s state) chances {
	level := func(name string) func(before, now, most float64) float64 {
		if d.values["random-"+name] == true {
			return passes
		}
		return func(_, now, most float64) float64 {
			if now >= max(math.Ceil(d.number(name)*most), 1) {
				return 1
			}
			return 0
		}
	}
	return d.twoLevels(s, func(e int) float64 {
		before := d.count(e, s.infected&^s.fresh)
		if d.h.IsTimed() { // the hyperedge was not present before
			before = 0
		}
		return level("theta")(before, d.count(e, s.infected), float64(len(d.h.Tails(e))))
	}, func(v int, before, newly []int) float64 {
		return level("node-theta")(float64(len(before)), float64(len(before)+len(newly)), float64(len(d.in(v))))
	})
}
