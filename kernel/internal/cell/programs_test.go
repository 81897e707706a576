package cell

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"hyperseed/kernel/internal/cell/celltest/randprog"
)

var (
	programs  = flag.Uint64("programs", 100, "how many generated programs to compare with the Go toolchain")
	firstSeed = flag.Uint64("first", 0, "the seed of the first generated program")
)

func runWithToolchain(t *testing.T, source string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "main.go")
	if err := os.WriteFile(path, []byte(source), 0o600); err != nil {
		t.Fatal(err)
	}
	var stderr strings.Builder
	command := exec.CommandContext(t.Context(), "go", "run", "-gcflags=-N -l", path)
	command.Stderr = &stderr
	stdout, err := command.Output()
	if err != nil {
		t.Fatalf("%v\n%s", err, &stderr)
	}
	return string(stdout)
}

func TestGeneratedProgramsPrintWhatGoPrints(t *testing.T) {
	compareGenerated(t, *firstSeed, *programs, compiling(*compiledShare))
}

// A way runs a test in a notebook of some kind.
type way func(t *testing.T, test func(*notebook))

func compiling(share float64) way {
	return func(t *testing.T, test func(*notebook)) { test(notebookWith(t, share)) }
}

func (n *notebook) expectAsInGo(got, want string) {
	if got != want {
		n.t.Errorf("-Go +cell:\n%s", cmp.Diff(strings.Split(want, "\n"), strings.Split(got, "\n")))
	}
}

func compareGenerated(t *testing.T, firstSeed, programs uint64, run way) {
	const batch, separator = 250, "=====\n"
	for first, end := firstSeed, firstSeed+programs; first < end; first += batch {
		var declarations, calls strings.Builder
		for seed := first; seed < min(end, first+batch); seed++ {
			program, entry := randprog.Program(seed)
			declarations.WriteString(program)
			fmt.Fprintf(&calls, "%s()\nfmt.Print(%q)\n", entry, separator)
		}
		outputs := strings.Split(runWithToolchain(t, fmt.Sprintf("package main\nimport \"fmt\"\n%s\nfunc main() {\n%s}\n", &declarations, &calls)), separator)
		for i, want := range outputs[:len(outputs)-1] {
			seed := first + uint64(i)
			t.Run(fmt.Sprint(seed), func(t *testing.T) {
				program, entry := randprog.Program(seed)
				run(t, func(n *notebook) {
					if seed%2 == 0 {
						n.expectAsInGo(n.run(program+"\n"+entry+"()").text(), want)
					} else {
						n.expectAsInGo(n.run(program).text()+n.run(entry+"()").text(), want)
					}
				})
			})
		}
	}
}

func TestWrittenProgramsPrintWhatGoPrints(t *testing.T) { compareWritten(t, compiling(*compiledShare)) }

func compareWritten(t *testing.T, run way) {
	paths, err := filepath.Glob("testdata/programs/*.go")
	if err != nil || len(paths) == 0 {
		t.Fatal("no programs", err)
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			source, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			want := runWithToolchain(t, string(source))
			run(t, func(n *notebook) { n.expectAsInGo(n.run(string(source)).text(), want) })
		})
	}
}
