// Package streams routes the process's standard streams to the latest cell.
package streams

import (
	"bytes"
	"crypto/rand"
	"errors"
	"io"
	"log"
	"os"
	"sync"

	"hyperseed/stdlib/frontend"
)

// Streams stand in for the standard ones. A nil *Streams does nothing.
type Streams struct {
	out, err pipe
	stdin    *os.File
	args     []string
	log      io.Writer
}

// Capture takes over the standard streams, the log and os.Args.
func Capture() (*Streams, error) {
	s := &Streams{
		out: pipe{variable: &os.Stdout, original: os.Stdout}, err: pipe{variable: &os.Stderr, original: os.Stderr},
		stdin: os.Stdin, args: os.Args, log: log.Writer(),
	}
	null, err := os.Open(os.DevNull)
	err = errors.Join(err, s.out.open(), s.err.open())
	if err != nil {
		return nil, err
	}
	os.Stdin, os.Args = null, os.Args[:1:1] // flag.Parse in a cell must not see the kernel's flags
	log.SetOutput(currentStderr{})
	return s, nil
}

type currentStderr struct{}

func (currentStderr) Write(p []byte) (int, error) { return os.Stderr.Write(p) }

// Release restores the streams, the log and os.Args.
func (s *Streams) Release() error {
	if s == nil {
		return nil
	}
	s.Flush()
	err := errors.Join(os.Stdin.Close(), s.out.close(), s.err.close())
	os.Stdin, os.Args = s.stdin, s.args
	log.SetOutput(s.log)
	return err
}

// Direct sends what is printed from now on to the writers, which may be nil.
func (s *Streams) Direct(stdout, stderr io.Writer) {
	if s != nil {
		s.out.direct(stdout)
		s.err.direct(stderr)
	}
}

// Divert sends all that is printed to w, until restore is called.
func (s *Streams) Divert(w io.Writer) (restore func()) {
	if s == nil {
		return func() {}
	}
	s.Flush()
	stdout, stderr := s.out.direct(w), s.err.direct(w)
	return func() {
		s.Flush()
		s.Direct(stdout, stderr)
	}
}

// Flush returns when all that has been printed has been passed on.
func (s *Streams) Flush() {
	if s != nil {
		s.out.flush()
		s.err.flush()
	}
}

// A pipe replaces one standard stream. To flush the pipe, a random marker is written to it.
// When the reader meets the marker, it has passed on everything that was written before.
type pipe struct {
	variable **os.File
	original *os.File
	marker   []byte

	flushing sync.Mutex // also guards writer and flushed
	writer   *os.File
	flushed  chan struct{}

	mu     sync.Mutex
	target io.Writer
}

func (p *pipe) open() error {
	reader, writer, err := os.Pipe()
	if err != nil {
		return err
	}
	if p.marker == nil {
		p.marker = []byte("\xff" + rand.Text()) // no UTF-8 text has the first byte
	}
	p.writer = writer
	p.flushed = make(chan struct{})
	*p.variable = writer
	go p.forward(reader, p.flushed)
	return nil
}

func (p *pipe) close() error {
	p.flushing.Lock()
	defer p.flushing.Unlock()
	*p.variable = p.original
	writer := p.writer
	p.writer = nil
	if writer == nil {
		return nil
	}
	return writer.Close()
}

func (p *pipe) direct(target io.Writer) (previous io.Writer) {
	p.mu.Lock()
	defer p.mu.Unlock()
	previous, p.target = p.target, target
	return previous
}

func (p *pipe) flush() {
	p.flushing.Lock()
	defer p.flushing.Unlock()
	if p.writer == nil {
		return
	}
	_, err := p.writer.Write(p.marker)
	<-p.flushed
	if err == nil {
		return
	}
	// A cell has closed the stream, so later cells need a new one.
	if err := p.open(); err != nil {
		p.writer = nil
	}
}

func (p *pipe) forward(reader *os.File, flushed chan struct{}) {
	defer close(flushed)
	defer func() { _ = reader.Close() }() // it has only been read
	buffer := make([]byte, 64<<10)
	held := 0 // the bytes at the start of buffer that are kept from the last read
	for {
		n, err := reader.Read(buffer[held:])
		data := buffer[:held+n]
		if before, after, found := bytes.Cut(data, p.marker); found {
			p.pass(before)
			flushed <- struct{}{}
			data = after
		}
		held = 0
		if i := bytes.LastIndexByte(data, p.marker[0]); i >= 0 && err == nil && bytes.HasPrefix(p.marker, data[i:]) {
			held = len(data) - i // the rest of the marker may follow
		}
		p.pass(data[:len(data)-held])
		copy(buffer, data[len(data)-held:])
		if err != nil {
			return
		}
	}
}

func (p *pipe) pass(data []byte) {
	p.mu.Lock()
	target := p.target
	p.mu.Unlock()
	if target != nil && len(data) > 0 {
		_, _ = target.Write(data) // a front end that has gone must not stop the cell
	}
}

// Ordered returns a front end that flushes the streams before each display.
// So displays and printed lines appear in the order in which the cell made them.
func (s *Streams) Ordered(f frontend.Frontend) frontend.Frontend { return orderedFrontend{f, s} }

type orderedFrontend struct {
	inner   frontend.Frontend
	streams *Streams
}

func (f orderedFrontend) Unwrap() frontend.Frontend { return f.inner }

func (f orderedFrontend) Flush() { f.streams.Flush() }

func (f orderedFrontend) Display(b frontend.Bundle, id string) {
	f.Flush()
	f.inner.Display(b, id)
}

func (f orderedFrontend) Update(b frontend.Bundle, id string) {
	f.Flush()
	f.inner.Update(b, id)
}

func (f orderedFrontend) Clear(wait bool) {
	f.Flush()
	f.inner.Clear(wait)
}
