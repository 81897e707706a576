package outbreak

import (
	"context"
	"fmt"

	"hyperseed/engine/hypergraph"
	"hyperseed/engine/internal/check"
	"hyperseed/engine/outbreak/internal/blocking"
	"hyperseed/engine/seed"
	"hyperseed/engine/spread"
	"hyperseed/engine/support/fault"
	"hyperseed/engine/support/note"
	"hyperseed/engine/table"
)

const whyNoCertificate = "the saving is not submodular (two parallel paths must both be cut), so nothing bounds how much better another choice could be"

// A Protection is the result of [Protect].
type Protection struct {
	Hypergraph *hypergraph.Hypergraph
	Process    spread.Process
	Hyperedges bool // hyperedges were closed, in place of vaccinating nodes

	Chosen []int    // the nodes to vaccinate or the hyperedges to close, best first
	Before Estimate // the spread without protection
	After  Estimate // the spread with it

	Choices []Choice // of every algorithm, with Greedy's first
	Runs    int      // that have measured them
	Notes   []string // what a reader must know before using the numbers

	report report
}

// Protect picks k nodes to vaccinate, or with Options.Hyperedges k hyperedges to close, so that the spread is low.
//
// A vaccinated node stays in its hyperedges, but is never infected, not even as a random seed. A closed hyperedge infects nobody,
// and a node that picks it stays at home in that step.
//
// The method is called Greedy. It adds the node or hyperedge that saves most, again and again, and then tries to replace
// each of them. There is no certificate, because the saving is not submodular.
//
// The baselines are Random, Acquaintance, Degree, Adaptive-H-Degree and Hypercore. For hyperedges they are Random and Size.
func Protect(ctx context.Context, h *hypergraph.Hypergraph, process spread.Process, k int, options ...Options) (*Protection, error) {
	o, err := check.One(options)
	switch {
	case err != nil:
		return nil, err
	case o.Certify || o.Confidence != 0:
		return nil, fault.Argumentf("protection has no certificate: %s", whyNoCertificate)
	case o.Objective != "":
		return nil, fault.Argumentf("an objective is only for sentinels: protection always lowers the spread")
	}
	q, err := newQuestion(ctx, h, process, k, o)
	if err != nil {
		return nil, err
	}
	problem := &blocking.Problem{Outbreak: q.outbreak, Hyperedges: o.Hyperedges, Terms: q.terms}
	m := method{
		baselines:  []seed.Algorithm{seed.Random{RNG: o.RNG}, seed.Acquaintance{RNG: o.RNG}, seed.Degree{}, seed.AdaptiveHDegree{}, seed.Hypercore{}},
		heuristics: []seed.Algorithm{seed.Degree{}, seed.AdaptiveHDegree{}},
		choose:     problem.Choose, measure: problem.Measure,
	}
	title := "Vaccination"
	if o.Hyperedges {
		title = "Closing hyperedges"
		m.baselines, m.heuristics = []seed.Algorithm{seed.Random{RNG: o.RNG}, seed.Size{}}, []seed.Algorithm{seed.Size{}}
	}
	a, err := q.answer(ctx, m)
	if err != nil {
		return nil, err
	}

	notes := []string{q.howMeasured(a.runs), "There is no certificate: " + whyNoCertificate + "."}
	switch {
	case !q.outbreak.UsersCode:
	case !o.Hyperedges:
		notes = append(notes, "This process is your own. An attempt to infect a vaccinated node fails, so the process must ask the State who is infected, and not keep its own list.")
	default:
		notes = append(notes, "This process is your own, and it notices a closed hyperedge only if it asks the State. "+
			"Expose, InfectedIn, Heads and Chance treat a closed hyperedge as empty, but h.Members does not.")
	}
	if o.Hyperedges {
		notes = append(notes, note.OnHyperedgeNumbers(h)...)
	}
	greedy := a.choices[0]
	return &Protection{
		Hypergraph: h, Process: q.process, Hyperedges: o.Hyperedges, Chosen: greedy.Chosen, Before: greedy.Curve[0], After: greedy.Outcome,
		Choices: a.choices, Runs: a.runs, Notes: append(notes, q.notes...),
		report: report{question: q, answer: a, title: q.describe(title), outcome: "spread"},
	}, nil
}

// Table returns a row for each algorithm, with the spread before and after protection.
func (p *Protection) Table() *table.Table {
	t := p.report.comparison([]string{"before", "after", "standard error", "saved"}, func(i int) []any {
		after := p.Choices[i].Outcome
		return []any{p.Before.Mean, after.Mean, after.StdErr, 100 * (1 - after.Mean/p.Before.Mean)}
	})
	t.Format("%.1f%%", "saved").Note(p.report.listChosen(map[bool]string{false: "vaccinates", true: "closes"}[p.Hyperedges]))
	t.Note(fmt.Sprintf("The spread before has the standard error "+p.report.format()+".", p.Before.StdErr))
	return withNotes(t, p.Notes)
}

// Picks returns a row for each node or hyperedge that Greedy has chosen, with the spread that is left once it is added.
func (p *Protection) Picks() *table.Table {
	return p.report.picks(map[bool]string{false: "Nodes to vaccinate", true: "Hyperedges to close"}[p.Hyperedges])
}

// String returns the table as text.
func (p *Protection) String() string { return p.Table().String() }
