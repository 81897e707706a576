package syntax

import (
	"regexp"
	"strings"
)

// A Segment is a stretch of Go code, or one magic with its argument.
type Segment struct {
	Source   *Source
	From, To int    // of the code or the argument
	Magic    string // such as "%time", "!" or "?"
	Body     int    // where the lines after a cell magic start
	Omitted  []Span // parts of the code that are left out
}

// Text returns the code or the argument.
func (s Segment) Text() string { return strings.TrimSpace(s.Source.Text[s.From:s.To]) }

var (
	magicStart   = regexp.MustCompile(`^\s*(%%?\w*|!|\?\??)`)
	trailingHelp = regexp.MustCompile(`^\s*([\pL\pN_.]+)\?\??\s*$`)
	negatedName  = regexp.MustCompile(`^\s*!+(\(|[\pL_][\pL\pN_]*(\.[A-Z]|\()?)`)
)

// Segments cuts a cell, from an offset on, at its magics, which are lines that start where a Go statement could.
// isName tells "!done" from "!ls".
func Segments(source *Source, from int, isName func(string) bool) (all []Segment) {
	start, offset := from, from
	addCode := func(end int) {
		if code := (Segment{Source: source, From: start, To: end}); code.Text() != "" {
			all = append(all, code)
		}
	}
	for line := range strings.Lines(source.Text[from:]) {
		lineStart, lineEnd := offset, offset+len(line)
		offset = lineEnd
		magic := Segment{Source: source, To: lineEnd, Body: lineEnd}
		if match := magicStart.FindStringSubmatch(line); match != nil && !negates(line, source.Text[start:lineStart], isName) {
			magic.Magic, magic.From = match[1], lineStart+len(match[0])
		} else if match := trailingHelp.FindStringSubmatchIndex(line); match != nil {
			magic.Magic = "?"
			magic.From, magic.To = lineStart+match[2], lineStart+match[3]
		} else {
			continue
		}
		if unfinished, _ := Unfinished(source.Text[start:lineStart]); unfinished {
			continue
		}
		addCode(lineStart)
		all = append(all, magic)
		start = lineEnd
		if magic.TakesRest() {
			return all
		}
	}
	addCode(len(source.Text))
	return all
}

// TakesRest reports whether a magic applies to the rest of the cell. That is so for every %% magic,
// and for %time, %timeit and %prun alone on a line.
func (s Segment) TakesRest() bool {
	return strings.HasPrefix(s.Magic, "%%") || (strings.HasPrefix(s.Magic, "%time") || s.Magic == "%prun") && s.Text() == ""
}

// HoldsCode reports whether the argument of a line magic is Go code.
func (s Segment) HoldsCode() bool { return strings.HasPrefix(s.Magic, "%time") }

// negates reports whether a line that starts with "!" is a Go negation, and not a shell command.
func negates(line, codeBefore string, isName func(string) bool) bool {
	match := negatedName.FindStringSubmatch(line)
	if match == nil {
		return false
	}
	name := match[1]
	if name == "(" || match[2] != "" || isName(name) {
		return true
	}
	declaration := regexp.MustCompile(`(^|[^\pL\pN_])` + name + `(\s*,\s*[\pL\pN_]+)*\s*:=|var\s+` + name + `\b`)
	return declaration.MatchString(codeBefore) // the same cell declares the name
}

// IsComplete tells a console whether code can run: "complete", "invalid", or
// "incomplete" with the indentation of the next line.
func IsComplete(code string) (status, indent string) {
	parts := Segments(NewSource("", code), 0, func(string) bool { return false })
	for i, part := range parts {
		if part.TakesRest() && !strings.HasSuffix(code, "\n\n") {
			return "incomplete", ""
		}
		if part.Magic != "" && !part.HoldsCode() {
			continue
		}
		if unfinished, depth := Unfinished(part.Text()); unfinished && i == len(parts)-1 {
			return "incomplete", strings.Repeat("\t", depth)
		}
		if _, err := NewFiles().Parse(part.Source, part.From, part.To); err != nil {
			return "invalid", ""
		}
	}
	return "complete", ""
}
