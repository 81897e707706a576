package check

import (
	"go/ast"
	"go/token"
	"go/types"
	"strings"
)

func (p *Plan) lastExpression() *ast.ExprStmt {
	list := p.cell.Statements.List
	if len(list) == 0 {
		return nil
	}
	last, _ := list[len(list)-1].(*ast.ExprStmt)
	if last == nil {
		return nil
	}
	end := p.Place(last.Pos())
	for _, decl := range p.cell.Decls {
		if p.Place(decl.Pos()).Line > end.Line && !isCall(last.X) {
			return nil
		}
	}
	return last
}

func isCall(e ast.Expr) bool {
	_, ok := ast.Unparen(e).(*ast.CallExpr)
	return ok
}

func preludeCall(name string, at ast.Node, arguments ...ast.Expr) *ast.ExprStmt {
	return &ast.ExprStmt{X: &ast.CallExpr{Fun: &ast.Ident{NamePos: at.Pos(), Name: name}, Lparen: at.Pos(), Args: arguments, Rparen: at.End()}}
}

// prepareResult hands the last expression to the host, and calls main if the cell declares it.
//
//	x + 1    →    resultᐧ(x + 1)
func (p *Plan) prepareResult() {
	last := p.lastExpression()
	if p.cell.Timed {
		p.prepareTiming(last)
		return
	}
	if last != nil && p.hasValue(last.X) {
		*last = *preludeCall("resultᐧ", last.X, last.X)
	}
	b := p.byName["main"]
	if b == nil || b.entity.Kind != Function {
		return
	}
	for ident, object := range p.Info.Uses {
		if ident.Name == "main" && object == p.Info.Defs[b.ident] {
			return // the statements call it themselves
		}
	}
	p.cell.Statements.List = append(p.cell.Statements.List, &ast.ExprStmt{X: &ast.CallExpr{Fun: ast.NewIdent("main")}})
}

// prepareTiming repeats the statements.
//
//	x + 1    →    timeitᐧ(func(nᐧ int) { for range nᐧ { _ = x + 1 } })
func (p *Plan) prepareTiming(last *ast.ExprStmt) {
	body := p.cell.Statements
	if last != nil && p.hasValue(last.X) {
		if _, several := p.Info.TypeOf(last.X).(*types.Tuple); !several {
			body.List[len(body.List)-1] = &ast.AssignStmt{Lhs: []ast.Expr{ast.NewIdent("_")}, Tok: token.ASSIGN, Rhs: []ast.Expr{last.X}}
		}
	}
	count := &ast.FieldList{List: []*ast.Field{{Names: []*ast.Ident{ast.NewIdent("nᐧ")}, Type: ast.NewIdent("int")}}}
	loop := &ast.RangeStmt{X: ast.NewIdent("nᐧ"), Body: &ast.BlockStmt{Lbrace: body.Lbrace, List: body.List, Rbrace: body.Rbrace}}
	literal := &ast.FuncLit{Type: &ast.FuncType{Func: body.Lbrace, Params: count}, Body: &ast.BlockStmt{Lbrace: body.Lbrace, List: []ast.Stmt{loop}, Rbrace: body.Rbrace}}
	body.List = []ast.Stmt{preludeCall("timeitᐧ", body, literal)}
}

// hasValue is false also for the counts that printing and copying return.
func (p *Plan) hasValue(e ast.Expr) bool {
	if tv := p.Info.Types[e]; tv.IsVoid() {
		return false
	}
	call, ok := ast.Unparen(e).(*ast.CallExpr)
	if !ok {
		return true
	}
	name, _ := ast.Unparen(call.Fun).(*ast.Ident)
	if selector, ok := ast.Unparen(call.Fun).(*ast.SelectorExpr); ok {
		name = selector.Sel
	}
	switch callee := p.Info.Uses[name].(type) {
	case *types.Builtin:
		return callee.Name() != "copy"
	case *types.Func:
		results := callee.Signature().Results()
		counts := results.Len() == 2 && results.At(0).Type() == types.Typ[types.Int] && results.At(1).Type() == errorType
		return !counts || !strings.HasPrefix(callee.Name(), "Print") && !strings.HasPrefix(callee.Name(), "Fprint") && !strings.HasPrefix(callee.Name(), "Write")
	}
	return true
}
