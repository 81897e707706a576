package sweep

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"

	"hyperseed/engine/support/atomicfile"
	"hyperseed/engine/support/paths"
	"hyperseed/engine/support/spelling"
	"hyperseed/engine/version"
)

// storedFormat is the version of the layout of a folder and of its files.
const storedFormat = 1

const manifestFile = "manifest.json"

// A manifest says which sweep a folder belongs to. Its Design never changes.
type manifest struct {
	Format  int      `json:"format"`
	Version string   `json:"version"` // the version of hyperseed that began the sweep
	Design  design   `json:"plan"`
	Notes   []string `json:"notes,omitempty"`
	Code    code     `json:"code,omitzero"`
	// FirstAttributes holds the hashes of the attributes that the user's code first ran on. These hashes are left out
	// of the names of the points' files, so the names are the same as in folders of release ac35e68.
	FirstAttributes attributeHashes `json:"first_attributes,omitempty"`
	// DataNotes holds the Notes of the points on each hypergraph, by the hypergraph's name.
	DataNotes map[string][]string `json:"data_notes,omitempty"`
	// Migration is a note on how the folder of a released version was updated, if it had to be.
	Migration string `json:"migration,omitempty"`
	// Runs holds the number of runs on each hypergraph, if hyperseed has chosen it. A later version might choose otherwise.
	Runs   map[string]int `json:"runs,omitempty"`
	Inputs *inputs        `json:"inputs,omitempty"`
}

func openFolder(dir string) (*folder, error) {
	path := filepath.Join(dir, manifestFile)
	data, err := os.ReadFile(path)
	// On a file system without hard links, another run may have created the file, but not yet filled it.
	for try := 0; err == nil && len(data) == 0 && try < 20; try++ {
		time.Sleep(100 * time.Millisecond)
		data, err = os.ReadFile(path)
	}
	if err != nil {
		return nil, err
	}
	f := &folder{dir: dir}
	err = json.Unmarshal(data, &f.manifest)
	switch size := f.Design.size(); {
	case f.Format > storedFormat:
		return nil, fmt.Errorf("%s is in format %d, from hyperseed %s; this version reads format %d", dir, f.Format, f.Version, storedFormat)
	case err != nil, f.Format < 1, size < 1, size > maxPoints:
		return nil, fmt.Errorf("%s is not the manifest of a sweep; choose another folder", path)
	}
	f.fingerprint = f.Design.fingerprint()
	return f, nil
}

// openFor opens the folder for a grid, and creates the folder if it does not exist.
func openFor(ctx context.Context, dir string, g *grid) (*folder, error) {
	// Check this before reading the manifest. Another run of the same sweep writes its manifest
	// first, so if we then find no manifest, any files that we have seen come from other work.
	occupied := checkVacant(dir)
	f, err := openFolder(dir)
	if errors.Is(err, fs.ErrNotExist) {
		if occupied != nil {
			return nil, occupied
		}
		if err := g.chooseRuns(ctx); err != nil {
			return nil, err
		}
		first := manifest{
			Format: storedFormat, Version: version.String(), Design: g.design, Notes: g.notes(), DataNotes: g.dataNotes(),
			Code: g.code, FirstAttributes: g.code.Attributes, Runs: g.chosenRuns,
		}
		if err := saveFirst(filepath.Join(dir, manifestFile), first); err != nil {
			return nil, err
		}
		f, err = openFolder(dir)
	}
	if err != nil {
		return nil, err
	}
	if f.fingerprint != g.fingerprint() {
		remedy := "choose another folder"
		if spelling.Of(ctx) == spelling.Go {
			remedy += ", or call Update in place of Run, which sets the old results aside"
		}
		if f.Version != version.String() && !slices.EqualFunc(f.Design.Sources, g.Sources, func(a, b source) bool { return a.SHA256 == b.SHA256 }) {
			remedy += fmt.Sprintf(". The folder comes from hyperseed %s, which may have read the same file differently: see the page Upgrading of the manual", f.Version)
		}
		return nil, fmt.Errorf("%s holds the results of another plan, which differs in %s; %s", dir, f.Design.difference(g.design), remedy)
	}
	g.chosenRuns = f.Runs
	if f.FirstAttributes == nil && len(g.code.Attributes) > 0 {
		f.FirstAttributes, f.unsaved = g.assumedAttributes(), true
		f.Code.Attributes = f.FirstAttributes
	}
	return f, nil
}

func (g *grid) checkStorable() error {
	if g.fromCell {
		return errors.New(`a plan with Own algorithms or processes cannot be resumed safely: ` +
			`put them in a file and name it in With, or run the plan with the folder "" and save its table`)
	}
	return nil
}

// checkVacant refuses a folder that has files with the names that a sweep uses.
func checkVacant(dir string) error {
	for _, name := range []string{curvesFile, resultsFile, pointsFolder} {
		if paths.Exists(filepath.Join(dir, name)) {
			return fmt.Errorf("%s holds %s from other work; choose another folder", dir, name)
		}
	}
	return nil
}

// saveFirst saves value at path, unless a file is already there. If several callers try at once, exactly one succeeds.
// It uses a hard link, because creating a link is atomic even on NFS. Unlike a lock, a link needs no cleaning up after a crash.
func saveFirst(path string, value any) error {
	draft := path + "." + rand.Text()
	if err := saveJSON(draft, value); err != nil {
		return err
	}
	defer func() { _ = os.Remove(draft) }()
	if err := os.Link(draft, path); err == nil || errors.Is(err, fs.ErrExist) {
		return nil
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666) // FAT has no links
	if errors.Is(err, fs.ErrExist) {
		return nil
	}
	if err != nil {
		return err
	}
	if err = errors.Join(file.Close(), os.Rename(draft, path)); err != nil {
		_ = os.Remove(path)
	}
	return err
}

func saveJSON(path string, value any) error {
	data, err := json.Marshal(value)
	if err != nil {
		return err
	}
	return atomicfile.Write(path, append(data, '\n'))
}
