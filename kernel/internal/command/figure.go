package command

import (
	"cmp"
	"context"
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"hyperseed/engine/figure"
	"hyperseed/engine/support/atomicfile"
	"hyperseed/engine/support/fault"
)

// runWithFigure is like run, for a command that has the flag --figure. Unless the path is empty, it saves the result's figure there.
func (o output) runWithFigure(ctx context.Context, path string, work func(context.Context) (result, error)) error {
	if path == "" {
		return o.run(ctx, work)
	}
	if err := checkFigure(path); err != nil {
		return err
	}
	var found result
	err := o.run(ctx, func(ctx context.Context) (_ result, err error) {
		found, err = work(ctx)
		return found, err
	})
	if err != nil && !errors.Is(err, errIncomplete) {
		return err
	}
	return cmp.Or(figure.Save(found.figure(), path), err) // the result is already printed, so a full disk cannot lose it
}

// checkFigure returns an error if the file of --figure could not be saved. It is called before the work starts.
func checkFigure(path string) error {
	if !slices.Contains([]string{".pdf", ".svg", ".png"}, strings.ToLower(filepath.Ext(path))) {
		return fault.Argumentf("--figure needs a file name that ends in .pdf, .svg or .png, not %s", path)
	}
	return atomicfile.Check(path)
}
