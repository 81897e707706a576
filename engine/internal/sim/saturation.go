package sim

// A saturation knows when a hyperedge has nobody left to infect. Without it,
// every member of a huge hyperedge would go on hitting the others, which is
// quadratic, and at a high β nearly all hits would be in vain.
type saturation struct {
	time    []int32 // by node; the walk that owns it only ever lowers a time
	watches []watch // by hyperedge
	touched []int32 // the hyperedges whose watch is not zero
}

type watch struct {
	saving int32   // no member's time is later than unreached less this
	spent  float32 // hits since saving was computed, as a share of the size
}

// watchedSize returns the size from which a hyperedge is worth watching.
func watchedSize(beta float64) int { return int(min(4/beta, 256)) }

// newSaturation returns nil if the model has no hyperedge worth watching.
func newSaturation(m *Model, time []int32) *saturation {
	if m.largest < m.watched {
		return nil
	}
	return &saturation{time: time, watches: make([]watch, m.members.Len())}
}

func (s *saturation) reset() {
	if s == nil {
		return
	}
	for _, e := range s.touched {
		s.watches[e] = watch{}
	}
	s.touched = s.touched[:0]
}

// latest returns a time that no member of e is later than.
func (s *saturation) latest(e int32) int32 { return unreached - s.watches[e].saving }

// covers implements filter.
func (s *saturation) covers(e int32, members []int32, time int32, share float64) bool {
	if s.latest(e) > time {
		s.spend(e, members, share)
	}
	return s.latest(e) <= time
}

// spend notes that about the given share of e's members are about to be hit. It
// looks at the members again only once the hits have cost more than looking does.
func (s *saturation) spend(e int32, members []int32, share float64) {
	w := &s.watches[e]
	if w.spent == 0 {
		s.touched = append(s.touched, e)
	}
	const sliver = 1e-6 // keeps a touched watch from being zero
	if w.spent += float32(share) + sliver; w.spent < 0.25 {
		return
	}
	var latest int32
	for _, v := range members {
		latest = max(latest, s.time[v])
	}
	*w = watch{unreached - latest, sliver}
}
