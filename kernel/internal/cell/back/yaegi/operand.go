package yaegi

import (
	"go/token"
	"go/types"
	"reflect"
	"strconv"

	"golang.org/x/tools/go/ssa"

	"hyperseed/kernel/internal/cell/front/lower"
)

// An operand is the state of one SSA value while its function is written.
//
// An instruction without side effects is postponed until its value is first needed. This has two
// benefits. It joins separate loads into paths such as s[i].X, which yaegi runs fastest. And a
// statement reads its variables after its calls, as it does in compiled Go.
type operand struct {
	name    string          // the variable or constant that holds the value
	lvalue  string          // if the value is the address of a variable, that variable
	pending ssa.Instruction // the instruction, while it is postponed
	uses    int             // the number of uses that are still to be written, or uncounted
	temp    *variable       // the temporary to release after the last use
	parts   []variable      // of a tuple

	value ssa.Value
	root  *ssa.Alloc // for a load, the local variable that it reads; nil for other memory
	alias bool       // name is the variable root itself, and not a copy of it
}

// uncounted is the number of uses of a value that must stay available, such as one that another block uses.
const uncounted = -1

func (b *body) newLocal(t reflect.Type) variable {
	v := variable{"v" + strconv.Itoa(len(b.locals)), b.typeName(t), t}
	b.locals = append(b.locals, v)
	return v
}

// temporary returns a free variable of type t. Variables are reused, because every call
// must set all the variables of its function to zero.
func (b *body) temporary(t reflect.Type) variable {
	if free := b.freeTemps[t]; len(free) > 0 {
		b.freeTemps[t] = free[:len(free)-1]
		return variable{name: free[len(free)-1], typ: t}
	}
	return b.newLocal(t)
}

// scratch returns a temporary for the current instruction only.
func (b *body) scratch(t reflect.Type) string {
	v := b.temporary(t)
	b.released = append(b.released, v)
	return v.name
}

// operand returns the state of a value, which may not have been reached yet.
func (b *body) operand(v ssa.Value) *operand {
	if o := b.operands[v]; o != nil {
		return o
	}
	o := &operand{value: v, uses: uncounted}
	b.operands[v] = o
	switch v := v.(type) {
	case *ssa.Const:
		o.name = b.constant(v)
	case *ssa.Global:
		o.name = b.global(v)
	case *ssa.Phi:
		o.name = b.newLocal(b.erased(v.Type())).name
	case *ssa.Function:
		o.lvalue = b.functionValue(v)
	case ssa.Instruction:
		if local := lower.LocalVariable(o.value); local != nil {
			o.lvalue = b.newLocal(b.erased(lower.Pointee(local.Type()))).name
		} else {
			o.uses = usesInBlock(o.value, v.Block())
		}
	}
	return o
}

func (b *body) global(v *ssa.Global) string {
	return b.symbol("G", v, func() reflect.Value {
		return reflect.NewAt(b.erased(lower.Pointee(v.Type())), b.Variable(v).UnsafePointer())
	})
}

// usesInBlock counts the uses of a value. It returns uncounted if any use is in another block or in a φ-node.
func usesInBlock(v ssa.Value, block *ssa.BasicBlock) (uses int) {
	seen := map[ssa.Instruction]bool{}
	for _, user := range *v.Referrers() {
		if _, isPhi := user.(*ssa.Phi); isPhi || user.Block() != block {
			return uncounted
		}
		if !seen[user] {
			seen[user] = true
			for _, o := range user.Operands(nil) {
				if *o == v {
					uses++
				}
			}
		}
	}
	return uses
}

// define returns the variable that an instruction's value goes into.
func (b *body) define(v ssa.Value) string {
	if local := b.destination[v]; local != nil {
		b.beforeWrite(local)
		return b.operand(local).lvalue
	}
	o := b.operand(v)
	if o.name != "" && !o.alias {
		return o.name
	}
	o.alias = false
	switch t := b.erased(v.Type()); o.uses {
	case uncounted:
		o.name = b.newLocal(t).name
	case 0:
		o.name = b.scratch(t)
	default:
		temp := b.temporary(t)
		o.name, o.temp = temp.name, &temp
	}
	return o.name
}

// defineParts returns the variables for an instruction's results, however many.
func (b *body) defineParts(v ssa.Value) (names []string) {
	results, ok := v.Type().(*types.Tuple)
	if !ok {
		return []string{b.define(v)}
	}
	o := b.operand(v)
	for result := range results.Variables() {
		part := b.newLocal(b.erased(result.Type()))
		o.parts = append(o.parts, part)
		names = append(names, part.name)
	}
	return names
}

// use counts one use of an operand, and releases its temporary after the last.
func (b *body) use(o *operand) {
	if o.uses <= 0 {
		return
	}
	o.uses--
	if o.uses == 0 && o.temp != nil {
		b.released = append(b.released, *o.temp)
	}
}

// materialize computes a postponed value now, into a variable of its own.
func (b *body) materialize(o *operand) {
	text := o.name
	if o.pending != nil {
		text, _ = b.evaluatePending(o)
	}
	b.printf("%s = %s", b.define(o.value), text)
}

func (b *body) evaluatePending(o *operand) (text string, isPath bool) {
	instruction := o.pending
	o.pending = nil
	return b.evaluate(instruction)
}

// expression returns a value as at most one operator over paths.
func (b *body) expression(v ssa.Value) (text string, isPath bool) {
	o := b.operand(v)
	defer b.use(o)
	if _, isFunction := v.(*ssa.Function); isFunction {
		return o.lvalue, true
	}
	switch {
	case o.lvalue != "":
		return "&" + o.lvalue, false
	case o.pending != nil && o.uses == 1:
		return b.evaluatePending(o)
	case o.pending != nil:
		b.materialize(o)
	}
	return o.name, true
}

// path returns a value as a variable or constant, with any indices, fields and indirections.
func (b *body) path(v ssa.Value) string {
	text, isPath := b.expression(v)
	if !isPath {
		return b.toTemporary(text, b.erased(v.Type()))
	}
	return text
}

// atom returns a value as a variable or constant.
func (b *body) atom(v ssa.Value) string {
	text, _ := b.expression(v)
	if !token.IsIdentifier(text) {
		return b.toTemporary(text, b.erased(v.Type()))
	}
	return text
}

// copyOf returns a new copy of a value in a temporary. It is used where yaegi would fold a constant wrongly.
func (b *body) copyOf(v ssa.Value) string {
	text, _ := b.expression(v)
	return b.toTemporary(text, b.erased(v.Type()))
}

func (b *body) toTemporary(text string, t reflect.Type) string {
	name := b.scratch(t)
	b.printf("%s = %s", name, text)
	return name
}

// primary puts a path in parentheses if an index or a field could not follow it otherwise.
func primary(path string) string {
	if path[0] == '*' {
		return "(" + path + ")"
	}
	return path
}
