package cell

import (
	"strings"
	"testing"

	"hyperseed/kernel/internal/cell/runtime/guard"
)

func TestEndlessAllocationEndsOnlyTheCell(t *testing.T) {
	t.Cleanup(func() { _ = guard.ReadMemoryLimit() })
	t.Setenv(guard.MemoryVariable, "400MB")
	n := newNotebook(t)
	n.expect("kept := 7\nvar all [][]int", "")
	got := n.run("for {\n\tall = append(all, make([]int, 1e5))\n}").text()
	if !strings.HasPrefix(got, "OutOfMemory: ") || !strings.Contains(got, "limit of 0.4 GB") || !strings.Contains(got, "at In[2], line") {
		t.Error(got)
	}
	n.expect("all = nil\ntime.Sleep(50 * time.Millisecond)\nkept", "7")
	t.Setenv(guard.MemoryVariable, "plenty")
	n.expect("kept", "warning: HYPERSEED_MEMORY: \"plenty\" is not a size such as 500MB or 2GiB\n7")
}

func TestSetReturnsCodeThatDoesTheSame(t *testing.T) {
	const declarations = "type P struct{ N int; Q *P }\ntype Rate float32\nvar p P\nvar q *P\nvar r Rate\nvar rs []Rate\nvar d time.Duration\nvar s string\nvar m map[string]int\nvar ps []P"
	const show = "fmt.Println(p.N, p.Q.N, q.N, r, rs, d, s, m, ps[0].N)"
	n, code := newNotebook(t), ""
	n.expect(declarations, "")
	for name, text := range map[string]string{
		"p": `{"N": 1, "Q": {"N": 2}}`, "q": `{"N": 3}`, "r": "-inf", "rs": "0.1, nan", "d": "2s", "s": "a\"`\n", "m": `{"k": 4}`, "ps": `[{"N": 5}]`,
	} {
		line, err := n.Set(name, text)
		if err != nil {
			t.Fatal(err)
		}
		code += line + "\n"
	}
	const want = "1 2 3 -Inf [0.1 NaN] 2s a\"`\n map[k:4] 5\n"
	n.expect(show, want)
	n.expect("%reset\n"+declarations, "")
	n.expect(code+show, want)
}

func TestSharingAMapEndsOnlyTheCell(t *testing.T) { shareAMap(t, 0) }

func TestSharingAMapEndsOnlyTheCompiledCell(t *testing.T) {
	needCompiler(t)
	shareAMap(t, 1)
}

func shareAMap(t *testing.T, share float64) {
	for name, other := range map[string]string{"write": "m[i%99]++", "delete": "delete(m, i%99)", "read": "_ = m[i%99]", "range": "for range m {}"} {
		t.Run(name, func(t *testing.T) {
			n := notebookWith(t, share)
			n.expect("m := map[int]int{}\nfunc count(i int) { m[i%99] = i }", "")
			got := n.run("go func() { for i := 0; ; i++ { count(i) } }()\nfor i := 0; ; i++ { " + other + " }").text()
			if !strings.Contains(got, "two goroutines are using one map at once") {
				t.Error(got)
			}
			n.expect("time.Sleep(50 * time.Millisecond)\nm[-1] = 5\nm[-1]", "5")
		})
	}
}

func TestAMapUnderALockOrOnlyReadIsNotShared(t *testing.T) {
	newNotebook(t).expect(`table, sums := map[any]int{1: 2}, map[int]int{}
var mu sync.Mutex
var wg sync.WaitGroup
for range 4 {
	wg.Go(func() {
		func() { defer func() { recover() }(); mu.Lock(); defer mu.Unlock(); _ = table[[]int{}] }()
		for range 2000 { x := table[1]; mu.Lock(); sums[0] += x; mu.Unlock() }
	})
}
wg.Wait()
go func() { select {} }()
table[1] = sums[0]
table[1]`, "16000")
}
