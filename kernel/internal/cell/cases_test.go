package cell

import (
	"context"
	"encoding/json"
	"os"
	"strings"
	"testing"
	"time"
)

// In cases.json, the outputs of the kinds "language" and "algorithm" come from
// Go 1.26. Those of "session" and "survival" are model-labelled.
type testCase struct {
	Name, Kind string
	Cells      []struct {
		Code, Stdout     string
		Error            bool
		AnyStatus        bool `json:"any_status"`
		Mentions         []string
		InterruptAfterMS int `json:"interrupt_after_ms"`
		Result           *string
		NoResult         bool `json:"no_result"`
	}
}

func readCases(t testing.TB) (cases []testCase) {
	text, err := os.ReadFile("testdata/cases.json")
	if err == nil {
		err = json.Unmarshal(text, &cases)
	}
	if err != nil {
		t.Fatal(err)
	}
	return cases
}

func TestCases(t *testing.T) {
	for _, c := range readCases(t) {
		t.Run(c.Kind+"/"+c.Name, func(t *testing.T) { newNotebook(t).runCase(c) })
	}
}

func (n *notebook) runCase(c testCase) {
	t := n.t
	for _, cell := range c.Cells {
		ctx, cancel := context.WithCancel(t.Context())
		if cell.InterruptAfterMS > 0 {
			go n.onceRunning(ctx, n.active.Load(), func() {
				delay := time.Duration(cell.InterruptAfterMS) * time.Millisecond
				if n.switcher != nil { // the cell first waits for its plugin
					time.Sleep(delay)
					n.switcher.Lock()
					n.switcher.Unlock() //nolint:staticcheck // this only waits for the lock
				}
				time.Sleep(delay)
				cancel()
			})
		}
		got := n.runUntil(ctx, cell.Code)
		cancel()
		right := cell.AnyStatus || cell.Error == (got.err != nil) && (cell.Error || got.stdout == cell.Stdout)
		right = right && (cell.Result == nil || got.result != nil && got.result.String() == *cell.Result)
		right = right && (!cell.NoResult || got.result == nil) && !strings.Contains(got.stderr, "warning")
		got.stdout = got.stdout[:min(len(got.stdout), 2000)]
		for _, mention := range cell.Mentions {
			right = right && strings.Contains(strings.TrimPrefix(got.text(), got.stdout), mention)
		}
		if !right {
			t.Fatalf("got:\n%s\nwant:\n%s%v", got.text(), cell.Stdout, cell.Mentions)
		}
	}
}

// onceRunning waits for the execution after the last, so that an interrupt meets the cell and not its build.
func (n *notebook) onceRunning(ctx context.Context, last *execution, f func()) {
	for n.active.Load() == last && ctx.Err() == nil {
		time.Sleep(time.Millisecond)
	}
	f()
}
