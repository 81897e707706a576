package outbreak

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"hyperseed/engine/internal/measure"
	"hyperseed/engine/internal/rng"
	"hyperseed/engine/outbreak/internal/runs"
	"hyperseed/engine/seed"
	"hyperseed/engine/support/fault"
	"hyperseed/engine/support/note"
)

// An Estimate is the mean of an outcome over the runs that measure a choice.
type Estimate struct {
	Mean   float64
	StdErr float64 // the standard error of Mean; NaN after one random run

	_ struct{}
}

// String returns the mean and its standard error.
func (e Estimate) String() string { return fmt.Sprintf("%.4g ± %.2g", e.Mean, e.StdErr) }

func estimateOf(e runs.Estimate) Estimate { return Estimate{Mean: e.Mean, StdErr: e.StdErr} }

// A Choice is what one algorithm has chosen, and how well that does.
type Choice struct {
	Algorithm string // its name, with the mark "(aggregate)" if it ignores the times of timed data
	Chosen    []int  // nodes or hyperedges, best first
	Cost      float64
	Seconds   float64 // to choose them

	// Outcome is the spread, for Protect, and the objective, for Sentinels.
	Outcome Estimate
	// Curve[k] is the outcome with the first k of Chosen, from none to all of them.
	Curve []Estimate
	// Difference is Outcome minus Greedy's. Both come from the same runs, so its error is smaller than theirs suggest.
	Difference Estimate

	_ struct{}
}

// measuringSize gives the default number of runs that measure the choices. It is our own choice.
var measuringSize = runs.Size{Fewest: 500, Most: 200_000, Work: 2.5e6, MaxWork: 6e7}

// A method is the part of an answer that differs between Protect and Sentinels.
type method struct {
	baselines  []seed.Algorithm
	heuristics []seed.Algorithm // quick rules, from whose choices the search starts too
	choose     func(ctx context.Context, key uint64, effort float64, starts [][]int) (chosen []int, meanWork float64, err error)
	measure    func(ctx context.Context, series runs.Series, count int, lists [][]int) ([]runs.Curve, error)

	higherIsBetter bool
}

// An answer holds the choices of all the algorithms, with Greedy's first.
type answer struct {
	choices []Choice
	curves  []runs.Curve
	runs    int
}

func (q *question) answer(ctx context.Context, m method) (a answer, err error) {
	others, err := q.choicesOfRules(ctx, m.baselines) // they come first, because they are quick and may be refused
	if err != nil {
		return a, err
	}
	greedy, meanWork, err := q.choiceOfGreedy(ctx, m)
	if err != nil {
		return a, err
	}
	a.choices = append([]Choice{greedy}, others...)

	var lists [][]int
	for _, c := range a.choices {
		lists = append(lists, c.Chosen)
	}
	a.runs = cmp.Or(q.Runs, max(measuringSize.RunsFor(meanWork), 2))
	if q.outbreak.IsCertain() {
		a.runs = 1
	}
	if a.curves, err = m.measure(ctx, q.outbreak.Independent(rng.Scoring.Key(q.RNG)), a.runs, lists); err != nil {
		return a, err
	}
	for i, curve := range a.curves {
		c := &a.choices[i]
		for _, point := range curve.Points {
			c.Curve = append(c.Curve, estimateOf(point))
		}
		c.Cost, c.Outcome, c.Difference = q.terms.Cost(c.Chosen...), c.Curve[len(c.Chosen)], estimateOf(curve.Excess)
	}
	return a, nil
}

// choicesOfRules runs the user's algorithms, and then the baselines if they are wanted. It adds the notes on them.
func (q *question) choicesOfRules(ctx context.Context, baselines []seed.Algorithm) (choices []Choice, err error) {
	rules := slices.Clone(q.Algorithms)
	for _, baseline := range baselines {
		if q.Baselines && !slices.ContainsFunc(q.Algorithms, func(a seed.Algorithm) bool { return a.Name() == baseline.Name() }) {
			rules = append(rules, baseline)
		}
	}
	var names, leftOut, random []string
	for i, rule := range rules {
		if err := checkName(rule.Name(), names); err != nil {
			return nil, err
		}
		names = append(names, rule.Name())
		call, err := measure.Order(ctx, q.items, q.process, q.goal, rule)
		if _, isRefusal := errors.AsType[seed.Refusal](err); isRefusal && i >= len(q.Algorithms) {
			leftOut = append(leftOut, rule.Name())
			continue
		} else if exception, failed := errors.AsType[fault.Exception](err); failed {
			q.notes = append(q.notes, note.NoResult(rule.Name(), exception))
			continue
		} else if err != nil {
			return nil, err
		}
		if call.Random {
			random = append(random, rule.Name())
		}
		choices = append(choices, q.choiceOf(rule, call))
	}
	if len(leftOut) > 0 {
		q.notes = append(q.notes, "These baselines are left out, because they are not defined for all the features of this data: "+strings.Join(leftOut, ", ")+".")
	}
	if len(random) > 0 {
		q.notes = append(q.notes, "One draw of a random algorithm: "+strings.Join(random, ", ")+". The errors cover only the runs, and another random seed gives another choice.")
	}
	return choices, nil
}

func checkName(name string, earlier []string) error {
	switch {
	case strings.EqualFold(name, greedyName):
		return fault.Argumentf("the algorithms may not include %s: the greedy method for this question is always run, and the algorithm of that name picks the best spreaders", name)
	case slices.Contains(earlier, name):
		return fault.Argumentf("two algorithms have the name %s", name)
	}
	return nil
}

// choiceOf returns the choice of a rule, and adds the notes on it.
func (q *question) choiceOf(rule seed.Algorithm, call measure.Call) Choice {
	usesAggregate := seed.UsesAggregate(q.items, rule)
	if usesAggregate && !slices.Contains(q.notes, note.Aggregate) {
		q.notes = append(q.notes, note.Aggregate)
	}
	for _, text := range call.Notes {
		q.notes = append(q.notes, note.About(rule.Name(), text))
	}
	return Choice{Algorithm: note.Label(rule.Name(), usesAggregate), Chosen: q.items.Claim(call.Seeds), Seconds: call.Seconds}
}
