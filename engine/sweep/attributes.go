package sweep

import (
	"fmt"

	"hyperseed/engine/internal/digest"
)

// attributeHashes maps the name of each data set to the SHA-256 of its attributes and its hyperedge labels.
// The built-in algorithms and processes read neither of these, but a user's code can. So the
// hashes are not part of the design, and only the points that ran a user's code depend on them.
type attributeHashes map[string]string

// unknownAttributes takes the place of the hash for points that were saved without one.
const unknownAttributes = "unknown"

// hashAttributes returns the hashes for the grid's data sets. It returns nil if the grid runs no code from a user's file.
func (g *grid) hashAttributes() attributeHashes {
	if len(g.code.Algorithms)+len(g.code.Processes) == 0 {
		return nil
	}
	hashes := attributeHashes{}
	for _, s := range g.Sources {
		if s.fixed != nil { // a generated hypergraph has no attributes
			hashes[s.Name] = digest.OfAttributes(s.fixed)
		}
	}
	return hashes
}

// assumedAttributes returns the hashes to assume for a folder that recorded none, such as a folder of
// release ac35e68. If a data set has attributes, we cannot know whether they have changed, so the
// points that ran a user's code are computed again. If it has no attributes, the saved points are kept.
func (g *grid) assumedAttributes() attributeHashes {
	assumed := attributeHashes{}
	for _, s := range g.Sources {
		switch {
		case s.fixed == nil:
		case len(s.fixed.NodeAttributes())+len(s.fixed.HyperedgeAttributes()) > 0:
			assumed[s.Name] = unknownAttributes
		default:
			assumed[s.Name] = g.code.Attributes[s.Name]
		}
	}
	return assumed
}

// attributeChanges returns a note for each data set whose attributes differ from the earlier ones.
func (g *grid) attributeChanges(earlier attributeHashes, missing []int) (notes []string) {
	for i, s := range g.Sources {
		before, now := earlier[s.Name], g.code.Attributes[s.Name]
		if before == now || before == "" || now == "" {
			continue
		}
		again := 0
		for _, index := range missing {
			if at := g.place(index); at.source == i && g.code.runsAt(g.design, at) {
				again++
			}
		}
		cause := fmt.Sprintf("The attributes or hyperedge labels of %s have changed since the last run", s.Name)
		if before == unknownAttributes {
			cause = fmt.Sprintf("An earlier version of hyperseed did not record the attributes of %s", s.Name)
		}
		notes = append(notes, fmt.Sprintf("%s. Your own code can read them, so the points of your code use the present values (computed again: %d). "+
			"The old points are kept, and their tables are under %s/.", cause, again, earlierFolder))
	}
	return notes
}
