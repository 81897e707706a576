package python

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"sync"

	"hyperseed/engine/support/fault"
	"hyperseed/engine/support/own"
	"hyperseed/kernel/internal/command"
)

// A request is a message from Python. Its method decides which of the other fields count.
type request struct {
	ID     int    `json:"id"`
	Method string `json:"method"`
	// Released lists the handles that Python no longer needs.
	Released []int `json:"released"`

	// For "run" and "flags". See [command.Call].
	Command    string         `json:"command"`
	Flags      []string       `json:"flags"`
	Names      []string       `json:"names"`
	Handles    []int          `json:"handles"`
	Functions  []own.Function `json:"functions"`
	Content    string         `json:"content"`
	Sets       [][]string     `json:"sets"`
	Attributes []attribute    `json:"attributes"`
	Process    string         `json:"process"` // for load: the process that the hypergraph carries

	// For "structure", "export" and "draw".
	Handle int    `json:"handle"`
	Path   string `json:"path"` // also for "declare"

	// For "surroundings".
	Folder    string            `json:"folder"`
	Variables map[string]string `json:"variables"`

	// For "answer".
	Ask    int             `json:"ask"`
	Answer json.RawMessage `json:"answer"`
}

// A message is any line that Go sends.
type message map[string]any

// A connection answers the requests of one Python process.
type connection struct {
	ctx context.Context // ends with the connection
	end context.CancelFunc
	// other handles the methods that only one kind of connection has.
	other func(ctx context.Context, r *request) (any, error)

	sending sync.Mutex
	out     io.Writer

	mu      sync.Mutex
	last    int // the latest number that was given to a handle or a question
	kept    map[int]any
	open    map[int]*openRequest
	waiting map[int]chan json.RawMessage // for the answers to Go's questions
}

type openRequest struct {
	cancel  context.CancelFunc
	replied chan struct{}
}

func newConnection(ctx context.Context, out io.Writer, other func(context.Context, *request) (any, error)) *connection {
	c := &connection{out: out, other: other, kept: map[int]any{}, open: map[int]*openRequest{}, waiting: map[int]chan json.RawMessage{}}
	c.ctx, c.end = context.WithCancel(ctx)
	return c
}

// listen handles the messages of Python until there are no more.
func (c *connection) listen(in *bufio.Reader) error {
	defer c.end()
	for decoder := json.NewDecoder(in); ; {
		r := new(request)
		if err := decoder.Decode(r); errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
			return nil
		} else if err != nil {
			return fmt.Errorf("reading a request from Python: %w", err)
		}
		c.dispatch(r)
	}
}

func (c *connection) dispatch(r *request) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, handle := range r.Released {
		delete(c.kept, handle)
	}
	switch r.Method {
	case "cancel":
		go c.cancel(r.ID, c.open[r.ID])
	case "answer":
		if waiting := c.waiting[r.Ask]; waiting != nil {
			waiting <- r.Answer
		}
	default:
		ctx, cancel := context.WithCancel(c.ctx)
		open := &openRequest{cancel, make(chan struct{})}
		c.open[r.ID] = open
		go func() {
			defer close(open.replied)
			defer cancel()
			c.reply(ctx, r)
		}()
	}
}

// cancel stops a request, and tells Python when it has stopped. If the request has been answered already, open is nil.
func (c *connection) cancel(id int, open *openRequest) {
	if open != nil {
		open.cancel()
		<-open.replied
	}
	_ = c.send(message{"id": id, "cancelled": true}) // if this fails, Python has ended
}

// reply does the work of a request, and sends its result or its error.
func (c *connection) reply(ctx context.Context, r *request) {
	result, err := c.handle(ctx, r)
	c.mu.Lock()
	delete(c.open, r.ID)
	c.mu.Unlock()
	if err == nil {
		err = c.send(message{"id": r.ID, "result": result})
	}
	if err != nil {
		_, isArgument := errors.AsType[fault.Argument](err)
		_ = c.send(message{"id": r.ID, "error": err.Error(), "argument": isArgument}) // if this fails, Python has ended
	}
}

func (c *connection) handle(ctx context.Context, r *request) (result any, err error) {
	defer func() {
		if value := recover(); value != nil { // one call must not cost the user all loaded hypergraphs
			err = fault.Recovered(value)
		}
	}()
	switch r.Method {
	case "run":
		return c.run(ctx, r)
	case "flags":
		return command.FlagsOf(r.Command)
	case "draw":
		return c.draw(r.Handle, r.Path)
	case "structure":
		return structureOf(c.hypergraph(r.Handle).h), nil
	case "export":
		return c.hypergraph(r.Handle).export(ctx)
	}
	return c.other(ctx, r)
}

func (c *connection) send(m message) error {
	line, err := json.Marshal(m)
	if err != nil {
		return err
	}
	c.sending.Lock()
	defer c.sending.Unlock()
	_, err = c.out.Write(append(line, '\n'))
	return err
}

// errEnded says that Python ended before it had answered.
var errEnded = errors.New("the Python process has ended")

// ask sends a question to the Python thread that waits for the reply to a request, and decodes the answer.
func (c *connection) ask(ctx context.Context, request int, question message, answer any) error {
	answered := make(chan json.RawMessage, 1)
	c.mu.Lock()
	c.last++
	number := c.last
	c.waiting[number] = answered
	c.mu.Unlock()
	defer func() {
		c.mu.Lock()
		defer c.mu.Unlock()
		delete(c.waiting, number)
	}()
	question["id"], question["ask"] = request, number
	if c.send(question) != nil {
		return errEnded
	}
	select {
	case text := <-answered:
		return json.Unmarshal(text, answer)
	case <-ctx.Done():
		return ctx.Err()
	case <-c.ctx.Done():
		return errEnded
	}
}

// keep holds a value until Python releases the returned handle.
func (c *connection) keep(value any) int {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.last++
	c.kept[c.last] = value
	return c.last
}

// lookUp returns the value of a handle. The client never uses a handle that it has released.
func (c *connection) lookUp(handle int) any {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.kept[handle]
}
