package sim

import "sync/atomic"

// A Simulator is a process that has been prepared for a hypergraph. It is safe for concurrent use.
type Simulator interface {
	// NewRunner returns a runner for one goroutine. Once stop is set, the runner returns early,
	// and its results must not be used.
	NewRunner(stop *atomic.Bool) Runner
}

// A Runner simulates one run at a time. It reuses its buffers, so that a run allocates nothing once they have
// grown. A slice that it returns is valid until the next call.
type Runner interface {
	// Start begins a run, with nobody infected. The key fixes all the random choices of the run.
	Start(key uint64)
	// Add adds the nodes to the run's seeds, and simulates the run to its end. A node may be a seed already.
	Add(seeds ...int32)
	// Reached returns the nodes that count towards the spread. These are all the nodes that were ever
	// infected, unless the simulator is wrapped in [Final].
	Reached() []int32
	// Trace simulates a whole run, and returns its infections in any order.
	Trace(key uint64, seeds []int32) []Infection

	// RunToEnd makes all later runs go on to their last step, even if every node has been reached before.
	// Call it before the runs for which you need Infected, CountsByStep or AppendArrivals.
	RunToEnd()
	// Infected returns the nodes that are infected after the last step.
	Infected() []int32
	// CountsByStep returns the counts after each step, from step 0. The list may end once the counts stop changing.
	CountsByStep() []Count
	// AppendArrivals appends the first infection of each node that was ever infected, in any order.
	AppendArrivals(arrivals []Arrival) []Arrival
}

// An Arrival says in which step a node was first infected.
type Arrival struct{ Node, Step int32 }

// An Infection records that a node was infected. A field that does not apply is -1.
type Infection struct {
	Step, Node      int
	From, Hyperedge int  // the node that caused the infection, and the hyperedge in which it happened
	Recovered       int  // the step at whose end the node recovered
	Susceptible     bool // the node could be infected again after its recovery
}

// A Count says how many nodes are not susceptible.
type Count struct{ Infected, Immune int32 }

// A curveRunner has a quicker way to compute a [Curve] than adding one seed at a time.
type curveRunner interface {
	curve(key uint64, seeds []int32, sizes []int)
}

// Curve computes, in the run with the given key, the spreads of the len(sizes) longest prefixes of seeds.
// It stores them in sizes, from the shortest prefix to the whole list. Afterwards the runner holds the
// run of the whole list, until the next call of Start.
func Curve(r Runner, key uint64, seeds []int32, sizes []int) {
	if quick, ok := r.(curveRunner); ok && len(sizes) > 0 {
		quick.curve(key, seeds, sizes)
		return
	}
	r.Start(key)
	from := 0
	for i := range sizes {
		to := len(seeds) - len(sizes) + i + 1
		r.Add(seeds[from:to]...)
		sizes[i] = len(r.Reached())
		from = to
	}
	if len(sizes) == 0 {
		r.Add(seeds...)
	}
}

// Final wraps a simulator, so that the spread counts only the nodes that are infected after the last step.
type Final struct{ Simulator }

// NewRunner implements [Simulator].
func (f Final) NewRunner(stop *atomic.Bool) Runner {
	r := f.Simulator.NewRunner(stop)
	r.RunToEnd()
	return finalRunner{r}
}

type finalRunner struct{ Runner }

func (r finalRunner) Reached() []int32 { return r.Infected() }
