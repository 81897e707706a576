package command

import (
	"context"
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/alecthomas/kong"

	"hyperseed/engine/format"
	"hyperseed/engine/hypergraph"
	"hyperseed/engine/seed"
	"hyperseed/engine/spread"
	"hyperseed/engine/support/fault"
	"hyperseed/engine/support/own"
	"hyperseed/kernel/internal/bytesize"
)

// processFlags choose the spreading process and the random seed. [ProcessFlags]
// adds a flag for each parameter in the catalogue of processes.
type processFlags struct {
	Process string `group:"The process:" default:"contact"`
	RNG     uint64 `group:"The process:" default:"0" name:"rng" help:"The random seed. The same random seed gives the same numbers on any number of cores."`

	// parameters is a struct with one pointer for each of spread.AllParameters. A pointer is nil unless its flag was typed.
	parameters reflect.Value
}

// ProcessFlags adds a flag for each parameter of a process to the commands that take a process. Every parser of [Engine] needs this option.
func ProcessFlags() kong.Option {
	return kong.PostBuild(func(parser *kong.Kong) error {
		for _, command := range parser.Model.Leaves(false) {
			if flags, ok := command.Target.Addr().Interface().(interface{ addTo(*kong.Node) error }); ok {
				if err := flags.addTo(command); err != nil {
					return err
				}
			}
		}
		return nil
	})
}

func (f *processFlags) addTo(command *kong.Node) error {
	var fields []reflect.StructField
	for i, p := range spread.AllParameters() {
		tag := fmt.Sprintf(`name:%q placeholder:"%v" help:%q`, p.Name, p.Default, helpFor(p))
		kind := reflect.TypeOf(p.Default)
		if p.Name == "steps" {
			kind = reflect.TypeFor[stepsFlag]()
		}
		fields = append(fields, reflect.StructField{Name: fmt.Sprint("P", i), Type: reflect.PointerTo(kind), Tag: reflect.StructTag(tag)})
	}
	f.parameters = reflect.New(reflect.StructOf(fields)).Elem()
	built, err := kong.New(f.parameters.Addr().Interface(), kong.NoDefaultHelp())
	if err != nil {
		return err
	}
	at := slices.IndexFunc(command.Flags, func(flag *kong.Flag) bool { return flag.Name == "process" })
	command.Flags[at].Help = "One of " + strings.Join(spread.Names(), ", ") + ", or your own from --with. Parameters may follow the name, as in sis:gamma=0.3."
	for _, flag := range built.Model.Flags {
		flag.Group = command.Flags[at].Group
	}
	command.Flags = slices.Insert(command.Flags, at+1, built.Model.Flags...)
	return nil
}

// A stepsFlag is the text after --steps, which may be a word such as "unlimited".
type stepsFlag string

// value returns a whole number as an int. Package spread reads any other text, or explains what is wrong with it.
func (f stepsFlag) value() any {
	if count, err := strconv.ParseInt(string(f), 0, 0); err == nil {
		return int(count)
	}
	return string(f)
}

func helpFor(p spread.Parameter) string {
	if p.Name == "steps" {
		return p.Help + " A process that dies out, such as a cascade, also takes unlimited. With --window, the default is the number of windows."
	}
	return p.Help + usersOf(p)
}

// usersOf returns a sentence that names the processes which have a parameter. It returns "" if most processes have the parameter.
func usersOf(p spread.Parameter) string {
	var names []string
	for _, entry := range spread.Catalogue() {
		if slices.Contains(entry.Parameters, p) {
			names = append(names, entry.Name)
		}
	}
	if 2*len(names) > len(spread.Names()) {
		return ""
	}
	return " For " + strings.Join(names, ", ") + "."
}

func processesHelp() string {
	help := "Processes (a * marks those that have a certificate):"
	for _, entry := range spread.Catalogue() {
		if entry.Certifiable {
			entry.Name += "*"
		}
		help += fmt.Sprintf("\n  %-19s %s", entry.Name, entry.Summary)
	}
	return help
}

// typed returns the parameters whose flags were typed.
func (f *processFlags) typed() map[string]any {
	values := map[string]any{}
	for i, p := range spread.AllParameters() {
		if flag := f.parameters.Field(i); !flag.IsNil() {
			values[p.Name] = flag.Elem().Interface()
		}
	}
	if steps, typed := values["steps"].(stepsFlag); typed {
		values["steps"] = steps.value()
	}
	return values
}

// processWith returns the process that the flags describe. Pass it to spread.For once the data has been read.
func (f *processFlags) processWith(ctx context.Context, code own.Code, read format.Options) (spread.Process, error) {
	process, values, err := f.resolve(ctx, code, read)
	if err == nil && len(values) > 0 {
		return spread.With(process, values)
	}
	return process, err
}

// resolve returns the process that --process names, and the values of the flags that apply to it.
func (f *processFlags) resolve(ctx context.Context, code own.Code, read format.Options) (spread.Process, map[string]any, error) {
	values := f.typed()
	if measure, typed := values["measure"]; typed && measure != "ever" && measure != "final" {
		return nil, nil, fault.Argumentf("--measure must be ever or final, not %q", measure)
	}
	process, origin, err := code.FindProcess(f.Process)
	if err != nil {
		return nil, nil, err
	}
	remarkIfHidden(ctx, origin, "process")
	if call := callOf(ctx); call != nil && call.Process != nil {
		process, origin, read = call.Process, originOf(call.Process), format.Options{}
	} else if call != nil && len(call.Hypergraphs) == 1 {
		read = featureFlags(call.Hypergraphs[0])
	}
	for _, p := range spread.AllParameters() {
		value, typed := values[p.Name]
		switch {
		case !typed || slices.Contains(origin.Open, p.Name):
			continue
		case slices.Contains(origin.Fixed, p.Name):
			return nil, nil, fault.Argumentf("%s is set twice, by --%[1]s and in --process %s", p.Name, f.Process)
		case value != p.Default && p.Name != "measure": // without recovery, the two measures are the same
			remark(ctx, "warning: --%s has no effect on the process %s", p.Name, process.Name())
		}
		delete(values, p.Name)
	}
	isSet := func(name string) bool { return values[name] != nil || slices.Contains(origin.Fixed, name) }
	if isSet("beta") && read.ProbabilityColumn != "" && !origin.Own {
		remark(ctx, "warning: β has no effect on the spread, because --probability-column gives each hyperedge its own probability")
	}
	if read.Window != "" && !origin.Own && !isSet("steps") {
		process, err = spread.With(process, map[string]any{"steps": 0}) // on timed data, 0 means all the windows
	}
	return process, values, err
}

// originOf describes a process that no flag has named. Flags may still change any of its parameters.
func originOf(process spread.Process) own.Origin {
	_, builtIn := spread.Values(process)
	origin := own.Origin{Name: process.Name(), Own: !builtIn}
	for _, p := range spread.Describe(process).Parameters {
		origin.Open = append(origin.Open, p.Name)
	}
	return origin
}

// featureFlags returns the flags that matter to [processFlags.resolve], as if they had been used to read h.
func featureFlags(h *hypergraph.Hypergraph) (read format.Options) {
	if h.IsTimed() {
		read.Window = "given"
	}
	if slices.Contains(h.Features(), hypergraph.Probabilities) {
		read.ProbabilityColumn = "given"
	}
	return read
}

// setting is the part of a JSON result that says what was simulated.
type setting struct {
	Process string `json:"process"`
	RNG     uint64 `json:"rng"`
}

// runsFlag is the flag --runs. In the engine's options 0 selects the default, but on the command line 0 is a mistake.
type runsFlag struct {
	Runs int `default:"500" help:"How many runs to average."`
}

func (f runsFlag) options(rng uint64) (spread.Options, error) {
	if f.Runs < 1 {
		return spread.Options{}, fault.Argumentf("--runs must be at least 1, not %d", f.Runs)
	}
	return spread.Options{Runs: f.Runs, RNG: rng}, nil
}

// choiceFlags belong to the commands that run algorithms.
type choiceFlags struct {
	K      int           `short:"k" name:"k" default:"25" help:"How many seeds to pick."`
	Memory bytesize.Size `default:"1GiB" help:"The limit on the memory for the samples of greedy and of a certificate, such as 500MB."`
	effortFlag
}

// algorithm returns the algorithm for a name, with the values of these flags.
func (f choiceFlags) algorithm(ctx context.Context, find finder, text string, rng uint64) (seed.Algorithm, error) {
	effort, err := f.effort()
	if err != nil {
		return nil, err
	}
	return algorithmNamed(ctx, find, text, seed.Options{RNG: rng, Memory: int64(f.Memory)}, effort)
}
