package python

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"

	"hyperseed/engine/support/atomicfile"
	"hyperseed/engine/support/paths"
)

const (
	binaryVariable  = "HYPERSEED_BINARY" // tells the client which program to start
	programVariable = "HYPERSEED_PYTHON"
	howToChoose     = "to choose a Python, set " + programVariable + " to its path"
)

// findProgram returns the user's Python. That is the one that they have chosen, or the one into whose environment they have installed the wheel, or the first on PATH.
func findProgram() (string, error) {
	if chosen := os.Getenv(programVariable); chosen != "" {
		program, err := exec.LookPath(chosen)
		if err != nil {
			return "", fmt.Errorf("%s is %q, which is no program: %w", programVariable, chosen, errors.Unwrap(err))
		}
		return filepath.Abs(program)
	}
	names := []string{"python3", "python"}
	if runtime.GOOS == "windows" {
		names = []string{"python", "py"} // there, python3 is often only a link to the Microsoft Store
	}
	if self, err := os.Executable(); err == nil && isUsersEnvironment(filepath.Dir(filepath.Dir(self))) {
		names = append([]string{filepath.Join(filepath.Dir(self), "python")}, names...)
	}
	for _, name := range names {
		if program, err := exec.LookPath(name); err == nil {
			return program, nil
		}
	}
	return "", errors.New("this file needs Python 3.9 or later, and there is none on PATH; " + howToChoose)
}

// isUsersEnvironment reports whether a folder is an environment of Python in which the user may have installed
// packages. The environments that pipx and "uv tool" make hold only hyperseed.
func isUsersEnvironment(folder string) bool {
	has := func(name string) bool { return paths.Exists(filepath.Join(folder, name)) }
	return (has("pyvenv.cfg") || has("conda-meta")) && !has("pipx_metadata.json") && !has("uv-receipt.toml")
}

// Lend lets the Python processes that this program starts import the client, by setting the variables that they inherit.
// Without the wheel, a Python notebook in "hyperseed lab" could not import it.
func Lend() error {
	folder, err := clientFolder()
	if err != nil {
		return err
	}
	self, err := os.Executable()
	if err != nil {
		return err
	}
	folders := append(filepath.SplitList(os.Getenv("PYTHONPATH")), folder)
	return errors.Join(os.Setenv("PYTHONPATH", strings.Join(folders, string(os.PathListSeparator))), os.Setenv(binaryVariable, self))
}

// clientFolder returns a folder from which a worker can import the client, even if the wheel is not installed.
func clientFolder() (string, error) {
	cache, err := os.UserCacheDir()
	if err == nil {
		var folder string
		if folder, err = writeClient(filepath.Join(cache, "hyperseed", "python")); err == nil {
			return folder, nil
		}
	}
	temporary, err := temporaryFolder() // the home folder may be read-only, as on some clusters
	if err != nil {
		return "", err
	}
	return writeClient(temporary)
}

var temporaryFolder = sync.OnceValues(func() (string, error) { return os.MkdirTemp("", "hyperseed-python-") })

// writeClient writes the client into a subfolder that is named after its contents, so that several releases can share the parent.
func writeClient(parent string) (string, error) {
	files := Files()
	hash := sha256.New()
	for _, name := range slices.Sorted(maps.Keys(files)) {
		hash.Write(files[name])
	}
	folder := filepath.Join(parent, fmt.Sprintf("%.8x", hash.Sum(nil)))
	for name, content := range files {
		path := filepath.Join(folder, name)
		if kept, err := os.ReadFile(path); err == nil && slices.Equal(kept, content) {
			continue
		}
		if err := atomicfile.Write(path, content); err != nil {
			return "", err
		}
	}
	return folder, nil
}
