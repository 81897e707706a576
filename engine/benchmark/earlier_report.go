package benchmark

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"hyperseed/engine/internal/csvdiff"
	"hyperseed/engine/support/atomicfile"
)

// keepEarlierReport copies the report in dir to a subfolder, if it was made from other data than r. Such a
// report cannot be made again, because the data has changed, or because hyperseed now reads the data differently.
// The result is a note that says where the copy is.
func (r *Report) keepEarlierReport(dir string) (notes []string, err error) {
	results, err := os.ReadFile(filepath.Join(dir, resultsFile))
	if errors.Is(err, fs.ErrNotExist) || err == nil && !r.hasOtherDataThan(filepath.Join(dir, resultsFile)) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	aside := filepath.Join(dir, "earlier", fmt.Sprintf("report-%.8x", sha256.Sum256(results)))
	for _, output := range outputs() {
		content, err := os.ReadFile(filepath.Join(dir, output.name))
		if err == nil {
			err = atomicfile.Write(filepath.Join(aside, output.name), content)
		}
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return nil, err
		}
	}
	return []string{fmt.Sprintf("The earlier report was made from other data. It is now in %s.", aside)}, nil
}

// hasOtherDataThan reports whether a saved results.csv has a row on a hypergraph that is not in r.
func (r *Report) hasOtherDataThan(results string) bool {
	return slices.ContainsFunc(csvdiff.Column(results, "data_sha256"), func(hash string) bool {
		return !r.any(func(row Row) bool { return row.point.DataSHA256 == hash })
	})
}
