package sweep

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"hyperseed/engine/internal/measure"
	"hyperseed/engine/internal/paired"
	"hyperseed/engine/version"
)

// This file decides the verdict on one saved point.

const (
	// falseAlarms is the probability that noise alone makes any point of a verification differ.
	falseAlarms = 0.01
	// A guarantee is a bound and has no standard error. A later version may prove a little less, or any amount more.
	guaranteeSlack = 0.05
	// rounding is the relative difference that another processor may cause in the last digits.
	rounding = 1e-9
)

// verify computes a saved point again. It is one of count points, which share the risk of a false alarm.
func (b *rebuilder) verify(ctx context.Context, saved record, count int) Finding {
	finding := Finding{Subject: b.subject(saved)}
	t, err := b.taskFor(ctx, saved)
	if err == nil {
		t.unrepeatable = saved.Unrepeatable
		c := comparison{t, saved, falseAlarms / float64(count)}
		if b.finder.inputs.FromCell {
			finding.Verdict, finding.Detail, err = c.withoutAlgorithm(ctx)
		} else {
			finding.Verdict, finding.Detail, err = c.verdict(ctx)
		}
	}
	if _, changed := errors.AsType[changedError](err); changed {
		finding.Verdict, finding.Detail = Differs, err.Error()
	} else if err != nil {
		finding.Verdict, finding.Detail = NotChecked, err.Error()
	}
	return finding
}

// subject names a point by what tells it from the other points.
func (d design) subject(r record) string {
	return strings.Join(slices.Concat(
		[]string{r.Data},
		only(len(d.Processes) > 1, d.Processes[d.place(r.Index).process]),
		only(len(d.Limits) > 1 && r.Budget > 0, fmt.Sprint("budget ", r.Budget)),
		only(len(d.Limits) > 1 && r.Reach > 0, fmt.Sprint("reach ", r.Reach)),
		[]string{r.Algorithm},
		only(d.pointsByReplicate() > 1, fmt.Sprint("replicate ", r.Replicate)),
	), ", ")
}

// A comparison compares a saved point with what its task gives now.
type comparison struct {
	task
	saved record
	risk  float64
}

func (c comparison) verdict(ctx context.Context) (Verdict, string, error) {
	now, err := c.point(ctx)
	switch {
	case err != nil:
		return "", "", err
	case now.Refusal != "" && c.saved.Refusal != "":
		return Identical, "", nil
	case now.Refusal != "":
		return Differs, "the algorithm now refuses: " + now.Refusal, nil
	case c.saved.Refusal != "":
		return Differs, "the algorithm no longer refuses", nil
	case sameSeeds(c.saved.Point, now.Point):
		verdict, detail := c.ofSameSeeds(now.Point)
		return verdict, detail, nil
	}
	sameData := slices.EqualFunc(c.saved.draws(), now.draws(), func(a, b Draw) bool { return a.DataSHA256 == b.DataSHA256 })
	if sameData && !now.Random && !c.saved.Random {
		return Differs, "the algorithm is not random, but it now picks other seeds", nil
	}
	if c.scoresExactly() && !now.Unrepeatable {
		return Differs, "the same version and the same random seed now give other seeds", nil
	}
	if sameData {
		// A random algorithm may pick other seeds, but the saved seeds must still have the saved spread.
		if verdict, detail, err := c.ofSavedSeeds(ctx); err != nil || verdict == Differs {
			return verdict, "for the saved seeds, " + detail, err
		}
	}
	var others []Draw
	if len(c.saved.Draws) < 2 {
		if others, err = c.moreDraws(ctx); err != nil {
			return "", "", err
		}
	}
	verdict, detail := c.ofNumbers(now.Point, others)
	if verdict == Identical {
		verdict, detail = Agrees, "the spread is the same"
	}
	return verdict, "other seeds; " + detail, nil
}

// withoutAlgorithm gives the verdict on a point whose algorithm was defined in a cell.
func (c comparison) withoutAlgorithm(ctx context.Context) (Verdict, string, error) {
	const limit = "the algorithm was in a cell, so only the spread of its saved seeds was checked"
	if c.saved.Refusal != "" {
		return Identical, "", nil
	}
	verdict, detail, err := c.ofSavedSeeds(ctx)
	return verdict, strings.TrimPrefix(detail+"; "+limit, "; "), err
}

// ofSavedSeeds scores the saved seeds again.
func (c comparison) ofSavedSeeds(ctx context.Context) (Verdict, string, error) {
	var calls []measure.Call
	for i, draw := range c.saved.draws() {
		in := c.instanceFor(i)
		if in.hash != draw.DataSHA256 {
			return "", "", changedError{"the generated hypergraph"}
		}
		seeds, err := in.h.Nodes(draw.Seeds...)
		if err != nil {
			return Differs, err.Error(), nil //nolint:nilerr // a label that the data lacks is a finding
		}
		calls = append(calls, measure.Call{Seeds: seeds, Cost: draw.Cost})
	}
	if len(calls)%len(c.instances) != 0 {
		return Differs, "some replicates are missing", nil
	}
	now := c.blank()
	if err := c.score(ctx, &now, calls); err != nil {
		return "", "", err
	}
	// Now the same draws are on both sides, so each is compared on its own.
	for i, draw := range now.draws() {
		single := comparison{c.task, record{Point: c.saved.draws()[i].asPoint(now.Runs)}, c.risk / float64(len(calls))}
		if verdict, detail := single.ofNumbers(draw.asPoint(now.Runs), nil); verdict == Differs {
			return verdict, detail, nil
		}
	}
	verdict, detail := c.ofSameSeeds(now)
	return verdict, detail, nil
}

// scoresExactly reports whether the saved seeds must get the very same numbers again. That is so under the same version,
// unless the user's process came with a warning, which may say that it does not repeat.
func (c comparison) scoresExactly() bool {
	return c.saved.Version == version.String() && (c.saved.ProcessSHA256 == "" || c.saved.Warning == "")
}

// ofSameSeeds compares the numbers of the saved point with those that its seeds get now.
func (c comparison) ofSameSeeds(now Point) (Verdict, string) {
	verdict, detail := c.ofNumbers(now, nil)
	if verdict == Agrees && c.scoresExactly() {
		return Differs, "the same version now gives other numbers for the same seeds: " + detail
	}
	return verdict, detail
}

func (d Draw) asPoint(runs int) Point {
	return Point{Curve: d.Curve, StdErr: d.StdErr, Cost: d.Cost, Guarantee: d.Guarantee, Runs: runs}
}

// moreDraws returns further draws of the point. They show how far two single draws may be apart.
func (c comparison) moreDraws(ctx context.Context) ([]Draw, error) {
	averaged := *c.grid
	averaged.Averaged, averaged.Replicates, averaged.Certify = true, defaultReplicates, false
	instances, err := averaged.instances(ctx, c.at)
	if err != nil {
		return nil, err
	}
	more := averaged.task(c.at, instances)
	more.unrepeatable = c.unrepeatable
	r, err := more.point(ctx)
	return r.Draws, err
}

// ofNumbers compares the numbers of the saved point with those of another. The argument others may hold further
// draws, whose variation then counts as noise too.
func (c comparison) ofNumbers(now Point, others []Draw) (Verdict, string) {
	saved := c.saved.Point
	if sameNumbers(saved, now) {
		return Identical, ""
	}
	freedom := max(saved.Runs, 2) - 1
	if draws := max(len(saved.Draws), len(others)); draws > 1 {
		freedom = draws - 1
	}
	points := min(len(saved.Curve), len(now.Curve))
	allowed := distuv.StudentsT{Sigma: 1, Nu: float64(freedom)}.Quantile(1 - c.risk/2/float64(points))
	agree := func(a, b, errorA, errorB float64, of func(Draw) float64) bool {
		variance := errorA*errorA + errorB*errorB
		if len(others) > 1 {
			variance += 2 * stat.Variance(valuesOfDraws(others, of), nil)
		}
		return math.Abs(a-b) <= allowed*math.Sqrt(variance)+rounding*math.Abs(a)
	}
	detail := fmt.Sprintf("the spread was %.6g ± %.2g, and is %.6g ± %.2g", saved.Spread(), last(saved.StdErr), now.Spread(), last(now.StdErr))
	if !agree(saved.Spread(), now.Spread(), last(saved.StdErr), last(now.StdErr), Draw.Spread) {
		return Differs, detail
	}
	for k := range points {
		if !agree(saved.Curve[k], now.Curve[k], saved.StdErr[k], now.StdErr[k], func(d Draw) float64 { return orLast(d.Curve, k) }) {
			return Differs, fmt.Sprintf("the spread of the first %d seeds was %.6g, and is %.6g", k+1, saved.Curve[k], now.Curve[k])
		}
	}
	cost := func(d Draw) float64 { return d.Cost }
	costError := func(p Point) float64 { return paired.Estimate{ByReplicate: valuesOfDraws(p.Draws, cost)}.StdErr() }
	if c.saved.Reach > 0 && !agree(saved.Cost, now.Cost, costError(saved), costError(now), cost) {
		return Differs, fmt.Sprintf("the cost was %.6g, and is %.6g", saved.Cost, now.Cost)
	}
	if now.Guarantee < saved.Guarantee-guaranteeSlack {
		return Differs, fmt.Sprintf("the guarantee was %.3f, and is %.3f", saved.Guarantee, now.Guarantee)
	}
	if slices.Equal(saved.Curve, now.Curve) && saved.Guarantee != now.Guarantee {
		detail = fmt.Sprintf("the spread is the same; the guarantee was %.3f, and is %.3f", saved.Guarantee, now.Guarantee)
	}
	return Agrees, detail
}

func valuesOfDraws(draws []Draw, of func(Draw) float64) []float64 {
	values := make([]float64, len(draws))
	for i, d := range draws {
		values[i] = of(d)
	}
	return values
}

func sameSeeds(a, b Point) bool {
	return slices.Equal(a.Seeds, b.Seeds) && slices.EqualFunc(a.draws(), b.draws(), func(c, d Draw) bool {
		return c.DataSHA256 == d.DataSHA256 && slices.Equal(c.Seeds, d.Seeds)
	})
}

func sameNumbers(a, b Point) bool {
	numbersOf := func(p Point) []float64 {
		numbers := slices.Concat(p.Curve, p.StdErr, p.Outcomes, []float64{p.Area, p.Cost, p.Guarantee})
		for _, d := range p.Draws {
			numbers = slices.Concat(numbers, d.Curve, d.StdErr, []float64{d.Cost, d.Guarantee})
		}
		return numbers
	}
	return slices.EqualFunc(numbersOf(a), numbersOf(b), func(x, y float64) bool { return math.Abs(x-y) <= rounding*math.Abs(x) })
}
