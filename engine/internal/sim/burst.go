package sim

import "math/bits"

// A hit is a coin that succeeded: a node and the hyperedge that it was met in.
type hit struct{ node, edge int32 }

// A filter knows of hyperedges that have nobody left to infect.
type filter interface {
	// covers reports whether all members of e are known to be infected by the
	// given time. If not, the given share of them is about to be hit.
	covers(e int32, members []int32, time int32, share float64) bool
}

// burst appends the hits of node u in a step that is known to have one. The
// step is named by random. Hyperedges whose members are all infected by the
// given time may be left out, as full says; it may be nil.
func (m *Model) burst(hits []hit, u int32, random uint64, full filter, time int32) []hit {
	coins := Stream(random)
	if m.choices != nil {
		e := pick(m.choices[m.incident.Start[u]:m.incident.Start[u+1]], random)
		members := m.members.At(e)
		if m.saturated(full, e, members, time) {
			return hits
		}
		if len(members) < len(m.darts) {
			return m.darts[len(members)].throw(hits, u, e, members, coins)
		}
		// A geometric count modulo n is that count given that it is below n.
		first := m.coin.failures(coins.Uint64()) % (len(members) - 1)
		return m.try(hits, u, e, members, first, coins)
	}
	first := m.coin.failures(coins.Uint64()) % m.contacts[u]
	for j, others := range m.others[m.incident.Start[u]:m.incident.Start[u+1]] {
		if first >= int(others) {
			first -= int(others)
			continue
		}
		e := m.incident.At(u)[j]
		members := m.members.At(e)
		if own := Stream(coins.Uint64()); !m.saturated(full, e, members, time) {
			hits = m.try(hits, u, e, members, first, own)
		}
		first = m.coin.failures(coins.Uint64())
	}
	return hits
}

// pick chooses a hyperedge from a node's alias table.
func pick(choices []alias, random uint64) int32 {
	column, rest := bits.Mul64(random, uint64(len(choices)))
	choice := &choices[column]
	_, kept := bits.Sub64(rest>>32, uint64(choice.keep), 0)
	return choice.edges[kept&1^1]
}

// saturated reports whether all members of e are known to be infected by the given time.
func (m *Model) saturated(full filter, e int32, members []int32, time int32) bool {
	return len(members) >= m.watched && full != nil && full.covers(e, members, time, m.Beta)
}

// try appends the hits of u in hyperedge e, the first being at position i.
// It has a stream of its own, so that leaving it out changes no other coin.
func (m *Model) try(hits []hit, u, e int32, members []int32, i int, coins Stream) []hit {
	for ; i < len(members)-1; i += 1 + m.coin.failures(coins.Uint64()) {
		hits = append(hits, hit{other(members, u, i), e})
	}
	return hits
}

// other returns member i of those that are not u. Members are ascending, so
// those from u on are one place further: the sign bit adds it with no branch.
func other(members []int32, u int32, i int) int32 {
	return members[i+int(uint32(u-1-members[i])>>31)]
}
