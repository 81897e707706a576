package cover

import (
	"container/heap"
	"context"
)

// Lazy finds the node that gains most without scoring them all. A gain can
// only shrink as seeds are added, so an old gain is a bound on the new one, and
// a fresh gain that tops all the bounds has won.
type Lazy struct {
	cover *Cover
	queue candidates
	seed  []bool
	round int32 // seeds added

	nodes []int32
	gains []int
}

// NewLazy starts with no seeds among the n nodes.
func NewLazy(c *Cover, n int) *Lazy {
	l := &Lazy{cover: c, queue: make(candidates, n), seed: make([]bool, n)}
	for v := range l.queue {
		l.queue[v] = candidate{gain: 1 << 62, node: int32(v), round: -1}
	}
	return l
}

// Add makes v a seed.
func (l *Lazy) Add(v int32) {
	l.cover.Add(v)
	l.seed[v] = true
	l.round++
}

// Best returns the lowest of the nodes that gain most. Some node must be left.
func (l *Lazy) Best(ctx context.Context) (int32, error) {
	// Scoring in batches of growing size keeps all cores busy, and wastes at most half.
	for batch := 8; ; batch *= 2 {
		l.nodes = l.nodes[:0]
		for len(l.nodes) < batch && len(l.queue) > 0 && l.queue[0].round != l.round {
			if top := heap.Pop(&l.queue).(candidate); !l.seed[top.node] {
				l.nodes = append(l.nodes, top.node)
			}
		}
		if len(l.nodes) == 0 {
			return l.queue[0].node, ctx.Err()
		}
		l.gains = append(l.gains[:0], make([]int, len(l.nodes))...)
		err := l.cover.Gains(ctx, l.nodes, l.gains)
		for i, v := range l.nodes {
			scored := candidate{l.gains[i], v, l.round}
			if err != nil {
				scored = candidate{1 << 62, v, -1}
			}
			heap.Push(&l.queue, scored)
		}
		if err != nil {
			return 0, err
		}
	}
}

type candidate struct {
	gain        int
	node, round int32
}

// candidates is a heap with the highest gain, and then the lowest node, on top.
type candidates []candidate

func (c candidates) Len() int      { return len(c) }
func (c candidates) Swap(i, j int) { c[i], c[j] = c[j], c[i] }
func (c *candidates) Push(x any)   { *c = append(*c, x.(candidate)) }

func (c candidates) Less(i, j int) bool {
	return c[i].gain > c[j].gain || c[i].gain == c[j].gain && c[i].node < c[j].node
}

func (c *candidates) Pop() any {
	last := (*c)[len(*c)-1]
	*c = (*c)[:len(*c)-1]
	return last
}
