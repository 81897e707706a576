package grid

import (
	"cmp"
	"regexp"
	"strings"
	"sync"

	"hyperseed/engine/format/internal/draft"
	"hyperseed/engine/format/internal/literal"
	"hyperseed/engine/format/internal/source"
	"hyperseed/engine/format/internal/word"
	"hyperseed/engine/internal/garbage"
	"hyperseed/engine/support/plural"
)

// LinesMark starts a first line that says how to read the file. The separator's name
// follows it. The writer adds this line to a file that detection could misread.
const LinesMark = "# one hyperedge a line, separated by "

// withoutComment removes a comment from the end of a line, and reports whether there was one.
// After nothing but numbers, any # after a space starts a comment. After words, a # starts a
// comment only if amongWords is true and a space and a word follow, unlike in "Room # 5".
func withoutComment(line string, amongWords bool) (string, bool) {
	i := strings.IndexByte(line, '#')
	if i < 1 || line[i-1] != ' ' && line[i-1] != '\t' {
		return line, false
	}
	afterNumbers := strings.TrimLeft(line[:i], "0123456789-."+string(mixed)) == ""
	beforeWord := i+2 < len(line) && line[i+1] == ' ' && !word.IsDigit(line[i+2])
	if afterNumbers || amongWords && beforeWord {
		return line[:i], true
	}
	return line, false
}

// cutColonID splits a line that starts with "name: ". If only numbers follow, the space is optional.
func cutColonID(line string) (id, rest string, ok bool) {
	id, rest, ok = strings.Cut(line, ":")
	if !ok || id == "" || strings.ContainsAny(id, delimiters+`"`) {
		return id, rest, false
	}
	onlyNumbers := strings.TrimLeft(rest, "0123456789"+string(mixed)) == ""
	return id, rest, onlyNumbers || rest[0] == ' ' || rest[0] == '\t'
}

// A splitter splits a text into the rows of a grid.
type splitter struct {
	*Grid
	isSeparator [256]bool
	offset      int // where the next line starts in the text
	lineNumber  int
	header      []string // the names in the header, if the separator was found from a header
	// quotesWords is true if every cell of the first row is quoted, as R writes them.
	// An NA without quotes is then a missing value, and not a label.
	quotesWords bool

	// For simple lines. The cells of the previous batch are numbered while the next batch is being split.
	kinds                [256]byteKind
	batch, previousBatch []string
	numbering            sync.WaitGroup
}

// Split cuts the text into rows and cells.
func Split(s *source.Source) (*Grid, error) {
	takeSeparatorLine(s)
	if rest, marked := strings.CutPrefix(s.Start(), LinesMark); marked {
		name, _, _ := strings.Cut(rest, "\n")
		if sep, err := ParseSeparator(strings.Trim(name, `" `)); err == nil && s.Options.Separator == "" {
			s.Options.Separator = string(sep)
		}
		if s.Options.Format == "" && !s.Options.ChoosesColumns() || s.Options.Format == "lines" {
			return split(s, MarkedAsLines)
		}
	}
	if literal.IsRList(s.Start()) {
		return splitRList(s)
	}
	if g := splitEdges(s); g != nil {
		return g, nil
	}
	if g, err := splitPrinted(s); g != nil || err != nil {
		return g, err
	}
	g, err := split(s, Plain)
	if err != nil {
		return nil, err
	}
	g.obey(signatureOf(s))
	g.LikelyCause = errorForEquations(s)
	return g, nil
}

// SplitTable is like [Split], for a text that is known to be a table with a header or with two columns.
func SplitTable(s *source.Source) (*Grid, error) {
	takeSeparatorLine(s)
	if s.Options.Separator != "" {
		return split(s, WithHeader)
	}
	// Take the first separator that gives all rows the same width, or else the first that splits the header.
	var uneven *Grid
	var failure error
	for _, sep := range []string{"\t", ";", ",", "|", " "} {
		// Labels often hold spaces, so spaces are tried only if nothing suggests another separator.
		suggestsAnother := uneven != nil || failure != nil || s.Extension() == ".csv"
		if !strings.Contains(s.Start(), sep) || sep == " " && suggestsAnother {
			continue
		}
		g, err := split(s.Fork(s.Options.With(source.Options{Separator: sep})), WithHeader)
		if err != nil || g.Len() == 0 || len(g.Row(g.SkipTitle())) < 2 {
			failure = cmp.Or(failure, err)
		} else if _, sameWidth := g.Width(g.SkipTitle()); sameWidth {
			return g, nil
		} else {
			uneven = cmp.Or(uneven, g)
		}
	}
	if uneven != nil {
		return uneven, nil
	}
	if failure != nil {
		return nil, failure
	}
	return split(s.Fork(s.Options.With(source.Options{Separator: "none"})), WithHeader)
}

// takeSeparatorLine obeys and removes a first line such as "sep=;", with which Excel states
// the separator. It also turns non-breaking spaces into ordinary spaces.
func takeSeparatorLine(s *source.Source) {
	s.Text = strings.ReplaceAll(s.Text, "\u00a0", " ")
	if first, rest, _ := strings.Cut(s.Text, "\n"); len(first) == len("sep=;") && strings.EqualFold(first[:4], "sep=") {
		if sep, err := ParseSeparator(first[4:]); err == nil && s.Options.Separator == "" {
			s.Options.Separator = string(sep)
		}
		s.Text = "\n" + rest
	}
}

// spareCells leaves room for a header that is taken from a comment.
const spareCells = 16

func split(s *source.Source, form Form) (*Grid, error) {
	stats := statsOf(s.Text)
	p := &splitter{Grid: New(s, len(s.Text))}
	sep, header := headerSeparator(s)
	if s.Options.Separator != "" {
		sep, _ = ParseSeparator(s.Options.Separator)
	} else if header == nil {
		var err error
		if sep, err = stats.separator(s); err != nil {
			return nil, err
		}
	}
	p.setSeparator(sep)
	p.Form = form
	p.header = header
	rows := stats.all.lines
	cells := rows + min(strings.Count(s.Text, string(sep[:1])), len(s.Text)/2)
	p.Rows = draft.Lists{Items: make([]int32, 0, cells+spareCells)}
	if form == Plain && stats.hasColonIDs(s) {
		p.Form = ColonPrefixed
	}
	err := p.run(stats.hashtagsAreData(), header == nil && form != WithHeader)
	garbage.Collect(p.Words.OutgrownBytes())
	return p.Grid, err
}

func (p *splitter) setSeparator(sep Separator) {
	p.Sep = sep
	for _, c := range []byte(sep) {
		p.isSeparator[c] = sep != None
	}
	p.isSeparator['\t'] = p.isSeparator['\t'] || sep == Spaces
	p.classifyBytes()
}

// hasColonIDs reports whether to take what stands before the colon in each line as an id.
func (v *textStats) hasColonIDs(s *source.Source) bool {
	if v.colonLines != v.all.lines-v.hashLines {
		return false
	}
	detecting := s.Options.Format == "" && !s.Options.ChoosesColumns()
	unambiguous := v.colonLines > 1 || v.colonLines == 1 && strings.Contains(s.Start(), ": ") // "GO:1" alone is a label
	return detecting && unambiguous || s.Options.Format == "id-prefixed"
}

// run splits all lines. If hashtags is true, a line that starts like #this is data.
func (p *splitter) run(hashtags, commentsAmongWords bool) error {
	text := p.Source.Text
	comments, firstComment := 0, 0
	for p.simpleRows(); p.offset < len(text) && p.Source.Reached(p.offset); p.simpleRows() {
		start := p.offset
		line, _, _ := strings.Cut(text[start:], "\n")
		p.offset += len(line) + 1
		p.lineNumber++
		number, trimmed := p.lineNumber, strings.TrimSpace(line)
		if trimmed == "" {
			continue
		}
		comment := source.IsComment(trimmed) || trimmed[0] == '#' && !hashtags
		if comment && p.isRecord(trimmed) {
			comment = false
		}
		if !comment {
			if p.Form == ColonPrefixed {
				id, rest, _ := cutColonID(line)
				p.IDs = append(p.IDs, strings.TrimSpace(id))
				start += len(line) - len(rest)
				line = rest
			}
			if !p.quotesWords && strings.IndexByte(line, '"') < 0 {
				line, comment = withoutComment(line, commentsAmongWords)
				p.plainRow(line)
			} else if err := p.quotedRow(start); err != nil {
				return err
			}
			p.EndRow(number)
		}
		if comment {
			comments++
			if comments == 1 {
				firstComment = number
			}
		}
	}
	if comments > 0 {
		p.Source.Note("Skipped %s, from line %d on.", plural.Count(comments, "comment"), firstComment)
	}
	return nil
}

var spreadsheetError = regexp.MustCompile(`^#(N/A|[A-Z/0]+[!?])`)

// isRecord reports whether a line that looks like a comment is a row of data. Such a row
// starts with a spreadsheet's error value, or with a title such as "#MeToo".
func (p *splitter) isRecord(line string) bool {
	if p.header != nil && p.Len() > 0 && spreadsheetError.MatchString(line) {
		return true
	}
	if strings.HasPrefix(line, "# ") {
		return false
	}
	if p.Form == WithHeader {
		return strings.Contains(line, string(p.Sep))
	}
	return p.Len() > 0 && HasAuthors(p.header) && strings.Count(line, string(p.Sep)) >= len(p.header)-1
}

// isWholeRecord reports whether the line at an offset has all the fields of a tab-separated
// bibliography. Web of Science never quotes a field, so a quote in such a line is part of a title.
func (p *splitter) isWholeRecord(offset int) bool {
	if p.Sep != "\t" || !HasAuthors(p.header) {
		return false
	}
	text := p.Source.Text
	line, _, _ := strings.Cut(text[strings.LastIndexByte(text[:offset], '\n')+1:], "\n")
	return strings.Count(line, "\t") >= len(p.header)-1
}

func (p *splitter) plainRow(line string) {
	from := 0
	for i := 0; i < len(line); i++ {
		if p.isSeparator[line[i]] {
			p.AddCell(line[from:i])
			from = i + 1
		}
	}
	p.AddCell(line[from:])
}

// quotedRow splits the row that starts at offset i. A quoted cell may span several lines.
func (p *splitter) quotedRow(i int) error {
	text := p.Source.Text
	skipSpaces := func(i int) int {
		for i < len(text) && text[i] == ' ' && !p.isSeparator[' '] {
			i++
		}
		return i
	}
	endsCell := func(i int) bool { return i == len(text) || text[i] == '\n' || p.isSeparator[text[i]] }
	allQuoted := true
	for column := 0; ; column++ {
		i = skipSpaces(i)
		from, isQuoted := i, false
		if i < len(text) && text[i] == '"' {
			value, end := unquote(text, i)
			breaks := strings.Count(value, "\n")
			openAtLineEnd := end < 0 || breaks > 0
			partOfTitle := openAtLineEnd && p.isWholeRecord(from)
			isQuoted = end >= 0 && !partOfTitle && endsCell(skipSpaces(end))
			if isQuoted {
				p.AddCell(value)
				p.lineNumber += breaks
				i = skipSpaces(end)
			} else if openAtLineEnd && !partOfTitle {
				return p.Source.Fail(p.lineNumber, "a quote is opened and not closed")
			}
		}
		if !isQuoted { // any quotes are part of the label, as in: "Rock" Johnson
			for !endsCell(i) {
				i++
			}
			allQuoted = false
			if p.quotesWords && text[from:i] == "NA" {
				p.Rows.Add(Blank)
			} else {
				p.AddCell(text[from:i])
			}
		}
		if i == len(text) || text[i] == '\n' {
			p.offset = i + 1
			quotedHeader := p.Len() == 0 && allQuoted && column > 0
			if quotedHeader && p.Source.Options.Missing == "" && p.Form != MarkedAsLines {
				p.quotesWords = true
			}
			return nil
		}
		i++
	}
}

// unquote reads the quoted text that starts at offset i. It also returns the offset
// after the closing quote, or -1 if there is no closing quote.
func unquote(text string, i int) (value string, end int) {
	for end = i + 1; ; end++ {
		next := strings.IndexByte(text[end:], '"')
		if next < 0 {
			return "", -1
		}
		end += next + 1
		if end == len(text) || text[end] != '"' { // two quotes in a row stand for one
			return strings.ReplaceAll(text[i+1:end-1], `""`, `"`), end
		}
	}
}
