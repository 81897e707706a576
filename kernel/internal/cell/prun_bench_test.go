package cell

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"testing"
)

// BenchmarkProfileAccuracy compares the shares in a profile with those that the cell measures with a clock.
// Each case alternates between two parts, which are so short that most snapshots and samples fall in different turns.
func BenchmarkProfileAccuracy(b *testing.B) {
	const estimate = "must(spread.Estimate(ctx, h, spread.Contact{Beta: 0.1, Steps: 20}, []int{0}, spread.Options{Runs: 2000}))"
	cases := []struct{ name, first, second string }{
		{"functions", "heavy()", "light()"},
		{"library", "heavy()", "for i := range 200 { sink += len(fmt.Sprint(i)) }"},
		{"recursion", "down(8)", "light()"},
		{"sleep", "for range 20 { heavy() }", "time.Sleep(2 * time.Millisecond)"},
		{"engine", "for range 10 { heavy() }", estimate},
		{"goroutines", "for range 20 { heavy() }", "var wg sync.WaitGroup; for range 8 { wg.Go(func() { spin(300000) }) }; wg.Wait()"},
	}
	for compiled, mode := range []string{"interpreted", "compiled"} {
		for _, c := range cases {
			b.Run(mode+"/"+c.name, func(b *testing.B) {
				n := profiledNotebook(b, float64(compiled))
				n.expect(fmt.Sprintf("func first() { %s }\nfunc second() { %s }", c.first, c.second), "")
				var sum, worst, truth float64
				for b.Loop() {
					p, o := n.profileUntil(b.Context(), `var inFirst time.Duration
						began := time.Now()
						repeat(3*time.Second, func() { start := time.Now(); first(); inFirst += time.Since(start); second() })
						100 * inFirst.Seconds() / time.Since(began).Seconds()`)
					var err error
					if truth, err = strconv.ParseFloat(o.result.String(), 64); err != nil {
						b.Fatal(o.text())
					}
					off := math.Abs(p.share("first") - truth)
					sum, worst = sum+off, max(worst, off)
				}
				b.ReportMetric(truth, "true-%")
				b.ReportMetric(sum/float64(b.N), "mean-error-points")
				b.ReportMetric(worst, "worst-error-points")
			})
		}
	}
}

// BenchmarkProfileOverhead times the workloads with and without %%prun. Each time is the least of its rounds.
func BenchmarkProfileOverhead(b *testing.B) {
	for compiled, mode := range []string{"interpreted", "compiled"} {
		for _, name := range []string{"contact", "celf", "bystep"} {
			b.Run(mode+"/"+name, func(b *testing.B) {
				n := profiledNotebook(b, float64(compiled))
				if o := n.run("%run testdata/workloads/" + name + ".go\nh := must(dataset.Load(ctx, \"algebra\"))"); o.err != nil {
					b.Skip(o.text())
				}
				least := [2]float64{math.Inf(1), math.Inf(1)}
				for b.Loop() {
					for i, magic := range []string{"", "%%prun -q\n"} {
						o := n.run(magic + "start := time.Now()\nWork(ctx, h)\nfmt.Println(time.Since(start).Seconds())")
						seconds, err := strconv.ParseFloat(strings.TrimSpace(o.stdout), 64)
						if err != nil {
							b.Fatal(o.text())
						}
						least[i] = min(least[i], seconds)
					}
				}
				b.ReportMetric(least[1]/least[0], "profiled/plain")
			})
		}
	}
}
