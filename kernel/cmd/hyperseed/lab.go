package main

import (
	"context"
	"fmt"
	"os"
	"slices"

	"hyperseed/kernel/internal/kernelspec"
	"hyperseed/kernel/internal/lab"
	"hyperseed/notebooks"
)

type labCommand struct {
	Dir     string   `type:"path" default:"~/hyperseed-notebooks" help:"The folder to work in. Missing notebooks are written there."`
	Options []string `arg:"" optional:"" passthrough:"all" name:"jupyter-option" help:"Options for JupyterLab, such as --no-browser or --port=8890."`
}

func (labCommand) Help() string {
	return `Uses your JupyterLab. If you have none, one is installed in a private virtual environment, which needs Python 3.9 or later.`
}

func (c labCommand) Run(ctx context.Context) error {
	spec, err := kernelspec.Dir("")
	if err != nil {
		return err
	}
	if err := kernelspec.Install(spec); err != nil {
		return err
	}
	if _, _, err := writeMissing(c.Dir, notebooks.Files()); err != nil {
		return err
	}
	fmt.Fprintln(os.Stderr, "Your notebooks are in", c.Dir)
	options := slices.DeleteFunc(c.Options, func(option string) bool { return option == "--" })
	return lab.Start(ctx, c.Dir, notebooks.Tour, options, os.Stderr)
}
