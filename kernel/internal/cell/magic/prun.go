package magic

import (
	"cmp"
	"errors"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"hyperseed/engine/support/atomicfile"
	"hyperseed/kernel/internal/cell/profile"
	"hyperseed/stdlib/frontend"
)

// prunOptions are the options of %prun. They have the letters and the meanings of IPython's.
type prunOptions struct {
	profile.Layout
	quiet               bool
	pprofFile, textFile string
}

const prunUsage = "the options are -l LIMIT, -s KEY, -D FILE, -T FILE and -q"

var (
	// prunOption matches the start of an option. Go code that is worth profiling does not start with a minus.
	prunOption = regexp.MustCompile(`^[ \t]*(-+[A-Za-z])`)
	prunValue  = regexp.MustCompile(`^[ \t]*("(\\.|[^"\\])*"|'[^']*'|\S+)`)
	// prunOrders has the keys of Python's pstats that make sense for samples.
	prunOrders = map[string]profile.Order{
		"own": profile.ByOwnTime, "time": profile.ByOwnTime, "tottime": profile.ByOwnTime,
		"total": profile.ByTotalTime, "cumulative": profile.ByTotalTime, "cumtime": profile.ByTotalTime,
		"name": profile.ByName,
	}
)

// parsePrunOptions reads the options at the start of a line, and returns the rest of it.
func parsePrunOptions(line string) (options prunOptions, rest string, err error) {
	for {
		match := prunOption.FindStringSubmatch(line)
		if match == nil {
			return options, line, nil
		}
		option, word := match[1], strings.Fields(line)[0]
		line = line[len(match[0]):]
		if word == "-q" {
			options.quiet = true
			continue
		}
		if !slices.Contains([]string{"-l", "-s", "-D", "-T"}, option) {
			return options, "", usageError("%%prun has no option %s; %s", word, prunUsage)
		}
		value := prunValue.FindStringSubmatch(line)
		if value == nil || fileName(value[1]) == "" || prunOption.MatchString(value[1]) {
			return options, "", usageError("%s needs a value; %s", option, prunUsage)
		}
		line = line[len(value[0]):]
		if err := options.set(option, fileName(value[1])); err != nil {
			return options, "", err
		}
	}
}

func (o *prunOptions) set(option, value string) error {
	switch option {
	case "-D":
		o.pprofFile = value
	case "-T":
		o.textFile = value
	case "-s":
		order, known := prunOrders[value]
		if !known {
			return usageError("-s takes own, total or name, and not %s. A profile is made of samples, so it cannot count calls", value)
		}
		o.Order = order
	case "-l":
		rows, notInteger := strconv.Atoi(value)
		fraction, notNumber := strconv.ParseFloat(value, 64)
		switch {
		case notInteger == nil && rows > 0:
			o.Limits = append(o.Limits, profile.Limit{Rows: rows})
		case notNumber != nil:
			o.Limits = append(o.Limits, profile.Limit{Text: value})
		case fraction > 0 && fraction <= 1:
			o.Limits = append(o.Limits, profile.Limit{Fraction: fraction})
		default:
			return usageError("-l takes a number of rows, a fraction between 0 and 1, or a part of a name, and not %s", value)
		}
	}
	return nil
}

// writable returns the absolute path of a file that can be written, or "" for no file. The code may change the working folder.
func writable(path string) (string, error) {
	if path == "" {
		return "", nil
	}
	if err := atomicfile.Check(path); err != nil {
		return "", err
	}
	return filepath.Abs(path)
}

func (c call) prun() (result *frontend.Bundle, err error) {
	options, rest, err := parsePrunOptions(c.Source.Text[c.From:c.To])
	if err != nil {
		return nil, err
	}
	takesRest := c.TakesRest()
	c.From = c.To - len(rest)
	pprofPath, pprofErr := writable(options.pprofFile)
	textPath, textErr := writable(options.textFile)
	if err := cmp.Or(pprofErr, textErr, profile.Check()); err != nil {
		return nil, usageError("%s: %v", c.Magic, err)
	}

	p := new(profile.Profile)
	c.mode.Profiles = append(slices.Clip(c.mode.Profiles), p)
	switch {
	case takesRest:
		result, err = c.RunSource(c.ctx, c.Source, c.From, c.mode)
	case c.Text() == "":
		return nil, usageError("%%prun needs code after its options; to profile the rest of the cell, write %%%%prun")
	default:
		result, _, err = c.RunCode(c.ctx, c.code(), c.mode)
	}
	if p.IsEmpty() {
		return result, err
	}

	options.Cell = c.Source
	report := p.Report(options.Layout)
	if !options.quiet {
		frontend.Current().Display(report, "")
	}
	var saveErr error
	if pprofPath != "" {
		if saveErr = p.Save(pprofPath); saveErr == nil {
			say("Saved the profile in " + options.pprofFile + ", for go tool pprof.\n")
		}
	}
	if textPath != "" {
		if textErr = atomicfile.Write(textPath, []byte(report.String()+"\n")); textErr == nil {
			say("Saved the report in " + options.textFile + ".\n")
		}
	}
	if saveErr = errors.Join(saveErr, textErr); err == nil && saveErr != nil {
		return nil, usageError("%s: %v", c.Magic, saveErr)
	}
	return result, err
}
