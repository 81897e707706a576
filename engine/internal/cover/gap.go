package cover

import (
	"slices"
	"sync/atomic"

	"hyperseed/engine/internal/cover/celf"
	"hyperseed/engine/internal/cover/sampling"
	"hyperseed/engine/internal/parallel"
)

// A comparison is the result of running Greedy on each half of a sample, and scoring both sets of seeds on both halves.
type comparison struct {
	// The lists have an entry for each number of seeds, from 1 on. All are means over the two halves.
	spreads []float64 // of a half's own seeds
	bases   []float64 // the spreads, but with a limit on what one seed counts for
	leads   []float64 // of a half's own seeds over the seeds of the other half

	draws int // in both halves together
}

// A half holds what a comparison finds in one half of a sample.
type half struct {
	start   float64     // the spread of the given seeds
	picks   []celf.Pick // of Greedy
	heldOut []float64   // the marginal gains that the picks of the other half have in this half
}

// compareHalves makes the comparison.
func (d *drawing) compareHalves(sample *sampling.Sample) (c comparison, err error) {
	samples := sample.Halves()
	defer sample.Clear()
	var halves [2]half
	onBoth := func(do func(i int) error) error {
		return parallel.For(d.ctx, len(halves), func(*atomic.Bool) func(int) error { return do })
	}
	err = onBoth(func(i int) (err error) {
		halves[i], err = d.runGreedy(samples[i])
		return err
	})
	if err == nil {
		err = onBoth(func(i int) (err error) {
			halves[i].heldOut, err = d.gainsOf(samples[i], halves[1-i].picks)
			return err
		})
	}
	if err != nil {
		return c, err
	}

	length := max(len(halves[0].picks), len(halves[1].picks))
	c = comparison{spreads: make([]float64, length), bases: make([]float64, length), leads: make([]float64, length), draws: sample.Draws()}
	leastShare := minBaseShare
	if sample.HasUnevenValues() {
		leastShare = 0
	}
	for _, h := range halves {
		limit := maxCountedGain(h.picks)
		spread, base, lead := h.start, min(h.start, limit*float64(len(d.terms.Given))), 0.0
		for j := range length {
			if j < len(h.picks) {
				gain := h.picks[j].Gain
				spread, base, lead = spread+gain, base+min(gain, limit), lead+gain
			}
			if j < len(h.heldOut) {
				lead -= h.heldOut[j]
			}
			c.spreads[j] += float64(spread / 2)
			c.bases[j] += float64(max(base, leastShare*spread) / 2)
			c.leads[j] += float64(lead / 2)
		}
	}
	return c, nil
}

func (d *drawing) runGreedy(sample *sampling.Sample) (h half, err error) {
	greedy, err := celf.New(d.ctx, sample, d.terms)
	if err != nil {
		return h, err
	}
	if h.start, err = sample.Spread(d.ctx); err != nil {
		return h, err
	}
	h.picks, err = greedy.Run(d.ctx, d.budget-float64(d.numFixedPicks()), float64(d.share*d.terms.Total)-h.start)
	return h, err
}

// A node of great value, or the first seed of a large outbreak, would make every error in the choice of the other seeds
// look small. So one seed counts for at most timesTheMedian the median gain. Unless the values are uneven, the seeds
// together still count for minBaseShare of their spread, since the later seeds hardly matter once nearly all nodes are reached.
const timesTheMedian, minBaseShare = 32, 0.125

func maxCountedGain(picks []celf.Pick) float64 {
	var gains []float64
	for _, pick := range picks {
		if pick.Gain > 0 {
			gains = append(gains, pick.Gain)
		}
	}
	if len(gains) == 0 {
		return 0
	}
	slices.Sort(gains)
	return timesTheMedian * gains[(len(gains)-1)/2]
}

// gainsOf returns the marginal gains that some picks have in a sample, in their order.
func (d *drawing) gainsOf(sample *sampling.Sample, picks []celf.Pick) ([]float64, error) {
	sample.Clear()
	for _, v := range d.terms.Given {
		sample.Add(int32(v))
	}
	gains := make([]float64, len(picks))
	for i, pick := range picks {
		if err := sample.Gains(d.ctx, []int32{pick.Node}, gains[i:]); err != nil {
			return nil, err
		}
		sample.Add(pick.Node)
	}
	return gains, nil
}

// gapAt returns the gap of the first count seeds: their lead, as a share of their held-out spread.
func (c comparison) gapAt(count int) float64 {
	const largest = 10 // the held-out spread in a tiny sample can be 0
	lead, heldOut := c.leads[count-1], c.bases[count-1]-c.leads[count-1]
	if lead <= 0 {
		return 0
	}
	return lead / max(heldOut, lead/largest)
}

// gap returns the gap of all the seeds, or the mean gap of their prefixes if that is larger. The prefixes matter because
// users read them as the best smaller sets, and because all seeds together may cover everything in any order.
func (c comparison) gap() float64 {
	if len(c.leads) == 0 {
		return 0
	}
	total := 0.0
	for i := range c.leads {
		total += c.gapAt(i + 1)
	}
	return max(c.gapAt(len(c.leads)), total/float64(len(c.leads)))
}

// lateGain returns the mean gain of the later half of the seeds. A half overestimates the gains of its own seeds, and
// its seeds are worse than the best, so we take the middle between their gains in the two halves.
func (c comparison) lateGain() float64 {
	last, middle := len(c.leads)-1, len(c.leads)/2-1
	if middle < 0 {
		return 0
	}
	return (c.spreads[last] - c.spreads[middle] - float64((c.leads[last]-c.leads[middle])/2)) / float64(last-middle)
}
