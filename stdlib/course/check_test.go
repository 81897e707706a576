package course

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"

	"hyperseed/engine/hypergraph"
	"hyperseed/engine/seed"
)

// Each exercise's blank, solution and typical mistake are tried as cells, from
// the notebooks themselves, in kernel/e2e.

func TestVerdicts(t *testing.T) {
	meetings := func(h *hypergraph.Hypergraph, v int) (count int) {
		for _, e := range h.Hyperedges(v) {
			count += h.Size(e) - 1
		}
		return count
	}
	byValueAlone := func(value valueFunc, n, k int) []int {
		values := make([]float64, n)
		for v := range values {
			values[v] = value([]int{v})
		}
		return seed.Top(values, k)
	}
	eager := func(value valueFunc, n, k int) (seeds []int) {
		for range k {
			values := make([]float64, n)
			for v := range values {
				values[v] = value(with(seeds, v))
			}
			seeds = append(seeds, seed.Best(values, seeds))
		}
		return seeds
	}
	for _, c := range []struct {
		exercise string
		f        any
		want     string
	}{
		{"degree", (*hypergraph.Hypergraph).Degree, "✓"},
		{"degree", meetings, `{{"0", "1"}, {"0", "1"}})` + "\n    degree(small, 0)\nYours gave 2. The answer is 1.\nHint: A neighbour who shares two"},
		{"degree", func(*hypergraph.Hypergraph, int) int { panic("to do") }, "not written yet"},
		{"degree", func(h *hypergraph.Hypergraph, v int) int { return h.Neighbours(v)[0] }, "index out of range"},
		{"degree", func(int) int { return 0 }, "needs a func(*hypergraph.Hypergraph, int) int"},
		{"degree", nil, "needs a func"},
		{"degrees", meetings, `no exercise named "degrees"`},
		{"greedy", eager, "✓"},
		{"greedy", byValueAlone, "gains"},
		{"greedy", func(_ valueFunc, _, k int) []int { return make([]int, k) }, "node 0 twice"},
		{"bruteForce", eager, "is worth"},
		{"lazyGreedy", eager, "The seeds are right, but"},
		{"discount", func(score float64, _, _ int) float64 { return score / 2 }, "✓"},
		{"discount", func(score float64, shared, _ int) float64 { return score - float64(shared) }, "you need +5%"},
		{"discount", func(score float64, _, total int) float64 { return score - float64(total) }, "you need +5%"},
		{"challenger", func(*hypergraph.Hypergraph, int) []int { return []int{0} }, "\nHint: Return k different nodes"},
		{"challenger", func(*hypergraph.Hypergraph, int) []int { panic("to do") }, "not written yet"},
	} {
		v := Check(t.Context(), c.exercise, c.f)
		if !strings.Contains(v.String(), c.want) || v.Passed != (c.want == "✓") {
			t.Errorf("got %v, want %q", v, c.want)
		}
	}
}

func TestHTMLDrawsTheCaseAndKeepsTextAsText(t *testing.T) {
	page := Check(t.Context(), "degree", func(*hypergraph.Hypergraph, int) int { panic("<script>") }).HTML()
	if !strings.Contains(page, "&lt;script&gt;") || !strings.Contains(page, "data:image/png;base64,iVBOR") {
		t.Errorf("%.600s", page)
	}
}

func TestAnInterruptIsNoVerdict(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer func() {
		if err, _ := recover().(error); !errors.Is(err, context.Canceled) {
			t.Errorf("ended with %v", err)
		}
	}()
	t.Error(Check(ctx, "largest", func([]float64) int { cancel(); return 0 }))
}

func TestScoreboardRanksAndOutlivesABrokenEntry(t *testing.T) {
	board, err := Scoreboard(t.Context(), 2, seed.Degree{},
		seed.ByFunc("broken", func(*hypergraph.Hypergraph, int) []int { return nil }),
		seed.ByFunc("blank", func(*hypergraph.Hypergraph, int) []int { panic(blank) }))
	if err != nil {
		t.Fatal(err)
	}
	notes := strings.Join(board.Notes(), "\n")
	if !slices.Equal(board.Strings("Algorithm"), []string{"Greedy", "HDD", "Degree"}) ||
		!strings.Contains(notes, "broken is out") || !strings.Contains(notes, "blank is not written yet") {
		t.Error(board)
	}
}
