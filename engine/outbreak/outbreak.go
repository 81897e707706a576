// Package outbreak chooses whom to vaccinate, which groups to close, and where to watch for an outbreak.
//
// [Protect] picks the nodes to vaccinate, or the hyperedges to close, so that the spread is low. [Sentinels] picks the nodes
// that detect an outbreak best. Both choose on one sample of runs, and then measure the choice on new runs. Both
// can measure the usual baselines, and rules of your own, on those same new runs. docs/outbreaks.md gives the definitions.
package outbreak

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"hyperseed/engine/hypergraph"
	"hyperseed/engine/internal/check"
	"hyperseed/engine/internal/compact"
	"hyperseed/engine/internal/goal"
	"hyperseed/engine/internal/sim"
	"hyperseed/engine/outbreak/internal/runs"
	"hyperseed/engine/seed"
	"hyperseed/engine/spread"
	"hyperseed/engine/support/fault"
	"hyperseed/engine/support/note"
	"hyperseed/engine/support/plural"
	"hyperseed/engine/support/spelling"
)

// Options is the optional last argument of [Protect] and [Sentinels]. Write it with the fields' names.
type Options struct {
	// Seeds are the nodes from which every run starts. They cannot be chosen. If there are no Seeds
	// and no Share, each run starts from one random node.
	Seeds []int
	// Share is the share of all nodes that each run infects at its start, besides the seeds. They are drawn anew for each run.
	Share float64

	// Hyperedges makes Protect close hyperedges, in place of vaccinating nodes. Candidates, Exclude
	// and Costs are then about hyperedges, and the Algorithms are run on h.HyperedgesAsNodes().
	Hyperedges bool
	// Objective says what Sentinels chooses for. The default is [Detected].
	Objective Objective

	Candidates []int     // the only ones that may be chosen; nil means all
	Exclude    []int     // those that may not be chosen
	Costs      []float64 // what choosing each one costs, which may be NaN if it is no candidate
	Budget     float64   // the most that the choice may cost; pass 0 as k

	// Baselines adds the usual baselines to the result.
	Baselines bool
	// Algorithms adds further rules, such as seed.Degree{} or one from seed.ByScore. They choose as in seed.Order.
	Algorithms []seed.Algorithm

	Runs   int     // how many runs measure the choices; 0 means up to 200,000, as their cost allows
	RNG    uint64  // the random seed
	Effort float64 // more gives a better choice, in proportionally more time; 0 means 1

	// Certify makes Sentinels prove how close its choice is to the best one.
	Certify bool
	// Confidence is the least probability with which that proof is true. The default is 0.99.
	Confidence float64

	_ struct{}
}

// A question is a checked call of Protect or Sentinels.
type question struct {
	Options
	h        *hypergraph.Hypergraph
	items    *hypergraph.Hypergraph // its nodes are what is chosen
	process  spread.Process
	goal     spread.Goal // among the items
	terms    *goal.Terms
	outbreak *runs.Outbreak
	notes    []string
}

func newQuestion(ctx context.Context, h *hypergraph.Hypergraph, process spread.Process, k int, o Options) (*question, error) {
	if err := cmp.Or(o.validate(ctx, k), spread.Check(h, process)); err != nil {
		return nil, err
	}
	q := &question{Options: o, h: h, items: h, process: spread.For(h, process)}
	q.Effort = cmp.Or(o.Effort, 1)
	if err := check.Seeds(h, o.Seeds); err != nil {
		return nil, err
	}
	if err := q.setGoal(k); err != nil {
		return nil, err
	}
	q.notes = slices.Concat(note.OnData(h), spread.Warnings(ctx, h, q.process))
	return q, q.prepare(ctx)
}

// validate finds the mistakes that do not depend on the hypergraph.
func (o Options) validate(ctx context.Context, k int) error {
	budget, costs := "Budget", "Costs"
	if spelling.Of(ctx) == spelling.Flags {
		budget, costs = "--budget", "--costs"
	}
	switch {
	case o.Budget == 0 && o.Costs != nil:
		return fault.Argumentf("%s needs %s, in place of k", costs, budget)
	case o.Budget == 0 && k < 1:
		return fault.Argumentf("k is %d, but must be at least 1", k)
	case o.Budget != 0 && k != 0:
		return fault.Argumentf("k is %d, but %s takes its place, so k must be 0", k, budget)
	case o.Runs < 0:
		return fault.Argumentf("runs is %d, but must be positive", o.Runs)
	case !(o.Effort >= 0) || math.IsInf(o.Effort, 0):
		return fault.Argumentf("effort is %v, but must be a finite number above 0, such as 0.25 or 4", o.Effort)
	case slices.Contains(o.Algorithms, nil):
		return fault.Argumentf("one of the algorithms is nil")
	}
	return spread.Goal{K: k, Budget: o.Budget, Costs: o.Costs}.Validate(ctx)
}

func (q *question) setGoal(k int) (err error) {
	q.goal = spread.Goal{Budget: q.Budget, Candidates: q.Candidates, Exclude: q.Exclude, Costs: q.Costs}
	if q.Hyperedges {
		q.items = q.h.HyperedgesAsNodes()
	} else if len(q.Seeds) > 0 {
		if err := (*compact.Graph)(q.h).Foreign(q.Exclude); err != nil { // the joined list no longer knows its hypergraph
			return fmt.Errorf("exclude: %w", err)
		}
		q.goal.Exclude = slices.Concat(q.Exclude, q.Seeds)
	}
	if q.terms, err = goal.Goal(q.goal).Check(q.items); err != nil || k == 0 {
		return err
	}
	if open := len(q.terms.Candidates()); k > open {
		return fmt.Errorf("k is %d, but only %s may be chosen", k, plural.Count(open, q.noun()))
	}
	q.goal.K, q.terms.Limit = k, float64(k)
	return nil
}

func (q *question) noun() string { return (*compact.Graph)(q.items).Noun() }

func (q *question) prepare(ctx context.Context) error {
	randomSeeds, err := check.Share(q.h, q.Share)
	if err != nil {
		return err
	}
	if randomSeeds == 0 && len(q.Seeds) == 0 {
		randomSeeds = 1
	}
	prepared, err := spread.Prepare(ctx, q.h, q.process)
	if err != nil {
		return err
	}
	traits := spread.TraitsOf(q.process)
	_, isBuiltIn := spread.Values(q.process)
	q.outbreak = &runs.Outbreak{
		Graph: (*compact.Graph)(q.h), Simulator: sim.HeldBy(prepared), Name: q.process.Name(), Steps: q.process.Parameters().Steps,
		Seeds: compact.Int32s(q.Seeds), RandomSeeds: randomSeeds,
		Coverage:      isBuiltIn && spread.CertifiableOn(q.h, q.process) == nil,
		Deterministic: traits.Deterministic, Concurrent: traits.Concurrent, UsersCode: !isBuiltIn,
		PicksOne:    traits.Hyperedges == spread.OneHyperedge,
		SpreadsOnce: traits.Hyperedges == spread.HyperedgeThreshold || traits.Hyperedges == spread.TwoThresholds,
	}
	if q.outbreak.Steps == spread.Unlimited && q.h.IsTimed() {
		q.outbreak.Steps = q.h.NumWindows()
	}
	return nil
}

// start says where the outbreak starts, after the word "from".
func (q *question) start() string {
	given, random := plural.Count(len(q.Seeds), "given seed"), plural.Count(q.outbreak.RandomSeeds, "random node")
	switch {
	case q.outbreak.RandomSeeds == 0:
		return given
	case len(q.Seeds) == 0:
		return random
	}
	return given + " and " + random
}
