// Package own loads users' algorithms and processes from Go and Python files, for commands and sweeps.
// The engine cannot run such files itself, so the kernel puts a [Loader] in the context.
//
// This is for hyperseed's own use.
package own

import (
	"context"
	"fmt"
	"os"
	"slices"
	"strings"

	"hyperseed/engine/internal/seedlists"
	"hyperseed/engine/seed"
	"hyperseed/engine/spread"
)

// A Source is a user's Go or Python file, or a CSV file of seeds that were made elsewhere.
type Source struct {
	// Path names the file in messages.
	Path string
	Text []byte
	// Keep, unless it is empty, is a folder for the compiled form of the file. The loader looks
	// for the compiled form there, and saves it there, so that machines without Go can use it.
	Keep string
}

// A Loader runs a source, and returns the values of its top-level variables in their order. For a Python file, these are its algorithms.
type Loader func(ctx context.Context, source Source) ([]any, error)

type loaderKey struct{}

// WithLoader returns a context under which [Load] works.
func WithLoader(ctx context.Context, load Loader) context.Context {
	return context.WithValue(ctx, loaderKey{}, load)
}

// Read returns the sources at the given paths.
func Read(paths ...string) ([]Source, error) {
	sources := make([]Source, len(paths))
	for i, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			return nil, err
		}
		sources[i] = Source{Path: path, Text: text}
	}
	return sources, nil
}

// Code holds the algorithms and processes that some sources define. The zero value holds none.
type Code struct {
	algorithms definitions[seed.Algorithm]
	processes  definitions[spread.Process]
}

// Load runs the sources. Each must define an algorithm or a process, and no name may be used twice.
func Load(ctx context.Context, sources ...Source) (Code, error) {
	var code Code
	for i, source := range sources {
		if seedlists.IsFile(source.Path, source.Text) {
			if err := code.offerLists(sources, i); err != nil {
				return Code{}, err
			}
			continue
		}
		load, ok := ctx.Value(loaderKey{}).(Loader)
		if !ok {
			return Code{}, fmt.Errorf("%s: only hyperseed's commands and cells can run a file of code", source.Path)
		}
		state := &loading{source: source}
		values, err := load(context.WithValue(ctx, loadingKey{}, state), source)
		state.ended.Store(true)
		if err != nil {
			return Code{}, err
		}
		before := len(code.algorithms) + len(code.processes)
		for _, value := range values {
			if err := code.algorithms.offer(value, sources, i); err != nil {
				return Code{}, err
			}
			if err := code.processes.offer(value, sources, i); err != nil {
				return Code{}, err
			}
		}
		if err := code.offerRules(values, sources, i); err != nil {
			return Code{}, err
		}
		if len(code.algorithms)+len(code.processes) == before {
			return Code{}, fmt.Errorf("%s has no top-level variable that is a seed.Algorithm, a spread.Process or a spread.Rule; add one, as in var mine = Mine{}", source.Path)
		}
	}
	return code, nil
}

// offerLists adds an algorithm for each name in a file of seeds that were made elsewhere.
func (c *Code) offerLists(sources []Source, source int) error {
	algorithms, err := seedlists.Parse(sources[source].Path, sources[source].Text)
	for i := 0; err == nil && i < len(algorithms); i++ {
		err = c.algorithms.offer(algorithms[i].Replay(), sources, source)
	}
	return err
}

// offerRules adds a process for each value that is a spread.Rule, unless the same source has already made a process of that name.
func (c *Code) offerRules(values []any, sources []Source, source int) error {
	made := slices.Clone(c.processes)
	for _, value := range values {
		rule, isRule := value.(spread.Rule)
		if !isRule {
			continue
		}
		if _, where, taken := made.find(rule.Name()); taken && where == source {
			continue
		}
		if err := c.processes.offer(spread.ByRule(rule), sources, source); err != nil {
			return err
		}
	}
	return nil
}

// Algorithm finds an algorithm by its name, in any letter case. It also returns the index of the source that defines it.
func (c Code) Algorithm(name string) (algorithm seed.Algorithm, source int, ok bool) {
	return c.algorithms.find(name)
}

// Process finds a process by its name, in any letter case. It also returns the index of the source that defines it.
func (c Code) Process(name string) (process spread.Process, source int, ok bool) {
	return c.processes.find(name)
}

// AlgorithmNames returns the algorithms' names, in the order of their variables.
func (c Code) AlgorithmNames() []string { return c.algorithms.names() }

// ProcessNames returns the processes' names, in the order of their variables.
func (c Code) ProcessNames() []string { return c.processes.names() }

type named interface{ Name() string }

type entry[T named] struct {
	value  T
	name   string
	source int
}

// definitions are the algorithms or the processes that the sources define, in their order.
type definitions[T named] []entry[T]

// offer adds the value if it has the type T, and ignores it otherwise. The value comes from sources[source].
func (d *definitions[T]) offer(value any, sources []Source, source int) error {
	item, ok := value.(T)
	if !ok {
		return nil
	}
	name := item.Name()
	if _, other, taken := d.find(name); taken {
		return fmt.Errorf("%s: the name %q is already taken in %s; give each its own Name", sources[source].Path, name, sources[other].Path)
	}
	*d = append(*d, entry[T]{item, name, source})
	return nil
}

func (d definitions[T]) find(name string) (value T, source int, ok bool) {
	for _, e := range d {
		if strings.EqualFold(e.name, strings.TrimSpace(name)) {
			return e.value, e.source, true
		}
	}
	return value, 0, false
}

func (d definitions[T]) names() []string {
	names := make([]string, len(d))
	for i, e := range d {
		names[i] = e.name
	}
	return names
}
