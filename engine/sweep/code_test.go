package sweep

import (
	"context"
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"hyperseed/engine/hypergraph"
	"hyperseed/engine/seed"
	"hyperseed/engine/spread"
	"hyperseed/engine/support/own"
)

// toyLoader runs files such as "algorithm mine 3", which picks node 3, and "process leap 2", which infects node 2.
type toyLoader struct {
	picks int
	kept  []string
}

func (l *toyLoader) in(ctx context.Context) context.Context {
	return own.WithLoader(ctx, func(_ context.Context, source own.Source) ([]any, error) {
		var kind, name string
		var node int
		if _, err := fmt.Sscan(string(source.Text), &kind, &name, &node); err != nil {
			return nil, err
		}
		l.kept = append(l.kept, source.Keep)
		if kind == "process" {
			return []any{spread.ByStep(name, 1, func(_ *hypergraph.Hypergraph, s *spread.State) { s.Infect(node) })}, nil
		}
		return []any{seed.ByFunc(name, func(*hypergraph.Hypergraph, int) []int { l.picks++; return []int{node} })}, nil
	})
}

func TestAnEditRedoesOnlyItsOwnPoints(t *testing.T) {
	home, dir := t.TempDir(), t.TempDir()
	mine, leap := write(t, filepath.Join(home, "mine.go"), "algorithm Mine 3"), write(t, filepath.Join(home, "leap.go"), "process leap 2")
	plan := ok[Plan](t)(ReadPlan(write(t, filepath.Join(home, "plan.json"),
		`{"data": "davis", "k": 1, "runs": 5, "with": ["mine.go", "leap.go"], "algorithms": ["hdd", "MINE"], "processes": ["contact", "Leap"]}`)))
	const callsOfAPoint = 2 // the second call checks that the algorithm repeats
	var loader toyLoader
	again := func() *Results { return ok[*Results](t)(Run(loader.in(t.Context()), plan, dir)) }
	// A point that is not computed again keeps its very time.
	changed := func(a, b *Results) (indices []int) {
		for i, p := range a.Points {
			if q := b.Points[i]; p.Seconds != q.Seconds || p.AlgorithmSHA256 != q.AlgorithmSHA256 || p.ProcessSHA256 != q.ProcessSHA256 {
				indices = append(indices, i)
			}
		}
		return indices
	}
	first := again()
	if p := first.Points[3]; p.AlgorithmSHA256 != fmt.Sprintf("%x", sha256.Sum256([]byte("algorithm Mine 3"))) || p.ProcessSHA256 == "" || first.Points[0].AlgorithmSHA256 != "" {
		t.Fatalf("got %+v", first.Points)
	}
	table := ok[[]byte](t)(os.ReadFile(filepath.Join(dir, resultsFile)))
	if second := again(); loader.picks != 2*callsOfAPoint || len(second.Notes) != 1 || !strings.HasPrefix(second.Notes[0], "Reused 4 of 4 points") {
		t.Errorf("a finished sweep picked again (%d), or noted %q", loader.picks, second.Notes)
	}

	write(t, mine, "algorithm Mine 4")
	edited := again()
	if got := changed(first, edited); !slices.Equal(got, []int{1, 3}) || edited.Points[1].Seeds[0] == first.Points[1].Seeds[0] {
		t.Errorf("the points %v changed", got)
	}
	if len(edited.Notes) != 2 || !strings.Contains(edited.Notes[0], "mine.go has changed") || !strings.Contains(edited.Notes[0], "again: 2") {
		t.Errorf("the notes are %q", edited.Notes)
	}
	if got := changed(edited, ok[*Results](t)(Load(dir))); got != nil {
		t.Errorf("Load differs in %v", got)
	}
	aside := ok[[]string](t)(filepath.Glob(filepath.Join(dir, earlierFolder, "*", resultsFile)))
	if len(aside) != 1 || !slices.Equal(ok[[]byte](t)(os.ReadFile(aside[0])), table) {
		t.Errorf("the earlier tables are %q", aside)
	}

	write(t, mine, "algorithm Mine 3")
	if got := changed(first, again()); got != nil || loader.picks != 4*callsOfAPoint {
		t.Errorf("undoing the edit changed %v, after %d picks", got, loader.picks)
	}
	write(t, leap, "process leap 3")
	if got := changed(first, again()); !slices.Equal(got, []int{2, 3}) {
		t.Errorf("an edit to the process changed %v", got)
	}
	plan.Algorithms = []string{"mien"}
	_, err := Run(loader.in(t.Context()), plan, "")
	wantError(t, err, "your own are Mine")
}
