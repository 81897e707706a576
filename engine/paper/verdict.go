package paper

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"hyperseed/engine/table"
)

// A Ruling says how far the evidence bears a claim out.
type Ruling string

// The rulings. Each claim is tried on several cases, such as the data sets.
const (
	Holds       Ruling = "holds"         // in every case, or in three quarters if the claim says "most"
	HoldsInPart Ruling = "holds in part" // in more cases than it fails
	DoesNotHold Ruling = "does not hold"
	NotTested   Ruling = "not tested" // the evidence has no case for it
)

// A Verdict is the ruling on one of the paper's claims.
type Verdict struct {
	Claim    string
	Ruling   Ruling
	Evidence string
}

// Verdicts lists the paper's claims in its own order.
type Verdicts []Verdict

// Table returns a row for each claim.
func (vs Verdicts) Table() *table.Table {
	t := table.New("Verdicts on the paper's claims", "claim", "verdict", "evidence")
	for _, v := range vs {
		t.Add(v.Claim, string(v.Ruling), v.Evidence)
	}
	return t.Note(fmt.Sprintf("A claim holds if it does in every case, or in three quarters where it says “most”. "+
		"It holds in part if it holds more often than it fails. A lead under %g%% is a tie.", 100*tieMargin))
}

// String returns the verdicts as text, with the evidence beneath each.
func (vs Verdicts) String() string {
	var lines []string
	for _, v := range vs {
		lines = append(lines, fmt.Sprintf("%s: %s\n    %s", v.Claim, v.Ruling, v.Evidence))
	}
	return strings.Join(lines, "\n")
}

// tieMargin keeps a lead that is too small to matter from deciding a claim.
const tieMargin = 0.005

// A tally counts the cases for and against a claim.
type tally struct {
	most    bool   // the claim allows exceptions
	cases   string // what a case is, in the plural
	measure string // what the values are
	format  string // of a value

	values        []float64
	supporting    int
	against, tied []string
}

// add records a case by its measured value. NaN means that it was not run.
func (t *tally) add(name string, value float64, supports bool) {
	if math.IsNaN(value) {
		return
	}
	t.values = append(t.values, value)
	if supports {
		t.supporting++
	} else {
		t.against = append(t.against, name)
	}
}

// addLead records a case by a relative lead, which supports the claim if positive.
func (t *tally) addLead(name string, lead float64) { t.addOrTie(name, 100*lead, lead) }

func (t *tally) addOrTie(name string, value, lead float64) {
	if math.Abs(lead) < tieMargin {
		t.values, t.tied = append(t.values, value), append(t.tied, name)
		return
	}
	t.add(name, value, lead > 0)
}

func leads(cases, measure string) *tally {
	return &tally{cases: cases, measure: measure, format: "%+.1f%%"}
}

func (t *tally) verdict(claim string) Verdict {
	all := len(t.values)
	ruling := DoesNotHold
	switch {
	case all == 0:
		return Verdict{claim, NotTested, "No results to try it on."}
	case t.supporting == all || t.most && 4*t.supporting >= 3*all:
		ruling = Holds
	case t.supporting > len(t.against):
		ruling = HoldsInPart
	}
	least, greatest := extremes(t.values)
	span := slices.Compact([]string{fmt.Sprintf(t.format, least), fmt.Sprintf(t.format, greatest)})
	evidence := fmt.Sprintf("True in %d of %d %s. %s: %s.", t.supporting, all, t.cases, t.measure, strings.Join(span, " to "))
	return Verdict{claim, ruling, evidence + listed("Tied", t.tied) + listed("False", t.against)}
}

// unnamed is the name of cases that are not worth listing.
const unnamed = ""

// listed names each case once, with a count if it comes up more than once.
func listed(heading string, names []string) string {
	if len(names) == 0 || names[0] == unnamed {
		return ""
	}
	var distinct []string
	count := map[string]int{}
	for _, name := range names {
		if count[name]++; count[name] == 1 {
			distinct = append(distinct, name)
		}
	}
	for i, name := range distinct {
		if count[name] > 1 {
			distinct[i] = fmt.Sprintf("%s (%d)", name, count[name])
		}
	}
	return fmt.Sprintf(" %s: %s.", heading, strings.Join(distinct, ", "))
}
