package seed

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"hyperseed/engine/hypergraph"
	"hyperseed/engine/internal/bound"
	"hyperseed/engine/internal/check"
	"hyperseed/engine/internal/goal"
	"hyperseed/engine/internal/rng"
	"hyperseed/engine/internal/seeding"
	"hyperseed/engine/spread"
	"hyperseed/engine/support/fault"
	"hyperseed/engine/table"
)

// certifyPilotRuns is the number of runs from which the lower bound is planned. It is our own choice, and affects only
// how tight the bound is.
const certifyPilotRuns = 64

// CertifyOptions is the optional last argument of [Certify].
type CertifyOptions struct {
	Confidence float64 // the certificate is true with at least this probability; 0 means 0.99
	Runs       int     // the number of simulations for the lower bound; 0 chooses it automatically
	Samples    int     // the number of reverse-reachable (RR) sets for the upper bound; 0 chooses it automatically
	RNG        uint64  // the random seed
	Memory     int64   // the most bytes that the RR sets may use; 0 means 1 GiB

	// Goal, unless nil, is the goal for which the seeds were chosen. The seeds are then compared with the best seeds
	// that this goal allows. If the goal is to reach a share of the nodes, the seeds are compared with the best set
	// of the same size, or of the same cost if the nodes have costs.
	Goal *spread.Goal
	// Splits is the smallest number of splits in branch and bound. More splits take longer, and can lower the upper bound.
	Splits int
}

// A Certificate is a statistical proof that some seeds reach at least a certain share of the optimum.
// The optimum is the spread of the best K seeds.
type Certificate struct {
	Process    spread.Process
	K          int
	Guarantee  float64 // Lower / Upper: the seeds reach at least this share of the optimum
	Confidence float64 // Lower and Upper are both true with at least this probability
	Spread     float64 // an estimate of the spread of the seeds
	Lower      float64 // the spread of the seeds is at least this number
	Upper      float64 // the optimum is at most this number

	comparedWith string // describes the seeds that Upper is about, if there was a goal
	warning      string // as in spread.Result
}

// Certify proves how close some seeds are to the best possible seeds. It computes a lower bound on their spread and an
// upper bound on the optimum, each from a new random sample. The seeds may come from any algorithm.
// A certificate exists only for a coverage process: see [spread.CertifiableOn]. docs/certificate.md explains the method.
func Certify(ctx context.Context, h *hypergraph.Hypergraph, process spread.Process, seeds []int, options ...CertifyOptions) (*Certificate, error) {
	o, err := check.One(options)
	if err != nil {
		return nil, err
	}
	c := &Certificate{K: len(seeds)}
	if c.Confidence, err = check.Confidence(o.Confidence); err != nil {
		return nil, err
	}
	if o.Runs < 0 || o.Runs == 1 {
		return nil, fault.Argumentf("runs is %d, but a certificate needs at least 2", o.Runs)
	}
	if err := spread.CertifiableOn(h, process); err != nil {
		return nil, err
	}
	terms, comparison, err := goalToCompareWith(h, seeds, o.Goal)
	if err != nil {
		return nil, err
	}
	switch {
	case seeding.IsOfHyperedges(h):
		c.comparedWith = "hyperedges with " + goal.Goal(comparison).Describe()
	case o.Goal != nil:
		c.comparedWith = goal.Goal(comparison).Describe()
	}
	seeds = terms.Infected(seeds)

	// The three samples are independent of each other, and of any sample that chose the seeds under the same RNG.
	key := rng.Certifying.Key(o.RNG)
	pilotKey, upperKey, lowerKey := rng.Key(key, 0), rng.Key(key, 1), rng.Key(key, 2)
	risk := (1 - c.Confidence) / 2 // the probability with which each of the two bounds may be false

	pilot, err := spread.Worth(ctx, seeding.Nodes(h), process, seeds, terms.Values, spread.Options{Runs: certifyPilotRuns, RNG: pilotKey})
	if err != nil {
		return nil, err
	}
	c.Process, c.warning = pilot.Process, pilot.Warning

	c.Upper, err = spread.UpperBound(ctx, h, process, comparison.K, spread.BoundOptions{
		Confidence: 1 - risk,
		Samples:    o.Samples,
		Splits:     o.Splits,
		RNG:        upperKey,
		Memory:     o.Memory,
		Goal:       &comparison,
	})
	if err != nil {
		return nil, err
	}

	seedsValue := 0.0 // every run reaches at least the seeds themselves
	for _, v := range seeds {
		seedsValue += terms.Value(v)
	}
	meanNodeValue := terms.Total / float64(h.NumNodes())
	bet := bound.PlanBet(boundEstimate(pilot), seedsValue, meanNodeValue, risk, o.Runs)
	result, err := spread.Worth(ctx, seeding.Nodes(h), process, seeds, terms.Values, spread.Options{Runs: bet.Runs, RNG: lowerKey})
	if err != nil {
		return nil, err
	}
	c.Spread = result.Mean
	c.Lower = bet.Lower(boundEstimate(result))

	c.Upper = max(c.Upper, c.Lower) // by chance the bounds can cross, but a guarantee must not exceed 1
	c.Guarantee = c.Lower / c.Upper
	return c, nil
}

func boundEstimate(r *spread.Result) bound.Estimate {
	return bound.Estimate{Mean: r.Mean, StdErr: r.StdErr, Runs: r.Runs}
}

// goalToCompareWith returns the goal whose optimum the seeds are compared with. That goal always has a K or a budget.
// The user's goal may be nil. The function also returns the terms of the user's goal, or an error if the seeds break that goal.
func goalToCompareWith(h *hypergraph.Hypergraph, seeds []int, usersGoal *spread.Goal) (terms *goal.Terms, comparison spread.Goal, err error) {
	if usersGoal != nil {
		comparison = *usersGoal
	}
	if len(seeds) == 0 {
		return nil, comparison, check.K(h, 0)
	}
	if terms, err = goal.Goal(comparison).Check(h); err != nil {
		return nil, comparison, err
	}
	if err := check.Seeds(h, seeds); err != nil {
		return nil, comparison, err
	}
	for _, v := range seeds {
		if !terms.Open[v] {
			return nil, comparison, fmt.Errorf("the goal does not allow %q as a new seed", seeding.Choices(h).Label(v))
		}
	}
	cost := terms.Cost(seeds...)
	switch {
	case cost > terms.Limit:
		return nil, comparison, fmt.Errorf("the %d seeds are more than the goal allows, which is %s", len(seeds), goal.Goal(comparison).Describe())
	case comparison.Reach > 0 && comparison.Costs != nil:
		const nearlyZero = 1e-300 // the seeds may be free, but a budget of exactly 0 would mean that there is no budget
		comparison.Budget = max(cost, nearlyZero)
	case comparison.K == 0 && comparison.Budget == 0:
		comparison.K = len(seeds)
	}
	comparison.Reach = 0
	return terms, comparison, nil
}

// Table returns the certificate as a table. The lower bound and the guarantee are rounded down, and the upper bound is
// rounded up, so the rounded numbers are still true.
func (c *Certificate) Table() *table.Table {
	guarantee := math.Floor(c.Guarantee*1000) / 1000
	t := table.New("Certificate", "K", "spread", "spread at least", "optimum at most", "guarantee")
	t.Add(c.K, c.Spread, math.Floor(c.Lower*100)/100, math.Ceil(c.Upper*100)/100, guarantee)
	t.Note(fmt.Sprintf("With %.10g%% confidence, these seeds reach at least %.1f%% of the best spread for %s under %v.",
		100*c.Confidence, 100*guarantee, cmp.Or(c.comparedWith, fmt.Sprint("K = ", c.K)), c.Process))
	if _, builtIn := spread.Values(c.Process); !builtIn {
		t.Note("This holds only if the process is a coverage process, as it declares. That was tested on some runs, but not proved.")
	}
	if c.warning != "" {
		t.Note(c.warning)
	}
	return t.Format("%.2f").Format("%.3f", "guarantee")
}

// String returns the table as text.
func (c *Certificate) String() string { return c.Table().String() }
