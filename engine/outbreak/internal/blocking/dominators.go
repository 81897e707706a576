package blocking

import (
	"slices"

	"hyperseed/engine/internal/sim"
	"hyperseed/engine/outbreak/internal/search"
)

// A link is an element of a set of dominators. The sets are linked lists that share their ends, so a node that is
// infected gets the set of its source, and one more item, in constant time. A set is named by its first link.
type link struct {
	item, edge int32 // the edge is one that has the item
	rest       int32 // an earlier link
	nodes      int32 // how many nodes have this link in their sets
}

// These stand in for the number of a link.
const notInfected, emptySet = -1, 0

// A dominatorFinder computes the saving of every item in a graph. It is for one goroutine.
type dominatorFinder struct {
	relay
	itemsRepeat bool // a path can use an item twice, as it can a hyperedge

	links   []link
	sets    []int32 // by node of the graph
	onPath  sim.Marks
	private []int32
}

// evaluate replaces the graph's part of the tally by that under the items that are now blocked.
func (f *dominatorFinder) evaluate(g *graph, isBlocked []bool, tally *search.Tally) {
	f.findSets(g, isBlocked)
	spread := int32(0)
	for _, set := range f.sets {
		if set != notInfected {
			spread++
			f.links[set].nodes++
		}
	}
	tally.Loss += int64(spread - g.loss)
	g.loss = spread

	for i := range g.edges {
		if e := &g.edges[i]; e.saves != 0 {
			tally.Replace(e.item, e.saves, 0)
			e.saves = 0
		}
	}
	for _, l := range slices.Backward(f.links[1:]) {
		f.links[l.rest].nodes += l.nodes
		e := &g.edges[l.edge]
		tally.Replace(l.item, e.saves, e.saves+l.nodes)
		e.saves += l.nodes
	}
	tally.Work += int64(len(g.edges))
}

// findSets passes the set of each node along its edges, when the node is infected and again whenever its set shrinks.
func (f *dominatorFinder) findSets(g *graph, isBlocked []bool) {
	f.links, f.sets = append(f.links[:0], link{}), f.sets[:0]
	for range g.numNodes() {
		f.sets = append(f.sets, notInfected)
	}
	for f.start(g, emptySet); f.waiting > 0; {
		step, along, ofSource := f.next()
		arrived := &g.edges[along]
		if arrived.item != noItem && isBlocked[arrived.item] {
			continue
		}
		v, set := arrived.to, f.sets[arrived.to]
		if set == notInfected {
			set = f.with(ofSource, arrived.item, along)
		} else if set = f.intersection(set, ofSource, arrived.item); set == f.sets[v] {
			continue
		}
		f.sets[v] = set
		for i := g.first[v]; i < g.first[v+1]; i++ {
			if later, isInTime := f.arrival(&g.edges[i], step); isInTime && !f.isFinal(&g.edges[i]) {
				f.pass(later, i, set)
			}
		}
	}
}

// isFinal reports whether it is plain that no message along the edge can shrink the set of its target.
func (f *dominatorFinder) isFinal(e *edge) bool {
	set := f.sets[e.to]
	return set == emptySet || set != notInfected && f.links[set].rest == emptySet && f.links[set].item == e.item
}

// with returns a set with one more item.
func (f *dominatorFinder) with(set, item, edge int32) int32 {
	if item == noItem {
		return set
	}
	for l := set; f.itemsRepeat && l != emptySet; l = f.links[l].rest {
		if f.links[l].item == item {
			return set
		}
	}
	f.links = append(f.links, link{item: item, edge: edge, rest: set})
	return int32(len(f.links) - 1)
}

// intersection returns the part of a set that a new path uses too. The path uses the items of another set, and lastItem.
func (f *dominatorFinder) intersection(set, path, lastItem int32) int32 {
	f.onPath.Clear()
	if lastItem != noItem {
		f.onPath.Add(lastItem)
	}
	f.private = f.private[:0]
	shared := set
	for shared != path { // go on to the end that the two lists share
		if shared > path {
			f.private, shared = append(f.private, shared), f.links[shared].rest
		} else {
			f.onPath.Add(f.links[path].item)
			path = f.links[path].rest
		}
	}
	kept := shared
	for _, i := range slices.Backward(f.private) {
		switch l := f.links[i]; {
		case !f.onPath.Has(l.item):
		case l.rest == kept: // nothing has been left out so far
			kept = i
		default:
			f.links = append(f.links, link{item: l.item, edge: l.edge, rest: kept})
			kept = int32(len(f.links) - 1)
		}
	}
	return kept
}
