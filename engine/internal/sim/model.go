package sim

import (
	"math"
	"slices"
	"sync"

	"hyperseed/engine/internal/compact"
	"hyperseed/engine/internal/parallel"
	"hyperseed/engine/internal/sim/arcs"
	"hyperseed/engine/internal/sim/batch"
	"hyperseed/engine/internal/sim/contacts"
	"hyperseed/engine/internal/sim/dist"
)

// A Kind is one of the coverage processes.
type Kind int

// The kinds. When a node tries a hyperedge, it infects each other member with probability β.
const (
	Contact  Kind = iota // in every step, an infected node picks one of its hyperedges and tries it
	Reactive             // in every step, an infected node tries all its hyperedges
	SIR                  // as Contact, but after each step the node recovers for good with probability γ
	Cascade              // a node tries all its hyperedges once, in the step after its infection
	SIS                  // as SIR, but the node becomes susceptible again; only for [NewSimulator] on timed data
	Custom               // the process supplies its own [LiveEdgeGraph]
)

// A Rule is a coverage process with valid parameters.
type Rule struct {
	Kind        Kind
	Beta, Gamma float64
	Steps       int // in a [Model], an unlimited number has been replaced by a step that no run passes

	wasUnlimited bool
}

// UsesClock reports whether the step of a live edge counts from the start of the run.
//
// Otherwise it counts from the infection of the edge's source. That is needed where nodes stop spreading: with
// edges tied to the clock, a node that is infected earlier would also stop earlier, and could miss an edge.
// A further seed could then lower the spread.
func (r Rule) UsesClock() bool { return r.Kind == Contact || r.Kind == Reactive }

// A Model is a coverage process that has been prepared for a hypergraph. It is safe for concurrent use.
//
// Its mode is given by Kind and by the three fields contactRule, method and canBatch, which choose.go sets.
// Each group of tables below says in which mode it is filled.
type Model struct {
	Rule
	N           int // the number of nodes
	contactRule contactRule
	method      method
	canBatch    bool // batchTables may be called; this is always so if the method is byBatches

	graph *compact.Graph
	// A node spreads through its incident hyperedges, to their members. On directed data, these are the
	// hyperedges of which the node is a tail, and their heads.
	members, incident *compact.Lists
	meanLiveEdges     float64 // the expected number of edges in a live-edge graph

	// For every kind but Custom.
	weights          []float64        // by hyperedge; nil if the hypergraph is unweighted
	contact          dist.Geometric   // of the contacts that fail before the next hit
	recovery         dist.Geometric   // of the steps that pass before a recovery
	anyHit           []dist.Geometric // by node: of the steps without a hit before the next step with one
	anyHitBySize     []float64        // by size of hyperedge: the chance that trying it gives at least one hit
	maxMeanHits      float64          // the highest expected number of hits of any node in one step
	maxHyperedgeHits float64          // about the highest expected number of hits from trying one hyperedge
	maxSize          int              // the size of the largest hyperedge
	largeSize        int              // hyperedges of at least this size are checked for saturation

	// If a node picks one hyperedge. They are made on first use, by prepareHits.
	hitTablesOnce sync.Once
	choices       []dist.Alias    // by incidence: the hyperedge that a node picks, given that the step has a hit
	hitCounts     []hitCountTable // by size of hyperedge, for the small sizes

	// If contactRule is triesAll.
	otherMembers []int32 // by incidence: the size of the hyperedge minus 1
	numContacts  []int   // by node: the sum of otherMembers over its hyperedges

	// If contactRule is triesAllWeighted.
	hazards []float64 // by hyperedge: the hazard of one contact

	// If contactRule is picksOneFromTables or triesAllFromTables.
	contacts *contacts.Tables
	timeline *timeline // nil unless the data is timed

	// If method is byWindows. It makes its result on first use.
	windowTurns func() *windowTurns

	// If method is byDenseSteps.
	stepChances []uint64 // by node: the chance that a step has a hit, in units of 2⁻⁶³

	// If canBatch is set. The tables are made on first use.
	batchTables func() *batch.Tables

	// If Kind is Custom.
	newGraph    func() LiveEdgeGraph
	spareGraphs *sync.Pool
	// triesNeighbours says that a hit belongs to all the hyperedges that join its two nodes.
	triesNeighbours bool

	// If method is byListedArcs. It makes its result on first use.
	listedArcs func() *arcs.Cascade

	// For an [RRSampler]. The index is made on first use.
	rrOnce  sync.Once
	rrIndex rrIndex
}

// NewModel prepares a process of any kind but Custom. It takes time linear in the number of incidences.
func NewModel(g *compact.Graph, rule Rule) *Model {
	m := &Model{
		Rule:      rule.limitedOn(g),
		N:         len(g.Labels()),
		graph:     g,
		members:   g.Heads(),
		incident:  g.Out(),
		weights:   g.Weights(),
		contact:   dist.NewGeometric(rule.Beta),
		recovery:  dist.NewGeometric(rule.Gamma),
		largeSize: largeSizeFor(rule.Beta),
	}
	m.anyHit = slices.Repeat([]dist.Geometric{dist.Never}, m.N)
	m.prepareSizes()

	m.contactRule = m.chooseContactRule()
	switch m.contactRule {
	case picksOne:
		m.preparePicksOne()
	case triesAll:
		m.prepareTriesAll()
	case triesAllWeighted:
		m.prepareTriesAllWeighted()
	default:
		m.prepareContacts()
	}
	if !m.HasFeatures() {
		m.maxHyperedgeHits = m.Beta * float64(m.maxSize)
	}
	m.meanLiveEdges *= m.meanInfectiousPeriod() // until here, it was the number for one step

	m.method, m.canBatch = m.chooseMethod()
	if m.canBatch {
		m.batchTables = sync.OnceValue(m.newBatchTables)
	}
	if m.method == byDenseSteps {
		m.prepareStepChances()
	}
	return m
}

func largeSizeFor(beta float64) int { return int(min(largeHyperedgeHits/beta, alwaysLargeSize)) }

func (m *Model) prepareSizes() {
	largest := 0
	for e := range int32(m.members.Len()) {
		largest = max(largest, m.members.Size(e))
	}
	m.maxSize = largest
	m.anyHitBySize = make([]float64, largest+1)
	for size := 2; size <= largest; size++ {
		m.anyHitBySize[size] = -math.Expm1(float64(size-1) * math.Log1p(-m.Beta)) // 1 − (1−β)^(size−1)
	}
}

func (m *Model) preparePicksOne() {
	meanHits := make([]float64, m.N)
	parallel.Ranges(m.N, m.Incidences(), func(from, to int32) {
		for u := from; u < to; u++ {
			// The node picks a hyperedge with the chance weight/strength.
			var strength, contacts, anyHit float64
			for _, e := range m.incident.At(u) {
				weight, size := m.weight(e), m.members.Size(e)
				strength += weight
				contacts += float64(weight * float64(size-1))
				anyHit += float64(weight * m.anyHitBySize[size])
			}
			if anyHit > 0 {
				m.anyHit[u] = dist.NewGeometric(anyHit / strength)
				meanHits[u] = contacts / strength * m.Beta
			}
		}
	})
	for _, hits := range meanHits {
		m.countMeanHits(hits)
	}
}

func (m *Model) prepareTriesAll() {
	m.otherMembers = make([]int32, len(m.incident.Items))
	m.numContacts = make([]int, m.N)
	for u := range int32(m.N) {
		for j, e := range m.incident.At(u) {
			others := m.members.Size(e) - 1
			m.otherMembers[int(m.incident.Start[u])+j] = int32(others)
			m.numContacts[u] += others
		}
		if m.numContacts[u] > 0 && m.Beta > 0 {
			m.anyHit[u] = m.contact / dist.Geometric(m.numContacts[u]) // the hazards of its contacts add up
			m.countMeanHits(float64(m.numContacts[u]) * m.Beta)
		}
	}
}

// prepareTriesAllWeighted treats a hyperedge of weight w as w copies, which multiplies the hazard by w.
func (m *Model) prepareTriesAllWeighted() {
	m.hazards = make([]float64, m.members.Len())
	for e, weight := range m.weights {
		// The test is also false for NaN, which β = 1 and a weight of 0 give.
		if hazard := weight * dist.Hazard(m.Beta); hazard > 1/dist.Never {
			m.hazards[e] = min(hazard, certainHazard)
		}
	}
	for u := range int32(m.N) {
		totalHazard, before := 0.0, m.meanLiveEdges
		for _, e := range m.incident.At(u) {
			others := float64(m.members.Size(e) - 1)
			totalHazard += float64(others * m.hazards[e])
			m.meanLiveEdges -= float64(others * math.Expm1(-m.hazards[e])) // Expm1 gives minus the chance of a hit
		}
		m.anyHit[u] = dist.GeometricOfHazard(totalHazard)
		m.maxMeanHits = max(m.maxMeanHits, m.meanLiveEdges-before)
	}
}

// countMeanHits adds one node's expected number of hits in a step to the model's statistics.
func (m *Model) countMeanHits(hits float64) {
	m.meanLiveEdges += float64(hits)
	m.maxMeanHits = max(m.maxMeanHits, hits)
}

func (m *Model) newBatchTables() *batch.Tables {
	if m.HasFeatures() {
		return batch.NewTablesFor(m.contacts, m.Kind == Cascade)
	}
	if m.Kind == Cascade {
		return batch.NewCascadeTables(m.members, m.incident, m.Beta, m.anyHit)
	}
	return batch.NewContactTables(m.members, m.incident, m.Beta, m.anyHit, m.hitWeights())
}

// hitWeights returns a number for each hyperedge that is in proportion to the chance that a given member
// picks the hyperedge and has a hit in it.
func (m *Model) hitWeights() []float64 {
	weights := make([]float64, m.members.Len())
	parallel.Ranges(len(weights), len(weights)/4, func(from, to int32) {
		for e := from; e < to; e++ {
			weights[e] = m.weight(e) * m.anyHitBySize[m.members.Size(e)]
		}
	})
	return weights
}

func (m *Model) weight(e int32) float64 {
	if m.weights == nil {
		return 1
	}
	return m.weights[e]
}

// Incidences returns the sum of the sizes of the hyperedges.
func (m *Model) Incidences() int { return len(m.graph.Members().Items) }

// hasLargeHyperedge reports whether any hyperedge is checked for saturation.
func (m *Model) hasLargeHyperedge() bool { return m.Kind != Custom && m.maxSize >= m.largeSize }

// MaxInfectiousPeriod returns the highest number of steps in which one node can spread.
func (m *Model) MaxInfectiousPeriod() int {
	if m.Kind == Cascade || m.Kind == Custom {
		return min(1, m.Steps)
	}
	if m.Kind == SIR && m.wasUnlimited {
		return min(m.longestRecovery(), m.Steps)
	}
	return m.Steps
}

// meanInfectiousPeriod returns the expected number of steps in which a seed spreads.
func (m *Model) meanInfectiousPeriod() float64 {
	if m.Kind == SIR && m.Gamma > 0 {
		return (1 - math.Pow(1-m.Gamma, float64(m.Steps))) / m.Gamma
	}
	return float64(m.MaxInfectiousPeriod())
}

// infectiousPeriod maps random bits to the number of steps in which a node would spread if the run never ended.
func (m *Model) infectiousPeriod(random uint64) int {
	switch m.Kind {
	case Cascade:
		return 1
	case SIR, SIS:
		return 1 + m.recovery.Failures(random)
	}
	return dist.MaxFailures
}
