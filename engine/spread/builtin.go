package spread

import (
	"fmt"

	"hyperseed/engine/internal/sim"
)

// Contact is the paper's SI contact process. In each step, every infected node
// picks one of its hyperedges uniformly, and infects each other member with
// probability Beta. The paper uses Contact{Beta: 0.01, Steps: 25}.
type Contact struct {
	Beta  float64 // β, the chance that one contact infects
	Steps int     // T
}

// Name returns "contact".
func (Contact) Name() string { return "contact" }

// String returns the name with the parameters.
func (p Contact) String() string { return fmt.Sprintf("contact (β = %.6g, T = %d)", p.Beta, p.Steps) }

// Parameters implements [Process].
func (p Contact) Parameters() Parameters {
	all := DefaultParameters()
	all.Beta, all.Steps = p.Beta, p.Steps
	return all
}

// Validate implements [Process].
func (p Contact) Validate() error { return p.Parameters().validate() }

func (Contact) kind() sim.Kind { return sim.Contact }

// Reactive is like [Contact], but an infected node tries every hyperedge that
// it is in, in each step.
type Reactive struct {
	Beta  float64 // β, the chance that one contact infects
	Steps int     // T
}

// Name returns "reactive".
func (Reactive) Name() string { return "reactive" }

// String returns the name with the parameters.
func (p Reactive) String() string {
	return fmt.Sprintf("reactive (β = %.6g, T = %d)", p.Beta, p.Steps)
}

// Parameters implements [Process].
func (p Reactive) Parameters() Parameters {
	all := DefaultParameters()
	all.Beta, all.Steps = p.Beta, p.Steps
	return all
}

// Validate implements [Process].
func (p Reactive) Validate() error { return p.Parameters().validate() }

func (Reactive) kind() sim.Kind { return sim.Reactive }

// SIR is [Contact] with recovery. After spreading in a step, an infected node
// recovers for good with probability Gamma. The spread counts every node that
// was ever infected.
type SIR struct {
	Beta  float64 // β, the chance that one contact infects
	Gamma float64 // γ, the chance of recovery in a step
	Steps int     // T
}

// Name returns "sir".
func (SIR) Name() string { return "sir" }

// String returns the name with the parameters.
func (p SIR) String() string {
	return fmt.Sprintf("sir (β = %.6g, γ = %.6g, T = %d)", p.Beta, p.Gamma, p.Steps)
}

// Parameters implements [Process].
func (p SIR) Parameters() Parameters {
	all := DefaultParameters()
	all.Beta, all.Gamma, all.Steps = p.Beta, p.Gamma, p.Steps
	return all
}

// Validate implements [Process].
func (p SIR) Validate() error { return p.Parameters().validate() }

func (SIR) kind() sim.Kind { return sim.SIR }

// Cascade is the independent cascade. In the step after its infection, and
// never again, a node tries each member of each of its hyperedges with
// probability Beta. A cascade ends by itself within as many steps as there are
// nodes, so a Steps that high sets no limit.
type Cascade struct {
	Beta  float64 // β, the chance that one contact infects
	Steps int     // T
}

// Name returns "cascade".
func (Cascade) Name() string { return "cascade" }

// String returns the name with the parameters.
func (p Cascade) String() string { return fmt.Sprintf("cascade (β = %.6g, T = %d)", p.Beta, p.Steps) }

// Parameters implements [Process].
func (p Cascade) Parameters() Parameters {
	all := DefaultParameters()
	all.Beta, all.Steps = p.Beta, p.Steps
	return all
}

// Validate implements [Process].
func (p Cascade) Validate() error { return p.Parameters().validate() }

func (Cascade) kind() sim.Kind { return sim.Cascade }

// Threshold is the threshold process. Once ⌈Theta·size⌉ members of a hyperedge
// are infected, the rest follow in the next step. It has no random choices.
// Its spread is not submodular, so Greedy has no guarantee for it.
type Threshold struct {
	Theta float64 // θ, above 0 and at most 1
	Steps int     // T
}

// Name returns "threshold".
func (Threshold) Name() string { return "threshold" }

// String returns the name with the parameters.
func (p Threshold) String() string {
	return fmt.Sprintf("threshold (θ = %.6g, T = %d)", p.Theta, p.Steps)
}

// Parameters implements [Process].
func (p Threshold) Parameters() Parameters {
	all := DefaultParameters()
	all.Theta, all.Steps = p.Theta, p.Steps
	return all
}

// Validate implements [Process].
func (p Threshold) Validate() error { return p.Parameters().validate() }

func (Threshold) kind() sim.Kind { return sim.Threshold }
