// Package sim holds the tuned simulations behind package spread.
//
// A world fixes every random choice of a process, and is named by a 64-bit
// key. Worlds are never stored: a node's choices are drawn again from the key
// whenever they are needed, and only the coins that succeed are drawn at all.
package sim

import (
	"math"
	"sync"

	"hyperseed/engine/internal/compact"
)

// Kind names a built-in process.
type Kind int

// The kinds. All but Threshold are coverage processes: in a world, a seed set
// reaches the union of what its members reach.
const (
	Contact Kind = iota
	Reactive
	SIR
	Cascade
	Threshold
)

// A Rule is a process with valid parameters.
type Rule struct {
	Kind               Kind
	Beta, Gamma, Theta float64
	Steps              int
}

// Timed reports whether a world ties a node's choices to the clock. Otherwise
// it ties them to the node's age, the steps since its infection: for a node
// that stops spreading, only that keeps an earlier infection from doing less.
func (r Rule) Timed() bool { return r.Kind == Contact || r.Kind == Reactive }

// picks reports whether a node tries one of its hyperedges a step, or all.
func (r Rule) picks() bool { return r.Kind == Contact || r.Kind == SIR }

// A Model is a rule prepared for a hypergraph. It is safe for concurrent use.
type Model struct {
	Rule
	N                 int // nodes
	members, incident *compact.Lists

	coin     odds        // of one contact
	recovery odds        // of one step
	active   []odds      // by node: of a step with at least one success
	contacts []int       // by node: the other members of its hyperedges, with repeats
	choices  []alias     // by incidence: which hyperedge such a step picked
	others   []int32     // by incidence, if a step tries all: the hyperedge's other members
	chances  []uint64    // by node: of a step with a success, in units of 2⁻⁶³; nil unless stepped
	darts    []dartTable // by size
	arcs     float64     // the expected number of successes in a world
	largest  int         // the size of the largest hyperedge
	watched  int         // the size from which one is watched for saturation

	reverseOnce sync.Once
	reverse     reverseIndex
}

// An alias is a column of Walker's table for a weighted choice of hyperedge.
type alias struct {
	keep  uint32 // the chance of edges[0], in units of 2⁻³²
	edges [2]int32
}

// NewModel prepares a rule, in time linear in the incidences.
func NewModel(g *compact.Graph, rule Rule) *Model {
	m := &Model{Rule: rule, N: len(g.Labels()), members: g.Members(), incident: g.Incident()}
	if rule.Kind == Threshold {
		m.watched = 1 // more than largest, which stays 0
		return m
	}
	m.coin, m.recovery = oddsOf(rule.Beta), oddsOf(rule.Gamma)
	m.active, m.contacts = make([]odds, m.N), make([]int, m.N)
	anySuccess := m.successBySize()
	if rule.picks() {
		m.choices, m.darts = make([]alias, len(m.incident.Items)), newDartTables(rule.Beta, m.largest)
	} else {
		m.others = make([]int32, len(m.incident.Items))
		for i, e := range m.incident.Items {
			m.others[i] = int32(m.members.Size(e) - 1)
		}
	}
	var table aliasBuilder
	for u := range int32(m.N) {
		edges := m.incident.At(u)
		table.weights = table.weights[:0]
		total := 0.0
		for _, e := range edges {
			size := m.members.Size(e)
			m.contacts[u] += size - 1
			table.weights = append(table.weights, anySuccess[size])
			total += anySuccess[size]
		}
		tries := float64(m.contacts[u])
		switch {
		case total == 0:
			m.active[u] = never
		case rule.picks():
			tries /= float64(len(edges))
			m.active[u] = oddsOf(total / float64(len(edges)))
			table.build(m.choices[m.incident.Start[u]:], edges, total)
		default:
			m.active[u] = m.coin / odds(tries)
		}
		m.arcs += tries * rule.Beta * m.meanLife()
	}
	m.chooseRunner()
	return m
}

// successBySize returns, by size, the chance that trying a hyperedge hits anyone.
func (m *Model) successBySize() []float64 {
	largest := 0
	for e := range int32(m.members.Len()) {
		largest = max(largest, m.members.Size(e))
	}
	m.largest, m.watched = largest, watchedSize(m.Beta)
	chance := make([]float64, largest+1)
	for size := 2; size <= largest; size++ {
		chance[size] = -math.Expm1(float64(size-1) * math.Log1p(-m.Beta))
	}
	return chance
}

// Incidences returns the size of the hypergraph.
func (m *Model) Incidences() int { return len(m.members.Items) }

// MaxLife returns the most steps for which a node can spread.
func (m *Model) MaxLife() int {
	if m.Kind == Cascade {
		return min(1, m.Steps)
	}
	return m.Steps
}

func (m *Model) meanLife() float64 {
	if m.Kind == SIR && m.Gamma > 0 {
		return (1 - math.Pow(1-m.Gamma, float64(m.Steps))) / m.Gamma
	}
	return float64(m.MaxLife())
}

// life draws the number of steps for which a node spreads, were there no end.
func (m *Model) life(random uint64) int {
	switch m.Kind {
	case Cascade:
		return 1
	case SIR:
		return 1 + m.recovery.failures(random)
	}
	return maxFailures
}

// aliasBuilder keeps its buffers from one node to the next.
type aliasBuilder struct {
	weights      []float64
	light, heavy []int
}

// build fills table by Vose's method, from weights that sum to total.
func (b *aliasBuilder) build(table []alias, edges []int32, total float64) {
	light, heavy := b.light[:0], b.heavy[:0]
	for i, e := range edges {
		table[i] = alias{edges: [2]int32{e, e}}
		b.weights[i] = b.weights[i] / total * float64(len(edges))
		if b.weights[i] < 1 {
			light = append(light, i)
		} else {
			heavy = append(heavy, i)
		}
	}
	for len(light) > 0 && len(heavy) > 0 {
		l, h := light[len(light)-1], heavy[len(heavy)-1]
		light = light[:len(light)-1]
		table[l].keep, table[l].edges[1] = uint32(max(b.weights[l], 0)*(1<<32)), edges[h]
		if b.weights[h] -= 1 - b.weights[l]; b.weights[h] < 1 {
			light, heavy = append(light, h), heavy[:len(heavy)-1]
		}
	}
	b.light, b.heavy = light, heavy
}
