package ranges

import (
	"go/types"
	"slices"
	"strings"

	"hyperseed/kernel/internal/cell/front/check"
)

// A role says what a value stands for. A value may have several roles, or none that is known.
type role uint8

const (
	node       role = 1 << iota // an int that is a node
	position                    // an int that is a position in a list
	nodeCount                   // an int that is the number of all nodes
	listLength                  // an int that is the length of a list
	list                        // a []int whose values are nodes
	lists                       // a slice or map whose values are lists
	byNode                      // a slice, map or matrix whose indices are nodes
	byPosition                  // a slice whose indices are positions in a list
)

// has reports whether r has one of the given roles.
func (r role) has(given role) bool { return r&given != 0 }

// implies returns the consequence if r has one of the given roles, and otherwise no role.
func (r role) implies(given, consequence role) role {
	if r.has(given) {
		return consequence
	}
	return 0
}

// rolesFor returns the roles that a value can have, given its underlying type.
func rolesFor(t types.Type) role {
	intType := types.Typ[types.Int]
	ints := types.NewSlice(intType)
	container, isContainer := t.(interface{ Elem() types.Type })
	switch {
	case types.Identical(t, intType):
		return node | position | nodeCount | listLength
	case types.Identical(t, ints):
		return list | byNode | byPosition
	case isContainer && types.Identical(container.Elem().Underlying(), ints):
		return lists | byNode | byPosition
	}
	return byNode | byPosition
}

// engineRoles has the roles of the engine's fields, and of the first results of its functions and methods.
// A name may have several, of which its type picks one. A test checks this table against the engine.
var engineRoles = map[string]role{
	"Members": list, "Hyperedges": list, "Neighbours": list, "Shared": list | byPosition, "Ball": list,
	"Tails": list, "Heads": list, "OutHyperedges": list, "InHyperedges": list, "Present": list,
	"OutNeighbours": list | byPosition, "InNeighbours": list | byPosition, "OutDegrees": byNode, "OutStrengths": byNode,
	"Nodes": list, "NodesFrom": list, "ReadNodes": list, "Claim": list,
	"Select": list, "Solve": list, "Search": list, "Improve": list, "Top": list, "Rival": list, "Order": list, "Seeds": list,
	"Chosen": list, "TopGains": list,
	"Candidates": list, "Exclude": list, "Given": list,
	"Infected": list, "InfectedBy": list, "Sources": list, "Reach": list | lists,

	"Degrees": byNode, "DegreesContext": byNode, "Hyperdegrees": byNode, "Sizes": byNode, "Strengths": byNode, "Weights": byNode,
	"NeighbourSums": byNode, "NeighbourSumsContext": byNode, "Scores": byNode, "Chances": byNode, "Gains": byNode, "Adjacency": byNode,
	"Labels": byPosition,

	"NumNodes": nodeCount, "NumHyperedges": nodeCount,
	"Best": node, "Next": node, "Pick": node, "Node": node, "Hyperedge": node, "From": node, "To": node,
}

// The names that the engine, the lessons and their readers give to variables.
var (
	listNames     = strings.Fields("seeds nodes members neighbours neighbors hyperedges edges team candidates taken highlight")
	nodeNames     = strings.Fields("u v e node member neighbour neighbor nb nbr hyperedge edge seed target")
	positionNames = strings.Fields("i j k l n a b c r p t ii jj idx ix index pos position place slot offset rank row col column " +
		"step round turn count num number nth")
)

func inEngine(object types.Object) bool {
	return object != nil && object.Pkg() != nil && strings.HasPrefix(object.Pkg().Path(), "hyperseed/") && object.Pkg().Path() != check.PreludePath
}

// roleByName returns the roles that something has before any use of it is seen.
func roleByName(object types.Object) role {
	name := check.Readable(object.Name())
	_, isVariable := object.(*types.Var)
	switch {
	case inEngine(object) && object.Exported():
		return engineRoles[name]
	case !isVariable, inEngine(object) && object.Pkg().Name() == "generate": // its "nodes" are numbers of nodes
		return 0
	case slices.Contains(listNames, name):
		return list
	case name == "sets":
		return lists
	case inEngine(object) && slices.Contains(nodeNames, name):
		return node
	case inEngine(object) && name == "score":
		return byNode
	}
	return 0
}
