package compact

// A search holds the marks of a breadth-first search, all clear between uses.
// Reusing it keeps a small search of a large graph cheap.
type search struct {
	nodeSeen, edgeSeen []bool
	nodes, edges       []int32
}

// Ball returns the nodes at distance 1 to radius from v, nearest first.
func (g *Graph) Ball(v int32, radius int) []int {
	s, ok := g.derived.searches.Get().(*search)
	if !ok {
		s = &search{nodeSeen: make([]bool, len(g.labels)), edgeSeen: make([]bool, g.members.Len())}
	}
	s.nodes, s.edges, s.nodeSeen[v] = append(s.nodes[:0], v), s.edges[:0], true
	for from := 0; radius > 0 && from < len(s.nodes); radius-- {
		frontier := s.nodes[from:]
		from = len(s.nodes)
		for _, u := range frontier {
			s.expand(g, u)
		}
	}
	ball := make([]int, len(s.nodes))
	for i, u := range s.nodes {
		ball[i], s.nodeSeen[u] = int(u), false
	}
	for _, e := range s.edges {
		s.edgeSeen[e] = false
	}
	g.derived.searches.Put(s)
	return ball[1:]
}

func (s *search) expand(g *Graph, u int32) {
	for _, e := range g.incident.At(u) {
		if s.edgeSeen[e] {
			continue
		}
		s.edges, s.edgeSeen[e] = append(s.edges, e), true
		for _, w := range g.members.At(e) {
			if !s.nodeSeen[w] {
				s.nodes, s.nodeSeen[w] = append(s.nodes, w), true
			}
		}
	}
}
