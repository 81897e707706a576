package native

import (
	"go/types"
	"slices"
	"sync/atomic"

	"golang.org/x/tools/go/ssa"

	"hyperseed/kernel/internal/cell/front/lower"
	"hyperseed/kernel/internal/cell/runtime/guard"
)

// While other goroutines are running, each operation on a map reports itself to guard, as it does in
// the interpreter. Otherwise two goroutines that share a map would end the process.

// A mapGuard has the layout of the type of that name in mapHelpers.
type mapGuard struct {
	running *bool
	begin   func(address uintptr, writes bool) *atomic.Uint64
	end     func(*atomic.Uint64)
}

// mapHelpers is a part of every plugin.
const mapHelpers = `
type mapGuard struct {
	running *bool
	begin   func(address uintptr, writes bool) unsafe.Pointer
	end     func(unsafe.Pointer)
}

func beginAccess[M any](g *mapGuard, m M, writes bool) unsafe.Pointer {
	if !*g.running { return nil }
	return g.begin(cast[uintptr](m), writes)
}

func guardedLookUp[M ~map[K]V, K comparable, V any](g *mapGuard, m M, k K) (v V, ok bool) { defer g.end(beginAccess(g, m, false)); v, ok = m[k]; return }
func guardedUpdate[M ~map[K]V, K comparable, V any](g *mapGuard, m M, k K, v V) { defer g.end(beginAccess(g, m, true)); m[k] = v }
func guardedDelete[M ~map[K]V, K comparable, V any](g *mapGuard, m M, k K) { defer g.end(beginAccess(g, m, true)); delete(m, k) }
func guardedClear[M ~map[K]V, K comparable, V any](g *mapGuard, m M) { defer g.end(beginAccess(g, m, true)); clear(m) }
`

func (u *unit) mapGuard() string {
	return u.bindHelper("mapGuard", "*mapGuard", &mapGuard{&guard.GoroutinesRunning, guard.BeginMapAccess, guard.EndMapAccess})
}

// mayBeShared returns the condition under which an operation on the map m must report itself.
func (u *unit) mayBeShared(m ssa.Value) string {
	if isPrivate(m) {
		return "false"
	}
	return "*" + u.bindHelper("goroutinesRunning", "*bool", &guard.GoroutinesRunning)
}

// isPrivate reports whether m is read from a local variable whose maps no other goroutine can reach.
// That is so if the function makes those maps itself, and never passes them on.
func isPrivate(m ssa.Value) bool {
	load, ok := m.(*ssa.UnOp)
	if !ok || lower.LocalVariable(load.X) == nil {
		return false
	}
	return !slices.ContainsFunc(*load.X.Referrers(), func(user ssa.Instruction) bool {
		switch user := user.(type) {
		case *ssa.Store:
			made, isNew := user.Val.(*ssa.MakeMap)
			return !isNew || isPassedOn(made, user)
		case *ssa.UnOp:
			return isPassedOn(user, nil)
		}
		return true
	})
}

// isPassedOn reports whether a map is used for anything but its own entries, apart from one instruction.
func isPassedOn(m ssa.Value, except ssa.Instruction) bool {
	return slices.ContainsFunc(*m.Referrers(), func(user ssa.Instruction) bool {
		switch user := user.(type) {
		case *ssa.Lookup, *ssa.Range:
			return false
		case *ssa.MapUpdate:
			return user.Value == m
		case *ssa.Call:
			return !slices.Contains([]string{"len", "delete", "clear"}, lower.BuiltinName(&user.Call))
		}
		return user != except
	})
}

func isMap(t types.Type) bool {
	_, ok := t.Underlying().(*types.Map)
	return ok
}

func (b *body) writeLookup(v *ssa.Lookup) {
	m, key := b.value(v.X), b.value(v.Index)
	results := append(b.declareAll(v), "_")[:2]
	b.printf("if %s { %s, %s = guardedLookUp(%s, %s, %s) } else { %[2]s, %[3]s = %[5]s[%[6]s] }", b.mayBeShared(v.X), results[0], results[1], b.mapGuard(), m, key)
}

func (b *body) writeMapUpdate(v *ssa.MapUpdate) {
	b.printf("if %s { guardedUpdate(%s, %s, %s, %s) } else { %[3]s[%[4]s] = %[5]s }", b.mayBeShared(v.Map), b.mapGuard(), b.value(v.Map), b.value(v.Key), b.value(v.Value))
}

// A mapLoop is a range statement over a map, which reads the map before each iteration.
type mapLoop struct {
	m, mayBeShared string
	access         string // the variable that holds the result of begin
}

func (b *body) beginAccess(l *mapLoop) {
	if l != nil {
		b.printf("if %s { %s = beginAccess(%s, %s, false) }", l.mayBeShared, l.access, b.mapGuard(), l.m)
	}
}

func (b *body) endAccess(l *mapLoop) {
	if l != nil {
		b.printf("if %s != nil { %s.end(%[1]s); %[1]s = nil }", l.access, b.mapGuard())
	}
}
