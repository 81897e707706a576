package sim

import "sync/atomic"

// A Protection says which nodes are vaccinated, and which hyperedges are closed. Either list may be nil.
//
// Both only make hits fail. A vaccinated node stays in its hyperedges, and a node that picks a closed hyperedge does
// nothing in that step. So a run makes the same random choices with protection as without it.
type Protection struct{ Vaccinated, Closed []bool }

// Protected is embedded in the runners that honour a [Protection].
type Protected struct{ protection *Protection }

func (p *Protected) protect(protection *Protection) { p.protection = protection }

// Stops reports whether the protection makes a hit fail. The hit's hyperedge may be -1.
func (p *Protected) Stops(h Hit) bool {
	return p.protection != nil && (p.protection.Vaccinated != nil && p.protection.Vaccinated[h.Node] || p.IsClosed(h.Edge))
}

// IsClosed reports whether e, which may be -1, is a closed hyperedge.
func (p *Protected) IsClosed(e int32) bool {
	return p.protection != nil && p.protection.Closed != nil && e >= 0 && p.protection.Closed[e]
}

// NewProtectedRunner returns a runner that honours the protection, which may change between runs. It is for the
// processes that are not coverage processes. For a coverage process, use an [Explorer].
func NewProtectedRunner(s Simulator, stop *atomic.Bool, protection *Protection) Runner {
	switch wrapper := s.(type) {
	case Final:
		r := NewProtectedRunner(wrapper.Simulator, stop, protection)
		r.RunToEnd()
		return finalRunner{r}
	case timedRecovery:
		s = timedRecovery{model: wrapper.model} // the vector code does not say in which hyperedge a hit falls
	}
	r := s.NewRunner(stop)
	r.(interface{ protect(*Protection) }).protect(protection)
	return r
}
