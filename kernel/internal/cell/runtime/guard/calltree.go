package guard

import (
	"context"
	"errors"
	"io"
	"runtime"
	"runtime/pprof"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"unsafe"
)

// This file serves package profile, which samples Go's stacks. Go records the pprof label of a goroutine
// together with its stack. So in a profiled run, the interpreter keeps that label pointing at a node of a
// calling-context tree, and each sample also holds the interpreted calls of the very same moment.

// profiling is set while a run is profiled. The interpreter tests it at the start of each call.
var profiling bool

// SetProfiling says whether a run is being profiled. Like [adjustFlags], it races with the code of cells on purpose.
//
//go:norace
func SetProfiling(on bool) { profiling = on }

// IsProfiling reports whether a run is being profiled.
//
//go:norace
func IsProfiling() bool { return profiling }

// startCPUProfile is pprof.StartCPUProfile. The runtime has one buffer of samples, which only one reader may use.
func startCPUProfile(w io.Writer) error {
	if IsProfiling() {
		return errors.New("cpu profiling already in use by %%prun or --profile")
	}
	return pprof.StartCPUProfile(w)
}

// A label has the layout of one key and value in a goroutine's pprof labels, which are a slice of them.
type label struct{ key, value string }

// contextKey has an address of its own, by which the labels of a [Context] are told from any others.
var contextKey = strings.Clone("cell")

//go:linkname setProfileLabel runtime/pprof.runtime_setProfLabel
func setProfileLabel(unsafe.Pointer)

// A CallTree is the calling-context tree of one run.
type CallTree struct {
	labels []label
	run    *run
	size   atomic.Int64 // the number of its contexts
	mu     sync.Mutex   // held to add to the tree
}

// A Context is a line of an interpreted function, with the interpreted calls that have led to it.
// Each goroutine that runs the code of cells also has a root, which has no function.
type Context struct {
	labels []label // must be the first field, so that the runtime can read a Context as pprof labels

	Tree      *CallTree
	Goroutine *Origin
	Caller    *Context // nil for a root
	Function  *Function
	Line      int
	// FromCompiledCode is set if compiled code has made the call.
	FromCompiledCode bool

	recursive bool // one of the callers is the same function
	repeats   bool // one of the callers is the same line of the same function
	callees   atomic.Pointer[[]*callee]
	started   map[[startDepth]uintptr]*Context // the roots of goroutines, by the stack of the go statement
}

// An Origin says how a goroutine was started.
type Origin struct {
	// Starter is the context that the goroutine was started in, or nil for the run's first goroutine.
	Starter *Context
	// Stack is Go's stack at the go statement. It is nil if a library has started the goroutine.
	Stack []uintptr
}

// startDepth is how many frames an Origin has at most.
const startDepth = 64

// A callee holds the contexts for the lines of a function that is called from one context.
type callee struct {
	body                       *Body
	fromCompiledCode, onWorker bool
	lines                      []Context
}

// NewCallTree returns a tree that no run uses yet.
func NewCallTree() *CallTree { return new(CallTree) }

// Begin makes the calling goroutine use the tree. It must be the first goroutine of the run of ctx.
func (t *CallTree) Begin(ctx context.Context) {
	name, _ := ctx.Value(nameKey{}).(string)
	t.labels, t.run = []label{{contextKey, name}}, currentRun()
	t.root(new(Origin)).Set()
}

func (t *CallTree) root(origin *Origin) *Context {
	return &Context{labels: t.labels, Tree: t, Goroutine: origin}
}

// ContextOf returns the context that a goroutine's pprof labels are, or nil if they are other labels.
func ContextOf(labels unsafe.Pointer) *Context {
	if labels == nil {
		return nil
	}
	if list := *(*[]label)(labels); len(list) != 1 || unsafe.StringData(list[0].key) != unsafe.StringData(contextKey) {
		return nil
	}
	return (*Context)(labels)
}

// CurrentContext returns the context of the calling goroutine, or nil if its run is not profiled.
func CurrentContext() *Context { return ContextOf(profileLabel()) }

// Set makes c the context of the calling goroutine.
func (c *Context) Set() { setProfileLabel(unsafe.Pointer(c)) }

// largeTree is the number of contexts from which a tree no longer tells the lines of recursive callers apart.
const largeTree = 100_000

// Enter returns a context for each of the given lines of a call that is made in c.
// The lines must be the same for every call of that function.
func (c *Context) Enter(call *Call, lines []int) []Context {
	// A recursion would have a context for each path through it. So a line is kept only once among the callers.
	if c.repeats || c.recursive && c.Tree.size.Load() > largeTree {
		c = c.Caller
	}
	onWorker := call.Caller == nil && !call.goroutine.owned
	if found := c.find(call, onWorker); found != nil {
		return found
	}
	return c.add(call, onWorker, lines)
}

func (c *Context) find(call *Call, onWorker bool) []Context {
	if callees := c.callees.Load(); callees != nil {
		for _, f := range *callees {
			if f.body == call.Body && f.fromCompiledCode == call.fromCompiledCode && f.onWorker == onWorker {
				return f.lines
			}
		}
	}
	return nil
}

func (c *Context) add(call *Call, onWorker bool, lines []int) []Context {
	c.Tree.mu.Lock()
	defer c.Tree.mu.Unlock()
	if found := c.find(call, onWorker); found != nil {
		return found
	}
	caller := c
	if onWorker { // c is only what the goroutine has inherited
		caller = c.Tree.root(&Origin{Starter: c})
	}
	var linesOfCallers []int
	for outer := caller; outer != nil; outer = outer.Caller {
		if outer.Function == call.Body.Function {
			linesOfCallers = append(linesOfCallers, outer.Line)
		}
	}
	contexts := make([]Context, len(lines))
	for i, line := range lines {
		contexts[i] = Context{
			labels: c.labels, Tree: c.Tree, Goroutine: caller.Goroutine, Caller: caller,
			Function: call.Body.Function, Line: line, FromCompiledCode: call.fromCompiledCode,
			recursive: len(linesOfCallers) > 0, repeats: slices.Contains(linesOfCallers, line),
		}
	}
	c.Tree.size.Add(int64(len(lines)))
	var callees []*callee
	if earlier := c.callees.Load(); earlier != nil {
		callees = slices.Clip(*earlier)
	}
	callees = append(callees, &callee{call.Body, call.fromCompiledCode, onWorker, contexts})
	c.callees.Store(&callees)
	return contexts
}

// withOwnContext prepares f to be the function of a new goroutine. If the calling goroutine is profiled,
// the new one gets a root that records where it was started.
func withOwnContext(f func()) func() {
	c := CurrentContext()
	if c == nil || !IsProfiling() || c.Goroutine.generation() >= mostGenerations {
		return f
	}
	var stack [startDepth]uintptr
	depth := runtime.Callers(2, stack[:])
	c.Tree.mu.Lock()
	defer c.Tree.mu.Unlock()
	root := c.started[stack]
	if root == nil {
		if c.started == nil {
			c.started = map[[startDepth]uintptr]*Context{}
		}
		root = c.Tree.root(&Origin{Starter: c, Stack: slices.Clone(stack[:depth])})
		c.started[stack] = root
	}
	return func() {
		root.Set()
		f()
	}
}

// mostGenerations limits the tree where goroutines start each other recursively.
// A goroutine of a later generation goes on in the context of its go statement.
const mostGenerations = 4

// generation is 0 for the run's first goroutine, 1 for those that it starts, and so on.
func (o *Origin) generation() (n int) {
	for ; o.Starter != nil; o = o.Starter.Goroutine {
		n++
	}
	return n
}
