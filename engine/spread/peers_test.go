package spread_test

import (
	"bytes"
	"encoding/json"
	"flag"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"testing"

	"hyperseed/engine/format"
	"hyperseed/engine/generate"
	"hyperseed/engine/hypergraph"
	"hyperseed/engine/internal/enginetest"
	"hyperseed/engine/seed"
	"hyperseed/engine/spread"
	"hyperseed/engine/support/cputime"
)

var peers = flag.String("peers", "", "a Python with the packages of testdata/peers.py: record their results anew, and benchmark them")

// A match is a process that another package has too.
type match struct {
	peer    string
	h       *hypergraph.Hypergraph
	process spread.Process
	seeds   []int
	runs    int
}

func (m match) String() string {
	if features := m.h.Features(); features != nil {
		return fmt.Sprintf("%s: %v with %v", m.peer, m.process, features)
	}
	return fmt.Sprintf("%s: %v", m.peer, m.process)
}

// A peerResult is the number infected at each step, or only at the last if the peer was timed.
type peerResult struct {
	Mean    []float64 `json:"mean"`
	StdErr  []float64 `json:"stderr"`
	Seconds float64   `json:"seconds,omitempty"`
}

func (m match) runPeer(t testing.TB, timed bool) (result peerResult) {
	values, _ := spread.Values(m.process)
	edges, tails, heads := make([][]int, m.h.NumHyperedges()), make([][]int, m.h.NumHyperedges()), make([][]int, m.h.NumHyperedges())
	probabilities, susceptibilities := make([]float64, len(edges)), make([]float64, m.h.NumNodes())
	for e := range edges {
		edges[e], tails[e], heads[e] = m.h.Members(e), m.h.Tails(e), m.h.Heads(e)
		probabilities[e] = m.h.Probability(e, m.process.Parameters().Beta)
	}
	for v := range susceptibilities {
		susceptibilities[v] = m.h.Susceptibility(v)
	}
	python := exec.CommandContext(t.Context(), *peers, "-W", "ignore", "testdata/peers.py")
	python.Stderr, python.Stdin = os.Stderr, bytes.NewReader(enginetest.Must(json.Marshal(map[string]any{
		"package": m.peer, "process": m.process.Name(), "values": values, "timed": timed,
		"nodes": m.h.NumNodes(), "edges": edges, "seeds": m.seeds, "runs": m.runs,
		"tails": tails, "heads": heads, "probabilities": probabilities, "susceptibilities": susceptibilities,
	})))
	if err := json.Unmarshal(enginetest.Must(python.Output()), &result); err != nil {
		t.Fatal(err)
	}
	return result
}

// distinctEdges has m hyperedges of 2 to size nodes, and none twice, since hypergraphx would merge them.
func distinctEdges(n, m, size int) *hypergraph.Hypergraph {
	rng, edges := rand.New(rand.NewPCG(8, 8)), map[string][]int{}
	for len(edges) < m {
		edge := slices.Sorted(slices.Values(rng.Perm(n)[:2+rng.IntN(size-1)]))
		edges[fmt.Sprint(edge)] = edge
	}
	return enginetest.FromEdges(n, slices.SortedFunc(maps.Values(edges), slices.Compare)...)
}

// directedAtRandom makes one random member of each hyperedge its tail, and the others its heads.
func directedAtRandom(h *hypergraph.Hypergraph) *hypergraph.Hypergraph {
	return enginetest.Directed(h, func(e, v int) (isTail, isHead bool) {
		isTail = v == h.Members(e)[rand.New(rand.NewPCG(3, uint64(e))).IntN(h.Size(e))]
		return isTail, !isTail
	})
}

func TestCoursesMatchOtherPackages(t *testing.T) {
	const file = "testdata/peers.json"
	h, seeds := distinctEdges(40, 120, 4), enginetest.Range(8)
	arcs := directedAtRandom(distinctEdges(40, 200, 2))
	withChances := enginetest.WithFeatures(rand.New(rand.NewPCG(2, 2)), arcs, hypergraph.Probabilities, hypergraph.Susceptibilities)
	recorded := map[string]peerResult{}
	if *peers == "" {
		if err := json.Unmarshal(enginetest.Must(os.ReadFile(file)), &recorded); err != nil {
			t.Fatal(err)
		}
	}
	for _, m := range []match{
		{"hypergraphx", h, spread.Simplicial{Beta: 0.1, BetaTriangle: 0.4, Gamma: 0.2, Steps: 8}, seeds, 4000},
		{"hypercontagion", h, spread.Simplicial{Beta: 0.1, BetaTriangle: 0.4, Gamma: 0.2, Immune: true, Steps: 8}, seeds, 4000},
		{"hypercontagion", h, spread.Nonlinear{Beta: 0.02, Nu: 2, Gamma: 0.3, Steps: 8}, seeds, 4000},
		{"hypercontagion", h, spread.Nonlinear{Beta: 0.05, Nu: 0.5, Gamma: 0.3, Immune: true, Steps: 8}, seeds, 4000},
		{"hypercontagion", h, spread.Threshold{Theta: 0.6, Steps: 8}, enginetest.Range(12), 2},
		{"cynetdiff", h, spread.LinearThreshold{Steps: 8}, seeds[:3], 50_000},
		{"cynetdiff", h, spread.WeightedCascade{Steps: 8}, seeds[:3], 50_000},
		{"cynetdiff", distinctEdges(40, 120, 2), spread.Cascade{Beta: 0.25, Steps: 8}, seeds[:3], 50_000},
		{"cynetdiff", arcs, spread.Cascade{Beta: 0.25, Steps: 8}, seeds[:3], 50_000},
		{"cynetdiff", withChances, spread.Cascade{Steps: 8}, seeds[:3], 50_000},
		{"cynetdiff", directedAtRandom(h), spread.WeightedCascade{Steps: 8}, seeds[:3], 50_000},
		{"cynetdiff", directedAtRandom(h), spread.LinearThreshold{Steps: 8}, seeds[:3], 50_000},
	} {
		if *peers != "" {
			result := m.runPeer(t, false)
			recorded[m.String()] = peerResult{Mean: result.Mean, StdErr: result.StdErr}
		}
		got, want := enginetest.Must(spread.Course(t.Context(), m.h, m.process, m.seeds, spread.Options{Runs: 5000})).Infected, recorded[m.String()]
		for step, mean := range got.Mean {
			if math.Abs(mean-want.Mean[step]) > 4*math.Hypot(got.StdErr[step], want.StdErr[step]) {
				t.Errorf("%v, step %d: got %.3f, want %.3f ± %.3f", m, step, mean, want.Mean[step], want.StdErr[step])
			}
		}
	}
	if *peers != "" {
		text := bytes.ReplaceAll(enginetest.Must(json.Marshal(recorded)), []byte("},"), []byte("},\n"))
		if err := os.WriteFile(file, append(text, '\n'), 0o644); err != nil {
			t.Fatal(err)
		}
	}
}

// barabasiAlbert returns a graph in which each new node links to m others, chosen in proportion to their degree.
func barabasiAlbert(n, m int) *hypergraph.Hypergraph {
	rng, ends := rand.New(rand.NewPCG(9, 9)), enginetest.Range(m)
	var edges [][]int
	for v := m; v < n; v++ {
		var chosen []int
		for len(chosen) < m {
			if u := ends[rng.IntN(len(ends))]; !slices.Contains(chosen, u) {
				chosen = append(chosen, u)
			}
		}
		for _, u := range chosen {
			edges, ends = append(edges, []int{u, v}), append(ends, u, v)
		}
	}
	return enginetest.FromEdges(n, edges...)
}

// BenchmarkPeers reports how many times as fast a run is as in another package, in CPU time on one core.
// Our time includes preparing the process, and theirs does not.
func BenchmarkPeers(b *testing.B) {
	if *peers == "" {
		b.Skip("-peers is not set")
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	simplices := enginetest.Must(generate.Simplicial(b.Context(), 2000, 20, 6, 1))
	groups, graph := distinctEdges(2000, 4000, 8), barabasiAlbert(7000, 7)
	many, few := enginetest.Range(600), rand.New(rand.NewPCG(1, 1)).Perm(7000)[:25]
	for _, m := range []match{
		{"hypergraphx", simplices, spread.Simplicial{Beta: 0.002, BetaTriangle: 0.02, Gamma: 0.05, Steps: 100}, many, 2},
		{"hypercontagion", simplices, spread.Simplicial{Beta: 0.002, BetaTriangle: 0.02, Gamma: 0.05, Immune: true, Steps: 100}, many, 2},
		{"hypercontagion", groups, spread.Nonlinear{Beta: 0.003, Nu: 2, Gamma: 0.1, Steps: 100}, many, 2},
		{"hypercontagion", groups, spread.Threshold{Theta: 0.5, Steps: 10}, many[:200], 2},
		{"cynetdiff", graph, spread.Cascade{Beta: 0.01, Steps: 7000}, few, 50_000},
		{"cynetdiff", graph, spread.Cascade{Beta: 0.05, Steps: 7000}, few, 3000},
		{"cynetdiff", graph, spread.Cascade{Beta: 0.1, Steps: 7000}, few, 1000},
		{"cynetdiff", graph, spread.WeightedCascade{Steps: 7000}, few, 5000},
		{"cynetdiff", graph, spread.LinearThreshold{Steps: 7000}, few, 5000},
		{"cynetdiff", directedAtRandom(graph), spread.Cascade{Beta: 0.2, Steps: 7000}, few, 1000},
		{"cynetdiff", directedAtRandom(graph), spread.WeightedCascade{Steps: 7000}, few, 5000},
		{"cynetdiff", directedAtRandom(graph), spread.LinearThreshold{Steps: 7000}, few, 5000},
	} {
		b.Run(m.String(), m.race)
	}
}

// BenchmarkPeersOnRealData is BenchmarkPeers for CyNetDiff on real graphs and hypergraphs, from few seeds and from many.
func BenchmarkPeersOnRealData(b *testing.B) {
	if *peers == "" {
		b.Skip("-peers is not set")
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	all := []*hypergraph.Hypergraph{enginetest.Load(b, "restaurant-rev"), enginetest.Load(b, "ijo1366")}
	for _, name := range []string{"facebook", "wiki-vote", "epinions"} {
		path := filepath.Join(os.Getenv("HYPERSEED_DATA"), "graphs", name+".txt.gz")
		all = append(all, enginetest.Must(format.Read(b.Context(), path, format.Options{Directed: name == "wiki-vote"})))
	}
	for _, h := range all {
		n := h.NumNodes()
		atRandom := rand.New(rand.NewPCG(1, 1)).Perm(n)
		for _, process := range []spread.Process{spread.WeightedCascade{Steps: spread.Unlimited}, spread.LinearThreshold{Steps: spread.Unlimited}} {
			name := h.Name() + "/" + process.Name()
			b.Run(name+"/5 random seeds", match{"cynetdiff", h, process, atRandom[:5], 50_000}.race)
			b.Run(name+"/50 hubs", match{"cynetdiff", h, process, seed.Top(h.OutStrengths(), 50), 500}.race)
			b.Run(name+"/a tenth of the nodes", match{"cynetdiff", h, process, atRandom[:n/10], 500}.race)
		}
	}
}

func (m match) race(b *testing.B) {
	theirs, runs := m.runPeer(b, true), 0
	var ours *spread.Result
	start := cputime.Seconds()
	for b.Loop() {
		ours = enginetest.Must(spread.Estimate(b.Context(), m.h, spread.Final(m.process), m.seeds, spread.Options{Runs: max(m.runs, 20)}))
		runs += ours.Runs
	}
	b.ReportMetric(theirs.Seconds/float64(m.runs)/((cputime.Seconds()-start)/float64(runs)), "x-peer")
	b.ReportMetric(ours.Mean/theirs.Mean[len(theirs.Mean)-1], "infected/peer's")
}
