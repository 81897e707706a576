package spread

import (
	"errors"
	"fmt"
	"strings"
	"sync/atomic"

	"hyperseed/engine/hypergraph"
	"hyperseed/engine/internal/compact"
	"hyperseed/engine/internal/sim"
	"hyperseed/engine/internal/sim/step"
	"hyperseed/engine/support/interpreter"
)

// ByStep returns a process of your own. In each run, step is called once for
// each of the steps, and infects nodes through s. It is called on the goroutine
// that asked for the result, and a panic in it becomes an error. To get results
// that repeat, take all random numbers from s. An estimate simulates a few runs
// twice, and warns if they differ.
//
// Such a process does not declare that it is a coverage process. So a curve simulates each
// number of seeds anew, Greedy searches by simulation, and there is no certificate.
// To declare [Traits], or to have parameters, use [ByRule].
//
// It may run on data with directions, times or probabilities, which the methods of [State] take into account.
// The engine cannot tell whether step relies on those methods, so each result then has a warning.
func ByStep(name string, steps int, step func(h *hypergraph.Hypergraph, s *State)) Process {
	p := &functionProcess{name: name, steps: steps}
	if step != nil {
		p.start = func(h *hypergraph.Hypergraph, s *State) func() { return func() { step(h, s) } }
	}
	return p
}

// ByRun is [ByStep] for a process that keeps state. At the start of each run, when the
// seeds are infected, start is called. It declares the variables that the run needs,
// and returns the function that simulates one step.
//
// If start is in a Go program, or you have asked for it to be compiled, as with %%compile, runs are
// simulated on all cores at once. They must then not change anything that is declared outside start.
func ByRun(name string, steps int, start func(h *hypergraph.Hypergraph, s *State) (step func())) Process {
	return &functionProcess{name: name, steps: steps, start: start, concurrent: interpreter.CompiledOnRequest(start)}
}

// A startFunc begins a run of a user's process, and returns the function that simulates one step.
type startFunc func(*hypergraph.Hypergraph, *State) func()

// A functionProcess is made by ByStep or ByRun.
type functionProcess struct {
	name       string
	steps      int
	start      startFunc
	concurrent bool
}

func (p *functionProcess) settings() settings {
	return settings{p.declare(), []setting{{steps, p.steps}}}
}
func (p *functionProcess) Name() string           { return p.name }
func (p *functionProcess) String() string         { return p.settings().String() }
func (p *functionProcess) Parameters() Parameters { return p.settings().common() }

func (p *functionProcess) Validate() error {
	if p.start == nil {
		return errors.New("the step function is nil")
	}
	return p.settings().validate()
}

func (p *functionProcess) declare() declaration {
	// A function has no way to declare traits, so it may do whatever a State allows.
	traits := Traits{Recovery: true, Honours: allFeatures(), Concurrent: p.concurrent}
	return declaration{
		name:           p.name,
		Traits:         traits,
		usersCode:      true,
		rebuild:        func(any) Process { return p },
		withSteps:      func(steps int) Process { return &functionProcess{p.name, steps, p.start, p.concurrent} },
		warn:           warnOfUndeclaredFeatures,
		whyNotCoverage: "its step function may let seeds reach more together than apart",
		prepare:        func(g *compact.Graph) sim.Simulator { return newUsersSimulator(g, p.steps, traits, p.start) },
	}
}

func warnOfUndeclaredFeatures(g *compact.Graph) string {
	var names []string
	for _, feature := range (*hypergraph.Hypergraph)(g).Features() {
		if feature != hypergraph.Weights {
			names = append(names, string(feature))
		}
	}
	if len(names) == 0 {
		return ""
	}
	return fmt.Sprintf("This process is your own, and it uses the data's %s only if it asks the State. "+
		"Pick, Expose, InfectedIn, Hyperedges, Heads and Chance take the data into account, but Infect and h.Members do not. "+
		"A process from spread.ByRule can declare what it honours, and then has no such warning.", strings.Join(names, " and "))
}

// A usersSimulator simulates a user's code.
type usersSimulator struct {
	sim.Simulator
	hasDrawn *atomic.Bool // whether any run has made a random choice through its State
}

func newUsersSimulator(g *compact.Graph, steps int, traits Traits, start startFunc) sim.Simulator {
	hyperedges, hasDrawn := newUsableHyperedges(g), new(atomic.Bool)
	return usersSimulator{step.NewSimulator(g, steps, func(run *step.Population) step.Stepper {
		return &usersRun{start: start, state: newState((*hypergraph.Hypergraph)(g), run, hyperedges, traits, hasDrawn)}
	}), hasDrawn}
}

// A usersRun is the step.Stepper that calls a user's code.
type usersRun struct {
	start startFunc
	state *State
	step  func()
}

func (r *usersRun) Begin() {
	r.state.beginRun()
	r.step = r.start(r.state.h, r.state)
	if r.step == nil {
		panic("the start of a run returned no step function")
	}
	r.state.run.RunToEnd() // the user's steps may have effects of their own, so none is skipped
}

func (r *usersRun) Step() bool {
	r.state.beginStep()
	r.step()
	return true
}
