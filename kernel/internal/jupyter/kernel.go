package jupyter

import (
	"context"
	"fmt"
	"log"
	"strings"
	"sync"
	"sync/atomic"
	"time"
	"unicode/utf8"

	"hyperseed/kernel/internal/socket"
)

// shutdownGrace is how long a shutdown waits for the interrupted cell to end.
const shutdownGrace = time.Second

// A Kernel connects front ends to a Language.
//
// Requests that need the Language are queued, and handled one at a time on one goroutine. Other
// requests are answered as they arrive, so they work even while a cell is running.
type Kernel struct {
	sockets
	info  Info
	codec *codec
	log   *log.Logger

	debugger Debugger // nil if the language has none

	queue    queue
	stop     context.CancelFunc
	running  atomic.Pointer[Output] // the request whose code runs now, if any
	latest   atomic.Pointer[Output] // the last request that ran code
	answered sync.RWMutex           // read-locked while an unqueued request is answered, so that Serve waits before closing the sockets
	prompts  prompts
	comms    comms

	// These belong to the goroutine that serves the queue.
	language Language
	history  history
}

// A request is a message, with the socket and address for its reply.
type request struct {
	*message
	socket   *socket.Router
	identity string
	sender   *sender // only on the shell channel
	aborted  bool
}

func (r *request) isCell() bool { return r.kind == "execute_request" }

// Listen binds the ports in a connection file. Faults of clients are written to logger.
func Listen(connectionFile string, info Info, logger *log.Logger) (*Kernel, error) {
	c, err := readConnection(connectionFile)
	if err != nil {
		return nil, err
	}
	k := &Kernel{info: info, log: logger, queue: newQueue(), prompts: newPrompts()}
	if k.codec, err = newCodec(c); err != nil {
		return nil, err
	}
	if k.sockets, err = c.listen(logger); err != nil {
		return nil, err
	}
	return k, nil
}

// Serve answers requests until a client asks for a shutdown or ctx is cancelled, and then closes
// the sockets. The debugger may be nil.
func (k *Kernel) Serve(ctx context.Context, language Language, debugger Debugger) {
	ctx, k.stop = context.WithCancel(ctx)
	k.language, k.debugger = language, debugger
	go k.iopub.Serve(k.welcome)
	go k.heartbeat.Serve(func(identity string, frames [][]byte) { k.heartbeat.Send(identity, frames) })
	go k.receive(k.stdin, k.prompts.deliver)
	go k.receive(k.shell, k.dispatch)
	go k.receive(k.control, k.dispatch)

	finished := make(chan struct{})
	go func() {
		defer close(finished)
		for r := k.queue.pop(ctx); r != nil; r = k.queue.pop(ctx) {
			k.answer(r, k.handleQueued)
		}
	}()
	<-ctx.Done()
	k.interruptCell()
	select {
	case <-finished:
	case <-time.After(shutdownGrace):
	}
	k.answered.Lock()
	defer k.answered.Unlock()
	k.close()
}

// Interrupt stops the code that is running. It does nothing when the kernel is idle.
// If the debugger is evaluating an expression, only that expression is stopped.
func (k *Kernel) Interrupt() {
	if k.debugger == nil || !k.debugger.Interrupt() {
		k.interruptCell()
	}
}

func (k *Kernel) interruptCell() {
	if out := k.running.Load(); out != nil {
		out.interrupt()
	}
}

func (k *Kernel) receive(router *socket.Router, deliver func(*request)) {
	router.Serve(func(identity string, frames [][]byte) {
		m, err := k.codec.decode(frames)
		if err != nil {
			k.log.Printf("ignored a message: %v", err)
			return
		}
		deliver(&request{message: m, socket: router, identity: identity})
	})
}

// A handler returns the content of the reply, or nil if the message has no reply.
type handler func(*request) (object, error)

func (k *Kernel) dispatch(r *request) {
	if r.socket == k.shell {
		k.queue.identify(r)
	}
	if r.kind == "debug_request" && k.debugger != nil {
		k.debug(r)
		return
	}
	var handle handler
	switch r.kind {
	case "kernel_info_request":
		handle = k.kernelInfo
	case "interrupt_request":
		handle = func(*request) (object, error) {
			k.Interrupt()
			return object{}, nil
		}
	case "shutdown_request":
		handle = k.shutdown
	default:
		if r.socket == k.shell {
			k.queue.push(r)
			return
		}
		handle = unsupported
	}
	k.answered.RLock()
	defer k.answered.RUnlock()
	k.answer(r, handle)
}

func (k *Kernel) handleQueued(r *request) (object, error) {
	switch r.kind {
	case "execute_request":
		return k.execute(r)
	case "complete_request":
		return k.complete(r)
	case "inspect_request":
		return k.inspect(r)
	case "is_complete_request":
		return k.isComplete(r)
	case "history_request":
		return k.history.reply(r)
	case "comm_info_request":
		k.openPlaceholders()
		return k.comms.info(r)
	case "comm_open", "comm_msg", "comm_close":
		return nil, k.handleComm(r)
	}
	return unsupported(r)
}

func unsupported(r *request) (object, error) {
	return nil, fmt.Errorf("this kernel does not support %s", r.kind)
}

// answer handles a request. It publishes the status busy, sends the reply, and then publishes the status idle.
func (k *Kernel) answer(r *request, handle handler) {
	k.setStatus(r, "busy")
	defer k.setStatus(r, "idle")
	reply, err := guarded(r, handle)
	name, needsReply := strings.CutSuffix(r.kind, "_request")
	switch {
	case !needsReply:
		if err != nil {
			k.log.Print(err)
		}
		return
	case err != nil:
		reply = errorReply(err)
	case reply["status"] == nil:
		reply["status"] = "ok"
	}
	k.reply(r, name, reply)
}

func (k *Kernel) setStatus(r *request, state string) {
	k.publish(outgoing{kind: "status", parent: r.message, content: object{"execution_state": state}})
}

func (k *Kernel) reply(r *request, name string, content object) {
	r.socket.Send(r.identity, k.encode(r.route, outgoing{kind: name + "_reply", parent: r.message, content: content}))
}

// guarded turns a panic into an error, so that users do not lose their variables to a bug in the kernel.
func guarded(r *request, handle handler) (reply object, err error) {
	defer func() {
		if p := recover(); p != nil {
			err = fmt.Errorf("internal error in %s: %v", r.kind, p)
		}
	}()
	return handle(r)
}

// encode returns the frames of a message. If JSON cannot represent the content, as with NaN,
// it returns an error message in its place.
func (k *Kernel) encode(route [][]byte, d outgoing) [][]byte {
	frames, err := k.codec.encode(route, d)
	if err != nil {
		err = fmt.Errorf("could not send %s: %w", d.kind, err)
		if strings.HasSuffix(d.kind, "_reply") {
			return k.encode(route, outgoing{kind: d.kind, parent: d.parent, content: errorReply(err)})
		}
		return k.encode(route, outgoing{kind: "stream", parent: d.parent, content: object{"name": "stderr", "text": err.Error() + "\n"}})
	}
	return frames
}

func (k *Kernel) broadcastFrames(d outgoing) [][]byte { return k.encode([][]byte{[]byte(d.kind)}, d) }

func (k *Kernel) publish(d outgoing) { k.iopub.Publish(k.broadcastFrames(d)) }

func (k *Kernel) welcome(topic []byte) [][]byte {
	if !utf8.Valid(topic) {
		return nil
	}
	return k.encode([][]byte{topic}, outgoing{kind: "iopub_welcome", content: object{"subscription": string(topic)}})
}

func (k *Kernel) kernelInfo(*request) (object, error) {
	features := []string{}
	if k.debugger != nil {
		features = append(features, "debugger")
	}
	return object{
		"protocol_version":       protocolVersion,
		"implementation":         k.info.Implementation,
		"implementation_version": k.info.Version,
		"banner":                 k.info.Banner,
		"language_info":          k.info.Language,
		"help_links":             []object{},
		"debugger":               k.debugger != nil,
		"supported_features":     features,
	}, nil
}

func (k *Kernel) shutdown(r *request) (object, error) {
	var options struct{ Restart bool }
	if err := r.read(&options); err != nil {
		return nil, err
	}
	k.stop()
	reply := object{"status": "ok", "restart": options.Restart}
	k.publish(outgoing{kind: "shutdown_reply", parent: r.message, content: reply}) // for the other clients
	return reply, nil
}
