package syntax

import (
	"go/ast"
	"go/token"
)

// StopPosition returns the place that a debugger shows when it stops before a statement.
// It returns no position for a statement that does nothing when it runs, or that only holds others.
func StopPosition(statement ast.Stmt) token.Pos {
	switch s := statement.(type) {
	case *ast.BlockStmt, *ast.CaseClause, *ast.CommClause, *ast.LabeledStmt, *ast.EmptyStmt:
		return token.NoPos
	case *ast.DeclStmt:
		if decl := s.Decl.(*ast.GenDecl); decl.Tok == token.VAR && len(decl.Specs) > 0 {
			return decl.Specs[0].Pos()
		}
		return token.NoPos
	}
	return statement.Pos()
}

// InitializedVariables returns the parts of a declaration outside functions that give values to variables.
// A debugger stops before these too.
func InitializedVariables(decl ast.Decl) (specs []*ast.ValueSpec) {
	if general, ok := decl.(*ast.GenDecl); ok && general.Tok == token.VAR {
		for _, spec := range general.Specs {
			if spec := spec.(*ast.ValueSpec); spec.Values != nil {
				specs = append(specs, spec)
			}
		}
	}
	return specs
}
