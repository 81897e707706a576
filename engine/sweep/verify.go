package sweep

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"

	"hyperseed/engine/internal/check"
	"hyperseed/engine/internal/csvdiff"
	"hyperseed/engine/progress"
	"hyperseed/engine/support/fault"
	"hyperseed/engine/support/paths"
	"hyperseed/engine/table"
	"hyperseed/engine/version"
)

// VerifyOptions is the optional last argument of [Verify].
type VerifyOptions struct {
	// Sample is how many points to compute again; 0 means all. RNG is the random seed that chooses them.
	Sample int
	RNG    uint64
	// Data lists files and folders in which to look for the data that the folder does not hold.
	Data []string

	_ struct{}
}

// A Verdict says what became of a saved result when it was computed again.
type Verdict string

// The verdicts. Running times are never compared.
const (
	Identical  Verdict = "identical"   // the seeds and all the digits are the same
	Agrees     Verdict = "agrees"      // the difference is within the standard errors
	Differs    Verdict = "differs"     // the difference is larger, or an input has changed
	NotChecked Verdict = "not checked" // an input is missing, or could not be used
)

// A Finding is the verdict on one point, or on one file of the folder.
type Finding struct {
	Subject string  `json:"subject"`
	Verdict Verdict `json:"verdict"`
	Detail  string  `json:"detail,omitempty"`

	_ struct{}
}

// A Verification holds the findings on a folder of results.
type Verification struct {
	Findings []Finding
	Notes    []string

	_ struct{}
}

// Verify computes the points in the folder of a sweep again, and compares them with the saved points. It also compares
// the saved tables with the saved points. It needs no plan, and changes nothing in the folder.
//
// Verify runs the copies of the Go and Python files in the folder. So use it only on a folder whose code you trust.
func Verify(ctx context.Context, dir string, options ...VerifyOptions) (*Verification, error) {
	o, err := check.One(options)
	if err != nil {
		return nil, err
	}
	if o.Sample < 0 {
		return nil, fault.Argumentf("the sample is %d points, but must not be negative", o.Sample)
	}
	f, err := openExisting(dir)
	if err != nil {
		return nil, err
	}
	records, missing, err := f.records()
	if err != nil {
		return nil, err
	}
	v := &Verification{}
	if len(missing) > 0 {
		v.Notes = append(v.Notes, fmt.Sprintf("%d of the %d points are missing or damaged.", len(missing), f.Design.size()))
	}
	for _, index := range missing {
		if path := f.path(index); paths.Exists(path) {
			v.Findings = append(v.Findings, Finding{Subject: filepath.Base(path), Verdict: NotChecked, Detail: "the file of this point is damaged"})
		}
	}
	sample := v.sample(records, o)
	bar := progress.Start(ctx, "Verifying", int64(len(sample)))
	defer bar.Done()
	builder := newRebuilder(f, o.Data)
	unrepeatable := unrepeatableAmong(records)
	for _, r := range sample {
		if !f.Design.Benchmark { // such a sweep has checked only its first replicate
			r.Unrepeatable = unrepeatable[r.Algorithm]
		}
		finding := builder.verify(progress.With(ctx, nil), r, len(sample))
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		v.Findings = append(v.Findings, finding)
		bar.Add(1)
	}
	results := resultsOf(records, nil, nil)
	v.checkTable(filepath.Join(dir, resultsFile), results.Details())
	v.checkTable(filepath.Join(dir, curvesFile), results.Curves())
	if versions := results.versions(); len(versions) > 0 {
		v.Notes = append(v.Notes, fmt.Sprintf("The results come from hyperseed %s, and were checked with %s.", strings.Join(versions, " and "), version.String()))
	}
	return v, nil
}

func (v *Verification) sample(records []record, o VerifyOptions) (sample []record) {
	if o.Sample == 0 || o.Sample >= len(records) {
		return records
	}
	for _, i := range slices.Sorted(slices.Values(rand.New(rand.NewPCG(o.RNG, 0)).Perm(len(records))[:o.Sample])) {
		sample = append(sample, records[i])
	}
	v.Notes = append(v.Notes, fmt.Sprintf("Only a random sample of %d of the %d points was computed again.", o.Sample, len(records)))
	return sample
}

// checkTable adds a finding on a saved table, if that table exists.
func (v *Verification) checkTable(path string, fromPoints *table.Table) {
	finding := Finding{Subject: filepath.Base(path), Verdict: Identical}
	switch difference, err := csvdiff.File(path, fromPoints.CSV(), "spread"); {
	case errors.Is(err, fs.ErrNotExist):
		return
	case err != nil:
		finding.Verdict, finding.Detail = NotChecked, err.Error()
	case difference != "":
		finding.Verdict, finding.Detail = Differs, difference
	}
	v.Findings = append(v.Findings, finding)
}

// Count returns the number of findings with the verdict.
func (v *Verification) Count(verdict Verdict) (count int) {
	for _, finding := range v.Findings {
		if finding.Verdict == verdict {
			count++
		}
	}
	return count
}

// Table lists the findings, with the most serious first. It leaves out those that are identical and need no comment.
func (v *Verification) Table() *table.Table {
	t := table.New(v.summary(), "verdict", "subject", "detail")
	order := []Verdict{Differs, NotChecked, Agrees, Identical}
	for _, finding := range slices.SortedStableFunc(slices.Values(v.Findings), func(a, b Finding) int {
		return cmp.Compare(slices.Index(order, a.Verdict), slices.Index(order, b.Verdict))
	}) {
		if finding.Verdict != Identical || finding.Detail != "" {
			t.Add(string(finding.Verdict), finding.Subject, finding.Detail)
		}
	}
	for _, text := range v.Notes {
		t.Note(text)
	}
	return t
}

func (v *Verification) summary() string {
	text := fmt.Sprintf("%d identical, %d agree within their errors, %d differ", v.Count(Identical), v.Count(Agrees), v.Count(Differs))
	if count := v.Count(NotChecked); count > 0 {
		text += fmt.Sprintf(", %d not checked", count)
	}
	return text
}

// String returns the table as text.
func (v *Verification) String() string {
	if t := v.Table(); t.NumRows() > 0 {
		return t.String()
	}
	return strings.Join(append([]string{v.summary()}, v.Notes...), "\n")
}
