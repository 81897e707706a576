// Package format reads and writes hypergraph files.
package format

import (
	"bytes"
	"compress/gzip"
	"context"
	"io"
	"os"
	"path/filepath"
	"strings"

	"hyperseed/engine/hypergraph"
)

// Options overrides what a reader would detect.
type Options struct {
	// Format names the format.
	Format string
}

// Read reads the hypergraph in a file, which may be gzipped.
func Read(ctx context.Context, path string, options ...Options) (*hypergraph.Hypergraph, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	return ReadFrom(ctx, file, filepath.Base(path), options...)
}

// ReadFrom is like [Read] for a stream. The name stands for its file name.
func ReadFrom(_ context.Context, r io.Reader, name string, _ ...Options) (*hypergraph.Hypergraph, error) {
	data, err := io.ReadAll(r)
	if err == nil && bytes.HasPrefix(data, []byte("\x1f\x8b")) {
		if r, err = gzip.NewReader(bytes.NewReader(data)); err == nil {
			data, err = io.ReadAll(r)
		}
	}
	if err != nil {
		return nil, err
	}
	var edges [][]string
	commas := bytes.Contains(data, []byte(","))
	for line := range strings.Lines(string(data)) {
		switch line = strings.TrimSpace(line); {
		case line == "" || line[0] == '#':
		case commas:
			edges = append(edges, strings.Split(line, ","))
		default:
			edges = append(edges, strings.Fields(line))
		}
	}
	return hypergraph.New(edges).WithName(name), nil
}
