package celf

// An entry is a candidate in the priority queue.
type entry struct {
	rate  float64 // the gain per unit of cost, when it was last computed
	node  int32
	seeds int32 // how many seeds had been added at that time
}

// outdated is the value of seeds for a rate that is only an upper bound.
const outdated = -1

// unknownRate is larger than any real rate, so an entry that has it is evaluated first.
const unknownRate = 1e308

// precedes orders the entries by falling rate. Among equal rates, the lowest node comes first.
func (e entry) precedes(other entry) bool {
	return e.rate > other.rate || e.rate == other.rate && e.node < other.node
}

// A queue is a binary heap with the first entry on top. Package container/heap would allocate on every push.
type queue []entry

func (q queue) init() {
	for i := len(q)/2 - 1; i >= 0; i-- {
		q.sink(i)
	}
}

func (q *queue) push(e entry) {
	*q = append(*q, e)
	heap := *q
	i := len(heap) - 1
	for ; i > 0 && e.precedes(heap[(i-1)/2]); i = (i - 1) / 2 {
		heap[i] = heap[(i-1)/2]
	}
	heap[i] = e
}

func (q *queue) dropTop() {
	last := len(*q) - 1
	(*q)[0], *q = (*q)[last], (*q)[:last]
	if last > 0 {
		q.sink(0)
	}
}

func (q queue) sink(i int) {
	e := q[i]
	for child := 2*i + 1; child < len(q); child = 2*i + 1 {
		if child+1 < len(q) && q[child+1].precedes(q[child]) {
			child++
		}
		if !q[child].precedes(e) {
			break
		}
		q[i], i = q[child], child
	}
	q[i] = e
}
