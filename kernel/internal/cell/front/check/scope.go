package check

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"maps"
	"slices"

	"hyperseed/kernel/internal/cell/front/syntax"
)

// Kind is what a name stands for.
type Kind string

// The kinds of entity.
const (
	Package  Kind = "package"
	Constant Kind = "const"
	Variable Kind = "var"
	Function Kind = "func"
	Type     Kind = "type"
	method   Kind = "method"
)

// An Entity is something that is declared at the top level of a cell. If it is defined again with the
// same type, it stays the same Entity, and older code uses the new definition. Any other redefinition
// makes a new Entity, and older code goes on using the old one.
type Entity struct {
	ID   int
	Name string
	Kind Kind
	definition
	owner   *Entity            // of a method
	methods map[string]*Entity // of a type
	users   map[*Entity]bool   // declarations that refer to this one
}

// A definition is the part of an Entity that a redefinition replaces.
type definition struct {
	Type   types.Type // as seen by the check that defined it
	Source *syntax.Source
	pos    token.Pos      // of the declared name
	Path   string         // of a package
	key    string         // equal for compatible definitions
	value  constant.Value // of a constant
	stub   ast.Decl       // of a type, function or method
	refs   []reference    // the names in stub
	uses   []*Entity      // everything that the full declaration refers to
}

// A reference is a name in a stored declaration. Each check sets it to the internal name of its entity.
type reference struct {
	ident  *ast.Ident
	entity *Entity
	object types.Object // a package or a name of the prelude, if entity is nil
}

// A Library holds the packages that cells can import.
type Library interface {
	// Import is as stdlib.Import.
	Import(fset *token.FileSet, loaded map[string]*types.Package, path string) (*types.Package, error)
	// PathOf returns the package that a name means in a cell that has not imported it.
	PathOf(name string) (path string, ok bool)
	// Doc is as stdlib.Doc.
	Doc(path, name string) string
}

// A Scope holds the declarations of a session.
type Scope struct {
	Files    *syntax.Files
	Library  Library
	current  map[string]*Entity
	declared map[token.Pos]*Entity // types, by the position of their name
	packages map[string]*types.Package
	prelude  *types.Package
	lastID   int
}

// NewScope returns a scope that holds only the prelude.
func NewScope(library Library) *Scope {
	return &Scope{
		Library:  library,
		Files:    syntax.NewFiles(),
		current:  map[string]*Entity{},
		declared: map[token.Pos]*Entity{},
		packages: map[string]*types.Package{},
	}
}

// Lookup returns what a name stands for, or nil.
func (s *Scope) Lookup(name string) *Entity { return s.current[name] }

// Segments cuts a cell, from an offset on, at its magics.
func (s *Scope) Segments(source *syntax.Source, from int) []syntax.Segment {
	return syntax.Segments(source, from, func(name string) bool { return s.current[name] != nil })
}

// Forget removes a name.
func (s *Scope) Forget(name string) { delete(s.current, name) }

// Restore makes an entity's name stand for it again.
func (s *Scope) Restore(e *Entity) { s.current[e.Name] = e }

// Entities returns everything that has a name, sorted by it.
func (s *Scope) Entities() []*Entity {
	var all []*Entity
	for _, name := range slices.Sorted(maps.Keys(s.current)) {
		all = append(all, s.current[name])
	}
	return all
}

func (s *Scope) newEntity(name string, kind Kind) *Entity {
	s.lastID++
	return &Entity{ID: s.lastID, Name: name, Kind: kind, methods: map[string]*Entity{}, users: map[*Entity]bool{}}
}
