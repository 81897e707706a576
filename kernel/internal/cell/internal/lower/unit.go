package lower

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"reflect"
	"strconv"
	"strings"

	"golang.org/x/tools/go/ssa"

	"hyperseed/kernel/internal/cell/internal/check"
	"hyperseed/kernel/internal/cell/internal/guard"
	"hyperseed/kernel/internal/cell/internal/rtype"
	"hyperseed/kernel/internal/cell/internal/syntax"
)

// A Unit is one lowered cell. Its Program is unchanged until [Unit.Commit].
type Unit struct {
	program *Program
	plan    *check.Plan
	ssa     *ssa.Program
	pkg     *ssa.Package

	outerTypes map[types.Type]reflect.Type
	made       map[string]madeType
	stale      map[string]bool
	variables  map[*check.Entity]reflect.Value

	functions map[*ssa.Function]*function
	byKey     map[string]*function
	queue     []*function // those with a body in this unit
	symbols   map[string]reflect.Value
	names     map[any]string // of symbols, by what they stand for
	globals   strings.Builder
	lineOwner []*guard.Function // by line of lowered code
	recovers  bool              // the cell calls recover
	position  token.Pos         // of what is being lowered

	initialise, statements *function
}

// refusal is the panic for code that cannot be lowered.
type refusal struct{ message string }

func refuse(format string, args ...any) { panic(refusal{fmt.Sprintf(format, args...)}) }

// Lower translates a cell and loads it. Its error is a [syntax.Problems].
func (p *Program) Lower(plan *check.Plan) (u *Unit, err error) {
	u = &Unit{
		program: p, plan: plan,
		outerTypes: map[types.Type]reflect.Type{}, made: map[string]madeType{}, stale: map[string]bool{},
		variables: map[*check.Entity]reflect.Value{}, functions: map[*ssa.Function]*function{}, byKey: map[string]*function{},
		symbols: map[string]reflect.Value{}, names: map[any]string{}, position: plan.Statements.Body.Pos(),
	}
	defer func() {
		if r := recover(); r != nil {
			refused, ok := r.(refusal)
			if !ok {
				refused.message = fmt.Sprintf("hyperseed cannot run this code, which is its own fault; try writing it another way (%v)", r)
			}
			err = syntax.Problems{{Place: plan.Place(u.position), Message: refused.message}}
		}
	}()
	u.buildSSA()
	u.collectRoots()
	for i := 0; i < len(u.queue); i++ {
		u.writeFunction(u.queue[i])
	}
	u.load()
	return u, nil
}

func (u *Unit) buildSSA() {
	u.ssa = ssa.NewProgram(u.plan.FileSet(), ssa.NaiveForm|ssa.InstantiateGenerics|ssa.BareInits|ssa.BuildSerially)
	for _, object := range u.plan.Info.Uses {
		switch object := object.(type) {
		case *types.Builtin:
			u.recovers = u.recovers || object.Name() == "recover"
		case *types.Func, *types.Var:
			pkg := object.Pkg()
			if pkg == nil || pkg.Path() == "main" || object.Parent() != pkg.Scope() {
				continue
			}
			if u.ssa.Package(pkg) == nil {
				u.ssa.CreatePackage(pkg, nil, nil, false)
			}
			u.program.compiled.notice(object)
		}
	}
	u.pkg = u.ssa.CreatePackage(u.plan.Package, []*ast.File{u.plan.File}, u.plan.Info, false)
	u.pkg.Build()
}

func (u *Unit) collectRoots() {
	for _, e := range u.plan.Refreshed {
		u.stale[u.plan.Key(u.plan.Info.TypeOf(e))] = true
	}
	for _, e := range u.plan.Refreshed {
		u.outer(u.plan.Info.TypeOf(e))
	}
	for _, decl := range u.plan.File.Decls {
		if decl, ok := decl.(*ast.FuncDecl); ok && u.plan.Defines(decl.Name.Pos()) {
			u.position = decl.Name.Pos()
			if fn := u.ssa.FuncValue(u.plan.Info.Defs[decl.Name].(*types.Func)); fn.TypeParams().Len() == 0 {
				u.function(fn)
			}
		}
	}
	for _, member := range u.pkg.Members {
		if global, ok := member.(*ssa.Global); ok && u.plan.Defines(global.Pos()) {
			u.position = global.Pos()
			u.variable(global)
		}
	}
	u.initialise = u.function(u.pkg.Func("init"))
	u.statements = u.function(u.pkg.Func(u.plan.Statements.Name.Name))
}

// symbol gives the interpreter a value, once for each identity that is not nil.
func (u *Unit) symbol(prefix string, identity any, value func() reflect.Value) string {
	if name, ok := u.names[identity]; ok && identity != nil {
		return name
	}
	v := value()
	name := prefix + strconv.Itoa(len(u.symbols))
	u.symbols[name], u.names[identity] = v, name
	return name
}

// typeName spells an erased type.
func (u *Unit) typeName(t reflect.Type) string {
	switch {
	case t == rtype.Basic(t.Kind()):
		return t.String()
	case t.Kind() == reflect.Pointer && t.Name() == "":
		return "*" + u.typeName(t.Elem()) // yaegi indexes through such a pointer without a copy
	}
	return u.symbol("T", t, func() reflect.Value { return reflect.Zero(reflect.PointerTo(t)) })
}

// variable returns a pointer to a package-level variable.
func (u *Unit) variable(global *ssa.Global) reflect.Value {
	t := u.outer(pointee(global.Type()))
	e := u.plan.EntityOf(global.Object())
	if e == nil {
		return u.compiledSymbol(global.Object())
	}
	pointer, ok := u.program.variables[e]
	if !ok {
		if pointer, ok = u.variables[e]; !ok {
			checkSize(t)
			pointer = reflect.New(t)
		}
	}
	u.variables[e] = reflect.NewAt(t, pointer.UnsafePointer())
	return u.variables[e]
}

func checkSize(t reflect.Type) {
	defer func() {
		if r := recover(); r != nil {
			refuse("this variable is too large for the machine's memory")
		}
	}()
	guard.CheckSize(t, 1)
}

func pointee(t types.Type) types.Type { return t.Underlying().(*types.Pointer).Elem() }
