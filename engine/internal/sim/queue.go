package sim

// A timeQueue is a priority queue of nodes, in which the lowest time comes first. It is a binary heap, whose items
// have the time in their high half and the node in their low half. Package container/heap would allocate on every push.
type timeQueue []uint64

func (q *timeQueue) push(time, node int32) {
	item := uint64(time)<<32 | uint64(node)
	*q = append(*q, item)
	heap := *q
	i := len(heap) - 1
	for ; i > 0 && heap[(i-1)/2] > item; i = (i - 1) / 2 {
		heap[i] = heap[(i-1)/2]
	}
	heap[i] = item
}

func (q *timeQueue) pop() (time, node int32) {
	heap := *q
	n := len(heap) - 1
	top, item := heap[0], heap[n] // the last item takes the place of the top, and sinks
	i := 0
	for child := 1; child < n; child = 2*i + 1 {
		if heap[child+1] < heap[child] {
			child++
		}
		if heap[child] >= item {
			break
		}
		heap[i] = heap[child]
		i = child
	}
	heap[i] = item
	*q = heap[:n]
	return int32(top >> 32), int32(uint32(top))
}
