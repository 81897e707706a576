package hypergraph

import (
	"errors"
	"fmt"
	"reflect"
	"slices"

	"hyperseed/engine/internal/compact"
	"hyperseed/engine/support/fault"
	"hyperseed/engine/support/suggest"
	"hyperseed/engine/table"
)

// An Attribute holds a value for each node, or for each hyperedge. As in JSON, a value
// is a string, a number, a bool, a list or a map. A missing value is nil.
type Attribute struct {
	column compact.Column
	of     string // "node" or "hyperedge"
	label  func(int) string
}

// Name returns the attribute's name.
func (a Attribute) Name() string { return a.column.Name }

// At returns the value of node or hyperedge i, as it was given.
func (a Attribute) At(i int) any { return cloneValue(a.column.Values[i]) }

// Strings returns every value as text. A missing value becomes "".
func (a Attribute) Strings() []string {
	texts := make([]string, len(a.column.Values))
	for i, value := range a.column.Values {
		texts[i] = text(value)
	}
	return texts
}

// Floats returns every value as a number. A missing or blank value becomes NaN.
// Text such as "2.5" counts as a number. Any other value is an error.
func (a Attribute) Floats() ([]float64, error) {
	numbers := make([]float64, len(a.column.Values))
	for i, value := range a.column.Values {
		var ok bool
		if numbers[i], ok = number(value); !ok {
			return nil, fmt.Errorf("the attribute %q of %s %q is %q, which is not a number", a.Name(), a.of, a.label(i), text(value))
		}
	}
	return numbers, nil
}

// Table returns a row for each node or hyperedge, with its label and its value.
func (a Attribute) Table() *table.Table {
	t := table.New("", a.of, a.Name())
	for i := range a.column.Values {
		t.Add(a.label(i), a.At(i))
	}
	return t
}

// String returns the table as text.
func (a Attribute) String() string { return a.Table().String() }

// NodeAttributes returns the names of the nodes' attributes, in the order in which they were added.
func (h *Hypergraph) NodeAttributes() []string { return names(h.data().Extras().Nodes) }

// HyperedgeAttributes returns the names of the hyperedges' attributes, in the order in which they were added.
func (h *Hypergraph) HyperedgeAttributes() []string { return names(h.data().Extras().Edges) }

// NodeAttribute returns the nodes' attribute of that name.
func (h *Hypergraph) NodeAttribute(name string) (Attribute, error) {
	return find(h.data().Extras().Nodes, name, h.data().Noun(), h.Label)
}

// HyperedgeAttribute returns the hyperedges' attribute of that name.
func (h *Hypergraph) HyperedgeAttribute(name string) (Attribute, error) {
	return find(h.data().Extras().Edges, name, "hyperedge", h.HyperedgeLabel)
}

// WithNodeAttribute returns the same hypergraph with a node attribute added or
// replaced. Give the values as a slice of any type, with one element for each node.
// You may instead give a map from labels to values, which may leave nodes out.
func (h *Hypergraph) WithNodeAttribute(name string, values any) (*Hypergraph, error) {
	column, err := newColumn(name, values, "node", h.NumNodes(), h.Label)
	if err != nil {
		return nil, err
	}
	extras := h.data().Extras()
	extras.Nodes = withColumn(extras.Nodes, column)
	if name == extras.SusceptibilityColumn {
		return h.withExtras(extras).SusceptibilitiesFrom(name)
	}
	return h.withExtras(extras), nil
}

// WithHyperedgeAttribute is like [Hypergraph.WithNodeAttribute], for hyperedges. If h takes
// its weights, times or probabilities from that attribute, it takes them from the new values.
func (h *Hypergraph) WithHyperedgeAttribute(name string, values any) (*Hypergraph, error) {
	column, err := newColumn(name, values, "hyperedge", h.NumHyperedges(), h.HyperedgeLabel)
	if err != nil {
		return nil, err
	}
	extras := h.data().Extras()
	extras.Edges = withColumn(extras.Edges, column)
	h = h.withExtras(extras)
	if name == extras.WeightedBy {
		h, err = h.WeightedBy(name)
	}
	if err == nil && name == extras.ProbabilityColumn {
		h, err = h.ProbabilitiesFrom(name)
	}
	if err == nil && name == extras.TimeColumn && extras.Windows != nil {
		h, err = h.TimedBy(name, extras.Windows.Scale.WidthText(extras.Windows.Width))
	}
	return h, err
}

func (h *Hypergraph) withExtras(extras compact.Extras) *Hypergraph {
	return (*Hypergraph)(h.data().WithExtras(extras))
}

func names(columns []compact.Column) (all []string) {
	for _, column := range columns {
		all = append(all, column.Name)
	}
	return all
}

func find(columns []compact.Column, name, of string, label func(int) string) (Attribute, error) {
	known := names(columns)
	if i := slices.Index(known, name); i >= 0 {
		return Attribute{columns[i], of, label}, nil
	}
	if len(known) == 0 {
		return Attribute{}, fault.Argumentf("no %s attribute %q: the %[1]ss have none", of, name)
	}
	return Attribute{}, fault.Argumentf("no %s attribute %q: %s", of, name, suggest.Hint(name, known))
}

func withColumn(columns []compact.Column, column compact.Column) []compact.Column {
	columns = slices.Clone(columns)
	if i := slices.Index(names(columns), column.Name); i >= 0 {
		columns[i] = column
		return columns
	}
	return append(columns, column)
}

func newColumn(name string, values any, of string, count int, label func(int) string) (compact.Column, error) {
	column := compact.Column{Name: name, Values: make([]any, count)}
	switch given := reflect.ValueOf(values); {
	case name == "":
		return column, errors.New("an attribute needs a name")
	case given.Kind() == reflect.Slice:
		if given.Len() != count {
			return column, fmt.Errorf("the attribute %q has %d values for %d %ss", name, given.Len(), count, of)
		}
		for i := range count {
			column.Values[i] = cloneValue(given.Index(i).Interface())
		}
	case given.Kind() == reflect.Map && given.Type().Key().Kind() == reflect.String:
		index := indexByLabel(count, label)
		for key, value := range given.Seq2() {
			i, ok := index[key.String()]
			if !ok {
				return column, fmt.Errorf("the attribute %q has a value for the unknown %s %q", name, of, key.String())
			}
			column.Values[i] = cloneValue(value.Interface())
		}
	default:
		return column, fmt.Errorf("the values of the attribute %q are a %T, but must be a slice, or a map from labels", name, values)
	}
	return column, nil
}

func indexByLabel(count int, label func(int) string) map[string]int {
	index := make(map[string]int, count)
	for i := range count {
		index[label(i)] = i
	}
	return index
}
