package outbreak_test

import (
	"slices"
	"strings"
	"testing"

	"hyperseed/engine/hypergraph"
	"hyperseed/engine/internal/enginetest"
	"hyperseed/engine/outbreak"
	"hyperseed/engine/seed"
	"hyperseed/engine/spread"
)

func TestProtectAgainstBruteForce(t *testing.T) {
	for name, hyperedges := range map[string]bool{"nodes": false, "hyperedges": true} {
		t.Run(name, func(t *testing.T) {
			forTinyCases(t, 6, hyperedges, func(t *testing.T, c tinyCase) {
				exact := func(set []int) float64 {
					vaccinated, closed := set, []int(nil)
					if hyperedges {
						vaccinated, closed = nil, set
					}
					return c.mean(func(seeds []int) float64 {
						mean, _ := enginetest.ExactProtected(c.h, c.process, seeds, vaccinated, closed)
						return mean
					})
				}
				c.options.Algorithms = []seed.Algorithm{seed.Random{}}
				p := enginetest.Must(outbreak.Protect(t.Context(), c.h, c.process, c.k, c.options))
				for _, choice := range p.Choices {
					if !c.allows(choice.Chosen) {
						t.Errorf("%v: %s has chosen %v", c, choice.Algorithm, choice.Chosen)
					}
					for k, point := range choice.Curve {
						if want := exact(choice.Chosen[:k]); !isNear(point, want) {
							t.Errorf("%v: with %v the spread is %v, want %.4f", c, choice.Chosen[:k], point, want)
						}
					}
				}
				if got, best := exact(p.Chosen), c.lowest(exact); got > best+0.03 {
					t.Errorf("%v: %v leaves %.4f, but the best choice leaves %.4f", c, p.Chosen, got, best)
				}
			})
		})
	}
}

// twoPaths has the seed 0, from which two parallel paths lead to a clique of 40 nodes. Each of three further neighbours
// of the seed has one leaf, and so saves more alone than either path does.
func twoPaths() *hypergraph.Hypergraph {
	clique := enginetest.Range(49)[9:]
	return enginetest.FromEdges(49, []int{0, 1}, []int{0, 2}, []int{0, 3}, []int{3, 4}, []int{0, 5}, []int{5, 6}, []int{0, 7}, []int{7, 8},
		[]int{1, 9}, []int{1, 10}, []int{2, 11}, []int{2, 12}, clique)
}

func TestProtectCutsBothOfTwoParallelPaths(t *testing.T) {
	for _, process := range []spread.Process{spread.Cascade{Beta: 1, Steps: spread.Unlimited}, spread.Threshold{Theta: 0.01, Steps: 10}} {
		p := enginetest.Must(outbreak.Protect(t.Context(), twoPaths(), process, 2, outbreak.Options{Seeds: []int{0}}))
		if slices.Sort(p.Chosen); !slices.Equal(p.Chosen, []int{1, 2}) || p.Before.Mean != 49 || p.After.Mean != 7 {
			t.Errorf("under %v, vaccinating %v lowers the spread from %v to %v", process, p.Chosen, p.Before, p.After)
		}
	}
}

// usersContact is the contact process, as a user would write it.
func usersContact(beta float64, steps int) spread.Process {
	return spread.ByStep("mine", steps, func(_ *hypergraph.Hypergraph, s *spread.State) {
		for _, u := range s.Infected() {
			s.Expose(u, s.Pick(u), beta)
		}
	})
}

// usersThreshold names neither the source nor the hyperedge of an infection.
func usersThreshold(steps int) spread.Process {
	return spread.ByStep("mine", steps, func(_ *hypergraph.Hypergraph, s *spread.State) {
		for _, e := range s.Present() {
			for _, v := range s.Heads(e) {
				if s.InfectedIn(e) > 0 {
					s.Infect(v)
				}
			}
		}
	})
}

func TestProtectUnderUsersProcesses(t *testing.T) {
	h := enginetest.FromEdges(6, []int{0, 1}, []int{1, 2, 3}, []int{3, 4}, []int{4, 5}, []int{0, 5})
	for own, builtIn := range map[spread.Process]spread.Process{
		usersContact(0.6, 3): spread.Contact{Beta: 0.6, Steps: 3},
		usersThreshold(3):    spread.Threshold{Theta: 0.1, Steps: 3},
	} {
		for _, hyperedges := range []bool{false, true} {
			p := enginetest.Must(outbreak.Protect(t.Context(), h, own, 1, outbreak.Options{Seeds: []int{0}, Hyperedges: hyperedges, Runs: 5000, Effort: 0.1}))
			want, vaccinated, closed := []int{1}, p.Chosen, []int(nil)
			if hyperedges {
				want, vaccinated, closed = []int{0}, nil, p.Chosen
			}
			if exact, _ := enginetest.ExactProtected(h, builtIn, []int{0}, vaccinated, closed); !slices.Equal(p.Chosen, want) || !isNear(p.After, exact) {
				t.Errorf("like %v, hyperedges %v: %v leaves %v, want %v and %.3f", builtIn, hyperedges, p.Chosen, p.After, want, exact)
			}
			if warns := strings.Contains(p.String(), "h.Members does not"); warns != hyperedges {
				t.Errorf("hyperedges %v: the table is\n%v", hyperedges, p)
			}
		}
	}
}

// On real data, the spread must be what the simulator gives if vaccinated nodes are not susceptible, or closed hyperedges never infect.
func TestProtectAgreesWithEstimate(t *testing.T) {
	h, seeds := enginetest.Load(t, "algebra"), []int{3, 50, 200}
	for _, process := range []spread.Process{enginetest.Paper, spread.SIR{Beta: 0.02, Gamma: 0.1, Steps: 25}, spread.SIS{Beta: 0.02, Gamma: 0.1, Steps: 25}} {
		for _, hyperedges := range []bool{false, true} {
			p := enginetest.Must(outbreak.Protect(t.Context(), h, process, 10, outbreak.Options{Seeds: seeds, Hyperedges: hyperedges, Runs: 1000, Effort: 0.1, Baselines: true}))
			values := slices.Repeat([]float64{1}, h.NumNodes())
			if hyperedges {
				values = slices.Repeat([]float64{process.Parameters().Beta}, h.NumHyperedges())
			}
			for _, item := range p.Chosen {
				values[item] = 0
			}
			var protected *hypergraph.Hypergraph
			if hyperedges {
				protected = enginetest.Must(enginetest.Must(h.WithHyperedgeAttribute("p", values)).ProbabilitiesFrom("p"))
			} else {
				protected = enginetest.Must(enginetest.Must(h.WithNodeAttribute("s", values)).SusceptibilitiesFrom("s"))
			}
			for data, got := range map[*hypergraph.Hypergraph]outbreak.Estimate{h: p.Before, protected: p.After} {
				if want := enginetest.Must(spread.Estimate(t.Context(), data, process, seeds, spread.Options{Runs: 10_000, RNG: 1})); !isNear(got, want.Mean) {
					t.Errorf("%v, hyperedges %v: the spread is %v, want %v", process, hyperedges, got, want)
				}
			}
			if random := p.Choices[1]; random.Algorithm != "Random" || random.Difference.Mean < 5*random.Difference.StdErr {
				t.Errorf("%v, hyperedges %v: Greedy does not beat Random:\n%v", process, hyperedges, p)
			}
		}
	}
}
