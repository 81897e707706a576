package cell

import (
	"math/rand/v2"
	"strings"
	"testing"

	"hyperseed/kernel/internal/cell/toolchain"
)

// Each compiled cell costs most of a second, so these tests take samples. The flag -compile runs all the others compiled.
func needCompiler(t testing.TB) {
	if testing.Short() {
		t.Skip("compiling takes seconds")
	}
	if err := toolchain.Supported(); err != nil {
		t.Skip(err)
	}
}

func TestCompiledSampleOfCases(t *testing.T) {
	needCompiler(t)
	cases, taken := readCases(t), map[string]int{}
	for _, i := range rand.New(rand.NewPCG(12, 0)).Perm(len(cases)) {
		if c := cases[i]; taken[c.Kind] < 2 {
			taken[c.Kind]++
			t.Run(c.Kind+"/"+c.Name, func(t *testing.T) { notebookWith(t, 1).runCase(c) })
		}
	}
}

func TestCompiledPrograms(t *testing.T) {
	needCompiler(t)
	compareWritten(t, compiling(1))
	compareGenerated(t, 7000, 3, compiling(1))
}

func TestCompiledAndInterpretedCellsShareEverything(t *testing.T) {
	needCompiler(t)
	runScenarios(t, map[string][]step{
		"types, interfaces and maps": {
			{`type shape interface{ area() int }
type box struct{ w, h int; name string }
func (b box) area() int { return b.w * b.h }
type oops struct{ code int }
func (o *oops) Error() string { return fmt.Sprint("oops ", o.code) }
var held shape = box{2, 3, "a"}
counts, byShape := map[box]int{}, map[shape]bool{held: true}
for i := range 50 { counts[box{i, 1, "k"}] = i }
failure := fmt.Errorf("wrapped: %w", &oops{7})
var small any = []int8{1}`, ""},
			{`%%compile
b, isBox := held.(box)
o, isOops := errors.AsType[*oops](failure)
fmt.Println(b, isBox, held == box{2, 3, "a"}, byShape[box{2, 3, "a"}], counts[box{31, 1, "k"}], o.code, isOops, small.([]int8))
type disc struct{ R int ` + "`json:\"r\"`" + `; box }
counts[box{-1, 1, "new"}] = 99
var made shape = disc{4, b}
fmt.Printf("%T %+v %s %d\n", made, made, must(json.Marshal(made)), binary.BigEndian.Uint16([]byte{1, 2}))`,
				"{2 3 a} true true true 31 7 true [1]\nmain.disc {R:4 box:{w:2 h:3 name:a}} {\"r\":4} 258\n"},
			{`fmt.Println(counts[box{-1, 1, "new"}], made.(disc).R, made.area())`, "99 4 6\n"},
		},
		"redefinition": {
			{"func price() int { return 1 }\ntype P struct{ n int }", ""},
			{"%%compile\nfunc total() int { return 10 * price() }\nfunc boxed() any { return P{total()} }\nlater, stored := func() int { return price() }, price\nboxed()", "{n:10}"},
			{"func price() int { return 2 }\nfunc (p P) String() string { return fmt.Sprint(\"p\", p.n) }", ""},
			{"fmt.Println(total(), later(), stored(), boxed())", "20 2 2 p20\n"},
		},
		"a literal in a generic function, and a panic before a result is set": {
			{`%%compile
func zero[T any]() any { return func() any { var x T; return x }() }
func early() (bool, int) { defer func() { recover() }(); var p *int; return true, *p }
set, _ := early()
fmt.Println(zero[int](), set)`, "0 false\n"},
		},
		"a field of an embedded type that has been redefined": {
			{"type Inner struct{ v int }\ntype Outer struct{ Inner }\nfunc get(o Outer) int { return o.v }\no := Outer{Inner{3}}", ""},
			{"type Inner struct{ z string }\no.v++\no.v", "warning: In[2], line 1: the earlier Inner is still used by Outer; run the cells that define them again\n4"},
			{"%%compile\no.v++\no.v + get(o)", "10"},
		},
		"recover across back ends": {
			{"func catch(out *string) { *out = fmt.Sprint(recover()) }\ncatcher := func(out *string) { *out = fmt.Sprint(recover()) }", ""},
			{"%%compile\nfunc first() (s string) { defer catcher(&s); panic(1) }\nfunc second() (s string) { for range slices.Values([]int{1}) { defer catch(&s) }; panic(2) }", ""},
			{"func third() (s string) { defer catch(&s); panic(3) }\nfirst() + second() + third()", "123"},
		},
	})
}

func TestCompiledFaultsEndOnlyTheCell(t *testing.T) {
	needCompiler(t)
	n := newNotebook(t)
	n.expect(`%%compile
kept := 7
func dive(n int) int { return dive(n+1) + 1 }
func at(xs []int, i int) int {
	return xs[i]
}
type loop struct{}
func (l loop) String() string { return fmt.Sprint(l) }
func spawn() { go at(nil, 2); select {} }
func score(_ *hypergraph.Hypergraph, v int) float64 { return float64(at(nil, v)) }
func spin(started chan bool) { defer func() { recover(); kept = 0 }(); started <- true
	for {}
}
func wait(started chan bool) { started <- true; <-started; kept = 0 }`, "")
	const inAt = "  at In[1], line 5, in at\n      return xs[i]\n"
	for code, want := range map[string]string{
		"dive(0)":            "StackOverflow: stack overflow: the recursion is too deep, or never ends\n  at In[1], line 3, in dive (which is recursive)",
		"%%compile\ndive(1)": "line 2\n      dive(1)",
		"fmt.Sprint(loop{})": "line 8, in loop.String (which is recursive)",
		"at(nil, 4)":         "Panic: runtime error: index out of range [4] with length 0\n" + inAt + "  called from In[",
		"spawn()":            inAt + "  called from In[1], line 9, in spawn\n      func spawn() { go at(nil, 2); select {} }\n  in a goroutine",
		`seed.Select(ctx, must(dataset.Load(ctx, "davis")), nil, 2, seed.ByScore("mine", score))`: inAt + "  called from In[1], line 10, in score",
	} {
		if got := n.run(code); got.err == nil || !strings.Contains(got.text(), want) {
			t.Errorf("%s\n%s", code, got.text())
		}
	}
	for code, want := range map[string]string{"spin(started)": "at In[1], line 12, in spin", "wait(started)": "at In[1], line 14, in wait"} {
		if got := n.interrupt(code); got.err == nil || !got.err.Interrupted || !strings.Contains(got.text(), want) {
			t.Errorf("%s\n%s", code, got.text())
		}
	}
	n.expect("kept", "7")
}

func TestCompiledCellsAreCachedAndOthersInterpretedWithoutGo(t *testing.T) {
	needCompiler(t)
	const cell = "%%compile\ntype Q []int\nfunc (q Q) Len() int { return len(q) }\nvar q interface{ Len() int } = Q{1, 2}\nq.Len()"
	n := newNotebook(t)
	n.expect(cell, "2")
	t.Setenv("PATH", "")
	n.expect(cell, "2")
	n.expect("%reset", "")
	n.expect("unrelated := 1", "")
	n.expect(cell, "2")

	if got := n.run("%compile on\n6 * 7").text(); !strings.HasSuffix(got, "a C compiler such as gcc.\n42") || !strings.Contains(got, "there is no go on PATH") {
		t.Error(got)
	}
	n.expect("6 * 8", "48")
	n.expect("%compile", "%compile is on.\n")
	n.expect("%compile maybe", "UsageError: %compile takes auto, on or off; to compile one cell, start it with %%compile")
}

func TestCompiledCellsNameTheMissingCCompiler(t *testing.T) {
	needCompiler(t)
	t.Setenv("CC", "no-such-compiler")
	if got := newNotebook(t).run("%%compile\n5 * 7").text(); !strings.Contains(got, "there is no C compiler (no-such-compiler)") || !strings.HasSuffix(got, "35") {
		t.Error(got)
	}
}
