package draft

import (
	"slices"

	"hyperseed/engine/format/internal/source"
	"hyperseed/engine/internal/compact"
	"hyperseed/engine/support/plural"
)

// GroupRoles takes a role for each incidence, and puts the roles in the order that [GroupByEdge]
// gives the members. It returns nil if roles is nil.
func GroupRoles(incidences []Incidence, roles []compact.Role, edges int) []compact.Role {
	if roles == nil {
		return nil
	}
	positions := slices.Clone(incidences)
	for i := range positions {
		positions[i].Node = int32(i)
	}
	grouped := make([]compact.Role, len(roles))
	for i, position := range GroupByEdge(positions, edges).Items {
		grouped[i] = roles[position]
	}
	return grouped
}

// NoteUnequalMirrors tells the user how many pairs of nodes had two different values in an adjacency matrix, if any did.
func NoteUnequalMirrors(s *source.Source, pairs int) {
	if pairs > 0 {
		s.Note("The matrix has a different value in each direction for %s, and only the first value was kept. To keep each entry as an arc, set %s.",
			plural.Count(pairs, "edge"), s.Option("--directed"))
	}
}
