package format

import (
	"bytes"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf16"

	"hyperseed/engine/hypergraph"
)

var hifFields = []string{"network-type", "metadata", "incidences", "nodes", "edges"}

// A hifReader holds a file to the schema of the Hypergraph Interchange Format.
type hifReader struct {
	nodes, edges       *ids
	incidences         []incidence
	weighted, directed bool
}

func readHIF(root value) (*draft, error) {
	if err := root.expect('{', "HIF data"); err != nil {
		return nil, err
	}
	parts, err := root.object()
	if err != nil {
		return nil, err
	}
	if _, ok := parts["incidences"]; !ok {
		return nil, root.fail(`HIF needs "incidences", which is missing; the other JSON formats are XGI's, with "edge-dict", and an array of arrays`)
	}
	for key, field := range parts {
		if !slices.Contains(hifFields, key) {
			return nil, field.fail("unknown field %s: HIF allows %s", quote(key), quoteAll(hifFields))
		}
	}
	if metadata, ok := parts["metadata"]; ok {
		if err := metadata.expect('{', `"metadata"`); err != nil {
			return nil, err
		}
	}
	s := root.s
	r := &hifReader{nodes: newIDs(s, "node"), edges: newIDs(s, "edge")}
	if network, ok := parts["network-type"]; ok {
		switch network.shown() {
		case `"undirected"`:
		case `"directed"`:
			r.directed = true
		case `"asc"`:
			s.note("This is a simplicial complex. Only the listed hyperedges were taken, and none of their faces added.")
		default:
			return nil, network.fail("the network-type %s is not undirected, directed or asc", network.shown())
		}
	}
	// Declared hyperedges come first, so that their order is kept.
	for _, list := range []string{"edges", "nodes", "incidences"} {
		records, ok := parts[list]
		if !ok {
			continue
		}
		if err := records.expect('[', quote(list)); err != nil {
			return nil, err
		}
		for record := range records.items() {
			if err := r.read(record, list); err != nil {
				return nil, err
			}
		}
	}
	switch {
	case r.weighted && r.directed:
		s.note("Weights and directions are ignored.")
	case r.weighted:
		s.note("Weights are ignored.")
	case r.directed:
		s.note("Directions are ignored.")
	}
	return &draft{format: hif, how: "the Hypergraph Interchange Format", labels: r.nodes.labels, edges: gather(r.incidences, len(r.edges.labels))}, nil
}

// read takes in one record of the named list.
func (r *hifReader) read(record value, list string) (err error) {
	if !record.is('{') {
		return record.expect('{', "each item of "+quote(list))
	}
	needsNode, needsEdge := list != "edges", list != "nodes"
	node, edge := -1, -1
	for key, field := range record.fields() {
		switch {
		case key == "node" && needsNode && node < 0:
			node, err = r.nodes.of(field)
		case key == "edge" && needsEdge && edge < 0:
			edge, err = r.edges.of(field)
		case key == "weight":
			if r.weighted = true; !field.isNumber() {
				err = field.fail("the weight %s is not a number", field.shown())
			}
		case key == "attrs":
			err = field.expect('{', `"attrs"`)
			r.weighted = r.weighted || hasWeight(field)
		case key == "direction" && list == "incidences":
			if r.directed = true; !field.is('"') || field.text() != "head" && field.text() != "tail" {
				err = field.fail("the direction %s is not head or tail", field.shown())
			}
		default:
			err = field.fail(`unknown or repeated field %s in an item of %s; HIF keeps further data in "attrs"`, quote(key), quote(list))
		}
		if err != nil {
			return err
		}
	}
	switch {
	case needsEdge && edge < 0:
		return record.fail(`an item of %s lacks "edge"`, quote(list))
	case needsNode && node < 0:
		return record.fail(`an item of %s lacks "node"`, quote(list))
	case needsNode && needsEdge:
		r.incidences = append(r.incidences, incidence{int32(node), int32(edge)})
	}
	return nil
}

// writeHIF writes labels as numbers if all are plain integers, else as strings.
func writeHIF(h *hypergraph.Hypergraph, _ separator) []byte {
	ids, numbers := make([]string, h.NumNodes()), true
	for v := range ids {
		ids[v] = h.Label(v)
		n, err := strconv.Atoi(ids[v])
		numbers = numbers && err == nil && strconv.Itoa(n) == ids[v] && n < 1<<53 && n > -1<<53
	}
	for v := 0; v < len(ids) && !numbers; v++ {
		ids[v] = jsonString(ids[v])
	}
	var b bytes.Buffer
	first := true
	item := func(format string, args ...any) {
		if !first {
			b.WriteByte(',')
		}
		first = false
		fmt.Fprintf(&b, "\n    "+format, args...)
	}
	list := func(before, name string) {
		fmt.Fprintf(&b, "%s,\n  %q: [", before, name)
		first = true
	}
	fmt.Fprintf(&b, "{\n  \"network-type\": \"undirected\",\n  \"metadata\": {\"name\": %s}", jsonString(h.Name()))
	list("", "nodes")
	for _, id := range ids {
		item(`{"node": %s}`, id)
	}
	list("\n  ]", "edges")
	for e := range h.NumHyperedges() {
		item(`{"edge": %d}`, e)
	}
	list("\n  ]", "incidences")
	for e := range h.NumHyperedges() {
		for _, v := range h.Members(e) {
			item(`{"edge": %d, "node": %s}`, e, ids[v])
		}
	}
	b.WriteString("\n  ]\n}\n")
	return b.Bytes()
}

// jsonString escapes all that is not ASCII, as Python does: XGI opens files in
// the locale's encoding, which on Windows is not UTF-8.
func jsonString(text string) string {
	encoded, _ := json.Marshal(text) // a string always encodes
	var b strings.Builder
	for _, r := range string(encoded) {
		if r < 128 {
			b.WriteRune(r)
			continue
		}
		for _, unit := range utf16.AppendRune(nil, r) {
			fmt.Fprintf(&b, `\u%04x`, unit)
		}
	}
	return b.String()
}
