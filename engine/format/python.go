package format

import (
	"regexp"
	"strings"
)

var (
	bracketed      = regexp.MustCompile(`^(?:\[([^][]*)\]|\(([^()]*)\)|\{([^{}:]*)\}),?$`)
	named          = regexp.MustCompile(`^[^\s(),]+ ?\(([^()]*)\)[,.]$`)
	withAttributes = regexp.MustCompile(`^(\S+ \S+) \{.*\}$`)
)

// unwrap handles lines as Python prints them: a list, tuple or set on each, or
// NetworkX's two nodes and their attributes. It also takes "name(a,b),". The
// brackets would otherwise end up in labels.
func (s *source) unwrap() {
	if s.options.Format != "" && s.options.Format != lines || s.options.choosesColumns() {
		return
	}
	for _, wrapping := range []*regexp.Regexp{bracketed, named, withAttributes} {
		if text, ok := innerLines(s.text, wrapping); ok {
			if wrapping == withAttributes {
				s.note("The attributes in braces are ignored, and with them any weights.")
			} else if !strings.Contains(text, `"`) {
				text = strings.ReplaceAll(text, "'", `"`)
			}
			s.text, s.wrapped = text, true
			return
		}
	}
}

// innerLines returns what the pattern captures of each line, if it fits them all.
func innerLines(text string, wrapping *regexp.Regexp) (string, bool) {
	var inner strings.Builder
	found := false
	for line := range strings.Lines(text) {
		if line = strings.TrimSpace(line); line != "" && !isComment(line) {
			match := wrapping.FindStringSubmatch(line)
			if match == nil {
				return "", false
			}
			line, found = strings.Join(match[1:], ""), true
		}
		inner.WriteString(line + "\n")
	}
	return inner.String(), found
}
