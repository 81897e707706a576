package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
)

// A listed package is what go list says of it.
type listed struct {
	ImportPath, Name, Dir string
	GoFiles, Imports      []string
	ImportMap             map[string]string
	Error                 *struct{ Err string }
}

// goList describes packages as they are on linux/amd64, so that every machine
// generates the same files. It compiles nothing, and tolerates broken packages:
// the old generated files may be among them.
func goList(args ...string) ([]listed, error) {
	flags := []string{"list", "-e", "-json=ImportPath,Name,Dir,GoFiles,Imports,ImportMap,Error"}
	cmd := exec.Command("go", append(flags, args...)...)
	cmd.Env = append(os.Environ(), "GOOS=linux", "GOARCH=amd64", "CGO_ENABLED=0")
	cmd.Stderr = os.Stderr
	out, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("go list: %w", err)
	}
	var packages []listed
	for decoder := json.NewDecoder(bytes.NewReader(out)); decoder.More(); {
		var p listed
		if err := decoder.Decode(&p); err != nil {
			return nil, fmt.Errorf("go list: %w", err)
		}
		packages = append(packages, p)
	}
	return packages, nil
}

// A source is a package's syntax and the types of its declarations.
type source struct {
	files []*ast.File
	types *types.Package
}

// load reads the packages at paths and all that they import. It checks
// declarations only, which takes a fraction of the time of compiling.
func load(paths []string) (map[string]source, error) {
	packages, err := goList(append([]string{"-deps"}, paths...)...)
	if err != nil {
		return nil, err
	}
	fset := token.NewFileSet()
	sources := map[string]source{"unsafe": {types: types.Unsafe}}
	for _, p := range packages { // go list puts a package after its imports
		if p.ImportPath == "unsafe" {
			continue
		}
		if p.Error != nil {
			return nil, fmt.Errorf("%s: %s", p.ImportPath, p.Error.Err)
		}
		var s source
		if s.files, err = parse(fset, p, slices.Contains(paths, p.ImportPath)); err != nil {
			return nil, err
		}
		if p.ImportPath != "builtin" { // only documentation: it does not type-check
			config := types.Config{
				IgnoreFuncBodies: true,
				Sizes:            types.SizesFor("gc", "amd64"),
				Importer:         importer{sources, p.ImportMap},
			}
			if s.types, err = config.Check(p.ImportPath, fset, s.files, nil); err != nil {
				return nil, err
			}
		}
		sources[p.ImportPath] = s
	}
	return sources, nil
}

func parse(fset *token.FileSet, p listed, withComments bool) ([]*ast.File, error) {
	mode := parser.SkipObjectResolution
	if withComments {
		mode |= parser.ParseComments
	}
	var files []*ast.File
	for _, name := range p.GoFiles {
		file, err := parser.ParseFile(fset, filepath.Join(p.Dir, name), nil, mode)
		if err != nil {
			return nil, err
		}
		for _, decl := range file.Decls {
			if f, ok := decl.(*ast.FuncDecl); ok && f.Body != nil {
				f.Body.List = nil // most of the memory
			}
		}
		files = append(files, file)
	}
	return files, nil
}

type importer struct {
	sources  map[string]source
	vendored map[string]string
}

func (i importer) Import(path string) (*types.Package, error) {
	if actual, ok := i.vendored[path]; ok {
		path = actual
	}
	if s, ok := i.sources[path]; ok {
		return s.types, nil
	}
	return nil, fmt.Errorf("go list did not name %s", path)
}
