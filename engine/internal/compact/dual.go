package compact

import "strconv"

// Dual returns the graph whose node e is hyperedge e of g, and whose hyperedge v is node v.
// They keep their labels and attributes. No feature counts in it.
func (g *Graph) Dual() *Graph {
	labels := g.extras.EdgeLabels
	if labels == nil {
		labels = make([]string, g.members.Len())
		for e := range labels {
			labels[e] = strconv.Itoa(e)
		}
	}
	return &Graph{
		name: g.name, labels: labels, members: g.incident, incident: g.members, derived: newDerived(), draw: g.draw,
		extras: Extras{Nodes: g.extras.Edges, Edges: g.extras.Nodes, EdgeLabels: g.labels}, isDual: !g.isDual,
	}
}

// IsDual reports whether the graph comes from [Graph.Dual], so that its nodes stand for hyperedges.
func (g *Graph) IsDual() bool { return g.isDual }

// Noun returns what messages call a node of the graph: "node" or "hyperedge".
func (g *Graph) Noun() string {
	if g.isDual {
		return "hyperedge"
	}
	return "node"
}

// WithChoices returns the same graph, whose seeds are the nodes of its dual, or its own nodes if dual is nil. See package seeding.
func (g *Graph) WithChoices(dual *Graph) *Graph {
	c := *g
	c.choices = dual
	return &c
}

// Choices returns the graph whose nodes are the possible seeds of g.
func (g *Graph) Choices() *Graph {
	if g == nil || g.choices == nil {
		return g
	}
	return g.choices
}
