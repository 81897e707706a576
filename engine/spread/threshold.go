package spread

import (
	"math"

	"hyperseed/engine/hypergraph"
	"hyperseed/engine/internal/compact"
	"hyperseed/engine/internal/rng"
	"hyperseed/engine/internal/sim"
	"hyperseed/engine/internal/sim/sliced"
	"hyperseed/engine/internal/sim/step"
)

// Threshold is the threshold process. Once ⌈Theta·size⌉ members of a hyperedge
// are infected, the rest follow in the next step. It has no random choices.
// Its spread is not submodular, so Greedy has no guarantee for it.
//
// On directed data, a hyperedge counts its tails and infects its heads. On timed data, it acts only in its own step.
type Threshold struct {
	Theta float64 // θ, above 0 and at most 1
	Steps int     // T, or Unlimited
}

// TwoLevelThreshold is [Threshold] with a threshold for nodes too, as in Antelmi,
// Cordasco, Spagnuolo and Szufel (2021). A hyperedge becomes active once ⌈Theta·size⌉
// of its members are infected. A node is infected in the step after
// ⌈NodeTheta·hyperdegree⌉ of its hyperedges, and at least one, are active.
type TwoLevelThreshold struct {
	Theta           float64 // θ, above 0 and at most 1
	NodeTheta       float64 // from 0 to 1
	RandomTheta     bool    // in place of Theta, each run draws a hyperedge's threshold uniformly from 1 to its size
	RandomNodeTheta bool    // in place of NodeTheta, each run draws a node's threshold uniformly from 1 to its hyperdegree
	Steps           int     // T, or Unlimited
}

var (
	theta           = parameter{Parameter{"theta", "θ", "θ, the share of a hyperedge's members that activates it.", 0.5}, positiveShare}
	nodeTheta       = parameter{Parameter{"node-theta", "node θ", "The share of a node's hyperedges that must be active to infect it; 0 means any one.", 0.0}, share}
	randomTheta     = parameter{Parameter{"random-theta", "random θ", "Draw each hyperedge's threshold anew in each run, from 1 to its size.", false}, nil}
	randomNodeTheta = parameter{Parameter{"random-node-theta", "random node θ", "Draw each node's threshold anew in each run, from 1 to its hyperdegree.", false}, nil}
)

// Name returns "threshold".
func (p Threshold) Name() string { return p.declare().name }

// String returns the name with the parameters.
func (p Threshold) String() string { return p.twoLevel().String() }

// Parameters implements [Process].
func (p Threshold) Parameters() Parameters { return p.twoLevel().Parameters() }

// Validate implements [Process].
func (p Threshold) Validate() error { return p.twoLevel().Validate() }

func (p Threshold) declare() declaration {
	d := p.twoLevel().declare()
	d.Hyperedges = HyperedgeThreshold
	return d
}

func (p Threshold) twoLevel() TwoLevelThreshold {
	return TwoLevelThreshold{Theta: p.Theta, Steps: p.Steps}
}

// Name returns "threshold".
func (p TwoLevelThreshold) Name() string { return p.declare().name }

// String returns the name with the parameters that take part.
func (p TwoLevelThreshold) String() string {
	return settingsOf(p).without(theta, p.RandomTheta).without(nodeTheta, p.RandomNodeTheta || p.NodeTheta == 0).String()
}

// Parameters implements [Process].
func (p TwoLevelThreshold) Parameters() Parameters { return settingsOf(p).common() }

// Validate implements [Process].
func (p TwoLevelThreshold) Validate() error {
	return settingsOf(p).without(theta, p.RandomTheta && p.Theta == 0).validate()
}

func (p TwoLevelThreshold) declare() declaration {
	whyNot := map[hypergraph.Feature]string{
		hypergraph.Weights:          "it counts members and hyperedges",
		hypergraph.Probabilities:    "it has no β",
		hypergraph.Susceptibilities: "it has no chance of infection to scale",
	}
	if p.NodeTheta > 0 || p.RandomNodeTheta {
		whyNot[hypergraph.Time] = "a node's threshold is a share of all its hyperedges, which are never present together"
	}
	return declaration{
		name:           "threshold",
		summary:        "a hyperedge of which the share θ is infected infects the rest",
		Traits:         Traits{Deterministic: !p.RandomTheta && !p.RandomNodeTheta, Hyperedges: TwoThresholds, Honours: allFeaturesBut(whyNot), Concurrent: true},
		fields:         p,
		parameters:     []parameter{theta, nodeTheta, randomTheta, randomNodeTheta, steps},
		diesOut:        true,
		whyNotCoverage: "seeds can activate a hyperedge together that none activates alone",
		whyNot:         whyNot,
		rebuild:        func(fields any) Process { return fields.(TwoLevelThreshold).simplest() },
		prepare: func(g *compact.Graph) sim.Simulator {
			ofHyperedge, ofNode := p.thresholds(g)
			return step.NewSimulator(g, p.Steps, func(run *step.Population) step.Stepper {
				return &thresholdRun{run, newCountdowns(g.Tails().Len(), ofHyperedge), newCountdowns(g.In().Len(), ofNode)}
			})
		},
		slice: func(g *compact.Graph) *sliced.Simulator {
			ofHyperedge, ofNode := p.thresholds(g)
			if p.NodeTheta == 0 && !p.RandomNodeTheta {
				ofNode = nil
			}
			return sliced.NewThreshold(g, p.Steps, ofHyperedge, ofNode)
		},
	}
}

func (p TwoLevelThreshold) thresholds(g *compact.Graph) (ofHyperedge, ofNode sliced.Threshold) {
	return thresholdsOf(g.Tails(), p.Theta, p.RandomTheta, 0), thresholdsOf(g.In(), p.NodeTheta, p.RandomNodeTheta, 1)
}

// thresholdsOf returns the threshold of each list: a share of its length, or a random number from the given stream of the run.
func thresholdsOf(lists *compact.Lists, share float64, random bool, stream uint64) sliced.Threshold {
	if random {
		return func(runKey uint64, i int32) int32 {
			return int32(1 + rng.Below(rng.Key(rng.Key(runKey, stream), uint64(i)), lists.Size(i)))
		}
	}
	return func(_ uint64, i int32) int32 {
		// In floating point, 0.28·25 is slightly above 7. The last factor keeps it from being rounded up to 8.
		return max(1, int32(math.Ceil(share*float64(lists.Size(i))*(1-1e-12))))
	}
}

// simplest returns the process as a Threshold, if it uses none of the further parameters.
func (p TwoLevelThreshold) simplest() Process {
	if plain := (Threshold{Theta: p.Theta, Steps: p.Steps}); plain.twoLevel() == p {
		return plain
	}
	return p
}

type thresholdRun struct {
	run               *step.Population
	hyperedges, nodes *countdowns
}

func (r *thresholdRun) Begin() {
	r.hyperedges.reset(r.run.RunKey)
	r.nodes.reset(r.run.RunKey)
}

func (r *thresholdRun) Step() bool {
	if windows := r.run.Graph.Windows(); windows != nil {
		r.stepIn(windows)
		return r.run.Step() < windows.Count
	}
	out, heads := r.run.Graph.Out(), r.run.Graph.Heads()
	for _, u := range r.run.NewlyInfected() {
		if r.run.NobodyLeft() {
			break
		}
		for _, e := range out.At(u) {
			if !r.hyperedges.countOne(e) || r.run.IsClosed(e) {
				continue
			}
			for _, v := range heads.At(e) {
				if r.run.Susceptible(v) && r.nodes.countOne(v) {
					r.run.Infect(v, -1, e)
				}
			}
		}
	}
	return len(r.run.NewlyInfected()) > 0
}

// stepIn is a step on timed data, where one active hyperedge is enough to infect a node.
func (r *thresholdRun) stepIn(windows *compact.Windows) {
	for _, e := range windows.At(r.run.Step()) {
		if infected := r.run.CountInfectedTails(e); infected == 0 || infected < int(r.hyperedges.threshold(r.run.RunKey, e)) {
			continue
		}
		for _, v := range r.run.Graph.Heads().At(e) {
			r.run.Infect(v, -1, e)
		}
	}
}

// countdowns count the infected tails of each hyperedge, or the active hyperedges of each node, up to its threshold.
type countdowns struct {
	threshold sliced.Threshold
	key       uint64
	missing   []int32 // 1 more than the count that is still missing, or 0 if nothing has been counted in this run
	counted   []int32 // the positions in missing that are not 0
}

func newCountdowns(n int, threshold sliced.Threshold) *countdowns {
	return &countdowns{threshold: threshold, missing: make([]int32, n)}
}

func (t *countdowns) reset(key uint64) {
	for _, i := range t.counted {
		t.missing[i] = 0
	}
	t.key, t.counted = key, t.counted[:0]
}

// countOne adds 1 to the count of i, and reports whether the count has now reached the threshold for the first time.
func (t *countdowns) countOne(i int32) bool {
	switch t.missing[i] {
	case 0:
		t.missing[i] = 1 + t.threshold(t.key, i)
		t.counted = append(t.counted, i)
	case 1:
		return false
	}
	t.missing[i]--
	return t.missing[i] == 1
}
