package magic

import (
	"cmp"
	"fmt"
	"strings"

	"hyperseed/engine/progress"
	"hyperseed/stdlib/frontend"
)

func (c call) compileCell() (*frontend.Bundle, error) {
	if argument := c.Text(); argument != "" && !strings.HasPrefix(argument, "//") {
		return nil, usageError("%%%%compile must stand alone on its line; to compile all later cells, write %%compile on")
	}
	c.mode.Compiled = true
	return c.RunSource(c.ctx, c.Source, c.Body, c.mode)
}

// Compiling says which code a session compiles, apart from the cells that start with %%compile.
type Compiling int

// These are the settings of %compile.
const (
	WhenHot Compiling = iota
	Always
	Never
)

var compileSettings = [...]struct{ argument, meaning string }{
	WhenHot: {"auto", " Code that keeps the interpreter busy is compiled in the background."},
	Always:  {"on", ""},
	Never:   {"off", " To compile one cell, start it with %%compile."},
}

func (c call) compileAll() error {
	argument, _, _ := strings.Cut(c.Text(), "//")
	argument = strings.TrimSpace(argument)
	if argument == "" {
		setting := compileSettings[c.Compiling()]
		say("%compile is " + setting.argument + "." + setting.meaning + "\n")
		return nil
	}
	for when, setting := range compileSettings {
		if setting.argument == argument {
			c.SetCompiling(Compiling(when))
			return nil
		}
	}
	return usageError("%%compile takes auto, on or off; to compile one cell, start it with %%%%compile")
}

func (c call) get() error {
	library, request := c.Assistant().Library, fileName(c.Text())
	task := progress.Start(c.ctx, "Fetching "+cmp.Or(request, "hyperseed's own modules"), 1)
	pin, err := library.Workspace.Get(c.ctx, request, library.InUse())
	task.Done()
	switch {
	case err != nil:
		return cmp.Or[error](c.ctx.Err(), Error{"GetError", err.Error()})
	case pin == "":
		say("Downloaded the modules that hyperseed is built from. Compiled cells need them.\n")
	case !strings.Contains(pin, "@"):
		say(fmt.Sprintf("Added %s from %s.\n", pin, request))
	case pin == request:
		say(fmt.Sprintf("Got %s.\n", pin))
	default:
		say(fmt.Sprintf("Got %s. To get the same version every time, write:\n%%get %[1]s\n", pin))
	}
	return nil
}
