package native

import (
	"cmp"
	"fmt"
	"go/token"
	"go/types"
	"os"
	"reflect"
	"slices"
	"unsafe"

	"golang.org/x/tools/go/ssa"

	"hyperseed/kernel/internal/cell/front/check"
	"hyperseed/kernel/internal/cell/front/lower"
	"hyperseed/kernel/internal/cell/runtime/rtype"
)

// isCanonical reports whether the plugin's run-time type for t is the same one that the session uses.
// That is not true of an erased type. It is also not certain for an unnamed type such as []int8,
// because reflect may already have made its own copy for an earlier cell.
func (u *unit) isCanonical(t types.Type) bool {
	switch types.Unalias(t).(type) {
	case *types.Basic, *types.Named:
		return u.isUnerased(t, false)
	}
	return u.isUnerased(t, false) && hasInstance(t)
}

// hasInstance reports whether t is or contains an instance of a generic type.
func hasInstance(t types.Type) bool {
	named, ok := types.Unalias(t).(*types.Named)
	return ok && named.TypeArgs().Len() > 0 || slices.ContainsFunc(check.Components(t), hasInstance)
}

func (u *unit) isCanonicalInterface(t types.Type) bool {
	return u.isCanonical(t) || t.Underlying().(*types.Interface).NumMethods() == 0
}

// itab returns an expression for the first word of the interface when it holds a value of type t.
// The host updates that word when t gets a new version.
func (u *unit) itab(t, iface types.Type) string {
	return "*" + u.bind([2]string{u.Plan.Key(t), u.Plan.Key(iface)}, "*unsafe.Pointer", func() any {
		converter := u.Converter(iface)
		runtimeType := u.RuntimeType(t)
		word := new(unsafe.Pointer)
		converter.Subscribe(func() { *word = cmp.Or(converter.Itab(converter.Latest(runtimeType)), *word) })
		if *word == nil {
			lower.Refuse("%v embeds a method of %v that only that type's own package can call", check.TypeString(t), check.TypeString(iface))
		}
		return word
	})
}

var anyType = types.Universe.Lookup("any").Type()

func (b *body) makeInterface(v *ssa.MakeInterface) string {
	from, to := v.X.Type(), v.Type()
	x := b.value(v.X)
	b.addMethods(from)
	if types.TypeString(from, nil) == "*os.File" {
		return b.makeReader(v)
	}
	switch {
	case b.isCanonical(from) && b.isCanonicalInterface(to):
		return "(" + b.typeExpr(to) + ")(" + x + ")"
	case b.isCanonical(from) && hasInstance(from):
		return b.changeInterface(x, to)
	}
	return fmt.Sprintf("cast[%s](words{%s, split(%s).data})", b.typeExpr(to), b.itab(from, to), x)
}

// makeReader lets the session's input stand in for os.Stdin.
func (b *body) makeReader(v *ssa.MakeInterface) string {
	converter := b.Converter(v.Type())
	stdin := b.Stdin(v.X.Type(), converter)
	convert := b.bind(nil, "func(any) words", func() any {
		return func(file any) rtype.InterfaceWords {
			if stdin != nil && file == os.Stdin {
				file = stdin
			}
			return converter.MustConvert(file)
		}
	})
	return fmt.Sprintf("cast[%s](%s(%s))", b.typeExpr(v.Type()), convert, b.value(v.X))
}

func (b *body) changeInterface(x string, to types.Type) string {
	if to.Underlying().(*types.Interface).NumMethods() == 0 {
		return "(" + b.typeExpr(to) + ")(" + x + ")"
	}
	convert := b.bind("convert "+b.Plan.Key(to), "func(any) words", func() any {
		converter := b.Converter(to)
		return func(value any) rtype.InterfaceWords { return converter.MustConvert(converter.Upgrade(value)) }
	})
	return fmt.Sprintf("cast[%s](%s(%s))", b.typeExpr(to), convert, x)
}

// hasNewVersions returns an expression that is true once any type has a new version.
// From then on, a value in an interface must be upgraded before it is compared or asserted.
func (u *unit) hasNewVersions() string {
	return "*" + u.bind("hasNewVersions", "*bool", func() any {
		versions, flag := u.Versions(), new(bool)
		versions.Subscribe(func() { *flag = versions.HasNewVersions() })
		return flag
	})
}

func (u *unit) upgradeHelper() string {
	return u.bindHelper("upgrade", "func(any) any", u.Versions().Upgrade)
}

func (b *body) compareInterfaces(x, y string, operator token.Token) string {
	equal := fmt.Sprintf("(any(%s) == any(%s) || %s && %s(%[1]s) == %[4]s(%[2]s))", x, y, b.hasNewVersions(), b.upgradeHelper())
	if operator == token.NEQ {
		return "!" + equal
	}
	return equal
}

func (b *body) writeTypeAssert(v *ssa.TypeAssert) {
	t := v.AssertedType
	held, result, ok := b.newName(), b.newName(), b.newName()
	b.printf("%s := any(%s); if %s { %[1]s = %[4]s(%[1]s) }", held, b.value(v.X), b.hasNewVersions(), b.upgradeHelper())
	switch {
	case types.IsInterface(t) && !b.isCanonicalInterface(t):
		convert := b.bind("assert "+b.Plan.Key(t), "func(any) (words, bool)", func() any { return b.Converter(t).Convert })
		b.printf("%s_, %s := %s(%s); %[1]s := cast[%[5]s](%[1]s_)", result, ok, convert, held, b.typeExpr(t))
	case types.IsInterface(t) || b.isCanonical(t):
		b.printf("%s, %s := %s.(%s)", result, ok, held, b.typeExpr(t))
	default: // if the value has the session's type for t, give it the erased type, so that Go's own assertion succeeds
		b.printf("if split(%s).table == %s { %[1]s = cast[any](words{split(*new(%[3]s)).table, split(%[1]s).data}) }", held, b.itab(t, anyType), b.typeExpr(t))
		b.printf("%s, %s := %s.(%s)", result, ok, held, b.typeExpr(t))
	}
	b.printf("_, _ = %s, %s", result, ok)
	if v.CommaOk {
		b.parts[v] = []string{result, ok}
		return
	}
	b.values[v] = result
	from, wanted := b.RuntimeType(v.X.Type()), b.RuntimeType(t)
	b.printf("if !%s { panic(%s(split(%s).table)) }", ok, b.bind(nil, "func(unsafe.Pointer) any", func() any {
		return func(held unsafe.Pointer) any {
			return lower.AssertionError(from, reflect.TypeOf(*(*any)(unsafe.Pointer(&rtype.InterfaceWords{Itab: held}))), wanted)
		}
	}), held)
}
