package toolchain

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"plugin"
	"slices"
	"strings"
	"sync"

	"hyperseed/engine/support/atomicfile"
)

// A Workspace is the binary's module, with those that one session has added to it.
type Workspace struct {
	// Keep, unless empty, is a folder that gets a copy of all that is built, and is searched
	// first. With it, a machine that has no Go can do the same work again.
	Keep    string
	modules modules
	quiet   bool // builds print no note
}

// NewWorkspace returns one with only the binary's modules.
func NewWorkspace() *Workspace { return &Workspace{modules: modules{Mod: hostMod, Sum: hostSum}} }

// InBackground returns a copy of the workspace for a build that runs while w is in use. That build prints nothing.
func (w *Workspace) InBackground() *Workspace {
	background := *w
	background.modules.Folders = maps.Clone(w.modules.Folders)
	background.quiet = true
	return &background
}

// kept finds a file in the folder Keep.
func (w *Workspace) kept(name string) (path string, content []byte, found bool) {
	if w.Keep == "" {
		return "", nil, false
	}
	return findIntact(w.Keep, name)
}

// keep copies a file to the folder Keep, if there is one.
func (w *Workspace) keep(name string, content []byte) error {
	if w.Keep == "" {
		return nil
	}
	return atomicfile.Write(filepath.Join(w.Keep, storedName(name, content)), content)
}

// artifact returns the path and content of a file from the cache, and builds the file if it is missing.
// The file must depend only on the binary, the workspace's modules and the key.
func (w *Workspace) artifact(ctx context.Context, key, extension string, build func(r runner, path string) error) (path string, content []byte, err error) {
	if w.Keep == "" {
		if err := w.hashLocalModules(ctx); err != nil {
			return "", nil, err
		}
	}
	name := digest(identity(), w.modules.Mod, w.modules.Edition, key) + extension
	if path, content, found := w.kept(name); found {
		return path, content, nil
	}
	// The usual folder is searched first, since what it holds can be used even if no folder can be written.
	if usual, err := usualFolder(); err == nil {
		if path, content, found := findIntact(usual, name); found {
			touch(path)
			return path, content, w.keep(name, content)
		}
	}
	cache, err := openCache()
	if err != nil {
		return "", nil, err
	}
	path, content, err = cache.file(name, func(path string) error {
		return w.run(ctx, false, func(r runner) error { return build(r, path) })
	})
	if err != nil {
		return "", nil, err
	}
	return path, content, w.keep(name, content)
}

// loaded holds the plugins that this process has loaded, by the key in their file's name.
// Go cannot load the same plugin twice.
var loaded = struct {
	sync.Mutex
	symbols map[string]any
}{symbols: map[string]any{}}

// Plugin compiles a package main, or finds it compiled, and returns its function Load.
func (w *Workspace) Plugin(ctx context.Context, source []byte) (any, error) {
	if err := Supported(); err != nil {
		return nil, err
	}
	for retried := false; ; retried = true {
		path, _, err := w.artifact(ctx, string(source), ".so", func(r runner, path string) error {
			// Go names a plugin by its text, and the same text may be built against other modules.
			text := fmt.Sprintf("%s\n// %s\n", source, filepath.Base(path))
			return cmp.Or(r.write("main.go", text), r.build(ctx, path))
		})
		if err != nil {
			return nil, err
		}
		symbol, err := open(path)
		if err == nil {
			return symbol, nil
		}
		gone := errors.Is(err, fs.ErrNotExist) // another kernel has just trimmed the cache
		if w.Keep == "" {
			_ = os.Remove(path) // it may be built from sources that were being edited
		}
		if retried || !gone {
			return nil, w.explain(err)
		}
	}
}

func open(path string) (symbol any, err error) {
	loaded.Lock()
	defer loaded.Unlock()
	key, _, _ := strings.Cut(filepath.Base(path), ".")
	if symbol := loaded.symbols[key]; symbol != nil {
		return symbol, nil
	}
	defer func() {
		if r := recover(); r != nil {
			err = fmt.Errorf("a package panicked as it was loaded: %v", r)
		}
	}()
	p, err := plugin.Open(path)
	if err != nil {
		_, missing := os.Stat(path)
		return nil, cmp.Or(missing, err)
	}
	symbol, err = p.Lookup("Load")
	if err == nil {
		loaded.symbols[key] = symbol
	}
	return symbol, err
}

func (w *Workspace) explain(err error) error {
	if len(w.modules.Folders) > 0 {
		return fmt.Errorf("%w\nGo cannot load a package twice: after editing %s, restart the kernel", err, strings.Join(slices.Sorted(maps.Values(w.modules.Folders)), " or "))
	}
	return err
}

// A Package holds what the type checker and the help need to know of a package that is not built in.
type Package struct {
	// Export is its export data, in an archive as the compiler writes it.
	Export []byte
	// Files are the paths of its Go files.
	Files []string
}

// Package compiles the package at an import path.
func (w *Workspace) Package(ctx context.Context, importPath string) (pkg Package, err error) {
	if err := Supported(); err != nil {
		return pkg, err
	}
	_, encoded, err := w.artifact(ctx, importPath, ".json", func(r runner, path string) error {
		if err := r.write("main.go", fmt.Sprintf("package main\nimport _ %q\n", importPath)); err != nil {
			return err
		}
		if err := r.build(ctx, r.path("unused.so")); err != nil {
			return err
		}
		template := fmt.Sprintf("{{if eq .ImportPath %q}}{{.Export}}{{range .GoFiles}}\n{{$.Dir}}/{{.}}{{end}}{{end}}", importPath)
		listed, err := r.output(ctx, slices.Concat([]string{"list", "-export", "-deps", "-f", template}, r.pluginFlags(), []string{r.path("main.go")})...)
		if err != nil {
			return err
		}
		files := strings.Split(listed, "\n")
		archive, err := os.ReadFile(files[0])
		if err != nil {
			return err
		}
		encoded, err := json.Marshal(Package{archive, files[1:]})
		return cmp.Or(err, os.WriteFile(path, encoded, 0o600))
	})
	if err != nil {
		return pkg, err
	}
	return pkg, json.Unmarshal(encoded, &pkg)
}

// Warm has Go compile packages for plugins, so that the first cell need not wait for that. It then loads
// the plugin, since one that builds may still be refused, as in a folder where no program may run.
func (w *Workspace) Warm(ctx context.Context, importPaths ...string) error {
	if err := Supported(); err != nil {
		return err
	}
	source := "package main\n"
	for _, path := range importPaths {
		source += fmt.Sprintf("import _ %q\n", path)
	}
	return w.run(ctx, false, func(r runner) error {
		path := r.path(digest(source) + ".so")
		if err := cmp.Or(r.write("main.go", source+"func Load() {}\n"), r.build(ctx, path)); err != nil {
			return err
		}
		if _, err := open(path); err != nil {
			return fmt.Errorf("a plugin was built in %s, but it does not load: %w", filepath.Dir(r.scratch), err)
		}
		return nil
	})
}
