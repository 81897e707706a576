package sim

// An Arc says that From infects To at Step if From is infected before it. For
// a rule that is not Timed, Step counts from the infection of From.
type Arc struct{ From, To, Step int32 }

// MeanArcs returns the expected number of arcs in a world.
func (m *Model) MeanArcs() float64 { return m.arcs }

// InVolleys reports whether [Model.Arcs] tries every node in every step, at a far lower cost for each arc.
func (m *Model) InVolleys() bool { return m.inVolleys }

// Arcs appends all the arcs of the world that a [Runner] plays.
// Those with the same From and Step are next to each other.
func (m *Model) Arcs(arcs []Arc, world uint64) []Arc {
	if m.Kind == Linked {
		return m.linkedArcs(arcs, world)
	}
	if m.inVolleys {
		return m.volleyArcs(arcs, world)
	}
	m.prepareBursts()
	for u := range int32(m.N) {
		arcs = m.arcsFrom(arcs, world, u, 1)
	}
	return arcs
}

// arcsFrom appends the arcs of u in a model without volleys. If that is timed, it leaves out those before a step.
func (m *Model) arcsFrom(arcs []Arc, world uint64, u int32, first int) []Arc {
	hits := make([]Hit, 0, 16)
	add := func(step int, random uint64) {
		hits = m.burst(hits[:0], u, random, nil, 0)
		for _, h := range hits {
			arcs = append(arcs, Arc{u, h.Node, int32(step)})
		}
	}
	key, active := Key(world, uint64(u)), m.active[u]
	switch stream := Stream(key); {
	case m.stepped():
		for step := first; step <= m.Steps; step++ {
			if random, ok := stepOf(key, m.chances[u], int32(step)); ok {
				add(step, random)
			}
		}
	case m.Timed():
		for step := m.Steps - active.failures(stream.Uint64()); step >= first; step -= 1 + active.failures(stream.Uint64()) {
			add(step, stream.Uint64())
		}
	default:
		life := min(m.Steps, m.life(stream.Uint64()))
		for age := 1 + active.failures(stream.Uint64()); age <= life; age += 1 + active.failures(stream.Uint64()) {
			add(age, stream.Uint64())
		}
	}
	return arcs
}
