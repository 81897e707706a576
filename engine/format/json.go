package format

import (
	"encoding/json"
	"errors"
	"iter"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A value is a piece of a JSON text that encoding/json has found valid. Walking
// the text keeps the order of keys and each value's line, which decoding loses,
// and builds nothing for attributes that are not needed.
type value struct {
	s      *source
	raw    string
	offset int
}

// jsonStart allows for comments above the data.
var jsonStart = regexp.MustCompile(`^(\s*(//|#).*\n)*\s*(\{\s*(["}]|('[^']*'|\d+):)|\[\s*[\[\]{])`)

func startsLikeJSON(start, extension string) bool {
	return extension != ".csv" && extension != ".tsv" && jsonStart.MatchString(start)
}

// onJSON adapts a reader of JSON values to text.
func onJSON(read func(value) (*draft, error)) func(*source) (*draft, error) {
	return func(s *source) (*draft, error) {
		if data := []byte(s.text); !json.Valid(data) {
			strict := relax(data)
			var syntax *json.SyntaxError
			if err := json.Unmarshal(strict, new(json.RawMessage)); errors.As(err, &syntax) {
				cause := syntax.Error()
				if strings.Contains(cause, "max depth") {
					cause = "it is nested deeper than the limit of 10000 levels"
				} else if strings.Contains(cause, `'\''`) || strings.Contains(cause, "object key string") {
					cause += "; if Python printed it, write it with json.dump instead"
				}
				return nil, s.fail(s.lineAt(max(0, int(syntax.Offset)-1)), "this is not valid JSON: %s", cause)
			}
			s.text = string(data)
			s.note("The file is not strict JSON: comments, final commas and NaN were passed over.")
		}
		return read(value{s: s, raw: s.text}.from(0))
	}
}

// relax blanks out what hand edits leave in JSON: comments, and a comma after
// the last item. In the copy that it returns, Python's NaN and Infinity are 0.
func relax(data []byte) (strict []byte) {
	text, strict := string(data), slices.Clone(data)
	erase := func(from, to int) int {
		for i := from; i < to; i++ {
			if data[i] != '\n' {
				data[i], strict[i] = ' ', ' '
			}
		}
		return to
	}
	upTo := func(from int, end string) int {
		if n := strings.Index(text[from:], end); n >= 0 {
			return from + n + len(end)
		}
		return len(text)
	}
	comma := -1
	for i := 0; i < len(text); {
		switch rest := text[i:]; {
		case strings.HasPrefix(rest, "//"), rest[0] == '#':
			i = erase(i, upTo(i, "\n"))
		case strings.HasPrefix(rest, "/*"):
			i = erase(i, upTo(i+2, "*/"))
		case isJSONSpace(rest[0]):
			i++
		case rest[0] == ',':
			comma, i = i, i+1
		default:
			if comma >= 0 && (rest[0] == ']' || rest[0] == '}') {
				erase(comma, comma+1)
			}
			comma = -1
			switch {
			case rest[0] == '"':
				i = stringEnd(text, i)
			case strings.HasPrefix(rest, "NaN"):
				i += copy(strict[i:], "0  ")
			case strings.HasPrefix(rest, "Infinity"):
				i += copy(strict[i:], "0       ")
			default:
				i++
			}
		}
	}
	return strict
}

func isJSONSpace(c byte) bool { return c == ' ' || c == '\n' || c == '\t' }

// stringEnd returns the offset after the string that starts at i.
func stringEnd(text string, i int) int {
	for i++; i < len(text) && text[i] != '"'; i++ {
		if text[i] == '\\' {
			i++
		}
	}
	return min(i+1, len(text))
}

// from returns the value that starts at or after offset i in v, or an empty
// one at the end of v.
func (v value) from(i int) value {
	text := v.raw
	for i < len(text) && (isJSONSpace(text[i]) || text[i] == ',' || text[i] == ':') {
		i++
	}
	end, depth := i, 0
	for end < len(text) {
		c := text[end]
		if depth == 0 && (c == ',' || c == ':' || c == ']' || c == '}' || isJSONSpace(c)) {
			break
		}
		switch end++; c {
		case '"':
			end = stringEnd(text, end-1)
		case '[', '{':
			depth++
		case ']', '}':
			depth--
		}
	}
	return value{v.s, text[i:end], v.offset + i}
}

// items yields the items of an array, or the keys and values of an object in turn.
func (v value) items() iter.Seq[value] {
	return func(yield func(value) bool) {
		for item := v.from(1); item.raw != "" && v.s.reached(item.offset) && yield(item); {
			item = v.from(item.offset - v.offset + len(item.raw))
		}
	}
}

// fields yields the keys and values of an object.
func (v value) fields() iter.Seq2[string, value] {
	return func(yield func(string, value) bool) {
		key, atKey := "", true
		for item := range v.items() {
			if atKey {
				key = item.text()
			} else if !yield(key, item) {
				return
			}
			atKey = !atKey
		}
	}
}

func (v value) is(opener byte) bool { return v.raw != "" && v.raw[0] == opener }

func (v value) isNumber() bool {
	return v.raw != "" && strings.IndexByte("-0123456789NI", v.raw[0]) >= 0 // with NaN and Infinity
}

// text returns a string's content.
func (v value) text() string {
	if !strings.Contains(v.raw, `\`) {
		return v.raw[1 : len(v.raw)-1]
	}
	var text string
	_ = json.Unmarshal([]byte(v.raw), &text) // it is known to be valid
	return text
}

// shown returns the value as the file spells it, shortened.
func (v value) shown() string {
	if v.is('"') {
		return quote(v.text())
	}
	raw := strings.Join(strings.Fields(v.raw[:min(len(v.raw), 40)]), " ")
	return strings.ToValidUTF8(raw, "")
}

func (v value) fail(cause string, args ...any) error {
	return v.s.fail(v.s.lineAt(v.offset), cause, args...)
}

func (v value) expect(opener byte, what string) error {
	if v.is(opener) {
		return nil
	}
	return v.fail("%s should be %s, not %s", what, map[byte]string{'[': "an array", '{': "an object"}[opener], v.shown())
}

// object returns the fields of an object by name, and refuses a repeated one.
func (v value) object() (map[string]value, error) {
	all := map[string]value{}
	for key, field := range v.fields() {
		if _, twice := all[key]; twice {
			return nil, field.fail("the field %s appears twice", quote(key))
		}
		all[key] = field
	}
	return all, nil
}

// ids numbers the ids of nodes or of hyperedges. The number 2 and the string
// "2" are the same id.
type ids struct {
	*lexicon
	what   string
	forms  []byte // for each id: 1 if seen as a string, plus 2 if seen as a number
	merged bool
}

func newIDs(s *source, what string) *ids { return &ids{lexicon: newLexicon(len(s.text)), what: what} }

func (x *ids) of(v value) (int, error) {
	label, form := v.raw, byte(2)
	switch {
	case v.is('"'):
		label, form = v.text(), 1
	case isInteger(v.raw):
	default:
		// To JSON Schema, 2.0 and 2e3 are integers too.
		f, err := strconv.ParseFloat(v.raw, 64)
		if err != nil || f != math.Trunc(f) || math.Abs(f) > 1<<53 {
			return 0, v.fail("the %s id %s is neither a string nor an integer", x.what, v.shown())
		}
		label = strconv.FormatInt(int64(f), 10)
	}
	n := x.number(label)
	for len(x.forms) <= n {
		x.forms = append(x.forms, 0)
	}
	if x.forms[n] |= form; x.forms[n] == 3 && !x.merged {
		x.merged = true
		v.s.note("The number %s and the string %s were taken as the same %s, and others likewise.", label, quote(label), x.what)
	}
	return n, nil
}

// detectJSON tells the JSON formats apart by their outermost value.
func detectJSON(root value) (*draft, error) {
	if !root.is('{') {
		return readJSONLists(root)
	}
	keys, onlyLists := 0, true
	for key, field := range root.fields() {
		if key == "edge-dict" || key == "hypergraph-data" {
			return readXGI(root)
		}
		keys++
		onlyLists = onlyLists && field.is('[') && !slices.Contains(hifFields, key)
	}
	if _, wrapped := wrappedLists(root); wrapped || keys > 0 && onlyLists {
		return readJSONLists(root)
	}
	return readHIF(root)
}
