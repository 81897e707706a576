package profile

import (
	"math"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"hyperseed/kernel/internal/cell/front/syntax"
	"hyperseed/kernel/internal/cell/runtime/guard"
	"hyperseed/stdlib/frontend"
)

var cell = syntax.NewSource("<i>.go", "if a < b && c {\n\tprint(\"</td><script>$x$\")\n}")

// calls returns a stack of the user's functions, with the innermost first.
func calls(names ...string) (s stack) {
	for _, name := range names {
		s = append(s, frame{function: function{name: name, source: cell, line: 1}, at: 2})
	}
	return s
}

func totals(p period) map[string]float64 {
	var profile Profile
	profile.add(p.end-p.start, p.attribute())
	percents := map[string]float64{}
	for _, r := range profile.rows() {
		percents[r.name] = profile.percent(r.total)
	}
	return percents
}

// simulate returns a period with samples in each millisecond, which fill gives their contents.
func simulate(fill func(ms int, s *snapshot) (cpu []sample)) period {
	p := period{end: time.Second, cpuPerSample: 0.001}
	for ms := range 1000 {
		s := snapshot{at: time.Duration(ms+1) * time.Millisecond}
		for _, g := range fill(ms, &s) {
			g.at = s.at
			p.cpu = append(p.cpu, g)
		}
		p.add(s)
	}
	return p
}

func TestAttribute(t *testing.T) {
	inEngine, elsewhere := new(guard.Context), new(guard.Context)
	serial, sleep := sample{stack: calls("serial")}, sample{stack: calls("sleep")}
	own := sample{role: started, stack: calls("own")}
	callback := sample{role: worker, stack: calls("callback"), context: inEngine}
	for name, c := range map[string]struct {
		fill func(ms int, s *snapshot) []sample
		want map[string]float64
	}{
		"many cores do not make a part longer": {func(ms int, s *snapshot) []sample {
			if ms%2 == 0 {
				return []sample{serial}
			}
			s.first, s.firstWaits, s.running = sleep, true, []sample{own}
			return []sample{own, own, own, own, own, own, own, own}
		}, map[string]float64{"serial": 50, "own": 50}},

		"goroutines that run at once share the time": {func(_ int, s *snapshot) []sample {
			s.running = []sample{own, own, own}
			return []sample{serial, own, own, own}
		}, map[string]float64{"serial": 25, "own": 75}},

		"workers belong to the call that waits for them": {func(_ int, s *snapshot) []sample {
			s.first, s.firstWaits, s.workers = sample{stack: calls("sleep"), context: elsewhere}, true, []sample{callback}
			s.waitingInEngine = []sample{{role: started, stack: calls("engine"), context: inEngine}}
			return []sample{callback, callback}
		}, map[string]float64{"callback": 100, "engine": 100}},

		"snapshots that are taken only during waits": {func(ms int, s *snapshot) []sample {
			s.first, s.firstWaits = sleep, true
			return []sample{serial}[:min(1, ms%4)]
		}, map[string]float64{"serial": 75, "sleep": 25}},

		"other programs that take the processor": {func(ms int, s *snapshot) []sample {
			s.first, s.firstWaits = sleep, ms >= 500
			if ms < 500 && ms%5 == 0 {
				return []sample{serial}
			}
			return nil
		}, map[string]float64{"serial": 50, "sleep": 50}},

		"one busy core that other programs share": {func(ms int, s *snapshot) []sample {
			s.first, s.firstWaits, s.delayed = sleep, true, true
			if ms%4 == 0 {
				return []sample{own}
			}
			return []sample{serial}
		}, map[string]float64{"serial": 75, "own": 25}},

		"no CPU samples": {func(_ int, s *snapshot) []sample {
			s.first = serial
			return nil
		}, map[string]float64{"serial": 100}},
	} {
		got := totals(simulate(c.fill))
		for function, want := range c.want {
			if math.Abs(got[function]-want) > 0.5 || len(got) != len(c.want) {
				t.Errorf("%s: got %v, want %v", name, got, c.want)
			}
		}
	}
}

func TestALongWaitNeedsLittleMemory(t *testing.T) {
	p := simulate(func(_ int, s *snapshot) []sample {
		s.first, s.firstWaits = sample{stack: calls("sleep")}, true
		return nil
	})
	var profile Profile
	profile.add(p.end, p.attribute())
	if len(p.snapshots) != 2 || math.Round(profile.samples()) != 1000 {
		t.Errorf("%d snapshots count as %v samples", len(p.snapshots), profile.samples())
	}
}

func TestOwnTimesAddUpToTheWallTime(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		goroutine := func(r role) *rapid.Generator[sample] {
			return rapid.Map(rapid.SliceOfN(rapid.SampledFrom([]string{"a", "b", "c"}), 1, 5), func(names []string) sample {
				return sample{role: r, stack: calls(names...)}
			})
		}
		p := period{cpuPerSample: rapid.Float64Range(0.0001, 0.01).Draw(t, "cpu")}
		for range rapid.IntRange(1, 20).Draw(t, "snapshots") {
			p.end += time.Duration(rapid.IntRange(1, 20).Draw(t, "gap")) * time.Millisecond
			p.snapshots = append(p.snapshots, snapshot{
				at: p.end, first: goroutine(first).Draw(t, "first"), firstWaits: rapid.Bool().Draw(t, "waits"), delayed: rapid.Bool().Draw(t, "delayed"),
				running: rapid.SliceOfN(goroutine(started), 0, 2).Draw(t, "running"), workers: rapid.SliceOfN(goroutine(worker), 0, 2).Draw(t, "workers"),
			})
			for _, g := range rapid.SliceOfN(rapid.OneOf(goroutine(first), goroutine(started), goroutine(worker)), 0, 3).Draw(t, "samples") {
				g.at = p.end
				p.cpu = append(p.cpu, g)
			}
		}
		var profile Profile
		profile.add(p.end, p.attribute())
		var own float64
		for _, r := range profile.rows() {
			own += profile.percent(r.own)
			if r.own > r.total || profile.percent(r.total) > 100.001 {
				t.Fatalf("%+v in %v", r, p.end)
			}
		}
		if line := profile.percent(profile.lines()[syntax.Place{Source: cell, Line: 2}]); math.Abs(own-100) > 0.001 || math.Abs(line-100) > 0.001 {
			t.Fatalf("the functions have %v%%, and the only line has %v%%", own, line)
		}
	})
}

func TestReport(t *testing.T) {
	report := func(samples int) frontend.Bundle {
		var p Profile
		p.add(time.Second, []share{{1, []stack{calls("<b>", "")}, samples}})
		return p.Report(Layout{Cell: cell})
	}
	if text := report(49).String(); !strings.Contains(text, "too few samples") || strings.Contains(text, "%") {
		t.Errorf("got %s", text)
	}
	if text := report(100).String(); !strings.Contains(text, "from 100 samples, and may be off by about 10 percentage points") {
		t.Errorf("got %s", text)
	}
	markup := report(100).Data[frontend.HTML].(string)
	for _, text := range []string{"<i>", "<b>", "<script>", "a < b", "&& c"} {
		if strings.Contains(markup, text) {
			t.Errorf("%s is not escaped in %s", text, markup)
		}
	}
	if !strings.Contains(markup, ">    print(&#34;&lt;/td&gt;&lt;script&gt;") {
		t.Errorf("the line is missing from %s", markup)
	}
}

func TestPublicNames(t *testing.T) {
	for goName, want := range map[string]string{
		"hyperseed/engine/spread.Estimate":                      "spread.Estimate",
		"hyperseed/engine/spread.Estimate.func2.1":              "spread.Estimate",
		"hyperseed/engine/hypergraph.(*Hypergraph).Members":     "Hypergraph.Members",
		"hyperseed/engine/seed.HDD.Select-fm":                   "HDD.Select",
		"math/rand/v2.IntN":                                     "rand.IntN",
		"gopkg.in/yaml%2ev3.Marshal":                            "yaml.Marshal",
		"slices.Sort[go.shape.[]int,go.shape.int]":              "slices.Sort",
		"sync/atomic.(*Pointer[go.shape.struct { a/b.C }]).Add": "Pointer.Add",
		"hyperseed/engine/spread.estimate":                      "",
		"hyperseed/engine/seed.byScore.Select":                  "",
		"hyperseed/engine/internal/sim.Run":                     "",
		"hyperseed/engine/support/fault.Recovered":              "",
		"hyperseed/kernel/internal/cell/runtime/guard.Poll":     "",
		"internal/bytealg.IndexByte":                            "",
		"runtime.mapaccess1":                                    "",
		"plugin/unnamed-1f.Load":                                "",
		"aeshashbody":                                           "",
	} {
		if got, _ := publicFunction(goName); got.name != want {
			t.Errorf("%s is named %q, want %q", goName, got.name, want)
		}
	}
}
