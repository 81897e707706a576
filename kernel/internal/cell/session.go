// Package cell runs a session of Go cells, with the meaning that Go gives them.
//
// A cell goes through these packages, in this order:
//
//	front/syntax   splits it into magics, imports, declarations and statements
//	front/check    type-checks it against what earlier cells have declared
//	front/lower    lowers it to SSA form, and links it to the earlier cells
//	back/yaegi     interprets it, or
//	back/native    compiles it to a plugin, with the help of package toolchain
//	runtime/guard  runs it, and stops it on an interrupt or a fatal error
//
// While a cell runs, package hot looks for code that keeps the interpreter busy. That code is then
// compiled in the background, and takes over.
//
// runtime/rtype makes the run-time types of cells, and runtime/generic supplies generic library
// functions to the interpreter. library holds the packages that cells can import.
//
// The other packages help the user: magic (the lines that start with %, ! or ?), assist (completion
// and help), debugger, habits (advice for users of Python), ranges (a warning about a common mistake in loops),
// profile (where the time goes), shell (shell commands) and streams (the capture of standard output).
package cell

import (
	"context"
	"fmt"
	"io"
	"maps"
	"os"
	"sync"
	"sync/atomic"

	"hyperseed/kernel/internal/cell/assist"
	"hyperseed/kernel/internal/cell/debugger"
	"hyperseed/kernel/internal/cell/front/check"
	"hyperseed/kernel/internal/cell/front/lower"
	"hyperseed/kernel/internal/cell/front/syntax"
	"hyperseed/kernel/internal/cell/habits"
	"hyperseed/kernel/internal/cell/library"
	"hyperseed/kernel/internal/cell/magic"
	"hyperseed/kernel/internal/cell/profile"
	"hyperseed/kernel/internal/cell/ranges"
	"hyperseed/kernel/internal/cell/runtime/guard"
	"hyperseed/kernel/internal/cell/runtime/rtype"
	"hyperseed/kernel/internal/cell/streams"
	"hyperseed/stdlib/frontend"
)

// IO connects a cell to its user. Any field may be nil.
type IO struct {
	// Stdout and Stderr are called from other goroutines. If they block, the code that prints must wait.
	Stdout, Stderr io.Writer
	// Frontend may also have the methods ReplaceCell(code string), for %load,
	// and Page(frontend.Bundle), for ?name. Without them the text is printed.
	Frontend frontend.Frontend
	Input    func(ctx context.Context, prompt string, password bool) (string, error)
}

// Options configure a Session.
type Options struct {
	// Direct leaves the process's standard streams and arguments alone, as a script needs.
	Direct bool
	// Compile starts the session as %compile on does.
	Compile bool
	// Lecturers says that a lecturer has written every cell. course.Check then accepts a reference solution as an answer.
	Lecturers bool
	// Profile, unless it is nil, gets the samples of every cell.
	Profile *profile.Profile
}

// A Session holds the state of a notebook. Unless it is Direct, it takes over
// the standard streams until Close, so a process has one at a time.
type Session struct {
	mu sync.Mutex // held during each request of the user
	// declarations is held by whatever uses library, scope and program. A request gives it up
	// while the code of a cell runs, so that this code can be translated again meanwhile.
	declarations sync.Mutex

	library *library.Library
	scope   *check.Scope
	program *lower.Program
	streams *streams.Streams // nil if Direct
	stdin   *stdin
	hints   habits.Hints
	ranges  ranges.Finder
	active  atomic.Pointer[execution]
	ctx     context.Context // the variable that cells see

	debugger  *debugger.Debugger // may be nil
	lecturers lecturersCode
	partial   *partialRun // nil outside RunPartly

	profiles  []*profile.Profile // that of the options, if there is one
	overrides map[string]any     // what cells get in place of library symbols, by full name

	compiling        magic.Compiling
	hot              hotCode
	notedUnavailable *atomic.Bool // the note that nothing can be compiled has been given
}

// New starts a session.
func New(options Options) (*Session, error) {
	if err := rtype.Verify(); err != nil {
		return nil, err
	}
	s := &Session{ctx: context.Background(), library: library.New(), notedUnavailable: new(atomic.Bool)}
	if options.Compile {
		s.compiling = magic.Always
	}
	if options.Profile != nil {
		s.profiles = append(s.profiles, options.Profile)
	}
	s.active.Store(&execution{ctx: s.ctx})
	s.lecturers.reading.Store(options.Lecturers)
	if !options.Direct {
		var err error
		if s.streams, err = streams.Capture(); err != nil {
			return nil, fmt.Errorf("capturing the output of cells: %w", err)
		}
		s.stdin = &stdin{session: s}
	}
	s.reset()
	return s, nil
}

func (s *Session) reset() {
	host := lower.Host{Library: s.library, Symbols: guard.Overrides(), ForDebugger: s.translateForDebugger}
	maps.Copy(host.Symbols, s.prelude())
	host.Symbols[coursePath+".Check"] = s.lecturers.check
	if s.stdin != nil {
		host.Stdin = s.stdin
		maps.Copy(host.Symbols, s.stdin.overrides())
	}
	s.scope, s.program = check.NewScope(s.library), lower.NewProgram(host)
	s.overrides = host.Symbols
	s.ranges = ranges.Finder{}
	s.StopBuild()
	s.hot.tried = map[*lower.Function]bool{}
}

// Close stops any build, and gives the standard streams back.
func (s *Session) Close() error {
	s.StopBuild()
	return s.streams.Release()
}

// Run runs a cell, magics included, and returns its last value or nil.
// Cancelling ctx interrupts it. All its output is written before Run returns.
// The name appears in messages. The error is an *[Error].
func (s *Session) Run(ctx context.Context, name, code string, io IO) (*frontend.Bundle, error) {
	defer s.connect(ctx, io)()
	if err := guard.ReadMemoryLimit(); err != nil {
		warn(err.Error())
	}
	return connectedSession{s, io}.RunSource(guard.Named(ctx, name), syntax.NewSource(name, code), 0, magic.Mode{Profiles: s.profiles})
}

// Eval evaluates an expression.
func (s *Session) Eval(ctx context.Context, expression string, io IO) (*frontend.Bundle, error) {
	defer s.connect(ctx, io)()
	if s.compiling == magic.Always { // a front end asks for these, and nobody should wait for them
		s.compiling = magic.WhenHot
		defer s.setCompiling(magic.Always)
	}
	source := syntax.NewSource("the expression", expression)
	result, _, err := connectedSession{s, io}.RunCode(ctx, syntax.Segment{Source: source, To: len(source.Text)}, magic.Mode{})
	return result, err
}

// Call runs f, which may call code of earlier cells, under the guards of a cell.
func (s *Session) Call(ctx context.Context, io IO, f func()) error {
	defer s.connect(ctx, io)()
	return s.execute(ctx, &execution{io: io}, f)
}

// Complete returns what can replace code[start:end], which ends at the cursor. Offsets are in bytes.
func (s *Session) Complete(code string, cursor int) (matches []assist.Match, start, end int) {
	defer s.lock()()
	return s.assistant().Complete(code, cursor)
}

// Inspect describes the name at the cursor, or else the call that the cursor is in.
func (s *Session) Inspect(code string, cursor int) (text string, found bool) {
	defer s.lock()()
	return s.assistant().Inspect(code, cursor)
}

func (s *Session) assistant() assist.Assistant {
	return assist.Assistant{Scope: s.scope, Library: s.library, Magics: magic.All()}
}

// IsComplete tells a console whether code can run: "complete", "invalid", or
// "incomplete" with the indentation of the next line.
func IsComplete(code string) (status, indent string) { return syntax.IsComplete(code) }

// connect sends output to io, and locks the session. The function that it returns undoes both.
func (s *Session) connect(ctx context.Context, io IO) (disconnect func()) {
	endCell := s.debugger.BeginCell()
	unlock := s.lock()
	s.library.Context = ctx
	s.streams.Direct(io.Stdout, io.Stderr)
	restore := func() {}
	if io.Frontend != nil {
		restore = frontend.Attach(s.streams.Ordered(io.Frontend))
	}
	return func() {
		s.streams.Flush()
		restore()
		s.library.Context = context.Background()
		unlock()
		endCell()
	}
}

// lock starts a request, and returns the function that ends it.
func (s *Session) lock() (unlock func()) {
	s.mu.Lock()
	s.declarations.Lock()
	return func() {
		s.declarations.Unlock()
		s.mu.Unlock()
	}
}

func note(message string) { printTo(adviceStream(), "note: "+message+"\n") }

func warn(message string) { printTo(adviceStream(), "warning: "+message+"\n") }

// adviceStream returns the stream for notes, warnings and hints. That is usually standard error. But
// nbgrader gives no points to a test cell that writes there, so a note would make a right answer fail.
func adviceStream() *os.File {
	if os.Getenv("NBGRADER_EXECUTION") != "" {
		return os.Stdout
	}
	return os.Stderr
}

// printTo ignores an error, since there is nowhere else to report it.
func printTo(stream *os.File, text string) { _, _ = stream.WriteString(text) }
