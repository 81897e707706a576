package variables

import (
	"errors"
	"fmt"
	"math"
	"reflect"
	"strings"
	"sync"
	"testing"
	"time"

	"pgregory.net/rapid"

	"hyperseed/engine/dataset"
)

func describe(v any) Variable { return Reader{}.Describe("v", reflect.ValueOf(v)) }

type loud int

func (loud) String() string { panic("the debugger has called a method") }

type Link struct {
	Value int
	Next  *Link
	note  map[string]any
}

func TestSummaries(t *testing.T) {
	ring := &Link{Value: 1}
	ring.Next = ring
	itself := []any{nil}
	itself[0] = itself
	var pointer any
	pointer = &pointer
	for _, c := range []struct {
		value any
		want  string
	}{
		{nil, "nil"},
		{int64(math.MaxInt64), "9223372036854775807"},
		{float32(0.1), "0.1"},
		{loud(3), "3"},
		{"a\n<b>", `"a\n<b>"`},
		{[]int(nil), "nil"},
		{[]int{}, "[]"},
		{[2][]loud{{1}, {2, 3}}, "[[1] [2 3]]"},
		{map[any]bool{10: true, 9: false, "a": true, nil: true}, `map[nil:true 9:false 10:true "a":true]`},
		{map[[2]int]int{{2, 1}: 1, {1, 2}: 2}, "map[[1 2]:2 [2 1]:1]"},
		{ring, "&variables.Link{Value:1 Next:&variables.Link{Value:1 Next:&…}}"},
		{itself, "[[[[[…]]]]]"},
		{pointer, "&&&&&…"},
		{&sync.Mutex{}, "&sync.Mutex{…}"},
		{1500 * time.Millisecond, "1.5s"},
		{errors.New("no such node"), "no such node"},
		{make(chan int, 2), "chan int (length 0, capacity 2)"},
		{strings.ToUpper, "func(string) string"},
		{make([]int, 1e6), "length 1000000: [" + strings.Repeat("0 ", 40) + "…]"},
	} {
		if got := describe(c.value).Summary; got != c.want {
			t.Errorf("the summary of a %T is %s, want %s", c.value, got, c.want)
		}
	}
}

func listing(v Variable) string {
	var lines []string
	for _, child := range v.Children() {
		lines = append(lines, child.Name+" "+child.Summary)
	}
	return strings.Join(lines, "; ")
}

func TestUnexportedFieldsAndInterfacesUnfold(t *testing.T) {
	note := describe(Link{note: map[string]any{"inner": Link{note: map[string]any{"n": 7}}}}).Children()[2]
	inner := note.Children()[0]
	if inner.Name != `["inner"]` || inner.Type != "any (variables.Link)" {
		t.Errorf("the entry is %+v", inner)
	}
	if got := listing(inner); got != `Value 0; Next nil; note map["n":7]` {
		t.Error(got)
	}
}

func TestPagesHoldEveryElementOnceAndInOrder(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.OneOf(rapid.IntRange(1, 300), rapid.IntRange(9990, 10110)).Draw(t, "n")
		next := 0
		var visit func(children func() []Variable)
		visit = func(children func() []Variable) {
			all := children()
			if len(all) > pageSize {
				t.Fatalf("a page has %d elements", len(all))
			}
			for _, child := range all {
				if child.Children != nil {
					visit(child.Children)
				} else if next++; child.Name != index(next-1) {
					t.Fatalf("element %d is %s", next-1, child.Name)
				}
			}
		}
		visit(pages(0, n, func(i int) Variable { return Variable{Name: index(i)} }))
		if next != n {
			t.Fatalf("%d of %d elements", next, n)
		}
	})
}

func TestALargeMapUnfoldsInTheOrderOfItsKeys(t *testing.T) {
	squares := map[int]int{}
	for i := range 2000 {
		squares[-i] = i * i
	}
	v := describe(squares)
	if first := v.Children()[0].Children()[0]; v.Summary != "length 2000: map[…]" || first.Name != "[-1999]" || first.Summary != "3996001" {
		t.Errorf("%s starts with %+v", v.Summary, first)
	}
}

func TestMapsAreNotReadWhileTheyMayBeWritten(t *testing.T) {
	v := Reader{MapsInUse: func() bool { return true }}.Describe("m", reflect.ValueOf(map[int]int{7: 8}))
	if shown := v.Summary + listing(v); strings.Contains(shown, "7") {
		t.Error(shown)
	}
}

func TestAHypergraphShowsItsHyperedges(t *testing.T) {
	h, err := dataset.Load(t.Context(), "davis")
	if err != nil {
		t.Fatal(err)
	}
	v := describe(h)
	if !strings.HasSuffix(v.Summary, ": 18 nodes, 14 hyperedges") {
		t.Error(v.Summary)
	}
	if got, want := v.Children()[0].Children()[3].Summary, fmt.Sprint(h.Members(3)); got != want {
		t.Errorf("hyperedge 3 is %s, want %s", got, want)
	}
}
