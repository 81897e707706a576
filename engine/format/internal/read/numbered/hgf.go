package numbered

import (
	"regexp"
	"strings"

	"hyperseed/engine/format/internal/choose"
	"hyperseed/engine/format/internal/draft"
	"hyperseed/engine/format/internal/source"
	"hyperseed/engine/format/internal/word"
	"hyperseed/engine/support/plural"
)

var hgfStart = regexp.MustCompile(`^(?s:""".*?""")?\s*\d+[ \t]+\d+[ \t]*\n\s*\d+=`)

// HGF is the format of SimpleHypergraphs.jl.
var HGF = choose.Format{
	Name:     "hgf",
	Declared: func(s *source.Source) bool { return s.Extension() == ".hgf" || hgfStart.MatchString(s.Start()) },
	Read:     readHGF,
}

// readHGF reads an optional comment in triple quotes, the line "nodes hyperedges", and
// then a line of node=weight for each hyperedge. A blank line is an empty hyperedge.
func readHGF(s *source.Source) (*draft.Draft, error) {
	if before, comment, ok := strings.Cut(s.Text, `"""`); ok && strings.TrimSpace(before) == "" {
		comment, rest, closed := strings.Cut(comment, `"""`)
		if !closed {
			return nil, s.Fail(s.LineAt(len(before)), `the comment opened with """ is not closed`)
		}
		s.Text = before + strings.Repeat("\n", strings.Count(comment, "\n")) + rest
	}
	d := &draft.Draft{How: "a header of nodes and hyperedges, then one hyperedge a line"}
	nodes, edges := -1, 0
	weighted := false
	filledRows, lastFilled := 0, 0 // the number of lines that are not blank, and the number of the last one
	for line, fields := range numberRows(s, true) {
		if nodes < 0 {
			if len(fields) == 0 {
				continue
			}
			if len(fields) != 2 {
				return nil, s.Fail(line, "an HGF header is the number of nodes and the number of hyperedges")
			}
			var err error
			if nodes, err = s.ParseCount(line, fields[0], "nodes"); err != nil {
				return nil, err
			}
			if edges, err = s.ParseCount(line, fields[1], "hyperedges"); err != nil {
				return nil, err
			}
			continue
		}
		for _, field := range fields {
			node, weight, _ := strings.Cut(field, "=")
			v, err := index(s, line, node, "node", nodes)
			if err != nil {
				return nil, err
			}
			if weight == "" {
				return nil, s.Fail(line, "%s is not of the form node=weight", word.Quote(field))
			}
			weighted = weighted || weight != "1" && weight != "1.0" && weight != "true"
			d.Edges.Add(v)
		}
		d.Edges.End()
		if len(fields) > 0 {
			filledRows++
			lastFilled = d.Edges.Len()
			if filledRows > edges {
				return nil, s.Fail(line, "the header declares %s, but more lines follow", plural.Count(edges, "hyperedge"))
			}
		}
	}
	switch {
	case nodes < 0:
		return nil, s.Fail(0, "the HGF header is missing")
	case filledRows == edges: // the blank lines are not hyperedges
		d.Edges.DropEmpty()
	case lastFilled > edges:
		return nil, s.Fail(0, "the header declares %s, but there are %d lines, counting blank ones as empty hyperedges", plural.Count(edges, "hyperedge"), lastFilled)
	case d.Edges.Len() < edges:
		s.Note("The header declares %s, but the file lists %d. The remaining hyperedges were taken as empty.", plural.Count(edges, "hyperedge"), d.Edges.Len())
	}
	for d.Edges.Len() < edges {
		d.Edges.End()
	}
	if weighted {
		s.Note("Weights of single memberships are ignored.")
	}
	d.Edges.Truncate(edges)
	d.Labels = draft.Numbered(nodes)
	return d, nil
}
