package check

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"strconv"
)

// A packageBuilder collects the declarations of the package for one check. Those are the cell's own,
// and a stub of each earlier declaration that it reaches.
type packageBuilder struct {
	*Plan
	decls    []ast.Decl
	included map[*Entity]bool
	inserted int // the number of objects that insert has named
}

// internalName returns the name under which an entity is declared in this check. That is usually its own.
// If a later definition has taken that name, the entity gets one that reads well in an error message,
// such as "Point (as defined in In[1])".
func (p *Plan) internalName(e *Entity) string {
	if e.Kind == method || p.visible(e.Name) == e && !p.sharesBuiltinName(e) {
		return e.Name
	}
	if p.renamed[e] == "" {
		name := e.Name + "ᐧ"
		if p.visible(e.Name) != e {
			name = fmt.Sprintf("%s (as defined in %s)", e.Name, e.Source.Name)
		}
		for slices.Contains(slices.Collect(maps.Values(p.renamed)), name) {
			name += "ᐧ"
		}
		p.renamed[e] = name
	}
	return p.renamed[e]
}

// sharesBuiltinName reports whether e is a variable, such as max, that has the name of a built-in
// function and cannot be called. Such a variable is renamed, so that max(a, b) still calls the function.
func (p *Plan) sharesBuiltinName(e *Entity) bool {
	if _, builtin := types.Universe.Lookup(e.Name).(*types.Builtin); !builtin || e.Kind != Variable {
		return false
	}
	t := e.Type
	if b := p.byName[e.Name]; b != nil {
		if !b.hoisted {
			return false
		}
		t = b.Type
	}
	_, callable := t.Underlying().(*types.Signature)
	return !callable
}

// visible returns what a name means at package level in this check.
func (p *Plan) visible(name string) *Entity {
	if b := p.byName[name]; b != nil {
		return b.entity
	}
	if p.imports[name] != nil {
		return nil
	}
	return p.scope.current[name]
}

// includeMentioned declares every earlier entity, prelude name and package whose name appears in the cell.
func (a *packageBuilder) includeMentioned() {
	a.cell.Inspect(func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.SelectorExpr:
			if x, ok := n.X.(*ast.Ident); ok {
				a.includePackage(x.Name)
			}
		case *ast.Ident:
			e := a.visible(n.Name)
			inPrelude := a.scope.Prelude().Scope().Lookup(n.Name)
			importedHere := a.imports[n.Name] != nil
			switch {
			case e != nil && e.Kind != Package:
				a.include(e)
			case inPrelude != nil && !importedHere:
				a.Package.Scope().Insert(inPrelude)
			case e != nil || importedHere:
				a.includePackage(n.Name)
			}
		}
		return true
	})
	for e := range a.renamed {
		a.include(e)
	}
	for name, pkg := range a.aliases {
		a.insertPackage(name, pkg)
	}
}

func (a *packageBuilder) includePackage(name string) {
	if e := a.visible(name); e == nil || e.Kind == Package {
		if pkg := a.PackageNamed(name); pkg != nil {
			a.insertPackage(name, pkg)
		}
	}
}

func (a *packageBuilder) insertPackage(name string, pkg *types.Package) {
	a.Package.Scope().Insert(types.NewPkgName(token.NoPos, a.Package, name, pkg))
}

// include declares an entity in the package, with its methods, unless that is already done.
func (a *packageBuilder) include(e *Entity) {
	if a.included[e] {
		return
	}
	a.included[e] = true
	a.entities[a.internalName(e)] = e
	for _, name := range slices.Sorted(maps.Keys(e.methods)) {
		if a.keepsMethod(e, name) {
			a.declareStub(e.methods[name])
		}
	}
	b := a.byName[e.Name]
	declaredHere := b != nil && b.entity == e
	switch {
	case declaredHere && b.hoisted:
		a.declareValue(token.VAR, &ast.Ident{NamePos: b.ident.Pos(), Name: a.internalName(e)}, a.typeExpr(b.Type), nil)
	case declaredHere: // the cell's own text has the declaration
	case e.Kind == Variable:
		a.declareValue(token.VAR, ast.NewIdent(a.internalName(e)), a.typeExpr(e.Type), nil)
	case e.Kind == Constant:
		a.declareConstant(e)
	default:
		a.declareStub(e)
	}
}

func (a *packageBuilder) declareValue(kind token.Token, name *ast.Ident, typ ast.Expr, values []ast.Expr) {
	a.decls = append(a.decls, &ast.GenDecl{Tok: kind, Specs: []ast.Spec{&ast.ValueSpec{Names: []*ast.Ident{name}, Type: typ, Values: values}}})
}

func (a *packageBuilder) declareConstant(e *Entity) {
	if !mentionsUserType(e.Type) {
		a.Package.Scope().Insert(types.NewConst(token.NoPos, a.Package, a.internalName(e), e.Type, e.value))
		return
	}
	value := a.insert(func(name string) types.Object {
		return types.NewConst(token.NoPos, a.Package, name, e.Type.Underlying(), e.value)
	})
	a.declareValue(token.CONST, ast.NewIdent(a.internalName(e)), nil, []ast.Expr{&ast.CallExpr{Fun: a.typeExpr(e.Type), Args: []ast.Expr{value}}})
}

// declareStub adds the stored declaration of a type, function or method. It renames each name in
// that declaration to what its entity is called in this check, and includes that entity too.
func (a *packageBuilder) declareStub(e *Entity) {
	a.decls = append(a.decls, e.stub)
	for _, ref := range e.refs {
		if imported, ok := ref.object.(*types.PkgName); ok {
			ref.ident.Name = a.packageAlias(imported.Imported())
			a.insertPackage(ref.ident.Name, imported.Imported())
		} else if ref.object != nil {
			a.insertPrelude(ref)
		} else {
			ref.ident.Name = a.internalName(ref.entity)
			a.include(ref.entity)
		}
	}
}

func (a *packageBuilder) insertPrelude(ref reference) {
	if a.visible(ref.object.Name()) == nil {
		a.Package.Scope().Insert(ref.object)
	}
}

// insert puts an object in the package's scope under a new name, and returns that name.
func (a *packageBuilder) insert(create func(name string) types.Object) *ast.Ident {
	a.inserted++
	name := "ᐧ" + strconv.Itoa(a.inserted)
	a.Package.Scope().Insert(create(name))
	return ast.NewIdent(name)
}
