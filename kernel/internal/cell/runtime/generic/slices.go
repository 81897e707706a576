package generic

import (
	"reflect"
	"slices"

	"hyperseed/kernel/internal/cell/runtime/guard"
)

// equality returns the test in argument i, or == if the function takes none.
func (c call) equality(i int) func(a, b value) bool {
	if i >= len(c.in) {
		return equal
	}
	return func(a, b value) bool { return c.in[i].Call(values{a, b})[0].Bool() }
}

func holds(predicate value, arguments ...value) bool { return predicate.Call(arguments)[0].Bool() }

var searchFunctions = table{
	"slices.Index":        func(c call) values { return results(index(c)) },
	"slices.Contains":     func(c call) values { return results(index(c) >= 0) },
	"slices.IndexFunc":    func(c call) values { return results(indexFunc(c)) },
	"slices.ContainsFunc": func(c call) values { return results(indexFunc(c) >= 0) },
	"slices.Equal":        equalSlices,
	"slices.EqualFunc":    equalSlices,
}

func find(s value, match func(value) bool) int {
	for i := range s.Len() {
		if match(s.Index(i)) {
			return i
		}
	}
	return -1
}

func index(c call) int     { return find(c.in[0], func(v value) bool { return equal(v, c.in[1]) }) }
func indexFunc(c call) int { return find(c.in[0], func(v value) bool { return holds(c.in[1], v) }) }

func equalSlices(c call) values {
	return results(slices.EqualFunc(elements(c.in[0]), elements(c.in[1]), c.equality(2)))
}

var editFunctions = table{
	"slices.Clip": func(c call) values { return results(c.in[0].Slice3(0, c.in[0].Len(), c.in[0].Len())) },
	// Each of these three checks its bounds as the compiled function does, and so gives the same message.
	"slices.Insert": func(c call) values {
		_ = shapeOf(c.in[0])[c.int(1):]
		return results(replace(c.in[0], c.int(1), c.int(1), c.in[2]))
	},
	"slices.Replace": func(c call) values {
		_ = shapeOf(c.in[0])[c.int(1):c.int(2)]
		_ = shapeOf(c.in[0])[c.int(2):]
		return results(replace(c.in[0], c.int(1), c.int(2), c.in[3]))
	},
	"slices.Delete": func(c call) values {
		_ = shapeOf(c.in[0])[c.int(1):c.int(2):c.in[0].Len()]
		return results(replace(c.in[0], c.int(1), c.int(2), c.result(0)))
	},
	"slices.DeleteFunc": func(c call) values {
		return results(retain(c.in[0], func(i int) bool { return !holds(c.in[1], c.in[0].Index(i)) }))
	},
	"slices.Compact":     compact,
	"slices.CompactFunc": compact,
	"slices.Clone": func(c call) values {
		if c.in[0].IsNil() {
			return c.in
		}
		return results(reflect.AppendSlice(reflect.MakeSlice(c.in[0].Type(), 0, 0), c.in[0]))
	},
	"slices.Grow": func(c call) values {
		if c.int(1) < 0 {
			panic("cannot be negative")
		}
		return results(grow(c.in[0], c.int(1)))
	},
	"slices.Reverse": func(c call) values {
		swap := reflect.Swapper(c.in[0].Interface())
		for i, j := 0, c.in[0].Len()-1; i < j; i, j = i+1, j-1 {
			swap(i, j)
		}
		return nil
	},
	"slices.Concat": func(c call) values {
		parts, total := elements(c.in[0]), 0
		for _, part := range parts {
			total += part.Len()
		}
		joined := grow(c.result(0), total)
		for _, part := range parts {
			joined = reflect.AppendSlice(joined, part)
		}
		return results(joined)
	},
	"slices.Repeat": func(c call) values {
		s, count := c.in[0], c.int(1)
		if count < 0 {
			panic("cannot be negative")
		}
		guard.CheckMake(s.Type().Elem(), s.Len()*count, s.Len()*count)
		repeated := reflect.MakeSlice(s.Type(), s.Len()*count, s.Len()*count)
		for n := reflect.Copy(repeated, s); n < repeated.Len(); {
			n += reflect.Copy(repeated.Slice(n, repeated.Len()), repeated.Slice(0, n))
		}
		return results(repeated)
	},
}

// shapeOf returns a slice with the length and the capacity of s, which takes no memory.
func shapeOf(s value) []struct{} { return make([]struct{}, s.Len(), s.Cap()) }

func grow(s value, n int) value {
	s = copyValue(s)
	s.Grow(n)
	return s
}

// replace works in place where the capacity allows, and sets the elements beyond the new length to zero.
func replace(s value, i, j int, inserted value) value {
	inserted = reflect.AppendSlice(reflect.Zero(inserted.Type()), inserted) // it may overlap s
	length := s.Len() - (j - i) + inserted.Len()
	out := s
	if length > s.Cap() {
		out = grow(s.Slice(0, i), length-i)
	}
	out = out.Slice(0, length)
	reflect.Copy(out.Slice(i+inserted.Len(), length), s.Slice(j, s.Len()))
	reflect.Copy(out.Slice(i, length), inserted)
	if length < s.Len() {
		s.Slice(length, s.Len()).Clear()
	}
	return out
}

func retain(s value, keep func(i int) bool) value {
	kept := 0
	for i := range s.Len() {
		if keep(i) {
			s.Index(kept).Set(s.Index(i))
			kept++
		}
	}
	s.Slice(kept, s.Len()).Clear()
	return s.Slice(0, kept)
}

func compact(c call) values {
	s, same := c.in[0], c.equality(1)
	return results(retain(s, func(i int) bool { return i == 0 || !same(s.Index(i), s.Index(i-1)) }))
}
