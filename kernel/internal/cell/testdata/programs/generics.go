// The generic functions of the standard library, and generics of one's own.
package main

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"iter"
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"reflect"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"
)

type Node struct {
	ID    int
	Score float64
}

type IDs []int

type Pair[K comparable, V any] struct {
	Key   K
	Value V
}

func (p Pair[K, V]) String() string { return fmt.Sprintf("%v=%v", p.Key, p.Value) }

type Tree[T cmp.Ordered] struct {
	left, right *Tree[T]
	value       T
}

func (t *Tree[T]) Insert(v T) *Tree[T] {
	switch {
	case t == nil:
		return &Tree[T]{value: v}
	case v < t.value:
		t.left = t.left.Insert(v)
	default:
		t.right = t.right.Insert(v)
	}
	return t
}

func (t *Tree[T]) All() iter.Seq[T] {
	return func(yield func(T) bool) {
		if t == nil {
			return
		}
		for v := range t.left.All() {
			if !yield(v) {
				return
			}
		}
		if yield(t.value) {
			t.right.All()(yield)
		}
	}
}

type Number interface{ ~int | ~uint8 | ~float64 }

func Mean[T Number](xs ...T) T {
	var sum T
	for _, x := range xs {
		sum += x
	}
	return sum / T(len(xs)) * T(2) / 2
}

func Local[T any](v T) any {
	type box struct{ v T }
	return box{v}
}

func Kind[T any](v T) string {
	switch any(v).(type) {
	case int:
		return "int"
	case fmt.Stringer:
		return "stringer"
	}
	return reflect.TypeFor[T]().String()
}

type Set[T comparable] = map[T]struct{}

func main() {
	rng := rand.New(rand.NewPCG(1, 2))
	var nodes []Node
	for i := range 60 {
		nodes = append(nodes, Node{i, float64(rng.IntN(5))})
	}
	byScore := func(a, b Node) int { return cmp.Compare(b.Score, a.Score) }
	unstable, stable := slices.Clone(nodes), slices.Clone(nodes)
	slices.SortFunc(unstable, byScore)
	slices.SortStableFunc(stable, byScore)
	fmt.Println(unstable, stable, slices.IsSortedFunc(stable, byScore), slices.IsSortedFunc(nodes, byScore))
	fmt.Println(slices.MaxFunc(nodes, byScore), slices.MinFunc(nodes, byScore), slices.SortedFunc(slices.Values(nodes), byScore)[:9])
	fmt.Println(slices.BinarySearchFunc(stable, 2.0, func(n Node, s float64) int { return cmp.Compare(s, n.Score) }))

	s := IDs{5, 1, 1, 4, 4, 9, 2}
	fmt.Printf("%T %v %v %v\n", slices.Clone(s), slices.Index(s, 4), slices.Contains(s, 3), slices.IndexFunc(s, func(v int) bool { return v > 5 }))
	fmt.Println(slices.Compact(s), s)
	fmt.Println(slices.Delete(s, 1, 3), s)
	fmt.Println(slices.Insert(s[:3], 1, 7, 8), s, slices.Insert(s, 7, s...))
	fmt.Println(slices.Replace(s, 0, 3, 6), slices.DeleteFunc(s, func(v int) bool { return v == 0 }), s)
	slices.Reverse(s)
	slices.Sort(s[:4])
	fmt.Println(s, slices.Repeat(s[:2], 3), slices.Concat(s[:1], nil, s[5:]), slices.Concat[IDs]() == nil, cap(slices.Clip(s[:2])), cap(slices.Grow(s, 9)) >= 16)
	fmt.Println(slices.Collect(slices.Chunk(s, 3)), slices.Equal(s, s[:3]), slices.Compare(s, s[:3]), slices.Min(s), slices.Max([]float64{1, math.NaN()}))
	fmt.Println(slices.BinarySearch([]string{"a", "c"}, "b"))
	fmt.Println(slices.CompactFunc([]string{"a", "A", "b", "B", "a"}, strings.EqualFold), slices.AppendSeq([]string{"x"}, strings.SplitSeq("a,b", ",")))
	for i, v := range slices.Backward(s[:2]) {
		fmt.Println(i, v)
	}
	m := maps.Collect(slices.All([]string{"x", "y", "z"}))
	copied := maps.Clone(m)
	maps.DeleteFunc(m, func(k int, _ string) bool { return k == 1 })
	fmt.Println(m, copied, maps.Equal(m, copied), slices.Sorted(maps.Values(m)))
	maps.Copy(m, copied)
	maps.Insert(m, maps.All(map[int]string{9: "n"}))
	fmt.Println(m, cmp.Or(0, 3, 4), cmp.Or("", ""), cmp.Less(math.NaN(), 1))

	var tree *Tree[string]
	for word := range strings.FieldsSeq("d b a c e") {
		tree = tree.Insert(word)
	}
	next, stop := iter.Pull(tree.All())
	fmt.Println(next())
	fmt.Println(next())
	stop()
	fmt.Println(next())
	next2, stop2 := iter.Pull2(slices.All(nodes))
	defer stop2()
	fmt.Println(next2())

	pairs := []Pair[string, Node]{{"a", nodes[0]}}
	fmt.Printf("%v %T %#v\n", pairs, pairs, pairs[0])
	fmt.Println(Mean(1, 2, 4), Mean[uint8](200, 100), Mean(1.5, 2), Local(1) == Local(1), Local(1) == Local(int8(1)), Local("x"))
	fmt.Println(Kind(1), Kind(time.Second), Kind(s), Kind(Set[Node]{}))

	_, err := os.Open("/no/such/file")
	if path, ok := errors.AsType[*fs.PathError](fmt.Errorf("wrapped: %w", err)); ok {
		fmt.Println(path.Op, errors.Is(err, fs.ErrNotExist))
	}
	var p atomic.Pointer[Node]
	fmt.Println(p.Load() == nil, p.CompareAndSwap(nil, &nodes[3]), p.Swap(&nodes[4]).ID, p.Load().ID)
	once := sync.OnceValues(func() (int, error) { fmt.Println("once"); return 4, nil })
	fmt.Println(once())
	fmt.Println(once())
	fmt.Println(rand.N(time.Second) < time.Second)
	fmt.Println(reflect.TypeAssert[Node](reflect.ValueOf(nodes[1])))
}
