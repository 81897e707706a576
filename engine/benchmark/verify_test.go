package benchmark

import (
	"context"
	"encoding/json"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"hyperseed/engine/format"
	"hyperseed/engine/hypergraph"
	"hyperseed/engine/internal/enginetest"
	"hyperseed/engine/seed"
	"hyperseed/engine/support/own"
	"hyperseed/engine/sweep"
	"hyperseed/engine/version"
)

// wantVerdicts checks how many findings are not identical. The number -1 stands for any number.
func wantVerdicts(t *testing.T, v *sweep.Verification, agree, differ, notChecked int) {
	t.Helper()
	if len(v.Findings) == 0 || agree >= 0 && v.Count(sweep.Agrees) != agree || v.Count(sweep.Differs) != differ || v.Count(sweep.NotChecked) != notChecked {
		t.Errorf("want %d, %d and %d, but got %v", agree, differ, notChecked, v)
	}
}

// copyOf copies a folder to a place from which none of its inputs can be reached.
func copyOf(t *testing.T, dir string) string {
	t.Helper()
	elsewhere := filepath.Join(t.TempDir(), "far", "away", "copy")
	if err := os.CopyFS(elsewhere, os.DirFS(dir)); err != nil {
		t.Fatal(err)
	}
	return elsewhere
}

func edit(t *testing.T, path, before, after string) {
	t.Helper()
	text := string(must(os.ReadFile(path)))
	if !strings.Contains(text, before) {
		t.Fatalf("%s does not hold %q", path, before)
	}
	write(t, path, strings.Replace(text, before, after, 1))
}

// editPoint changes a saved point, and removes the tables that no longer match it.
func editPoint(t *testing.T, dir, name string, change func(point map[string]any)) {
	t.Helper()
	path := filepath.Join(dir, sweepFolder, "points", name)
	var point map[string]any
	if err := json.Unmarshal(must(os.ReadFile(path)), &point); err != nil {
		t.Fatal(err)
	}
	change(point)
	write(t, path, string(must(json.Marshal(point))))
	for _, table := range append(must(filepath.Glob(filepath.Join(dir, "*.csv"))), must(filepath.Glob(filepath.Join(dir, sweepFolder, "*.csv")))...) {
		_ = os.Remove(table)
	}
}

func TestVerifyTellsNoiseFromChange(t *testing.T) {
	dir := t.TempDir()
	plan := sweep.Plan{
		Data: []string{"davis"}, Generators: []sweep.Generator{{Model: "hypercl", Nodes: 40, Hyperedges: 30, Theta: 2.1}}, Processes: []string{"sis:gamma=0.3"}, Beta: []float64{0.05},
		Algorithms: []string{"hdd", "h-ris:samples=50"}, K: 2, Runs: 200, Own: []seed.Algorithm{lottery("lottery", 0)},
	}
	r := must(Run(t.Context(), plan, dir))
	v := must(Verify(t.Context(), copyOf(t, dir)))
	wantVerdicts(t, v, 0, 0, 0)
	mentions(t, v.String(), "only the spread of its saved seeds")
	mentions(t, must(Verify(t.Context(), dir, sweep.VerifyOptions{Sample: 1})).String(), "1 of the 4 points")

	shift := func(version string, errors float64) func(map[string]any) {
		return func(p map[string]any) {
			p["version"], p["curve"].([]any)[1] = version, r.Rows[0].Spread+errors*r.Rows[0].StdErr
		}
	}
	// redraw exchanges two draws, as if the algorithm had used its random numbers in another way, and adds to the spread of one.
	redraw := func(version string, added float64) func(map[string]any) {
		return func(p map[string]any) {
			draws := p["draws"].([]any)
			p["version"], draws[3], draws[4] = version, draws[4], draws[3]
			curve := draws[3].(map[string]any)["curve"].([]any)
			curve[1] = curve[1].(float64) + added
		}
	}
	for name, c := range map[string]struct {
		change        func(dir string)
		agree, differ int
	}{
		"within the error":                        {func(dir string) { editPoint(t, dir, "000000.json", shift("earlier", 1)) }, 1, 0},
		"beyond the error":                        {func(dir string) { editPoint(t, dir, "000000.json", shift("earlier", 10)) }, 0, 1},
		"within the error, but from this version": {func(dir string) { editPoint(t, dir, "000000.json", shift(version.String(), 1)) }, 0, 1},
		"a smaller error": {func(dir string) {
			editPoint(t, dir, "000000.json", func(p map[string]any) { p["stderr"].([]any)[1] = r.Rows[0].StdErr / 10 })
		}, 0, 1},
		"a table of tests": {func(dir string) { edit(t, filepath.Join(dir, testsFile), "lottery,HDD,", "lottery,HDD,1") }, 0, 1},
		"a renamed row":    {func(dir string) { edit(t, filepath.Join(dir, "spread.tex"), "\nHDD~", "\nOur baseline~") }, 0, 0},
		"exchanged names": {func(dir string) {
			path := filepath.Join(dir, "spread.tex")
			write(t, path, strings.NewReplacer("\nHDD", "\nlottery (ours)", "\nlottery (ours)", "\nHDD").Replace(string(must(os.ReadFile(path)))))
		}, 0, 1},
		"other seeds": {func(dir string) {
			editPoint(t, dir, "000000.json", func(p map[string]any) { p["seeds"].([]any)[1] = "Flora Price" })
		}, 0, 1},
		"other seeds in a draw":                     {func(dir string) { editPoint(t, dir, "000001.json", redraw(version.String(), 0)) }, 0, 1},
		"a draw of an earlier version":              {func(dir string) { editPoint(t, dir, "000001.json", redraw("earlier", 0)) }, 1, 0},
		"a draw whose seeds do not have its spread": {func(dir string) { editPoint(t, dir, "000001.json", redraw("earlier", 5)) }, 0, 1},
		"a table":       {func(dir string) { edit(t, filepath.Join(dir, resultsFile), "davis,HDD,2,", "davis,HDD,2,1") }, 0, 1},
		"a LaTeX table": {func(dir string) { edit(t, filepath.Join(dir, "spread.tex"), ` $\pm$ 0.`, ` $\pm$ 0.0`) }, 0, 1},
		"a caption":     {func(dir string) { edit(t, filepath.Join(dir, "spread.tex"), "Spread of 2 seeds", "Our 3 best results") }, 0, 0},
	} {
		t.Run(name, func(t *testing.T) {
			changed := copyOf(t, dir)
			c.change(changed)
			wantVerdicts(t, must(Verify(t.Context(), changed)), c.agree, c.differ, 0)
		})
	}
}

func TestVerifyDoesNotPassAReportThatItCannotCheck(t *testing.T) {
	dir := t.TempDir()
	r := must(Run(t.Context(), sweep.Plan{Data: []string{"davis"}, Algorithms: []string{"hdd", "degree", "random"}, K: 2, Runs: 20}, dir))
	for _, methods := range [][]string{{"random"}, {"random", "hdd"}, {"random", "hdd", "degree"}} {
		if err := must(r.Highlighting(methods...)).Save(dir); err != nil {
			t.Fatal(err)
		}
		wantVerdicts(t, must(Verify(t.Context(), dir)), 0, 0, 0)
	}
	for pattern, notChecked := range map[string]int{recordFile: 4, "sweep/points/000001.json": 1, "sweep/points/*": 1} {
		changed := copyOf(t, dir)
		for _, files := range []string{pattern, "*.csv", "sweep/*.csv"} {
			for _, path := range must(filepath.Glob(filepath.Join(changed, files))) {
				_ = os.Remove(path)
			}
		}
		wantVerdicts(t, must(Verify(t.Context(), changed)), 0, 0, notChecked)
	}
	damaged := copyOf(t, filepath.Join(dir, sweepFolder))
	write(t, filepath.Join(damaged, "points", "000001.json"), "{")
	wantVerdicts(t, must(Verify(t.Context(), damaged)), 0, 2, 1)
}

func TestVerifyASweepOfAnAlgorithmThatDoesNotRepeat(t *testing.T) {
	state := rand.New(rand.NewPCG(1, 2)) // like global random numbers, it goes on from call to call
	ctx := own.WithLoader(t.Context(), func(context.Context, own.Source) ([]any, error) {
		return []any{seed.ByFunc("Mine", func(h *hypergraph.Hypergraph, k int) []int { return state.Perm(h.NumNodes())[:k] })}, nil
	})
	for replicates := 1; replicates <= 2; replicates++ {
		dir := t.TempDir()
		plan := sweep.Plan{Data: []string{"davis"}, With: []string{write(t, filepath.Join(t.TempDir(), "mine.go"), "code")}, Algorithms: []string{"own"}, K: 3, Replicates: replicates}
		mentions(t, must(sweep.Run(ctx, plan, dir)).String(), "Mine does not repeat")
		wantVerdicts(t, must(Verify(ctx, dir)), replicates, 0, 0)
	}
}

func TestVerifyFindsDataInTheSubfolderThatItWasIn(t *testing.T) {
	home := t.TempDir()
	plan := sweep.Plan{Data: []string{write(t, filepath.Join(home, "data", "2020", "clubs.csv"), clubs)}, Algorithms: []string{"hdd"}, K: 1, Runs: 20}
	must(Run(t.Context(), plan, filepath.Join(home, "tables")))
	for _, place := range []string{home, filepath.Join(home, "data")} {
		wantVerdicts(t, must(Verify(t.Context(), copyOf(t, filepath.Join(home, "tables")), sweep.VerifyOptions{Data: []string{place}})), 0, 0, 0)
	}
}

func TestVerifyFindsDataByItsHashOrInThePack(t *testing.T) {
	home := t.TempDir()
	ctx := own.WithLoader(t.Context(), func(ctx context.Context, _ own.Source) ([]any, error) {
		path, err := sweep.DeclareFile(ctx, "favourite.txt")
		if err != nil {
			return nil, err
		}
		label := string(must(os.ReadFile(path)))
		return []any{seed.ByFunc("Mine", func(h *hypergraph.Hypergraph, _ int) []int { return must(h.Nodes(label)) })}, nil
	})
	favourite := write(t, filepath.Join(home, "code", "favourite.txt"), "Ada")
	plan := sweep.Plan{
		Data: []string{write(t, filepath.Join(home, "clubs.csv"), clubs)}, With: []string{write(t, filepath.Join(home, "code", "mine.go"), "code")},
		Read:       format.Options{NodeAttributes: write(t, filepath.Join(home, "ages.csv"), "name,age\nAda,30\nBo,40\n"), MinSize: 3},
		Algorithms: []string{"degree", "mine"}, K: 1, Runs: 20,
	}
	dir := filepath.Join(home, "tables")
	must(Run(ctx, plan, dir))
	wantVerdicts(t, must(Verify(ctx, dir)), 0, 0, 0)

	write(t, favourite, "Ed")
	wantVerdicts(t, must(Verify(ctx, dir)), 0, 1, 0)
	r := must(Run(ctx, plan, dir))
	if mentions(t, r.String(), "mine.go, or a file that it declares, has changed", "Reused 1 of 2"); r.Rows[1].Seeds[0] != "Ed" {
		t.Errorf("the seeds are still %q", r.Rows[1].Seeds)
	}

	bare := copyOf(t, dir)
	v := must(Verify(ctx, bare))
	wantVerdicts(t, v, 0, 0, 2)
	mentions(t, v.String(), "ages.csv, whose SHA-256 is")
	renamed := write(t, filepath.Join(t.TempDir(), "download (1)"), clubs)
	wantVerdicts(t, must(Verify(ctx, bare, sweep.VerifyOptions{Data: []string{renamed, plan.Read.NodeAttributes, filepath.Dir(favourite)}})), 0, 0, 0)

	plan.Pack = true
	mentions(t, must(Run(ctx, plan, dir)).String(), "Reused 2 of 2")
	packed := copyOf(t, dir)
	write(t, plan.Data[0], clubs+"Ada,z\n")
	wantVerdicts(t, must(Verify(ctx, packed)), 0, 0, 0)
	wantVerdicts(t, must(Verify(ctx, bare, sweep.VerifyOptions{Data: []string{home, filepath.Dir(favourite)}})), 0, 2, 0)
}

func TestPackTakesAHypergraphFromACellButNoNamedData(t *testing.T) {
	arcs := must(hypergraph.NewDirected([][]string{{"a"}, {"b"}, {"c"}}, [][]string{{"b"}, {"c"}, {"d"}}))
	arcs = must(must(arcs.WithHyperedgeAttribute("time", []int{0, 10, 20})).TimedBy("time", 10)).WithName("arcs")
	plan := sweep.Plan{Data: []string{"davis"}, Hypergraphs: []*hypergraph.Hypergraph{arcs, enginetest.Load(t, "algebra")}, Algorithms: []string{"hdd"}, K: 1, Runs: 20, Beta: []float64{0.5}}
	dir := t.TempDir()
	must(Run(t.Context(), plan, dir))
	wantVerdicts(t, must(Verify(t.Context(), copyOf(t, dir))), 0, 0, 1)
	plan.Pack = true
	mentions(t, must(Run(t.Context(), plan, dir)).String(), "algebra belongs to other people")
	plan.Pack = false
	must(Run(t.Context(), plan, dir))
	wantVerdicts(t, must(Verify(t.Context(), copyOf(t, dir))), 0, 0, 0)
	if files := must(os.ReadDir(filepath.Join(dir, sweepFolder, "packed"))); len(files) != 1 {
		t.Errorf("the pack holds %v", files)
	}
}

func TestVerifyTheFoldersOfEachRelease(t *testing.T) {
	ctx, _, dir := releasedFolder(t)
	wantVerdicts(t, must(Verify(ctx, dir)), -1, 0, 0)
	for _, release := range []string{"8abcc64", "ac35e68"} {
		for _, sweep := range []string{"finished", "unfinished"} {
			wantVerdicts(t, must(Verify(ctx, filepath.Join("../sweep/testdata/released", release, sweep))), -1, 0, 0)
		}
	}
	_, err := Verify(ctx, t.TempDir())
	enginetest.WantError(t, err, "holds no sweep")
}
