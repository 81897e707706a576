package sweep

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"hyperseed/engine/dataset"
	"hyperseed/engine/format"
	"hyperseed/engine/hypergraph"
	"hyperseed/engine/internal/digest"
	"hyperseed/engine/seed"
	"hyperseed/engine/support/own"
)

// A rebuilder makes the tasks for the saved points of a folder, without the plan. It goes by what each point
// records, so it works even if the defaults have changed since then, or if only a part of the data is at hand.
type rebuilder struct {
	*grid
	finder finder
	loaded map[int]error       // by source: whether it has been loaded, and how that went
	code   map[string]own.Code // by its hash
}

func newRebuilder(f *folder, elsewhere []string) *rebuilder {
	g := &grid{design: f.Design, code: f.Code, chosenRuns: f.Runs, processes: map[string]gridProcess{}, own: map[string]seed.Algorithm{}}
	g.Sources = slices.Clone(g.Sources)
	return &rebuilder{g, f.finder(elsewhere...), map[int]error{}, map[string]own.Code{}}
}

// A changedError says that an input was found, but is not the one from which the points were computed.
type changedError struct{ what string }

func (e changedError) Error() string { return e.what + " is not what the results were computed from" }

// taskFor returns the task that computes a saved point again.
func (b *rebuilder) taskFor(ctx context.Context, r record) (task, error) {
	at := b.place(r.Index)
	if _, tried := b.loaded[at.source]; !tried {
		b.loaded[at.source] = b.loadSource(ctx, at.source)
	}
	if err := cmp.Or(b.loaded[at.source], b.loadProcess(ctx, at, r.Point), b.loadAlgorithm(ctx, r.Point)); err != nil {
		return task{}, err
	}
	instances, err := b.instances(ctx, at)
	if err != nil {
		return task{}, err
	}
	if want := b.Sources[at.source].GoalSHA256; want != "" && at.replicate == 0 && hashOfTerms(instances[0].terms) != want {
		return task{}, changedError{"the goal"}
	}
	return b.task(at, instances), nil
}

func (b *rebuilder) loadSource(ctx context.Context, index int) (err error) {
	s := &b.Sources[index]
	if b.read, b.terms, err = b.finder.options(); err != nil {
		return err
	}
	if s.SHA256 == "" {
		s.generator, _ = generatorNamed(s.Name) // an unknown model is reported when the hypergraph is drawn
		return nil
	}
	input := b.finder.inputs.Data[s.Name]
	switch {
	case input.Packed != nil:
		if s.fixed, err = format.Read(ctx, b.finder.original(input.Packed.Path), input.Packed.Read); err == nil {
			s.fixed = s.fixed.WithName(input.Packed.Name)
		}
	case input.Named != "":
		s.fixed, err = dataset.Load(ctx, input.Named, b.read)
	case input.Path != "":
		s.fixed, err = b.readFile(ctx, input.Path)
		if missing, ok := errors.AsType[missingError](err); ok && b.finder.inputs.Files[input.Path] == "" { // a folder has no hash of its own
			err = missingError{fmt.Sprintf("%s, whose data_sha256 is %s,", missing.what, s.SHA256)}
		}
	default:
		s.fixed, err = b.search(ctx, *s)
	}
	if err == nil && digest.Of(s.fixed) != s.SHA256 {
		return changedError{"the data, as it is read now,"}
	}
	return err
}

func (b *rebuilder) readFile(ctx context.Context, name string) (*hypergraph.Hypergraph, error) {
	path, err := b.finder.find(name)
	if err != nil {
		return nil, err
	}
	if filepath.Base(path) == filepath.Base(name) {
		return format.Read(ctx, path, b.read)
	}
	// The file has been renamed. Its old name decides its format and the name of the hypergraph.
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	return format.ReadFrom(ctx, file, filepath.Base(name), b.read)
}

// search looks for a hypergraph whose origin is not recorded, because it comes from a cell or from the folder of a released
// version. It tries the named data set, the files that the user has given, and the files of that name near the folder.
func (b *rebuilder) search(ctx context.Context, s source) (*hypergraph.Hypergraph, error) {
	var candidates []string
	if _, named := dataset.Lookup(s.Name); named {
		candidates = append(candidates, s.Name)
	}
	for _, place := range slices.Concat(b.finder.elsewhere, []string{".", b.finder.original(".."), b.finder.original("../..")}) {
		if slices.Contains(b.finder.elsewhere, place) {
			candidates = append(candidates, place)
		}
		entries, _ := os.ReadDir(place) // a file has no entries
		for _, entry := range entries {
			if name := entry.Name(); len(name) > len(s.Name) && name[:len(s.Name)+1] == s.Name+"." {
				candidates = append(candidates, filepath.Join(place, name))
			}
		}
	}
	for _, candidate := range candidates {
		if h, err := dataset.Load(ctx, candidate); err == nil && digest.Of(h) == s.SHA256 {
			return h, nil
		}
	}
	return nil, cmp.Or[error](ctx.Err(), missingError{fmt.Sprintf("a hypergraph with the data_sha256 %s", s.SHA256)})
}

// loadProcess sets the process for a place from the parameters that its saved point records.
func (b *rebuilder) loadProcess(ctx context.Context, at place, p Point) error {
	code, err := b.loadCode(ctx, p.ProcessSHA256)
	if err != nil {
		return err
	}
	process, origin, err := code.FindProcess(p.Process)
	if err != nil {
		return err
	}
	setting, now := maps.Clone(p.parameters()), valuesOf(process)
	maps.DeleteFunc(setting, func(name string, value any) bool {
		return value == fromTheData || value == now[name] && (origin.Own || name != "steps")
	})
	if process, err = withSetting(process, setting); err != nil {
		return err
	}
	b.processes[b.Processes[at.process]] = gridProcess{Process: process, own: origin.Own}
	return nil
}

func (b *rebuilder) loadAlgorithm(ctx context.Context, p Point) error {
	if p.AlgorithmSHA256 == "" {
		return nil
	}
	code, err := b.loadCode(ctx, p.AlgorithmSHA256)
	if err == nil {
		b.own[p.Algorithm], _, err = code.FindAlgorithm(p.Algorithm, seed.Options{}, 0)
	}
	return err
}

// loadCode runs the folder's copy of the user's file that has the hash. For the hash "", it returns no code.
func (b *rebuilder) loadCode(ctx context.Context, hash string) (own.Code, error) {
	if code, loaded := b.code[hash]; loaded || hash == "" {
		return code, nil
	}
	sources, err := own.Read(b.snapshotFor(hash))
	if err != nil {
		return own.Code{}, missingError{fmt.Sprintf("the folder's copy of the code with the SHA-256 %s", hash)}
	}
	changed := changedError{filepath.Base(sources[0].Path) + ", or a file that it declares,"}
	if filepath.Base(filepath.Dir(sources[0].Path)) != shortHash(string(sources[0].Text)) {
		return own.Code{}, changed // this is found before the code runs
	}
	for _, name := range b.finder.inputs.Code[hash].Declared {
		if _, err := b.finder.find(name); err != nil {
			return own.Code{}, err
		}
	}
	files, code, err := loadFiles(ctx, sources, b.finder.locateDeclared)
	switch {
	case err != nil:
		return own.Code{}, err
	case files[0].hash() != hash:
		return own.Code{}, changed
	}
	b.code[hash] = code
	return code, nil
}

func (b *rebuilder) snapshotFor(hash string) string {
	if input, recorded := b.finder.inputs.Code[hash]; recorded {
		return b.finder.original(input.Snapshot)
	}
	dir := filepath.Join(b.finder.dir, sourcesFolder, fmt.Sprintf("%.16s", hash)) // a released version knew no declared files
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		if name := entry.Name(); filepath.Ext(name) == ".go" || len(entries) == 1 {
			return filepath.Join(dir, name)
		}
	}
	return dir
}
