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
	"syscall"

	"github.com/alecthomas/kong"

	"hyperseed/engine/version"
	"hyperseed/kernel/internal/command"
)

const description = `Influence maximisation in hypergraphs, with a Jupyter kernel and a script host for Go.

Start with "hyperseed lab", or try "hyperseed compare davis -k 5".`

type commands struct {
	Lab       labCommand       `cmd:"" group:"Notebooks and scripts:" help:"Open JupyterLab on the tour."`
	Notebooks notebooksCommand `cmd:"" group:"Notebooks and scripts:" help:"Write the tour, the paper and the course into a folder."`

	command.Engine `embed:"" group:"Hypergraphs:"`

	Install   installCommand   `cmd:"" group:"The Jupyter kernel:" help:"Register the kernel with Jupyter."`
	Uninstall uninstallCommand `cmd:"" group:"The Jupyter kernel:" help:"Remove the kernel from Jupyter."`

	Version kong.VersionFlag `help:"Print the version."`
}

// Exit statuses, as shells use them.
const (
	statusFailed      = 1
	statusUsage       = 2
	statusInterrupted = 130
)

func main() {
	parser := kong.Must(&commands{},
		kong.Name("hyperseed"),
		kong.Description(description),
		kong.Vars{"version": fmt.Sprintf("hyperseed %s (%s, %s/%s)", version.String(), runtime.Version(), runtime.GOOS, runtime.GOARCH)},
		kong.ConfigureHelp(kong.HelpOptions{Compact: true, NoExpandSubcommands: true, WrapUpperBound: 100}),
		kong.BindSingletonProvider(untilSignal),
	)
	arguments := os.Args[1:]
	if len(arguments) == 0 {
		arguments = []string{"--help"}
	}
	chosen, err := parser.Parse(arguments)
	if err != nil {
		fail(statusUsage, fmt.Errorf("%w (see --help)", err))
	}
	switch err := chosen.Run(); {
	case errors.Is(err, context.Canceled):
		fail(statusInterrupted, errors.New("interrupted"))
	case err != nil:
		fail(statusFailed, err)
	}
}

func fail(status int, err error) {
	fmt.Fprintln(os.Stderr, "hyperseed:", err)
	os.Exit(status)
}

// untilSignal makes the context of commands that ask for one. The first Ctrl-C or SIGTERM
// cancels it, and a second ends the process.
func untilSignal() context.Context {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop)
	return ctx
}
