// Package syntax parses a cell: imports, declarations and statements in any order.
package syntax

import (
	"fmt"
	"go/token"
	"strings"
)

// A Source is the text of one cell or script.
type Source struct {
	Name, Text string
	// Path is the absolute path of a file that a cell has run with %run. It is empty for a cell.
	Path string
}

// NewSource drops a byte order mark.
func NewSource(name, text string) *Source {
	return &Source{Name: name, Text: strings.TrimPrefix(text, "\ufeff")}
}

// A Place is a position in a Source. Line and Column count from 1; Column in bytes.
type Place struct {
	Source       *Source
	Line, Column int
}

func (p Place) String() string {
	if p.Source == nil {
		return "the cell"
	}
	return fmt.Sprintf("%s, line %d", p.Source.Name, p.Line)
}

// Offset returns where p is in its source's text, or -1 if it has no source.
func (p Place) Offset() int {
	if p.Source == nil {
		return -1
	}
	lines := strings.SplitAfterN(p.Source.Text, "\n", p.Line)
	return len(p.Source.Text) - len(lines[len(lines)-1]) + p.Column - 1
}

// LineText returns the line that p is in.
func (p Place) LineText() string {
	if p.Source == nil {
		return ""
	}
	n := 0
	for line := range strings.Lines(p.Source.Text) {
		if n++; n == p.Line {
			return strings.TrimRight(line, "\r\n")
		}
	}
	return ""
}

// A Problem is a fault or a warning at a place.
type Problem struct {
	Place   Place
	Message string
	// Advice is lines that say what to write instead.
	Advice []string
}

// Problems is the error for code that cannot run.
type Problems []Problem

func (ps Problems) Error() string {
	return fmt.Sprintf("%v: %s", ps[0].Place, ps[0].Message)
}

// Files maps the positions in parsed cells back to the user's text.
type Files struct {
	Set     *token.FileSet
	sources map[*token.File]*Source
}

// NewFiles returns an empty set.
func NewFiles() *Files {
	return &Files{Set: token.NewFileSet(), sources: map[*token.File]*Source{}}
}

// Place finds pos. Its Source is nil if pos is in no cell.
func (f *Files) Place(pos token.Pos) Place {
	file := f.Set.File(pos)
	source := f.sources[file]
	if source == nil {
		return Place{}
	}
	return source.place(file.Offset(pos) - len(opening))
}

// Problem describes a fault at pos.
func (f *Files) Problem(pos token.Pos, format string, args ...any) Problem {
	return Problem{Place: f.Place(pos), Message: fmt.Sprintf(format, args...)}
}

// place clamps an offset that lies in the wrapping around the text.
func (s *Source) place(offset int) Place {
	before := s.Text[:max(0, min(offset, len(strings.TrimRight(s.Text, " \t\r\n"))))]
	return Place{s, 1 + strings.Count(before, "\n"), len(before) - strings.LastIndexByte(before, '\n')}
}
