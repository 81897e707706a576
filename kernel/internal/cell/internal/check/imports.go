package check

import (
	"fmt"
	"go/ast"
	"go/types"
	"path"
	"slices"
	"strconv"
	"strings"

	"hyperseed/kernel/internal/cell/internal/syntax"
	"hyperseed/stdlib"
)

// Import loads a built-in package.
func (s *Scope) Import(path string) (*types.Package, error) {
	if pkg := s.packages[path]; pkg != nil && pkg.Complete() {
		return pkg, nil
	}
	if !slices.Contains(stdlib.Paths(), path) {
		return nil, notBuiltIn(path)
	}
	return stdlib.Import(s.Files.Set, s.packages, path)
}

func notBuiltIn(wanted string) error {
	hint := ""
	if known, ok := stdlib.PathOf(path.Base(wanted)); ok {
		hint = fmt.Sprintf("; did you mean %q?", known)
	}
	return fmt.Errorf("package %q is not built in%s\nThese are available: %s", wanted, hint, strings.Join(stdlib.Paths(), ", "))
}

func (p *Plan) declareImports() (problems syntax.Problems) {
	for _, spec := range p.cell.Imports {
		importPath, _ := strconv.Unquote(spec.Path.Value)
		pkg, err := p.scope.Import(importPath)
		if err != nil {
			problems = append(problems, p.scope.Files.Problem(spec.Path.Pos(), "%v", err))
			continue
		}
		name := pkg.Name()
		if spec.Name != nil {
			name = spec.Name.Name
		}
		if name == "." {
			problems = append(problems, p.scope.Files.Problem(spec.Pos(), "cells have no dot imports; write %s.Name", pkg.Name()))
		} else if other := p.imports[name]; other != nil && other != pkg {
			problems = append(problems, p.scope.Files.Problem(spec.Pos(), "%s redeclared in this cell; give one of the imports another name", name))
		} else if name != "_" {
			p.imports[name] = pkg
		}
	}
	return problems
}

// PackageNamed returns the package that was last imported as name, or else the
// one that is imported on first use, or nil.
func (p *Plan) PackageNamed(name string) *types.Package {
	if pkg := p.imports[name]; pkg != nil {
		return pkg
	}
	importPath, ok := stdlib.PathOf(name)
	if e := p.scope.current[name]; e != nil && e.Kind == Package {
		importPath, ok = e.Path, true
	}
	if !ok {
		return nil
	}
	pkg, _ := p.scope.Import(importPath)
	return pkg
}

// mend respells names whose meaning depends on types, and reports whether it changed any.
func (p *Plan) mend() (changed bool) {
	p.cell.Inspect(func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.SelectorExpr:
			changed = p.mendShadowedPackage(n) || changed
		case *ast.CallExpr:
			changed = p.mendPreludeCall(n) || changed
		}
		return true
	})
	return changed
}

// mendShadowedPackage keeps seed.HDD working after seed := 42, and lets
// table := table.New() run twice.
func (p *Plan) mendShadowedPackage(selector *ast.SelectorExpr) bool {
	x, ok := selector.X.(*ast.Ident)
	if !ok || p.Info.Uses[selector.Sel] != nil {
		return false
	}
	object := p.Info.Uses[x]
	if _, isPackage := object.(*types.PkgName); object == nil || isPackage || object.Parent() != p.Package.Scope() && object.Parent() != p.statementScope() {
		return false
	}
	pkg := p.PackageNamed(x.Name)
	if pkg == nil || pkg.Scope().Lookup(selector.Sel.Name) == nil {
		return false
	}
	x.Name = p.packageAlias(pkg)
	return true
}

// mendPreludeCall lets display be a function as well as a package, and must take zero to two values.
func (p *Plan) mendPreludeCall(call *ast.CallExpr) bool {
	name, ok := call.Fun.(*ast.Ident)
	if !ok {
		return false
	}
	object := p.Info.Uses[name]
	if _, isPackage := object.(*types.PkgName); name.Name == "display" && (object == nil || isPackage) {
		name.Name = "displayᐧ"
		return true
	}
	if object != p.scope.Prelude().Scope().Lookup("must") {
		return false
	}
	values := len(call.Args)
	if values == 1 {
		if tuple, ok := p.Info.TypeOf(call.Args[0]).(*types.Tuple); ok {
			values = tuple.Len()
		} else if t := p.Info.TypeOf(call.Args[0]); t == nil || !types.AssignableTo(t, errorType) {
			return false
		}
	}
	if values != 1 && values != 3 {
		return false
	}
	name.Name = "mustᐧ" + strconv.Itoa(values-1)
	return true
}

var errorType = types.Universe.Lookup("error").Type()

// packageAlias returns a name for pkg that nothing shadows.
func (p *Plan) packageAlias(pkg *types.Package) string {
	name := pkg.Name() + "ᐧ" + strings.NewReplacer("/", "_", ".", "_").Replace(pkg.Path()) + "ᐧ"
	p.aliases[name] = pkg
	return name
}
