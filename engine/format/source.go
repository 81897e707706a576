package format

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"iter"
	"path/filepath"
	"strings"

	"hyperseed/engine/hypergraph"
	"hyperseed/engine/progress"
)

// A source is one file on its way to becoming a hypergraph.
type source struct {
	ctx     context.Context
	name    string // as the user gave it
	onDisk  bool   // whether name is a path, beside which other files may lie
	options Options
	text    string   // UTF-8, with \n for line ends
	notes   []string // what was done that the user might not expect
	wrapped bool     // whether each line was in brackets, and so is one hyperedge

	task     *progress.Task
	reported int // the offset in text that task knows of
}

func (s *source) read(r io.Reader) (*hypergraph.Hypergraph, error) {
	d, err := s.parse(r)
	if s.task != nil {
		defer s.task.Done()
	}
	if s.ctx.Err() != nil {
		return nil, s.ctx.Err() // the readers just stop early, so d and err mean nothing
	}
	if err != nil {
		return nil, err
	}
	return s.finish(d)
}

func (s *source) parse(r io.Reader) (*draft, error) {
	data, err := unpack(s.ctx, r)
	if err != nil {
		return nil, s.fail(0, "%w", err)
	}
	if bytes.HasPrefix(data, []byte("PK\x03\x04")) {
		return readWorkbook(s, data)
	}
	if s.options.Format == xlsx || s.options.Sheet != "" {
		return nil, s.fail(0, "this is not an .xlsx workbook")
	}
	if err := s.decode(data); err != nil {
		return nil, err
	}
	s.task = progress.Start(s.ctx, "Reading "+filepath.Base(s.name), int64(len(s.text)))
	if s.options.Format == "" {
		return detect(s)
	}
	known, err := readerFor(s.options.Format)
	if err != nil {
		return nil, err
	}
	return known.read(s)
}

func (s *source) finish(d *draft) (*hypergraph.Hypergraph, error) {
	if flag := s.options.unusedBy(d.format); flag != "" {
		return nil, s.fail(0, "%s does not apply to the format %s", flag, d.format)
	}
	h, remarks, err := d.build()
	if err != nil {
		return nil, s.fail(0, "%w", err)
	}
	how := fmt.Sprintf("Read as %s: %s.", d.format, d.how)
	return h.WithName(s.title()).WithNotes(how).WithNotes(s.notes...).WithNotes(remarks...), nil
}

// fail returns an error that names the file, and the line unless that is 0.
func (s *source) fail(line int, cause string, args ...any) error {
	err := fmt.Errorf(cause, args...)
	if line > 0 {
		return fmt.Errorf("%s: line %d: %w", s.name, line, err)
	}
	return fmt.Errorf("%s: %w", s.name, err)
}

func (s *source) note(text string, args ...any) {
	s.notes = append(s.notes, fmt.Sprintf(text, args...))
}

// base returns the file's name without its folder and without ".gz".
func (s *source) base() string { return withoutGz(filepath.Base(s.name)) }

func (s *source) extension() string { return strings.ToLower(filepath.Ext(s.base())) }

func (s *source) title() string {
	if set, ok := bensonSetOf(s.name); ok && set.stem != "" {
		return set.stem
	}
	return strings.TrimSuffix(strings.TrimSuffix(s.base(), filepath.Ext(s.base())), ".hif")
}

func withoutGz(name string) string {
	if strings.EqualFold(filepath.Ext(name), ".gz") {
		return name[:len(name)-len(".gz")]
	}
	return name
}

// reached reports progress, and whether reading should go on.
func (s *source) reached(offset int) bool {
	if offset-s.reported < 1<<16 {
		return true
	}
	if s.task != nil {
		s.task.Add(int64(offset - s.reported))
	}
	s.reported = offset
	return s.ctx.Err() == nil
}

// lines yields each line, trimmed, with its number.
func (s *source) lines() iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		number, offset := 0, 0
		for line := range strings.Lines(s.text) {
			number++
			offset += len(line)
			if !s.reached(offset) || !yield(number, strings.TrimSpace(line)) {
				return
			}
		}
	}
}

func (s *source) lineAt(offset int) int {
	return 1 + strings.Count(s.text[:min(offset, len(s.text))], "\n")
}

// quote shows a piece of the file in a message.
func quote(text string) string {
	const most = 40
	if runes := []rune(text[:min(len(text), 4*most+4)]); len(runes) > most {
		text = string(runes[:most]) + "…"
	}
	return fmt.Sprintf("%q", text)
}

func quoteAll(texts []string) string {
	const most = 12
	var quoted []string
	for _, text := range texts[:min(len(texts), most)] {
		quoted = append(quoted, quote(text))
	}
	if len(texts) > most {
		quoted = append(quoted, "…")
	}
	return strings.Join(quoted, ", ")
}

// count spells a number with its noun: "1 row", "2 rows".
func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
