package compact

import (
	"cmp"
	"fmt"
	"reflect"
	"runtime"
	"slices"
	"strconv"
	"sync"
	"weak"
)

// A list of nodes is a plain []int, so its type cannot say which graph it belongs to. This file
// remembers the graph under the address of the list's first element, for as long as the list lives.
// A prefix such as seeds[:2] has the same address, and is recognised. A copy, or seeds[1:], is not.
//
// So the check catches the commonest mistake and guarantees nothing. It stays because released
// programs rely on Hypergraph.Claim. Do not build on it: no result may depend on what it knows.
var origins sync.Map // of uintptr to *origin

type origin struct {
	first  weak.Pointer[int] // tells the list from a later one at the same address
	nodes  []int             // as they were, since the list may be overwritten
	name   string
	labels []string
}

func address(nodes []int) uintptr { return reflect.ValueOf(&nodes[0]).Pointer() }

// Claim records that nodes are nodes of g.
func (g *Graph) Claim(nodes []int) {
	if len(nodes) == 0 {
		return
	}
	g = g.Choices()
	key, o := address(nodes), &origin{weak.Make(&nodes[0]), slices.Clone(nodes), g.name, g.labels}
	origins.Store(key, o)
	runtime.AddCleanup(&nodes[0], func(o *origin) { origins.CompareAndDelete(key, o) }, o)
}

// Foreign returns an error if nodes were claimed by another graph, in which
// one of them has another label than in g.
func (g *Graph) Foreign(nodes []int) error {
	if len(nodes) == 0 {
		return nil
	}
	found, ok := origins.Load(address(nodes))
	if !ok {
		return nil
	}
	o := found.(*origin)
	if o.first.Value() != &nodes[0] {
		return nil
	}
	i := slices.IndexFunc(nodes, func(v int) bool {
		return v >= 0 && v < len(o.labels) && (v >= len(g.labels) || g.labels[v] != o.labels[v])
	})
	if i < 0 || !o.stillHolds(nodes) || matchByNumber(o.labels, g.labels) {
		return nil
	}
	v, here := nodes[i], "does not exist"
	if v < len(g.labels) {
		here = fmt.Sprintf("is %q", g.labels[v])
	}
	return fmt.Errorf("these nodes belong to another hypergraph (%s, %d nodes): node %d is %q there, but %s in this one (%s, %d nodes); "+
		"carry them across by label with h.NodesFrom(other, nodes), where h is this one",
		cmp.Or(o.name, "unnamed"), len(o.labels), v, o.labels[v], here, cmp.Or(g.name, "unnamed"), len(g.labels))
}

// stillHolds reports whether nodes is a prefix of the claimed list, or all of it in another order.
func (o *origin) stillHolds(nodes []int) bool {
	return len(nodes) <= len(o.nodes) && slices.Equal(nodes, o.nodes[:len(nodes)]) ||
		slices.Equal(slices.Sorted(slices.Values(nodes)), slices.Sorted(slices.Values(o.nodes)))
}

// matchByNumber reports whether one graph may be a model of the other, made
// from its hyperdegrees. Its labels are then its nodes' numbers, and it is the numbers that match.
func matchByNumber(a, b []string) bool {
	return len(a) == len(b) && (areNumbers(a) || areNumbers(b))
}

func areNumbers(labels []string) bool {
	for v, label := range labels {
		if label != strconv.Itoa(v) {
			return false
		}
	}
	return true
}
