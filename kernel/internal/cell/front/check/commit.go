package check

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/types"
	"iter"
	"slices"
	"strings"

	"hyperseed/kernel/internal/cell/front/syntax"
)

// Commit adds the cell's declarations to the scope. It returns a warning wherever an older function
// goes on using a definition that this cell has replaced.
func (p *Plan) Commit() (warnings syntax.Problems) {
	for _, b := range p.bindings {
		p.record(b)
		for name, m := range b.entity.methods {
			if !p.keepsMethod(b.entity, name) {
				m.forgetUses()
				delete(b.entity.methods, name)
			}
		}
	}
	for name, pkg := range p.imports {
		e := p.scope.newEntity(name, Package)
		e.Path, e.Source = pkg.Path(), p.cell.Source
		p.scope.current[name] = e
	}
	for _, b := range p.bindings {
		p.install(b)
	}
	for _, b := range p.bindings {
		if warning := p.staleUsers(b); warning != "" {
			warnings = append(warnings, p.scope.Files.Problem(b.ident.Pos(), "%s", warning))
		}
	}
	return warnings
}

// record stores in a binding what later checks need to know of its declaration.
func (p *Plan) record(b *binding) {
	if b.hoisted {
		return
	}
	object := p.Info.Defs[b.ident]
	b.Type = object.Type()
	if c, ok := object.(*types.Const); ok {
		b.value = c.Val()
	}
	if b.decl == nil || b.entity.Kind == Variable {
		return
	}
	b.stub = b.decl
	if function, ok := b.decl.(*ast.FuncDecl); ok && !isGeneric(function) {
		b.stub = withoutBody(function)
	}
	b.refs = p.references(b.stub)
	for _, ref := range p.references(b.decl) {
		if ref.entity != nil {
			b.uses = append(b.uses, ref.entity)
		}
	}
}

func (p *Plan) references(decl ast.Decl) (refs []reference) {
	ast.Inspect(decl, func(n ast.Node) bool {
		ident, ok := n.(*ast.Ident)
		if !ok {
			return true
		}
		object := cmp.Or(p.Info.Uses[ident], p.Info.Defs[ident])
		_, isPackage := object.(*types.PkgName)
		if e := p.EntityOf(object); e != nil {
			refs = append(refs, reference{ident: ident, entity: e})
		} else if isPackage || p.isInPrelude(object) {
			refs = append(refs, reference{ident: ident, object: object})
		}
		return true
	})
	return refs
}

// isInPrelude reports whether an object, which may be nil, is one of the prelude's.
func (p *Plan) isInPrelude(object types.Object) bool {
	return object != nil && object.Parent() == p.scope.Prelude().Scope()
}

// install makes a binding the current definition of its name, or of its type's method.
func (p *Plan) install(b *binding) {
	e := b.entity
	if e.Kind == method {
		receiver := b.Type.(*types.Signature).Recv().Type()
		if pointer, ok := types.Unalias(receiver).(*types.Pointer); ok {
			receiver = pointer.Elem()
		}
		e.owner = p.EntityOfType(types.Unalias(receiver).(*types.Named))
		b.previous = e.owner.methods[e.Name]
		e.owner.methods[e.Name] = e
	} else {
		p.scope.current[e.Name] = e
	}
	if e.Kind == Type {
		p.scope.declared[b.ident.Pos()] = e
	}
	if old := b.previous; old != nil {
		old.forgetUses()
		if e.Kind == method && old.key == b.key {
			b.previous = nil
		}
	}
	e.definition = b.definition
	for _, used := range e.uses {
		used.users[e] = true
	}
}

func (e *Entity) forgetUses() {
	for _, used := range e.uses {
		delete(used.users, e)
	}
}

// staleUsers returns the warning for a definition whose type has changed while older code still uses it, or "".
func (p *Plan) staleUsers(b *binding) string {
	if b.previous == nil || b.previous == b.entity {
		return ""
	}
	if b.entity.Kind == method {
		return fmt.Sprintf("%s.%s has a new signature, so functions from earlier cells still call the old method; run those cells again", b.entity.owner.Name, b.entity.Name)
	}
	var names []string
	for user := range b.previous.users {
		if user.owner != nil && p.scope.current[user.owner.Name] == user.owner {
			names = append(names, user.owner.Name+"."+user.Name)
		} else if p.scope.current[user.Name] == user {
			names = append(names, user.Name)
		}
	}
	if len(names) == 0 {
		return ""
	}
	slices.Sort(names)
	return fmt.Sprintf("the earlier %s is still used by %s; run the cells that define them again", b.entity.Name, strings.Join(names, ", "))
}

// ForgetUnassigned removes the variables that never got their value because the cell stopped early.
// Their names then mean what they meant before the cell. defined is the argument of the last call
// of definedᐧ, or -1 if there was none.
func (p *Plan) ForgetUnassigned(defined int) {
	for b := range p.unassigned(defined) {
		p.scope.bind(b.entity.Name, b.previous)
	}
}

func (p *Plan) unassigned(defined int) iter.Seq[*binding] {
	return func(yield func(*binding) bool) {
		for _, b := range p.bindings {
			if b.entity.Kind == Variable && b.statement > defined && b.entity != b.previous && !yield(b) {
				return
			}
		}
	}
}
