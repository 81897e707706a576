// Package variables describes values for a debugger's panel, as a tree that unfolds on demand.
//
// It only reads memory. It calls no method of the user's, since that could change the program's state
// or never return. Whatever the size of a value, its summary and its list of children are short.
package variables

import (
	"fmt"
	"reflect"
	"runtime/debug"
	"strings"

	"hyperseed/engine/hypergraph"
)

// pageSize is the largest number of elements that unfold at once. More are grouped into ranges.
const pageSize = 100

// A Variable is a named value, or a part of one.
type Variable struct {
	Name, Type string
	// Summary is one line that shows the value, or its beginning.
	Summary string
	// Children reads the parts of the value. It is nil if there are none.
	Children func() []Variable
}

// A Reader describes values. The zero Reader is ready to use.
type Reader struct {
	// MapsInUse, if set, reports whether other goroutines may write to maps. Their entries are
	// then left out, because Go ends the process if a map is read while it is written.
	MapsInUse func() bool
}

func (r Reader) mayReadMaps() bool { return r.MapsInUse == nil || !r.MapsInUse() }

// Describe returns the variable that holds v.
func (r Reader) Describe(name string, v reflect.Value) (described Variable) {
	if !v.IsValid() {
		return Variable{Name: name, Summary: "nil"}
	}
	described = Variable{Name: name, Type: typeName(v.Type()), Summary: unreadable}
	carefully(func() {
		v = accessible(v)
		if v.Kind() == reflect.Interface && !v.IsNil() {
			described.Type += " (" + typeName(v.Elem().Type()) + ")"
		}
		described.Summary = r.summary(v)
		if children := r.children(v); children != nil {
			described.Children = guarded(children)
		}
	})
	return described
}

const unreadable = "(cannot be read)"

// carefully runs f, and survives a bad pointer. Package unsafe can make one, and so can a data race.
func carefully(f func()) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() { _ = recover() }() // the caller's result already says that the value cannot be read
	f()
}

func guarded(children func() []Variable) func() []Variable {
	return func() []Variable {
		all := []Variable{{Name: unreadable}}
		carefully(func() { all = children() })
		return all
	}
}

// children returns the function that lists the parts of v, or nil if it has none.
func (r Reader) children(v reflect.Value) func() []Variable {
	if h, ok := asHypergraph(v); ok {
		return func() []Variable { return r.hypergraphParts(h) }
	}
	switch v.Kind() {
	case reflect.Interface:
		if !v.IsNil() {
			return r.children(accessible(v.Elem()))
		}
	case reflect.Pointer:
		if v.IsNil() {
			return nil
		}
		if kind := v.Elem().Kind(); kind == reflect.Struct || kind == reflect.Array {
			return r.children(v.Elem())
		}
		return func() []Variable { return []Variable{r.Describe("*", v.Elem())} }
	case reflect.Struct:
		if v.NumField() > 0 {
			return func() []Variable { return r.fields(v) }
		}
	case reflect.Slice, reflect.Array:
		v = accessible(v.Slice(0, v.Len())) // the variable may get another slice before this one unfolds
		return pages(0, v.Len(), func(i int) Variable { return r.Describe(index(i), v.Index(i)) })
	case reflect.Map:
		if v.Len() > 0 {
			return func() []Variable { return r.entries(v) }
		}
	}
	return nil
}

func index(i int) string { return fmt.Sprintf("[%d]", i) }

func (r Reader) fields(v reflect.Value) (all []Variable) {
	for field, value := range v.Fields() {
		if field.Name != "_" {
			all = append(all, r.Describe(field.Name, value))
		}
	}
	return all
}

func (r Reader) entries(m reflect.Value) []Variable {
	if !r.mayReadMaps() {
		return []Variable{{Name: "(not shown while goroutines run)"}}
	}
	all := sortedEntries(m)
	if len(all) == 0 {
		return nil
	}
	return pages(0, len(all), func(i int) Variable { return r.Describe("["+r.summary(all[i].key)+"]", all[i].value) })()
}

// pages returns the function that lists the elements from start to end, or nil if there are none.
// If there are many, it lists ranges such as [100:200], which unfold in turn.
func pages(start, end int, element func(i int) Variable) func() []Variable {
	if start == end {
		return nil
	}
	width := 1
	for (end-start-1)/width >= pageSize {
		width *= pageSize
	}
	return func() (all []Variable) {
		for from := start; from < end; {
			to := from + min(width, end-from)
			if width == 1 {
				all = append(all, element(from))
			} else {
				all = append(all, Variable{Name: fmt.Sprintf("[%d:%d]", from, to), Children: guarded(pages(from, to, element))})
			}
			from = to
		}
		return all
	}
}

func asHypergraph(v reflect.Value) (*hypergraph.Hypergraph, bool) {
	if v.Type() != reflect.TypeFor[*hypergraph.Hypergraph]() || v.IsNil() {
		return nil, false
	}
	return (*hypergraph.Hypergraph)(v.UnsafePointer()), true
}

// hypergraphParts shows a hypergraph as its methods do. Its fields are packed arrays, which mean little to users.
func (r Reader) hypergraphParts(h *hypergraph.Hypergraph) []Variable {
	list := func(name string, n int, element func(i int) any) Variable {
		children := pages(0, n, func(i int) Variable { return r.Describe(index(i), reflect.ValueOf(element(i))) })
		return Variable{Name: name, Summary: fmt.Sprint("length ", n), Children: children}
	}
	return []Variable{
		list("Members(e)", h.NumHyperedges(), func(e int) any { return h.Members(e) }),
		list("Hyperedges(v)", h.NumNodes(), func(v int) any { return h.Hyperedges(v) }),
		list("Label(v)", h.NumNodes(), func(v int) any { return h.Label(v) }),
	}
}

// accessible returns v in a form that has an address, and can be used even if it is an unexported field.
// An unexported field must come from a struct that is accessible.
func accessible(v reflect.Value) reflect.Value {
	if v.CanAddr() {
		return reflect.NewAt(v.Type(), v.Addr().UnsafePointer()).Elem()
	}
	copied := reflect.New(v.Type()).Elem()
	copied.Set(v)
	return copied
}

// typeName returns a type as a cell writes it.
func typeName(t reflect.Type) string {
	return strings.ReplaceAll(cellPackage.ReplaceAllString(t.String(), ""), "interface {}", "any")
}
