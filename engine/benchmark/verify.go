package benchmark

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"hyperseed/engine/internal/check"
	"hyperseed/engine/internal/csvdiff"
	"hyperseed/engine/support/paths"
	"hyperseed/engine/sweep"
)

// Verify is [sweep.Verify] for the folder of a benchmark, which it also checks against the report's tables.
// Given the folder of a plain sweep, it only calls sweep.Verify.
func Verify(ctx context.Context, dir string, options ...sweep.VerifyOptions) (*sweep.Verification, error) {
	o, err := check.One(options)
	if err != nil {
		return nil, err
	}
	saved, err := readRecord(dir)
	if errors.Is(err, fs.ErrNotExist) { // release ac35e68 wrote no record, and an unfinished benchmark has none yet
		if !paths.Exists(filepath.Join(dir, sweepFolder)) {
			return sweep.Verify(ctx, dir, o)
		}
		saved, err = record{Sweeps: []string{sweepFolder}}, nil
	}
	if err != nil {
		return nil, err
	}
	if len(saved.Sweeps) == 0 {
		return nil, fmt.Errorf("%s holds a report without its points, so it cannot be computed again. "+
			"That happens if the process was defined in a cell: put it in a file, and name that file in With", dir)
	}
	all := &sweep.Verification{}
	points := map[string]*sweep.Results{sweepFolder: {}, cellFolder: {}}
	for _, name := range saved.Sweeps {
		if points[name] == nil {
			return nil, fmt.Errorf("%s names the unknown folder %q", filepath.Join(dir, recordFile), name)
		}
		part, err := sweep.Verify(ctx, filepath.Join(dir, name), o)
		if err == nil {
			points[name], err = sweep.Load(filepath.Join(dir, name))
		}
		if err != nil {
			return nil, err
		}
		if missing := points[name].Missing; missing > 0 && paths.Exists(filepath.Join(dir, pageFile)) {
			all.Findings = append(all.Findings, sweep.Finding{
				Subject: name, Verdict: sweep.NotChecked, Detail: fmt.Sprintf("the report rests on points that are missing: %d", missing),
			})
		}
		for _, finding := range part.Findings {
			if filepath.Ext(finding.Subject) == ".csv" {
				finding.Subject = name + "/" + finding.Subject
			}
			all.Findings = append(all.Findings, finding)
		}
		for _, text := range part.Notes {
			all.Notes = appendNew(all.Notes, text)
		}
	}
	report, err := newReport(sweep.Plan{}, points[sweepFolder], points[cellFolder], Options{})
	if err != nil {
		return all, nil //nolint:nilerr // without any point, there is nothing to compare the tables with
	}
	all.Findings = append(all.Findings, report.checkCSV(dir, saved.Format == 0)...)
	if report.released && saved.Format == 0 {
		all.Notes = append(all.Notes, "The LaTeX tables were not checked, because release ac35e68 kept no record of them.")
	} else {
		all.Findings = append(all.Findings, saved.checkLaTeX(dir)...)
	}
	return all, nil
}

// checkCSV compares the saved CSV files with those that the points give now.
func (r *Report) checkCSV(dir string, isReleased bool) (findings []sweep.Finding) {
	for _, o := range r.ownOutputs() {
		if filepath.Ext(o.name) != ".csv" {
			continue
		}
		path, report, needed := filepath.Join(dir, o.name), r, "spread"
		if o.name == testsFile {
			report, needed = r.highlightingAsIn(path), "wins"
		}
		finding := sweep.Finding{Subject: o.name, Verdict: sweep.Identical}
		switch difference, err := csvdiff.File(path, o.table(report).CSV(), needed); {
		case errors.Is(err, fs.ErrNotExist):
			continue
		case err != nil:
			finding.Verdict, finding.Detail = sweep.NotChecked, err.Error()
		case difference != "" && isReleased && r.lacksAnAlgorithmOf(filepath.Join(dir, resultsFile)):
			finding.Verdict, finding.Detail = sweep.NotChecked, "it has rows of an algorithm from a cell, whose points an earlier version of hyperseed did not save"
		case difference != "":
			finding.Verdict, finding.Detail = sweep.Differs, difference
		}
		findings = append(findings, finding)
	}
	return findings
}

// highlightingAsIn returns the report with the methods that a saved table of tests has.
func (r *Report) highlightingAsIn(tests string) *Report {
	changed, methods := *r, csvdiff.Column(tests, "method")
	changed.highlighted = slices.DeleteFunc(slices.Clone(r.algorithms), func(name string) bool {
		return !slices.Contains(methods, name) && !slices.Contains(methods, "'"+name) // an apostrophe protects a name from spreadsheets
	})
	if len(methods) == 0 { // no baseline is left if every algorithm is highlighted
		changed.highlighted = r.algorithms
	}
	return &changed
}

func (r *Report) lacksAnAlgorithmOf(results string) bool {
	return slices.ContainsFunc(csvdiff.Column(results, "algorithm"), func(name string) bool { return r.algorithmNamed(name) == "" })
}

func (saved record) checkLaTeX(dir string) (findings []sweep.Finding) {
	for _, o := range outputs() {
		if filepath.Ext(o.name) != ".tex" {
			continue
		}
		latex, err := os.ReadFile(filepath.Join(dir, o.name))
		if err != nil {
			continue // users may move a table into their paper
		}
		finding := sweep.Finding{Subject: o.name, Verdict: sweep.Identical}
		if written, recorded := saved.Rows[o.name]; !recorded {
			finding.Verdict, finding.Detail = sweep.NotChecked, "its record in "+recordFile+" is missing"
		} else if edit := editTo(written, rowsOf(string(latex))); edit != "" {
			finding.Verdict, finding.Detail = sweep.Differs, edit
		}
		findings = append(findings, finding)
	}
	return findings
}
