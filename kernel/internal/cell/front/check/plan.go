package check

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strconv"

	"hyperseed/kernel/internal/cell/front/syntax"
)

// A Plan is a checked cell. The scope is unchanged until [Plan.Commit].
type Plan struct {
	Package *types.Package
	File    *ast.File
	Info    *types.Info
	// Statements is the function that holds the cell's statements.
	Statements *ast.FuncDecl
	// LastValue is the expression whose value the cell shows, or nil.
	LastValue ast.Expr
	// Zeroed are the variables that the cell declares, before its statements, without a value.
	Zeroed []*Entity
	// StaleTypes are the types that the caller's Stale function has returned, as expressions in File.
	StaleTypes []ast.Expr

	scope        *Scope
	cell         *syntax.Cell
	bindings     []*binding
	byName       map[string]*binding
	byPosition   map[token.Pos]*binding
	imports      map[string]*types.Package // the cell's own imports, by name
	aliases      map[string]*types.Package // by the names that packageAlias has made
	importErrors map[string]error          // why packages could not be imported on first use, by name
	renamed      map[*Entity]string        // the internal names that differ from the entities' own
	entities     map[string]*Entity        // by internal name
	localTypes   map[*types.TypeName]int   // numbers for the local types in instances of generic functions
	stale        []Instance
}

// A binding is a name that the cell declares.
type binding struct {
	entity *Entity
	definition
	ident     *ast.Ident
	decl      ast.Decl // of a type, function or method
	previous  *Entity  // what the name meant before
	receiver  string   // of a method
	hoisted   bool     // a variable that a statement declares
	statement int      // how many statements must have run for it to have its value
}

// An Instance is a type, or a generic function with its type arguments.
type Instance struct {
	Type      types.Type
	Function  *Entity
	Arguments []types.Type
}

// Stale returns the types and the instances of generic functions that must be lowered again,
// because a cell redefines the given functions, or changes the methods of the given types.
type Stale func(p *Plan, redefined map[*Entity]bool) []Instance

// Check checks a cell. Its error is a [syntax.Problems].
//
// The first round finds the types of what the cell declares, with statements
// scoped as in a function. The second makes their variables global, so that the
// cell's functions and later cells see them, and checks everything.
func (s *Scope) Check(cell *syntax.Cell, stale Stale) (*Plan, error) {
	p, problems := s.checkDeclarations(cell)
	if len(problems) > 0 {
		return nil, problems
	}
	p.prepareResult()
	if problems := p.hoist(); len(problems) > 0 {
		return nil, problems
	}
	p.stale = stale(p, p.redefined())
	if problems := p.checkAndRewrite(true); len(problems) > 0 {
		return nil, problems
	}
	return p, nil
}

// CheckIncomplete checks unfinished code as far as it can, for completion and help.
func (s *Scope) CheckIncomplete(cell *syntax.Cell) *Plan {
	p, _ := s.checkDeclarations(cell)
	_ = p.checkAndRewrite(true) // unfinished code has problems
	return p
}

// checkDeclarations is the first round of [Scope.Check]. It skips the bodies of the cell's functions.
func (s *Scope) checkDeclarations(cell *syntax.Cell) (*Plan, syntax.Problems) {
	p := &Plan{
		scope:        s,
		cell:         cell,
		Statements:   &ast.FuncDecl{Name: ast.NewIdent("statementsᐧ"), Type: &ast.FuncType{Params: &ast.FieldList{}}, Body: cell.Statements},
		byName:       map[string]*binding{},
		byPosition:   map[token.Pos]*binding{},
		imports:      map[string]*types.Package{},
		aliases:      map[string]*types.Package{},
		importErrors: map[string]error{},
		renamed:      map[*Entity]string{},
		localTypes:   map[*types.TypeName]int{},
	}
	importProblems := p.declareImports()
	p.declareAll()
	for {
		problems := p.checkAndRewrite(false)
		if len(importProblems) > 0 {
			return p, importProblems
		}
		if !p.separateIncompatible() {
			return p, problems
		}
	}
}

// EntityOf returns the entity behind a package-level object of this check, or nil.
func (p *Plan) EntityOf(object types.Object) *Entity {
	if object == nil || object.Pkg() != p.Package || object.Parent() != p.Package.Scope() {
		return nil
	}
	return p.entities[object.Name()]
}

// Defines reports whether pos is the name of something that the cell declares.
func (p *Plan) Defines(pos token.Pos) bool { return p.byPosition[pos] != nil }

// HasCode reports whether the cell has anything to run, now or later.
func (p *Plan) HasCode() bool {
	hasStatements := len(p.cell.Statements.List) > 1 // hoist always adds one
	return hasStatements || slices.ContainsFunc(p.cell.Decls, func(decl ast.Decl) bool {
		general, ok := decl.(*ast.GenDecl)
		return !ok || general.Tok == token.VAR
	})
}

// Imports returns the paths of the packages that the cell imports, or that this check has used.
func (p *Plan) Imports() (paths []string) {
	for _, spec := range p.cell.Imports {
		path, _ := strconv.Unquote(spec.Path.Value)
		paths = append(paths, path)
	}
	for _, name := range p.Package.Scope().Names() {
		if imported, ok := p.Package.Scope().Lookup(name).(*types.PkgName); ok {
			paths = append(paths, imported.Imported().Path())
		}
	}
	return paths
}

// Inspect visits the cell's own declarations and statements, and none of an earlier cell.
func (p *Plan) Inspect(visit func(ast.Node) bool) { p.cell.Inspect(visit) }

// Quiet reports whether the cell hides its last value.
func (p *Plan) Quiet() bool { return p.cell.Quiet }

// Place finds pos in the user's text.
func (p *Plan) Place(pos token.Pos) syntax.Place { return p.scope.Files.Place(pos) }

// FileSet returns the positions of the session.
func (p *Plan) FileSet() *token.FileSet { return p.scope.Files.Set }

func (p *Plan) statementScope() *types.Scope { return p.Info.Scopes[p.Statements.Type] }
