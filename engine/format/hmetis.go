package format

import "slices"

// hmetisHeader is the line "hyperedges nodes [fmt]".
type hmetisHeader struct {
	edges, nodes             int
	edgeWeights, nodeWeights bool
}

func parseHMETISHeader(fields []string) (head hmetisHeader, ok bool) {
	if len(fields) != 2 && (len(fields) != 3 || !slices.Contains([]string{"0", "00", "1", "01", "10", "11"}, fields[2])) {
		return head, false
	}
	edges, okEdges := natural(fields[0])
	nodes, okNodes := natural(fields[1])
	weights, _ := natural(fields[len(fields)-1])
	weighted := len(fields) == 3
	return hmetisHeader{edges, nodes, weighted && weights%10 == 1, weighted && weights >= 10}, okEdges && okNodes
}

// lines returns how many lines follow the header.
func (h hmetisHeader) lines() int {
	if h.nodeWeights {
		return h.edges + h.nodes
	}
	return h.edges
}

// readHMETIS reads the header, a line for each hyperedge, and then perhaps a
// line for the weight of each node.
func readHMETIS(s *source) (*draft, error) {
	d := &draft{format: hmetis, how: "a header of hyperedges and nodes, then one hyperedge a line"}
	var head hmetisHeader
	rows, last := -1, 0
	for line, fields := range s.numberRows(false) {
		last = line
		switch rows++; {
		case rows == 0:
			var err error
			if head, err = s.hmetisHeader(line, fields); err != nil {
				return nil, err
			}
		case rows > head.lines():
			return nil, s.fail(line, "the header declares %s, and more lines follow", count(head.edges, "hyperedge"))
		case rows > head.edges:
			if len(fields) != 1 || kindOf(fields[0]) == word {
				return nil, s.fail(line, "after the header's %s, each line should hold one node's weight", count(head.edges, "hyperedge"))
			}
		default:
			if head.edgeWeights {
				if kindOf(fields[0]) == word {
					return nil, s.fail(line, "the weight %s is not a number", quote(fields[0]))
				}
				fields = fields[1:]
			}
			for _, field := range fields {
				v, err := s.index(line, field, "node", head.nodes)
				if err != nil {
					return nil, err
				}
				d.edges.add(v)
			}
			d.edges.end()
		}
	}
	if rows < 0 {
		return nil, s.fail(0, "the hMETIS header is missing")
	}
	if rows < head.lines() {
		return nil, s.fail(last, "the file ends after %d of the %d lines that its header declares", rows, head.lines())
	}
	if head.edgeWeights || head.nodeWeights {
		s.note("Weights are ignored.")
	}
	d.labels = numbered(head.nodes)
	return d, nil
}

func (s *source) hmetisHeader(line int, fields []string) (hmetisHeader, error) {
	for i, what := range []string{"hyperedges", "nodes"}[:min(2, len(fields))] {
		if _, err := s.declared(line, fields[i], what); err != nil {
			return hmetisHeader{}, err
		}
	}
	head, ok := parseHMETISHeader(fields)
	if !ok {
		return head, s.fail(line, "an hMETIS header is the number of hyperedges, the number of nodes, and perhaps 1, 10 or 11 for weights")
	}
	return head, nil
}
