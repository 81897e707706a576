package frontend

// Comms is implemented by a Frontend that has a live Jupyter client behind it.
// Widgets need it; without it they show only their first output.
type Comms interface {
	// OpenComm publishes comm_open, with metadata in the message's metadata
	// frame. Each comm_msg for the new comm is then passed to receive, in
	// order, between busy and idle, never during a cell, guarded like a cell,
	// and with a current Frontend that publishes under that message's header.
	OpenComm(target string, data, metadata map[string]any, receive func(CommMessage)) Comm

	// RequestID returns the msg_id of the request that is being handled: the
	// parent of whatever is published now.
	RequestID() string

	// DivertText passes the request's printed text to print, and not to the
	// client, until restore is called. The stream is "stdout" or "stderr".
	DivertText(print func(stream, text string)) (restore func())

	Flusher
}

// A Comm is the kernel's end of a channel to a client. It outlives the cell
// that opened it, and its methods may be called from any goroutine. They
// publish under the latest request, after all stream text written so far.
type Comm interface {
	// ID returns the comm_id.
	ID() string
	// Send publishes comm_msg. It does nothing once either end has closed.
	Send(data map[string]any)
	// Close publishes comm_close.
	Close()
}

// A CommMessage is a comm_msg from a client.
type CommMessage struct {
	// Data is the message's data, as encoding/json decodes it.
	Data map[string]any
	// More promises that the next request to be handled is already waiting,
	// and is a comm_msg for an open comm. Work that it would make stale can
	// be put off until then.
	More bool
	// Finally registers f to run when the receiver has ended, in whatever way:
	// after its error is published, and before idle.
	Finally func(f func())
}

// A Flusher is a Frontend that can hold back printed text.
type Flusher interface {
	// Flush passes on all that has been printed so far.
	Flush()
}
