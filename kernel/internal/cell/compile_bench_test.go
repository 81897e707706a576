package cell

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

// eachWorkload runs a benchmark for each workload. It gets the workload's file, the program
// that go build makes of it, and a function that checks an output and returns the seconds in it.
func eachWorkload(b *testing.B, benchmark func(b *testing.B, file, program string, seconds func(output string) float64)) {
	needCompiler(b)
	expected, err := os.ReadFile("testdata/workloads/EXPECTED.tsv")
	if _, missing := os.Stat(algebraFile); err != nil || missing != nil {
		b.Skip("HYPERSEED_DATA is not set")
	}
	for _, row := range strings.Split(strings.TrimSpace(string(expected)), "\n")[1:] {
		name, want, _ := strings.Cut(row, "\t")
		b.Run(name, func(b *testing.B) {
			file, program := filepath.Join("testdata", "workloads", name+".go"), filepath.Join(b.TempDir(), "program")
			output(b, "go", "build", "-o", program, file, "testdata/workloads/main.go")
			benchmark(b, file, program, func(got string) (seconds float64) {
				if _, err := fmt.Sscan(strings.TrimPrefix(got, name), &seconds); err != nil || !strings.HasSuffix(strings.TrimSpace(got), want) {
					b.Fatal(got)
				}
				return seconds
			})
		})
	}
}

var algebraFile = filepath.Join(os.Getenv("HYPERSEED_DATA"), "Algebra.txt")

const (
	loadAlgebra = `h := must(dataset.Load(ctx, "algebra"))`
	timedWork   = loadAlgebra + "\nstart := time.Now()\nresult := Work(ctx, h)\nfmt.Println(time.Since(start).Seconds(), result)"
)

// BenchmarkHotCode times a job of about four seconds: under go build, and in a new notebook with no magic
// and no plugin in the cache. The job should end within 2 s plus 1.5 times what it takes under go build,
// so "of-allowed" should be under 1. Each figure is the median of its rounds.
func BenchmarkHotCode(b *testing.B) {
	eachWorkload(b, func(b *testing.B, file, program string, seconds func(string) float64) {
		if err := Warm(b.Context()); err != nil {
			b.Fatal(err)
		}
		const jobSeconds = 4
		repeats := int(jobSeconds / seconds(output(b, program, "-repeats=20")) * 20)
		var ofAllowed, longer []float64
		n := notebookWith(b, 0)
		for b.Loop() {
			built := seconds(output(b, program, fmt.Sprint("-repeats=", repeats)))
			repeats++ // so that the next plugin is not in the cache
			n.expect("%reset\n%compile auto\n%run "+file+"\n"+loadAlgebra, "")
			start := time.Now()
			got := n.run(fmt.Sprintf("var result string\nfor range %d { result = Work(ctx, h) }\nfmt.Println(result)", repeats))
			cell := seconds(fmt.Sprint(time.Since(start).Seconds(), " ", got.text()))
			ofAllowed, longer = append(ofAllowed, cell/(2+1.5*built)), append(longer, cell-built)
		}
		b.ReportMetric(median(ofAllowed), "of-allowed")
		b.ReportMetric(median(longer), "s-longer")
	})
}

// BenchmarkWorkloads times code as researchers write it: in a compiled cell, in an interpreted
// one, under go build, and the same algorithm under CPython. Each time is the least of its rounds.
func BenchmarkWorkloads(b *testing.B) {
	eachWorkload(b, func(b *testing.B, file, program string, seconds func(string) float64) {
		n, least := notebookWith(b, 0), map[string]float64{}
		record := func(way, got string) { least[way] = min(cmp.Or(least[way], seconds(got)), seconds(got)) }
		name, _ := strings.CutSuffix(filepath.Base(file), ".go")
		for b.Loop() {
			n.expect("%reset\n%run "+file, "")
			record("interpreted", n.run(timedWork).stdout)
			record("compiled", n.run("%%compile\n"+timedWork).stdout)
			record("go build", output(b, program))
			if _, err := os.Stat(strings.TrimSuffix(file, ".go") + ".py"); err == nil {
				record("CPython", output(b, "python3", "testdata/workloads/drive.py", name, algebraFile))
			}
		}
		b.ReportMetric(least["compiled"]/least["go build"], "compiled/go-build")
		b.ReportMetric(least["interpreted"]/least["compiled"], "interpreted/compiled")
		b.ReportMetric(least["CPython"]/least["compiled"], "CPython/compiled")
	})
}

// BenchmarkDebugger times the interpreted workloads with the debugger on, and after it has been switched
// off again. Both are compared with a session that has no debugger. Each time is the least of its rounds.
func BenchmarkDebugger(b *testing.B) {
	eachWorkload(b, func(b *testing.B, file, _ string, seconds func(string) float64) {
		n, least := notebookWith(b, 0), map[string]float64{}
		record := func(way string) {
			took := seconds(n.run(timedWork).stdout)
			least[way] = min(cmp.Or(least[way], took), took)
		}
		for b.Loop() {
			n.debugger = nil
			n.expect("%reset\n%run "+file, "")
			record("none")
			d := n.NewDebugger(new(stepper))
			d.Start()
			record("on")
			d.End()
			record("off")
		}
		b.ReportMetric(least["off"]/least["none"], "off/none")
		b.ReportMetric(least["on"]/least["none"], "on/none")
	})
}

func output(b *testing.B, name string, arguments ...string) string {
	text, err := exec.Command(name, arguments...).CombinedOutput()
	if err != nil {
		b.Fatalf("%v\n%s", err, text)
	}
	return string(text)
}

// BenchmarkCompiling times a small cell that is new, one that is unchanged, and the interrupt of a loop.
func BenchmarkCompiling(b *testing.B) {
	needCompiler(b)
	n := notebookWith(b, 1)
	n.expect("h := must(dataset.Load(ctx, \"davis\"))", "")
	var fresh, unchanged, stopping []float64
	for b.Loop() {
		cell := fmt.Sprintf("sum := %d\nfor v := range h.NumNodes() { sum += h.Degree(v) }\nfor { sum++ }", time.Now().UnixNano())
		for _, times := range []*[]float64{&fresh, &unchanged} {
			ctx, cancel := context.WithCancel(b.Context())
			start, interrupted := time.Now(), make(chan time.Time, 1)
			go n.onceRunning(ctx, n.active.Load(), func() {
				*times = append(*times, time.Since(start).Seconds())
				time.Sleep(20 * time.Millisecond)
				interrupted <- time.Now()
				cancel()
			})
			n.runUntil(ctx, cell)
			stopping = append(stopping, time.Since(<-interrupted).Seconds())
		}
	}
	b.ReportMetric(median(fresh), "s/new")
	b.ReportMetric(1000*median(unchanged), "ms/unchanged")
	b.ReportMetric(1000*slices.Max(stopping), "ms/interrupt")
}
