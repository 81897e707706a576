package cell

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/mattn/go-runewidth"

	"hyperseed/kernel/internal/cell/front/syntax"
	"hyperseed/kernel/internal/cell/magic"
	"hyperseed/kernel/internal/cell/runtime/guard"
)

// An Error says why a cell failed.
type Error struct {
	Name, Message string
	// Traceback is the whole text to show, line by line.
	Traceback   []string
	Interrupted bool
	// Exited is set by os.Exit and log.Fatal.
	Exited   bool
	ExitCode int
}

func (e *Error) Error() string { return strings.Join(e.Traceback, "\n") }

func newError(name, format string, args ...any) *Error {
	message := fmt.Sprintf(format, args...)
	return &Error{Name: name, Message: message, Traceback: strings.Split(name+": "+message, "\n")}
}

// maxProblems is the number of compile errors that are shown for one cell.
const maxProblems = 10

// asError turns an error that did not come from running code, such as a compile error, into the form that users see.
func asError(err error) *Error {
	if e, ok := errors.AsType[*Error](err); ok {
		return e
	}
	if e, ok := errors.AsType[magic.Error](err); ok {
		return newError(e.Name, "%s", e.Message)
	}
	if problems, ok := errors.AsType[syntax.Problems](err); ok {
		return compileError(problems)
	}
	if errors.Is(err, context.Canceled) {
		e := newError(string(guard.Interrupt), "the command was interrupted")
		e.Interrupted = true
		return e
	}
	return newError("CompileError", "%v", err)
}

func compileError(problems syntax.Problems) *Error {
	e := &Error{Name: "CompileError", Message: problems[0].Message}
	for _, problem := range problems[:min(len(problems), maxProblems)] {
		e.Traceback = append(e.Traceback, strings.Split(fmt.Sprintf("%v: %s", problem.Place, problem.Message), "\n")...)
		if line := problem.Place.LineText(); line != "" {
			before := line[:min(len(line), problem.Place.Column-1)]
			e.Traceback = append(e.Traceback, quote(line), strings.Repeat(" ", runewidth.StringWidth(quote(before)))+"^")
		}
		e.Traceback = append(e.Traceback, problem.Advice...)
	}
	if len(problems) > maxProblems {
		e.Traceback = append(e.Traceback, fmt.Sprintf("and %d more errors", len(problems)-maxProblems))
	}
	return e
}

func quote(line string) string { return "    " + strings.ReplaceAll(line, "\t", "    ") }

func runError(failure *guard.Failure) *Error {
	e := newError(string(failure.Cause), "%s", failure.Message)
	e.Interrupted = failure.Cause == guard.Interrupt
	e.Exited = failure.Cause == guard.Exit
	e.ExitCode = failure.ExitCode
	e.Traceback = append(e.Traceback, traceback(failure)...)
	return e
}

func traceback(failure *guard.Failure) (lines []string) {
	for i, frame := range failure.Trace {
		lead := "called from"
		if i == 0 {
			lead = "at"
		}
		text := fmt.Sprintf("  %s %v", lead, frame.Place)
		if frame.Name != "" {
			text += ", in " + frame.Name
		}
		if frame.OuterCalls > 0 {
			text += " (which is recursive)"
		}
		lines = append(lines, text, "  "+quote(strings.TrimSpace(frame.Place.LineText())))
	}
	if failure.Spawned {
		lines = append(lines, "  in a goroutine")
	}
	return lines
}
