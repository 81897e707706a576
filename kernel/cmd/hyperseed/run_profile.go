package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"hyperseed/engine/support/atomicfile"
	"hyperseed/engine/support/fault"
	"hyperseed/kernel/internal/cell/profile"
)

type profileFlags struct {
	Profile    bool   `help:"At the end, print which functions and lines took the time, as %%prun does. For a script, put this flag before the script's name."`
	ProfileOut string `placeholder:"FILE" help:"Do what --profile does, and also save the profile for go tool pprof."`
}

// profiled calls run with a profile to fill, or with nil if none is asked for. It shows the profile even if run fails.
func (c runCommand) profiled(run func(*profile.Profile) error) error {
	if !c.Profile && c.ProfileOut == "" {
		return run(nil)
	}
	path, err := c.profilePath()
	if err != nil {
		return err
	}
	stderr := os.Stderr // keep the real stream, because a session replaces os.Stderr
	p := new(profile.Profile)
	err = run(p)
	if p.IsEmpty() {
		return err
	}
	_, _ = fmt.Fprintf(stderr, "\n%s\n", p.Report(profile.Layout{}))
	if path == "" {
		return err
	}
	if saveErr := p.Save(path); saveErr != nil {
		if ended, hasStatus := errors.AsType[exit](err); hasStatus {
			return exit{cmp.Or(ended.status, statusFailed), errors.Join(ended.err, saveErr)}
		}
		return errors.Join(err, saveErr)
	}
	_, _ = fmt.Fprintf(stderr, "Saved the profile in %s, for go tool pprof.\n", c.ProfileOut)
	return err
}

// profilePath checks the file of --profile-out. The path is absolute, because the code may change the working folder.
func (c runCommand) profilePath() (string, error) {
	if c.ProfileOut == "" {
		return "", nil
	}
	// This catches "run --profile-out script.go data.go", where the name of the profile was forgotten.
	if hasExtension(c.ProfileOut, ".go") || hasExtension(c.ProfileOut, ".ipynb") || c.ProfileOut == c.Output || sameFile(c.ProfileOut, c.File) {
		return "", fault.Argumentf("--profile-out would overwrite %s with a profile; give it a name such as run.pprof", c.ProfileOut)
	}
	if err := atomicfile.Check(c.ProfileOut); err != nil {
		return "", err
	}
	return filepath.Abs(c.ProfileOut)
}
