package cell

import (
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"testing"

	"hyperseed/kernel/internal/cell/back/native"
	"hyperseed/kernel/internal/cell/celltest/randprog"
	"hyperseed/kernel/internal/cell/front/lower"
	"hyperseed/kernel/internal/cell/runtime/guard"
)

// The tests in this file force the switch to compiled code at random moments. A moment is the start of
// an interpreted call or the end of an iteration. Each switch costs a build, so the tests take samples.

var (
	switchEverywhere = flag.Bool("switch", false, "force the switch to compiled code in every case and every generated program")
	switchSeed       = flag.Uint64("switch-seed", 0, "the seed of the moments at which the switch is forced")
)

// A switcher counts the moments in each cell of a notebook, and may force the switch at one of them.
// It builds the plugin before the cell starts, so that the switch itself holds nothing up.
type switcher struct {
	sync.Mutex // held during a build
	n          *notebook
	moments    map[int]int // by cell
	switchAt   map[int]int // by cell; 0 means never
	seen       []*lower.Function
}

func (n *notebook) withSwitchAt(switchAt map[int]int) *notebook {
	n.switcher = &switcher{n: n, moments: map[int]int{}, switchAt: switchAt}
	return n
}

// observe starts counting for a cell, and returns the function that ends that.
func (s *switcher) observe(cell int) (stop func()) {
	var compilation lower.Compilation
	observer := func(function *guard.Function) {
		s.Lock()
		defer s.Unlock()
		f := function.Lowered.(*lower.Function)
		if f.Unit.Program() != s.n.program {
			return
		}
		if !f.RunsOnce() && !slices.Contains(s.seen, f) {
			s.seen = append(s.seen, f)
		}
		s.moments[cell]++
		if compilation == nil && s.switchAt[cell] > 0 && f.RunsOnce() {
			compilation = s.n.compileAhead(append(f.Unit.Declared(), s.seen...))
			if s.n.random.IntN(3) == 0 { // some functions stay interpreted, so that both kinds of code call each other
				for _, g := range slices.SortedFunc(maps.Keys(compilation), lower.Compare) {
					if s.n.random.IntN(2) == 0 {
						compilation[g].Make = nil
					}
				}
			}
		}
		if s.moments[cell] == s.switchAt[cell] {
			s.n.declarations.Lock()
			defer s.n.declarations.Unlock()
			compilation.TakeOver()
		}
	}
	guard.Observer.Store(&observer)
	return func() { guard.Observer.Store(nil) }
}

// compileAhead builds the plugin that hot functions would get, but does not let it take over.
func (n *notebook) compileAhead(functions []*lower.Function) lower.Compilation {
	n.declarations.Lock()
	defer n.declarations.Unlock()
	plugin, err := native.Write(functions, n.nativeOptions())
	if err != nil {
		panic(err)
	}
	compilation, err := build(n.t.Context(), n.library.Workspace, plugin)
	if err != nil {
		panic(err)
	}
	return compilation
}

// withForcedSwitch runs a test twice: first to count the moments in each cell, and then with a switch at one of each cell's.
func withForcedSwitch(t *testing.T, test func(*notebook)) {
	switchAt, total := map[int]int{}, 0
	t.Run("counting", func(t *testing.T) {
		n := notebookWith(t, 0).withSwitchAt(nil)
		test(n)
		n.switcher.Lock()
		defer n.switcher.Unlock()
		random := rand.New(rand.NewPCG(n.random.Uint64(), *switchSeed))
		for cell := 1; cell <= n.count; cell++ {
			const alwaysThere, latest = 2, 5000 // every cell calls two functions of its own
			if moments := min(n.switcher.moments[cell], latest); moments > alwaysThere {
				switchAt[cell] = alwaysThere + 1 + random.IntN(moments-alwaysThere)
				total++
			}
		}
	})
	if total > 0 {
		t.Run("switching", func(t *testing.T) {
			t.Log("the moments of the switch, by cell:", switchAt)
			test(notebookWith(t, 0).withSwitchAt(switchAt))
		})
	}
}

func TestCasesWithAForcedSwitch(t *testing.T) {
	needCompiler(t)
	cases, taken := readCases(t), map[string]int{}
	for _, i := range rand.New(rand.NewPCG(26, *switchSeed)).Perm(len(cases)) {
		if c := cases[i]; taken[c.Kind] < 3 || *switchEverywhere {
			taken[c.Kind]++
			t.Run(c.Kind+"/"+c.Name, func(t *testing.T) { withForcedSwitch(t, func(n *notebook) { n.runCase(c) }) })
		}
	}
}

func TestGeneratedProgramsWithAForcedSwitch(t *testing.T) {
	needCompiler(t)
	first, count := uint64(9000), uint64(8)
	if *switchEverywhere {
		first, count = *firstSeed, *programs
	}
	compareGenerated(t, first, count, withForcedSwitch)
}

func TestWrittenProgramsWithAForcedSwitch(t *testing.T) {
	needCompiler(t)
	compareWritten(t, withForcedSwitch)
}

// The program has a function for each kind of loop, and for each way to leave one.
func TestLoopsAreTakenOverInTheMiddle(t *testing.T) {
	needCompiler(t)
	path := filepath.Join("testdata", "programs", "loops.go")
	source, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	want := runWithToolchain(t, string(source))
	for _, after := range []int{1, 2, 3, 5} {
		t.Run(fmt.Sprint("after ", after), func(t *testing.T) {
			n := notebookWith(t, 0)
			taken := n.takeOverEachFunctionAfter(func() int { return after })
			n.expectAsInGo(n.run(string(source)).text(), want)
			if *taken < 20 {
				t.Errorf("only %d functions were taken over", *taken)
			}
		})
	}
}

func TestEachGeneratedFunctionWithAForcedSwitch(t *testing.T) {
	needCompiler(t)
	const programsPerBuild = 10
	first, count := uint64(9100), uint64(programsPerBuild)
	if *switchEverywhere {
		first, count = *firstSeed, *programs
	}
	for start := first; start < first+count; start += programsPerBuild {
		t.Run(fmt.Sprint(start), func(t *testing.T) {
			var declarations, calls string
			for seed := start; seed < start+programsPerBuild; seed++ {
				program, entry := randprog.Program(seed)
				declarations, calls = declarations+program, calls+entry+"()\n"
			}
			source := fmt.Sprintf("package main\nimport \"fmt\"\n%s\nfunc main() {\n%s}\n", declarations, calls)
			n := notebookWith(t, 0)
			n.takeOverEachFunctionAfter(func() int { return n.random.IntN(4) })
			n.expectAsInGo(n.run(source).text(), runWithToolchain(t, source))
		})
	}
}

// takeOverEachFunctionAfter compiles the next cell at its start, but lets each function's code take over only
// after some moments in that function. One build thus tests the loops of all its functions.
func (n *notebook) takeOverEachFunctionAfter(moments func() int) (taken *int) {
	taken = new(int)
	var compilation lower.Compilation
	remaining := map[*lower.Function]int{}
	observer := func(function *guard.Function) {
		f := function.Lowered.(*lower.Function)
		if compilation == nil {
			compilation = n.compileAhead(f.Unit.Declared())
		}
		if _, started := remaining[f]; !started {
			remaining[f] = moments() + 1
		}
		if remaining[f]--; remaining[f] == 0 && f.Name != "main" && compilation[f] != nil {
			lower.Compilation{f: compilation[f]}.TakeOver()
			*taken++
		}
	}
	guard.Observer.Store(&observer)
	n.t.Cleanup(func() { guard.Observer.Store(nil) })
	return taken
}
