package format

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

// A separator is what parts the fields of a row: one character, or one of
// these two.
type separator string

const (
	spaces separator = " "      // any run of spaces and tabs
	mixed  separator = " \t;,|" // any run of these, in files of numbers
)

// marks are the characters that may separate fields. The later ones turn up in
// labels more often, and so lose a tie.
const marks = "\t;,|"

var separatorNames = map[string]separator{"space": spaces, "tab": "\t", `\t`: "\t", "comma": ",", "semicolon": ";"}

func parseSeparator(text string) (separator, error) {
	if sep, ok := separatorNames[strings.TrimSuffix(strings.ToLower(text), "s")]; ok {
		return sep, nil
	}
	if len(text) != 1 || text[0] >= utf8.RuneSelf || strings.ContainsAny(text, "\"\r\n") {
		return "", fmt.Errorf("--separator takes one ASCII character, space, tab, comma or semicolon, not %q", text)
	}
	return separator(text), nil
}

func (sep separator) isRun() bool { return sep == spaces || sep == mixed }

func (sep separator) String() string {
	switch sep {
	case spaces:
		return "spaces"
	case mixed:
		return "a mix of spaces, commas and the like"
	case "\t":
		return "tabs"
	case ",":
		return "commas"
	case ";":
		return "semicolons"
	}
	return quote(string(sep))
}

// A tally counts lines by what could separate their fields.
type tally struct {
	lines      int
	marked     [len(marks)]int // lines with that mark between two fields
	twoMarks   int             // lines with marks of two kinds
	spaced     int             // lines with nothing but spaces between two words
	onlySpaced int             // those of them that have no mark
}

// A survey is a first look at a text, from which its separator and its kind of
// comments are decided.
type survey struct {
	numbers, all tally
	hashLines    int  // lines that start with a word like #this
	hashInside   bool // whether such a word also occurs further on in a line
	colonLines   int  // lines that start with "name: "
}

func surveyOf(text string) *survey {
	v := new(survey)
	for line := range strings.Lines(text) {
		if line = strings.TrimSpace(line); line != "" && !isComment(line) {
			v.add(line)
		}
	}
	return v
}

func (v *survey) add(line string) {
	if line[0] == '#' {
		v.hashLines++
	}
	var seen, pending uint // sets of marks
	numeric, spaced, quoted, gap, started := true, false, false, false, false
	for i := 0; i < len(line); i++ {
		c := line[i]
		if digit := c-'0' <= 9; !digit && !quoted {
			if mark := strings.IndexByte(marks, c); mark >= 0 {
				pending |= 1 << mark
				continue
			}
			if c == ' ' {
				gap = true
				continue
			}
			if c == '#' && i > 0 && (gap || pending != 0) {
				if gap && numeric {
					break // a comment
				}
				v.hashInside = v.hashInside || line[0] != '#' && i+1 < len(line) && line[i+1] != ' '
			}
		}
		if c == '"' {
			quoted = !quoted
		} else if c-'0' > 9 && c != '-' && c != '.' {
			numeric = false
		}
		spaced = spaced || started && gap && pending == 0
		seen |= pending
		pending, gap, started = 0, false, true
	}
	if !started {
		return // a row of bare separators
	}
	if _, ok := cutColonID(line); ok && !numeric {
		v.colonLines++
	}
	v.all.add(seen, spaced)
	if numeric {
		v.numbers.add(seen, spaced)
	}
}

func (t *tally) add(seen uint, spaced bool) {
	t.lines++
	for mark := range t.marked {
		t.marked[mark] += int(seen >> mark & 1)
	}
	if seen&(seen-1) != 0 {
		t.twoMarks++
	}
	if spaced {
		t.spaced++
		if seen == 0 {
			t.onlySpaced++
		}
	}
}

// likeliest returns the mark that best explains the lines, in how many it is,
// and how many kinds of mark there are.
func (t *tally) likeliest() (sep separator, lines, kinds int) {
	most := max(t.marked[0], t.marked[1], t.marked[2], t.marked[3])
	for mark, n := range t.marked {
		if n > 0 {
			kinds++
			if sep == "" && 2*n >= most {
				sep, lines = separator(marks[mark:mark+1]), n
			}
		}
	}
	return sep, lines, kinds
}

// mostlyNumbers reports whether the lines of words are few enough to be a
// title, a header and comments.
func (v *survey) mostlyNumbers() bool {
	return v.numbers.lines > v.all.lines-v.numbers.lines-v.hashLines
}

// hashtags reports whether a line that starts like #this is data.
func (v *survey) hashtags() bool {
	return (v.numbers.lines == 0 || !v.mostlyNumbers()) && (v.hashInside || v.hashLines == v.all.lines || v.hashLines > 3+v.all.lines/2)
}

func (s *source) separator(v *survey) (separator, error) {
	if s.options.Separator != "" {
		return separator(s.options.Separator), nil
	}
	if sep, ok := s.headerSeparator(); ok {
		return sep, nil
	}
	if t := &v.numbers; v.mostlyNumbers() && (t.spaced > 0 || t.marked != [len(marks)]int{}) {
		sep, _, kinds := t.likeliest()
		switch {
		case kinds == 0, kinds == 1 && sep == "\t" && t.spaced > 0:
			return spaces, nil
		case t.spaced > 0, kinds > 1 && t.twoMarks == 0:
			return mixed, nil
		}
		return sep, nil
	}
	sep, lines, kinds := v.all.likeliest()
	table := s.extension() == ".csv" || s.extension() == ".tsv"
	switch {
	case kinds == 0 && (!table || v.all.spaced == 0):
		return spaces, nil
	case 2*lines < v.all.onlySpaced && (!table || kinds == 0):
		return "", s.fail(0, "spaces may separate the nodes here, or be part of their names; "+
			"set --separator space, or --separator comma, tab or semicolon")
	}
	return sep, nil
}

// headerSeparator finds the mark that turns one of the first lines into a header.
func (s *source) headerSeparator() (separator, bool) {
	tried := 0
	for line := range strings.Lines(s.text) {
		if line = strings.TrimSpace(line); line == "" || isComment(line) {
			continue
		}
		if tried++; tried > maxTitleRows+1 || len(line) > 1<<16 {
			break
		}
		for _, mark := range marks {
			names := strings.Split(line, string(mark))
			for i := range names {
				names[i] = strings.Trim(names[i], ` "`)
			}
			if len(names) > 1 && s.options.isHeader(names) {
				return separator(mark), true
			}
		}
	}
	return "", false
}
