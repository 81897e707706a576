package benchmark

import (
	"cmp"
	"fmt"
	"math"
	"path/filepath"
	"slices"

	"hyperseed/engine/support/note"
	"hyperseed/engine/table"
)

// Table returns the spread of the seeds with its standard error, or their cost if the goal is to reach a share. It has
// a column for each hypergraph, and a row for each algorithm. The algorithm with the best mean rank comes first.
func (r *Report) Table() *table.Table {
	estimateOf := func(row Row) estimate {
		if r.ranksByCost() {
			return estimate{mean: row.Cost, stdErr: row.merit().StdErr(), mayBeExact: true}
		}
		return estimate{mean: row.Spread, stdErr: row.StdErr, mayBeExact: row.Runs == 1}
	}
	t := r.grid(cmp.Or(r.caption, r.measure()+" of "+r.setting()), "spread", true, func(row Row) any {
		var stdErrs []float64
		for _, other := range r.on(row.Data) {
			stdErrs = append(stdErrs, estimateOf(*other).stdErr)
		}
		cell := estimateOf(row)
		cell.decimals = decimalsFor(stdErrs)
		return cell
	})
	r.eachCell(t, func(i int, column string, row Row) {
		if row.Best {
			t.MarkCell(i, column)
		}
	})
	t.Note(r.errorNote())
	if r.hasRivals() {
		t.Note(r.rankNote())
	}
	r.withCommonNotes(t)
	for _, text := range r.Notes {
		noteOnce(t, text)
	}
	return t.Format("%.1f")
}

// AUC is like [Report.Table] for the area under each curve. It is blank if the goal is a budget or a share to reach.
func (r *Report) AUC() *table.Table {
	if r.K == 0 {
		return r.grid("AUC for "+r.setting(), "auc", false, func(Row) any { return nil }).Note("The curves have different lengths, so their areas cannot be compared.")
	}
	t := r.grid("AUC for up to "+r.setting(), "auc", false, func(row Row) any { return row.AUC }).Format("%.4f").
		Note("The area under the curve of spread against the number of seeds, as a share of the column's total." + r.replicatesNote(" The curve is the mean of %s."))
	if slices.Contains(r.Notes, note.ChosenTogether) {
		t.Note(note.ChosenTogether)
	}
	return r.withCommonNotes(t)
}

// Seconds is like [Report.Table] for the time to choose the seeds. The processor time stands in brackets.
func (r *Report) Seconds() *table.Table {
	t := r.grid("Seconds to choose "+r.setting(), "seconds", false, func(row Row) any { return row.Seconds })
	r.eachCell(t, func(i int, column string, row Row) {
		if !row.point.MadeElsewhere {
			t.ShowAs(i, column, timingOf(row).String())
		}
	})
	return r.withCommonNotes(t.Note(r.timeNote()))
}

// Guarantees is like [Report.Table] for the proven share of the optimum. It is blank unless the plan has Certify.
func (r *Report) Guarantees() *table.Table {
	t := r.grid("Proven share of the optimum for "+r.setting(), "guarantee", false, func(row Row) any {
		if !isCertified(row) {
			return nil
		}
		return math.Floor(1000*row.Guarantee) / 1000
	}).Format("%.3f").Note("Each certificate holds with 99% confidence." + r.replicatesNote(" A value is the mean of the certificates of %s."))
	return r.withCommonNotes(t)
}

// String returns the table of spreads as text.
func (r *Report) String() string { return r.Table().String() }

// newTable returns an empty table with two keys for LaTeX. The first key has the name of the
// benchmark's folder in it, so that the tables of two benchmarks can stand in one document.
func (r *Report) newTable(title, key string, columns ...string) *table.Table {
	keys := []string{"tab:" + key}
	if dir, err := filepath.Abs(r.dir); r.dir != "" && err == nil {
		keys = slices.Insert(keys, 0, fmt.Sprintf("tab:%s:%s", filepath.Base(dir), key))
	}
	return table.New(title, columns...).Labels(keys...)
}

// grid builds a table with a row for each algorithm and a column for each hypergraph.
func (r *Report) grid(title, key string, withRank bool, cell func(Row) any) *table.Table {
	columns := []string{"algorithm"}
	for _, data := range r.data {
		if data == "algorithm" || data == "mean rank" {
			data += " (data)"
		}
		columns = append(columns, data)
	}
	if withRank {
		columns = append(columns, "mean rank")
	}
	t := r.newTable(title, key, columns...)
	for i, data := range r.data {
		if title := r.title(data); title != data {
			t.ShowAs(-1, columns[1+i], title)
		}
		t.Cite(-1, columns[1+i], keysOf(r.referencesForData(data))...)
	}
	for at, algorithm := range r.ranked() {
		cells := make([]any, len(columns))
		cells[0] = r.label(algorithm)
		for i, data := range r.data {
			if row, ok := r.find(data, algorithm); ok {
				cells[1+i] = cell(row)
			}
		}
		if withRank {
			cells[len(cells)-1] = r.MeanRank(algorithm)
		}
		t.Add(cells...)
		r.markAndCite(t, at, "algorithm", algorithm)
	}
	return t
}

// eachCell visits the cells of a table from grid that hold a result.
func (r *Report) eachCell(t *table.Table, visit func(i int, column string, row Row)) {
	for i, algorithm := range r.ranked() {
		for d, data := range r.data {
			if row, found := r.find(data, algorithm); found {
				visit(i, t.Columns()[1+d], row)
			}
		}
	}
}

// markAndCite adds the marks and the citations of an algorithm to the cell that names it.
func (r *Report) markAndCite(t *table.Table, row int, column, algorithm string) {
	for _, m := range r.marks() {
		if slices.Contains(m.algorithms, algorithm) {
			t.Annotate(row, column, m.sign)
		}
	}
	t.Cite(row, column, keysOf(r.referencesForAlgorithm(algorithm))...)
}
