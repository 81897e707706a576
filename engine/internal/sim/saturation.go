package sim

// largeEdge is the size from which a hyperedge is watched for saturation.
const largeEdge = 256

// A saturation knows when a large hyperedge has nobody left to infect. Without
// it, every member of a huge hyperedge would go on hitting the others, which
// is quadratic.
type saturation struct {
	time  []int32 // by node; the walk that owns it only ever lowers a time
	edges map[int32]watch
}

type watch struct {
	latest int32   // no member's time is later
	spent  float64 // hits since latest was computed
}

// newSaturation returns nil if the model has no large hyperedge.
func newSaturation(m *Model, time []int32) *saturation {
	if !m.large {
		return nil
	}
	return &saturation{time: time, edges: map[int32]watch{}}
}

func (s *saturation) reset() {
	if s != nil && len(s.edges) > 0 {
		clear(s.edges)
	}
}

// latest returns a bound on the times of e's members, for a caller about to
// draw the given number of hits. It looks at the members again only once the
// hits have cost as much as looking does.
func (s *saturation) latest(e int32, members []int32, hits float64) int32 {
	w, ok := s.edges[e]
	if !ok {
		w.latest = unreached
	}
	if w.spent += hits; w.spent >= float64(len(members)) {
		w = watch{}
		for _, v := range members {
			w.latest = max(w.latest, s.time[v])
		}
	}
	s.edges[e] = w
	return w.latest
}
