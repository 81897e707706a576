package outbreak

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"hyperseed/engine/internal/goal"
	"hyperseed/engine/support/note"
	"hyperseed/engine/support/plural"
	"hyperseed/engine/table"
)

// A report holds what the tables of both questions need. It is not changed once the question has been answered.
type report struct {
	*question
	answer
	title   string
	outcome string // the name of the column
}

// formatFor returns a format with enough decimals for two digits of the standard error, but from two to five.
func formatFor(e Estimate) string {
	decimals := 2.0
	if e.StdErr > 0 {
		decimals = min(max(1-math.Floor(math.Log10(e.StdErr)), 2), 5)
	}
	return fmt.Sprintf("%%.%.0ff", decimals)
}

func (r *report) format() string { return formatFor(r.choices[0].Outcome) }

// labelsInNote is the most labels that the note under a table lists.
const labelsInNote = 30

// comparison returns a table with a row for each algorithm. The function gives the cells of the named columns, which show the outcomes.
func (r *report) comparison(columns []string, cells func(i int) []any) *table.Table {
	columns = append([]string{"algorithm"}, columns...)
	if len(r.choices) > 1 {
		columns = append(columns, "minus Greedy", "its standard error")
	}
	if r.Costs != nil {
		columns = append(columns, "chosen", "cost")
	}
	t := table.New(r.title, append(columns, "seconds")...)
	for i, c := range r.choices {
		row := append([]any{c.Algorithm}, cells(i)...)
		switch {
		case i > 0:
			row = append(row, c.Difference.Mean, c.Difference.StdErr)
		case len(r.choices) > 1:
			row = append(row, nil, nil)
		}
		if r.Costs != nil {
			row = append(row, len(c.Chosen), c.Cost)
		}
		t.Add(append(row, c.Seconds)...)
	}
	t.Format(r.format()).Format("%.3f", "seconds")
	if r.Costs != nil {
		t.Format("%.10g", "cost")
	}
	return t
}

// listChosen returns a sentence that names Greedy's choice.
func (r *report) listChosen(verb string) string {
	labels := r.items.Labels(r.choices[0].Chosen)
	switch more := len(labels) - labelsInNote; {
	case len(labels) == 0:
		return fmt.Sprintf("Greedy %s nothing, because no candidate is of use.", verb)
	case more > 0:
		return fmt.Sprintf("Greedy %s %s, and %d more.", verb, strings.Join(labels[:labelsInNote], ", "), more)
	}
	return fmt.Sprintf("Greedy %s %s.", verb, strings.Join(labels, ", "))
}

// picks returns a row for each of Greedy's picks, with the outcome up to that pick.
func (r *report) picks(title string) *table.Table {
	columns := []string{"rank", r.noun(), r.outcome, "standard error"}
	if r.Costs != nil {
		columns = append(columns, "cost")
	}
	if r.Hyperedges {
		columns = append(columns, "members")
	}
	t, greedy := table.New(title, columns...), r.choices[0]
	for i, item := range greedy.Chosen {
		row := []any{i + 1, r.items.Label(item), greedy.Curve[i+1].Mean, greedy.Curve[i+1].StdErr}
		if r.Costs != nil {
			row = append(row, r.Costs[item])
		}
		if r.Hyperedges {
			row = append(row, note.Members(r.h, item))
		}
		t.Add(row...)
	}
	return t.Format(r.format(), r.outcome, "standard error")
}

// describe returns the title of a result, which starts with the given words.
func (q *question) describe(what string) string {
	limit := goal.Goal{K: q.goal.K, Budget: q.Budget}.Describe()
	return fmt.Sprintf("%s on %s, for %s", what, cmp.Or(q.h.Name(), "the hypergraph"), limit)
}

// howMeasured returns the note on the runs that have measured the choices.
func (q *question) howMeasured(runs int) string {
	if q.outbreak.IsCertain() {
		return fmt.Sprintf("The outbreak starts from %s, under %v, and makes no random choices.", q.start(), q.process)
	}
	return fmt.Sprintf("The outbreak starts from %s, under %v. The numbers are means over %s that the choice has not seen.",
		q.start(), q.process, plural.Count(runs, "run"))
}

func withNotes(t *table.Table, notes []string) *table.Table {
	for _, text := range notes {
		t.Note(text)
	}
	return t
}
