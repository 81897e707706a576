package magic

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"hyperseed/engine/support/atomicfile"
	"hyperseed/kernel/internal/cell/front/syntax"
	"hyperseed/stdlib/frontend"
)

// fileName returns the name in a magic's argument, which may be in quotes.
func fileName(argument string) string {
	if unquoted, err := strconv.Unquote(argument); err == nil {
		return unquoted
	}
	return strings.Trim(argument, "'")
}

func (c call) runFile() (*frontend.Bundle, error) {
	path := fileName(c.Text())
	if path == "" {
		return nil, usageError("%%run needs the name of a file")
	}
	if slices.Contains(c.mode.files, path) {
		return nil, usageError("%s runs itself with %%run, which would never end", path)
	}
	text, err := syntax.ReadFile(path)
	if err != nil {
		return nil, usageError("%%run: %v", err)
	}
	c.mode.files = append(slices.Clip(c.mode.files), path)
	source := syntax.NewSource(path, text)
	source.Path, _ = filepath.Abs(path) // without a path, the debugger treats the text as a cell
	return c.RunFile(c.ctx, source, c.mode)
}

func (c call) writeFile() error {
	argument, appending := strings.CutPrefix(c.Text(), "-a ")
	path, content := fileName(strings.TrimSpace(argument)), c.Source.Text[c.Body:]
	if path == "" {
		return usageError("%%%%writefile needs the name of a file")
	}
	if content != "" && !strings.HasSuffix(content, "\n") {
		content += "\n"
	}
	verb := "Overwrote"
	old, err := os.ReadFile(path)
	switch {
	case errors.Is(err, os.ErrNotExist):
		verb = "Wrote"
	case err != nil:
		return usageError("%%%%writefile: %v", err)
	case appending:
		verb, content = "Appended to", string(old)+content
	}
	if err := atomicfile.Write(path, []byte(content)); err != nil {
		return usageError("%%%%writefile: %v", err)
	}
	say(verb + " " + path + "\n")
	return nil
}
