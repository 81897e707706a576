package command

import (
	"context"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/alecthomas/kong"

	"hyperseed/engine/figure"
	"hyperseed/engine/hypergraph"
	"hyperseed/engine/seed"
	"hyperseed/engine/spread"
	"hyperseed/engine/support/fault"
)

// A Call runs a command for the Python client. The command parses its flags and does its work as in a shell, so
// Python gets every flag, and the same numbers. The other fields hold what a command line cannot express.
type Call struct {
	Command string
	Flags   []string // each is one word, such as --beta=0.02
	// Names are the names or paths of the data. Hypergraphs, which are already loaded, take their place.
	Names       []string
	Hypergraphs []*hypergraph.Hypergraph
	// Process, unless it is nil, is the default of --process. It is the process for which a Python function is picking seeds.
	Process spread.Process
	// Functions are Python functions. The flags may name them, as if --with had loaded them.
	Functions []seed.Algorithm

	Content string     // for load: the text of the file, which is then not read from the disk
	Sets    [][]string // for spreads: the labels of each set of seeds
	Cache   *Cache     // of the first of the Hypergraphs

	reply Reply
}

// A Reply is the result of a [Call].
type Reply struct {
	JSON       any     // what --json would print
	Fields     []Field // how Python must treat the fields of JSON
	Text       string  // what the command would print without --json
	Paragraphs []any   // the tables and sentences of Text
	Notes      []string
	Remarks    []string             // what the command would print on standard error
	Figure     func() figure.Figure // nil if the command has no figure
	// Loaded is the hypergraph that the command load has read.
	Loaded *hypergraph.Hypergraph
	// ScoringRNG, unless it is nil, is the random seed of the runs on which the command has scored the caller's seeds.
	ScoringRNG *uint64
}

// pythonOnly holds the commands that make sense only in a program, which keeps the hypergraph between them.
type pythonOnly struct {
	Load    loadCommand
	Spreads spreadsCommand
	Gains   gainsCommand
}

type callKey struct{}

// callOf returns the call that a command is running for. In a shell, that is nil.
func callOf(ctx context.Context) *Call {
	call, _ := ctx.Value(callKey{}).(*Call)
	return call
}

// Run runs the command.
func (c *Call) Run(ctx context.Context) (*Reply, error) {
	parser, release, err := parserFor(c.Command)
	if err != nil {
		return nil, err
	}
	defer release()
	parsed, err := parser.Parse(c.words())
	if err != nil {
		return nil, fault.Argument{Err: err}
	}
	if c.hasFlag("process") {
		c.Process = nil
	}
	ctx = context.WithValue(ctx, callKey{}, c)
	parsed.BindTo(ctx, (*context.Context)(nil))
	if err := parsed.Run(); err != nil {
		return nil, err
	}
	c.reply.Fields = fieldsOf(reflect.TypeOf(c.reply.JSON), slices.Contains(c.Flags, "--hyperedges=true"))
	return &c.reply, nil
}

// words returns the command line.
func (c *Call) words() []string {
	words := []string{c.Command}
	for _, h := range c.Hypergraphs {
		words = append(words, "./"+h.Name()) // the parser needs a word for each
	}
	for _, name := range c.Names {
		if strings.HasPrefix(name, "-") { // it must not be taken for a flag, or for standard input
			name = "./" + name
		}
		words = append(words, name)
	}
	return slices.Concat(words, c.Flags, []string{"--json"})
}

func (c *Call) hasFlag(name string) bool {
	return slices.ContainsFunc(c.Flags, func(flag string) bool { return strings.HasPrefix(flag, "--"+name+"=") })
}

// keep stores the result of the command.
func (c *Call) keep(found result) {
	c.reply.JSON, c.reply.Text, c.reply.Paragraphs = found.json, found.String(), found.text
	c.reply.Notes, c.reply.Figure = found.notes, found.figure
}

// scoredOn records the random seed of the runs on which a command scores the caller's seeds.
func scoredOn(ctx context.Context, rng uint64) {
	if call := callOf(ctx); call != nil {
		call.reply.ScoringRNG = &rng
	}
}

// idleParsers holds, for each command, the parsers that no call is using. Building a parser takes longer than a short command.
var idleParsers = func() map[string]*parserPool {
	pools := map[string]*parserPool{}
	for _, commands := range []reflect.Type{reflect.TypeFor[Engine](), reflect.TypeFor[pythonOnly]()} {
		for field := range commands.Fields() {
			pools[strings.ToLower(field.Name)] = &parserPool{field.Type, make(chan *kong.Kong, 8)}
		}
	}
	return pools
}()

type parserPool struct {
	command reflect.Type
	idle    chan *kong.Kong
}

// parserFor returns a parser for one command. A parser holds the values of the flags, so call release only when the command has ended.
func parserFor(name string) (parser *kong.Kong, release func(), err error) {
	pool, known := idleParsers[name]
	if !known {
		return nil, nil, fmt.Errorf("there is no command %q", name)
	}
	select {
	case parser = <-pool.idle:
	default:
		command := kong.DynamicCommand(name, "", "", reflect.New(pool.command).Interface())
		if parser, err = kong.New(&struct{}{}, command, kong.NoDefaultHelp(), FormatNames(), ProcessFlags()); err != nil {
			return nil, nil, err
		}
	}
	return parser, func() {
		select {
		case pool.idle <- parser:
		default:
		}
	}, nil
}
