package cover

import (
	"math"
	"slices"

	"hyperseed/engine/internal/cover/celf"
	"hyperseed/engine/internal/cover/sampling"
)

// A fixed pick must gain minFixedPickGain times as much as the last seed, since it would otherwise save little work.
// At most one in seedsPerFixedPick seeds is a fixed pick.
const minFixedPickGain, seedsPerFixedPick = 4, 4

// usesFixedPicks reports whether a method saves work by leaving out what the fixed picks cover.
func usesFixedPicks(m sampling.Method) bool { return m == sampling.RRSets || m == sampling.Components }

// byFixedPicks returns the stage in which Greedy's first picks are fixed, if there are picks that suit.
func (g *grower) byFixedPicks() (narrowing, error) {
	// Under a process with a clock, live-edge graphs are so cheap that RR sets do not catch up once they are behind.
	hopeless := g.sample.UsesClock() && !usesFixedPicks(g.sample.Method)
	count := g.accuratePicks()
	if count == 0 || hopeless || !slices.ContainsFunc(g.Methods, usesFixedPicks) {
		return narrowing{}, nil
	}
	greedy, err := celf.New(g.ctx, g.sample, g.terms)
	if err != nil {
		return narrowing{}, err
	}
	picks, err := greedy.Run(g.ctx, float64(count), math.Inf(1))
	spreads := g.latest.spreads
	lastGain := spreads[len(spreads)-1] - spreads[len(spreads)-2]
	picks = slices.DeleteFunc(picks, func(pick celf.Pick) bool { return pick.Gain <= minFixedPickGain*lastGain })
	if err != nil || len(picks) == 0 {
		return narrowing{}, err
	}
	terms := *g.terms
	terms.Given, terms.Open = slices.Clone(terms.Given), slices.Clone(terms.Open)
	for _, pick := range picks {
		terms.Given, terms.Open[pick.Node] = append(terms.Given, int(pick.Node)), false
	}
	return g.narrowingTo(&terms, 0, usesFixedPicks)
}

// accuratePicks returns how many of the first picks are already as accurate as all picks are going to be in the end.
func (g *grower) accuratePicks() (count int) {
	finalGap := g.gapTimesDraws() / g.wanted()
	shrinking := float64(g.latest.draws) / float64(g.sample.Draws()) // of the gaps, since the latest comparison
	for picks := 1; picks <= g.seeds/seedsPerFixedPick-g.numFixedPicks() && picks < len(g.latest.leads); picks++ {
		if g.latest.gapAt(picks)*shrinking <= finalGap {
			count = picks
		}
	}
	return count
}

// numFixedPicks returns the number of fixed picks that are not given seeds of the request.
func (d *drawing) numFixedPicks() int { return len(d.terms.Given) - len(d.Terms.Given) }
