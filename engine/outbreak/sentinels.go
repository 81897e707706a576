package outbreak

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"hyperseed/engine/hypergraph"
	"hyperseed/engine/internal/check"
	"hyperseed/engine/internal/rng"
	"hyperseed/engine/outbreak/internal/detection"
	"hyperseed/engine/seed"
	"hyperseed/engine/spread"
	"hyperseed/engine/support/fault"
	"hyperseed/engine/support/suggest"
	"hyperseed/engine/table"
)

// An Objective says what sentinels are chosen for. An outbreak is detected in the first step in which a sentinel is infected.
type Objective string

// The three objectives of Leskovec et al. (2007).
const (
	// Detected is the chance that the outbreak is detected by step T. Sentinels raise it.
	Detected Objective = "detected"
	// Time is the step in which the outbreak is detected, or T + 1 if it is not. Sentinels lower it.
	Time Objective = "time"
	// Infected is the number of nodes that are infected before that step. Sentinels lower it.
	Infected Objective = "infected"
)

// objectives is in the order of package detection.
var objectives = []string{string(Detected), string(Time), string(Infected)}

// A Detection is the result of [Sentinels].
type Detection struct {
	Hypergraph *hypergraph.Hypergraph
	Process    spread.Process
	Objective  Objective

	Chosen []int // the nodes to watch, best first
	// These are the three objectives for those nodes. Time is NaN if the steps are unlimited.
	Detected, Time, Infected Estimate
	// Certificate is nil unless Options.Certify was set.
	Certificate *Certificate

	Choices []Choice // of every algorithm, with Greedy's first
	Runs    int      // that have measured them
	Notes   []string // what a reader must know before using the numbers

	report report
}

// A Certificate is a statistical proof that some sentinels gain at least a certain share of what the best sentinels gain.
// The gain is the amount by which the objective is better than without sentinels.
type Certificate struct {
	Guarantee  float64 // Lower / Upper: the sentinels gain at least this share of the best gain
	Confidence float64 // Lower and Upper are both true with at least this probability
	Lower      float64 // the gain of the sentinels is at least this number
	Upper      float64 // no sentinels within the same limits gain more than this number

	_ struct{}
}

// String returns the certificate as a sentence. Its numbers are rounded so that they are still true.
func (c *Certificate) String() string {
	decimals := int(min(max(3-math.Floor(math.Log10(c.Upper)), 1), 8)) // at least four digits
	unit := math.Pow10(-decimals)
	return fmt.Sprintf("With %.10g%% confidence, these sentinels gain at least %.1f%% of what the best ones gain: they gain at least %.*f, and none gain more than %.*f.",
		100*c.Confidence, math.Floor(c.Guarantee*1000)/10, decimals, math.Floor(c.Lower/unit)*unit, decimals, math.Ceil(c.Upper/unit)*unit)
}

// Sentinels picks k nodes to watch, so that an outbreak is detected as often or as early as possible: see [Objective].
//
// The method is called Greedy. It adds the node that gains most, again and again, and then tries to replace each of them.
// Sentinels do not change a run, so their gain is submodular under any process, and Options.Certify always gives a certificate.
//
// The baselines are Random, Acquaintance and Degree.
func Sentinels(ctx context.Context, h *hypergraph.Hypergraph, process spread.Process, k int, options ...Options) (*Detection, error) {
	o, err := check.One(options)
	if err != nil {
		return nil, err
	}
	o.Objective = cmp.Or(o.Objective, Detected)
	objective := slices.Index(objectives, string(o.Objective))
	confidence, err := check.Confidence(o.Confidence)
	switch {
	case err != nil:
		return nil, err
	case objective < 0:
		return nil, fault.Argumentf("unknown objective %q: %s", o.Objective, suggest.Hint(string(o.Objective), objectives))
	case o.Hyperedges:
		return nil, fault.Argumentf("sentinels are nodes, so hyperedges can be chosen only for protection")
	}
	q, err := newQuestion(ctx, h, process, k, o)
	if err != nil {
		return nil, err
	}
	isEndless := q.outbreak.Steps == spread.Unlimited
	if isEndless && o.Objective == Time {
		return nil, fault.Argumentf("the objective time needs a limit on the steps, because an outbreak that is not detected counts as T + 1")
	}
	problem := &detection.Problem{Outbreak: q.outbreak, Objective: detection.Objective(objective), Terms: q.terms}
	a, err := q.answer(ctx, method{
		baselines:  []seed.Algorithm{seed.Random{RNG: o.RNG}, seed.Acquaintance{RNG: o.RNG}, seed.Degree{}},
		heuristics: []seed.Algorithm{seed.Degree{}},
		choose:     problem.Choose, measure: problem.Measure,
		higherIsBetter: o.Objective == Detected,
	})
	if err != nil {
		return nil, err
	}
	if isEndless {
		for _, curve := range a.curves {
			curve.Others[detection.Time].Mean, curve.Others[detection.Time].StdErr = math.NaN(), math.NaN()
		}
	}

	outcomes := a.curves[0].Others
	d := &Detection{
		Hypergraph: h, Process: q.process, Objective: o.Objective, Chosen: a.choices[0].Chosen,
		Detected: estimateOf(outcomes[detection.Detected]), Time: estimateOf(outcomes[detection.Time]), Infected: estimateOf(outcomes[detection.Infected]),
		Choices: a.choices, Runs: a.runs, Notes: append([]string{q.howMeasured(a.runs)}, q.notes...),
		report: report{question: q, answer: a, title: q.describe("Sentinels"), outcome: string(o.Objective)},
	}
	if o.Certify {
		lower, upper, err := problem.Certify(ctx, d.Chosen, rng.Certifying.Key(o.RNG), (1-confidence)/2, q.Effort)
		if err != nil {
			return nil, err
		}
		d.Certificate = &Certificate{Guarantee: lower / upper, Confidence: confidence, Lower: lower, Upper: upper}
	}
	return d, nil
}

// Table returns a row for each algorithm, with the objective and its standard error, and then the other two objectives.
func (d *Detection) Table() *table.Table {
	own := slices.Index(objectives, string(d.Objective))
	others := slices.Delete(slices.Clone(objectives), own, own+1)
	t := d.report.comparison(slices.Concat([]string{objectives[own], "standard error"}, others), func(i int) []any {
		outcomes := d.report.curves[i].Others
		cells := []any{outcomes[own].Mean, outcomes[own].StdErr}
		for _, other := range others {
			cells = append(cells, outcomes[slices.Index(objectives, other)].Mean)
		}
		return cells
	})
	for _, other := range others {
		t.Format(formatFor(estimateOf(d.report.curves[0].Others[slices.Index(objectives, other)])), other)
	}
	t.Note(d.report.listChosen("watches"))
	t.Note("Detected is the chance that a sentinel is infected. Time is the first step in which one is, or T + 1. " +
		"Infected counts the nodes that are infected before that step. The choice is for " + objectives[own] + ".")
	if d.Certificate != nil {
		t.Note(d.Certificate.String())
	}
	return withNotes(t, d.Notes)
}

// Picks returns a row for each node that Greedy has chosen, with the objective once that node is added.
func (d *Detection) Picks() *table.Table { return d.report.picks("Nodes to watch") }

// String returns the table as text.
func (d *Detection) String() string { return d.Table().String() }
