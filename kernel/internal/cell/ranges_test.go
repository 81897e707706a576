package cell

import (
	"strings"
	"testing"

	"hyperseed/engine/seed"
)

func TestALoopOverPositionsIsWarnedOfOnceAndBecomesTheHint(t *testing.T) {
	const warning = "In[1], line 4: u takes the positions 0, 1, 2, … in members, and not the values there. For the values, write: for _, u := range members"
	for _, share := range []float64{0, 1} {
		t.Run("", func(t *testing.T) {
			if share > 0 {
				needCompiler(t)
			}
			n := notebookWith(t, share)
			// It has a second mistake, so its results alone do not show the first.
			n.expect(`func degree(h *hypergraph.Hypergraph, v int) (count int) {
				for _, e := range h.Hyperedges(v) {
					members := h.Members(e)
					for u := range members {
						if u != v { count += 2 }
					}
				}
				return count
			}`, "warning: "+warning+"\n")
			if got := n.run(`degree(course.Town(), 0); course.Check(ctx, "degree", degree)`); got.stderr != "" || !strings.HasSuffix(got.text(), "Hint: "+warning) {
				t.Error(got.text())
			}
			n.run("%reset")
			if got := n.run("for v := range course.Town().Members(4) { fmt.Print(v) }"); got.stdout != "0123" || !strings.HasPrefix(got.stderr, "warning: ") {
				t.Error(got.text())
			}
		})
	}
}

func TestNoLoadedAlgorithmIsWarnedOf(t *testing.T) {
	n := notebookWith(t, 0)
	for _, name := range seed.Names() {
		n.expect("%reset\n%load "+name, "")
		n.expect(n.replaced, "")
	}
}
