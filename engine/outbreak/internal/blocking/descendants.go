package blocking

import (
	"math"
	"slices"

	"hyperseed/engine/internal/sim"
)

// A descendantCounter counts the infections that descend from each item in the trace of a run. That is what blocking the item
// would save, if no infection came by another way. It is for one goroutine.
type descendantCounter struct {
	*Problem
	firstStep   []int32 // by node: the step of its first infection, or never
	descendants []int32 // by node, in units of 1/wholeNode; it includes the node itself
	causes      []int32
}

const never = math.MaxInt32

func newDescendantCounter(p *Problem) *descendantCounter {
	return &descendantCounter{Problem: p, firstStep: slices.Repeat([]int32{never}, p.Nodes()), descendants: make([]int32, p.Nodes())}
}

// appendSavings appends the descendants of each item. It changes the trace.
func (c *descendantCounter) appendSavings(savings []saving, trace []sim.Infection) []saving {
	slices.SortStableFunc(trace, func(a, b sim.Infection) int { return a.Step - b.Step }) // which is quick, since most traces are in order
	trace = slices.DeleteFunc(trace, func(x sim.Infection) bool {
		if c.firstStep[x.Node] != never {
			return true
		}
		c.firstStep[x.Node], c.descendants[x.Node] = int32(x.Step), wholeNode
		return false
	})
	var ofGroup int32 // the descendants of the nodes that one hyperedge has infected in one step
	for i, x := range slices.Backward(trace) {
		amount := c.descendants[x.Node]
		if !c.Hyperedges {
			savings = append(savings, saving{int32(x.Node), amount})
		} else if x.Hyperedge >= 0 {
			savings = append(savings, saving{int32(x.Hyperedge), amount})
		}
		switch {
		case x.Step == 0:
		case x.From >= 0:
			c.descendants[x.From] += amount
		case x.Hyperedge < 0:
			savings = c.shareAmongHyperedges(savings, x, amount)
		default:
			ofGroup += amount
			if i == 0 || trace[i-1].Step != x.Step || trace[i-1].Hyperedge != x.Hyperedge {
				c.shareAmongTails(int32(x.Hyperedge), x.Step, ofGroup)
				ofGroup = 0
			}
		}
	}
	for _, x := range trace {
		c.firstStep[x.Node] = never
	}
	return savings
}

// shareAmongTails gives equal parts of an amount to the tails of e that were infected before a step.
func (c *descendantCounter) shareAmongTails(e int32, step int, amount int32) {
	tails, count := c.Graph.Tails().At(e), int32(0)
	for _, u := range tails {
		if int(c.firstStep[u]) < step {
			count++
		}
	}
	for _, u := range tails {
		if int(c.firstStep[u]) < step {
			c.descendants[u] += amount / count
		}
	}
}

// shareAmongHyperedges is for an infection whose cause a user's process has not named.
// Each of the node's hyperedges that had an infected tail gets an equal part.
func (c *descendantCounter) shareAmongHyperedges(savings []saving, x sim.Infection, amount int32) []saving {
	c.causes = c.causes[:0]
	for _, e := range c.Graph.In().At(int32(x.Node)) {
		if slices.ContainsFunc(c.Graph.Tails().At(e), func(u int32) bool { return int(c.firstStep[u]) < x.Step }) {
			c.causes = append(c.causes, e)
		}
	}
	for _, e := range c.causes {
		part := amount / int32(len(c.causes))
		c.shareAmongTails(e, x.Step, part)
		if c.Hyperedges {
			savings = append(savings, saving{e, part})
		}
	}
	return savings
}
