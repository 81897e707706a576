package sweep

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"hyperseed/engine/dataset"
	"hyperseed/engine/format"
	"hyperseed/engine/support/own"
	"hyperseed/engine/support/paths"
)

// inputs records where the data and the code of a sweep came from, so that Verify can find them again.
// It is no part of the design. Each path is relative to the sweep's folder, and has forward slashes.
type inputs struct {
	Read  format.Options       `json:"read,omitzero"`
	Terms terms                `json:"goal,omitzero"`
	Data  map[string]dataInput `json:"data,omitempty"` // by the name of the source; a generator needs no entry
	Code  map[string]codeInput `json:"code,omitempty"` // by the hash that the points record
	// Files holds the SHA-256 of each file that the other fields name. For a folder, it holds "".
	Files map[string]string `json:"files,omitempty"`
	// FromCell says that the algorithms were defined in a cell, so their code is not recorded.
	FromCell bool `json:"from_cell,omitempty"`
}

// A dataInput has at most one of Named and Path. A hypergraph from a cell has neither.
type dataInput struct {
	Named  string     `json:"named,omitempty"`
	Path   string     `json:"path,omitempty"`
	Packed *packedHIF `json:"packed,omitempty"`
}

type codeInput struct {
	Snapshot string            `json:"snapshot"`
	Declared map[string]string `json:"declared,omitempty"` // the path of each declared file, by the path that the code gives
}

// options returns the options that may name a file, with or without an @ before its path.
func (in *inputs) options() []*string {
	options := []*string{&in.Read.NodeAttributes, &in.Read.HyperedgeAttributes, &in.Read.Susceptibility, &in.Terms.Values, &in.Terms.Costs}
	for _, list := range []*[]string{&in.Terms.Candidates, &in.Terms.Exclude, &in.Terms.Given} {
		*list = slices.Clone(*list)
		for i := range *list {
			options = append(options, &(*list)[i])
		}
	}
	return options
}

// recordInputs puts the grid's inputs in the manifest, and packs the user's data if the plan asks for that.
func (f *folder) recordInputs(ctx context.Context, g *grid) error {
	in, err := f.inputsOf(g)
	if err != nil {
		return err
	}
	f.keepPacked(g, in)
	if g.plan.Pack {
		if f.packing, err = f.pack(ctx, g, in); err != nil {
			return err
		}
	}
	before, _ := json.Marshal(f.Inputs) // every field of the inputs can be encoded
	now, _ := json.Marshal(in)
	f.Inputs, f.unsaved = in, f.unsaved || !bytes.Equal(before, now)
	return nil
}

// inputsOf returns the inputs of a grid that runs in the folder.
func (f *folder) inputsOf(g *grid) (*inputs, error) {
	plan, err := g.plan.from(".")
	dir, dirErr := filepath.Abs(f.dir)
	errs := []error{err, dirErr}
	in := &inputs{
		Read: plan.Read, Terms: plan.terms(), FromCell: len(plan.Own) > 0,
		Data: map[string]dataInput{}, Code: map[string]codeInput{}, Files: map[string]string{},
	}
	addFile := func(path string) string {
		name := filepath.ToSlash(relativeTo(dir, path))
		if in.Files[name] = ""; paths.IsRegular(path) {
			in.Files[name], err = hashOfFile(path)
			errs = append(errs, err)
		}
		return name
	}
	for _, option := range in.options() {
		if path := strings.TrimPrefix(*option, "@"); filepath.IsAbs(path) && paths.IsRegular(path) {
			*option = strings.TrimSuffix(*option, path) + addFile(path)
		}
	}
	for i, name := range plan.Data {
		if info, named := dataset.Lookup(name); named {
			in.Data[g.Sources[i].Name] = dataInput{Named: info.Name}
		} else {
			in.Data[g.Sources[i].Name] = dataInput{Path: addFile(name)}
		}
	}
	for _, file := range g.files {
		code := codeInput{Snapshot: snapshotOf(file.Source), Declared: map[string]string{}}
		for path, declared := range file.declared {
			code.Declared[path] = addFile(declared.place)
		}
		in.Code[file.hash()] = code
	}
	return in, errors.Join(errs...)
}

// relativeTo returns the path as seen from the folder. On Windows, a path on another drive stays absolute.
func relativeTo(dir, path string) string {
	if relative, err := filepath.Rel(dir, path); err == nil {
		return relative
	}
	return path
}

// A finder finds the files that the inputs of a folder name.
type finder struct {
	dir    string
	inputs inputs
	// elsewhere lists further files and folders in which to look.
	elsewhere []string
}

func (f *folder) finder(elsewhere ...string) finder {
	found := finder{dir: f.dir, elsewhere: elsewhere}
	if f.Inputs != nil {
		found.inputs = *f.Inputs
	}
	return found
}

// original returns where a recorded file was when the sweep ran, unless the folder has been moved away from it.
func (f finder) original(name string) string {
	path := filepath.FromSlash(name)
	if !filepath.IsAbs(path) {
		path = filepath.Join(f.dir, path)
	}
	path, _ = filepath.Abs(path)
	return path
}

// find returns a file that has the recorded hash. If there is none, it returns a file of the same name, which may still be
// read as the same data: for example, git may have changed its line ends. The caller checks what it reads.
func (f finder) find(name string) (string, error) {
	hash, base := f.inputs.Files[name], filepath.Base(filepath.FromSlash(name))
	places := []string{filepath.Join(f.dir, packedPath(name, hash))}
	for _, other := range f.elsewhere {
		places = append(places, other)
		// The file may be in a subfolder, as it was when the sweep ran.
		for parts := strings.Split(name, "/"); len(parts) > 0; parts = parts[1:] {
			if parts[0] != ".." {
				places = append(places, filepath.Join(other, filepath.Join(parts...)))
			}
		}
	}
	places = append(places, f.original(name), base)
	for _, place := range places {
		if actual, err := hashOfFile(place); err == nil && actual == hash {
			return place, nil
		}
	}
	for _, place := range places {
		if paths.Exists(place) && filepath.Base(place) == base {
			return place, nil
		}
	}
	if hash == "" {
		return "", missingError{fmt.Sprintf("the folder %s", base)}
	}
	return "", missingError{fmt.Sprintf("the file %s, whose SHA-256 is %s,", base, hash)}
}

// A missingError says that an input of a sweep cannot be found.
type missingError struct{ what string }

func (e missingError) Error() string { return e.what + " was not found" }

// options returns the options for reading and the terms of the goal, with the paths at which their files are now.
func (f finder) options() (format.Options, terms, error) {
	in := f.inputs
	for _, option := range in.options() {
		name := strings.TrimPrefix(*option, "@")
		if _, isFile := in.Files[name]; isFile {
			path, err := f.find(name)
			if err != nil {
				return in.Read, in.Terms, err
			}
			path, _ = filepath.Abs(path)
			*option = strings.TrimSuffix(*option, name) + path
		}
	}
	return in.Read, in.Terms, nil
}

// locateDeclared is an own.Locator for the snapshots in the folder.
func (f finder) locateDeclared(source own.Source, path string) (string, error) {
	for _, hash := range slices.Sorted(maps.Keys(f.inputs.Code)) {
		code := f.inputs.Code[hash]
		if name, declared := code.Declared[path]; declared && code.Snapshot == snapshotOf(source) {
			return f.find(name)
		}
	}
	return own.Beside(source, path)
}
