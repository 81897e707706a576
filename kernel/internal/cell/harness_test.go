package cell

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"hash/crc32"
	"log"
	"math/rand/v2"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"sync"
	"testing"

	"hyperseed/kernel/internal/cell/magic"
	"hyperseed/kernel/internal/cell/runtime/guard"
	"hyperseed/stdlib/frontend"
)

type lockedBuffer struct {
	sync.Mutex
	text strings.Builder
}

func (b *lockedBuffer) Write(p []byte) (int, error) {
	b.Lock()
	defer b.Unlock()
	return b.text.Write(p)
}

func (b *lockedBuffer) String() string {
	b.Lock()
	defer b.Unlock()
	return b.text.String()
}

// A notebook is a session, and the front end that it talks to.
type notebook struct {
	*Session
	t            testing.TB
	count        int
	share        float64
	random       *rand.Rand
	answers      []string
	shown        []frontend.Bundle
	replaced     string
	expectsNotes bool      // about code that could not be compiled
	switcher     *switcher // nil unless the switch to compiled code is forced
}

func (n *notebook) Display(b frontend.Bundle, _ string) { n.shown = append(n.shown, b) }
func (n *notebook) Update(frontend.Bundle, string)      {}
func (n *notebook) Clear(bool)                          {}
func (n *notebook) ReplaceCell(code string)             { n.replaced = code }

// firstBuild is the note that depends on the state of Go's own cache.
var firstBuild = regexp.MustCompile(`note: Go is compiling.*\n`)

var compiledShare = flag.Float64("compile", 0, "the share of every test's cells to run with %compile on, from 0 to 1")

// TestMain gives the tests their own cache of plugins. They still use Go's usual build cache.
func TestMain(m *testing.M) {
	cache, err := exec.Command("go", "env", "GOCACHE").Output()
	dir, dirErr := os.MkdirTemp("", "hyperseed-cache-")
	if err = errors.Join(err, dirErr, os.Setenv("GOCACHE", strings.TrimSpace(string(cache))), os.Setenv("XDG_CACHE_HOME", dir)); err != nil {
		log.Fatal(err)
	}
	defer func() { _ = os.RemoveAll(dir) }()
	m.Run()
}

func newNotebook(t testing.TB) *notebook { return notebookWith(t, *compiledShare) }

// notebookWith compiles a share of its cells, picked by the test's name.
func notebookWith(t testing.TB, share float64) *notebook {
	session, err := New(Options{})
	if err != nil {
		t.Fatal(err)
	}
	session.compiling = magic.Never // whether a cell becomes hot depends on the machine
	t.Cleanup(func() {
		guard.StopAll()
		if err := session.Close(); err != nil {
			t.Error(err)
		}
	})
	return &notebook{Session: session, t: t, share: share, random: rand.New(rand.NewPCG(uint64(crc32.ChecksumIEEE([]byte(t.Name()))), 1))}
}

type outcome struct {
	stdout, stderr string
	result         *frontend.Bundle
	err            *Error
}

// text is all that the user sees.
func (o outcome) text() string {
	text := o.stdout + o.stderr
	if o.result != nil {
		text += o.result.String()
	}
	if o.err != nil {
		text += o.err.Error()
	}
	return text
}

func (n *notebook) runUntil(ctx context.Context, code string) (o outcome) {
	if n.count++; n.share > 0 {
		unlock := n.lock()
		n.compiling = magic.Never
		if n.random.Float64() < n.share {
			n.compiling = magic.Always
		}
		unlock()
	}
	if n.switcher != nil {
		defer n.switcher.observe(n.count)()
	}
	var stdout, stderr lockedBuffer
	io := IO{Stdout: &stdout, Stderr: &stderr, Frontend: n}
	if n.answers != nil {
		io.Input = func(context.Context, string, bool) (answer string, _ error) {
			answer, n.answers = n.answers[0], n.answers[1:]
			return answer, nil
		}
	}
	result, err := n.Run(ctx, fmt.Sprintf("In[%d]", n.count), code, io)
	if err != nil && !errors.As(err, &o.err) {
		n.t.Fatalf("the error %v is a %T", err, err)
	}
	o.stdout, o.stderr, o.result = stdout.String(), firstBuild.ReplaceAllString(stderr.String(), ""), result
	if strings.Contains(o.stderr, "interpreted, because") && !n.expectsNotes || n.share > 0 && n.notedUnavailable.Load() {
		n.t.Errorf("%s\n%s", code, o.stderr)
	}
	return o
}

func (n *notebook) run(code string) outcome { return n.runUntil(context.Background(), code) }

// expect runs a cell and compares all that it shows.
func (n *notebook) expect(code, want string) {
	n.t.Helper()
	if got := n.run(code).text(); got != want {
		n.t.Errorf("%s\ngot:\n%s\nwant:\n%s", code, got, want)
	}
}
