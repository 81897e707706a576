package cell

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"hyperseed/kernel/internal/cell/magic"
	"hyperseed/kernel/internal/cell/toolchain"
)

// hotNotebook compiles hot code, as a user's notebook does. Its cells have the function compiled, which
// tells its caller whether that is compiled code. A loop can so wait for the switch, on a machine of any speed.
func hotNotebook(t *testing.T) *notebook {
	n := notebookWith(t, 0)
	n.compiling = magic.WhenHot
	n.provide("compiled", func() bool {
		caller, _, _, _ := runtime.Caller(1)
		return strings.HasPrefix(runtime.FuncForPC(caller).Name(), "plugin/")
	})
	n.expect("func work() (sum int) { for i := range 3000 { sum += i }; return sum }", "")
	return n
}

// provide gives the cells a variable with a function of the test.
func (n *notebook) provide(name string, f func() bool) {
	n.expect("var "+name+" func() bool", "")
	v, _ := n.program.Variable(n.scope.Lookup(name))
	v.Set(reflect.ValueOf(f))
}

// runInTheEnd runs a cell that would never end if the product were wrong, and returns all that it shows.
func (n *notebook) runInTheEnd(code string) string {
	ctx, cancel := context.WithTimeout(n.t.Context(), 3*time.Minute)
	defer cancel()
	return n.runUntil(ctx, code).text()
}

func (n *notebook) expectInTheEnd(code, want string) {
	n.t.Helper()
	if got := n.runInTheEnd(code); got != want {
		n.t.Errorf("%s\ngot:\n%s\nwant:\n%s", code, got, want)
	}
}

func (n *notebook) isBuilding() bool {
	n.declarations.Lock()
	defer n.declarations.Unlock()
	if n.hot.unavailable != nil {
		n.t.Error(n.hot.unavailable)
	}
	return n.hot.building.Load() != nil
}

func (n *notebook) waitForBuild() {
	for n.isBuilding() {
		time.Sleep(time.Millisecond)
	}
}

func (n *notebook) builds() int {
	defer n.lock()()
	return len(n.hot.tried)
}

func TestHotCodeOfEveryKindIsCompiled(t *testing.T) {
	needCompiler(t)
	n := hotNotebook(t)
	n.expect(`func declared() bool { work(); return compiled() }
type probe struct{ calls *int }
func (p probe) check() bool { *p.calls++; return compiled() }
func twice[T any](x T) ([]T, bool) { return []T{x, x}, compiled() }
func counter() func() (int, bool) { n := 0; return func() (int, bool) { n++; return n, compiled() } }`, "")
	n.expect(`held, next, calls := declared, counter(), 0
var method interface{ check() bool } = probe{&calls}
bound := probe{new(int)}.check
var inEngine bool
mine := seed.ByFunc("mine", func(h *hypergraph.Hypergraph, k int) []int { inEngine = compiled(); return []int{0} })
h := must(dataset.Load(ctx, "davis"))`, "")
	n.expectInTheEnd(`rounds, random, drawn := 0, rand.New(rand.NewPCG(1, 2)), uint64(0)
for done := false; !done; {
	rounds++
	drawn ^= random.Uint64()
	if rounds%20 == 0 { must(seed.Select(ctx, h, nil, 1, mine)) }
	_, instance := twice("x")
	_, closure := next()
	all := []bool{compiled(), declared(), held(), method.check(), bound(), instance, closure, inEngine}
	done = !slices.Contains(all, false)
}
random = rand.New(rand.NewPCG(1, 2))
for range rounds { drawn ^= random.Uint64() }
count, _ := next()
fmt.Println(count-rounds, calls-rounds, drawn)`, "1 0 0\n")
	n.expect("fmt.Println(compiled(), declared(), held())", "false true true\n")
}

func TestACallbackThatOnlyTheEngineCallsIsCompiled(t *testing.T) {
	needCompiler(t)
	n := hotNotebook(t)
	n.expect(`h := must(dataset.Load(ctx, "davis"))
mine := seed.ByFunc("mine", func(h *hypergraph.Hypergraph, k int) []int {
	for !compiled() { work() }
	return []int{3}
})`, "")
	n.expectInTheEnd("must(seed.Select(ctx, h, nil, 1, mine))", n.run("must(seed.Select(ctx, h, nil, 1, seed.ByFunc(\"\", func(*hypergraph.Hypergraph, int) []int { return []int{3} })))").text())
}

// These cells spend most of their time in package reflect, and little in the interpreter's own steps.
func TestManyShortCallsOfAndFromPackagesAreHot(t *testing.T) {
	needCompiler(t)
	n := hotNotebook(t)
	n.expectInTheEnd(`xs, calls, done := rand.Perm(100_000), 0, false
for !done {
	sort.Slice(slices.Clone(xs), func(i, j int) bool {
		if calls++; calls%10_000 == 0 { done = compiled() }
		return i*7919%1000 < j*7919%1000
	})
}`, "")
	n.expectInTheEnd("for i := 1; i%10_000 != 0 || !compiled(); i++ { math.Modf(1.5); math.Frexp(2.5) }", "")
}

func TestAGoroutineIsCompiledAfterItsCellAndSeesARedefinition(t *testing.T) {
	needCompiler(t)
	n := hotNotebook(t)
	n.expect("func price() int { return 1 }\nfunc total() int { return 10 * price() }", "")
	n.expect(`switched, changed := make(chan bool), make(chan int)
go func() {
	for told := false; total() == 10; work() {
		if compiled() && !told { told = true; close(switched) }
	}
	changed <- total()
}()`, "")
	n.expectInTheEnd("<-switched", "false")
	n.expectInTheEnd("func price() int { return 2 }\n<-changed", "20")
}

func TestARedefinitionDuringABuildWins(t *testing.T) {
	needCompiler(t)
	n := hotNotebook(t)
	n.provide("building", n.isBuilding)
	n.expect("func price() int { return 1 }\nfunc total() (int, bool) { work(); return 10 * price(), compiled() }", "")
	release := holdBuilds(t)
	n.expectInTheEnd("for !building() { total() }", "")
	n.expect("func price() int { return 2 }", "")
	release()
	n.waitForBuild()
	n.expect("fmt.Println(total())\nprice()", "20 true\n2")
}

// beforeEachBuild puts a go command on PATH that runs a line of shell before it builds.
func beforeEachBuild(t *testing.T, line string) {
	command, err := exec.LookPath("go")
	folder := t.TempDir()
	if err == nil {
		script := fmt.Sprintf("#!/bin/sh\nif [ \"$1\" = build ]; then %s; fi\nexec '%s' \"$@\"\n", line, command)
		err = os.WriteFile(filepath.Join(folder, "go"), []byte(script), 0o700)
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Setenv("PATH", folder+string(os.PathListSeparator)+os.Getenv("PATH"))
}

// holdBuilds makes every build wait until release is called.
func holdBuilds(t *testing.T) (release func()) {
	signal := filepath.Join(t.TempDir(), "released")
	beforeEachBuild(t, fmt.Sprintf("while [ ! -e '%s' ]; do sleep 0.05; done", signal))
	return func() {
		if err := os.WriteFile(signal, nil, 0o600); err != nil {
			t.Fatal(err)
		}
	}
}

func TestFailuresReadTheSameAfterTheSwitch(t *testing.T) {
	needCompiler(t)
	const declarations = `func at(xs []int, i int) int {
	return xs[i]
}
func scan(then func()) {
	for compiled() != wanted {
		for range 3000 {}
	}
	for range 3 {
		then()
	}
}`
	cells := []string{
		"for {\n\tfor range 3000 {}\n\tif compiled() == wanted {\n\t\tat(nil, 2)\n\t}\n}",
		"scan(func() {\n\tvar m map[int]int\n\tm[1] = 2\n})",
		"for i := 1; ; i++ {\n\tfor range 3000 {}\n\tif compiled() == wanted {\n\t\tfmt.Println(i / (i - i))\n\t}\n}",
	}
	const endless = "for told := false; ; {\n\tif !told && compiled() == wanted { told = true; started <- true; continue }\n\tfor range 3000 {}\n}"
	outputs := map[bool][]string{}
	for _, wanted := range []bool{false, true} {
		t.Run(fmt.Sprint("compiled ", wanted), func(t *testing.T) {
			n := hotNotebook(t)
			if !wanted {
				n.compiling = magic.Never
			}
			n.expect(fmt.Sprint("wanted := ", wanted), "")
			n.expect(declarations, "")
			for _, cell := range cells {
				outputs[wanted] = append(outputs[wanted], n.runInTheEnd(cell))
			}
			if got := n.interrupt(endless); got.err == nil || !got.err.Interrupted || strings.Count(got.text(), ", line ") != 1 {
				t.Error(got.text())
			}
			n.expect("work()", "4498500")
		})
	}
	for i, interpreted := range outputs[false] {
		if !strings.HasPrefix(interpreted, "Panic: ") || outputs[true][i] != interpreted {
			t.Errorf("interpreted:\n%s\ncompiled:\n%s", interpreted, outputs[true][i])
		}
	}
}

const busyForASecond = "for start := time.Now(); time.Since(start) < time.Second; { work() }"

func TestOnlyABusyInterpreterStartsABuild(t *testing.T) {
	n := hotNotebook(t)
	n.expect(`h := must(dataset.Load(ctx, "davis"))`, "")
	for range 200 {
		n.expect("for range 3 { work() }", "")
	}
	n.expect("time.Sleep(400 * time.Millisecond)\n<-time.After(400 * time.Millisecond);", "")
	n.expect(`for start := time.Now(); time.Since(start) < time.Second; {
	must(spread.Estimate(ctx, h, spread.Contact{Beta: 0.1, Steps: 5}, []int{0}, spread.Options{Runs: 1000}))
}`, "")
	n.expect("%compile\n%compile off\n"+busyForASecond+"\n%compile auto", "%compile is auto. Code that keeps the interpreter busy is compiled in the background.\n")
	if n.builds() > 0 {
		t.Error("a build has started")
	}
}

func TestCompileOffStopsABuild(t *testing.T) {
	needCompiler(t)
	n := hotNotebook(t)
	n.provide("building", n.isBuilding)
	release := holdBuilds(t)
	n.expect("func spin(until func() bool) (c bool) { for !c { work(); c = compiled(); if until() { break } }; return c }", "")
	n.expectInTheEnd("spin(building)", "false")
	n.expect("%compile off\nbuilding()", "false")
	release()
	n.expect("%%compile\ncompiled()", "true")
	n.expect("spin(func() bool { return true })", "false")
	n.expectInTheEnd("%compile auto\nspin(func() bool { return false })", "true")
}

func TestABuildThatFailsGivesOneNote(t *testing.T) {
	needCompiler(t)
	n := hotNotebook(t)
	beforeEachBuild(t, "echo 'no space left' >&2; exit 1")
	n.provide("failed", func() bool { n.declarations.Lock(); defer n.declarations.Unlock(); return n.hot.notedFailure })
	n.expectsNotes = true
	n.expectInTheEnd("for !failed() { work() }\nwork()", "note: this code is interpreted, because compiling it failed: no space left\n4498500")
	n.expect(busyForASecond+"\ncompiled()", "false")
}

func TestSlowCodeGetsOneNoteWhereNothingCanBeCompiled(t *testing.T) {
	if err := toolchain.Supported(); err != nil {
		t.Skip(err)
	}
	usual := slowCode
	t.Cleanup(func() { slowCode = usual })
	slowCode = 0
	t.Setenv("PATH", "")
	n := hotNotebook(t)
	n.provide("told", n.notedUnavailable.Load)
	n.expectsNotes = true
	got := n.runInTheEnd("for !told() { work() }\n" + busyForASecond)
	if strings.Count(got, "note: ") != 1 || !strings.Contains(got, "there is no go on PATH") {
		t.Error(got)
	}
}

func TestBothBackEndsAgreeOnFaultsAndOnWhatGoLeavesOpen(t *testing.T) {
	needCompiler(t)
	n := notebookWith(t, 0)
	interpreted := n.run("%run testdata/faults.cell").text()
	if !strings.Contains(interpreted, "\nsortnan ") {
		t.Fatal(interpreted)
	}
	if compiled := n.run("%reset\n%%compile\n%run testdata/faults.cell").text(); compiled != interpreted {
		t.Errorf("-interpreted +compiled:\n%s", cmp.Diff(interpreted, compiled))
	}
}

// A process that shares a variable between its runs is right as long as it is interpreted, so the switch must leave it on one core.
func TestOnlyAProcessThatIsCompiledOnRequestRunsOnAllCores(t *testing.T) {
	needCompiler(t)
	const declarations = `func start(*hypergraph.Hypergraph, *spread.State) func() { return func() {} }
func concurrent(name string) (declared, literal, isCompiled bool) {
	work()
	withName := func(*hypergraph.Hypergraph, *spread.State) func() { return func() { _ = name } }
	return spread.TraitsOf(spread.ByRun(name, 1, start)).Concurrent, spread.TraitsOf(spread.ByRun(name, 1, withName)).Concurrent, compiled()
}`
	const untilHot = "for { if _, _, c := concurrent(\"x\"); c && compiled() { break }; for range 3000 {} }\n"
	const show = `fmt.Println(concurrent("x"))
spread.TraitsOf(spread.ByRun("x", 1, start)).Concurrent`
	n := hotNotebook(t)
	n.expect(declarations+"\n"+show, "false false false\nfalse")
	n.expectInTheEnd(untilHot+show, "false false true\nfalse")
	n.expect("%%compile\n"+declarations, "")
	n.expect(show, "true true true\ntrue")
	n.expectInTheEnd(untilHot, "")
	n.expect(show, "true true true\ntrue")
}
