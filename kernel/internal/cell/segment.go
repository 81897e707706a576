package cell

import (
	"regexp"
	"strings"

	"hyperseed/kernel/internal/cell/internal/syntax"
)

// A segment is a stretch of Go code, or one magic with its argument.
type segment struct {
	source   *syntax.Source
	from, to int    // of the code or the argument
	magic    string // such as "%time", "!" or "?"
	body     int    // where the lines after a cell magic start
	timed    bool
}

func (s segment) text() string { return strings.TrimSpace(s.source.Text[s.from:s.to]) }

var (
	magicStart   = regexp.MustCompile(`^\s*(%%?\w*|!|\?\??)`)
	trailingHelp = regexp.MustCompile(`^\s*([\pL\pN_.]+)\?\??\s*$`)
	negatedName  = regexp.MustCompile(`^\s*!+(\(|[\pL_][\pL\pN_]*(\.[A-Z]|\()?)`)
)

// segments cuts a cell at its magics, which are lines that start where a Go statement could.
// isName tells "!done" from "!ls".
func segments(source *syntax.Source, isName func(string) bool) (all []segment) {
	start, offset := 0, 0
	addCode := func(end int) {
		if code := (segment{source: source, from: start, to: end}); code.text() != "" {
			all = append(all, code)
		}
	}
	for line := range strings.Lines(source.Text) {
		lineStart, lineEnd := offset, offset+len(line)
		offset = lineEnd
		magic := segment{source: source, to: lineEnd, body: lineEnd}
		if match := magicStart.FindStringSubmatch(line); match != nil && !negates(line, source.Text[start:lineStart], isName) {
			magic.magic, magic.from = match[1], lineStart+len(match[0])
		} else if match := trailingHelp.FindStringSubmatchIndex(line); match != nil {
			magic.magic, magic.from, magic.to = "?", lineStart+match[2], lineStart+match[3]
		} else {
			continue
		}
		if unfinished, _ := syntax.Unfinished(source.Text[start:lineStart]); unfinished {
			continue
		}
		addCode(lineStart)
		all, start = append(all, magic), lineEnd
		if magic.takesRest() {
			return all
		}
	}
	addCode(len(source.Text))
	return all
}

func (s *Session) segments(source *syntax.Source) []segment {
	return segments(source, func(name string) bool { return s.scope.Lookup(name) != nil })
}

// takesRest also holds for %time and %timeit alone on a line.
func (s segment) takesRest() bool {
	return strings.HasPrefix(s.magic, "%%") || strings.HasPrefix(s.magic, "%time") && s.text() == ""
}

// negates reports whether a line is Go's "!" and not the shell's.
func negates(line, codeBefore string, isName func(string) bool) bool {
	match := negatedName.FindStringSubmatch(line)
	if match == nil {
		return false
	}
	name := match[1]
	if name == "(" || match[2] != "" || isName(name) {
		return true
	}
	return regexp.MustCompile(`(^|[^\pL\pN_])` + name + `(\s*,\s*[\pL\pN_]+)*\s*:=|var\s+` + name + `\b`).MatchString(codeBefore)
}

// IsComplete tells a console whether code can run: "complete", "invalid", or
// "incomplete" with the indentation of the next line.
func IsComplete(code string) (status, indent string) {
	parts := segments(newSource("", code), func(string) bool { return false })
	for i, part := range parts {
		if part.takesRest() && !strings.HasSuffix(code, "\n\n") {
			return "incomplete", ""
		}
		if part.magic != "" && !strings.HasPrefix(part.magic, "%time") {
			continue
		}
		if unfinished, depth := syntax.Unfinished(part.text()); unfinished && i == len(parts)-1 {
			return "incomplete", strings.Repeat("\t", depth)
		}
		if _, err := syntax.NewFiles().Parse(part.source, part.from, part.to); err != nil {
			return "invalid", ""
		}
	}
	return "complete", ""
}
