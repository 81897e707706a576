package sweep

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"hyperseed/engine/support/paths"
)

// Update is like [Run], for a plan that you are still editing, as in a notebook. Run refuses a folder that
// holds the results of another plan or of other data. Update moves those results to the subfolder
// "earlier" instead, and says so in a note. If you undo your edit, Update moves them back.
func Update(ctx context.Context, plan Plan, dir string) (*Results, error) {
	g, err := newGrid(ctx, plan, gridOptions{})
	if err != nil {
		return nil, err
	}
	return g.update(ctx, dir)
}

func (g *grid) update(ctx context.Context, dir string) (*Results, error) {
	if dir == "" {
		return g.run(ctx, dir)
	}
	if err := g.prepareFor(ctx, dir); err != nil {
		return nil, err
	}
	notes, err := g.setOtherPlanAside(dir)
	if err != nil {
		return nil, err
	}
	if err := g.bringBack(dir); err != nil {
		return nil, err
	}
	return g.runIn(ctx, dir, notes)
}

// asideOf returns the subfolder of dir that keeps the results of a design while another design uses dir.
func asideOf(dir string, d design) string {
	return filepath.Join(dir, earlierFolder, "plan-"+d.fingerprint())
}

// setOtherPlanAside moves the sweep in dir to a subfolder, if that sweep has a different design. It then returns a note that says so.
func (g *grid) setOtherPlanAside(dir string) (notes []string, err error) {
	f, err := openFolder(dir)
	if errors.Is(err, fs.ErrNotExist) || err == nil && f.fingerprint == g.fingerprint() {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	aside := asideOf(dir, f.Design)
	if err := moveSweep(dir, aside); err != nil {
		return nil, err
	}
	return []string{fmt.Sprintf("The folder held the results of another plan, which differs in %s. They are now in %s.",
		f.Design.difference(g.design), aside)}, nil
}

// bringBack moves the grid's own results into dir, if they were set aside.
func (g *grid) bringBack(dir string) error {
	aside := asideOf(dir, g.design)
	if !paths.Exists(filepath.Join(aside, manifestFile)) {
		return nil
	}
	if _, err := openFolder(dir); errors.Is(err, fs.ErrNotExist) {
		if err := checkVacant(dir); err != nil {
			return err
		}
	}
	if err := moveSweep(aside, dir); err != nil {
		return err
	}
	_ = os.Remove(aside) // if the user has put files there, this fails and the files stay
	return nil
}

// moveSweep moves the files of a sweep to another folder, and leaves all other files. The manifest stays in both
// folders until everything else has moved. So after a crash, each file is still in a folder with the right manifest.
func moveSweep(from, to string) error {
	manifestPath := filepath.Join(from, manifestFile)
	f, err := openFolder(from)
	if err != nil {
		return err
	}
	if err := saveJSON(filepath.Join(to, manifestFile), f.manifest); err != nil {
		return err
	}
	for _, name := range []string{resultsFile, curvesFile, pointsFolder, sourcesFolder, packedFolder, batchesFolder} {
		if err := merge(filepath.Join(from, name), filepath.Join(to, name)); err != nil {
			return err
		}
	}
	return os.Remove(manifestPath)
}

// merge renames a file or a folder, if it exists. If the target is an existing folder, merge moves the entries into it.
func merge(from, to string) error {
	err := os.Rename(from, to)
	if err == nil || errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	entries, notFolder := os.ReadDir(from)
	if _, noTarget := os.Stat(to); notFolder != nil || noTarget != nil {
		return err
	}
	for _, entry := range entries {
		if err := merge(filepath.Join(from, entry.Name()), filepath.Join(to, entry.Name())); err != nil {
			return err
		}
	}
	return os.Remove(from)
}
