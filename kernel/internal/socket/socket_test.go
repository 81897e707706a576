package socket

import (
	"bytes"
	"encoding/binary"
	"io"
	"log"
	"math/rand/v2"
	"net"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/go-zeromq/zmq4"
	"github.com/go-zeromq/zmq4/security/null"
)

var quiet = log.New(io.Discard, "", 0)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func echoRouter(t *testing.T, network, address string) *Router {
	t.Helper()
	r := must(ListenRouter(network, address, quiet))
	t.Cleanup(r.Close)
	go r.Serve(func(identity string, frames [][]byte) { r.Send(identity, frames) })
	return r
}

func dial(t *testing.T, addr net.Addr) net.Conn {
	t.Helper()
	conn := must(net.Dial(addr.Network(), addr.String()))
	t.Cleanup(func() { _ = conn.Close() })
	_ = conn.SetDeadline(time.Now().Add(time.Minute))
	return conn
}

func connect(t *testing.T, addr net.Addr, kind zmq4.SocketType, identity string) *zmq4.Conn {
	t.Helper()
	return must(zmq4.Open(dial(t, addr), null.Security(), kind, zmq4.SocketIdentity(identity), false, nil))
}

func send(t *testing.T, conn *zmq4.Conn, text string) {
	t.Helper()
	if err := conn.SendMsg(zmq4.NewMsgString(text)); err != nil {
		t.Fatal(err)
	}
}

func expect(t *testing.T, conn *zmq4.Conn, want string) {
	t.Helper()
	if got, err := conn.RecvMsg(); err != nil || string(got.Bytes()) != want {
		t.Fatalf("received %.40q, %v; want %.40q", got.Bytes(), err, want)
	}
}

func expectEcho(t *testing.T, conn *zmq4.Conn, text string) {
	t.Helper()
	send(t, conn, text)
	expect(t, conn, text)
}

func greeting() []byte {
	g := make([]byte, greetingSize)
	g[0], g[9], g[10] = 0xff, 0x7f, 3
	copy(g[12:], "NULL")
	return g
}

func TestSilentConnectionBlocksNobody(t *testing.T) {
	r := echoRouter(t, "tcp", "127.0.0.1:0")
	dial(t, r.Addr())
	expectEcho(t, connect(t, r.Addr(), zmq4.Dealer, ""), strings.Repeat("long ", 100_000))
}

func TestBadBytesEndOnlyTheirConnection(t *testing.T) {
	r := echoRouter(t, "tcp", "127.0.0.1:0")
	command := func(body string) []byte { return append([]byte{commandFlag, byte(len(body))}, body...) }
	ready := command("\x05READY\x0bSocket-Type\x00\x00\x00\x06DEALER")
	huge := binary.BigEndian.AppendUint64([]byte{longFlag}, 1<<62)
	for name, data := range map[string][]byte{
		"huge handshake":      huge,
		"truncated READY":     command("\x05READY\x0bSocket-Type\x00"),
		"unknown socket type": command("\x05READY\x0bSocket-Type\x00\x00\x00\x03ODD"),
		"huge frame":          append(ready, huge...),
	} {
		conn := dial(t, r.Addr())
		must(conn.Write(append(greeting(), data...)))
		if _, err := io.ReadAll(conn); os.IsTimeout(err) {
			t.Errorf("%s: the connection stayed open", name)
		}
	}
	random := rand.NewChaCha8([32]byte{})
	for i := range 200 {
		noise := make([]byte, i)
		must(random.Read(noise))
		conn := dial(t, r.Addr())
		_, _ = conn.Write(bytes.Join([][]byte{greeting(), ready[:i%2*len(ready)], noise}, nil))
		_ = conn.(*net.TCPConn).CloseWrite()
		_, _ = io.ReadAll(conn)
	}
	expectEcho(t, connect(t, r.Addr(), zmq4.Dealer, ""), "still here")
}

func TestPingIsAnsweredAndNotDelivered(t *testing.T) {
	conn := connect(t, echoRouter(t, "tcp", "127.0.0.1:0").Addr(), zmq4.Dealer, "")
	if err := conn.SendCmd(zmq4.CmdPing, []byte("\x00\x0acontext")); err != nil {
		t.Fatal(err)
	}
	if pong := must(conn.RecvCmd()); pong.Name != zmq4.CmdPong || string(pong.Body) != "context" {
		t.Errorf("got %+v, want a PONG with the PING's context", pong)
	}
	expectEcho(t, conn, "data")
}

func TestReusedIdentityGoesToTheNewerConnection(t *testing.T) {
	r := echoRouter(t, "tcp", "127.0.0.1:0")
	older := connect(t, r.Addr(), zmq4.Dealer, "me")
	expectEcho(t, older, "first")
	newer := connect(t, r.Addr(), zmq4.Dealer, "me")
	expectEcho(t, newer, "second")
	_ = older.Close()
	for range 50 {
		expectEcho(t, newer, "after the older has gone")
	}
	if r.Send("nobody", [][]byte{nil}) {
		t.Error("Send to an unknown identity reported success")
	}
}

func TestCloseSendsWhatIsQueued(t *testing.T) {
	for range 30 {
		r := echoRouter(t, "tcp", "127.0.0.1:0")
		conn := connect(t, r.Addr(), zmq4.Dealer, "me")
		expectEcho(t, conn, "hello")
		r.Send("me", [][]byte{[]byte("goodbye")})
		r.Close()
		expect(t, conn, "goodbye")
	}
}

func TestStaleSocketFileIsReplacedAndLiveOneIsNot(t *testing.T) {
	path := filepath.Join(t.TempDir(), "s")
	stale := must(net.ListenUnix("unix", &net.UnixAddr{Name: path}))
	stale.SetUnlinkOnClose(false)
	_ = stale.Close()
	r := echoRouter(t, "unix", path)
	if _, err := ListenRouter("unix", path, quiet); err == nil {
		t.Error("a second socket took over a live one's file")
	}
	expectEcho(t, connect(t, r.Addr(), zmq4.Dealer, ""), "hello")
}

func TestPublisher(t *testing.T) {
	logged, logWriter := io.Pipe()
	pub := must(ListenPublisher("tcp", "127.0.0.1:0", log.New(logWriter, "", 0)))
	report := make(chan []byte)
	go func() { report <- must(io.ReadAll(logged)) }()
	go pub.Serve(func(topic []byte) [][]byte { return [][]byte{[]byte("welcome "), topic} })

	stuck, reader := connect(t, pub.Addr(), zmq4.Sub, ""), connect(t, pub.Addr(), zmq4.Sub, "")
	send(t, stuck, "\x01")
	expect(t, stuck, "welcome ")
	if err := reader.SendCmd(zmq4.CmdSubscribe, []byte("a")); err != nil {
		t.Fatal(err)
	}
	expect(t, reader, "welcome a")

	unwanted := [][]byte{bytes.Repeat([]byte("b"), 1<<20)}
	for range 3 * maxBacklog >> 20 {
		pub.Publish(unwanted)
		pub.Publish([][]byte{[]byte("apple")})
		expect(t, reader, "apple")
	}
	pub.Close()
	_ = logWriter.Close()
	if got := string(<-report); strings.Count(got, "disconnected a client") != 1 {
		t.Errorf("log = %q, want one line about the subscriber that stopped reading", got)
	}
}
