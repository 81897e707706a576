package seed

import (
	"context"

	"hyperseed/engine/hypergraph"
	"hyperseed/engine/internal/goal"
	"hyperseed/engine/internal/search"
	"hyperseed/engine/internal/seeding"
	"hyperseed/engine/spread"
	"hyperseed/engine/support/note"
)

// SolveHyperedges is [Solve] for seeding whole groups: it picks hyperedges, all of whose members start infected.
// In the goal, K, the costs and the lists are of hyperedges, and the values are of nodes. To pay for each member,
// set Costs to stats.Floats(h.Sizes()). Without costs, the largest hyperedges nearly always win.
//
// [Greedy] simulates the process, as it does for nodes. Any other algorithm, such as [Size] or one from
// [ByScore], is a rule that is run on h.HyperedgesAsNodes(): see [Order].
func SolveHyperedges(ctx context.Context, h *hypergraph.Hypergraph, process spread.Process, wanted spread.Goal, algorithm Algorithm, options ...spread.Options) (*HyperedgeSolution, error) {
	marked := seeding.Hyperedges(h)
	s, err := Solve(ctx, marked, process, wanted, algorithm, options...)
	if err != nil {
		return nil, err
	}
	terms, err := goal.Goal(wanted).Check(marked)
	if err != nil {
		return nil, err
	}
	found := &HyperedgeSolution{
		Hypergraph: h, Goal: wanted, Algorithm: s.Algorithm, Chosen: s.Seeds, Seeds: h.Claim(terms.Infected(s.Seeds)),
		Cost: s.Cost, Spread: s.Spread, Share: s.Share, Seconds: s.Seconds,
	}
	if wanted.Costs == nil {
		found.notes = note.OnSizes(ctx, h)
	}
	return found, nil
}

// CertifyHyperedges is [Certify] for hyperedges as seeds. It compares them with the best hyperedges, and
// reads the goal in the options as [SolveHyperedges] does.
func CertifyHyperedges(ctx context.Context, h *hypergraph.Hypergraph, process spread.Process, hyperedges []int, options ...CertifyOptions) (*Certificate, error) {
	return Certify(ctx, seeding.Hyperedges(h), process, hyperedges, options...)
}

// HyperedgeBaselines returns the rules that a new way to seed hyperedges should be compared with: [Size],
// [Degree], which there counts the other hyperedges that share a node, and [Random].
func HyperedgeBaselines() []Algorithm { return []Algorithm{Size{}, Degree{}, Random{}} }

// A hyperedgeSolver is a [Solver] that can be given a hypergraph from seeding.Hyperedges.
type hyperedgeSolver interface {
	Solver
	solvesForHyperedges()
}

func (Greedy) solvesForHyperedges() {}

// hyperedgesOfRule is the work of a rule in [Solve], if the seeds of h are hyperedges.
func hyperedgesOfRule(ctx context.Context, h *hypergraph.Hypergraph, process spread.Process, wanted spread.Goal, problem *search.Problem, rule Algorithm) ([]int, error) {
	if abilitiesOf(rule).solve != nil { // on the dual it would simulate another problem, and say nothing
		return nil, Refusal{"it solves goals for nodes: for hyperedges, use the built-in greedy, or a rule that has no method Solve"}
	}
	if wanted.Costs != nil || wanted.Values != nil {
		note.Report(ctx, note.RulesIgnoreAmounts)
	}
	dual := h.HyperedgesAsNodes()
	if wanted.Reach == 0 {
		return Order(ctx, dual, process, wanted, rule)
	}
	return problem.ShortestPrefix(func(k int) ([]int, error) {
		return Order(ctx, dual, process, spread.Goal{K: k, Candidates: wanted.Candidates, Exclude: wanted.Exclude, Given: wanted.Given}, rule)
	})
}

// hyperedgesOfBaselines is [seedsOfHeuristics] for hyperedges.
func hyperedgesOfBaselines(ctx context.Context, h *hypergraph.Hypergraph, terms goal.Terms, k int) ([][]int, error) {
	terms.Values, terms.Costs = nil, nil
	var lists [][]int
	for _, rule := range HyperedgeBaselines() {
		list, err := orderOf(ctx, seeding.Choices(h), nil, &terms, rule)(k)
		if err != nil {
			return nil, err
		}
		lists = append(lists, list)
	}
	return lists, nil
}
