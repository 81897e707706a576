package sweep

import (
	"bytes"
	"encoding/json"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"hyperseed/engine/format"
	"hyperseed/engine/hypergraph"
	"hyperseed/engine/support/paths"
)

// This file handles the key "read" of a plan, which holds a format.Options.

// readKeys returns the keys that may stand under "read".
func readKeys() (keys []string) {
	for field := range reflect.TypeFor[format.Options]().Fields() {
		keys = append(keys, keyOf(field))
	}
	return keys
}

// checkNotReadKey returns an error for a key that stands at the top of a plan, but belongs under "read".
func checkNotReadKey(key string) error {
	if slices.Contains(readKeys(), key) {
		return fmt.Errorf(`%q is an option for reading the data, so write it as "read": {%[1]q: …}`, key)
	}
	return nil
}

// quoteNumbers lets a plan write "window": 3600 or "node-column": 2, although these options are strings.
// It leaves anything else as it is, including the mistakes, which decodeField reports.
func quoteNumbers(read json.RawMessage) json.RawMessage {
	var values map[string]json.RawMessage
	if json.Unmarshal(read, &values) != nil {
		return read
	}
	for field := range reflect.TypeFor[format.Options]().Fields() {
		if value, ok := values[keyOf(field)]; ok && field.Type.Kind() == reflect.String {
			values[keyOf(field)] = quoteIfNumber(value)
		}
	}
	quoted, _ := json.Marshal(values) // each value is valid JSON
	return quoted
}

// quoteLabels lets a plan write a label that is a number without quotes, alone or in a list.
func quoteLabels(labels json.RawMessage) json.RawMessage {
	var items []json.RawMessage
	if json.Unmarshal(labels, &items) != nil {
		return quoteIfNumber(labels)
	}
	for i, item := range items {
		items[i] = quoteIfNumber(item)
	}
	quoted, _ := json.Marshal(items) // each item is valid JSON
	return quoted
}

func quoteIfNumber(value json.RawMessage) json.RawMessage {
	if bytes.IndexAny(value, "-0123456789") == 0 {
		return []byte(`"` + string(value) + `"`)
	}
	return value
}

// withResolvedPaths returns the options after passing each of their paths through resolve.
func withResolvedPaths(o format.Options, resolve func(path string) string) format.Options {
	o.NodeAttributes, o.HyperedgeAttributes = resolve(o.NodeAttributes), resolve(o.HyperedgeAttributes)
	o.Susceptibility = resolveIfFile(o.Susceptibility, resolve)
	return o
}

// resolveIfFile resolves an option that names either a file or an attribute. The name of an attribute must stay as it is.
func resolveIfFile(option string, resolve func(path string) string) string {
	path, marked := strings.CutPrefix(option, "@")
	switch {
	case paths.IsRegular(resolve(path)):
		return resolve(path)
	case marked:
		return "@" + resolve(path)
	}
	return option
}

// changesHypergraph reports whether the options filter a hypergraph, or make any of its features count.
func changesHypergraph(o format.Options) bool {
	weights := o.Weights || o.WeightColumn != ""
	filters := o.MinSize != 0 || o.MaxSize != 0 || o.LargestComponent
	times := o.Window != "" || o.From != "" || o.Until != "" || o.Cliques
	probabilities := o.ProbabilityColumn != "" || o.Susceptibility != ""
	return weights || filters || o.Directed || times || probabilities
}

// isTimed reports whether the times count in any hypergraph of the plan.
func (p Plan) isTimed() bool {
	return p.Read.Window != "" || slices.ContainsFunc(p.Hypergraphs, func(h *hypergraph.Hypergraph) bool { return h != nil && h.IsTimed() })
}
