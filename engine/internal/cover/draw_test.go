package cover

import (
	"context"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"hyperseed/engine/internal/compact"
	"hyperseed/engine/internal/cover/sampling"
	"hyperseed/engine/internal/goal"
	"hyperseed/engine/internal/rng"
	"hyperseed/engine/internal/sim"
	"hyperseed/engine/progress"
	"hyperseed/engine/support/note"
	"hyperseed/engine/support/spelling"
)

// skewed returns a hypergraph in which the low nodes have more hyperedges than the high nodes.
func skewed(nodes, hyperedges, maxSize int) *compact.Graph {
	random := rand.New(rand.NewPCG(1, uint64(nodes)))
	var members compact.Lists
	for range hyperedges {
		hyperedge := make([]int32, 2+random.IntN(maxSize-1))
		for i := range hyperedge {
			hyperedge[i] = int32(float64(nodes) * math.Pow(random.Float64(), 2.5))
		}
		slices.Sort(hyperedge)
		members.Items = append(members.Items, slices.Compact(hyperedge)...)
		members.Close()
	}
	return compact.New(make([]string, nodes), members)
}

// A setting is a call of Draw.
type setting struct {
	graph *compact.Graph
	rule  sim.Rule
	Request
}

func newSetting(g *compact.Graph, rule sim.Rule, k int) setting {
	methods := append([]sampling.Method{sampling.RRSets}, GraphMethods...)
	return setting{g, rule, Request{Methods: methods, Memory: 1 << 30, Effort: 1, Terms: goal.Plain(len(g.Labels()), k)}}
}

func smallOutbreaks(n int) setting {
	return newSetting(skewed(n, n, 8), sim.Rule{Kind: sim.Contact, Beta: 0.005, Steps: 25}, 25)
}

func largeOutbreaks(steps int) setting {
	return newSetting(skewed(3000, 9000, 2), sim.Rule{Kind: sim.Cascade, Beta: 0.15, Steps: steps}, 25)
}

func (s setting) draw(ctx context.Context, t *testing.T, randomSeed uint64) *Sample {
	t.Helper()
	sample, err := Draw(ctx, s.graph, sim.NewModel(s.graph, s.rule), s.Request, randomSeed)
	if err != nil {
		t.Fatal(err)
	}
	return sample
}

// spread simulates the seeds, always on the same runs.
func (s setting) spread(seeds []int32, runs int) (mean float64) {
	runner := sim.NewModel(s.graph, s.rule).NewRunner(new(atomic.Bool))
	for run := range uint64(runs) {
		runner.Start(rng.Key(77, run))
		runner.Add(seeds...)
		mean += float64(len(runner.Reached())) / float64(runs)
	}
	return mean
}

func (s *Sample) last() stage { return s.stages[len(s.stages)-1] }

// The smaller hypergraph is pruned only by a sample, and the larger hypergraph first by upper bounds.
func TestDrawReturnsThePrunedCandidatesAndLeavesTheTermsUnchanged(t *testing.T) {
	for _, n := range []int{1500, 6000} {
		s := smallOutbreaks(n)
		s.Terms.Open[0] = false
		before := slices.Clone(s.Terms.Open)
		isCandidate := s.draw(t.Context(), t, 1).IsCandidate
		if !slices.Equal(s.Terms.Open, before) {
			t.Errorf("%d nodes: Draw changed the caller's candidates", n)
		}
		left := len((&goal.Terms{Open: isCandidate}).Candidates())
		if left < 25 || left >= 2*sampling.MaskBits || isCandidate[0] {
			t.Errorf("%d nodes: %d candidates are left, and the excluded node is one of them: %v", n, left, isCandidate[0])
		}
	}
}

func TestLargeOutbreaksOfASymmetricCascadeUseComponents(t *testing.T) {
	for _, steps := range []int{25, 1000, 3000} {
		if method := largeOutbreaks(steps).draw(t.Context(), t, 1).last().Method; method != sampling.Components {
			t.Errorf("%d steps: got the method %d", steps, method)
		}
	}
}

// The last stage describes only seeds that contain its fixed picks, so other seeds must be scored by an earlier stage.
func TestFixedPicksAreTheFirstPicksAndOtherSeedsAreStillScored(t *testing.T) {
	s := largeOutbreaks(25)
	s.Methods = []sampling.Method{sampling.RRSets}
	sample := s.draw(t.Context(), t, 1)
	fixedPicks := sample.last().fixedPicks
	if len(fixedPicks) == 0 || !slices.Equal(compact.Ints(sample.picks[:len(fixedPicks)]), fixedPicks) {
		t.Fatalf("the fixed picks are %v, and the picks are %v", fixedPicks, sample.picks)
	}
	for _, seeds := range [][]int32{{}, {2990, 2995}, sample.picks[len(fixedPicks):], sample.picks} {
		sample.Reset()
		for _, v := range seeds {
			sample.Add(v)
		}
		got, err := sample.Spread(t.Context())
		if want := s.spread(seeds, 1000); err != nil || math.Abs(got-want) > 0.04*s.spread(sample.picks, 10) {
			t.Errorf("%v: got the spread %v (%v), want %v", seeds, got, err, want)
		}
	}
}

func TestMoreEffortGivesALargerSampleAndBetterSeeds(t *testing.T) {
	for _, s := range []setting{smallOutbreaks(1500), largeOutbreaks(1000)} {
		var spreads, worths []float64
		for _, s.Effort = range []float64{0.01, 0.1, 1} {
			mean, worth := 0.0, 0.0
			for randomSeed := range uint64(3) {
				sample := s.draw(t.Context(), t, randomSeed)
				mean += s.spread(sample.picks, 1000) / 3
				worth += float64(sample.last().Draws()) * sample.last().Worth / 3
			}
			spreads, worths = append(spreads, mean), append(worths, worth)
		}
		if !slices.IsSorted(spreads) || worths[1] < 3*worths[0] || worths[2] < 3*worths[1] {
			t.Errorf("%+v: the spreads are %v, from samples that are worth %v graphs", s.rule, spreads, worths)
		}
	}
}

func TestSeedsDoNotDependOnTheNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	short := smallOutbreaks(400)
	short.Memory = 50_000
	for _, s := range []setting{smallOutbreaks(6000), largeOutbreaks(25), short} {
		s.Effort = 0.2
		runtime.GOMAXPROCS(1)
		want := s.draw(t.Context(), t, 5).picks
		runtime.GOMAXPROCS(7)
		if got := s.draw(t.Context(), t, 5).picks; !slices.Equal(got, want) {
			t.Errorf("%+v: got %v, want %v", s.rule, got, want)
		}
	}
}

func TestProgressIsOneTaskThatMovesInSmallSteps(t *testing.T) {
	for _, s := range []setting{smallOutbreaks(6000), largeOutbreaks(25)} {
		var shares []float64
		ctx := progress.With(t.Context(), func(task string, done, total int64) {
			if task != "Greedy" {
				t.Errorf("the task %q was started", task)
			}
			shares = append(shares, float64(done)/float64(total))
		})
		s.draw(ctx, t, 1)
		for i := 1; i < len(shares); i++ {
			if step := shares[i] - shares[i-1]; step < 0 || step > 0.25 {
				t.Fatalf("%+v: the bar went through %.2f", s.rule, shares)
			}
		}
		if shares[len(shares)-1] != 1 {
			t.Errorf("%+v: the bar ended at %v", s.rule, shares[len(shares)-1])
		}
	}
}

func TestNotesSayWhatCutTheSampleShort(t *testing.T) {
	for _, c := range []struct {
		effort float64
		memory int64
		style  spelling.Style
		want   string
	}{
		{1, 1 << 30, spelling.Go, ""},
		{0.01, 1 << 30, spelling.Go, "Effort"},
		{0.01, 1 << 30, spelling.Flags, "--effort"},
		{0.5, 200_000, spelling.Go, "Memory"},
		{0.5, 200_000, spelling.Flags, "--memory"},
	} {
		s := smallOutbreaks(1500)
		s.Effort, s.Memory = c.effort, c.memory
		ctx, notes := note.Collect(spelling.With(t.Context(), c.style))
		sample := s.draw(ctx, t, 1)
		if got := strings.Join(notes(), " "); !strings.Contains(got, c.want) || c.want == "" && got != "" {
			t.Errorf("%+v: got the notes %q", c, got)
		}
		if bytes := sample.last().StoredBytes(); bytes > c.memory {
			t.Errorf("%+v: the sample takes %d bytes", c, bytes)
		}
	}
}

// One live-edge graph has more than a hundred million edges here, and two of the methods would hold them all.
func TestPlansCountTheEdgesOfAHugeHyperedge(t *testing.T) {
	const n = 30_000
	var members compact.Lists
	for v := range int32(n) {
		members.Items = append(members.Items, v)
	}
	members.Close()
	g := compact.New(make([]string, n), members)
	sampler := sampling.NewSampler(sim.NewModel(g, sim.Rule{Kind: sim.Contact, Beta: 0.01, Steps: 25}), goal.Plain(n, 1))
	plans, err := sampler.Plans(t.Context(), []sampling.Method{sampling.Closure, sampling.Masks}, 1<<30, sampling.Pilot{RowReach: n})
	if err != nil || len(plans) != 2 {
		t.Fatalf("got %d plans, and the error %v", len(plans), err)
	}
	for _, plan := range plans {
		if needed := plan.MemoryFor(1); needed < 12*plan.MeanLiveEdges() {
			t.Errorf("the method %d claims to need only %.0f bytes", plan.Method, needed)
		}
	}
}
