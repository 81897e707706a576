package sampling

import (
	"sync/atomic"

	"hyperseed/engine/internal/rng"
	"hyperseed/engine/internal/sim"
)

// componentDrawer draws undirected live-edge graphs, and makes one element of each connected component.
//
// If there is no deadline, all nodes of a component have the same RR set, which is the component itself. So one pass of
// union-find gives the gains of all nodes, as in PaC-IM (Wang, Ding, Gu and Sun, "Fast and space-efficient parallel
// algorithms for influence maximization", 2023). The weight of the element is the value of the component.
//
// Unlike that paper, we have a deadline of T steps. A target that may be more than T edges from some node of its
// component gets an element of its own, from a search of T steps. So the sample is exact for every T, but it is cheap only
// if the deadline seldom binds.
func (p Plan) componentDrawer(key uint64, budget *Budget, stop *atomic.Bool) blockDrawer {
	f := p.newComponentFinder()
	return func(first, count int) (block, float64, error) {
		f.reset()
		f.reserve(count, p.entries)
		f.numElements, f.weights = len(p.rowNodes), resized(f.weights, len(p.rowNodes)) // for weighLoneNodes
		work := 0.0
		for i := 0; i < count && !stop.Load(); i++ {
			ofGraph, fits := f.addGraph(rng.Key(key, uint64(first+i)), func() bool { return budget.Fits(len(f.rows)) && !stop.Load() })
			if !fits && !stop.Load() {
				return nil, 0, ErrOverBudget
			}
			work += ofGraph
		}
		f.weighLoneNodes(count)
		b := f.finish(len(p.rowNodes))
		b.hasOwnElements = true
		return b, work, nil
	}
}

// A componentFinder collects the components of the graphs of a block. It works only on the nodes that have a live edge,
// and numbers them afresh in each graph, so that its arrays stay in the cache.
type componentFinder struct {
	*Sampler
	listBuilder
	timesLinked []int32 // by node: the graphs of the block in which it has a live edge

	pairs    []sim.Pair // the live edges, between numbers
	nodes    []int32    // by number
	numberOf []int32    // by node: its number plus 1, or 0

	// The rest is by number.
	parent  []int32 // for union-find; a root holds minus the size of its component
	element []int32 // of a root
	large   []int32 // lists the nodes of the large components
	search  linkedGraph
}

func (s *Sampler) newComponentFinder() *componentFinder {
	return &componentFinder{Sampler: s, timesLinked: make([]int32, s.N), numberOf: make([]int32, s.N)}
}

// addGraph adds the elements of the graph that has the given key, for as long as they fit.
func (f *componentFinder) addGraph(key uint64, fits func() bool) (work float64, _ bool) {
	entriesBefore := len(f.rows)
	f.drawComponents(key)
	f.search.reset(f.pairs, len(f.nodes))
	f.element = resized(f.element, len(f.nodes))
	// No two nodes of a small component are more than T edges apart.
	isSmall := func(root int32) bool { return int(-f.parent[root]) <= f.Steps+1 }
	for i, parent := range f.parent {
		if parent < 0 {
			f.element[i] = int32(f.numElements)
			f.numElements, f.weights = f.numElements+1, append(f.weights, 0)
		}
	}
	// A small component is covered if it holds a fixed pick. In a large one, the fixed picks cover what they reach in time.
	const covered = -1
	var largeFixedPicks []int32
	for _, v := range f.fixedPicks {
		if i := f.numberOf[v] - 1; i >= 0 && isSmall(f.find(i)) {
			f.element[f.find(i)] = covered
		} else if i >= 0 {
			largeFixedPicks = append(largeFixedPicks, i)
		}
	}
	large := f.large[:0]
	for i, v := range f.nodes {
		switch root := f.find(int32(i)); {
		case !isSmall(root):
			large = append(large, int32(i))
		case f.element[root] == covered:
			f.byFixedPicks += f.targets.value(v)
		default:
			f.weights[f.element[root]] += f.targets.value(v)
			f.addEntry(v, f.element[root])
		}
	}
	f.large = large
	ok := fits() && (len(large) == 0 || f.addLargeComponents(large, largeFixedPicks, fits))
	for _, v := range f.nodes {
		f.numberOf[v] = 0
	}
	return float64(branchyStep*(1+len(f.pairs)) + len(f.nodes) + f.search.work + len(f.rows) - entriesBefore), ok
}

func (f *componentFinder) addEntry(v, element int32) {
	if row := f.rowOf[v]; row != noRow {
		f.rows, f.elements = append(f.rows, row), append(f.elements, element)
	}
}

// drawComponents draws the live edges, numbers their nodes, and joins the two ends of each edge.
func (f *componentFinder) drawComponents(key uint64) {
	f.pairs = f.percolation().AppendLivePairs(f.pairs[:0], key)
	f.nodes, f.parent = f.nodes[:0], f.parent[:0]
	for i, pair := range f.pairs {
		pair = sim.Pair{U: f.number(pair.U), V: f.number(pair.V)}
		f.pairs[i] = pair
		larger, smaller := f.find(pair.U), f.find(pair.V)
		if larger == smaller {
			continue
		}
		if f.parent[larger] > f.parent[smaller] {
			larger, smaller = smaller, larger
		}
		f.parent[larger] += f.parent[smaller]
		f.parent[smaller] = larger
	}
}

func (f *componentFinder) number(v int32) int32 {
	if f.numberOf[v] == 0 {
		f.nodes, f.parent = append(f.nodes, v), append(f.parent, -1)
		f.numberOf[v] = int32(len(f.nodes))
		f.timesLinked[v]++
	}
	return f.numberOf[v] - 1
}

// find returns the root of a component, and shortens the path to it.
func (f *componentFinder) find(i int32) int32 {
	root := i
	for f.parent[root] >= 0 {
		root = f.parent[root]
	}
	if root != i {
		f.parent[i] = root
	}
	return root
}

// addLargeComponents adds the elements of the components in which the deadline may bind.
func (f *componentFinder) addLargeComponents(large, fixedPicks []int32, fits func() bool) bool {
	g := &f.search
	g.link()
	isDone := make([]bool, len(f.nodes)) // whether the node has been counted as a target
	for _, i := range g.within(f.Steps, fixedPicks...) {
		f.byFixedPicks += f.targets.value(f.nodes[i])
		isDone[i] = true
	}
	// A node of high degree is near the centre of its component.
	centres := map[int32]int32{}
	var roots []int32
	for _, i := range large {
		if isDone[i] {
			continue
		}
		root := f.find(i)
		if centre, known := centres[root]; !known {
			centres[root], roots = i, append(roots, root)
		} else if g.degree(i) > g.degree(centre) {
			centres[root] = i
		}
	}
	for _, root := range roots {
		// By way of the centre, a target is at most its own depth plus the greatest depth from any node.
		members := g.within(len(f.nodes), centres[root])
		greatest := int(g.depth[members[len(members)-1]])
		var far []int32
		for _, i := range members {
			if !isDone[i] && int(g.depth[i])+greatest > f.Steps {
				far = append(far, i)
			} else if !isDone[i] {
				f.weights[f.element[root]] += f.targets.value(f.nodes[i])
			}
		}
		if f.weights[f.element[root]] > 0 {
			f.addEntries(members, f.element[root])
		}
		for _, i := range far {
			f.addEntries(g.within(f.Steps, i), int32(f.numElements))
			f.numElements, f.weights = f.numElements+1, append(f.weights, f.targets.value(f.nodes[i]))
			if !fits() {
				return false
			}
		}
	}
	return fits()
}

func (f *componentFinder) addEntries(numbers []int32, element int32) {
	for _, i := range numbers {
		f.addEntry(f.nodes[i], element)
	}
}

// weighLoneNodes gives the first elements their weights. Each stands for all the graphs in which the node of its row has no live edge.
func (f *componentFinder) weighLoneNodes(graphs int) {
	for row, v := range f.rowNodes {
		f.weights[row] = float64(graphs-int(f.timesLinked[v])) * f.targets.value(v)
	}
	clear(f.timesLinked)
}
