package benchmark

import (
	"bytes"
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"hyperseed/engine/figure"
	"hyperseed/engine/support/atomicfile"
	"hyperseed/engine/support/fault"
	"hyperseed/engine/support/paths"
	"hyperseed/engine/sweep"
	"hyperseed/engine/table"
)

const (
	pageFile    = "report.html"
	resultsFile = "results.csv"
	testsFile   = "tests.csv"
)

// An output is a file of a report.
type output struct {
	name string
	// One of the next three fields makes the content.
	table  func(*Report) *table.Table
	figure func(*Report) *figure.Panels
	write  func(r *Report, path string) error
	// applies, unless it is nil, says whether a report has this file.
	applies func(*Report) bool
	// isNew says that a report of release ac35e68 had no such file.
	isNew bool
}

// outputs lists the files of a report. The first two are written first, because checkFolder recognises a benchmark's folder by them.
func outputs() []output {
	text := func(of func(*Report) string) func(*Report, string) error {
		return func(r *Report, path string) error { return atomicfile.Write(path, []byte(of(r))) }
	}
	return []output{
		{name: recordFile, write: (*Report).saveRecord, isNew: true},
		{name: pageFile, write: (*Report).savePage},
		{name: resultsFile, table: (*Report).Tidy},
		{name: "curves.csv", table: (*Report).tidyCurves},
		{name: "replicates.csv", table: (*Report).Replicates, isNew: true},
		{name: testsFile, table: func(r *Report) *table.Table { return r.Tests().tidy() }, applies: (*Report).hasRivals, isNew: true},
		{name: "spread.tex", table: (*Report).Table},
		{name: "tests.tex", table: func(r *Report) *table.Table { return r.Tests().Table() }, applies: (*Report).hasRivals, isNew: true},
		{name: "auc.tex", table: (*Report).AUC, applies: func(r *Report) bool { return r.K > 0 }},
		{name: "seconds.tex", table: (*Report).Seconds},
		{name: "guarantee.tex", table: (*Report).Guarantees, applies: func(r *Report) bool { return r.any(isCertified) }},
		{name: "curves.pdf", figure: (*Report).Curves},
		{name: "gaps.pdf", figure: (*Report).Gaps, applies: (*Report).hasRivals, isNew: true},
		{name: "ranks.pdf", figure: (*Report).Ranks, applies: func(r *Report) bool { return r.Tests().CriticalDifference > 0 }, isNew: true},
		{name: "times.pdf", figure: (*Report).Times},
		{name: "benchmark.bib", write: text((*Report).BibTeX)},
		{name: "hyperseed.bib", write: text(func(*Report) string { return allBibTeX() }), isNew: true},
	}
}

func (r *Report) hasRivals() bool { return len(r.algorithms) > 1 }

// ownOutputs returns the files that the report has.
func (r *Report) ownOutputs() []output {
	return slices.DeleteFunc(outputs(), func(o output) bool { return o.applies != nil && !o.applies(r) })
}

// Save writes the report to a folder, as [Run] does. Call it after [Report.Highlighting] or [Report.WithRivals].
func (r *Report) Save(dir string) error {
	if dir == "" {
		return fault.Argumentf("a report needs a folder to be saved in")
	}
	if err := checkFolder(dir); err != nil {
		return err
	}
	saved := *r
	saved.Notes, saved.dir = r.savedNotes, dir
	if !sameFolder(dir, r.dir) {
		saved.sweeps = nil
	}
	for _, o := range outputs() {
		var err error
		switch path := filepath.Join(dir, o.name); {
		case o.applies != nil && !o.applies(r):
			_ = os.Remove(path) // an earlier report may have written this file
		case o.table != nil:
			err = o.table(&saved).Save(path)
		case o.figure != nil:
			err = figure.Save(o.figure(&saved), path)
		default:
			err = o.write(&saved, path)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func sameFolder(a, b string) bool {
	first, errFirst := os.Stat(a)
	second, errSecond := os.Stat(b)
	return cmp.Or(errFirst, errSecond) == nil && os.SameFile(first, second)
}

// checkFolder refuses a folder in which a report would replace files from other work, or in which it could not be saved.
func checkFolder(dir string) error {
	if dir == "" {
		return nil
	}
	_, noRecord := readRecord(dir)
	page, _ := os.ReadFile(filepath.Join(dir, pageFile))
	_, noSweep := sweep.Load(filepath.Join(dir, sweepFolder))
	isBenchmark := noSweep == nil || bytes.Contains(page, []byte(`content="hyperseed benchmark"`))
	for _, o := range outputs() {
		isOurs := noRecord == nil || isBenchmark && !o.isNew
		if paths.Exists(filepath.Join(dir, o.name)) && !isOurs {
			return fmt.Errorf("%s holds %s from other work; choose another folder", dir, o.name)
		}
	}
	for _, o := range outputs() {
		if err := atomicfile.Check(filepath.Join(dir, o.name)); err != nil {
			return err
		}
	}
	return nil
}
