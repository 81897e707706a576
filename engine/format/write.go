package format

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"hyperseed/engine/format/internal/grid"
	"hyperseed/engine/format/internal/source"
	"hyperseed/engine/format/internal/write"
	"hyperseed/engine/hypergraph"
	"hyperseed/engine/internal/compact"
	"hyperseed/engine/support/atomicfile"
	"hyperseed/engine/support/fault"
	"hyperseed/engine/support/plural"
)

// Write saves a hypergraph in a file, and returns a sentence that says what it wrote.
//
// The file's extension chooses the format, unless you set [Options.Format]. The
// extensions .json and .hif give HIF, .csv and .tsv give a table of nodes and groups,
// and .txt gives one hyperedge on each line. Add .gz to compress the file. The only
// other option that has an effect is Separator.
//
// HIF and tables keep the directions, unless you have called [hypergraph.Hypergraph.Undirected]. They keep
// times, probabilities and susceptibilities as attributes. The returned sentence gives the options
// that make these features count again when the file is read.
//
// The format "lines" cannot hold isolated nodes, empty hyperedges, directions, attributes or weights.
// The returned sentence says what was left out. It is an error if a label would change
// when the file is read again, as a label that starts with a space would. HIF can hold
// any label. If Write fails, an existing file is left unchanged.
func Write(ctx context.Context, h *hypergraph.Hypergraph, path string, options ...Options) (string, error) {
	o, err := checkedOptions(ctx, options)
	if err != nil {
		return "", err
	}
	if h == nil {
		return "", errors.New("there is no hypergraph to write")
	}
	f, sep, err := outputFormat(path, o)
	if err != nil {
		return "", err
	}
	written, err := f.Encode(withNamedTimes(h), sep, func(data []byte) (*hypergraph.Hypergraph, error) {
		return ReadFrom(ctx, bytes.NewReader(data), filepath.Base(path))
	})
	if err != nil {
		return "", cmp.Or(ctx.Err(), fmt.Errorf("cannot write %s as %s: %w; HIF (.json) can hold any hypergraph", path, f.Name, err))
	}
	data := written.Data
	if source.WithoutGz(path) != path {
		var zipped bytes.Buffer
		w := gzip.NewWriter(&zipped)
		_, _ = w.Write(data) // a bytes.Buffer does not fail
		_ = w.Close()
		data = zipped.Bytes()
	}
	if err := ctx.Err(); err != nil {
		return "", err
	}
	if err := atomicfile.Write(path, data); err != nil {
		return "", err
	}
	return fmt.Sprintf("Wrote %s and %s to %s as %s.%s%s", plural.Count(written.Holds.NumNodes(), "node"),
		plural.Count(written.Holds.NumHyperedges(), "hyperedge"), path, f.Name, written.LeftOut, aboutFeatures(ctx, h, written)), nil
}

// withNamedTimes copies the times to the attribute "time", if their own name, such as "column 1",
// would not show that they are times when the file is read again.
func withNamedTimes(h *hypergraph.Hypergraph) *hypergraph.Hypergraph {
	g := (*compact.Graph)(h)
	extras := g.Extras()
	i := slices.IndexFunc(extras.Edges, func(column compact.Column) bool { return column.Name == extras.TimeColumn })
	extras.TimeColumn = ""
	if i < 0 || slices.Contains(h.HyperedgeAttributes(), "time") || (*hypergraph.Hypergraph)(g.WithExtras(extras)).TimeAttribute() != "" {
		return h
	}
	if named, err := h.WithHyperedgeAttribute("time", extras.Edges[i].Values); err == nil {
		return named
	}
	return h
}

// aboutFeatures says what became of the features of h. The result is empty, or starts with a space.
func aboutFeatures(ctx context.Context, h *hypergraph.Hypergraph, written write.Written) (text string) {
	if extras := (*compact.Graph)(h).Extras(); extras.Roles != nil && extras.MeantUndirected {
		text = " Left out the directions, because the hypergraph was made undirected."
	}
	beyondWeights := slices.ContainsFunc(h.Features(), func(f hypergraph.Feature) bool { return f != hypergraph.Weights })
	if written.HoldsFeatures && beyondWeights {
		text += " To get the same hypergraph, read the file with " + source.Spell(ctx, write.OptionsToRestore(h).Flags()...) + "."
	}
	return text
}

func outputFormat(path string, o Options) (write.Format, grid.Separator, error) {
	extension := strings.ToLower(filepath.Ext(source.WithoutGz(path)))
	sep, _ := grid.ParseSeparator(cmp.Or(o.Separator, map[string]string{".csv": ",", ".tsv": "\t"}[extension]))
	var known []string
	for _, f := range writers {
		if o.Format == f.Name || o.Format == "" && slices.Contains(f.Extensions, extension) {
			return f, sep, nil
		}
		known = append(known, f.Name+" ("+f.Extensions[0]+")")
	}
	return write.Format{}, "", fault.Argumentf("cannot write %s: the formats that can be written are %s", cmp.Or(o.Format, extension), strings.Join(known, ", "))
}

// OptionsToRestore returns the options that make the features of h count again, when you read a HIF file that [Write] has made from h.
func OptionsToRestore(h *hypergraph.Hypergraph) Options { return Options(write.OptionsToRestore(h)) }
