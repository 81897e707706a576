package blocking

// A prefixCounter computes the spread in a graph for every prefix of a list of items, in one search. It is for one goroutine.
//
// The label of a node is the length of the longest prefix whose blocking still lets the node be infected. The place of an item
// is the number of items before it in the list. So a path gives the lowest place of its items, and a node takes its best path.
type prefixCounter struct {
	relay
	labels []int32 // by node of the graph; -1 if it is not infected
}

// count stores in spreads[k] the spread when the first k items are blocked.
func (c *prefixCounter) count(g *graph, places []int32, spreads []float64) {
	c.labels = c.labels[:0]
	for range g.numNodes() {
		c.labels = append(c.labels, -1)
	}
	for c.start(g, int32(len(spreads)-1)); c.waiting > 0; {
		step, along, label := c.next()
		v := g.edges[along].to
		if item := g.edges[along].item; item != noItem {
			label = min(label, places[item])
		}
		if label <= c.labels[v] {
			continue
		}
		c.labels[v] = label
		for i := g.first[v]; i < g.first[v+1]; i++ {
			if later, isInTime := c.arrival(&g.edges[i], step); isInTime && c.labels[g.edges[i].to] < label {
				c.pass(later, i, label)
			}
		}
	}
	clear(spreads)
	for _, label := range c.labels {
		if label >= 0 {
			spreads[label]++
		}
	}
	for k := len(spreads) - 2; k >= 0; k-- {
		spreads[k] += spreads[k+1]
	}
}
