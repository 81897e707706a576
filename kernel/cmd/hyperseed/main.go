// Hyperseed is a Jupyter kernel and script host for Go, with an engine for influence
// maximisation in hypergraphs. Run "hyperseed --help" for its commands.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"syscall"

	"github.com/alecthomas/kong"

	"hyperseed/engine/support/fault"
	"hyperseed/engine/version"
	"hyperseed/kernel/internal/cell"
	"hyperseed/kernel/internal/command"
	"hyperseed/kernel/internal/crash"
)

const description = `Influence maximisation in hypergraphs, with a Jupyter kernel and a script host for Go.

Start with "hyperseed lab", or try "hyperseed compare davis -k 5".`

type commands struct {
	Lab       labCommand       `cmd:"" group:"Notebooks and scripts:" help:"Start JupyterLab, and open the tour notebook."`
	Run       runCommand       `cmd:"" group:"Notebooks and scripts:" help:"Run a notebook or a Go script, without Python or Go."`
	Repl      replCommand      `cmd:"" group:"Notebooks and scripts:" help:"Run cells in the terminal."`
	Notebooks notebooksCommand `cmd:"" group:"Notebooks and scripts:" help:"Write the tour, the paper and the course into a folder."`
	Mark      markCommand      `cmd:"" hidden:"" help:"Run one submission. course.Grade runs this."`
	Serve     serveCommand     `cmd:"" hidden:"" help:"Answer the Python client on standard input and output."`

	command.Engine `embed:"" group:"Hypergraphs:"`

	Install   installCommand   `cmd:"" group:"The Jupyter kernel:" help:"Register the kernel with Jupyter."`
	Uninstall uninstallCommand `cmd:"" group:"The Jupyter kernel:" help:"Remove the kernel from Jupyter."`
	Warm      warmCommand      `cmd:"" group:"The Jupyter kernel:" help:"Check that cells can be compiled, and do the slow setup for compiling."`
	Kernel    kernelCommand    `cmd:"" group:"The Jupyter kernel:" help:"Start the kernel. Jupyter runs this command for you."`

	Version kong.VersionFlag `help:"Print the version."`
}

// Exit statuses, as shells use them.
const (
	statusFailed      = 1
	statusUsage       = 2
	statusInterrupted = 130
)

func main() {
	limitCoresToSlurm()
	crash.NameCells()
	parser := kong.Must(&commands{},
		kong.Name("hyperseed"),
		kong.Description(description),
		command.FormatNames(),
		kong.Vars{"version": fmt.Sprintf("hyperseed %s (%s, %s/%s)", version.String(), runtime.Version(), runtime.GOOS, runtime.GOARCH)},
		kong.ConfigureHelp(kong.HelpOptions{Compact: true, NoExpandSubcommands: true, WrapUpperBound: 100}),
		kong.BindSingletonProvider(commandContext),
		command.ProcessFlags(),
	)
	stderr := os.Stderr // keep the real stream, because a session replaces os.Stderr
	end := outcome(parser)
	if end.err != nil {
		_, _ = fmt.Fprintln(stderr, "hyperseed:", end.err)
	}
	os.Exit(end.status)
}

// limitCoresToSlurm uses no more cores than Slurm has granted, because a cluster may not enforce that limit.
func limitCoresToSlurm() {
	cores, err := strconv.Atoi(os.Getenv("SLURM_CPUS_PER_TASK"))
	if err == nil && cores > 0 && os.Getenv("GOMAXPROCS") == "" {
		runtime.GOMAXPROCS(min(cores, runtime.GOMAXPROCS(0)))
	}
}

// An exit is an error with its own exit status. If err is nil, nothing is printed.
type exit struct {
	status int
	err    error
}

func (e exit) Error() string { return fmt.Sprintf("exit status %d: %v", e.status, e.err) }

func outcome(parser *kong.Kong) exit {
	chosen, err := parser.Parse(normalise(os.Args[1:]))
	if err != nil {
		return exit{statusUsage, fmt.Errorf("%w (see --help)", err)}
	}
	err = cell.Traced(chosen.Run())
	if end, ok := errors.AsType[exit](err); ok {
		return end
	}
	switch _, mistake := errors.AsType[fault.Argument](err); {
	case errors.Is(err, context.Canceled):
		return exit{statusInterrupted, errors.New("interrupted")}
	case mistake:
		return exit{statusUsage, err}
	case err != nil:
		return exit{statusFailed, err}
	}
	return exit{}
}

// normalise rewrites the command line for the parser. It inserts "--" after a script's name, so
// that the script's own flags are not parsed. It also reads "PATH" as "run PATH", because that
// is how a script with "#!/usr/bin/env hyperseed" starts this program.
func normalise(arguments []string) []string {
	if len(arguments) == 0 {
		return []string{"--help"}
	}
	if first := arguments[0]; first == "help" || first == "version" { // accept these as commands, as the go command does
		return slices.Concat(arguments[1:], []string{"--" + first})
	}
	if first := arguments[0]; strings.ContainsAny(first, "./") && !strings.HasPrefix(first, "-") {
		arguments = slices.Concat([]string{"run"}, arguments)
	}
	file := 1
	for file < len(arguments) && scriptFlagLength(arguments[file]) > 0 {
		file += scriptFlagLength(arguments[file])
	}
	if len(arguments) > file+1 && arguments[0] == "run" && !strings.HasPrefix(arguments[file], "-") && !isNotebook(arguments[file]) {
		return slices.Concat(arguments[:file+1], []string{"--"}, arguments[file+1:])
	}
	return arguments
}

// scriptFlagLength returns how many arguments a flag takes up, if it may stand before a script's name, and otherwise 0.
func scriptFlagLength(argument string) int {
	switch {
	case argument == "--compile", argument == "--profile", strings.HasPrefix(argument, "--profile-out="):
		return 1
	case argument == "--profile-out":
		return 2
	}
	return 0
}

// untilSignal returns a context that the first Ctrl-C or SIGTERM cancels. A second
// signal ends the process.
func untilSignal() context.Context {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop)
	return ctx
}
