package toolchain

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"

	"hyperseed/engine/progress"
	"hyperseed/kernel/internal/cell/shell"
)

// A runner runs the go command in the binary's module, with a workspace's own go.mod.
type runner struct {
	root, scratch string
	env           []string
	quiet         bool
}

// offline is the environment that keeps the go command off the network. GOPROXY=off alone would
// still let it fetch private modules and ask the checksum database.
var offline = []string{"GOPROXY=off", "GONOPROXY=none", "GONOSUMDB=*"}

// run calls use with a new runner. The runner can download modules only if online is set.
func (w *Workspace) run(ctx context.Context, online bool, use func(runner) error) error {
	if _, err := exec.LookPath("go"); err != nil {
		return Unavailable("there is no go on PATH; install Go from https://go.dev/dl/, and a C compiler such as gcc")
	}
	cache, err := openCache()
	if err != nil {
		return err
	}
	root, err := cache.moduleRoot()
	if err != nil {
		return err
	}
	scratch, done, err := cache.scratch()
	if err != nil {
		return err
	}
	defer done()
	// A build that is stopped leaves its temporary files behind, so they go into the folder that is removed anyway.
	folders := []string{"PWD=" + root, "GOTMPDIR=" + scratch, "TMPDIR=" + scratch}
	r := runner{root, scratch, slices.Concat(os.Environ(), thisHost().env, folders), w.quiet}
	if !online {
		r.env = append(r.env, offline...)
	}
	if cache.isFallback {
		if err := r.useFallbackGoCache(ctx); err != nil {
			return err
		}
	}
	if err := errors.Join(r.write("go.mod", w.modules.Mod), r.write("go.sum", w.modules.Sum)); err != nil {
		return err
	}
	return use(r)
}

func (r runner) path(name string) string { return filepath.Join(r.scratch, name) }

func (r runner) write(name, content string) error {
	return os.WriteFile(r.path(name), []byte(content), 0o600)
}

func (r runner) command(ctx context.Context, arguments ...string) *exec.Cmd {
	command := exec.CommandContext(ctx, "go", arguments...)
	command.Dir = r.root
	command.Env = r.env
	command.WaitDelay = time.Second
	shell.KillAsGroup(command)
	return command
}

func (r runner) modfile() string { return "-modfile=" + r.path("go.mod") }

// output runs the go command, and returns its standard output. If it fails, the error holds its standard error.
func (r runner) output(ctx context.Context, arguments ...string) (string, error) {
	command := r.command(ctx, arguments...)
	var stderr strings.Builder
	command.Stderr = &stderr
	output, err := command.Output()
	return strings.TrimSpace(string(output)), r.failure(ctx, err, stderr.String())
}

func (r runner) failure(ctx context.Context, err error, stderr string) error {
	if err == nil || ctx.Err() != nil {
		return ctx.Err()
	}
	return errors.New(cmp.Or(strings.TrimSpace(strings.ReplaceAll(stderr, r.scratch+string(filepath.Separator), "")), err.Error()))
}

// pluginFlags returns the flags for every go command that compiles. They must be the same each time,
// so that the commands share Go's build cache.
func (r runner) pluginFlags() []string {
	return slices.Concat([]string{r.modfile(), "-buildmode=plugin"}, thisHost().flags)
}

// sameCapacities keeps the compiler from starting a slice in a buffer on the stack. Such a slice has more
// capacity than the interpreter gives it, so code that appends to it twice would give another result once compiled.
const sameCapacities = "-gcflags=-d=variablemakehash=n"

// build compiles main.go into a plugin. A package that Go has not yet compiled for plugins takes
// seconds, so build shows a progress bar for those. With -v, go build prints the path of each.
func (r runner) build(ctx context.Context, plugin string) error {
	command := r.command(ctx, slices.Concat([]string{"build", "-v", "-ldflags=-s -w", "-o", plugin}, r.pluginFlags(), []string{sameCapacities, r.path("main.go")})...)
	lines, err := command.StderrPipe()
	err = cmp.Or(err, command.Start())
	if err != nil {
		return Unavailable("the go command does not start: " + err.Error())
	}
	var stderr strings.Builder
	var task *progress.Task
	for scanner := bufio.NewScanner(lines); scanner.Scan(); {
		switch line := scanner.Text(); {
		case strings.ContainsAny(line, " \t:"): // not the path of a package, so part of an error
			stderr.WriteString(line + "\n")
		case line == "command-line-arguments" || r.quiet: // the first is the plugin's own package
		case task == nil:
			all, _ := r.output(ctx, "list", "-deps", r.modfile(), r.path("main.go")) // only for the length of the bar
			task = progress.Start(ctx, "Compiling packages (only the first time)", int64(strings.Count(all, "\n")))
			defer task.Done()
			noteTimer := time.AfterFunc(firstTimeDelay, func() { _, _ = fmt.Fprintln(os.Stderr, firstTimeNote) })
			defer noteTimer.Stop()
		default:
			task.Add(1)
		}
	}
	if err := r.failure(ctx, command.Wait(), stderr.String()); err != nil {
		return cmp.Or(ctx.Err(), r.missingTool(ctx), err)
	}
	return nil
}

const (
	firstTimeDelay = 5 * time.Second
	firstTimeNote  = "note: Go is compiling the packages that this code imports. That can take a minute, and is done once."
)

// missingTool returns an [Unavailable] if the machine lacks something that a build needs, or else nil.
// It is called only after a build has failed, because asking first would slow down every build.
func (r runner) missingTool(ctx context.Context) error {
	compiler, err := r.output(ctx, "env", "CC")
	if err != nil {
		return Unavailable(fmt.Sprintf("hyperseed was built by %s, but the go command on PATH is another release; install %[1]s, or run %%get so that Go downloads it", runtime.Version()))
	}
	if _, err := exec.LookPath(strings.Trim(strings.Fields(compiler + " cc")[0], `"'`)); err != nil {
		return Unavailable(fmt.Sprintf("there is no C compiler (%s) on PATH; install one, such as gcc or clang", compiler))
	}
	if missing, _ := r.output(ctx, "list", "-e", "-deps", r.modfile(), "-f", "{{if not .Dir}}{{.ImportPath}}{{end}}", r.path("main.go")); missing != "" {
		if module, _, ours := ModuleOf(strings.Fields(missing)[0]); ours {
			return Unavailable(fmt.Sprintf("the source of %s, which hyperseed is built from, is not on this machine; run %%get once to download it", module))
		}
	}
	return nil
}
