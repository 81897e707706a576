package jupyter

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log"
	"math"
	"net"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/go-zeromq/zmq4"
	"github.com/go-zeromq/zmq4/security/null"
	"github.com/google/go-cmp/cmp"

	"hyperseed/stdlib/frontend"
)

// These tests are for the race detector, and for what Go cells cannot provoke.
// kernel/e2e tests the protocol with Jupyter's own clients.

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// A script is a Language in which every cell does the same. Its other methods panic.
type script struct {
	Language
	run func(ctx context.Context, out *Output) error
}

func (s script) Execute(ctx context.Context, _ int, _ string, out *Output) (*frontend.Bundle, error) {
	return nil, s.run(ctx, out)
}

func (script) Call(_ context.Context, _ *Output, f func()) error {
	f()
	return errors.New("the callback failed")
}

type client struct {
	t            *testing.T
	codec        *codec
	shell, iopub *zmq4.Conn
}

func start(t *testing.T, run func(ctx context.Context, out *Output) error) client {
	t.Helper()
	file := filepath.Join(t.TempDir(), "c")
	c := connection{"ipc", file, 1, 2, 3, 4, 5, "secret", "hmac-sha512", ""}
	if err := os.WriteFile(file, must(json.Marshal(c)), 0o600); err != nil {
		t.Fatal(err)
	}
	k := must(Listen(file, Info{}, log.New(io.Discard, "", 0)))
	var serving sync.WaitGroup
	serving.Go(func() { k.Serve(t.Context(), script{run: run}, nil) })
	t.Cleanup(serving.Wait)

	connect := func(port int, kind zmq4.SocketType) *zmq4.Conn {
		network, address := c.address(port)
		conn := must(net.Dial(network, address))
		t.Cleanup(func() { _ = conn.Close() })
		_ = conn.SetDeadline(time.Now().Add(time.Minute))
		return must(zmq4.Open(conn, null.Security(), kind, nil, false, nil))
	}
	front := client{t, must(newCodec(c)), connect(c.ShellPort, zmq4.Dealer), connect(c.IOPubPort, zmq4.Sub)}
	if err := front.iopub.SendMsg(zmq4.NewMsg([]byte{1})); err != nil {
		t.Fatal(err)
	}
	front.next(front.iopub) // the welcome
	return front
}

func (c client) send(kind string, content object) (id string) {
	id = c.codec.newID()
	if err := c.shell.SendMsg(zmq4.NewMsgFrom(must(c.codec.encode(nil, outgoing{kind: kind, id: id, content: content}))...)); err != nil {
		c.t.Fatal(err)
	}
	return id
}

func (c client) next(conn *zmq4.Conn) (m *message, content object) {
	m = must(c.codec.decode(must(conn.RecvMsg()).Frames))
	if err := m.read(&content); err != nil {
		c.t.Fatal(err)
	}
	return m, content
}

// untilIdle returns the kinds of the messages that a request publishes, and the text it prints.
func (c client) untilIdle(id string) (kinds []string, text string) {
	for {
		m, content := c.next(c.iopub)
		if m.parentID != id {
			continue
		}
		if content["execution_state"] == "idle" {
			return kinds, text
		}
		kinds = append(kinds, m.kind)
		printed, _ := content["text"].(string)
		text += printed
	}
}

func TestConcurrentOutputPrecedesIdle(t *testing.T) {
	c := start(t, func(_ context.Context, out *Output) error {
		var group sync.WaitGroup
		for range 4 {
			group.Go(func() {
				for range 50 {
					_, _ = fmt.Fprint(out.Stdout(), "x")
					out.Display(frontend.Text(""), "")
					out.OpenComm("target", nil, nil, nil).Close()
				}
			})
		}
		group.Wait()
		return nil
	})
	id := c.send("execute_request", nil)
	c.send("kernel_info_request", nil)
	c.send("comm_info_request", nil)
	kinds, text := c.untilIdle(id)
	if displays := strings.Count(fmt.Sprint(kinds), "display_data"); len(text) != 200 || displays != 200 {
		t.Errorf("got %d characters and %d displays before idle, want 200 of each", len(text), displays)
	}
}

func TestOurOwnFaultsAreReportedAndSurvived(t *testing.T) {
	c := start(t, func(_ context.Context, out *Output) error {
		out.Display(frontend.Bundle{Data: object{"application/json": math.NaN()}}, "")
		return nil
	})
	c.send("complete_request", nil)
	if _, reply := c.next(c.shell); reply["status"] != "error" {
		t.Errorf("a panic gave the reply %v", reply)
	}
	if _, text := c.untilIdle(c.send("execute_request", nil)); !strings.Contains(text, "could not send display_data") {
		t.Errorf("a display that JSON cannot hold gave %q", text)
	}
}

func TestCommMessagesKnowWhenMoreAreWaiting(t *testing.T) {
	ids, proceed, more := make(chan string), make(chan bool), make(chan bool, 2)
	c := start(t, func(_ context.Context, out *Output) error {
		var opened frontend.Comm
		opened = out.OpenComm("target", nil, nil, func(m frontend.CommMessage) {
			more <- m.More
			m.Finally(func() { opened.Send(nil) })
		})
		ids <- opened.ID()
		<-proceed
		return nil
	})
	c.send("execute_request", nil)
	event := object{"comm_id": <-ids}
	c.send("comm_msg", event)
	last := c.send("comm_msg", event)
	c.send("comm_msg", object{"comm_id": "unknown"})
	c.untilIdle(c.send("kernel_info_request", nil)) // by then, the three are in the queue
	close(proceed)

	kinds, _ := c.untilIdle(last)
	if diff := cmp.Diff([]string{"status", "error", "comm_msg"}, kinds); diff != "" {
		t.Error(diff)
	}
	if first, second := <-more, <-more; !first || second {
		t.Errorf("More was %v and then %v, want true and then false", first, second)
	}
}

func TestPacerStaysWithinTheServersLimits(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		const size, count = 64 << 10, 200
		p, start := newRateLimiter(), time.Now()
		var sent []time.Time
		for range count {
			p.wait(size, true)
			sent = append(sent, time.Now())
		}
		const mostInThreeSeconds = 3_000_000 / size
		for i, at := range sent[mostInThreeSeconds:] {
			if at.Sub(sent[i]) < 3*time.Second {
				t.Fatalf("batches %d to %d went within three seconds", i, i+mostInThreeSeconds)
			}
		}
		if sent[40] != start {
			t.Error("the first 2.6 MB were delayed")
		}
		p.release()
		start = time.Now()
		for range count {
			p.wait(size, true)
		}
		if waited := time.Since(start); waited > time.Second {
			t.Errorf("after hurry, it still waited %v", waited)
		}
	})
}
