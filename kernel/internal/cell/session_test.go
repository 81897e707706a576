package cell

import (
	"context"
	"runtime"
	"strings"
	"testing"
	"time"
)

// A step is a cell and all that it shows.
type step struct{ code, want string }

func runScenarios(t *testing.T, scenarios map[string][]step) {
	for name, steps := range scenarios {
		t.Run(name, func(t *testing.T) {
			n := newNotebook(t)
			for _, s := range steps {
				n.expect(s.code, s.want)
			}
		})
	}
}

func TestRedefinition(t *testing.T) {
	runScenarios(t, map[string][]step{
		"variable of the same type": {{"x := 1\nfunc f() int { return x }", ""}, {"x := x + 1", ""}, {"f()", "2"}, {"var x int", ""}, {"f()", "0"}, {"var x = x + 5\nx", "5"}},
		"variable of another type": {
			{"x := 3\nfunc f() int { return x }", ""},
			{"x := float64(x) / 2", "warning: In[2], line 1: the earlier x is still used by f; run the cells that define them again\n"},
			{"fmt.Println(x, f())", "1.5 3\n"},
		},
		"constant": {
			{"const k = 2\nfunc f() int { return k }", ""}, {"const k = 2", ""},
			{"const k = 3", "warning: In[3], line 1: the earlier k is still used by f; run the cells that define them again\n"},
			{"const k = 4\nfunc f() int { return k }\nf()", "4"},
		},
		"typed and huge constants": {
			{"type Day int\nconst (\nMon Day = iota\nTue\nBig = 1 << 100\nWait = time.Second\n)\nfunc (d Day) String() string { return fmt.Sprint(\"day \", int(d)) }", ""},
			{"fmt.Println(Tue, Big>>99, Wait)", "day 1 2 1s\n"},
		},
		"closures and stored functions see the new function": {
			{"func g() int { return 1 }\nh := func() int { return g() }\nstored := g", ""}, {"func g() int { return 2 }", ""}, {"func g() int { return 3 }", ""},
			{"sum := 0\nfor range 500 { sum += h() + stored() }\nsum", "3000"},
		},
		"generic function": {
			{"type P struct{}\nfunc name[T any](T) string { return \"old\" }\nfunc f() string { return name(P{}) + name(1) }", ""},
			{"func name[T any](T) string { return \"new\" }", ""}, {"f() + name(2.5)", "newnewnew"},
		},
		"method of a generic type": {
			{"type Box[T any] struct{ v T }\nfunc (b Box[T]) N() int { return 1 }\nfunc f() int { return Box[int]{}.N() }\nb := Box[string]{\"s\"}", ""},
			{"func (b Box[T]) N() int { return 2 }\nfunc (b Box[T]) String() string { return fmt.Sprint(\"<\", b.v, \">\") }", ""},
			{"fmt.Println(f(), b.N(), b)", "2 2 <s>\n"},
		},
		"method added after the type was printed": {
			{"type P struct{ n int }\ntype Q struct{ P; Ps []P }\nvar held any = P{1}\nfunc show() { fmt.Println(P{2}, []P{{3}}, Q{}) }\nshow()", "{2} [{3}] {{0} []}\n"},
			{"func (p P) String() string { return fmt.Sprint(\"p\", p.n) }", ""},
			{"show()\nfmt.Println(held.(P), held == P{1}, held.(fmt.Stringer).String())", "p2 [p3] p0\np1 true p1\n"},
			{"func (p P) String() string { return \"again\" }\nshow()", "again [again] again\n"},
		},
		"method added after the value went into an interface": {
			{"type P struct{ n int }\nvar held any = P{1}\nm := map[any][]any{P{2}: {&P{3}}}\ntype L struct{ next *L; v any }\nring := &L{v: P{4}}\nring.next = ring", ""},
			{"func (p P) String() string { return fmt.Sprint(\"p\", p.n) }", ""}, {"fmt.Println(held, m, len(m[P{2}]), ring.v)", "p1 map[p2:[p3]] 1 p4\n"},
		},
		"method added to a wrapped error": {
			{"type E struct{}\nfunc (*E) Error() string { return \"e\" }\nerr := fmt.Errorf(\"%w\", errors.Join(&E{}))", ""},
			{"func (*E) Is(error) bool { return true }", ""}, {"var e *E\nfmt.Println(errors.Is(err, io.EOF), errors.As(err, &e))", "true true\n"},
		},
		"rerun of a type keeps its values and the methods of other cells": {
			{"type P struct{ n int }\nfunc (P) String() string { return \"p\" }\np := P{1}", ""}, {"func (p P) Twice() int { return 2 * p.n }", ""},
			{"type P struct{ n int }", ""}, {"fmt.Println(p, p.Twice(), p == P{1})", "{1} 2 true\n"},
		},
		"changed type": {
			{"type P struct{ n int }\nfunc (p P) N() int { return p.n }\nold := P{1}", ""}, {"type P struct{ s string }", ""},
			{"fmt.Printf(\"%T %v %v\", old, old.N(), P{\"s\"})", "main.P 1 {s}"},
			{"old = P{}", "In[4], line 1: cannot use P{} (value of struct type P) as P (as defined in In[1]) value in assignment\n    old = P{}\n          ^"},
		},
		"variables of awkward types": {
			{"type A = []int\na := struct{ sync.Mutex; xs A; f func(...A) }{}\norder := binary.BigEndian\nlines := strings.Lines(\"x\\ny\")\ntype P struct{}\nb := map[P]chan<- iter.Seq[*P]{}\nc := struct{ P; time.Duration }{}", ""},
			{"a.Lock()\nfmt.Println(a.xs, order, slices.Collect(lines)[1], len(b), c.Duration, c.P)", "[] BigEndian y 0 0s {}\n"},
		},
		"a failed cell keeps the variable that it did not reach": {
			{"x := 1", ""}, {"y := 2\nx := must(strconv.ParseBool(\"?\"))\nz := 3", "Error: strconv.ParseBool: parsing \"?\": invalid syntax\n  at In[2], line 2\n      x := must(strconv.ParseBool(\"?\"))"},
			{"x + y", "3"}, {"z", "In[4], line 1: undefined: z\n    z\n    ^"},
		},
		"variables named like packages": {
			{"seed := 42\nrand := rand.New(rand.NewPCG(1, 2))", ""}, {"rand := rand.New(rand.NewPCG(1, 2))\nfmt.Println(seed, seed.HDD{}.Name(), rand.IntN(1))", "42 HDD 0\n"},
		},
		"variables named like built-in functions": {
			{"func top[T cmp.Ordered](a, b T) T { return max(a, b) }\nmax := max(1, 2)", ""}, {"max := max(max, 3)\nfmt.Println(max, top(4, 5))", "3 5\n"},
			{"func bump() { max++ }\nbump()", ""}, {"max := float64(max) / 8\nmax", "warning: In[4], line 1: the earlier max is still used by bump; run the cells that define them again\n0.5"}, {"min := func(a, b int) int { return 7 }", ""}, {"min(1, 2)", "7"},
			{"len := len(\"abc\")", ""}, {"fmt.Println(len, len(\"ab\"), max)", "3 2 0.5\n"},
		},
		"a type that Go 1.27 has moved": {{"raw := json.RawMessage(`[1]`)\nfmt.Printf(\"%s\", must(json.Marshal(raw)))", "[1]"}},
		"an import lasts":               {{"import r \"math/rand\"\nimport \"math/rand\"", ""}, {"r.Intn(1) + rand.Intn(1)", "0"}},
		"a cell's ctx does not":         {{"ctx, cancel := context.WithCancel(ctx)\ncancel()\nctx.Err() != nil", "true"}, {"ctx.Err() != nil", "false"}},
	})
}

func TestLastValue(t *testing.T) {
	runScenarios(t, map[string][]step{"": {
		{"1 + 1;", ""}, {`strconv.Atoi("12")`, "12"}, {`strings.Cut("a=b", "=")`, "a b true"}, {"error(nil)", ""}, {`must(os.Setenv("CELL_TEST", ""))`, ""},
		{`a, b := must(net2("k:v"))` + "\nfunc net2(s string) (string, string, error) { return s[:1], s[2:], nil }\nb + a", "vk"},
		{`errors.New("broken")`, "Error: broken\n  at In[7], line 1\n      errors.New(\"broken\")"}, {"ok := true", ""}, {"!ok", "false"},
		{"func() int { return 4 }()", "4"}, {`os.Stdout.WriteString("x")`, "x"},
		{"var n int\nfmt.Sscan(\"5\", &n)", ""}, {`fmt.Sscan("x", &n)`, "Error: expected integer\n  at In[13], line 1\n      fmt.Sscan(\"x\", &n)"},
		{"func ScanGraph() (int, error) { return 7, nil }\nScanGraph()", "7"},
	}})
}

func TestMessages(t *testing.T) {
	runScenarios(t, map[string][]step{
		"caret":                 {{"x := 1\n\ts := \"é東\" + x", "In[1], line 2: invalid operation: \"é東\" + x (mismatched types untyped string and int)\n        s := \"é東\" + x\n             ^\n+ joins two strings, but not a string and a number. fmt.Sprint(n) turns a number into a string."}},
		"open bracket":          {{"if true {\n\tx := 1", "In[1], line 2: syntax error: the cell ends too soon: expected '}'\n        x := 1\n              ^"}},
		"brace on its own line": {{"func f() int\n{\nreturn 0\n}", "In[1], line 1: syntax error: missing function body; its { belongs on this line\n    func f() int\n                ^"}},
		"else on its own line":  {{"if true {\n}\nelse {\n}", "In[1], line 3: syntax error: else belongs on the line of the } before it\n    else {\n    ^"}},
		"a whole program":       {{"package main\nfunc main() { panic(1) }", "Panic: 1\n  at In[1], line 2, in main\n      func main() { panic(1) }"}},
		"a panic that the engine reports": {
			{"func score(_ *hypergraph.Hypergraph, v int) float64 {\n\treturn []float64{}[v]\n}", ""},
			{"seed.Select(ctx, must(dataset.Load(ctx, \"davis\")), nil, 2, seed.ByScore(\"mine\", score))", `Error: algorithm "mine": panic: runtime error: index out of range [0] with length 0
  at In[1], line 2, in score
      return []float64{}[v]
  called from In[2], line 1
      seed.Select(ctx, must(dataset.Load(ctx, "davis")), nil, 2, seed.ByScore("mine", score))`},
		},
		"stray bracket":            {{"}\nfunc f() {", "In[1], line 1: syntax error: unexpected }\n    }\n    ^"}},
		"unused inside a function": {{"func f() { x := 1 }", "In[1], line 1: declared and not used: x\n    func f() { x := 1 }\n               ^"}},
		"call chain": {
			{"type G struct{ adj [][]int }\nfunc (g *G) first(v int) int {\n\tv++\n\treturn g.adj[v][0]\n}", ""},
			{"func walk(g *G, n int) int {\n\tif n > 0 {\n\t\treturn walk(g, n-1)\n\t}\n\tdefer func() {}()\n\treturn g.first(0)\n}", ""},
			{"f := func() { walk(&G{}, 300) }\n\nf()", `Panic: runtime error: index out of range [1] with length 0
  at In[1], line 4, in G.first
      return g.adj[v][0]
  called from In[2], line 6, in walk (which is recursive)
      return g.first(0)
  called from In[3], line 1, in a function literal
      f := func() { walk(&G{}, 300) }
  called from In[3], line 3
      f()`},
		},
		"a panic far down":                          {{"func down(n int) { if n == 0 { panic(\"bottom\") }; down(n-1) }\ndown(100000)", "Panic: bottom\n  at In[1], line 1, in down (which is recursive)\n      func down(n int) { if n == 0 { panic(\"bottom\") }; down(n-1) }\n  called from In[1], line 2\n      down(100000)"}},
		"a panic that fmt recovers leaves no trace": {{"type T struct{}\nfunc (T) String() string { panic(1) }\n_ = fmt.Sprint(T{})\npanic(2)", "Panic: 2\n  at In[1], line 4\n      panic(2)"}},
		"exit":          {{"func quit() { defer func() { recover() }(); os.Exit(3) }\nquit()\nfmt.Println(1)", "Exit: os.Exit(3) ended the cell\n  at In[1], line 1, in quit\n      func quit() { defer func() { recover() }(); os.Exit(3) }\n  called from In[1], line 2\n      quit()"}},
		"unlock":        {{"var mu sync.Mutex\nmu.Unlock()", "Panic: sync: unlock of unlocked mutex\n  at In[1], line 2\n      mu.Unlock()"}},
		"huge slice":    {{"n := 1 << 42\n_ = make([]int, n)", "Panic: runtime error: out of memory: 4398046511104 elements need 35185 GB, which is over the limit. To change the limit, set HYPERSEED_MEMORY.\n  at In[1], line 2\n      _ = make([]int, n)"}},
		"closed stream": {{"os.Stdout.Close()", ""}, {"fmt.Print(1)", "1"}},
	})
	got := newNotebook(t).run(`import "github.com/x/slices"`).text()
	if !strings.Contains(got, `not built in; did you mean "slices"?`) || !strings.Contains(got, "%get github.com/x/slices") {
		t.Error(got)
	}
}

func TestFaultsEndOnlyTheCell(t *testing.T) {
	for code, mention := range map[string]string{
		"var f func(int) int\nf = func(n int) int { return f(n+1) + 1 }\nf(0)":                  "stack overflow",
		"type T struct{}\nfunc (t T) String() string { return fmt.Sprint(t) }\nfmt.Sprint(T{})": "stack overflow",
		"var wg sync.WaitGroup\nwg.Go(func() { panic(\"in Go\") })\nwg.Wait()\nkept = 0":        "in Go",
		"time.AfterFunc(0, func() { panic(\"in a timer\") })\nselect {}":                        "in a timer",
		"strings.Repeat(\"x\", 1<<50)":                                                          "out of memory",
		"go os.Exit(2)\nselect {}":                                                              "os.Exit(2)",
		"flag.NewFlagSet(\"\", flag.ExitOnError).Parse([]string{\"-x\"})":                       "not defined: -x",
		"sort.Slice([]int{2, 1}, func(i, j int) bool { var p *int; return *p > 0 })":            "nil pointer",
		"h := must(dataset.Load(ctx, \"davis\"))\nseed.Select(ctx, h, nil, 2, seed.ByScore(\"mine\", func(_ *hypergraph.Hypergraph, v int) float64 { return []float64{}[v] }))": "runtime error: index out of range",
	} {
		t.Run(mention, func(t *testing.T) {
			n := newNotebook(t)
			n.expect("kept := 7", "")
			if got := n.run(code); got.err == nil || !strings.Contains(got.text(), mention) || strings.Contains(got.text(), "reflect") {
				t.Errorf("%s\n%s", code, got.text())
			}
			n.expect("kept", "7")
		})
	}
}

// interrupt runs a cell, and interrupts it once it has sent on the channel "started".
func (n *notebook) interrupt(code string) outcome {
	n.expect("started := make(chan bool)", "")
	started, _ := n.program.Variable(n.scope.Lookup("started"))
	ctx, cancel := context.WithCancel(n.t.Context())
	go func() {
		started.Recv()
		time.Sleep(20 * time.Millisecond)
		cancel()
	}()
	return n.runUntil(ctx, code)
}

func TestConcurrentInterruptsLeaveNothingRunning(t *testing.T) {
	for name, c := range map[string]struct{ blocker, release string }{
		"read lock":       {"mu.Lock(); mu.RLock()", "mu.Unlock(); mu.Lock()"},
		"send":            {"c <- 1", "select { case <-c: ran = true; default: }"},
		"goroutine":       {"go func() { <-c; ran = true }(); select {}", "close(c)"},
		"compiled wait":   {"r.Read(make([]byte, 1))", "w.Close()"},
		"recover":         {"func() { defer func() { recover(); ran = true }(); for {} }()", ""},
		"deferred unlock": {"func() { mu.Lock(); defer mu.Unlock(); for {} }()", "mu.Lock()"},
		"recursion":       {"var f func(int); f = func(n int) { if n > 0 { f(n-1); f(n-1) } }; f(60)", ""},
		"engine":          {"spread.Estimate(ctx, must(dataset.Load(ctx, \"davis\")), nil, []int{0}, spread.Options{Runs: 2e9})", ""},
	} {
		t.Run(name, func(t *testing.T) {
			n := newNotebook(t)
			n.expect("var mu sync.RWMutex\nc := make(chan int)\nr, w := io.Pipe()\nran := false", "")
			if got := n.interrupt("started <- true\n" + c.blocker + "\nran = true"); got.err == nil || !got.err.Interrupted {
				t.Fatal(got.text())
			}
			n.expect(c.release+"\ntime.Sleep(30 * time.Millisecond)\nran", "false")
		})
	}
}

func TestInterruptStopsCountingNeighbours(t *testing.T) {
	n := newNotebook(t)
	n.expect("h := must(generate.Uniform(ctx, 100_000, 30, 30_000, 1))\nones := slices.Repeat([]int{1}, h.NumNodes())", "")
	for _, call := range []string{"h.Degrees()", "h.NeighbourSums(ones)"} {
		if got := n.interrupt("started <- true\n" + call); got.err == nil || !got.err.Interrupted {
			t.Fatal(got.text())
		}
		stacks := make([]byte, 1<<20)
		if stacks = stacks[:runtime.Stack(stacks, true)]; strings.Contains(string(stacks), "sumNeighbours") {
			t.Errorf("%s goes on:\n%s", call, stacks)
		}
	}
}

func TestInterruptSparesEarlierGoroutines(t *testing.T) {
	n := newNotebook(t)
	n.expect("c := make(chan int)\ngo func() { for i := 0; ; i++ { c <- i } }()", "")
	if got, want := n.interrupt("started <- true\ntime.Sleep(time.Hour)").text(), "Interrupted: the cell was interrupted; its variables are kept\n  at In[3], line 2\n      time.Sleep(time.Hour)"; got != want {
		t.Error(got)
	}
	n.expect("<-c + <-c + <-c", "3")
}

func TestResetEndsGoroutines(t *testing.T) {
	n := newNotebook(t)
	n.expect("c := make(chan int)\ngo func() { defer close(c); select {} }()\ntime.Sleep(10 * time.Millisecond)", "")
	c, _ := n.program.Variable(n.scope.Lookup("c"))
	n.expect("%reset", "")
	if _, open := c.Recv(); open {
		t.Error("the channel is still open")
	}
}

func TestInterruptNamesAnEmptyLoop(t *testing.T) {
	if got := newNotebook(t).interrupt("started <- true\nfor {}").text(); !strings.Contains(got, "line 2") {
		t.Error(got)
	}
}

func TestInput(t *testing.T) {
	n := newNotebook(t)
	n.answers = []string{"Ada", "3 4", "last line"}
	n.expect("var a, b int\nname := input(\"who? \")\nfmt.Scanln(&a, &b)\nline, _ := bufio.NewReader(os.Stdin).ReadString('\\n')\nfmt.Print(name, a*b, line)", "Ada12last line\n")
}

func TestSet(t *testing.T) {
	n := newNotebook(t)
	n.expect("data := \"x\"\nruns := 1\nvar betas []float64\nvar names []string\nsave := false\nconst k = 1", "")
	for name, text := range map[string]string{"data": `a"); os.Exit(1`, "runs": "20", "betas": "0.1, 2", "names": `["a,b"]`, "save": "true"} {
		if _, err := n.Set(name, text); err != nil {
			t.Error(err)
		}
	}
	for _, c := range [][3]string{{"run", "1", `did you mean "runs"?`}, {"runs", "1.5", `has the type int: "1.5": invalid syntax`}, {"k", "2", "is a constant"}} {
		if _, err := n.Set(c[0], c[1]); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%v: %v", c, err)
		}
	}
	n.expect("fmt.Println(data, runs, betas, len(names), save)", "a\"); os.Exit(1 20 [0.1 2] 1 true\n")
}
