package own

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"hyperseed/engine/internal/param"
	"hyperseed/engine/internal/seedlists"
	"hyperseed/engine/seed"
	"hyperseed/engine/spread"
	"hyperseed/engine/support/fault"
)

// An Origin says where an algorithm or a process was found, after a command or a plan has named it.
type Origin struct {
	// Name is the name as it was typed, without the parameters that followed it.
	Name string
	// Own says that a user's file defines the algorithm or process. Source is then the index of that file.
	Own    bool
	Source int
	// MadeElsewhere says that the user's file holds lists of seeds, and no code.
	MadeElsewhere bool
	// HidesBuiltIn says that a built-in algorithm or process has the same name.
	HidesBuiltIn bool
	// Fixed lists the parameters that followed the name. Open lists those that flags and the keys of a plan may still set.
	Fixed, Open []string

	_ struct{}
}

// FindAlgorithm returns the algorithm for a name. Parameters may follow the name, as in "h-ris:samples=1000".
// It looks among the user's own algorithms first, so that adding a built-in algorithm never changes
// the meaning of a user's command. A user's algorithm takes only the random seed from the options. An effort other than 0 goes to any algorithm
// that has such a parameter, unless a value follows the name. Like the options, it does not change the algorithm's name.
func (c Code) FindAlgorithm(text string, options seed.Options, effort float64) (seed.Algorithm, Origin, error) {
	return c.findAlgorithm(text, options, effort, func(name string) (seed.Algorithm, error) {
		if strings.EqualFold(name, seed.Size{}.Name()) {
			return nil, fault.Argumentf("the algorithm size chooses hyperedges, not nodes: it needs --hyperedges, in seeds, compare or protect")
		}
		return seed.ByName(name, options)
	})
}

// FindHyperedgeRule is [Code.FindAlgorithm] for choosing hyperedges. It also knows the name size.
func (c Code) FindHyperedgeRule(text string, options seed.Options, effort float64) (seed.Algorithm, Origin, error) {
	return c.findAlgorithm(text, options, effort, func(name string) (seed.Algorithm, error) { return builtInRule(name, options) })
}

// builtInRule is seed.ByName with the further name size.
func builtInRule(name string, options seed.Options) (seed.Algorithm, error) {
	if strings.EqualFold(name, seed.Size{}.Name()) {
		return seed.Size{}, nil
	}
	rule, err := seed.ByName(name, options)
	if err != nil {
		return nil, fmt.Errorf("%w; for hyperedges there is also size", err)
	}
	return rule, nil
}

func (c Code) findAlgorithm(text string, options seed.Options, effort float64, builtIn func(name string) (seed.Algorithm, error)) (seed.Algorithm, Origin, error) {
	algorithm, origin, values, err := c.algorithms.resolve(text, builtIn)
	if err != nil {
		return nil, origin, err
	}
	if _, hasEffort := seed.Values(algorithm)[param.Effort]; hasEffort && effort != 0 {
		if algorithm, err = withEffort(algorithm, effort); err != nil {
			return nil, origin, err
		}
	}
	if _, origin.MadeElsewhere = algorithm.(*seedlists.Replay); origin.Own && !origin.MadeElsewhere {
		// Named makes the values in the user's variable the defaults. The name of a variant then shows only what differs from them.
		algorithm = seed.Named(algorithm.Name(), algorithm)
	}
	origin.sortParameters(slices.Sorted(maps.Keys(seed.Values(algorithm))), values)
	if algorithm, err = seed.With(algorithm, values); err == nil && origin.Own && !origin.MadeElsewhere && options.RNG != 0 {
		algorithm = seed.WithRNG(algorithm, options.RNG)
	}
	return algorithm, origin, err
}

func withEffort(algorithm seed.Algorithm, effort float64) (seed.Algorithm, error) {
	changed, err := seed.With(algorithm, map[string]any{param.Effort: effort})
	if err != nil {
		return nil, err
	}
	return seed.Named(algorithm.Name(), changed), nil
}

// FindProcess is [Code.FindAlgorithm] for a process.
func (c Code) FindProcess(text string) (spread.Process, Origin, error) {
	process, origin, values, err := c.processes.resolve(text, func(name string) (spread.Process, error) { return spread.New(name, nil) })
	if err != nil {
		return nil, origin, err
	}
	var names []string
	for _, p := range spread.Describe(process).Parameters {
		names = append(names, p.Name)
	}
	origin.sortParameters(names, values)
	if _, isBuiltInType := spread.Values(process); origin.Own && isBuiltInType {
		// A variable such as spread.SIS{…} is one fixed setting. Released plans rely on their lists of values not changing it.
		origin.Open = slices.DeleteFunc(origin.Open, func(name string) bool { return name != "measure" })
	}
	if len(values) == 0 {
		return process, origin, process.Validate()
	}
	process, err = spread.With(process, values)
	return process, origin, err
}

// resolve splits the text into a name and parameters. It looks for the name in the user's definitions first, and then calls builtIn.
func (d definitions[T]) resolve(text string, builtIn func(name string) (T, error)) (value T, origin Origin, values map[string]any, err error) {
	origin.Name, values, err = param.Parse(text, func(name string) bool {
		_, _, defined := d.find(name)
		return defined
	})
	if err != nil {
		return value, origin, nil, err
	}
	value, err = builtIn(origin.Name)
	if mine, source, defined := d.find(origin.Name); defined {
		origin.Own, origin.Source, origin.HidesBuiltIn = true, source, err == nil
		return mine, origin, values, nil
	}
	if err != nil && len(d) > 0 {
		err = fmt.Errorf("%w; your own are %s", err, strings.Join(d.names(), ", "))
	}
	return value, origin, values, err
}

// sortParameters adds each name to Fixed if the values set that parameter, and otherwise to Open.
func (o *Origin) sortParameters(names []string, values map[string]any) {
	keys := slices.Collect(maps.Keys(values))
	for _, name := range names {
		if _, given := param.Find(name, keys); given {
			o.Fixed = append(o.Fixed, name)
		} else {
			o.Open = append(o.Open, name)
		}
	}
}

// Rejoin repairs a list of names that was split at every comma. It joins the pieces that belong to
// one name, because commas also separate parameters, as in "greedy:runs=100,rng=1".
func Rejoin(pieces []string) []string { return param.Rejoin(pieces) }
