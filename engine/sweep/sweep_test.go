package sweep

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"hyperseed/engine/dataset"
	"hyperseed/engine/experiment"
	"hyperseed/engine/figure"
	"hyperseed/engine/hypergraph"
	"hyperseed/engine/progress"
	"hyperseed/engine/seed"
	"hyperseed/engine/spread"
)

func small() Plan {
	return Plan{
		Data: []string{"davis"}, Generators: []Generator{{Model: "hypercl", Nodes: 40, Hyperedges: 30, Theta: 2.2}},
		Processes: []string{"contact", "threshold"}, Beta: []float64{0, 0.05}, Steps: []int{5},
		Algorithms: []string{"hdd", "random"}, K: 3, Runs: 50, Replicates: 2, RNG: 7,
	}
}

func ok[T any](t *testing.T) func(T, error) T {
	return func(value T, err error) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

func run(t *testing.T, plan Plan, dir string) *Results {
	t.Helper()
	return ok[*Results](t)(Run(t.Context(), plan, dir))
}

func write(t *testing.T, path, text string) string {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

var exceptReuse = cmp.Transformer("exceptReuse", func(r *Results) Results {
	notes := slices.DeleteFunc(append([]string{}, r.Notes...), func(note string) bool { return strings.HasPrefix(note, "Reused ") })
	return Results{r.Points, r.Missing, notes}
})

func wantNote(t *testing.T, results *Results, part string) {
	t.Helper()
	if !strings.Contains(strings.Join(results.Notes, "\n"), part) {
		t.Errorf("the notes %q do not mention %q", results.Notes, part)
	}
}

func wantSame(t *testing.T, want, got *Results) {
	t.Helper()
	if diff := cmp.Diff(want, got, cmpopts.IgnoreFields(Point{}, "Seconds"), exceptReuse); diff != "" {
		t.Error(diff)
	}
}

func wantError(t *testing.T, err error, part string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), part) {
		t.Errorf("the error %v does not mention %q", err, part)
	}
}

func TestPointsAreWhatAComparisonGives(t *testing.T) {
	results := run(t, small(), "")
	if len(results.Points) != 2*2*3*2 { // the threshold process has no β
		t.Fatalf("got %d points", len(results.Points))
	}
	p := results.Where(func(p Point) bool { return p.Beta == 0.05 && p.Algorithm == "Random" && p.Replicate == 2 }).Points[0]
	h := ok[*hypergraph.Hypergraph](t)(dataset.Load(t.Context(), "davis"))
	want := ok[*experiment.Comparison](t)(experiment.CompareWith(
		t.Context(), h, spread.Contact{Beta: 0.05, Steps: 5}, 3, spread.Options{Runs: 50, RNG: 8}, seed.Random{RNG: 8})).Results[0]
	if !cmp.Equal(p.Curve, want.Curve) || !cmp.Equal(p.Seeds, h.Labels(want.Seeds)) || p.RNG != 8 || p.Version == "" {
		t.Errorf("got %+v, want %+v", p, want)
	}
	hashes := map[string]bool{}
	for _, p := range results.Points {
		hashes[p.DataSHA256] = true
	}
	if len(hashes) != 3 {
		t.Errorf("got %d hypergraphs, want davis and one generated for each replicate", len(hashes))
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	wantSame(t, results, run(t, small(), t.TempDir()))
}

func TestResumeComputesOnlyWhatIsMissing(t *testing.T) {
	dir := t.TempDir()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := Run(progress.With(ctx, func(task string, done, _ int64) {
		if task == "Sweep" && done >= 5 {
			cancel()
		}
	}), small(), dir)
	if !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v", err)
	}
	saved := ok[[]string](t)(filepath.Glob(filepath.Join(dir, "points", "*.json")))
	write(t, saved[0], `{"format": 1, "pl`)
	litter := write(t, filepath.Join(dir, "points", ".partial-x"), "")
	partial := ok[*Results](t)(Load(dir))
	if len(partial.Points) != len(saved)-1 || !strings.Contains(partial.String(), "unfinished") {
		t.Fatalf("loaded %d points from %d files", len(partial.Points), len(saved))
	}

	var computed int64
	resumed := ok[*Results](t)(Run(progress.With(t.Context(), func(task string, _, total int64) {
		if task == "Sweep" {
			computed = total
		}
	}), small(), dir))
	wantSame(t, run(t, small(), ""), resumed)
	if _, err := os.Stat(litter); computed != int64(partial.Missing) || err == nil {
		t.Errorf("computed %d points for %d missing; the litter: %v", computed, partial.Missing, err)
	}
}

func TestFolderOfOtherWorkIsRefused(t *testing.T) {
	dir, file := t.TempDir(), filepath.Join(t.TempDir(), "mine.txt")
	plan := Plan{Data: []string{write(t, file, "1 2 3\n3 4\n")}, K: 1, Runs: 10}
	first := run(t, plan, dir)
	if !strings.Contains(first.String(), "mine: Read as lines") {
		t.Errorf("the table does not say how the file was read:\n%s", first)
	}
	moved := plan
	moved.Data, moved.Beta = []string{write(t, filepath.Join(t.TempDir(), "mine.txt"), "1 2 3\r\n3 4\r\n")}, []float64{0.01}
	wantSame(t, first, run(t, moved, dir))

	moved.Beta = []float64{0.010000001}
	_, err := Run(t.Context(), moved, dir)
	wantError(t, err, "another plan, which differs in the processes")
	write(t, file, "1 2 3\n2 4\n")
	_, err = Run(t.Context(), plan, dir)
	wantError(t, err, "the content of mine")
	_, err = Run(t.Context(), plan, filepath.Dir(write(t, filepath.Join(t.TempDir(), "results.csv"), "precious")))
	wantError(t, err, "other work")

	write(t, filepath.Join(dir, manifestFile), `{"format": 2, "plan": []}`)
	_, err = Load(dir)
	wantError(t, err, "format 2")
}

func TestBadPlans(t *testing.T) {
	t.Setenv("HYPERSEED_OFFLINE", "1")
	dir := t.TempDir()
	for text, want := range map[string]string{
		"{\n\"data\": [,]}":                     "line 2",
		`[]`:                                    "JSON object",
		`{}`:                                    "no hypergraph",
		`{"data": "davis"}`:                     "only 18 nodes",
		`{"data": "davies"}`:                    `did you mean "davis"`,
		`{"data": "x.csv"}`:                     filepath.Join(dir, "x.csv"),
		`{"betas": [1]}`:                        `did you mean "beta"`,
		`{"beta": ["a"]}`:                       "a number",
		`{"beta": [null]}`:                      "null",
		`{"beta": 2}`:                           "2",
		`{"nu": 2}`:                             "none of its processes",
		`{"processes": "nonlinear", "nu": "x"}`: "must be a number",
		`{"mesure": "final"}`:                   `did you mean "measure"`,
		`{"with": "mine.go"}`:                   filepath.Join(dir, "mine.go"),
		`{"data": "davis", "k": 2, "processes": "threshold", "certify": true}`: "not submodular",
		`{"k": 0}`:                                     "nothing",
		`{"gamma": 0.2}`:                               "none of its processes",
		`{"algorithms": ["hdd", "HDD"]}`:               "twice",
		`{"replicates": 1000000000000}`:                "limit",
		`{"generators": {"model": "hypercl", "n": 3}}`: `"n"`,
		`{"generators": {"model": "hyper"}}`:           `did you mean "hypercl"`,
	} {
		plan, err := ReadPlan(write(t, filepath.Join(dir, "plan.json"), "\ufeff"+text))
		if err == nil {
			_, err = Run(t.Context(), plan, filepath.Join(dir, "out"))
		}
		wantError(t, err, want)
	}
	if _, err := os.Stat(filepath.Join(dir, "out")); err == nil {
		t.Error("a bad plan claimed its folder")
	}
}

func TestOwnAlgorithms(t *testing.T) {
	calls := 0 // unguarded, so that the race detector sees concurrent calls
	plan := small()
	plan.Own = []seed.Algorithm{seed.ByFunc("first", func(*hypergraph.Hypergraph, int) []int { calls++; return []int{0, 1, 2} })}
	// The 6 points of the first replicate call the algorithm again, to check that it repeats.
	if own := run(t, plan, "").Where(func(p Point) bool { return p.Algorithm == "first" }); len(own.Points) != 12 || calls != 12+6 {
		t.Errorf("got %d points from %d calls", len(own.Points), calls)
	}
	_, err := Run(t.Context(), plan, t.TempDir())
	wantError(t, err, "Own")
	plan.K = 2
	_, err = Run(t.Context(), plan, "")
	wantError(t, err, "first")
}

func TestWinners(t *testing.T) {
	var results Results
	add := func(beta float64, algorithm string, spreads ...float64) {
		for i, s := range spreads {
			results.Points = append(results.Points, Point{
				Process: "contact", Beta: beta, Steps: 5, Algorithm: algorithm, Replicate: i + 1, Curve: []float64{s}, StdErr: []float64{0.1},
			})
		}
	}
	add(0.1, "A", 10)
	add(0.1, "B", 11)
	add(0.2, "A", 10.1)
	add(0.2, "B", 10)
	add(0.3, "A", 11, 21, 31.1) // a steady lead, on very different hypergraphs
	add(0.3, "B", 10, 20, 30)
	add(0.4, "A", 10, 20, 30)
	add(0.4, "B", 19, 15, 31)
	want := []figure.Winner{
		{Beta: 0.1, Steps: 5, Algorithm: "B", Clear: true}, {Beta: 0.2, Steps: 5, Algorithm: "A"},
		{Beta: 0.3, Steps: 5, Algorithm: "A", Clear: true}, {Beta: 0.4, Steps: 5, Algorithm: "B"},
	}
	if diff := cmp.Diff(want, ok[[]figure.Winner](t)(results.winners())); diff != "" {
		t.Error(diff)
	}
	_, err := run(t, small(), "").Winners()
	wantError(t, err, "Where")
}
