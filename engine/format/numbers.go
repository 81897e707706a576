package format

import (
	"iter"
	"strings"
)

// numberRows yields the fields of each line in a format of numbers, without
// comments. The slice is reused. Lines that hold only a comment are left out,
// and blank ones too unless wanted.
func (s *source) numberRows(withBlanks bool) iter.Seq2[int, []string] {
	return func(yield func(int, []string) bool) {
		var fields []string
		for number, line := range s.lines() {
			if line != "" && (line[0] == '#' || isComment(line)) {
				continue
			}
			if comment := strings.IndexAny(line, "%#"); comment >= 0 {
				line = line[:comment]
			}
			fields = fields[:0]
			for field := range strings.FieldsFuncSeq(line, isGap) {
				fields = append(fields, field)
			}
			if (withBlanks || len(fields) > 0) && !yield(number, fields) {
				return
			}
		}
	}
}

func isGap(r rune) bool {
	return r == ' ' || r == '\t' || r == ',' || r == ';' || r == '"' || r == '\u00a0'
}

// index parses a number from 1 to n, and returns it counted from 0.
func (s *source) index(line int, field, what string, n int) (int, error) {
	v, ok := natural(field)
	if !ok && !isInteger(field) {
		return 0, s.fail(line, "the %s %s is not a whole number", what, quote(field))
	}
	if !ok || v < 1 || v > n {
		return 0, s.fail(line, "the %s %s is outside 1 to %d", what, quote(field), n)
	}
	return v - 1, nil
}

// declared parses a count in a header, and refuses one that the file cannot back.
func (s *source) declared(line int, field, what string) (int, error) {
	if !isInteger(field) || field[0] == '-' {
		return 0, s.fail(line, "the number of %s is %s, which is not a count", what, quote(field))
	}
	n, ok := natural(field)
	if limit := min(maxDeclared, len(s.text)+maxUnbacked); !ok || n > limit {
		return 0, s.fail(line, "the header claims %s %s; the limit for a file of this size is %d", strings.Trim(quote(field), `"`), what, limit)
	}
	return n, nil
}
