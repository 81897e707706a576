// Package sweep runs grids of experiments. A grid has one point for each combination of
// a hypergraph, a process, an algorithm and a replicate.
//
// Each point is saved as soon as it is finished, and depends only on the plan. So a sweep can be
// stopped and resumed, or run on a Slurm cluster, and still give the results of one uninterrupted run.
package sweep

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"hyperseed/engine/dataset"
	"hyperseed/engine/format"
	"hyperseed/engine/hypergraph"
	"hyperseed/engine/internal/horizon"
	"hyperseed/engine/seed"
	"hyperseed/engine/spread"
	"hyperseed/engine/support/paths"
	"hyperseed/engine/support/suggest"
)

// A Plan describes a grid. It needs at least one hypergraph, from Data, Generators
// or Hypergraphs. Any other field that you leave out has the value that the paper
// uses. In a plan file, the keys are the names of the fields in lower case.
type Plan struct {
	Data        []string                 `json:"data,omitempty"` // names of data sets, or paths
	Read        format.Options           `json:"read,omitzero"`  // the options for reading Data
	Generators  []Generator              `json:"generators,omitempty"`
	Hypergraphs []*hypergraph.Hypergraph `json:"-"` // hypergraphs that were made in a cell

	// Each process runs with every combination of the parameters that it has. A parameter
	// that follows its name, as in "sis:gamma=0.3", keeps that one value. On timed data,
	// the default of Steps is the number of windows of each hypergraph. A plan file writes [spread.Unlimited] as "unlimited".
	Processes []string  `json:"processes,omitempty"`
	Beta      []float64 `json:"beta,omitempty"`
	Steps     []int     `json:"steps,omitempty"`
	Gamma     []float64 `json:"gamma,omitempty"`
	Theta     []float64 `json:"theta,omitempty"`
	// Parameters lists the values of any other parameters, as in {"nu": {1, 2}, "samples": {200, 1000}}. Each list
	// applies to every process or algorithm that has the parameter, including your own. A key such as
	// "greedy:runs" applies only to the one that it names. In a plan file, these keys stand beside the other keys.
	Parameters map[string][]any `json:"-"`

	// Algorithms lists names, and parameters may follow a name, as for [seed.ByName]. The default
	// is the seven algorithms of the paper's Table 2, and the algorithms in With. The default
	// leaves out a built-in algorithm that refuses a feature of the data, and a note says so.
	// The name "own" stands for all the algorithms in With and in Own.
	Algorithms []string `json:"algorithms,omitempty"`
	// With lists Go files, Python files, and CSV files of seeds that were made elsewhere. Algorithms and Processes may name what these files define.
	// After you edit a file, only the points that ran its code are computed again.
	With []string `json:"with,omitempty"`
	// Own and OwnProcesses hold values from a cell. hyperseed cannot tell whether their code has
	// changed since a point was saved, so a plan that has them cannot save its points in a folder.
	Own          []seed.Algorithm `json:"-"`
	OwnProcesses []spread.Process `json:"-"`

	K          int `json:"k,omitempty"`          // how many seeds; 0 means 25
	Runs       int `json:"runs,omitempty"`       // how many runs for each estimate; 0 means 500, but benchmark.Run chooses
	Replicates int `json:"replicates,omitempty"` // 0 means 1, or 10 for benchmark.Run
	// RNG is the random seed of replicate 1. Replicate 2 has RNG + 1, and so on.
	RNG uint64 `json:"rng,omitempty"`

	// Certify computes the Guarantee of each point with [seed.Certify].
	Certify bool `json:"certify,omitempty"`
	// Benchmark runs the points so that they can be ranked fairly. They run one at a time, are scored on runs
	// that no algorithm has seen, and keep their Outcomes. A [seed.Refusal] becomes a note instead
	// of an error. The default algorithms are the [seed.Baselines] of the first process.
	Benchmark bool `json:"benchmark,omitempty"`

	// The next fields describe a goal, as in a [spread.Goal]. Each budget and each share to
	// reach is one more value of the grid. They take the place of K, which must then be 0.
	Budget []float64 `json:"budget,omitempty"`
	Reach  []float64 `json:"reach,omitempty"`
	// Each item of these three lists is a label, or "@" followed by the path of a file of labels.
	Candidates []string `json:"candidates,omitempty"`
	Exclude    []string `json:"exclude,omitempty"`
	Given      []string `json:"given,omitempty"`
	// Values and Costs each name an attribute of the nodes, or a file whose rows are a label and a number.
	Values string `json:"values,omitempty"`
	Costs  string `json:"costs,omitempty"`

	// Pack copies your own data, and the files that your code declares, into the folder of
	// the results. [Verify] then needs nothing but that folder. The named data sets are never packed.
	Pack bool `json:"pack,omitempty"`
}

// The paper's values.
const defaultK, defaultRuns = 25, 500

// withDefaults fills in what was left out. If the points are averaged over the replicates, chooseRuns chooses the runs later.
func (p Plan) withDefaults(averaged bool) Plan {
	if len(p.Processes)+len(p.OwnProcesses) == 0 {
		p.Processes = []string{"contact"}
	}
	if len(p.Budget)+len(p.Reach) == 0 {
		p.K = cmp.Or(p.K, defaultK)
	}
	if averaged {
		p.Replicates = cmp.Or(p.Replicates, defaultReplicates)
	} else {
		p.Runs, p.Replicates = cmp.Or(p.Runs, defaultRuns), cmp.Or(p.Replicates, 1)
	}
	return p
}

// ReadPlan reads a plan from a JSON file. Paths in the plan are relative to the
// file's folder. Where a key takes a list, the file may also give a single value.
func ReadPlan(path string) (Plan, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return Plan{}, err
	}
	plan, err := parsePlan(data)
	if err != nil {
		return Plan{}, fmt.Errorf("%s: %w", path, err)
	}
	return plan.from(filepath.Dir(path))
}

// from returns a copy of the plan with absolute paths. The plan's paths are relative to the given folder.
func (p Plan) from(folder string) (Plan, error) {
	folder, err := filepath.Abs(folder)
	resolve := func(path string) string {
		if path == "" || filepath.IsAbs(path) {
			return path
		}
		return filepath.Join(folder, path)
	}
	p.Data, p.With = slices.Clone(p.Data), slices.Clone(p.With)
	for i, name := range p.Data {
		if isPath(name, resolve(name)) {
			p.Data[i] = resolve(name)
		}
	}
	for i, path := range p.With {
		p.With[i] = resolve(path)
	}
	p.Read = withResolvedPaths(p.Read, resolve)
	p.Values, p.Costs = resolveIfFile(p.Values, resolve), resolveIfFile(p.Costs, resolve)
	for _, list := range []*[]string{&p.Candidates, &p.Exclude, &p.Given} {
		*list = slices.Clone(*list)
		for i, item := range *list {
			if path, marked := strings.CutPrefix(item, "@"); marked && paths.IsRegular(resolve(path)) {
				(*list)[i] = "@" + resolve(path)
			}
		}
	}
	return p, err
}

// isPath reports whether a name in Data means the file at the given path.
func isPath(name, path string) bool {
	file, err := os.Stat(path)
	if info, named := dataset.Lookup(name); named {
		// Released plans are older than this data set, so they mean a file by its name. dataset.Load has the same rule.
		return info.Name == "workplace" && err == nil && file.Mode().IsRegular()
	}
	// A plain word that names no file may be a misspelt data set. It stays unchanged, so that the error can suggest the right name.
	return err == nil || strings.ContainsAny(name, `./\`)
}

// MarshalJSON writes what [ReadPlan] reads.
func (p Plan) MarshalJSON() ([]byte, error) {
	type fields Plan
	data, err := json.Marshal(fields(p))
	lists := map[string][]any{}
	if slices.Contains(p.Steps, spread.Unlimited) {
		lists["steps"] = anys(p.Steps)
	}
	maps.Copy(lists, p.Parameters)
	var keys map[string]json.RawMessage
	if err := cmp.Or(err, json.Unmarshal(data, &keys)); err != nil || len(lists) == 0 {
		return data, err
	}
	for name, values := range lists {
		if name == "steps" || strings.HasSuffix(name, ":steps") {
			values = withUnlimitedInWords(values)
		}
		if len(values) > 0 {
			if keys[name], err = json.Marshal(values); err != nil {
				return nil, err
			}
		}
	}
	return json.Marshal(keys)
}

func withUnlimitedInWords(steps []any) []any {
	steps = slices.Clone(steps)
	for i, count := range steps {
		if horizon.IsUnlimited(count) {
			steps[i] = horizon.Word
		}
	}
	return steps
}

func parsePlan(data []byte) (Plan, error) {
	var plan Plan
	data, _, err := transform.Bytes(unicode.BOMOverride(transform.Nop), data)
	if err != nil {
		return plan, err
	}
	var values map[string]json.RawMessage
	if err := json.Unmarshal(data, &values); err != nil {
		if syntax := new(json.SyntaxError); errors.As(err, &syntax) {
			return plan, fmt.Errorf("line %d: this is not valid JSON: %w", 1+bytes.Count(data[:syntax.Offset], []byte("\n")), err)
		}
		return plan, errors.New(`a plan is a JSON object, such as {"data": ["davis"], "k": 3}`)
	}
	if read, ok := values["read"]; ok {
		values["read"] = quoteNumbers(read)
	}
	for _, key := range []string{"candidates", "exclude", "given"} {
		if labels, ok := values[key]; ok {
			values[key] = quoteLabels(labels)
		}
	}
	if value, ok := values["steps"]; ok {
		var steps []horizon.JSON
		if err := decodeField(value, reflect.ValueOf(&steps).Elem()); err != nil {
			return plan, fmt.Errorf(`"steps": %w`, err)
		}
		for _, count := range steps {
			plan.Steps = append(plan.Steps, int(count))
		}
		delete(values, "steps")
	}
	for field, target := range reflect.ValueOf(&plan).Elem().Fields() {
		key := keyOf(field)
		if value, ok := values[key]; ok && key != "-" {
			if err := decodeField(value, target); err != nil {
				return plan, fmt.Errorf("%q: %w", key, err)
			}
			delete(values, key)
		}
	}
	known := slices.Concat(planKeys(), builtInParameters())
	for _, key := range slices.Sorted(maps.Keys(values)) {
		// The parameters of a user's algorithm are known only after its file has run, so newGrid checks those keys later.
		mayBeParameter := len(plan.With) > 0 || strings.Contains(key, ":") || slices.Contains(known, key)
		if !mayBeParameter {
			return plan, cmp.Or(checkNotReadKey(key), fmt.Errorf("unknown key %q; %s", key, suggest.Hint(key, known)))
		}
		var list []any
		if err := decodeField(values[key], reflect.ValueOf(&list).Elem()); err != nil {
			return plan, fmt.Errorf("%q: %w", key, err)
		}
		if plan.Parameters == nil {
			plan.Parameters = map[string][]any{}
		}
		plan.Parameters[key] = list
	}
	return plan, nil
}

// builtInParameters returns the parameters of the built-in processes and algorithms, apart from those that are fields of a Plan.
func builtInParameters() (names []string) {
	for _, p := range spread.AllParameters() {
		names = append(names, p.Name)
	}
	for _, name := range seed.Names() {
		algorithm, _ := seed.ByName(name) // every listed name is known
		for _, parameter := range slices.Sorted(maps.Keys(seed.Values(algorithm))) {
			if !slices.Contains(names, parameter) {
				names = append(names, parameter)
			}
		}
	}
	return slices.DeleteFunc(names, func(name string) bool { return slices.Contains(planKeys(), name) })
}

func decodeField(value json.RawMessage, target reflect.Value) error {
	if target.Kind() == reflect.Slice && value[0] != '[' {
		value = []byte("[" + string(value) + "]")
	}
	decoder := json.NewDecoder(bytes.NewReader(value))
	decoder.DisallowUnknownFields()
	err := decoder.Decode(target.Addr().Interface())
	if wrong := new(json.UnmarshalTypeError); errors.As(err, &wrong) {
		return fmt.Errorf("found a JSON %s where %s belongs", wrong.Value, describe(wrong.Type))
	}
	switch {
	case err != nil:
		return errors.New(strings.TrimPrefix(err.Error(), "json: "))
	case bytes.Contains(value, []byte("null")) && target.Kind() == reflect.Slice && target.Type().Elem().Kind() != reflect.String:
		return errors.New("null is not allowed as a value")
	case target.Kind() == reflect.Int && target.Int() == 0, target.Kind() == reflect.Slice && target.Len() == 0:
		return errors.New("this would run nothing; leave the key out to get its default")
	}
	return nil
}

func describe(t reflect.Type) string {
	switch t.Kind() {
	case reflect.String:
		return "a string"
	case reflect.Float64:
		return "a number"
	case reflect.Int, reflect.Uint64:
		return "a whole number"
	case reflect.Slice:
		return "a list"
	case reflect.Bool:
		return "true or false"
	}
	return "an object"
}
