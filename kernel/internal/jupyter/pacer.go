package jupyter

import (
	"sync"
	"time"
)

// Jupyter Server discards output beyond 3,000 messages or 3 MB of streams in three seconds.
// We stay below that, with a longer window because messages bunch up on the way.
const (
	paceWindow        = 4 * time.Second
	windowMessages    = 2800
	windowStreamBytes = 2_850_000
	windowBytes       = 48 << 20 // keeps a busy client's backlog from getting it disconnected
)

// A pacer delays one request's messages so that none is discarded.
type pacer struct {
	hurried chan struct{}
	// hurry ends the long waits for good, so that an interrupt is prompt.
	hurry func()

	mu     sync.Mutex
	recent []sending
	used   float64 // the sum of their shares
}

type sending struct {
	at    time.Time
	share float64 // of one window's allowance
}

func newPacer() *pacer {
	hurried := make(chan struct{})
	return &pacer{hurried: hurried, hurry: sync.OnceFunc(func() { close(hurried) })}
}

// wait returns when a message of that size may be sent.
func (p *pacer) wait(size int, isStream bool) {
	share := max(1.0/windowMessages, float64(size)/windowBytes)
	if isStream {
		share = max(share, float64(size)/windowStreamBytes)
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	for len(p.recent) > 0 && p.used+share > 1 {
		oldest := p.recent[0]
		p.recent, p.used = p.recent[1:], p.used-oldest.share
		select {
		case <-time.After(time.Until(oldest.at.Add(paceWindow))):
		case <-p.hurried:
			time.Sleep(time.Millisecond) // a goroutine that outlives the interrupt is still held back
		}
	}
	p.recent, p.used = append(p.recent, sending{time.Now(), share}), p.used+share
}
