package format

import (
	"fmt"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"hyperseed/engine/hypergraph"
)

// lists holds many short lists in one block of memory.
type lists struct {
	items []int
	ends  []int
}

func (l *lists) add(item int) { l.items = append(l.items, item) }

// end closes the list being added to.
func (l *lists) end() { l.ends = append(l.ends, len(l.items)) }

func (l *lists) len() int { return len(l.ends) }

func (l *lists) start(i int) int {
	if i == 0 {
		return 0
	}
	return l.ends[i-1]
}

func (l *lists) at(i int) []int { return l.items[l.start(i):l.ends[i]] }

// An incidence says that a node is in a hyperedge.
type incidence struct{ node, edge int32 }

// gather sorts incidences into their hyperedges.
func gather(incidences []incidence, edges int) lists {
	l := lists{items: make([]int, len(incidences)), ends: make([]int, edges)}
	for _, i := range incidences {
		l.ends[i.edge]++
	}
	filled := 0
	for e, size := range l.ends {
		l.ends[e] = filled
		filled += size
	}
	for _, i := range incidences {
		l.items[l.ends[i.edge]] = int(i.node)
		l.ends[i.edge]++
	}
	return l
}

// A lexicon numbers distinct labels in the order in which they are met.
type lexicon struct {
	labels []string
	byText map[string]int
	// Most large files use small integers, and an array beats the map.
	// It holds numbers plus one, for integers below dense.
	byValue []int32
	dense   int
}

// newLexicon returns a lexicon for a file of the given size.
func newLexicon(bytes int) *lexicon {
	return &lexicon{byText: map[string]int{}, dense: 1024 + bytes/2}
}

func (x *lexicon) number(label string) int {
	if v, ok := natural(label); ok && v < x.dense && (label[0] != '0' || len(label) == 1) {
		if v >= len(x.byValue) {
			x.byValue = append(x.byValue, make([]int32, v+1-len(x.byValue))...)
		}
		if x.byValue[v] == 0 {
			x.labels = append(x.labels, label)
			x.byValue[v] = int32(len(x.labels))
		}
		return int(x.byValue[v]) - 1
	}
	number, ok := x.byText[label]
	if ok {
		return number
	}
	// macOS stores é as two characters, and both spellings are one name.
	if !norm.NFC.IsNormalString(label) {
		composed := norm.NFC.String(label)
		if number, ok = x.byText[composed]; !ok {
			number = x.append(composed)
		}
		x.byText[label] = number
		return number
	}
	return x.append(label)
}

func (x *lexicon) append(label string) int {
	x.byText[label] = len(x.labels)
	x.labels = append(x.labels, label)
	return len(x.labels) - 1
}

// natural parses up to 18 digits.
func natural(text string) (int, bool) {
	v := 0
	for i := range len(text) {
		digit := text[i] - '0'
		if digit > 9 {
			return 0, false
		}
		v = v*10 + int(digit)
	}
	return v, text != "" && len(text) <= 18
}

func isInteger(text string) bool {
	digits := strings.TrimPrefix(text, "-")
	return digits != "" && strings.TrimLeft(digits, "0123456789") == ""
}

// wholeNumber returns "12" for "12", for "12.0", and for NumPy's "1.20e+01".
func wholeNumber(text string) (string, bool) {
	shift := 0
	if e := len(text) - len("e+00"); e > 0 && strings.EqualFold(text[e:e+2], "e+") {
		if n, ok := natural(text[e+2:]); ok {
			text, shift = text[:e], n
		}
	}
	whole, fraction, _ := strings.Cut(text, ".")
	if shift > len(fraction) || shift > 0 && whole == "0" {
		return text, false // digits may have been rounded away
	}
	whole, fraction = whole+fraction[:shift], fraction[shift:]
	return whole, isInteger(whole) && strings.TrimLeft(fraction, "0") == ""
}

// numbered returns the labels "1" to "n".
func numbered(n int) []string {
	labels := make([]string, n)
	for i := range labels {
		labels[i] = strconv.Itoa(i + 1)
	}
	return labels
}

// A draft is what a reader found.
type draft struct {
	format string
	how    string // ends the sentence "Read as FORMAT: "
	labels []string
	edges  lists // of indices into labels
	// With sparse set, a label is a node only if it is in a hyperedge or in
	// declared: the others came from headers and further columns.
	sparse   bool
	declared []int
}

// build returns the hypergraph, and remarks on it.
func (d *draft) build() (*hypergraph.Hypergraph, []string, error) {
	var remarks []string
	if d.sparse {
		d.relabel(nil)
		if d.hasPointZero() {
			d.relabel(func(label string) string { whole, _ := wholeNumber(label); return whole })
			remarks = append(remarks, "Labels such as 12.0 were taken as whole numbers.")
		}
	}
	edges := make([][]int, d.edges.len())
	for e := range edges {
		edges[e] = d.edges.at(e)
	}
	h, err := hypergraph.FromIndices(detached(d.labels), edges)
	if err != nil {
		return nil, nil, err
	}
	if repeats := len(d.edges.items) - h.NumIncidences(); repeats > 0 {
		remarks = append(remarks, fmt.Sprintf("A node repeated in a hyperedge counts once (%s).", count(repeats, "repeat")))
	}
	if a, b, ok := lookalikes(d.labels); ok {
		remarks = append(remarks, fmt.Sprintf("Labels that differ only slightly, such as %s and %s, are different nodes.", quote(a), quote(b)))
	}
	return h, remarks, nil
}

var typography = strings.NewReplacer("’", "'", "‘", "'", "“", `"`, "”", `"`, "–", "-", "\u2010", "-", "\u00ad", "", "\u200b", "")

// lookalikes finds two labels that may be one name typed in two ways.
func lookalikes(labels []string) (a, b string, found bool) {
	seen := map[string]string{}
	for _, label := range labels {
		if _, plain := natural(label); plain {
			continue
		}
		key := typography.Replace(strings.ToLower(norm.NFKC.String(label)))
		key = strings.TrimSuffix(strings.Join(strings.Fields(key), " "), ".")
		if other, ok := seen[key]; ok && len(key) > 1 {
			return other, label, true
		}
		seen[key] = label
	}
	return "", "", false
}

// relabel keeps only the labels in use. If rename is not nil, they get new
// names, and those that get the same name merge.
func (d *draft) relabel(rename func(string) string) {
	kept, moved := newLexicon(len(d.labels)), make([]int32, len(d.labels))
	for _, indices := range [][]int{d.edges.items, d.declared} {
		for i, old := range indices {
			switch {
			case moved[old] > 0:
			case rename != nil:
				moved[old] = int32(kept.number(rename(d.labels[old]))) + 1
			default:
				kept.labels = append(kept.labels, d.labels[old])
				moved[old] = int32(len(kept.labels))
			}
			indices[i] = int(moved[old]) - 1
		}
	}
	d.labels = kept.labels
}

// hasPointZero spots integers that went through pandas as floats.
func (d *draft) hasPointZero() bool {
	found := false
	for _, label := range d.labels {
		whole, ok := wholeNumber(label)
		if !ok {
			return false
		}
		found = found || whole != label
	}
	return found
}

// detached copies labels, which would otherwise keep the whole file in memory.
func detached(labels []string) []string {
	all := strings.Clone(strings.Join(labels, ""))
	for i, label := range labels {
		labels[i], all = all[:len(label)], all[len(label):]
	}
	return labels
}
