package blocking

import "math/bits"

// A message carries a value along an edge.
type message struct {
	edge, value int32
	next        int32 // the message before it in the list of its step, or -1
}

// A queue delivers messages in the order of their steps. It has a list for each step, which is several times quicker than a heap.
// No message may be sent to a step before that of the last one delivered, until the queue is restarted.
type queue struct {
	messages   []message
	waiting    int
	word       int      // the steps of all earlier words of hasMessage are over
	latest     []int32  // by step: the last message in its list, if hasMessage says that there is one
	hasMessage []uint64 // a bit for each step, so that empty steps are skipped 64 at a time
}

// restart must be called when the queue is empty.
func (q *queue) restart() { q.messages, q.word = q.messages[:0], 0 }

func (q *queue) send(step, edge, value int32) {
	for int(step) >= len(q.latest) {
		q.latest, q.hasMessage = append(q.latest, make([]int32, 64)...), append(q.hasMessage, 0)
	}
	m, word, bit := message{edge, value, -1}, &q.hasMessage[step>>6], uint64(1)<<(step&63)
	if *word&bit != 0 {
		m.next = q.latest[step]
	}
	*word |= bit
	q.latest[step], q.messages = int32(len(q.messages)), append(q.messages, m)
	q.waiting++
}

// next removes a message of the earliest step. Some message must be waiting.
func (q *queue) next() (step, edge, value int32) {
	for q.hasMessage[q.word] == 0 {
		q.word++
	}
	word := &q.hasMessage[q.word]
	step = int32(q.word<<6 + bits.TrailingZeros64(*word))
	m := q.messages[q.latest[step]]
	if q.latest[step] = m.next; m.next < 0 {
		*word &= *word - 1
	}
	q.waiting--
	return step, m.edge, m.value
}

// A relay passes values along the edges of a graph, in the order of time. A later value of a node says all that an earlier one did.
type relay struct {
	clock
	queue
	sent []int32 // by edge: its last message, if that message is about the edge
}

// start sends a value to the seeds.
func (r *relay) start(g *graph, value int32) {
	r.restart()
	if len(r.sent) < len(g.edges) {
		r.sent = make([]int32, 2*len(g.edges))
	}
	for i := range g.first[1] {
		r.send(0, i, value)
	}
}

// pass sends a value along an edge. If the step of the edge is fixed, the value replaces any that is still waiting there.
func (r *relay) pass(step, edge, value int32) {
	if last := int(r.sent[edge]); r.isAbsolute && last < len(r.messages) && r.messages[last].edge == edge {
		r.messages[last].value = value
		return
	}
	r.sent[edge] = int32(len(r.messages))
	r.send(step, edge, value)
}
