package command

import (
	"context"
	"errors"
	"os"
	"reflect"
	"slices"
	"strings"

	"github.com/alecthomas/kong"

	"hyperseed/engine/dataset"
	"hyperseed/engine/format"
	"hyperseed/engine/hypergraph"
	"hyperseed/engine/spread"
	"hyperseed/engine/support/note"
)

// FormatNames gives --help the names of the formats, and the headings for the groups of [readFlags].
func FormatNames() kong.Option {
	names := kong.Vars{"formats": strings.Join(format.Names(), ", ")}
	headings := kong.Groups{
		"file":       "Reading a file (whatever you do not set is detected):",
		"hypergraph": "Attributes, weights and filters:",
		"features":   "Direction, time and probabilities (each counts only if you ask for it):",
	}
	return kong.OptionFunc(func(k *kong.Kong) error { return errors.Join(names.Apply(k), headings.Apply(k)) })
}

// readFlags are a flag for each field of [format.Options]. The fields' tags hold the help texts.
type readFlags struct {
	Read format.Options `embed:""`
}

func (r *readFlags) options() format.Options { return r.Read }

// hasFileFlags reports whether any flag of the group "file" is set.
func (r *readFlags) hasFileFlags() bool {
	for field, value := range reflect.ValueOf(r.Read).Fields() {
		if field.Tag.Get("group") == "file" && !value.IsZero() {
			return true
		}
	}
	return false
}

// input is the hypergraph that a command works on, and how to read it.
type input struct {
	Data string `arg:"" help:"A data set's name (see \"hyperseed data\"), a file, or - for standard input."`
	readFlags
}

func (in *input) read(ctx context.Context) (*hypergraph.Hypergraph, error) {
	if call := callOf(ctx); call != nil && len(call.Hypergraphs) > 0 {
		return call.Hypergraphs[0], nil
	}
	if in.Data == "-" {
		return format.ReadFrom(ctx, os.Stdin, "stdin", in.options())
	}
	if _, named := dataset.Lookup(in.Data); named && in.hasFileFlags() {
		remark(ctx, "warning: %s is a named data set, so the flags for reading a file have no effect; ./%[1]s would be a file", in.Data)
	}
	return dataset.Load(ctx, in.Data, in.options())
}

// load is like read, for commands that show no summary. It says on stderr how the
// file was read, and how the flags changed the hypergraph.
func (in *input) load(ctx context.Context) (*hypergraph.Hypergraph, error) {
	h, err := in.read(ctx)
	if err != nil || callOf(ctx) != nil { // in Python, the hypergraph shows these notes itself
		return h, err
	}
	if remarks := slices.Concat(note.Remarks(h), note.Cautions(h)); len(remarks) > 0 {
		remark(ctx, "%s: %s", in.Data, strings.Join(remarks, " "))
	}
	return h, nil
}

// notesOn returns the notes that must stand beside a result of the process on h. They say which
// features of the data count, which features are not used, and what else may make the result misleading.
func notesOn(ctx context.Context, h *hypergraph.Hypergraph, process spread.Process) []string {
	return slices.Concat(note.OnData(h), spread.Warnings(ctx, h, process))
}

// described is the part of a JSON result that names the hypergraph.
type described struct {
	Dataset  string               `json:"dataset"`
	Features []hypergraph.Feature `json:"features,omitempty"`
	Notes    []string             `json:"notes"`
}

// describe lists the hypergraph's own notes, and then the notes on the result.
func describe(h *hypergraph.Hypergraph, notes []string) described {
	all := h.Notes()
	for _, text := range notes {
		if !slices.Contains(all, text) {
			all = append(all, text)
		}
	}
	return described{h.Name(), h.Features(), all}
}
