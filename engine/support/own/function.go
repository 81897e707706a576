package own

import (
	"context"
	"strings"

	"hyperseed/engine/hypergraph"
	"hyperseed/engine/internal/compact"
	"hyperseed/engine/internal/digest"
	"hyperseed/engine/internal/param"
	"hyperseed/engine/seed"
	"hyperseed/engine/spread"
)

// A Function describes an algorithm that is a Python function.
type Function struct {
	Name       string      `json:"name"`
	Parameters []Parameter `json:"parameters"`
	// Random says that the function takes the random seed.
	Random bool `json:"random"`
	// Honours lists the features of the data that the function declares. Weights need no declaration.
	Honours []hypergraph.Feature `json:"honours"`
	// Select calls the function. The values are those of the parameters that differ from their defaults.
	Select func(ctx context.Context, h *hypergraph.Hypergraph, process spread.Process, k int, rng uint64, values map[string]any) ([]int, error) `json:"-"`

	_ struct{}
}

// A Parameter is a parameter of a [Function] that has a default.
type Parameter struct {
	Name string `json:"name"`
	// Type is the Python type of the default. Unless it is int, float, bool or str, the parameter takes a value of any of these.
	Type string `json:"type"`
	// Default is the default as Python prints it.
	Default string `json:"default"`

	_ struct{}
}

// Algorithm returns the function as an algorithm, whose parameters can be set and swept.
func (f Function) Algorithm() seed.Algorithm {
	a := &pythonAlgorithm{function: f}
	for _, p := range f.Parameters {
		value := param.FromPython(p.Type, p.Default)
		a.fields = append(a.fields, param.Field{Name: strings.ReplaceAll(p.Name, "_", "-"), Value: value, Default: value})
	}
	return seed.Named(f.Name, a) // this checks the arguments and the result of each call
}

type pythonAlgorithm struct {
	function Function
	fields   []param.Field // in the order of function.Parameters
}

func (a *pythonAlgorithm) Name() string   { return a.function.Name }
func (a *pythonAlgorithm) IsRandom() bool { return a.function.Random }

func (a *pythonAlgorithm) Honours() []hypergraph.Feature {
	return append([]hypergraph.Feature{hypergraph.Weights}, a.function.Honours...)
}

// IsPython makes the refusals of package seed give their advice for Python.
func (a *pythonAlgorithm) IsPython() {}

func (a *pythonAlgorithm) ListedFields() []param.Field { return a.fields }

func (a *pythonAlgorithm) WithListedFields(fields []param.Field) any {
	return &pythonAlgorithm{a.function, fields}
}

func (a *pythonAlgorithm) Select(ctx context.Context, h *hypergraph.Hypergraph, process spread.Process, k int) ([]int, error) {
	values := map[string]any{}
	for i, field := range a.fields {
		if field.Value != field.Default {
			values[a.function.Parameters[i].Name] = field.Value
		}
	}
	g := (*compact.Graph)(h)
	// The function may run other algorithms on h, and these must not inherit the random numbers of this call.
	plain := (*hypergraph.Hypergraph)(g.WithDraw(compact.Draw{}))
	return a.function.Select(ctx, plain, process, k, g.Draw().RNG, values)
}

// Digest returns a hash of all that a function can read from h. Equal data has the same hash in every process.
func Digest(h *hypergraph.Hypergraph) string { return digest.Of(h) + digest.OfAttributes(h) }

// IsDual reports whether the nodes of h stand for hyperedges, as they do for a rule that chooses hyperedges.
func IsDual(h *hypergraph.Hypergraph) bool { return (*compact.Graph)(h).IsDual() }

// With returns the code with further algorithms, which come from no file. They hide any others of the same name.
func (c Code) With(algorithms ...seed.Algorithm) Code {
	var added definitions[seed.Algorithm]
	for _, algorithm := range algorithms {
		added = append(added, entry[seed.Algorithm]{algorithm, algorithm.Name(), -1})
	}
	c.algorithms = append(added, c.algorithms...)
	return c
}
