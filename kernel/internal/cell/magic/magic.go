// Package magic implements the lines of a cell that start with %, ! or ?.
package magic

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"strings"
	"time"

	"hyperseed/engine/support/suggest"
	"hyperseed/kernel/internal/cell/assist"
	"hyperseed/kernel/internal/cell/front/syntax"
	"hyperseed/kernel/internal/cell/habits"
	"hyperseed/kernel/internal/cell/profile"
	"hyperseed/kernel/internal/cell/shell"
	"hyperseed/stdlib/frontend"
)

// A Session is what magics act on.
type Session interface {
	// RunSource runs code and magics, from an offset to the end.
	RunSource(ctx context.Context, source *syntax.Source, from int, mode Mode) (*frontend.Bundle, error)
	// RunFile is RunSource for the whole of a file.
	RunFile(ctx context.Context, source *syntax.Source, mode Mode) (*frontend.Bundle, error)
	// RunCode runs Go code, and returns how long it ran. That time leaves out checking and compiling.
	RunCode(ctx context.Context, code syntax.Segment, mode Mode) (*frontend.Bundle, time.Duration, error)
	Assistant() assist.Assistant
	Frontend() frontend.Frontend
	// OwnsTerminal is true if the standard streams are the user's own.
	OwnsTerminal() bool
	Reset()
	// SetVariable gives a variable the value in text, which is parsed according to the variable's type.
	SetVariable(name, text string) error
	// Compiling returns what %compile has set, and SetCompiling changes that.
	Compiling() Compiling
	SetCompiling(Compiling)
}

// A Mode says how code is run.
type Mode struct {
	// Timed hands the statements to [TimeLoop].
	Timed    bool
	Compiled bool
	// WithoutMain leaves a function main uncalled.
	WithoutMain bool
	// Profiles each get the samples of the code.
	Profiles []*profile.Profile
	files    []string // the files that %run is in the middle of running
}

// An Error is a magic's own failure.
type Error struct{ Name, Message string }

func (e Error) Error() string { return e.Name + ": " + e.Message }

func usageError(format string, args ...any) error {
	return Error{"UsageError", fmt.Sprintf(format, args...)}
}

// A call is one use of a magic.
type call struct {
	Session
	syntax.Segment
	ctx  context.Context
	mode Mode
}

type magic struct {
	name, usage, help string
	run               func(call) (*frontend.Bundle, error)
}

func magics() []magic {
	return []magic{
		{"?", "?name", "shows the documentation of a name, or searches for the words if nothing has that name", silent(call.describe)},
		{"!", "!command", "runs a command in the shell", silent(call.shell)},
		{"%help", "%help", "lists the magics, which are the commands that start with %, ! or ?", silent(call.help)},
		{"%who", "%who", "lists the variables, constants, functions and types that the cells have declared", silent(call.who)},
		{"%load", "%load ALGORITHM [NAME]", "replaces the cell with the engine's source code of an algorithm, or with the text of a file", silent(call.load)},
		{"%time", "%time CODE", "runs code once and shows how long it took", call.time},
		{"%%time", "%%time", "runs the rest of the cell once and shows how long it took", call.time},
		{"%timeit", "%timeit CODE", "runs code many times and shows the time of one run", call.timeit},
		{"%%timeit", "%%timeit", "runs the rest of the cell many times and shows the time of one run", call.timeit},
		{"%prun", "%prun [OPTIONS] CODE", "runs code once and shows which functions and lines took the time", call.prun},
		{"%%prun", "%%prun [OPTIONS]", "does the same for the rest of the cell; -s total sorts by total time, -l N shows N rows, and -D FILE saves the profile for go tool pprof", call.prun},
		{"%%compile", "%%compile", "builds the rest of the cell with the Go compiler at once, without waiting until it is hot", call.compileCell},
		{"%compile", "%compile auto|on|off", "says which code is compiled from now on: code that keeps the interpreter busy (the default), all code, or none", silent(call.compileAll)},
		{"%get", "%get MODULE[@VERSION]", "adds a Go module, from the network or from ./folder, so that cells can import its packages", silent(call.get)},
		{"%set", "%set NAME VALUE", "sets a variable, and reads the value according to the variable's type, as the flag -p does", silent(call.set)},
		{"%run", "%run FILE", "runs a Go file as a cell, and keeps what it declares", call.runFile},
		{"%%writefile", "%%writefile [-a] FILE", "saves the rest of the cell in a file; with -a, it adds to the end of the file", silent(call.writeFile)},
		{"%reset", "%reset", "removes everything that the cells have declared, and stops their goroutines", silent(func(c call) error { c.Reset(); return nil })},
	}
}

// All describes every magic.
func All() (all []assist.Magic) {
	for _, m := range magics() {
		all = append(all, assist.Magic{Name: m.name, Usage: m.usage, Help: m.help})
	}
	return all
}

// silent adapts a magic that has no value to show.
func silent(run func(call) error) func(call) (*frontend.Bundle, error) {
	return func(c call) (*frontend.Bundle, error) { return nil, run(c) }
}

// Run runs one magic. Its error is an [Error], that of ctx, or one from the session.
func Run(ctx context.Context, session Session, part syntax.Segment, mode Mode) (*frontend.Bundle, error) {
	var names []string
	for _, m := range magics() {
		if m.name == strings.Replace(part.Magic, "??", "?", 1) {
			return m.run(call{session, part, ctx, mode})
		}
		if m.name[0] == '%' {
			names = append(names, m.name)
		}
	}
	if advice := habits.Magic(part.Magic); advice != "" {
		return nil, usageError("there is no magic %s; %s", part.Magic, advice)
	}
	if nearest, ok := suggest.Nearest(part.Magic, names); ok {
		return nil, usageError("there is no magic %s; did you mean %s? %%help lists them all", part.Magic, nearest)
	}
	return nil, usageError("there is no magic %s; %%help lists them all", part.Magic)
}

func (c call) shell() error {
	if err := shell.Run(c.ctx, c.Text(), c.OwnsTerminal()); err != nil {
		return cmp.Or[error](c.ctx.Err(), Error{"ShellError", fmt.Sprintf("%s: %v", c.Text(), err)})
	}
	return nil
}

// say prints to standard output. It ignores an error, since there is nowhere else to report it.
func say(text string) { _, _ = os.Stdout.WriteString(text) }
