package python

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"sync"
	"time"
)

// A worker is a Python process that runs the functions of one file. It ends when its standard input is closed, and so also when this program ends.
type worker struct {
	*connection
	command *exec.Cmd
	in      io.Closer
	ready   chan int      // gets the id of the request "work"
	work    int           // that id
	printed chan struct{} // gets a value when all that was printed before an answer has been passed on
	exited  chan struct{}

	mu      sync.Mutex
	declare func(path string) (string, error) // nil once the file has been run
}

// bootstrap imports the client from the folder in its argument, whatever other version is installed. It must parse in any Python.
const bootstrap = `import sys
if sys.version_info < (3, 9):
    sys.exit("hyperseed needs Python 3.9 or later, but this is " + sys.version.split()[0])
sys.path[:] = [sys.argv.pop()] + [folder for folder in sys.path if folder]
import hyperseed._worker
hyperseed._worker.main()
`

// greeting is the line after which a worker's standard output holds only messages. Python's start-up files may print before it.
const greeting = "hyperseed worker\n"

// grace is how long a worker has to end by itself, before it is killed.
const grace = time.Second

func startWorker(ctx context.Context, program string, declare func(string) (string, error)) (*worker, error) {
	folder, err := clientFolder()
	if err != nil {
		return nil, err
	}
	w := &worker{
		command: exec.Command(program, "-c", bootstrap, folder), declare: declare,
		ready: make(chan int, 1), printed: make(chan struct{}, 1), exited: make(chan struct{}),
	}
	if err := w.start(); err != nil {
		return nil, fmt.Errorf("%s cannot be started: %w; %s", program, err, howToChoose)
	}
	select {
	case w.work = <-w.ready:
		return w, nil
	case <-w.exited:
		w.awaitPrints()
		return nil, fmt.Errorf("%s ended at once (%v); %s", program, w.command.ProcessState, howToChoose)
	case <-ctx.Done():
		w.stop()
		return nil, ctx.Err()
	}
}

func (w *worker) start() error {
	// Processes that a function starts may inherit the pipes. With pipes of our own, Wait does not wait for those processes.
	messages, messagesEnd, err := os.Pipe()
	if err != nil {
		return err
	}
	defer func() { _ = messagesEnd.Close() }()
	prints, printsEnd, err := os.Pipe()
	if err != nil {
		return err
	}
	defer func() { _ = printsEnd.Close() }()
	in, err := w.command.StdinPipe()
	if err != nil {
		return err
	}
	w.in, w.command.Stdout, w.command.Stderr, w.command.Env = in, messagesEnd, printsEnd, environment()
	if err := w.command.Start(); err != nil {
		return errors.Join(err, messages.Close(), prints.Close())
	}
	w.connection = newConnection(context.Background(), in, w.handle)
	go w.passOnPrints(prints)
	go w.listenAfterGreeting(messages)
	go func() {
		_ = w.command.Wait() // ProcessState says how it has ended
		w.end()
		close(w.exited)
	}()
	return nil
}

func environment() []string {
	// A fixed seed for hashing gives a set of strings the same order in every run. A later entry overrides an earlier one.
	variables := append([]string{"PYTHONHASHSEED=0"}, os.Environ()...)
	variables = append(variables, "PYTHONUNBUFFERED=1", "PYTHONIOENCODING=utf-8:backslashreplace")
	if self, err := os.Executable(); err == nil {
		variables = append(variables, binaryVariable+"="+self) // for the processes that a function starts
	}
	return variables
}

func (w *worker) listenAfterGreeting(messages io.ReadCloser) {
	defer func() { _ = messages.Close() }()
	for in := bufio.NewReader(messages); ; {
		line, err := in.ReadBytes('\n')
		other, greeted := bytes.CutSuffix(line, []byte(greeting))
		if len(other) > 0 {
			_, _ = os.Stderr.Write(other)
		}
		if greeted {
			_ = w.listen(in) // an error ends the connection, which the next question reports
		}
		if greeted || err != nil {
			return
		}
	}
}

// passOnPrints copies what the worker prints to standard error, away from the results. The
// worker prints a zero byte before each answer, so that its prints can be shown before the result.
func (w *worker) passOnPrints(prints io.ReadCloser) {
	defer func() { _ = prints.Close() }()
	buffer := make([]byte, 1<<16)
	for {
		n, err := prints.Read(buffer)
		text := bytes.ReplaceAll(buffer[:n], []byte{0}, nil)
		if len(text) > 0 {
			_, _ = os.Stderr.Write(text) // a kernel replaces os.Stderr, so it is looked up each time
		}
		if len(text) < n || err != nil {
			select {
			case w.printed <- struct{}{}:
			default:
			}
		}
		if err != nil {
			return
		}
	}
}

func (w *worker) awaitPrints() {
	select {
	case <-w.printed:
	case <-time.After(grace):
	}
}

// handle answers the requests that only a worker makes.
func (w *worker) handle(ctx context.Context, r *request) (any, error) {
	if r.Method == "work" {
		w.ready <- r.ID
		<-ctx.Done()
		return nil, ctx.Err()
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.declare == nil {
		return nil, fmt.Errorf("%s is declared too late to be hashed: call hyperseed.declare_file at the top level of your file, outside any function", r.Path)
	}
	return w.declare(r.Path)
}

func (w *worker) endDeclaring() {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.declare = nil
}

// ask puts a question to the worker. After any error, the worker has ended: that is the only sure way to interrupt a function.
func (w *worker) ask(ctx context.Context, question message, answer any) error {
	err := w.connection.ask(ctx, w.work, question, answer)
	if err != nil {
		w.stop()
	}
	w.awaitPrints()
	if errors.Is(err, errEnded) {
		return fmt.Errorf("%w (%v)", err, w.command.ProcessState)
	}
	return err
}

func (w *worker) hasEnded() bool { return w.ctx.Err() != nil }

func (w *worker) stop() {
	_ = w.in.Close() // it may be closed already
	select {
	case <-w.exited:
	case <-time.After(grace):
		_ = w.command.Process.Kill() // it may just have ended
		<-w.exited
	}
}
