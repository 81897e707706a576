package lower

import (
	"errors"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"iter"
	"maps"
	"reflect"
	"slices"
	"sync"
	"unsafe"

	"golang.org/x/tools/go/ssa"

	"hyperseed/kernel/internal/cell/front/check"
	"hyperseed/kernel/internal/cell/front/syntax"
	"hyperseed/kernel/internal/cell/runtime/guard"
)

// A Backend turns the SSA form of a unit's functions into code that can run.
type Backend interface {
	// Compiles reports whether the back end uses the Go compiler.
	Compiles() bool
	// Define calls [Function.Define] on each function in the unit's queue. It may call [Refuse].
	Define(*Unit) error
}

// A Unit is one lowered cell. Its Program is unchanged until [Unit.Commit].
type Unit struct {
	Plan       *check.Plan
	Statements *Function // holds the cell's top-level statements

	program  *Program
	number   int  // counts through the program
	compiled bool // the first code of its functions is compiled
	ssa      *ssa.Program
	pkg      *ssa.Package

	runtimeTypes map[types.Type]reflect.Type     // caches RuntimeType
	constructed  map[string]constructedType      // by this unit, under their keys
	methods      map[reflect.Type][]*Slot        // of each type that this unit has constructed
	stale        map[string]bool                 // the keys of the types that must be constructed again
	variables    map[*check.Entity]reflect.Value // a pointer to each variable that the unit uses

	functions  map[*ssa.Function]*Function
	byKey      map[string]*Function
	queue      []*Function
	initialise *Function // gives the cell's package-level variables their values
	position   token.Pos // of what is being lowered

	definitions map[*Slot]*Function   // what Commit will put in the slots
	compilation Compilation           // takes over at Commit
	statements  map[ast.Expr]ast.Node // caches StatementOf
	markers     *markers
	debugOnce   sync.Once
	debugCode   map[*Function]*Code
}

// refusal is the panic for code that cannot be lowered.
type refusal struct {
	message       string
	needsCompiler bool
}

func (r refusal) Error() string { return r.message }

// Refuse ends the lowering, with an error at the place last given to [Unit.SetPosition].
func Refuse(format string, args ...any) { panic(refusal{message: fmt.Sprintf(format, args...)}) }

// ErrNeedsCompiler is part of the error for a cell that cannot be interpreted, but could be compiled.
var ErrNeedsCompiler = errors.New("the cell needs the compiler")

// Lower translates a cell and loads its code, but does not run it. An error either comes from the
// back end, or wraps a [syntax.Problems].
func (p *Program) Lower(plan *check.Plan, backend Backend) (u *Unit, err error) {
	p.units++
	u = &Unit{
		Plan:         plan,
		program:      p,
		compiled:     backend.Compiles(),
		runtimeTypes: map[types.Type]reflect.Type{},
		constructed:  map[string]constructedType{},
		methods:      map[reflect.Type][]*Slot{},
		definitions:  map[*Slot]*Function{},
		number:       p.units,
		stale:        map[string]bool{},
		variables:    map[*check.Entity]reflect.Value{},
		functions:    map[*ssa.Function]*Function{},
		byKey:        map[string]*Function{},
		position:     plan.Statements.Body.Pos(),
	}
	defer func() {
		if r := recover(); r != nil {
			refused, ok := r.(refusal)
			if !ok {
				refused.message = fmt.Sprintf("hyperseed cannot run this code because of a bug in hyperseed itself; try writing the code another way (%v)", r)
			}
			err = syntax.Problems{{Place: plan.Place(u.position), Message: refused.message}}
			if refused.needsCompiler {
				err = errors.Join(err, ErrNeedsCompiler)
			}
		}
	}()
	u.buildSSA()
	u.collectRoots()
	return u, backend.Define(u)
}

// Queue yields the functions that the back end must define. The queue grows while it is read,
// as the back end meets more functions.
func (u *Unit) Queue() iter.Seq[*Function] {
	return func(yield func(*Function) bool) {
		for i := 0; i < len(u.queue); i++ {
			u.position = u.start(u.queue[i].SSA)
			if !yield(u.queue[i]) {
				return
			}
		}
	}
}

// Program returns the program that the unit belongs to.
func (u *Unit) Program() *Program { return u.program }

// Declared returns the functions that the cell's own text declares, its statements, and the instances
// of generic functions that it redefines. Unlike the queue, they do not depend on which cells ran before.
func (u *Unit) Declared() []*Function {
	return slices.DeleteFunc(slices.Clone(u.queue), func(f *Function) bool { return !f.RunsOnce() && !u.redefines(f) })
}

// TakeOverAtCommit makes [Unit.Commit] end with [Compilation.TakeOver].
func (u *Unit) TakeOverAtCommit(c Compilation) { u.compilation = c }

// SetPosition records the position that the back end is working on, so that an error can name it.
func (u *Unit) SetPosition(pos token.Pos) {
	if pos.IsValid() && u.Plan.Place(pos).Source != nil {
		u.position = pos
	}
}

// Commit makes the unit's functions, types and variables those of the program,
// and returns the function that runs the cell.
func (u *Unit) Commit() (run func()) {
	for _, f := range u.queue {
		if f.Slot != nil {
			u.install(f)
		}
	}
	u.installTypes()
	maps.Copy(u.program.variables, u.variables)
	u.compilation.TakeOver()
	procedure := func(f *Function) func() {
		function := f.Slot.Function()
		return *(*func())(unsafe.Pointer(&function))
	}
	initialise, statements := procedure(u.initialise), procedure(u.Statements)
	variables, zeroed := u.variables, u.Plan.Zeroed
	return func() {
		for _, e := range zeroed {
			variables[e].Elem().SetZero()
		}
		initialise()
		statements()
	}
}

func (u *Unit) buildSSA() {
	const mode = ssa.InstantiateGenerics | ssa.BareInits | ssa.BuildSerially | ssa.NaiveForm | ssa.GlobalDebug // see tidy.go
	u.ssa = ssa.NewProgram(u.Plan.FileSet(), mode)
	for _, object := range u.Plan.Info.Uses {
		switch object := object.(type) {
		case *types.Func, *types.Var:
			pkg := object.Pkg()
			if pkg == nil || pkg.Path() == "main" || object.Parent() != pkg.Scope() {
				continue
			}
			if u.ssa.Package(pkg) == nil {
				u.ssa.CreatePackage(pkg, nil, nil, false)
			}
			u.program.imported.record(object)
		}
	}
	u.pkg = u.ssa.CreatePackage(u.Plan.Package, []*ast.File{u.Plan.File}, u.Plan.Info, false)
	u.findMarkers()
	u.markers.during(u.pkg.Build)
}

// collectRoots starts the queue with what the cell declares. It also constructs the stale types
// again, and allocates the cell's variables.
func (u *Unit) collectRoots() {
	for _, e := range u.Plan.StaleTypes {
		u.stale[u.Plan.Key(u.Plan.Info.TypeOf(e))] = true
	}
	for _, e := range u.Plan.StaleTypes {
		u.RuntimeType(u.Plan.Info.TypeOf(e))
	}
	for _, decl := range u.Plan.File.Decls {
		if decl, ok := decl.(*ast.FuncDecl); ok && u.Plan.Defines(decl.Name.Pos()) {
			u.position = decl.Name.Pos()
			if fn := u.ssa.FuncValue(u.Plan.Info.Defs[decl.Name].(*types.Func)); fn.TypeParams().Len() == 0 {
				u.Function(fn)
			}
		}
	}
	for _, name := range slices.Sorted(maps.Keys(u.pkg.Members)) {
		if global, ok := u.pkg.Members[name].(*ssa.Global); ok && u.Plan.Defines(global.Pos()) {
			u.position = global.Pos()
			u.Variable(global)
		}
	}
	u.initialise = u.Function(u.pkg.Func("init"))
	u.Statements = u.Function(u.pkg.Func(u.Plan.Statements.Name.Name))
}

// Variable returns a pointer to a package-level variable.
func (u *Unit) Variable(global *ssa.Global) reflect.Value {
	t := u.RuntimeType(Pointee(global.Type()))
	e := u.Plan.EntityOf(global.Object())
	if e == nil {
		return u.importedSymbol(global.Object())
	}
	pointer, ok := u.program.variables[e]
	if !ok {
		pointer, ok = u.variables[e]
	}
	if !ok {
		CheckSize(t)
		pointer = reflect.New(t)
	}
	// The variable keeps its address, but its type may be a newer version.
	u.variables[e] = reflect.NewAt(t, pointer.UnsafePointer())
	return u.variables[e]
}

// CheckSize refuses a variable that cannot fit in memory.
func CheckSize(t reflect.Type) {
	defer func() {
		if r := recover(); r != nil {
			Refuse("this variable is too large for the machine's memory")
		}
	}()
	guard.CheckSize(t, 1)
}

// Pointee returns what a pointer type points to.
func Pointee(t types.Type) types.Type { return t.Underlying().(*types.Pointer).Elem() }
