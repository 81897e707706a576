package cell

import (
	"fmt"
	"reflect"
	"testing"

	"hyperseed/engine/dataset"
	"hyperseed/engine/seed"
	"hyperseed/engine/support/interpreter"
	"hyperseed/engine/support/own"
)

// watchingNotebook returns a notebook with interpreter.Watch in its variable watch, since cells cannot import that package.
func watchingNotebook(t *testing.T) *notebook {
	n := notebookWith(t, 0)
	n.expect(`var watch func() func() bool
h := must(dataset.Load(ctx, "davis"))`, "")
	for _, e := range n.scope.Entities() {
		if v, ok := n.program.Variable(e); ok && e.Name == "watch" {
			v.Set(reflect.ValueOf(interpreter.Watch))
		}
	}
	return n
}

// expectInterpreted compares the algorithms from an interpreted cell. It does so three times,
// because the first call of an interpreted function takes another path than the later calls.
func (n *notebook) expectInterpreted(algorithms string, want bool) {
	n.t.Helper()
	n.expect(fmt.Sprintf(`algorithms := []seed.Algorithm{%s}
for range 3 {
	ran := watch()
	must(experiment.Compare(ctx, h, spread.Contact{Beta: 0.1, Steps: 2}, 2, algorithms...))
	fmt.Println(ran())
}`, algorithms), fmt.Sprintf("%v\n%[1]v\n%[1]v\n", want))
}

const algorithmsOfEveryKind = `func score(h *hypergraph.Hypergraph, v int) float64 { return float64(h.Degree(v)) }
type First struct{ Offset int }
func (First) Name() string { return "first" }
func (f First) Select(ctx context.Context, h *hypergraph.Hypergraph, _ spread.Process, k int) ([]int, error) {
	defer func() {}()
	return []int{f.Offset, f.Offset + 1}, nil
}
func scaled(by float64) seed.Algorithm {
	return seed.ByScore("scaled", func(h *hypergraph.Hypergraph, v int) float64 { return by * float64(v) })
}
byScore, closure := seed.ByScore("score", score), scaled(2)
var byValue, byPointer seed.Algorithm = First{1}, &First{2}
byFunc := seed.ByFunc("func", func(*hypergraph.Hypergraph, int) []int { return []int{0, 1} })
byDiscount := seed.ByDiscount("discount", func(score float64, shared, _ int) float64 { return score - float64(shared) })`

var everyKind = []string{"byScore", "closure", "byValue", "byPointer", "byFunc", "byDiscount"}

func TestAWatchSeesInterpretedAlgorithms(t *testing.T) {
	n := watchingNotebook(t)
	n.expect(algorithmsOfEveryKind, "")
	for _, algorithm := range everyKind {
		n.expectInterpreted(algorithm, true)
		n.expectInterpreted("seed.HDD{}, seed.Greedy{}", false)
	}
}

func TestWatchesMayOverlap(t *testing.T) {
	n := watchingNotebook(t)
	n.expect(`func work() { sort.Search(1, func(int) bool { return true }) }
work()
first := watch()
second := watch()
before := first()
work()
third := watch()
fmt.Println(before, first(), second(), third())`, "false true true false\n")
}

func TestAWatchOfCompiledCells(t *testing.T) {
	needCompiler(t)
	n := watchingNotebook(t)
	n.expect(`func declared(v int) float64 { return float64(v) }
held := func(v int) float64 { return float64(v) }`, "")
	n.expect("%%compile\n"+algorithmsOfEveryKind+`
callsDeclared := seed.ByScore("declared", func(_ *hypergraph.Hypergraph, v int) float64 { return declared(v) })
callsHeld := seed.ByScore("held", func(_ *hypergraph.Hypergraph, v int) float64 { return held(v) })`, "")
	for _, algorithm := range everyKind {
		n.expectInterpreted(algorithm, false)
	}
	n.expectInterpreted("callsHeld", true)
	n.expectInterpreted("callsDeclared", false) // a compiled cell has its own copy of each declared function that it calls
	n.expect("func declared(v int) float64 { return -float64(v) }", "")
	n.expectInterpreted("callsDeclared", true)
}

func TestAWatchOfAUsersFile(t *testing.T) {
	const file = `package main

import (
	"hyperseed/engine/hypergraph"
	"hyperseed/engine/seed"
)

var mine = seed.ByScore("mine", func(h *hypergraph.Hypergraph, v int) float64 { return float64(v) })
`
	expectInterpreted := func(t *testing.T, want bool) {
		h, err := dataset.Load(t.Context(), "davis")
		if err != nil {
			t.Fatal(err)
		}
		// Each text is new, so that neither test finds a plugin of the other in the cache.
		values, err := LoadOwn(t.Context(), own.Source{Path: "mine.go", Text: fmt.Appendf(nil, "%svar interpreted = %v\n", file, want)})
		if err != nil {
			t.Fatal(err)
		}
		for range 3 {
			ran := interpreter.Watch()
			if _, err := seed.Select(t.Context(), h, nil, 2, values[0].(seed.Algorithm)); err != nil || ran() != want {
				t.Errorf("interpreted code ran: %v, want %v (%v)", ran(), want, err)
			}
		}
	}
	t.Run("without Go", func(t *testing.T) {
		t.Setenv("PATH", t.TempDir())
		expectInterpreted(t, true)
	})
	t.Run("compiled", func(t *testing.T) {
		needCompiler(t)
		expectInterpreted(t, false)
	})
}

func TestCompareChecksOnlyAlgorithmsThatUseChance(t *testing.T) {
	const cell = `h, calls := must(dataset.Load(ctx, "davis")), [4]int{}
algorithm := func(i int, pick func(n int) []int) seed.Algorithm {
	return seed.ByFunc(fmt.Sprint(i), func(h *hypergraph.Hypergraph, k int) []int { calls[i]++; return pick(h.NumNodes())[:k] })
}
own, set := rand.New(rand.NewPCG(1, 2)), map[int]bool{}
for v := range h.NumNodes() { set[v] = true }
c := must(experiment.Compare(ctx, h, nil, 12,
	algorithm(0, func(n int) []int { return own.Perm(n) }),
	algorithm(1, func(n int) []int { return rand.Perm(n) }),
	algorithm(2, func(int) []int { return slices.Sorted(maps.Keys(set)) }),
	algorithm(3, func(n int) []int { for range set {}; return own.Perm(n) })))
for i, r := range c.Results { fmt.Println(calls[i], r.Unrepeatable()) }`
	const want = "1 false\n2 true\n2 false\n2 true\n"
	t.Run("interpreted", func(t *testing.T) { notebookWith(t, 0).expect(cell, want) })
	t.Run("compiled", func(t *testing.T) {
		needCompiler(t)
		notebookWith(t, 1).expect(cell, want)
	})
}
