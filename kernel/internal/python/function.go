package python

import (
	"context"
	"errors"
	"fmt"
	"os"
	"sync"

	"hyperseed/engine/hypergraph"
	"hyperseed/engine/seed"
	"hyperseed/engine/spread"
	"hyperseed/engine/support/cputime"
	"hyperseed/engine/support/fault"
	"hyperseed/engine/support/interpreter"
	"hyperseed/engine/support/note"
	"hyperseed/engine/support/own"
	"hyperseed/kernel/internal/command"
)

// A selection is Python's answer to a request for seeds.
type selection struct {
	Seeds      []string `json:"seeds"`
	Notes      []string `json:"notes"`
	CPUSeconds float64  `json:"cpu_seconds"`
	// Exception, unless it is empty, says in one line why there are no seeds.
	Exception string `json:"exception"`
	// Traceback is empty if Python shows the traceback itself.
	Traceback string `json:"traceback"`
}

// A questionFor makes a question once the connection is known, because a handle belongs to one connection.
type questionFor func(*connection) message

// A functionCall records what a Python function does with the engine during one call.
type functionCall struct {
	mu   sync.Mutex
	rngs map[uint64]bool // the random seeds of the runs on which it has scored seeds
}

func (c *functionCall) sawRuns(rng uint64) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.rngs[rng] = true
}

func (c *functionCall) hasSeen(rng uint64) bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.rngs[rng]
}

// algorithmOf returns the algorithm for a function that is reached through ask.
func algorithmOf(function own.Function, ask func(context.Context, questionFor, *selection) error) seed.Algorithm {
	var shown sync.Map // a function that fails at each point of a sweep shows its traceback only once
	function.Select = func(ctx context.Context, h *hypergraph.Hypergraph, process spread.Process, k int, rng uint64, values map[string]any) ([]int, error) {
		interpreter.Entered()
		call := &functionCall{rngs: map[uint64]bool{}}
		var answer selection
		err := ask(ctx, func(c *connection) message {
			folder, _ := os.Getwd() // without a folder, a worker stays where it is
			facts := c.describe(&loaded{h: h, process: process, call: call})
			return message{"select": message{"function": function.Name, "hypergraph": facts, "k": k, "rng": rng, "values": values, "folder": folder}}
		}, &answer)
		if err != nil {
			return nil, failure(ctx, err)
		}
		cputime.Add(answer.CPUSeconds)
		if answer.Exception != "" {
			if _, repeated := shown.LoadOrStore(answer.Traceback, true); !repeated {
				fmt.Fprint(os.Stderr, answer.Traceback)
			}
			return nil, failure(ctx, errors.New(answer.Exception))
		}
		seeds, err := nodesOf(h, answer.Seeds, k)
		if err != nil {
			return nil, failure(ctx, err)
		}
		for _, text := range answer.Notes {
			note.Report(ctx, text)
		}
		note.ReportSeenRuns(ctx, call.hasSeen)
		return seeds, nil
	}
	return function.Algorithm()
}

// failure makes an error cost only the result of this call.
func failure(ctx context.Context, err error) error {
	if ctx.Err() != nil {
		return ctx.Err()
	}
	command.NoteFailure(ctx)
	return fault.Exception{Err: err}
}

// nodesOf checks the labels that a function has returned.
func nodesOf(h *hypergraph.Hypergraph, labels []string, k int) ([]int, error) {
	nodes, err := h.Nodes(labels...)
	if err != nil {
		return nil, fmt.Errorf("it must return labels, but returned an %w", err)
	}
	seen := map[int]bool{}
	for _, v := range nodes {
		if seen[v] {
			return nil, fmt.Errorf("it returned %q twice", h.Label(v))
		}
		seen[v] = true
	}
	if len(nodes) != k {
		return nil, fmt.Errorf("the number of labels that it returned is %d, but k is %d", len(nodes), k)
	}
	return nodes, nil
}
