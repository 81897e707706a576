package format

import (
	"strings"
)

// linesMark, with the separator's name after it, is a first line that settles
// how a file is read. [Write] adds it where detection could go wrong.
const linesMark = "# one hyperedge a line, separated by "

// isComment reports whether a trimmed line is a comment whatever the rest of
// the file holds. A line like #this may be one too.
func isComment(line string) bool {
	return line[0] == '%' || strings.HasPrefix(line, "//") ||
		line[0] == '#' && (len(line) == 1 || strings.IndexByte(" \t#!-=*", line[1]) >= 0)
}

// withoutComment cuts a comment from the end of a line. Among words, only a #
// that stands alone starts one, and not before a number, as in "Room # 5".
func withoutComment(line string, amongWords bool) (string, bool) {
	i := strings.IndexByte(line, '#')
	if i < 1 || line[i-1] != ' ' && line[i-1] != '\t' {
		return line, false
	}
	afterNumbers := strings.TrimLeft(line[:i], "0123456789-."+string(mixed)) == ""
	alone := i+2 < len(line) && line[i+1] == ' ' && line[i+2]-'0' > 9
	if afterNumbers || amongWords && alone {
		return line[:i], true
	}
	return line, false
}

// cutColonID returns the rest of a line that starts with "name: ", or with
// "name:" before nothing but numbers.
func cutColonID(line string) (string, bool) {
	id, rest, ok := strings.Cut(line, ":")
	return rest, ok && id != "" && !strings.ContainsAny(id, marks+`"`) &&
		(strings.TrimLeft(rest, "0123456789"+string(mixed)) == "" || rest[0] == ' ' || rest[0] == '\t')
}

// A splitter cuts a text into the rows of a grid.
type splitter struct {
	*grid
	isSeparator [256]bool
	offset      int // in the text, of the next line
	lineNumber  int
}

// split cuts the text into rows and fields.
func (s *source) split() (*grid, error) {
	s.text = strings.ReplaceAll(s.text, "\u00a0", " ")
	if first, rest, _ := strings.Cut(s.text, "\n"); len(first) == len("sep=;") && strings.EqualFold(first[:4], "sep=") {
		if sep, err := parseSeparator(first[4:]); err == nil && s.options.Separator == "" {
			s.options.Separator = string(sep) // Excel's way to state it
		}
		s.text = "\n" + rest
	}
	s.unwrap()
	v := surveyOf(s.text)
	sep, err := s.separator(v)
	if err != nil {
		return nil, err
	}
	p := &splitter{grid: newGrid(s, len(s.text))}
	p.sep = sep
	rows := v.all.lines
	p.rows = lists{items: make([]int, 0, rows+min(strings.Count(s.text, string(sep[:1])), len(s.text)/2)), ends: make([]int, 0, rows)}
	for _, c := range []byte(sep) {
		p.isSeparator[c] = true
	}
	p.isSeparator['\t'] = p.isSeparator['\t'] || sep == spaces
	detecting := s.options.Format == "" && !s.options.choosesColumns()
	p.colonIDs = v.colonLines == v.all.lines-v.hashLines && (detecting && v.colonLines > 1 || s.options.Format == idPrefixed)
	_, table := s.headerSeparator()
	return p.grid, p.run(v.hashtags(), !table)
}

func (p *splitter) run(hashtags, commentsAmongWords bool) error {
	text := p.s.text
	comments, firstComment := 0, 0
	for p.offset < len(text) && p.s.reached(p.offset) {
		start := p.offset
		line, _, _ := strings.Cut(text[start:], "\n")
		p.offset += len(line) + 1
		p.lineNumber++
		number, trimmed := p.lineNumber, strings.TrimSpace(line)
		if trimmed == "" {
			continue
		}
		comment := isComment(trimmed) || trimmed[0] == '#' && !hashtags
		if !comment {
			if p.colonIDs {
				rest, _ := cutColonID(line)
				p.field("id")
				start, line = start+len(line)-len(rest), rest
			}
			if strings.IndexByte(line, '"') < 0 {
				line, comment = withoutComment(line, commentsAmongWords)
				p.plainRow(line)
			} else if err := p.quotedRow(start); err != nil {
				return err
			}
			p.endRow(number)
		}
		if comment {
			if comments++; comments == 1 {
				firstComment = number
			}
		}
	}
	if comments > 0 {
		p.s.note("Skipped %s, from line %d on.", count(comments, "comment"), firstComment)
	}
	return nil
}

func (p *splitter) plainRow(line string) {
	from := 0
	for i := 0; i < len(line); i++ {
		if p.isSeparator[line[i]] {
			p.field(line[from:i])
			from = i + 1
		}
	}
	p.field(line[from:])
}

// quotedRow splits the row that starts at offset i, which may span lines.
func (p *splitter) quotedRow(i int) error {
	text := p.s.text
	skipSpaces := func(i int) int {
		for i < len(text) && text[i] == ' ' && !p.isSeparator[' '] {
			i++
		}
		return i
	}
	ends := func(i int) bool { return i == len(text) || text[i] == '\n' || p.isSeparator[text[i]] }
	for {
		i = skipSpaces(i)
		from, done := i, false
		if i < len(text) && text[i] == '"' {
			value, end := unquote(text, i)
			breaks := strings.Count(value, "\n")
			if done = end >= 0 && ends(skipSpaces(end)); done {
				p.field(value)
				p.lineNumber += breaks
				i = skipSpaces(end)
			} else if end < 0 || breaks > 0 {
				return p.s.fail(p.lineNumber, "a quote is opened and not closed")
			}
		}
		if !done { // quotes inside a label, as in: "Rock" Johnson
			for !ends(i) {
				i++
			}
			p.field(text[from:i])
		}
		if i == len(text) || text[i] == '\n' {
			p.offset = i + 1
			return nil
		}
		i++
	}
}

// unquote reads the quoted text that starts at offset i. It returns the offset
// after the closing quote, or -1 if there is none.
func unquote(text string, i int) (value string, end int) {
	for end = i + 1; ; end++ {
		next := strings.IndexByte(text[end:], '"')
		if next < 0 {
			return "", -1
		}
		if end += next + 1; end == len(text) || text[end] != '"' {
			return strings.ReplaceAll(text[i+1:end-1], `""`, `"`), end
		}
	}
}
