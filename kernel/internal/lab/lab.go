// Package lab finds or installs JupyterLab, and starts it.
package lab

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"hyperseed/kernel/internal/kernelspec"
	"hyperseed/kernel/internal/python"
)

// Start registers the kernel and replaces this process with JupyterLab, which serves dir and opens the
// notebook there. The arguments go to JupyterLab. If anything must be installed first, that is reported on log.
//
// Nothing here touches Jupyter's token or its binding to loopback.
func Start(ctx context.Context, dir, notebook string, arguments []string, log io.Writer) error {
	private, err := privateDir()
	if err != nil {
		return err
	}
	s := setup{ctx: ctx, dir: private, log: log}
	command, err := s.labWithKernel()
	if err != nil {
		return err
	}
	if command == nil {
		if command, err = s.privateLab(); err != nil {
			return err
		}
	} else if err := s.addWidgets(command); err != nil {
		s.say("Sliders will not show, as JupyterLab's widgets extension is missing: %v", err)
	}
	if kernelspec.WheelPrefix() == "" {
		if err := python.Lend(); err != nil {
			s.say(`"import hyperseed" will not work in Python notebooks: %v`, err)
		}
	}
	if err := ctx.Err(); err != nil {
		return err
	}

	// Each entry is an option, followed by the names under which the user may have set that option.
	defaults := [][]string{
		{"--LabApp.default_url=/lab/tree/" + notebook, "default_url"},
		{"--ServerApp.root_dir=" + dir, "root_dir", "notebook-dir", "notebook_dir"},
	}
	if os.Geteuid() == 0 { // as in most containers, where Jupyter would refuse to start
		defaults = append(defaults, []string{"--allow-root", "allow-root", "allow_root"})
	}
	for _, d := range defaults {
		if option, spellings := d[0], d[1:]; !mentions(arguments, spellings) {
			command = append(command, option)
		}
	}
	return replaceProcess(append(command, arguments...))
}

// labWithKernel returns the command of an existing JupyterLab, or nil, and makes sure that the kernel
// is registered. A JupyterLab in the wheel's environment already has the kernel. Registering it again
// would leave a kernelspec behind after pip uninstall.
func (s setup) labWithKernel() ([]string, error) {
	prefix := kernelspec.WheelPrefix()
	if prefix != "" {
		for _, folder := range []string{"bin", "Scripts"} {
			if beside := filepath.Join(prefix, folder, "jupyter-lab"); s.works(beside, "--version") {
				return []string{beside}, nil
			}
		}
	}
	dir, err := kernelspec.Dir("")
	if err == nil {
		err = kernelspec.Install(dir)
	}
	return s.usersLab(), err
}

// mentions reports whether the user sets an option. Jupyter refuses one that is given twice.
func mentions(arguments, spellings []string) bool {
	return slices.ContainsFunc(arguments, func(argument string) bool {
		name, _, _ := strings.Cut(argument, "=")
		return slices.ContainsFunc(spellings, func(s string) bool { return strings.HasSuffix(name, s) })
	})
}

// A setup prepares JupyterLab. It installs only into dir, never into the user's own Python.
type setup struct {
	ctx context.Context
	dir string
	log io.Writer
}

func (s setup) say(format string, args ...any) { _, _ = fmt.Fprintf(s.log, format+"\n", args...) }
