package command

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/alecthomas/kong"

	"hyperseed/engine/benchmark"
	"hyperseed/engine/seed"
	"hyperseed/engine/spread"
	"hyperseed/engine/support/fault"
	"hyperseed/engine/sweep"
)

type benchmarkCommand struct {
	Data       dataAndSbatch `arg:"" optional:"" help:"Names of data sets, or files. The default is the paper's eight data sets."`
	Algorithms []string      `short:"a" placeholder:"A,B" help:"The algorithms. The default is every baseline for the process, and your own algorithms from --with. The name own stands for all of yours."`
	withFlag
	K          int  `short:"k" name:"k" default:"25" help:"How many seeds to pick."`
	Runs       *int `placeholder:"N" help:"How many runs score each set of seeds. By default there are enough for a standard error of about 0.1%, if runs are cheap."`
	Replicates *int `placeholder:"10" help:"How many times to run each random algorithm, each time with a new random seed."`
	effortFlag
	Certify   bool     `help:"Also prove what share of the best possible spread each seed set reaches."`
	Out       string   `short:"o" placeholder:"DIR" help:"The folder for the results, as CSV, LaTeX, PDF, HTML and BibTeX. With a folder, an interrupted benchmark can resume."`
	Caption   string   `placeholder:"TEXT" help:"The caption of the table of spreads."`
	Math      bool     `help:"Treat any text between dollar signs in --caption as a formula."`
	Highlight []string `placeholder:"A,B" help:"Your methods, which are marked, drawn on top, and tested against the others. The default is your own code from --with."`
	Rivals    []string `placeholder:"A,B|all" help:"The baselines that figures draw in colour. The default is the four with the best mean ranks."`
	packFlag
	output
	goalFlags
	processFlags
	readFlags
	slurmFlags
}

func (benchmarkCommand) Help() string {
	return `Each algorithm picks K seeds on each data set. All algorithms are scored on the same runs, which no algorithm has seen. ` +
		`A random algorithm is run several times, and its standard error covers that variation. ` +
		`A spread is marked only if paired t-tests show that it is larger than all the others.

Examples:
  hyperseed benchmark --with mine.go --out tables
  hyperseed benchmark davis members.csv -k 5 --algorithms hdd,hace,greedy --certify
  hyperseed benchmark --with mine.go --with theirs.csv --algorithms own,greedy
  hyperseed benchmark --out tables --slurm -- --time=1:00:00 --cpus-per-task=4`
}

func (c *benchmarkCommand) Run(ctx context.Context, parsed *kong.Context) error {
	if err := c.goalFlags.check(ctx, c.K, parsed); err != nil {
		return err
	}
	var unsaved error
	err := c.run(ctx, func(ctx context.Context) (found result, err error) {
		report, job, err := c.work(ctx)
		if err != nil || report == nil {
			return submittedOrNothing(job), err
		}
		report, unsaved = c.emphasised(report)
		return c.present(report), nil
	})
	return cmp.Or(unsaved, err) // the result is already printed, so a misspelt name cannot lose it
}

func submittedOrNothing(job *sweep.Job) result {
	if job == nil {
		return result{}
	}
	return submitted(job)
}

// emphasised applies --highlight and --rivals. If that fails, it returns the report as it was.
func (c *benchmarkCommand) emphasised(report *benchmark.Report) (*benchmark.Report, error) {
	changed, err := report, error(nil)
	if c.Highlight != nil {
		if changed, err = changed.Highlighting(c.Highlight...); err != nil {
			return report, fmt.Errorf("--highlight: %w", err)
		}
	}
	if c.Rivals != nil {
		if changed, err = changed.WithRivals(c.Rivals...); err != nil {
			return report, fmt.Errorf("--rivals: %w", err)
		}
	}
	if changed != report && c.Out != "" {
		err = changed.Save(c.Out)
	}
	return changed, err
}

// work returns the report, or the job if the command must not wait for it.
func (c *benchmarkCommand) work(ctx context.Context) (*benchmark.Report, *sweep.Job, error) {
	data, sbatch := c.Data.split()
	if err := c.slurmFlags.check(sbatch); err != nil {
		return nil, nil, err
	}
	plan, err := c.plan(ctx, data)
	if err != nil {
		return nil, nil, err
	}
	if c.Slurm {
		job, err := benchmark.Submit(ctx, plan, c.Out, c.slurmOptions(sbatch))
		if err != nil || c.leaves(job) {
			return nil, job, err
		}
		if _, err := awaitJob(ctx, job); err != nil {
			return nil, nil, err
		}
	}
	report, err := benchmark.Run(ctx, plan, c.Out, benchmark.Options{Caption: c.Caption, Math: c.Math})
	return report, nil, err
}

func (c *benchmarkCommand) plan(ctx context.Context, data []string) (sweep.Plan, error) {
	plan := sweep.Plan{
		Data: data, Read: c.options(), Algorithms: c.Algorithms, With: c.With, Processes: []string{c.Process}, Parameters: map[string][]any{},
		Runs: valueOf(c.Runs), Replicates: valueOf(c.Replicates), RNG: c.RNG, Certify: c.Certify, Pack: c.Pack,
	}
	c.addGoalTo(&plan, c.K)
	if call := callOf(ctx); call != nil {
		call.addTo(&plan)
	}
	switch {
	case c.K < 1 || c.Runs != nil && *c.Runs < 2:
		return plan, fault.Argumentf("-k must be at least 1, and --runs at least 2")
	case c.Replicates != nil && *c.Replicates < 1:
		return plan, fault.Argumentf("--replicates must be at least 1, not %d", *c.Replicates)
	case c.Pack && c.Out == "":
		return plan, fault.Argumentf("--pack needs --out, the folder into which it copies the data")
	case c.Algorithms != nil && len(c.Algorithms) == 0:
		return plan, fault.Argumentf("--algorithms needs at least one name")
	case slices.Contains(data, "-"):
		return plan, fault.Argumentf("a benchmark cannot read standard input; save it as a file")
	case c.Slurm && c.Out == "":
		return plan, fault.Argumentf("--slurm needs --out, a folder that the compute nodes share")
	}
	code, err := c.ownCode(ctx)
	if err != nil {
		return plan, err
	}
	_, values, err := c.resolve(ctx, code, c.Read)
	if err != nil {
		return plan, err
	}
	// Stored benchmarks record measure=final even if the user's file has chosen it, and not a flag. The plan must match them.
	if inFile, _, mine := code.Process(c.Process); mine && values["measure"] == nil {
		if all, _ := spread.Values(inFile); all["measure"] == "final" {
			values["measure"] = "final"
		}
	}
	for name, value := range values {
		plan.Parameters[name] = []any{value}
	}
	effort, err := c.effort()
	if effort != 0 && effort != 1 { // the default keeps the names, and the plan, of a benchmark without the flag
		plan.Parameters["effort"] = []any{effort}
	}
	return plan, err
}

// addTo gives a plan the hypergraphs and the functions of the call. Like algorithms
// from a cell, such functions have no file to hash, so their points are never reused.
func (c *Call) addTo(plan *sweep.Plan) {
	if len(c.Hypergraphs) > 0 {
		plan.Data, plan.Hypergraphs = nil, c.Hypergraphs
	}
	plan.Own = c.Functions
	if len(plan.Algorithms) == 0 || len(plan.Own) == 0 {
		return
	}
	plan.Algorithms = slices.DeleteFunc(slices.Clone(plan.Algorithms), func(name string) bool {
		return slices.ContainsFunc(plan.Own, func(a seed.Algorithm) bool { return a.Name() == name })
	})
	if len(plan.Algorithms) == 0 {
		plan.Algorithms = []string{"own"}
	}
}

// valueOf returns the value of a flag, or the zero value if the flag was not typed.
func valueOf[T any](flag *T) (value T) {
	if flag != nil {
		value = *flag
	}
	return value
}

// dataAndSbatch holds the DATA arguments, followed by all the words after "--".
type dataAndSbatch []string

// Decode implements kong.MapperValue. Without it, kong would end the list at the first flag.
func (d *dataAndSbatch) Decode(ctx *kong.DecodeContext) error {
	words := ctx.Scan.PopWhile(kong.Token.IsValue)
	flags := ctx.Scan.PopUntil(func(t kong.Token) bool { return t.IsEOL() || t.Value == "--" })
	ctx.Scan.Pop()
	for _, word := range append(words, ctx.Scan.PopUntil(kong.Token.IsEOL)...) {
		*d = append(*d, word.String())
	}
	for _, flag := range slices.Backward(flags) {
		ctx.Scan.PushToken(flag)
	}
	return nil
}

func (d dataAndSbatch) split() (data, sbatch []string) {
	if i := slices.IndexFunc(d, func(word string) bool { return strings.HasPrefix(word, "-") && word != "-" }); i >= 0 {
		return d[:i], d[i:]
	}
	return d, nil
}
