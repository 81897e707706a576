package format

import (
	"bytes"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const notAFormat = " is not among the formats: export the data as CSV"

// otherFiles are the signatures of files that people try, and that cannot be read.
var otherFiles = []struct{ signature, advice string }{
	{"\xd0\xcf\x11\xe0", "this is an old or password-protected workbook: save it as plain .xlsx or as CSV"},
	{"BZh91AY&SY", "this is a bzip2 file: unpack it first"},
	{"\xfd7zXZ", "this is an xz file: unpack it first"},
	{"\x28\xb5\x2f\xfd", "this is a zstd file: unpack it first"},
	{"%PDF-", "this is a PDF file"},
	{"version https://git-lfs", "this is a Git LFS pointer, not the data: run git lfs pull"},
	{"<!DOCTYPE", "this is a web page, not the data: download the raw file"},
	{"<!doctype", "this is a web page, not the data: download the raw file"},
	{"<html", "this is a web page, not the data: download the raw file"},
	{"<?xml", "XML" + notAFormat}, {"<graphml", "GraphML" + notAFormat},
	{"*Vertices ", "Pajek" + notAFormat}, {"*vertices ", "Pajek" + notAFormat}, {"*Network ", "Pajek" + notAFormat},
	{"graph [", "GML" + notAFormat}, {"graph\n[", "GML" + notAFormat}, {`Creator "`, "GML" + notAFormat},
	{"graph {", "DOT" + notAFormat}, {"strict graph ", "DOT" + notAFormat}, {"digraph ", "DOT" + notAFormat},
}

// decode sets s.text from the file's bytes.
func (s *source) decode(data []byte) error {
	for _, other := range otherFiles {
		if bytes.HasPrefix(bytes.TrimLeft(data, "\r\n"), []byte(other.signature)) {
			return s.fail(0, "%s", other.advice)
		}
	}
	from := wideEncoding(data)
	if from == nil && isBinary(data) {
		return s.fail(0, "this is not a text file; an archive must be unpacked first")
	}
	from, err := s.encoding(data, from)
	if err != nil {
		return err
	}
	if from != nil {
		if data, err = from.NewDecoder().Bytes(data); err != nil {
			return s.fail(0, "%w", err)
		}
		if bad := bytes.IndexRune(data, utf8.RuneError); bad >= 0 {
			return s.fail(lineOf(data, bad), "the text is not valid in its encoding; name the right one with --encoding")
		}
	}
	s.text = string(data)
	// A byte-order mark also turns up inside files that were joined, and NULs pad fixed-width exports.
	for _, swap := range [][2]string{{"\r\n", "\n"}, {"\r", "\n"}, {"\ufeff", ""}, {"\x00", ""}} {
		s.text = strings.ReplaceAll(s.text, swap[0], swap[1])
	}
	s.text = withoutFence(strings.TrimSuffix(s.text, "\x1a"))
	if strings.TrimSpace(s.text) == "" {
		return s.fail(0, "the file is empty")
	}
	return nil
}

// encoding returns nil for valid UTF-8.
func (s *source) encoding(data []byte, wide encoding.Encoding) (encoding.Encoding, error) {
	if name := s.options.Encoding; name != "" {
		named, err := htmlindex.Get(name)
		if alias, ok := encodingAliases[strings.ToLower(name)]; ok {
			named, err = htmlindex.Get(alias)
		}
		if err != nil {
			return nil, s.fail(0, "unknown --encoding %q; try a name such as utf-8, windows-1251, gbk, shift_jis or euc-kr", name)
		}
		return named, nil
	}
	if wide != nil || utf8.Valid(data) {
		return wide, nil
	}
	bad, multibyte := -1, false
	for i := 0; i < len(data); {
		r, size := utf8.DecodeRune(data[i:])
		if r == utf8.RuneError && size == 1 && bad < 0 {
			bad = i
		}
		multibyte = multibyte || size > 1
		i += size
	}
	if multibyte || !looksWestern(data) {
		return nil, s.fail(lineOf(data, bad), "the byte 0x%X is not UTF-8, and the file does not look like Windows-1252; "+
			"save it as UTF-8, or name its encoding with --encoding", data[bad])
	}
	s.note("The text is not UTF-8 and was taken as Windows-1252; --encoding names another encoding.")
	return charmap.Windows1252, nil
}

// encodingAliases are Python's names, where the web's differ.
var encodingAliases = map[string]string{"cp932": "shift_jis", "cp936": "gbk", "cp949": "euc-kr", "cp950": "big5", "latin-1": "latin1"}

// wideEncoding recognises UTF-16 and UTF-32 by their mark, or by ASCII's zero bytes.
func wideEncoding(data []byte) encoding.Encoding {
	has := func(prefix string) bool { return bytes.HasPrefix(data, []byte(prefix)) }
	var zeros [2]int
	head := data[:min(len(data), 512)]
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case has("\xff\xfe\x00\x00"), has("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case has("\xff\xfe"), zeros[0] == 0 && zeros[1]*3 > len(head):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case has("\xfe\xff"), zeros[1] == 0 && zeros[0]*3 > len(head):
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}

func isBinary(data []byte) bool {
	head, controls := data[:min(len(data), 1024)], 0
	for _, b := range head {
		if b < ' ' && (b < '\t' || b > '\r') && b != '\x1b' {
			controls++
		}
	}
	return controls > 2 && controls*20 > len(head)
}

// looksWestern reports whether the bytes above 127 come as accents and
// punctuation do: one or two at a time. Other scripts fill whole words.
func looksWestern(data []byte) bool {
	run, long, short := 0, 0, 0
	for i, b := range data {
		if b < utf8.RuneSelf {
			continue
		}
		if strings.IndexByte("\x81\x83\x88\x8d\x8f\x90\x98\x9d", b) >= 0 {
			return false // unassigned or unheard of there, and common in Shift JIS
		}
		if run++; i+1 < len(data) && data[i+1] >= utf8.RuneSelf {
			continue
		}
		if run > 2 {
			long++
		} else {
			short++
		}
		run = 0
	}
	return long*10 <= short
}

// withoutFence drops the ``` lines around text copied from a README, and keeps
// the line numbers.
func withoutFence(text string) string {
	if !strings.HasPrefix(text, "```") {
		return text
	}
	_, body, _ := strings.Cut(text, "\n")
	return "\n" + strings.TrimSuffix(strings.TrimRight(body, " \n"), "```")
}

func lineOf(data []byte, offset int) int { return 1 + bytes.Count(data[:offset], []byte("\n")) }
