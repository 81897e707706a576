package outbreak_test

import (
	"math"
	"slices"
	"testing"

	"hyperseed/engine/internal/enginetest"
	"hyperseed/engine/outbreak"
	"hyperseed/engine/seed"
	"hyperseed/engine/spread"
)

var objectives = []outbreak.Objective{outbreak.Detected, outbreak.Time, outbreak.Infected}

func TestSentinelsAgainstBruteForce(t *testing.T) {
	cases := 0
	forTinyCases(t, 4, false, func(t *testing.T, c tinyCase) {
		cases++
		exactOf := func(objective int, set []int) float64 {
			return c.mean(func(seeds []int) float64 {
				detected, time, infected := enginetest.ExactDetection(c.h, c.process, seeds, set)
				return []float64{detected, time, infected}[objective]
			})
		}
		own := cases % len(objectives)
		without := exactOf(own, nil)
		loss := func(set []int) float64 { return -math.Abs(exactOf(own, set) - without) }

		o := &c.options
		o.Objective, o.Algorithms, o.Certify, o.Confidence = objectives[own], []seed.Algorithm{seed.Random{}}, true, 0.9999
		d := enginetest.Must(outbreak.Sentinels(t.Context(), c.h, c.process, c.k, c.options))
		for objective, got := range []outbreak.Estimate{d.Detected, d.Time, d.Infected} {
			if want := exactOf(objective, d.Chosen); !isNear(got, want) {
				t.Errorf("%v: %s is %v, want %.4f", c, objectives[objective], got, want)
			}
		}
		for _, choice := range d.Choices {
			if !c.allows(choice.Chosen) {
				t.Errorf("%v: %s has chosen %v", c, choice.Algorithm, choice.Chosen)
			}
			for k, point := range choice.Curve {
				if want := exactOf(own, choice.Chosen[:k]); !isNear(point, want) {
					t.Errorf("%v: with %v the outcome is %v, want %.4f", c, choice.Chosen[:k], point, want)
				}
			}
		}
		gain, best := -loss(d.Chosen), -c.lowest(loss)
		if gain < best-0.03 {
			t.Errorf("%v: %v gains %.4f, but the best choice gains %.4f", c, d.Chosen, gain, best)
		}
		if proof := d.Certificate; proof.Lower > gain+1e-9 || proof.Upper < best-1e-9 || gain > 0.3 && proof.Guarantee < 0.8 {
			t.Errorf("%v: the gain is %.4f and the best is %.4f. %v", c, gain, best, proof)
		}
	})
}

func TestSentinelsUnderAUsersProcess(t *testing.T) {
	h, builtIn := enginetest.FromEdges(5, []int{0, 1}, []int{1, 2, 3}, []int{3, 4}), spread.Contact{Beta: 0.6, Steps: 3}
	o := outbreak.Options{Seeds: []int{0}, Objective: outbreak.Time, Certify: true, Runs: 5000, Effort: 0.1}
	d := enginetest.Must(outbreak.Sentinels(t.Context(), h, usersContact(0.6, 3), 1, o))
	_, time, _ := enginetest.ExactDetection(h, builtIn, o.Seeds, []int{1})
	if proof := d.Certificate; !slices.Equal(d.Chosen, []int{1}) || !isNear(d.Time, time) || proof.Lower > 4-time || proof.Upper < 4-time {
		t.Errorf("want node 1 and the time %.3f, got\n%v", time, d)
	}
}

func TestTimeOfDetectionNeedsALimitOnTheSteps(t *testing.T) {
	h, process := enginetest.Load(t, "davis"), spread.Cascade{Beta: 0.05, Steps: spread.Unlimited}
	_, err := outbreak.Sentinels(t.Context(), h, process, 2, outbreak.Options{Objective: outbreak.Time})
	enginetest.WantError(t, err, "needs a limit on the steps")
	if d := enginetest.Must(outbreak.Sentinels(t.Context(), h, process, 2, outbreak.Options{Runs: 100})); !math.IsNaN(d.Time.Mean) || d.Detected.Mean == 0 {
		t.Errorf("the time should be blank:\n%v", d)
	}
}
