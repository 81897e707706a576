package format

import (
	"slices"
	"strings"
)

// readHGF reads the format of SimpleHypergraphs.jl: an optional comment in
// triple quotes, the line "nodes hyperedges", then a line of node=weight for
// each hyperedge. A blank line is an empty hyperedge.
func readHGF(s *source) (*draft, error) {
	if before, comment, ok := strings.Cut(s.text, `"""`); ok && strings.TrimSpace(before) == "" {
		comment, rest, closed := strings.Cut(comment, `"""`)
		if !closed {
			return nil, s.fail(s.lineAt(len(before)), `the comment opened with """ is not closed`)
		}
		s.text = before + strings.Repeat("\n", strings.Count(comment, "\n")) + rest
	}
	d := &draft{format: hgf, how: "a header of nodes and hyperedges, then one hyperedge a line"}
	nodes, edges := -1, 0
	weighted, filledRows, lastFilled := false, 0, 0
	for line, fields := range s.numberRows(true) {
		if nodes < 0 {
			if len(fields) == 0 {
				continue
			}
			if len(fields) != 2 {
				return nil, s.fail(line, "an HGF header is the number of nodes and the number of hyperedges")
			}
			var err error
			if nodes, err = s.declared(line, fields[0], "nodes"); err != nil {
				return nil, err
			}
			if edges, err = s.declared(line, fields[1], "hyperedges"); err != nil {
				return nil, err
			}
			continue
		}
		for _, field := range fields {
			node, weight, _ := strings.Cut(field, "=")
			v, err := s.index(line, node, "node", nodes)
			if err != nil {
				return nil, err
			}
			if weight == "" {
				return nil, s.fail(line, "%s is not of the form node=weight", quote(field))
			}
			weighted = weighted || weight != "1" && weight != "1.0" && weight != "true"
			d.edges.add(v)
		}
		if d.edges.end(); len(fields) > 0 {
			filledRows++
			lastFilled = d.edges.len()
			if filledRows > edges {
				return nil, s.fail(line, "the header declares %s, and more lines follow", count(edges, "hyperedge"))
			}
		}
	}
	switch {
	case nodes < 0:
		return nil, s.fail(0, "the HGF header is missing")
	case filledRows == edges: // the blank lines are then no hyperedges
		d.edges.ends = slices.DeleteFunc(slices.Compact(d.edges.ends), func(end int) bool { return end == 0 })
	case lastFilled > edges:
		return nil, s.fail(0, "the header declares %s, but there are %d lines, counting blank ones as empty hyperedges", count(edges, "hyperedge"), lastFilled)
	case d.edges.len() < edges:
		s.note("The header declares %s and %d follow; the rest were taken as empty.", count(edges, "hyperedge"), d.edges.len())
	}
	for d.edges.len() < edges {
		d.edges.end()
	}
	if weighted {
		s.note("Weights are ignored.")
	}
	d.edges.ends, d.labels = d.edges.ends[:edges], numbered(nodes)
	return d, nil
}
