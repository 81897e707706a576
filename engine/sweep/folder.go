package sweep

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"hyperseed/engine/internal/horizon"
	"hyperseed/engine/support/atomicfile"
	"hyperseed/engine/support/paths"
)

const (
	pointsFolder = "points"
	resultsFile  = "results.csv"
	curvesFile   = "curves.csv"
)

// A record is the content of the file that stores one point.
type record struct {
	Format int    `json:"format"`
	Plan   string `json:"plan"` // the design's fingerprint
	Index  int    `json:"index"`
	Point
	// StoredSteps takes the place of the point's Steps in the file, where an unlimited T is a word.
	StoredSteps horizon.JSON `json:"steps"`
	// Refusal is why the algorithm picked no seeds in a benchmark.
	Refusal string `json:"refusal,omitempty"`
	// Failed says that Refusal describes an exception of a Python function. The next run of the sweep tries such a point again.
	Failed  bool   `json:"failed,omitempty"`
	Warning string `json:"warning,omitempty"` // the warning about the process on this hypergraph
	// AlgorithmNotes holds what the algorithm has said about its seeds.
	AlgorithmNotes []string `json:"algorithm_notes,omitempty"`
	// AttributesSHA256 is the hash of the data's attributes and hyperedge labels. It is set only if the point ran a user's file.
	AttributesSHA256 string `json:"attributes_sha256,omitempty"`
}

// A folder holds the saved points of one sweep.
type folder struct {
	dir string
	manifest
	fingerprint string
	unsaved     bool     // the manifest differs from its file
	news        []string // notes on what the present call has changed or reused; they are not saved
	packing     []string // notes on what the present call has not packed
}

// Load returns the results that are saved in a folder. The sweep need not be finished.
func Load(dir string) (*Results, error) {
	f, err := openExisting(dir)
	if err != nil {
		return nil, err
	}
	results, _, err := f.load()
	return results, err
}

// openExisting opens a folder that the user expects to hold a sweep.
func openExisting(dir string) (*folder, error) {
	f, err := openFolder(dir)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s holds no sweep: it has no %s", dir, manifestFile)
	}
	return f, err
}

// claim switches the folder to the grid's code, as adopt does, and returns the points that are then missing.
func (f *folder) claim(ctx context.Context, g *grid) (missing []int, err error) {
	f.refresh()
	earlier := f.Code
	if err := f.adopt(ctx, g); err != nil {
		return nil, err
	}
	if missing, err = f.discardFailures(); err != nil {
		return nil, err
	}
	f.news = slices.Concat(f.migrationNote(), g.edits(earlier, missing), g.attributeChanges(earlier.Attributes, missing), f.reuse(len(missing)), f.packing)
	return missing, nil
}

// discardFailures removes the points that have failed, and returns all the points that are then missing.
// An exception may have a cause outside the hashed code, such as a package that was not installed.
func (f *folder) discardFailures() (missing []int, err error) {
	records, missing, err := f.records()
	for _, r := range records {
		if !r.Failed {
			continue
		}
		if err := os.Remove(f.path(r.Index)); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return nil, err
		}
		missing = append(missing, r.Index)
	}
	slices.Sort(missing)
	return missing, err
}

func (f *folder) migrationNote() []string { return only(f.Migration != "", f.Migration) }

// reuse returns a note that says how many saved points are reused. It returns no note if none is reused.
func (f *folder) reuse(missing int) []string {
	all := f.Design.size()
	return only(missing < all, fmt.Sprintf("Reused %d of %d points, which were already saved in the folder.", all-missing, all))
}

// checkWritable returns an error if the results could not be saved. It is called before the work starts.
func (f *folder) checkWritable() error {
	return cmp.Or(atomicfile.Check(filepath.Join(f.dir, resultsFile)), atomicfile.Check(filepath.Join(f.dir, curvesFile)), atomicfile.Check(f.path(0)))
}

// refresh creates and removes a file among the points. An NFS client remembers which
// files did not exist, and a change to their folder makes the client look again.
func (f *folder) refresh() {
	points := filepath.Join(f.dir, pointsFolder)
	if !paths.Exists(points) {
		points = f.dir
	}
	_ = atomicfile.Check(filepath.Join(points, "refresh"))
}

// path returns the file of a point. If the point runs a user's code, the name includes a hash of that code and
// of the attributes that it can read. So a point that is computed after an edit does not replace the old point.
func (f *folder) path(index int) string {
	name := fmt.Sprintf("%06d", index)
	if at := f.Design.place(index); f.Code.runsAt(f.Design, at) {
		algorithm, process := f.Code.at(f.Design, at)
		key := algorithm + "/" + process
		if attributes := f.Code.attributesAt(f.Design, at); attributes != f.FirstAttributes[f.Design.Sources[at.source].Name] {
			key += "/" + attributes
		}
		name += "-" + shortHash(key)
	}
	return filepath.Join(f.dir, pointsFolder, name+".json")
}

func (f *folder) save(index int, r record) error {
	r.Format, r.Plan, r.Index = storedFormat, f.fingerprint, index
	r.StoredSteps = horizon.JSON(r.Steps)
	r.AttributesSHA256 = f.Code.attributesAt(f.Design, f.Design.place(index))
	err := saveJSON(f.path(index), r)
	if err != nil {
		if _, ok, _ := f.read(index); ok {
			return nil // another run of the same sweep has saved the point, and has removed our temporary file
		}
	}
	return err
}

// read returns a saved point. If the point's file is missing or damaged, ok is false.
func (f *folder) read(index int) (r record, ok bool, err error) {
	data, err := os.ReadFile(f.path(index))
	if errors.Is(err, fs.ErrNotExist) {
		return r, false, nil
	}
	if err != nil {
		return r, false, err
	}
	if json.Unmarshal(data, &r) != nil || r.Format != storedFormat {
		return r, false, nil
	}
	if r.Plan != f.fingerprint {
		return r, false, fmt.Errorf("%s belongs to another plan; move it away", f.path(index))
	}
	r.Steps = int(r.StoredSteps)
	k := f.Design.K
	whole := len(r.Curve) > 0 && len(r.StdErr) == len(r.Curve) && (k == 0 || len(r.Seeds) == k && len(r.Curve) == k)
	return r, r.Index == index && (whole || r.Refusal != ""), nil
}

// lacking returns the given points that are not saved yet.
func (f *folder) lacking(points []int) []int {
	return slices.DeleteFunc(slices.Clone(points), func(index int) bool {
		if index < 0 || index >= f.Design.size() {
			return true
		}
		_, ok, _ := f.read(index)
		return ok
	})
}

// records returns the saved points, and the indices of the missing ones.
func (f *folder) records() (records []record, missing []int, err error) {
	for index := range f.Design.size() {
		switch r, ok, err := f.read(index); {
		case err != nil:
			return nil, nil, err
		case ok:
			records = append(records, r)
		default:
			missing = append(missing, index)
		}
	}
	// Released versions did not store the generator. The tables of a sweep that they have finished stay as they were.
	if f.Design.Benchmark || slices.ContainsFunc(records, func(r record) bool { return r.Generator.Model != "" }) {
		for i, r := range records {
			if s := f.Design.Sources[f.Design.place(r.Index).source]; s.SHA256 == "" {
				records[i].Generator, _ = generatorNamed(s.Name)
			}
		}
	}
	return records, missing, nil
}

func (f *folder) load() (*Results, []int, error) {
	records, missing, err := f.records()
	if err != nil {
		return nil, nil, err
	}
	results := resultsOf(records, slices.Concat(f.Notes, f.news), f.DataNotes)
	results.Missing = len(missing)
	return results, missing, nil
}

// finish writes the tables of a complete sweep, and removes the temporary files that killed runs have left.
func (f *folder) finish() (*Results, error) {
	results, missing, err := f.load()
	if err != nil {
		return nil, err
	}
	if len(missing) > 0 {
		return nil, f.resumable(fmt.Errorf("%s has gone missing", f.path(missing[0])))
	}
	resultsErr := results.Details().Save(filepath.Join(f.dir, resultsFile))
	curvesErr := results.Curves().Save(filepath.Join(f.dir, curvesFile))
	if err := errors.Join(resultsErr, curvesErr); err != nil {
		return nil, f.resumable(err)
	}
	points := filepath.Join(f.dir, pointsFolder)
	partial, _ := fs.Glob(os.DirFS(points), ".partial-*")
	for _, name := range partial {
		_ = os.Remove(filepath.Join(points, name)) // a file that stays does no harm
	}
	return results, nil
}

func (f *folder) resumable(err error) error {
	return fmt.Errorf("%w; the finished points are kept in %s, and running the sweep again resumes it", err, f.dir)
}
