package main

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
)

// portableSyscall is what cells see of package syscall: the signals that
// programs pass to os/signal, which have these numbers on every system.
const portableSyscall = `
// Package syscall has only the common signals in hyperseed, for use with os/signal.
package syscall

// A Signal is the number of a signal. It implements os.Signal.
type Signal int

// Signal makes it an os.Signal.
func (s Signal) Signal() {}

// String describes the signal.
func (s Signal) String() string { return "" }

// Signals for signal.Notify and Process.Signal.
const (
	SIGHUP  Signal = 1
	SIGINT  Signal = 2
	SIGQUIT Signal = 3
	SIGKILL Signal = 9
	SIGPIPE Signal = 13
	SIGALRM Signal = 14
	SIGTERM Signal = 15
)`

func loadPortableSyscall() (source, error) {
	fset := token.NewFileSet()
	file, err := parser.ParseFile(fset, "", portableSyscall, parser.ParseComments)
	if err != nil {
		return source{}, err
	}
	s := source{files: []*ast.File{file}}
	s.types, err = new(types.Config).Check("syscall", fset, s.files, nil)
	return s, err
}
