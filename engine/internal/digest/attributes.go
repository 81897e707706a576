package digest

import (
	"bufio"
	"crypto/sha256"
	"fmt"
	"strconv"

	"hyperseed/engine/hypergraph"
)

// OfAttributes hashes what [Of] leaves out: the attributes, and the labels of the hyperedges. Stored sweeps record this hash too.
func OfAttributes(h *hypergraph.Hypergraph) string {
	hash := sha256.New()
	w := bufio.NewWriter(hash)
	write := func(kind string, attribute hypergraph.Attribute, count int) {
		_, _ = fmt.Fprintf(w, "%s %q\n", kind, attribute.Name())
		for i := range count {
			_, _ = fmt.Fprintf(w, "%T %#[1]v\n", attribute.At(i)) // fmt sorts the keys of a map
		}
	}
	for _, name := range h.NodeAttributes() {
		attribute, _ := h.NodeAttribute(name) // h has listed the name
		write("node", attribute, h.NumNodes())
	}
	for _, name := range h.HyperedgeAttributes() {
		attribute, _ := h.HyperedgeAttribute(name)
		write("hyperedge", attribute, h.NumHyperedges())
	}
	for e := range h.NumHyperedges() {
		_, _ = w.WriteString(strconv.Quote(h.HyperedgeLabel(e)))
	}
	_ = w.Flush() // a hash does not fail
	return fmt.Sprintf("%x", hash.Sum(nil))
}
