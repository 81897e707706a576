package command

import (
	"context"
	"os"
	"reflect"
	"strings"

	"hyperseed/engine/dataset"
	"hyperseed/engine/format"
	"hyperseed/engine/hypergraph"
)

// input is the hypergraph that a command works on, and how to read it.
type input struct {
	Data string `arg:"" help:"A data set's name (see \"hyperseed data\"), a file, or - for standard input."`

	Format       string   `group:"Reading a file (all is detected unless set):" placeholder:"NAME" help:"One of lines, id-prefixed, pairs, bipartite-csv, incidence-matrix, xlsx, benson-hyperedges, benson-nverts, hif, xgi-json, json-lists, hmetis, matrix-market, hgf."`
	NodeColumn   string   `group:"Reading a file (all is detected unless set):" placeholder:"COLUMN" help:"The column of a table that holds the nodes, by name or number."`
	GroupColumns []string `group:"Reading a file (all is detected unless set):" placeholder:"COLUMN" aliases:"group-column" help:"The columns that together name a hyperedge."`
	Header       string   `group:"Reading a file (all is detected unless set):" placeholder:"yes|no" help:"Whether the first row names the columns."`
	Separator    string   `group:"Reading a file (all is detected unless set):" placeholder:"CHAR" help:"One character, or space, tab, comma or semicolon."`
	Encoding     string   `group:"Reading a file (all is detected unless set):" placeholder:"NAME" help:"The text's encoding, such as windows-1251 or gbk."`
	Sheet        string   `group:"Reading a file (all is detected unless set):" placeholder:"NAME" help:"The sheet of a workbook."`
	Transpose    bool     `group:"Reading a file (all is detected unless set):" help:"Take the rows of a matrix as the hyperedges."`
}

func (in *input) read(ctx context.Context) (*hypergraph.Hypergraph, error) {
	options := format.Options{
		Format: in.Format, NodeColumn: in.NodeColumn, GroupColumns: in.GroupColumns, Header: in.Header,
		Separator: in.Separator, Encoding: in.Encoding, Sheet: in.Sheet, Transpose: in.Transpose,
	}
	if in.Data == "-" {
		return format.ReadFrom(ctx, os.Stdin, "stdin", options)
	}
	if _, named := dataset.Lookup(in.Data); named && !reflect.ValueOf(options).IsZero() {
		remark("warning: %s is a named data set, so the flags for reading a file have no effect; ./%[1]s would be a file", in.Data)
	}
	return dataset.Load(ctx, in.Data, options)
}

// load is read for commands that show no summary: it says on stderr how a file
// was read.
func (in *input) load(ctx context.Context) (*hypergraph.Hypergraph, error) {
	h, err := in.read(ctx)
	if _, named := dataset.Lookup(in.Data); err == nil && !named {
		remark("%s: %s", in.Data, strings.Join(h.Notes(), " "))
	}
	return h, err
}

// described is the part of a JSON result that names the hypergraph.
type described struct {
	Dataset string   `json:"dataset"`
	Notes   []string `json:"notes"`
}

func describe(h *hypergraph.Hypergraph) described { return described{h.Name(), h.Notes()} }
