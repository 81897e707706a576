package cell

import (
	"container/heap"
	"fmt"
	"go/constant"
	"math"
	"os"
	"os/exec"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/traefik/yaegi/interp"

	"hyperseed/engine/dataset"
)

const randomGraph = `func graph(n int) [][]int {
	adj, x := make([][]int, n), 1
	for u := range adj {
		for i := 0; i < 4; i++ {
			x = x * 48271 % 2147483647
			adj[u] = append(adj[u], x%n)
			adj[x%n] = append(adj[x%n], u)
		}
	}
	return adj
}`

// Cases that plain yaegi gets right, with a larger input in place of their last cell.
var workloads = []struct {
	name, python string
	nodes        int
	body         string
}{
	{"union-find-components", "union_find", 20000, `d := NewDSU(len(adj))
		for u, vs := range adj { for _, v := range vs { d.Union(u, v) } }
		return d.Find(len(adj) - 1)`},
	{"dijkstra-heap", "dijkstra", 5000, `g := make([][]arc, len(adj))
		for u, vs := range adj { for _, v := range vs { g[u] = append(g[u], arc{v, 1 + (u+v)%9}) } }
		return dijkstra(g, 0)[len(g)-1]`},
	{"degree-discount", "degree_discount", 10000, `return degreeDiscount(adj, 200, 0.01)[199]`},
	{"pagerank-power-iteration", "pagerank", 5000, "_, steps := pagerank(adj, 0.85)\nreturn steps"},
	{"betweenness-brandes", "betweenness", 300, `return int(betweenness(adj)[0])`},
}

// heapWrapper is what yaegi's extract command makes of heap.Interface.
type heapWrapper struct {
	IValue any
	WLen   func() int
	WLess  func(i, j int) bool
	WPop   func() any
	WPush  func(any)
	WSwap  func(i, j int)
}

func (w heapWrapper) Len() int           { return w.WLen() }
func (w heapWrapper) Less(i, j int) bool { return w.WLess(i, j) }
func (w heapWrapper) Pop() any           { return w.WPop() }
func (w heapWrapper) Push(x any)         { w.WPush(x) }
func (w heapWrapper) Swap(i, j int)      { w.WSwap(i, j) }

func onPlainYaegi(b *testing.B, cells []string) (result string) {
	interpreter, of := interp.New(interp.Options{}), reflect.ValueOf
	err := interpreter.Use(interp.Exports{
		"math/math":           {"Abs": of(math.Abs), "MaxInt": of(constant.MakeInt64(math.MaxInt))},
		"container/heap/heap": {"Pop": of(heap.Pop), "Push": of(heap.Push), "Interface": of((*heap.Interface)(nil)), "_Interface": of((*heapWrapper)(nil))},
	})
	for _, code := range cells {
		if err != nil {
			break
		}
		var value reflect.Value
		value, err = interpreter.Eval(code)
		result = fmt.Sprint(value)
	}
	if err != nil {
		b.Fatal(err)
	}
	return result
}

func timed(f func()) float64 {
	runtime.GC()
	start := time.Now()
	f()
	return time.Since(start).Seconds()
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

// BenchmarkAlgorithms times whole cells, from source text to result.
func BenchmarkAlgorithms(b *testing.B) {
	cases := readCases(b)
	for _, w := range workloads {
		var cells []string
		original := cases[slices.IndexFunc(cases, func(c testCase) bool { return c.Name == w.name })].Cells
		for _, c := range original[:len(original)-1] {
			cells = append(cells, c.Code)
		}
		cells = append(cells, randomGraph, "func work(adj [][]int) int {\n"+w.body+"\n}", fmt.Sprintf("work(graph(%d))", w.nodes))
		b.Run(w.name, func(b *testing.B) {
			var overYaegi, overPython []float64
			n := newNotebook(b)
			for b.Loop() {
				var got, plain, python string
				n.reset()
				ours := timed(func() {
					for _, code := range cells {
						got = n.run(code).text()
					}
				})
				overYaegi = append(overYaegi, ours/timed(func() { plain = onPlainYaegi(b, cells) }))
				output, err := exec.Command("python3", "testdata/algorithms.py", w.python, fmt.Sprint(w.nodes)).Output()
				var seconds float64
				if _, _ = fmt.Sscan(string(output), &python, &seconds); err != nil || got != plain || got != python {
					b.Fatalf("cells give %s, plain yaegi %s and Python %s (%v)", got, plain, python, err)
				}
				overPython = append(overPython, ours/seconds)
			}
			b.ReportMetric(median(overYaegi), "×yaegi")
			b.ReportMetric(median(overPython), "×CPython")
		})
	}
}

// BenchmarkLongSession compares the last thousand of 10,000 cells with the first.
func BenchmarkLongSession(b *testing.B) {
	templates := []string{"x# := #", "func f#() int { return # }", "type T# struct{ n int }\nfunc (t T#) N() int { return t.n }", "total += len(fmt.Sprint(#))", "func again() int { return total + # }\nagain()"}
	n := newNotebook(b)
	for b.Loop() {
		n.reset()
		n.expect("total := 0", "")
		var thousands []float64
		for i := range 10 {
			thousands = append(thousands, timed(func() {
				for j := range 1000 {
					if got := n.run(strings.ReplaceAll(templates[j%len(templates)], "#", fmt.Sprint(1000*i+j))); got.err != nil {
						b.Fatal(got.text())
					}
				}
			}))
		}
		var memory runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&memory)
		b.ReportMetric(thousands[9]/thousands[0], "last/first")
		b.ReportMetric(thousands[9], "ms/cell")
		b.ReportMetric(float64(memory.HeapAlloc)/1e6, "MB")
	}
}

// BenchmarkLoadedHDD picks 25 seeds with the source that %load gives, and with the compiled algorithm.
func BenchmarkLoadedHDD(b *testing.B) {
	if os.Getenv("HYPERSEED_DATA") == "" {
		b.Skip("HYPERSEED_DATA is not set")
	}
	for _, name := range dataset.PaperNames() {
		b.Run(name, func(b *testing.B) {
			n := newNotebook(b)
			n.expect(fmt.Sprintf("h := must(dataset.Load(ctx, %q))", name), "")
			mine, want := n.loadAlgorithm("hdd"), n.run("must(seed.Select(ctx, h, nil, 25, seed.HDD{}))").text()
			for b.Loop() {
				n.expect("must(seed.Select(ctx, h, nil, 25, "+mine+"))", want)
			}
		})
	}
}
