package python

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"hyperseed/engine/support/own"
)

// IsFile reports whether a user's file is written in Python.
func IsFile(path string) bool { return strings.EqualFold(filepath.Ext(path), ".py") }

// A module is a user's file, as it was when it was loaded. Its worker is started again whenever it has ended.
type module struct {
	source  own.Source // with an absolute path
	program string     // the Python that runs it

	mu        sync.Mutex // held during a question, because a worker runs one function at a time
	worker    *worker    // nil if none is running
	functions []own.Function
	declared  map[string]declaredFile // by the path that the code has given
}

// A declaredFile is a module that a user's file imports from its own folder, or a file that it has passed to declare_file.
type declaredFile struct {
	place   string
	version string // changes when the file does
}

// modules holds the latest module for each path. One command loads its files several times, and a
// file may take long to import its packages. So a module is reused as long as nothing in it has changed.
var modules struct {
	sync.Mutex
	byPath map[string]*module
}

// Load implements [own.Loader] for Python files. It returns an algorithm for each function whose first parameters are h and k.
func Load(ctx context.Context, source own.Source) (algorithms []any, err error) {
	program, err := findProgram()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", source.Path, err)
	}
	m, err := moduleFor(ctx, source, program)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", source.Path, err)
	}
	for _, function := range m.functions {
		algorithms = append(algorithms, algorithmOf(function, m.ask))
	}
	return algorithms, nil
}

func moduleFor(ctx context.Context, source own.Source, program string) (_ *module, err error) {
	if source.Path, err = filepath.Abs(source.Path); err != nil {
		return nil, err
	}
	modules.Lock()
	defer modules.Unlock()
	if old := modules.byPath[source.Path]; old != nil {
		if old.program == program && bytes.Equal(old.source.Text, source.Text) && old.declareAgain(ctx) {
			return old, nil
		}
		delete(modules.byPath, source.Path)
		go old.stop()
	}
	m := &module{source: source, program: program, declared: map[string]declaredFile{}}
	if m.functions, err = m.start(ctx, func(path string) (string, error) { return m.declare(ctx, path) }); err != nil {
		return nil, err
	}
	if modules.byPath == nil {
		modules.byPath = map[string]*module{}
	}
	modules.byPath[source.Path] = m
	return m, nil
}

// declare lets a sweep hash a file together with the code.
func (m *module) declare(ctx context.Context, path string) (string, error) {
	place, err := own.Declare(ctx, path)
	if err == nil {
		m.declared[path] = declaredFile{place, versionOf(place)}
	}
	return place, err
}

// declareAgain declares the module's files to a new caller, and reports whether they are all unchanged.
func (m *module) declareAgain(ctx context.Context) bool {
	return !slices.ContainsFunc(slices.Sorted(maps.Keys(m.declared)), func(path string) bool {
		place, err := own.Declare(ctx, path)
		return err != nil || m.declared[path] != declaredFile{place, versionOf(place)}
	})
}

func versionOf(path string) string {
	info, err := os.Stat(path)
	if err != nil {
		return ""
	}
	return fmt.Sprint(info.Size(), info.ModTime().UnixNano())
}

// declaredAsBefore takes the place of declare when a worker is started again.
func (m *module) declaredAsBefore(path string) (string, error) {
	if file, known := m.declared[path]; known {
		return file.place, nil
	}
	return "", fmt.Errorf("%s was not declared when the file was first run", path)
}

// start starts a worker, and lets it run the file.
func (m *module) start(ctx context.Context, declare func(path string) (string, error)) ([]own.Function, error) {
	w, err := startWorker(ctx, m.program, declare)
	if err != nil {
		return nil, err
	}
	var answer struct {
		Functions []own.Function `json:"functions"`
		Error     string         `json:"error"`
	}
	err = w.ask(ctx, message{"load": message{"path": m.source.Path, "text": m.source.Text}}, &answer)
	w.endDeclaring()
	if err == nil && answer.Error != "" {
		err = errors.New(answer.Error)
		w.stop()
	}
	if err != nil {
		return nil, err
	}
	m.worker = w
	return answer.Functions, nil
}

// ask lets the worker call a function.
func (m *module) ask(ctx context.Context, question questionFor, answer *selection) error {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.worker == nil || m.worker.hasEnded() {
		if err := m.restart(ctx); err != nil {
			return err
		}
	}
	return m.worker.ask(ctx, question(m.worker.connection), answer)
}

func (m *module) restart(ctx context.Context) error {
	for path, file := range m.declared {
		if versionOf(file.place) != file.version { // the points would be saved under the hash of the old file
			return fmt.Errorf("its Python has to be started again, but %s has changed since it was loaded", path)
		}
	}
	_, err := m.start(ctx, m.declaredAsBefore)
	return err
}

func (m *module) stop() {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.worker.stop()
}
