package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"

	"hyperseed/engine/support/fault"
	"hyperseed/kernel/internal/bridge"
	"hyperseed/kernel/internal/cell"
	"hyperseed/kernel/internal/cell/front/syntax"
	"hyperseed/kernel/internal/cell/profile"
	"hyperseed/kernel/internal/kernelspec"
	"hyperseed/kernel/internal/notebook"
	"hyperseed/kernel/internal/script"
	"hyperseed/kernel/internal/terminal"
	"hyperseed/stdlib/frontend"
)

type runCommand struct {
	File       string   `arg:"" help:"A notebook (.ipynb, or .go in the percent format), or a Go program or file of statements."`
	Arguments  []string `arg:"" optional:"" sep:"none" name:"args" help:"Arguments for a script. Everything after the script's name goes into os.Args."`
	Output     string   `short:"o" placeholder:"OUT" help:"Save the notebook with its outputs as it runs, as .ipynb or as one .html page. Without this flag, outputs are printed as text."`
	Parameters []string `short:"p" name:"parameter" sep:"none" placeholder:"NAME=VALUE" help:"Override a variable of the notebook's cell tagged \"parameters\". May be repeated."`
	compileFlag
	profileFlags
}

func (runCommand) Help() string {
	return `Examples:

	hyperseed run tour.ipynb -o tour.html -p data=algebra
	hyperseed run script.go first second
	hyperseed run --profile script.go`
}

func (c runCommand) Run() error {
	switch {
	case !isNotebook(c.File) && (c.Output != "" || len(c.Parameters) > 0):
		return fault.Argumentf("-o and -p are for notebooks, and %s is not a .ipynb file", c.File)
	case isNotebook(c.File) && len(c.Arguments) > 0:
		return fault.Argumentf("unexpected argument %q: a notebook takes -o OUT and -p NAME=VALUE", c.Arguments[0])
	}
	return c.profiled(func(p *profile.Profile) error {
		session := cell.Options{Compile: c.Compile, Profile: p}
		if !isNotebook(c.File) {
			return exit{status: script.Run(context.Background(), c.File, c.Arguments, session)}
		}
		return c.runNotebook(untilSignal(), session)
	})
}

func isNotebook(path string) bool { return hasExtension(path, ".ipynb") || percentSource(path) != "" }

// percentSource returns the text of a Go file that jupytext has paired with a notebook, or "".
func percentSource(path string) string {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() || !hasExtension(path, ".go") {
		return "" // do not read a pipe here, because a pipe can be read only once
	}
	if source, _ := syntax.ReadFile(path); notebook.IsPercent(source) {
		return source
	}
	return ""
}

func readNotebook(path string) (*notebook.Notebook, error) {
	if source := percentSource(path); source != "" {
		return notebook.ParsePercent(source), nil
	}
	return notebook.Read(path)
}

func hasExtension(path, extension string) bool {
	return strings.EqualFold(filepath.Ext(path), extension)
}

func (c runCommand) runNotebook(ctx context.Context, session cell.Options) error {
	parameters, err := parseParameters(c.Parameters)
	if err != nil {
		return err
	}
	nb, err := readNotebook(c.File)
	if err != nil {
		return err
	}
	if language := nb.Language(); language != "" && language != kernelspec.Language {
		return fmt.Errorf("%s is a notebook in %s, and hyperseed runs Go", c.File, language)
	}
	options := notebook.Options{Parameters: parameters, InPlace: sameFile(c.File, c.Output)}
	if c.Output == "" {
		options.Screen = &notebook.Screen{Stdout: os.Stdout, Stderr: os.Stderr, Frontend: textFrontend{os.Stdout}}
		err = c.execute(ctx, nb, options, session)
	} else {
		ctx = untilHangUp(ctx)
		err = c.executeAndSave(ctx, nb, options, session)
	}
	if err != nil && ctx.Err() != nil {
		return exit{statusInterrupted, err}
	}
	return err
}

func sameFile(a, b string) bool {
	first, errA := os.Stat(a)
	second, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(first, second)
}

func parseParameters(assignments []string) (parameters []notebook.Parameter, err error) {
	for _, assignment := range assignments {
		name, value, ok := strings.Cut(assignment, "=")
		name = strings.TrimSpace(name)
		if !ok || name == "" {
			return nil, fault.Argumentf("-p takes NAME=VALUE, not %q", assignment)
		}
		parameters = append(parameters, notebook.Parameter{Name: name, Value: value})
	}
	return parameters, nil
}

// untilHangUp returns a context that is cancelled when the terminal closes, so that the run
// ends as it does on an interrupt. Under nohup, the run goes on.
func untilHangUp(ctx context.Context) context.Context {
	if signal.Ignored(syscall.SIGHUP) {
		return ctx
	}
	// The signal stays caught to the end, because both the terminal and its shell may send it.
	ctx, _ = signal.NotifyContext(ctx, syscall.SIGHUP)
	return ctx
}

func (c runCommand) executeAndSave(ctx context.Context, nb *notebook.Notebook, options notebook.Options, session cell.Options) error {
	out, err := newRunOutput(c.File, c.Output)
	if err != nil {
		return err
	}
	undo := func() error { return nil }
	if len(options.Parameters) > 0 { // a wrong parameter is found only after the cell that declares it has run
		undo = out.backUp()
	}
	options.Save = out.saveDuringRun
	err = c.execute(ctx, nb, options, session)
	if _, cellFailed := errors.AsType[*notebook.CellError](err); err != nil && !cellFailed {
		return errors.Join(err, undo())
	}
	if saveErr := out.save(nb); saveErr != nil || err == nil {
		return errors.Join(err, saveErr)
	}
	err = fmt.Errorf("%w\nThe outputs so far are in %s", err, c.Output)
	if options.InPlace {
		err = fmt.Errorf("%w, where the later cells keep their outputs from the previous run", err)
	}
	return err
}

func (c runCommand) execute(ctx context.Context, nb *notebook.Notebook, options notebook.Options, sessionOptions cell.Options) error {
	ctx, stopBars := terminal.WithBars(ctx)
	defer stopBars()
	session, err := cell.New(sessionOptions)
	if err != nil {
		return err
	}
	defer func() { _ = session.Close() }() // the outputs are complete by then
	err = nb.Run(ctx, bridge.Notebook(session), options)
	if _, cellFailed := errors.AsType[*notebook.CellError](err); cellFailed {
		return fmt.Errorf("%s %w", c.File, err)
	}
	return err
}

// A textFrontend prints the plain form of each display.
type textFrontend struct{ out io.Writer }

func (f textFrontend) Display(b frontend.Bundle, _ string) {
	if text := strings.TrimSuffix(b.String(), "\n"); text != "" {
		_, _ = fmt.Fprintln(f.out, text)
	}
}

func (f textFrontend) Update(b frontend.Bundle, id string) { f.Display(b, id) }

func (textFrontend) Clear(bool) {}
