// Package kernelspec registers the kernel with Jupyter. It needs no Python.
package kernelspec

import (
	"cmp"
	"embed"
	"encoding/json"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"

	"hyperseed/engine/support/atomicfile"
)

// How Jupyter and notebooks refer to the kernel.
const (
	Name        = "hyperseed"
	DisplayName = "Go (hyperseed)"
	Language    = "go"
)

//go:embed logo
var logos embed.FS

// LanguageInfo returns the language_info by which front ends highlight and export cells.
func LanguageInfo() map[string]any {
	return map[string]any{
		"name":            Language,
		"version":         runtime.Version(),
		"mimetype":        "text/x-go",
		"file_extension":  ".go",
		"codemirror_mode": "go",
		"pygments_lexer":  "go",
	}
}

// Dir returns the kernelspec's folder: under prefix, or the user's own if prefix is empty.
func Dir(prefix string) (string, error) {
	if prefix != "" {
		return filepath.Join(prefix, "share", "jupyter", "kernels", Name), nil
	}
	dir, err := userDataDir()
	return filepath.Join(dir, "kernels", Name), err
}

// userDataDir follows jupyter_data_dir in jupyter_core.paths.
func userDataDir() (string, error) {
	if dir := os.Getenv("JUPYTER_DATA_DIR"); dir != "" {
		return dir, nil
	}
	home, err := os.UserHomeDir()
	switch runtime.GOOS {
	case "darwin":
		return filepath.Join(home, "Library", "Jupyter"), err
	case "windows":
		if dir := os.Getenv("APPDATA"); dir != "" {
			return filepath.Join(dir, "jupyter"), nil
		}
		return filepath.Join(home, ".jupyter", "data"), err
	}
	return filepath.Join(cmp.Or(os.Getenv("XDG_DATA_HOME"), filepath.Join(home, ".local", "share")), "jupyter"), err
}

// Install writes a kernelspec into dir that starts this executable. It keeps the "env" field of an
// existing kernelspec, because that is where users set variables for the kernel.
func Install(dir string) error {
	executable, err := os.Executable()
	if err != nil {
		return err
	}
	for name, data := range files([]string{executable}, read(dir).Env) {
		if err := atomicfile.Write(filepath.Join(dir, name), data); err != nil {
			return err
		}
	}
	return nil
}

// throughPython is the command in a wheel's kernelspec. A wheel cannot know the path where it will
// be installed, but Jupyter replaces "python" with the path of its own Python.
var throughPython = []string{"python", "-m", "hyperseed"}

// WheelFiles returns the kernelspec that pip installs, by file name.
func WheelFiles() map[string][]byte { return files(throughPython, nil) }

// WheelPrefix returns the Python environment that this executable is in, if it was installed from a wheel, or "".
func WheelPrefix() string {
	executable, _ := os.Executable()
	executable, _ = filepath.EvalSymlinks(executable) // pipx and uv link to it
	prefix := filepath.Dir(filepath.Dir(executable))
	dir, _ := Dir(prefix)
	if argv := read(dir).Argv; executable == "" || len(argv) == 0 || argv[0] != throughPython[0] {
		return ""
	}
	return prefix
}

type spec struct {
	Argv []string
	Env  map[string]string
}

// read returns the kernelspec in dir. A missing or broken file gives an empty spec.
func read(dir string) (s spec) {
	if data, err := os.ReadFile(filepath.Join(dir, "kernel.json")); err == nil {
		_ = json.Unmarshal(data, &s)
	}
	return s
}

func files(program []string, env map[string]string) map[string][]byte {
	fields := map[string]any{
		"argv":           slices.Concat(program, []string{"kernel", "-f", "{connection_file}"}),
		"display_name":   DisplayName,
		"language":       Language,
		"interrupt_mode": "message", // unlike a signal, it also works on Windows
		"metadata":       map[string]any{"debugger": true},
	}
	if len(env) > 0 {
		fields["env"] = env
	}
	data, _ := json.MarshalIndent(fields, "", " ") // strings always encode
	all := map[string][]byte{"kernel.json": append(data, '\n')}
	entries, _ := logos.ReadDir("logo") // they are embedded
	for _, entry := range entries {
		all[entry.Name()], _ = logos.ReadFile("logo/" + entry.Name())
	}
	return all
}

// Uninstall removes the kernelspec in dir, and reports whether there was one.
func Uninstall(dir string) (found bool, err error) {
	if _, err := os.Lstat(dir); errors.Is(err, fs.ErrNotExist) {
		return false, nil
	}
	return true, os.RemoveAll(dir)
}
