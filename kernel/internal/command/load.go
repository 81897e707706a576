package command

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"hyperseed/engine/format"
	"hyperseed/engine/hypergraph"
	"hyperseed/engine/support/fault"
	"hyperseed/engine/support/note"
	"hyperseed/engine/table"
)

// loadCommand is hyperseed.load of the Python client.
type loadCommand struct {
	Name string // replaces the name of the hypergraph
	output
	input
}

func (c *loadCommand) Run(ctx context.Context) error { return c.run(ctx, c.work) }

func (c *loadCommand) work(ctx context.Context) (result, error) {
	call := callOf(ctx)
	h, err := c.hypergraph(ctx, call)
	if err != nil {
		return result{}, err
	}
	h = h.WithName(cmp.Or(c.Name, h.Name()))
	call.reply.Loaded = h
	if cautions := note.Cautions(h); len(cautions) > 0 {
		remark(ctx, "%s: %s", h.Name(), strings.Join(cautions, " "))
	}
	t := table.New(h.Name(), "nodes", "hyperedges", "incidences")
	t.Add(h.NumNodes(), h.NumHyperedges(), h.NumIncidences())
	notes := slices.Concat(h.Notes(), h.FeatureNotes(), h.Unused(ctx))
	for _, text := range notes {
		t.Note(text)
	}
	return result{text: []any{t}, json: describe(h, notes)}, nil
}

func (c *loadCommand) hypergraph(ctx context.Context, call *Call) (*hypergraph.Hypergraph, error) {
	switch {
	case call.Content != "":
		return format.ReadFrom(ctx, strings.NewReader(call.Content), c.Data, c.options())
	case len(call.Hypergraphs) == 0:
		return c.read(ctx)
	case c.hasFileFlags():
		return nil, fault.Argumentf("the hypergraph has been read already, so the flags for reading a file cannot apply to it")
	}
	return c.options().Apply(ctx, call.Hypergraphs[0])
}
