package variables

import (
	"cmp"
	"fmt"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"hyperseed/engine/support/plural"
)

// A summary takes no further element once it has summaryLength bytes, or at summaryDepth levels
// of nesting. The second limit also ends a cycle of pointers.
const summaryLength, summaryDepth = 80, 4

// largestSortedMap is the largest map whose summary shows entries. To find the first entries, all must be sorted.
const largestSortedMap = 1000

var cellPackage = regexp.MustCompile(`\bmain\.`)

// printsSafely lists library types that are clearer as text than as fields, and that print without calling other code.
var printsSafely = []string{"time.Time", "time.Duration", "*errors.errorString", "*fmt.wrapError", "*fmt.wrapErrors"}

// summary writes a value much as fmt's %+v does.
func (r Reader) summary(v reflect.Value) string {
	s := summarizer{Reader: r}
	s.value(v, 0)
	return s.String()
}

type summarizer struct {
	Reader
	strings.Builder
}

func (s *summarizer) printf(format string, args ...any) { fmt.Fprintf(&s.Builder, format, args...) }

func (s *summarizer) value(v reflect.Value, depth int) {
	v = accessible(v)
	if h, ok := asHypergraph(v); ok {
		s.printf("%s: %s, %s", cmp.Or(h.Name(), "hypergraph"), plural.Count(h.NumNodes(), "node"), plural.Count(h.NumHyperedges(), "hyperedge"))
		return
	}
	switch kind := v.Kind(); {
	case isNil(v):
		s.WriteString("nil")
	case slices.Contains(printsSafely, v.Type().String()):
		text, _ := cut(fmt.Sprint(v.Interface()))
		s.WriteString(strings.ReplaceAll(text, "\n", " "))
	case kind == reflect.Interface:
		s.value(v.Elem(), depth)
	case kind == reflect.Pointer:
		s.list("&", "", 1, depth, func(int) { s.value(v.Elem(), depth+1) })
	case kind == reflect.Struct:
		s.structure(v, depth)
	case kind == reflect.Slice || kind == reflect.Array:
		s.withLength(v.Len(), depth, func() bool {
			return s.list("[", "]", v.Len(), depth, func(i int) { s.value(v.Index(i), depth+1) })
		})
	case kind == reflect.Map:
		s.withLength(v.Len(), depth, func() bool { return s.mapEntries(v, depth) })
	case kind == reflect.String:
		s.withLength(v.Len(), depth, func() bool {
			text, whole := cut(v.String())
			s.WriteString(strconv.Quote(text))
			return whole
		})
	case kind == reflect.Chan:
		s.printf("%s (length %d, capacity %d)", typeName(v.Type()), v.Len(), v.Cap())
	case kind == reflect.Func:
		s.WriteString(typeName(v.Type()))
	default:
		s.WriteString(scalar(v))
	}
}

func isNil(v reflect.Value) bool {
	switch v.Kind() {
	case reflect.Interface, reflect.Pointer, reflect.Slice, reflect.Map, reflect.Chan, reflect.Func:
		return v.IsNil()
	}
	return false
}

// scalar formats a number or a boolean. Given v itself, fmt would call its String method.
func scalar(v reflect.Value) string {
	switch {
	case v.CanInt():
		return strconv.FormatInt(v.Int(), 10)
	case v.CanUint():
		return strconv.FormatUint(v.Uint(), 10)
	case v.CanFloat():
		return strconv.FormatFloat(v.Float(), 'g', -1, v.Type().Bits())
	case v.CanComplex():
		return strconv.FormatComplex(v.Complex(), 'g', -1, v.Type().Bits())
	case v.Kind() == reflect.Bool:
		return strconv.FormatBool(v.Bool())
	}
	return fmt.Sprintf("%p", v.UnsafePointer())
}

func cut(text string) (_ string, whole bool) {
	for i := range text {
		if i > 2*summaryLength {
			return text[:i] + "…", false
		}
	}
	return text, true
}

// withLength calls write, which reports whether it has written the whole value. If it has not, the
// length is added. The length comes first, because a narrow panel hides the end of the line.
func (s *summarizer) withLength(length, depth int, write func() (whole bool)) {
	if !write() && depth == 0 {
		text := s.String()
		s.Reset()
		s.printf("length %d: %s", length, text)
	}
}

func (s *summarizer) list(opening, closing string, n, depth int, element func(i int)) (whole bool) {
	s.WriteString(opening)
	defer s.WriteString(closing)
	for i := range n {
		if i > 0 {
			s.WriteByte(' ')
		}
		if s.Len() > summaryLength || depth >= summaryDepth {
			s.WriteString("…")
			return false
		}
		element(i)
	}
	return true
}

// structure leaves out the unexported fields of a library's type. They are many, and the library's
// own goroutines may be using them.
func (s *summarizer) structure(v reflect.Value, depth int) {
	var shown []int
	for i := range v.NumField() {
		if field := v.Type().Field(i); field.Name != "_" && (field.IsExported() || field.PkgPath == "main") {
			shown = append(shown, i)
		}
	}
	if v.Type().Name() != "" {
		s.WriteString(typeName(v.Type()))
	}
	if len(shown) == 0 && v.NumField() > 0 {
		s.WriteString("{…}")
		return
	}
	s.list("{", "}", len(shown), depth, func(i int) {
		s.WriteString(v.Type().Field(shown[i]).Name + ":")
		s.value(v.Field(shown[i]), depth+1)
	})
}

func (s *summarizer) mapEntries(m reflect.Value, depth int) (whole bool) {
	if m.Len() > largestSortedMap || m.Len() > 0 && !s.mayReadMaps() {
		s.WriteString("map[…]")
		return false
	}
	var all []entry
	if m.Len() > 0 {
		all = sortedEntries(m)
	}
	return s.list("map[", "]", len(all), depth, func(i int) {
		s.value(all[i].key, depth+1)
		s.WriteByte(':')
		s.value(all[i].value, depth+1)
	})
}

type entry struct{ key, value reflect.Value }

func sortedEntries(m reflect.Value) []entry {
	all := make([]entry, 0, m.Len())
	for key, value := range m.Seq2() {
		all = append(all, entry{key, value})
	}
	slices.SortFunc(all, func(a, b entry) int { return compare(a.key, b.key) })
	return all
}

// compare orders two keys of a map.
func compare(a, b reflect.Value) int {
	switch {
	case a.CanInt():
		return cmp.Compare(a.Int(), b.Int())
	case a.CanUint():
		return cmp.Compare(a.Uint(), b.Uint())
	case a.CanFloat():
		return cmp.Compare(a.Float(), b.Float())
	}
	switch a.Kind() {
	case reflect.String:
		return cmp.Compare(a.String(), b.String())
	case reflect.Struct:
		return compareParts(a.NumField(), a.Field, b.Field)
	case reflect.Array:
		return compareParts(a.Len(), a.Index, b.Index)
	case reflect.Interface:
		if a.IsNil() || b.IsNil() || a.Elem().Type() != b.Elem().Type() {
			return cmp.Compare(dynamicType(a), dynamicType(b))
		}
		return compare(a.Elem(), b.Elem())
	}
	return cmp.Compare(scalar(a), scalar(b))
}

func compareParts(n int, a, b func(i int) reflect.Value) int {
	for i := range n {
		if order := compare(a(i), b(i)); order != 0 {
			return order
		}
	}
	return 0
}

func dynamicType(v reflect.Value) string {
	if v.IsNil() {
		return ""
	}
	return v.Elem().Type().String()
}
