package sim

// A Handle holds a simulator, and has no exported field or method. A public type can therefore embed it, and
// pass the simulator to another package of the engine, without showing it to users.
type Handle struct{ simulator Simulator }

// NewHandle returns a handle for the simulator.
func NewHandle(s Simulator) Handle { return Handle{s} }

func (h Handle) held() Simulator { return h.simulator }

// HeldBy returns the simulator of a value that embeds a [Handle].
func HeldBy(holder interface{ held() Simulator }) Simulator { return holder.held() }
