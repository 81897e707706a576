package blocking

import (
	"errors"
	"slices"
	"sync/atomic"

	"hyperseed/engine/internal/sim"
	"hyperseed/engine/outbreak/internal/runs"
)

// noItem is the item of an edge that cannot be blocked.
const noItem = -1

// An edge is a live edge. Its item is its target or its hyperedge, whichever is being chosen.
type edge struct {
	to, step, item int32
	saves          int32 // its part of the nodes that blocking the item saves
}

// A graph is the part of a live-edge graph that one outbreak reaches. Its nodes are numbered from 1, in the order
// of their infection. Node 0 stands for the outside world, and has an edge to each seed in step 0.
type graph struct {
	first []int32 // the edges of node u are edges[first[u]:first[u+1]]
	edges []edge
	loss  int32 // the spread when it was last evaluated
}

func (g *graph) numNodes() int { return len(g.first) - 1 }

// A clock tells when an edge can be used.
type clock struct {
	isAbsolute bool // the step of an edge counts from the start of the run, and not from the infection of its source
	lastStep   int32
}

func clockOf(m *sim.Model) clock { return clock{m.UsesClock(), int32(m.Steps)} }

// arrival returns the step in which an edge infects its target, if its source is infected in the given step.
func (c clock) arrival(e *edge, infectedAt int32) (step int32, isInTime bool) {
	if c.isAbsolute {
		return e.step, e.step > infectedAt
	}
	return infectedAt + e.step, infectedAt+e.step <= c.lastStep
}

// maxEdges limits the graph of one outbreak to 256 MiB.
const maxEdges = 1 << 24

var errTooDense = errors.New("one outbreak has more than 16 million successful contacts, which is too many to find what protection saves; lower β or the number of steps")

// A drawer draws the graphs of a series of runs. It is for one goroutine.
type drawer struct {
	*Problem
	clock
	start    func(run int) (key uint64, seeds []int32)
	explorer *sim.Explorer
	stop     *atomic.Bool

	graph   graph
	queue   queue // its values are nodes
	reached []int32
	nodes   []drawnNode // by node of the hypergraph
}

type drawnNode struct {
	earliest int32 // 1 more than the earliest known step of its infection, or 0
	number   int32 // in the graph, or 0
}

func (p *Problem) newDrawer(series runs.Series, stop *atomic.Bool) *drawer {
	m := p.Simulator.(*sim.Model)
	return &drawer{
		Problem: p, clock: clockOf(m), start: series.NewStarter(), explorer: m.NewExplorer(p.Hyperedges), stop: stop,
		nodes: make([]drawnNode, m.N),
	}
}

// draw returns the graph of a run, which is valid until the next call. It is Dijkstra's algorithm, except that it keeps every edge.
func (d *drawer) draw(run int) *graph {
	key, seeds := d.start(run)
	d.explorer.Start(key)
	g := &d.graph
	g.first, g.edges, d.reached = append(g.first[:0], 0), g.edges[:0], d.reached[:0]
	d.queue.restart()
	for _, v := range seeds {
		d.add(sim.LiveHit{Hit: sim.Hit{Node: v, Edge: noItem}}, 0)
	}
	for d.queue.waiting > 0 {
		step, _, u := d.queue.next()
		if d.nodes[u].number != 0 {
			continue
		}
		d.reached = append(d.reached, u)
		d.nodes[u].number, g.first = int32(len(d.reached)), append(g.first, int32(len(g.edges)))
		if len(g.edges) > maxEdges {
			d.tooDense.Store(true)
		}
		if !d.stop.Load() && !d.tooDense.Load() {
			for _, hit := range d.explorer.Hits(u, step) {
				d.add(hit, step)
			}
		}
	}
	g.first = append(g.first, int32(len(g.edges)))
	for i := range g.edges {
		g.edges[i].to = d.nodes[g.edges[i].to].number
	}
	for _, v := range d.reached {
		d.nodes[v] = drawnNode{}
	}
	return g
}

// add adds an edge, and queues its target if no earlier infection is known.
func (d *drawer) add(hit sim.LiveHit, infectedAt int32) {
	e := edge{to: hit.Node, step: hit.Step, item: hit.Node}
	if d.Hyperedges {
		e.item = hit.Edge
	}
	if e.item != noItem && !d.Terms.Open[e.item] {
		e.item = noItem
	}
	d.graph.edges = append(d.graph.edges, e)
	step, _ := d.arrival(&e, infectedAt)
	if target := &d.nodes[hit.Node]; target.earliest == 0 || step+1 < target.earliest {
		target.earliest = step + 1
		d.queue.send(step, 0, hit.Node)
	}
}

func (g *graph) clone() graph {
	return graph{first: slices.Clone(g.first), edges: slices.Clone(g.edges)}
}
