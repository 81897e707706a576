package sweep

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"hyperseed/engine/seed"
	"hyperseed/engine/spread"
)

const maxPoints = 1_000_000

// A design is all that a sweep's results depend on. It holds no paths, so that
// a folder of results can move with its data.
type design struct {
	Sources    []source `json:"data"`
	Processes  []string `json:"processes"` // each with its parameters
	Algorithms []string `json:"algorithms"`
	K          int      `json:"k"`
	Runs       int      `json:"runs"`
	Replicates int      `json:"replicates"`
	RNG        uint64   `json:"rng"`
}

func (d design) size() int {
	return len(d.Sources) * d.Replicates * len(d.Processes) * len(d.Algorithms)
}

// fingerprint ties each saved point to its design.
func (d design) fingerprint() string {
	data, _ := json.Marshal(d) // it holds only strings and integers
	return fmt.Sprintf("%x", sha256.Sum256(data))[:16]
}

// difference names the first part in which two designs differ.
func (d design) difference(other design) string {
	for i, s := range d.Sources {
		if i < len(other.Sources) && s.Name == other.Sources[i].Name && s.SHA256 != other.Sources[i].SHA256 {
			return "the content of " + s.Name
		}
	}
	switch {
	case !slices.Equal(d.Processes, other.Processes):
		return "the processes or their parameters"
	case !slices.Equal(d.Algorithms, other.Algorithms):
		return "the algorithms"
	case d.K != other.K, d.Runs != other.Runs, d.Replicates != other.Replicates, d.RNG != other.RNG:
		return "k, runs, replicates or rng"
	}
	return "the data"
}

// A grid is a plan made ready to run. Its points are numbered from 0, with the
// algorithm changing fastest, then the process, the replicate and the source.
type grid struct {
	design
	processes []spread.Process
	own       []seed.Algorithm // the last of Algorithms
}

// A place is where a point lies in the grid.
type place struct{ source, replicate, process, algorithm int }

func (d design) place(index int) (p place) {
	index, p.algorithm = index/len(d.Algorithms), index%len(d.Algorithms)
	index, p.process = index/len(d.Processes), index%len(d.Processes)
	p.source, p.replicate = index/d.Replicates, index%d.Replicates
	return p
}

// newGrid finds the plan's mistakes before any time is spent on it.
func newGrid(ctx context.Context, plan Plan) (*grid, error) {
	plan = plan.withDefaults()
	if plan.K < 1 || plan.Runs < 2 || plan.Replicates < 1 {
		return nil, errors.New("a plan's k and replicates must be at least 1, and its runs at least 2")
	}
	points := float64(plan.Replicates)
	for _, n := range []int{
		len(plan.Data) + len(plan.Generators) + len(plan.Hypergraphs), len(plan.Algorithms) + len(plan.Own),
		len(plan.Processes), len(plan.Beta), len(plan.Steps), len(plan.Gamma), len(plan.Theta),
	} {
		points *= float64(max(n, 1))
	}
	if points > maxPoints {
		return nil, fmt.Errorf("the plan's lists multiply to %.3g points, and the limit is %d", points, maxPoints)
	}
	g := &grid{design: design{K: plan.K, Runs: plan.Runs, Replicates: plan.Replicates, RNG: plan.RNG}, own: plan.Own}
	if err := g.addProcesses(plan); err != nil {
		return nil, err
	}
	if err := g.addAlgorithms(plan); err != nil {
		return nil, err
	}
	var err error
	g.Sources, err = sourcesOf(ctx, plan)
	return g, err
}

func (g *grid) addAlgorithms(plan Plan) error {
	for _, name := range plan.Algorithms {
		algorithm, err := seed.ByName(name)
		if err != nil {
			return err
		}
		g.Algorithms = append(g.Algorithms, algorithm.Name())
	}
	for i, algorithm := range plan.Own {
		if algorithm == nil {
			return fmt.Errorf("the plan's Own[%d] is nil", i)
		}
		g.Algorithms = append(g.Algorithms, algorithm.Name())
	}
	for i, name := range g.Algorithms {
		if slices.ContainsFunc(g.Algorithms[:i], func(earlier string) bool { return strings.EqualFold(earlier, name) }) {
			return fmt.Errorf("the plan has the algorithm %s twice", name)
		}
	}
	return nil
}

func (g *grid) addProcesses(plan Plan) error {
	usual := spread.DefaultParameters()
	var settings []spread.Parameters
	for _, gamma := range or(plan.Gamma, usual.Gamma) {
		for _, theta := range or(plan.Theta, usual.Theta) {
			for _, beta := range or(plan.Beta, usual.Beta) {
				for _, steps := range or(plan.Steps, usual.Steps) {
					settings = append(settings, spread.Parameters{Beta: beta, Steps: steps, Gamma: gamma, Theta: theta})
				}
			}
		}
	}
	type key struct {
		name string
		spread.Parameters
	}
	seen := map[key]bool{}
	var used parameterSet
	for _, name := range plan.Processes {
		for _, setting := range settings {
			process, err := spread.ByName(name, setting)
			if err != nil {
				return err
			}
			// Settings that differ only in what this process lacks are one.
			if k := (key{process.Name(), process.Parameters()}); !seen[k] {
				seen[k] = true
				g.processes, g.Processes = append(g.processes, process), append(g.Processes, spell(process))
			}
		}
		used = used.union(parametersOf(name))
	}
	for name, unused := range map[string]bool{
		"beta": len(plan.Beta) > 0 && !used.beta, "gamma": len(plan.Gamma) > 0 && !used.gamma, "theta": len(plan.Theta) > 0 && !used.theta,
	} {
		if unused {
			return fmt.Errorf("the plan sets %s, which none of its processes (%s) has", name, strings.Join(plan.Processes, ", "))
		}
	}
	return nil
}

// spell names a process with every digit of its parameters. It is part of the
// stored format, which a process's String is not.
func spell(process spread.Process) string {
	has, p := parametersOf(process.Name()), process.Parameters()
	return strings.Join(slices.Concat(
		[]string{process.Name()}, only(has.beta, fmt.Sprint("beta=", p.Beta)), []string{fmt.Sprint("steps=", p.Steps)},
		only(has.gamma, fmt.Sprint("gamma=", p.Gamma)), only(has.theta, fmt.Sprint("theta=", p.Theta))), " ")
}

func or[T any](values []T, usual T) []T {
	if len(values) == 0 {
		return []T{usual}
	}
	return values
}

// A parameterSet says which parameters a process has, besides its steps.
type parameterSet struct{ beta, gamma, theta bool }

func (s parameterSet) union(t parameterSet) parameterSet {
	return parameterSet{s.beta || t.beta, s.gamma || t.gamma, s.theta || t.theta}
}

// parametersOf asks a process, which keeps only the parameters that it has.
func parametersOf(name string) parameterSet {
	process, err := spread.ByName(name, spread.Parameters{Beta: 1, Steps: 1, Gamma: 1, Theta: 1})
	if err != nil {
		return parameterSet{}
	}
	kept := process.Parameters()
	return parameterSet{kept.Beta == 1, kept.Gamma == 1, kept.Theta == 1}
}
