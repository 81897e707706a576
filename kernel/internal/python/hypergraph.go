package python

import (
	"context"
	"fmt"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"

	"hyperseed/engine/format"
	"hyperseed/engine/hypergraph"
	"hyperseed/engine/spread"
	"hyperseed/engine/support/own"
	"hyperseed/kernel/internal/command"
)

// A loaded is a hypergraph that Go keeps for Python.
type loaded struct {
	h     *hypergraph.Hypergraph
	cache command.Cache

	// If the hypergraph was given to a Python function, process is the one for which the function picks seeds.
	process spread.Process
	call    *functionCall
	// simulating keeps the threads of a function from running a user's process at the same time, unless it allows that.
	simulating sync.Mutex
}

func (c *connection) hypergraph(handle int) *loaded { return c.lookUp(handle).(*loaded) }

// describe gives Python a handle for the hypergraph, and the facts about it that are short.
func (c *connection) describe(l *loaded) message {
	h := l.h
	facts := message{
		"handle": c.keep(l), "name": h.Name(), "digest": own.Digest(h), "features": append([]hypergraph.Feature{}, h.Features()...),
		"nodes": h.NumNodes(), "hyperedges": h.NumHyperedges(),
		"integer_nodes": allIntegers(h.NumNodes(), h.Label), "integer_hyperedges": allIntegers(h.NumHyperedges(), h.HyperedgeLabel),
		"dual": own.IsDual(h), "process": nil,
	}
	if l.process != nil {
		values, _ := spread.Values(l.process)
		if values["steps"] == spread.Unlimited {
			values["steps"] = "unlimited"
		}
		facts["process"] = message{"name": l.process.Name(), "parameters": values}
	}
	return facts
}

// allIntegers reports whether every label is written as Python writes an int. A label such as 007 is not.
func allIntegers(count int, label func(int) string) bool {
	for i := range count {
		if n, err := strconv.Atoi(label(i)); err != nil || strconv.Itoa(n) != label(i) {
			return false
		}
	}
	return true
}

// structureOf returns all the data of h. Nodes are given by their numbers.
func structureOf(h *hypergraph.Hypergraph) message {
	nodes, edges := h.NumNodes(), h.NumHyperedges()
	s := message{"nodes": listOf(nodes, h.Label), "hyperedges": listOf(edges, h.HyperedgeLabel), "members": listOf(edges, h.Members)}
	for _, feature := range h.Features() {
		switch feature {
		case hypergraph.Weights:
			s["weights"] = h.Weights()
		case hypergraph.Direction:
			s["tails"], s["heads"] = listOf(edges, h.Tails), listOf(edges, h.Heads)
		case hypergraph.Time:
			s["windows"] = listOf(edges, h.Window)
		case hypergraph.Probabilities:
			s["probabilities"] = listOf(edges, func(e int) float64 { return h.Probability(e, 0) })
		case hypergraph.Susceptibilities:
			s["susceptibilities"] = listOf(nodes, h.Susceptibility)
		}
	}
	s["node_attributes"] = attributesOf(nodes, h.NodeAttributes(), h.NodeAttribute)
	s["hyperedge_attributes"] = attributesOf(edges, h.HyperedgeAttributes(), h.HyperedgeAttribute)
	return s
}

func listOf[T any](count int, element func(int) T) []T {
	list := make([]T, count)
	for i := range list {
		list[i] = element(i)
	}
	return list
}

func attributesOf(count int, names []string, find func(string) (hypergraph.Attribute, error)) map[string][]any {
	all := map[string][]any{}
	for _, name := range names {
		attribute, _ := find(name) // the hypergraph has listed the name
		all[name] = listOf(count, func(i int) any {
			if x, isFloat := attribute.At(i).(float64); isFloat && (math.IsNaN(x) || math.IsInf(x, 0)) {
				return nil // JSON has no such numbers
			}
			return attribute.At(i)
		})
	}
	return all
}

// An attribute holds the numbers of a dict that Python has given to a flag such as costs.
type attribute struct {
	Name         string             `json:"name"`
	OfHyperedges bool               `json:"of_hyperedges"`
	Values       map[string]float64 `json:"values"`
}

func withAttributes(h *hypergraph.Hypergraph, attributes []attribute) (_ *hypergraph.Hypergraph, err error) {
	for _, a := range attributes {
		with := h.WithNodeAttribute
		if a.OfHyperedges {
			with = h.WithHyperedgeAttribute
		}
		if h, err = with(a.Name, a.Values); err != nil {
			return nil, err
		}
	}
	return h, nil
}

// export returns what another process needs to load the same hypergraph: its HIF, the options for reading that, and its process.
func (l *loaded) export(ctx context.Context) (any, error) {
	dir, err := os.MkdirTemp("", "hyperseed-")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	path := filepath.Join(dir, "data.hif")
	if _, err := format.Write(ctx, l.h, path); err != nil {
		return nil, err
	}
	content, err := os.ReadFile(path)
	options := format.OptionsToRestore(l.h)
	// Any note on a feature that is not used has been shown for the original.
	options.Undirected, options.Static = !options.Directed, options.Window == ""
	options.NoProbabilities = options.ProbabilityColumn == "" && options.Susceptibility == ""
	return message{"content": string(content), "options": options, "process": nameOf(l.process)}, err
}

// usersProcess starts the name of a process that only this program has loaded.
const usersProcess = "own "

// nameOf writes a process for [processNamed].
func nameOf(process spread.Process) string {
	if process == nil {
		return ""
	}
	values, builtIn := spread.Values(process)
	if !builtIn {
		return usersProcess + process.Name()
	}
	var settings []string
	for _, name := range slices.Sorted(maps.Keys(values)) {
		settings = append(settings, fmt.Sprint(name, "=", values[name]))
	}
	return process.Name() + ":" + strings.Join(settings, ",")
}

func processNamed(text string) (spread.Process, error) {
	if name, isUsers := strings.CutPrefix(text, usersProcess); isUsers {
		return nil, fmt.Errorf("the process %q is written in Go, so it cannot be used in another Python process; use threads instead", name)
	}
	process, _, err := own.Code{}.FindProcess(text)
	return process, err
}
