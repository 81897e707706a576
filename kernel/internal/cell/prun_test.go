package cell

import (
	"context"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	pprof "github.com/google/pprof/profile"

	"hyperseed/kernel/internal/cell/runtime/guard"
	"hyperseed/stdlib/frontend"
)

// The code in these tests has a known split because it repeats one loop for different numbers of iterations,
// in turns. So other programs on the machine slow all parts alike. The margins are still wide.

// profiledFunctions is In[1] of each test. Some tests name its lines.
const profiledFunctions = `func spin(n int) int {
	x := 1
	for i := 0; i < n; i++ {
		x = x*x + i
	}
	return x
}
var sink int
func heavy() { sink += spin(30000) }
func light() { sink += spin(10000) }
func repeat(d time.Duration, f func()) {
	for start := time.Now(); time.Since(start) < d; {
		f()
	}
}
func down(depth int) {
	if depth == 0 {
		heavy()
	} else if depth%2 == 0 {
		down(depth - 1)
	} else {
		down(depth - 1)
	}
}
const long = 1200 * time.Millisecond
h := must(dataset.Load(ctx, "davis"))`

// A saved is a profile that %%prun has saved for pprof.
type saved struct {
	*pprof.Profile
	t    testing.TB
	path string
}

func profiledNotebook(t testing.TB, compiled float64) *notebook {
	if compiled > 0 {
		needCompiler(t)
	}
	n := notebookWith(t, compiled)
	n.expect(profiledFunctions, "")
	return n
}

// inBothModes runs a test with interpreted and with compiled cells.
func inBothModes(t *testing.T, test func(*testing.T, *notebook)) {
	t.Run("interpreted", func(t *testing.T) { test(t, profiledNotebook(t, 0)) })
	t.Run("compiled", func(t *testing.T) { test(t, profiledNotebook(t, 1)) })
}

func (n *notebook) profileUntil(ctx context.Context, code string) (saved, outcome) {
	n.t.Helper()
	path := filepath.Join(n.t.TempDir(), "a profile.pprof")
	o := n.runUntil(ctx, fmt.Sprintf("%%%%prun -D %q\n%s", path, code))
	data, err := os.ReadFile(path)
	if err != nil {
		n.t.Fatalf("%v\n%s", err, o.text())
	}
	p, err := pprof.ParseData(data)
	if err != nil {
		n.t.Fatal(err)
	}
	for _, f := range p.Function {
		if regexp.MustCompile(`yaegi|plugin|steps\.|guard\.|reflect\.|runtime\.|compact|sim\.|parallel|func\d`).MatchString(f.Name) {
			n.t.Errorf("the profile names %s", f.Name)
		}
	}
	return saved{p, n.t, path}, o
}

func (n *notebook) profile(code string) saved {
	n.t.Helper()
	p, o := n.profileUntil(context.Background(), code)
	if o.err != nil {
		n.t.Fatal(o.err)
	}
	return p
}

// share returns the percentage of the time in stacks that have all these calls, from the outside in.
// A call is the name of a function, or a place such as "In[1]:4".
func (p saved) share(calls ...string) float64 {
	var nanoseconds int64
	for _, s := range p.Sample {
		missing := calls
		for _, location := range slices.Backward(s.Location) {
			at := location.Line[0]
			if len(missing) > 0 && (missing[0] == at.Function.Name || missing[0] == fmt.Sprintf("%s:%d", at.Function.Filename, at.Line)) {
				missing = missing[1:]
			}
		}
		if len(missing) == 0 {
			nanoseconds += s.Value[0]
		}
	}
	return 100 * float64(nanoseconds) / float64(p.DurationNanos)
}

func (p saved) expect(want float64, calls ...string) {
	p.t.Helper()
	const margin = 20
	if got := p.share(calls...); math.Abs(got-want) > margin {
		p.t.Errorf("%v has %.0f%% of the time, want %.0f%%\n%v", calls, got, want, p.Profile)
	}
}

func (n *notebook) lastReport() string { return n.shown[len(n.shown)-1].String() }

func (n *notebook) expectInReport(patterns ...string) {
	n.t.Helper()
	for _, pattern := range patterns {
		if !regexp.MustCompile("(?m)" + pattern).MatchString(n.lastReport()) {
			n.t.Errorf("the report does not match %s:\n%s", pattern, n.lastReport())
		}
	}
}

func TestProfileHasFunctionsAndLines(t *testing.T) {
	inBothModes(t, func(t *testing.T, n *notebook) {
		p := n.profile("repeat(long, func() {\n\theavy()\n\tlight()\n})")
		p.expect(75, "top level of In[2]", "repeat", "a function literal", "heavy", "spin")
		p.expect(25, "light", "spin")
		p.expect(75, "In[2]:2", "In[1]:13", "In[2]:3", "In[1]:9")
		p.expect(25, "In[2]:4", "In[1]:10")
		n.expectInReport(`^spin +In\[1\], line 1 .* `+filepath.Base(t.Name())+`$`, `^ +3 +\d+% +heavy\(\)$`, `^ +5 +\}\)$`, `^ +9 +\d+%  func heavy`)
	})
}

func TestProfileOfALoopOverAnIterator(t *testing.T) {
	inBothModes(t, func(_ *testing.T, n *notebook) {
		p := n.profile(`func turns(yield func() bool) { repeat(long, func() { heavy(); yield() }) }
			sink++
			for range turns {
				light()
			}`)
		p.expect(75, "In[2]:4", "turns", "heavy")
		p.expect(25, "In[2]:4", "turns", "In[2]:5", "light")
	})
}

func TestProfileHasWallTime(t *testing.T) {
	inBothModes(t, func(_ *testing.T, n *notebook) {
		p := n.profile(`repeat(long/2, heavy)
			time.Sleep(long / 2)
			<-time.After(long / 2)`)
		p.expect(33, "heavy")
		p.expect(33, "In[2]:3", "time.Sleep")
		p.expect(33, "In[2]:4")
	})
}

func TestProfileNamesTheEngineAndItsCallbacks(t *testing.T) {
	inBothModes(t, func(_ *testing.T, n *notebook) {
		n.profile(`repeat(long/2, func() { must(spread.Estimate(ctx, h, spread.Contact{Beta: 0.1, Steps: 20}, []int{0}, spread.Options{Runs: 200000})) })`).
			expect(100, "repeat", "spread.Estimate")
		n.profile(`mine := seed.ByScore("mine", func(*hypergraph.Hypergraph, int) float64 { down(3); return 1 })
			repeat(long/2, func() { must(seed.Select(ctx, h, spread.Contact{}, 1, mine)) })`).
			expect(100, "repeat", "seed.Select", "down", "heavy")
		p := n.profile(`repeat(long/2, func() { for range 1000 { sink += len(h.Members(7)) } })`)
		if p.share("Hypergraph.Members") == 0 {
			n.t.Errorf("Hypergraph.Members is missing:\n%s", n.lastReport())
		}
	})
}

func TestProfileOfACallbackOnALibrarysGoroutine(t *testing.T) {
	inBothModes(t, func(_ *testing.T, n *notebook) {
		p := n.profile(`in, out := io.Pipe()
			command := exec.Command("cat")
			command.Stdin, command.Stdout = in, slowWriter{}
			go func() { out.Write([]byte("x")); out.Close() }()
			must(command.Run())
			type slowWriter struct{}
			func (slowWriter) Write(p []byte) (int, error) { repeat(long, heavy); return len(p), nil }`)
		p.expect(100, "In[2]:6", "Cmd.Run", "slowWriter.Write", "heavy")
	})
}

func TestProfileDoesNotBlameOthersForTheInterpreter(t *testing.T) {
	n := profiledNotebook(t, 0)
	p := n.profile(`s := rand.Perm(5000)
		repeat(long/2, func() { slices.SortFunc(slices.Clone(s), func(a, b int) int { return a - b }) })`)
	p.expect(100, "slices.SortFunc")
	if p.share("slices.SortFunc", "(calls between compiled and interpreted code)") == 0 {
		t.Errorf("got %v", p.Profile)
	}
	p = n.profile(`type slow struct{}
		func (slow) String() string { repeat(long/2, heavy); return "" }
		slow{}`)
	p.expect(100, "(showing the cell's value)", "slow.String")
	p.expect(0, "In[3]:1")
}

// The time of goroutines that run at once is divided among them, and belongs to the lines that have started them.
func TestProfileOfGoroutines(t *testing.T) {
	inBothModes(t, func(_ *testing.T, n *notebook) {
		p := n.profile(`func start(wg *sync.WaitGroup) { for range 4 { wg.Go(func() { repeat(long/2, func() { spin(30000) }) }) } }
			var wg sync.WaitGroup
			start(&wg)
			wg.Wait()
			repeat(long/2, light)`)
		p.expect(50, "In[2]:4", "start", "repeat")
		p.expect(50, "light")
		p.expect(100)

		p = n.profile(`wg.Go(func() { repeat(long, func() { spin(30000) }) })
			repeat(long, light)
			wg.Wait()`)
		p.expect(50, "In[3]:2", "repeat")
		p.expect(50, "light")
	})
}

func TestProfileCountsARecursionOnce(t *testing.T) {
	inBothModes(t, func(t *testing.T, n *notebook) {
		for _, depth := range []int{6, 300} {
			n.profile(fmt.Sprintf("repeat(long, func() { down(%d) })", depth)).expect(100, "down", "heavy")
			n.expectInReport(`^down .* (100|[7-9]\d)% +[\d.]+ +\w+$`, `^ +20 +(100|[7-9]\d)% +down`)
			if lost := strings.Contains(n.lastReport(), "too deeply"); lost != (depth == 300 && n.share > 0) {
				t.Errorf("at depth %d:\n%s", depth, n.lastReport())
			}
		}
	})
}

func TestProfileAcrossTheSwitchToCompiledCode(t *testing.T) {
	needCompiler(t)
	n := profiledNotebook(t, 0)
	ctx, cancel := context.WithCancel(t.Context())
	go func() {
		defer cancel()
		var running []*guard.Function
		for ctx.Err() == nil && !slices.ContainsFunc(running, func(f *guard.Function) bool { return f.Name == "heavy" }) {
			time.Sleep(300 * time.Millisecond)
			running = guard.Interpreting()
		}
		n.declarations.Lock()
		n.startBuild(n.untried(running))
		building := n.hot.building.Load()
		n.declarations.Unlock()
		building.done.Wait()
		time.Sleep(time.Second)
	}()
	p, _ := n.profileUntil(ctx, "for {\n\theavy()\n\tlight()\n}")
	p.expect(75, "In[2]:3", "heavy", "spin")
	p.expect(25, "In[2]:4", "light", "spin")
	p.expect(0, "top level of In[2]", "top level of In[2]")
	n.expectInReport(`^spin .*\d+% interpreted$`, `^top level of In\[2\] .*\d+% interpreted$`)
}

func TestProfileOfACellThatFails(t *testing.T) {
	n := profiledNotebook(t, 0)
	p, o := n.profileUntil(t.Context(), "repeat(long, heavy)\ndown(-1 + []int{}[sink])")
	if o.err == nil || !strings.Contains(o.text(), "at In[2], line 3") {
		t.Errorf("got %s", o.text())
	}
	p.expect(100, "heavy")
	n.expectInReport(`^heavy `)

	ctx, cancel := context.WithTimeout(t.Context(), time.Second)
	defer cancel()
	p, o = n.profileUntil(ctx, "go func() { for { spin(1000) } }()\nfor { light() }")
	if o.err == nil || !o.err.Interrupted {
		t.Errorf("got %s", o.text())
	}
	p.expect(100, "spin")
	for start := time.Now(); guard.PollAfterCalls && time.Since(start) < time.Minute; {
		time.Sleep(time.Millisecond)
	}
	if guard.PollAfterCalls {
		t.Error("a goroutine of the interrupted cell is still running")
	}
}

func TestPprofShowsTheSameNames(t *testing.T) {
	n := profiledNotebook(t, 0)
	p := n.profile(`type Pair[T any] struct{}
		func (Pair[T]) Work() { heavy() }
		first := func() { Pair[int]{}.Work() }
		second := func() { light(); time.Sleep(time.Millisecond) }
		repeat(long, first)
		repeat(long/2, second)`)
	top, err := exec.Command("go", "tool", "pprof", "-top", "-nodefraction=0", p.path).CombinedOutput()
	if err != nil || !strings.Contains(string(top), "Type: wall") || !strings.Contains(string(top), "may be off by") {
		t.Fatalf("%v\n%s", err, top)
	}
	for _, name := range []string{"Pair[int].Work", "a function literal (In[2], line 4)", "a function literal (In[2], line 5)", "time.Sleep", "top level of In[2]"} {
		if !strings.Contains(string(top), "  "+name+"\n") || !strings.Contains(n.lastReport(), "\n"+name+"  ") {
			t.Errorf("%s is missing:\n%s\n%s", name, top, n.lastReport())
		}
	}
}

func TestPrunOptions(t *testing.T) {
	folder := t.TempDir()
	t.Chdir(folder)
	n := profiledNotebook(t, 0)
	n.expect("%prun 6 * 7", "42")
	n.expectInReport(`\AThe code ran for .* too few samples`)
	n.expect("%prun\nx := 6\nx * 7", "42")
	n.expect("%%prun -q x := 2\n%prun -q x++\nx++\nx", "4")

	n.shown = nil
	n.expect(`%prun -l In[1] -l2 -s name -T "my report.txt" repeat(long, heavy); must(os.Chdir(".."))`, "Saved the report in my report.txt.\n")
	n.expectInReport(`^-.*\nheavy .*\nrepeat .*\nTimes`)
	if text, err := os.ReadFile(filepath.Join(folder, "my report.txt")); string(text) != n.lastReport()+"\n" {
		t.Errorf("the file has %q: %v", text, err)
	}
	if !strings.Contains(n.shown[0].Data[frontend.HTML].(string), "<table") {
		t.Errorf("got %v", n.shown)
	}

	n.shown = nil
	for code, want := range map[string]string{
		"%%prun -r\nx = 0":        "has no option -r",
		"%%prun --quiet\nx = 0":   "has no option --quiet",
		"%%prun -D\nx = 0":        "-D needs a value",
		"%%prun -D -q\nx = 0":     "-D needs a value",
		"%%prun -s ncalls\nx = 0": "cannot count calls",
		"%%prun -l 0\nx = 0":      "-l takes a number of rows",
		"%%prun -D .\nx = 0":      "cannot write .",
		"%prun -q\nx = 0":         "needs code",
		"%%prun\nx = missing":     "In[",
		"%%prun -q\nmust(pprof.StartCPUProfile(io.Discard))": "already in use by %%prun",
	} {
		if o := n.run(code); o.err == nil || !strings.Contains(o.text(), want) || len(n.shown) > 0 {
			t.Errorf("%s\ngot %s, want %s", code, o.text(), want)
		}
	}
	guard.SetDebugging(true)
	if text := n.run("%prun x = 0").text(); !strings.Contains(text, "switch the debugger off") {
		t.Errorf("got %s", text)
	}
	guard.SetDebugging(false)
	n.expect("x", "4")
	n.expect("must(pprof.StartCPUProfile(io.Discard))\n%prun x = 0", "UsageError: %prun: a CPU profile is already being taken; call pprof.StopCPUProfile first")
	n.expect("pprof.StopCPUProfile()\n%prun -q x", "4")
}
