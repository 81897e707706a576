package benchmark

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"hyperseed/engine/internal/paired"
	"hyperseed/engine/internal/ranktest"
	"hyperseed/engine/internal/references"
	"hyperseed/engine/table"
)

// Tests holds the tests that compare the algorithms across the data sets, as Demšar (2006) recommends them.
// With only one data set, every statistic and p-value is NaN.
type Tests struct {
	// Friedman is the χ² statistic of Friedman's test of whether all algorithms have the same mean rank, and FriedmanP is its p-value.
	Friedman, FriedmanP float64
	// CriticalDifference is the smallest difference of two mean ranks that is significant by Nemenyi's test.
	CriticalDifference float64
	// Pairs compares each of your methods with each baseline.
	Pairs []Pair

	report *Report
	// complete lists the algorithms that have a result on every data set, and meanRanks holds their mean ranks among themselves.
	complete  []string
	meanRanks []float64
}

// A Pair compares a method with a baseline, on the data sets on which both have a result.
type Pair struct {
	Method, Baseline string
	// A win or a loss is a data set on which the difference is significant. Any other data set is a tie.
	Wins, Ties, Losses int
	// W is the statistic of Wilcoxon's signed-rank test, and P is its two-sided p-value.
	// HolmP is P after Holm's correction for all the baselines of the method.
	W, P, HolmP float64

	_ struct{}
}

// Tests tests the differences between the algorithms across the data sets. If you have no method of
// your own, and have not called [Report.Highlighting], the algorithm with the best mean rank takes its place.
func (r *Report) Tests() *Tests {
	t := &Tests{Friedman: math.NaN(), FriedmanP: math.NaN(), CriticalDifference: math.NaN(), report: r}
	t.rankComplete()
	methods := r.ours()
	if len(methods) == 0 {
		methods = r.ranked()[:1]
	}
	for _, method := range methods {
		t.Pairs = append(t.Pairs, r.pairsOf(method, methods)...)
	}
	return t
}

// rankComplete makes Friedman's test. A missing result says nothing about an algorithm's quality, so such an algorithm is left out.
func (t *Tests) rankComplete() {
	r := t.report
	t.complete = slices.DeleteFunc(r.ranked(), func(algorithm string) bool {
		return slices.ContainsFunc(r.data, func(data string) bool { _, found := r.find(data, algorithm); return !found })
	})
	t.meanRanks = make([]float64, len(t.complete))
	var ranks [][]float64
	for _, data := range r.data {
		var rows []*Row
		for _, algorithm := range t.complete {
			row, _ := r.find(data, algorithm)
			rows = append(rows, &row)
		}
		ranks = append(ranks, r.ranksAmong(rows))
		for i, rank := range ranks[len(ranks)-1] {
			t.meanRanks[i] += rank
		}
	}
	for i := range t.meanRanks {
		t.meanRanks[i] /= float64(len(r.data))
	}
	if len(r.data) > 1 && len(t.complete) > 1 {
		t.Friedman, t.FriedmanP = ranktest.Friedman(ranks)
		t.CriticalDifference = ranktest.CriticalDifference(len(t.complete), len(r.data))
	}
}

// pairsOf compares a method with each algorithm that is not one of the methods.
func (r *Report) pairsOf(method string, methods []string) (pairs []Pair) {
	// A match is the test of one pair on one data set.
	type match struct {
		pair int
		paired.Test
	}
	var matches []match
	var matchPs, pairPs []float64
	for _, baseline := range slices.DeleteFunc(r.ranked(), func(name string) bool { return slices.Contains(methods, name) }) {
		var differences []float64
		for _, data := range r.data {
			ours, hasOurs := r.find(data, method)
			if theirs, hasTheirs := r.find(data, baseline); hasOurs && hasTheirs {
				test := paired.Compare(ours.merit(), theirs.merit())
				matches, matchPs, differences = append(matches, match{len(pairs), test}), append(matchPs, test.P), append(differences, test.Mean)
			}
		}
		pair := Pair{Method: method, Baseline: baseline, W: math.NaN(), P: math.NaN(), HolmP: math.NaN()}
		if len(differences) > 1 {
			pair.W, pair.P = ranktest.Wilcoxon(differences)
			pairPs = append(pairPs, pair.P)
		}
		pairs = append(pairs, pair)
	}
	for i, significant := range paired.Holm(matchPs) {
		switch pair := &pairs[matches[i].pair]; {
		case !significant:
			pair.Ties++
		case matches[i].Mean > 0:
			pair.Wins++
		default:
			pair.Losses++
		}
	}
	adjusted := paired.HolmAdjusted(pairPs)
	for i := range pairs {
		if !math.IsNaN(pairs[i].P) {
			pairs[i].HolmP, adjusted = adjusted[0], adjusted[1:]
		}
	}
	return pairs
}

// Table returns a row for each pair, with Friedman's test in a note.
func (t *Tests) Table() *table.Table {
	r := t.report
	var methods []string
	for _, pair := range t.Pairs {
		methods = appendNew(methods, pair.Method)
	}
	subject, columns := "Our methods", []string{"method", "baseline", "wins", "ties", "losses", "p", "Holm p"}
	if len(methods) == 1 {
		subject, columns = r.figureLabel(methods[0]), columns[1:]
	}
	tab := r.newTable(fmt.Sprintf("%s against each baseline, for %s", subject, r.setting()), "tests", columns...)
	for i, pair := range t.Pairs {
		cells := []any{r.label(pair.Method), r.label(pair.Baseline), pair.Wins, pair.Ties, pair.Losses, probability(pair.P), probability(pair.HolmP)}
		tab.Add(cells[len(cells)-len(columns):]...)
		r.markAndCite(tab, i, "baseline", pair.Baseline)
		if len(methods) > 1 {
			r.markAndCite(tab, i, "method", pair.Method)
		}
		if pair.HolmP <= paired.Level {
			tab.MarkCell(i, "Holm p")
		}
	}
	tab.CitingNote("A win or a loss is a data set on which the difference is significant at the 5% level, by t-tests with Holm's correction.", keysOf(references.OfMethod("holm"))...)
	if len(r.data) == 1 {
		tab.Note("The tests across data sets need at least two data sets.")
		return r.withCommonNotes(tab)
	}
	tab.CitingNote(fmt.Sprintf("The p-value is for the differences in %s across the data sets, from Wilcoxon's two-sided signed-rank test.",
		strings.ToLower(r.measure())), keysOf(references.OfMethod("wilcoxon"))...)
	tab.Note("Holm p is corrected for the number of baselines, and is marked if it is at most 0.05.")
	for _, text := range t.cautions(len(t.Pairs) / max(len(methods), 1)) {
		tab.Note(text)
	}
	if !math.IsNaN(t.Friedman) {
		tab.CitingNote(t.friedmanNote(), keysOf(references.OfMethod("friedman"), references.OfMethod("demsar"))...)
	}
	return r.withCommonNotes(tab)
}

// String returns the table as text.
func (t *Tests) String() string { return t.Table().String() }

// cautions returns the notes that keep a reader from misreading Wilcoxon's tests.
func (t *Tests) cautions(baselines int) (notes []string) {
	// If a method wins on all of n data sets, p is 2/2ⁿ.
	if needed := int(math.Ceil(math.Log2(2 * float64(baselines) / paired.Level))); baselines > 0 && len(t.report.data) < needed {
		notes = append(notes, fmt.Sprintf("With only %d data sets, no Holm p can be significant, even for a method that always wins. That takes at least %d data sets, or fewer baselines.",
			len(t.report.data), needed))
	}
	if len(t.report.ours()) == 0 && baselines > 0 {
		notes = append(notes, "The method was chosen because it has the best mean rank, so these tests favour it.")
	}
	return notes
}

func (t *Tests) friedmanNote() string {
	p := "p = " + probability(t.FriedmanP).String()
	if t.FriedmanP < smallestShown {
		p = "p " + probability(t.FriedmanP).String()
	}
	text := fmt.Sprintf("Friedman's test of the ranks of %d algorithms on %d data sets gives χ² = %.1f, with %s. By Nemenyi's test at the 5%% level, the critical difference of mean ranks is %.2f.",
		len(t.complete), len(t.report.data), t.Friedman, p, t.CriticalDifference)
	if lacking := t.incomplete(); len(lacking) > 0 {
		text = "An algorithm that lacks a result is left out of the next test (" + strings.Join(lacking, ", ") + "). " + text
	}
	return text
}

func (t *Tests) incomplete() []string {
	return slices.DeleteFunc(t.report.ranked(), func(name string) bool { return slices.Contains(t.complete, name) })
}

// tidy returns the table that is saved as tests.csv.
func (t *Tests) tidy() *table.Table {
	tab := table.New("", "method", "baseline", "wins", "ties", "losses", "w", "p", "holm_p", "friedman", "friedman_p", "critical_difference")
	for _, p := range t.Pairs {
		tab.Add(p.Method, p.Baseline, p.Wins, p.Ties, p.Losses, p.W, p.P, p.HolmP, t.Friedman, t.FriedmanP, t.CriticalDifference)
	}
	return tab
}
