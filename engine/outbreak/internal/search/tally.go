package search

import "math"

// A Tally sums the loss of some runs, and how much lower it would be with each further item.
// Its numbers are whole, so that they do not depend on how the runs were shared among the cores.
type Tally struct {
	Loss int64
	Work int64

	gains []gainSums // by item

	_ [64]byte // keeps the tallies of two cores out of one cache line
}

type gainSums struct{ plain, squares int64 }

// NewTally returns an empty tally.
func NewTally(items int) Tally { return Tally{gains: make([]gainSums, items)} }

// Gain returns the gain of an item, summed over the runs.
func (t *Tally) Gain(item int32) float64 { return float64(t.gains[item].plain) }

// Replace changes what one run contributes to the gain of an item.
func (t *Tally) Replace(item, before, now int32) {
	sums := &t.gains[item]
	sums.plain += int64(now) - int64(before)
	sums.squares += int64(now)*int64(now) - int64(before)*int64(before)
}

// takeFrom moves everything from another tally into t.
func (t *Tally) takeFrom(other *Tally) {
	t.Loss, t.Work = t.Loss+other.Loss, t.Work+other.Work
	for item, sums := range other.gains {
		t.gains[item].plain += sums.plain
		t.gains[item].squares += sums.squares
	}
	other.Loss, other.Work = 0, 0
	clear(other.gains)
}

// cautiousGain returns a positive gain less about two of its standard errors. The result is still positive.
//
// A node that happens to start one large outbreak of the sample seems to gain much, and among a thousand nodes some are that lucky.
// Ranking by this number removes most of their advantage. It tends to the gain itself as the sample grows.
func (t *Tally) cautiousGain(item int32, runs int) float64 {
	gain := t.Gain(item)
	if gain <= 0 {
		return gain
	}
	stdErr := math.Sqrt(max(float64(t.gains[item].squares)-gain*gain/float64(runs), 0))
	return gain * gain / (gain + float64(2*stdErr))
}
