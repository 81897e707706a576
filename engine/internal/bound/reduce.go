package bound

import (
	"hyperseed/engine/internal/compact"
	"hyperseed/engine/internal/cover/equivalence"
	"hyperseed/engine/internal/goal"
)

// A reducer makes RR sets smaller, in ways that do not change how many sets some best seeds cover:
//
//   - A node that is not a candidate is removed.
//   - A set that contains a given seed is dropped, and counts as covered.
//   - Of several equivalent nodes in a set, only the lowest stays. Equivalent nodes are interchangeable, so some best
//     seeds use the lowest nodes of each class. If such seeds contain any of the set's nodes of a class, they contain the lowest.
//
// The last rule also tightens the bound, because a fractional solution can no longer divide a seed among equivalent nodes.
type reducer struct {
	// role holds, for each candidate, its class of equivalent nodes or equivalence.None. For every other node it holds
	// notCandidate or givenSeed. With a single table, each member of a set costs only one read of memory.
	role    []int32
	classes int
}

const (
	notCandidate = -1
	givenSeed    = -2
)

func newReducer(g *compact.Graph, terms *goal.Terms) reducer {
	var r reducer
	if terms.Members == nil {
		r.role, r.classes = equivalence.Classes(g, terms)
	} else {
		r.role = make([]int32, len(terms.Open)) // no hyperedge has a class
	}
	for v, isCandidate := range terms.Open {
		if !isCandidate {
			r.role[v] = notCandidate
		}
	}
	for _, v := range terms.Given {
		r.role[v] = givenSeed
	}
	return r
}

// appendReduced appends the reduced set to items. If the set counts as covered, it appends nothing and says so.
// A nil set is one that was abandoned early, and counts as covered.
//
// The slice positionOf has an entry for each class, which says where a node of this class was last put in items.
// It is never cleared, so an entry may be left over from an earlier set.
func (r reducer) appendReduced(items, set []int32, positionOf []int) (_ []int32, isCovered bool) {
	start := len(items)
	for _, v := range set {
		switch role := r.role[v]; role {
		case equivalence.None:
			items = append(items, v)
		case givenSeed:
			return items[:start], true
		case notCandidate:
		default:
			at := positionOf[role]
			if classIsInSet := at >= start && at < len(items) && r.role[items[at]] == role; classIsInSet {
				items[at] = min(items[at], v)
			} else {
				positionOf[role] = len(items)
				items = append(items, v)
			}
		}
	}
	return items, set == nil
}
