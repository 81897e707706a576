package lower

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"hyperseed/kernel/internal/cell/front/syntax"
)

// A debugger must know where each statement starts, and the SSA form does not say. A break statement,
// for example, leaves no instruction at all. So while go/ssa reads the cell, each statement has a
// marker before it, which is the bare name of a function:
//
//	if done { break }    →    marker; if done { marker; break }
//
// Such a name becomes a DebugRef instruction and nothing else, so it costs nothing when the code runs.

// A Statement is a place where a debugger can stop.
type Statement struct {
	// Pos is what the user sees. For the start of an iteration, that is the head of the loop.
	Pos token.Pos
	// The local names are those that Scope and its parents have declared before ScopePos.
	Scope    *types.Scope
	ScopePos token.Pos
}

// StatementsBefore returns the statements that start at an instruction of the function. All but the last have no instruction of their own.
func (f *Function) StatementsBefore(instruction ssa.Instruction) []Statement {
	return f.statements[instruction]
}

// markers holds a unit's markers, and the changes that put them into its syntax tree.
type markers struct {
	info       *types.Info
	function   types.Object // what every marker names
	statements map[ast.Expr]Statement
	swaps      []func() // each makes its change, or undoes it if it has been made
}

func (u *Unit) findMarkers() {
	info := u.Plan.Info
	m := &markers{info: info, function: info.Defs[u.Plan.Statements.Name], statements: map[ast.Expr]Statement{}}
	u.markers = m
	ast.PreorderStack(u.Plan.File, nil, func(n ast.Node, around []ast.Node) bool {
		switch n := n.(type) {
		case *ast.BlockStmt:
			m.markBlock(n, around)
		case *ast.CaseClause:
			replace(m, &n.Body, m.marked(n.Body, info.Scopes[n]))
		case *ast.CommClause:
			replace(m, &n.Body, m.marked(n.Body, info.Scopes[n]))
		case *ast.IfStmt:
			if next, ok := n.Else.(*ast.IfStmt); ok {
				replace[ast.Stmt](m, &n.Else, &ast.BlockStmt{List: m.marked([]ast.Stmt{next}, info.Scopes[n])})
			}
		}
		return true
	})
}

func (m *markers) markBlock(block *ast.BlockStmt, around []ast.Node) {
	scope := m.info.Scopes[block]
	var iteration []ast.Stmt
	switch parent := around[len(around)-1].(type) {
	case *ast.FuncDecl:
		scope = m.info.Scopes[parent.Type]
	case *ast.FuncLit:
		scope = m.info.Scopes[parent.Type]
	case *ast.ForStmt, *ast.RangeStmt:
		iteration = m.marker(Statement{parent.Pos(), scope, block.Lbrace})
	}
	replace(m, &block.List, append(iteration, m.marked(block.List, scope)...))
}

// marked returns a list of statements with their markers.
func (m *markers) marked(list []ast.Stmt, scope *types.Scope) (marked []ast.Stmt) {
	for _, statement := range list {
		labelled, hasLabel := statement.(*ast.LabeledStmt)
		inner := statement
		if hasLabel {
			inner = labelled.Stmt
		}
		pos := syntax.StopPosition(inner)
		marker := m.marker(Statement{pos, scope, pos})
		if hasLabel && marker != nil && !canBreak(inner) { // the label moves to the marker, so that a goto reaches it
			marked = append(marked, &ast.LabeledStmt{Label: labelled.Label, Stmt: marker[0]}, inner)
		} else {
			marked = append(append(marked, marker...), statement)
		}
	}
	return marked
}

// canBreak reports whether a break statement can refer to a label on the statement.
func canBreak(statement ast.Stmt) bool {
	switch statement.(type) {
	case *ast.ForStmt, *ast.RangeStmt, *ast.SwitchStmt, *ast.TypeSwitchStmt, *ast.SelectStmt:
		return true
	}
	return false
}

// marker returns the marker of a statement, or nothing if the statement has no position.
func (m *markers) marker(s Statement) []ast.Stmt {
	if !s.Pos.IsValid() {
		return nil
	}
	name := &ast.Ident{Name: m.function.Name(), NamePos: s.Pos}
	m.statements[name] = s
	return []ast.Stmt{&ast.ExprStmt{X: name}}
}

func replace[T any](m *markers, field *T, other T) {
	m.swaps = append(m.swaps, func() { *field, other = other, *field })
}

// during calls build while the markers are in the syntax tree. Nothing else may see them, because
// later cells check some of the tree's declarations again.
func (m *markers) during(build func()) {
	swapAll := func() {
		for _, swap := range m.swaps {
			swap()
		}
	}
	swapAll()
	for name := range m.statements {
		m.info.Uses[name.(*ast.Ident)] = m.function
	}
	defer func() {
		swapAll()
		for name := range m.statements {
			delete(m.info.Uses, name.(*ast.Ident))
		}
	}()
	build()
}

// methodValue is [ssa.Program.MethodValue], which builds the methods of a generic type when they are first needed.
func (u *Unit) methodValue(selection *types.Selection) (fn *ssa.Function) {
	if method := selection.Obj().(*types.Func); method.Origin() == method {
		return u.ssa.MethodValue(selection)
	}
	u.markers.during(func() { fn = u.ssa.MethodValue(selection) })
	return fn
}

// findStatements takes the markers out of a function's references, and notes the instruction that follows each.
func (u *Unit) findStatements(f *Function) {
	f.statements = map[ssa.Instruction][]Statement{}
	var initializers []*ast.ValueSpec // these have no markers, but all their instructions have positions
	if f.SSA == u.pkg.Func("init") {
		for _, decl := range u.Plan.File.Decls {
			initializers = append(initializers, syntax.InitializedVariables(decl)...)
		}
	}
	for _, block := range f.SSA.Blocks {
		var starting []Statement
		f.references[block] = slices.DeleteFunc(f.references[block], func(instruction ssa.Instruction) (isMarker bool) {
			pos := instruction.Pos()
			if i := slices.IndexFunc(initializers, func(s *ast.ValueSpec) bool { return s.Pos() <= pos && pos < s.End() }); i >= 0 {
				starting = append(starting, Statement{Pos: initializers[i].Pos()})
				initializers = slices.Delete(initializers, i, i+1)
			}
			if reference, ok := instruction.(*ssa.DebugRef); ok {
				var s Statement
				if s, isMarker = u.markers.statements[reference.Expr]; isMarker {
					starting = append(starting, s)
				}
			} else if starting != nil {
				f.statements[instruction], starting = starting, nil
			}
			return isMarker
		})
	}
}
