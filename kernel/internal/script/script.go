// Package script runs a Go file as a command: a whole program, or bare
// statements as in a cell.
package script

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"strings"
	"sync"
	"time"

	"hyperseed/kernel/internal/cell"
	"hyperseed/kernel/internal/cell/front/syntax"
	"hyperseed/kernel/internal/terminal"
	"hyperseed/stdlib/frontend"
)

const (
	exitFailure     = 1
	exitInterrupted = 130 // what a shell gives for SIGINT
	// interruptGrace is how long a script gets to end after an interrupt. A script that
	// is stuck in compiled code cannot notice the interrupt, so the wait must be limited.
	interruptGrace = time.Second
)

// Run runs the file at path and returns its exit code, having printed any
// error. The script takes over the process: its standard streams, os.Args,
// the flag package and Ctrl-C. Cancelling ctx acts as Ctrl-C does.
func Run(ctx context.Context, path string, args []string, options cell.Options) (exitCode int) {
	err := run(ctx, path, args, options)
	if err == nil {
		return 0
	}
	var failure *cell.Error
	if !errors.As(err, &failure) {
		fmt.Fprintln(os.Stderr, "hyperseed:", err)
		return exitFailure
	}
	if failure.Exited {
		return failure.ExitCode
	}
	fmt.Fprintln(os.Stderr, strings.Join(failure.Traceback, "\n"))
	if failure.Interrupted {
		return exitInterrupted
	}
	return exitFailure
}

func run(ctx context.Context, path string, args []string, options cell.Options) error {
	code, err := syntax.ReadFile(path)
	if err != nil {
		return err
	}
	if lacksMain(code) {
		return fmt.Errorf("%s has a package clause, but no func main to run", path)
	}
	os.Args = append([]string{path}, args...)
	flag.CommandLine = flag.NewFlagSet(path, flag.ExitOnError)
	flag.CommandLine.Usage = func() { flag.Usage() }

	// As in a compiled program, a script that asks for signals is left to handle them.
	if !wantsSignals(code) {
		var stop context.CancelFunc
		ctx, stop = signal.NotifyContext(ctx, os.Interrupt)
		defer stop()
	}
	ctx, stopBars := terminal.WithBars(ctx)
	defer stopBars()

	ended := make(chan error, 1)
	go func() { ended <- execute(ctx, path, code, options) }()
	select {
	case err := <-ended:
		return err
	case <-ctx.Done():
	}
	select {
	case err := <-ended:
		return err
	case <-time.After(interruptGrace):
		return &cell.Error{Interrupted: true, Traceback: []string{"interrupted"}}
	}
}

func execute(ctx context.Context, path, code string, options cell.Options) error {
	options.Direct = true
	session, err := cell.New(options)
	if err != nil {
		return err
	}
	out := new(output)
	last, err := session.Run(ctx, path, code, cell.IO{Stdout: os.Stdout, Stderr: os.Stderr, Frontend: out})
	if last != nil {
		out.Display(*last, "")
	}
	return errors.Join(err, session.Close())
}

// output prints what a script displays as plain text.
type output struct{ hint sync.Once }

func (o *output) Display(b frontend.Bundle, _ string) {
	if text := b.String(); text != "" {
		fmt.Println(text)
	}
	if b.Data[frontend.PNG] != nil {
		o.hint.Do(func() {
			fmt.Fprintln(os.Stderr, `note: a script cannot show pictures; write a figure with figure.Save(f, "name.png")`)
		})
	}
}

func (o *output) Update(b frontend.Bundle, id string) { o.Display(b, id) }
func (o *output) Clear(bool)                          {}
