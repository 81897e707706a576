// Generate writes the files under stdlib/internal/data and the subpackages of
// stdlib/internal/symbols. For each importable package these are its export
// data (.types), its doc comments (.txt) and its compiled values (.gen.go).
// It runs in the stdlib folder, and imports none of what it writes.
package main

import (
	"bytes"
	"fmt"
	"io/fs"
	"log"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"slices"

	"golang.org/x/tools/go/gcexportdata"

	"hyperseed/stdlib/internal/symbols"
)

// versionFile names the Go release whose standard library the files describe.
const versionFile = "data/VERSION"

func main() {
	log.SetFlags(0)
	log.SetPrefix("generate: ")
	debug.SetGCPercent(400)
	files, err := generate()
	if err == nil {
		err = update("internal", files)
	}
	if err != nil {
		log.Fatal(err)
	}
}

// generate returns the contents of the files, by their path in stdlib/internal.
func generate() (map[string][]byte, error) {
	paths, err := importable()
	if err != nil {
		return nil, err
	}
	paths = append(paths, "builtin")
	sources, err := load(paths)
	if err != nil {
		return nil, err
	}
	if sources["syscall"], err = loadPortableSyscall(); err != nil {
		return nil, err
	}
	files := map[string][]byte{versionFile: []byte(runtime.Version() + "\n")}
	for _, path := range paths {
		s, name := sources[path], symbols.FileName(path)
		files["data/"+name+".txt"] = docFile(path, s.files)
		if s.types == nil {
			continue
		}
		// Without a file set the data has no positions, and so holds no paths
		// and does not change when code moves.
		var exported bytes.Buffer
		if err := gcexportdata.Write(&exported, nil, s.types); err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		files["data/"+name+".types"] = exported.Bytes()
		if files["symbols/"+group(path)+"/"+name+".gen.go"], err = symbolFile(s.types); err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
	}
	return files, nil
}

// stale returns the files under dir that are missing, different or left over.
func stale(dir string, files map[string][]byte) []string {
	var names []string
	for _, name := range slices.Sorted(maps.Keys(files)) {
		if old, err := os.ReadFile(filepath.Join(dir, name)); err != nil || !bytes.Equal(old, files[name]) {
			names = append(names, name)
		}
	}
	for _, pattern := range []string{"data/*", "symbols/*/*.gen.go"} {
		existing, _ := fs.Glob(os.DirFS(dir), pattern) // fails only on a bad pattern
		for _, name := range existing {
			if files[name] == nil {
				names = append(names, name)
			}
		}
	}
	return names
}

func update(dir string, files map[string][]byte) error {
	for _, name := range stale(dir, files) {
		path := filepath.Join(dir, name)
		if files[name] == nil {
			if err := os.Remove(path); err != nil {
				return err
			}
			continue
		}
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			return err
		}
		if err := os.WriteFile(path, files[name], 0o644); err != nil {
			return err
		}
	}
	return nil
}
