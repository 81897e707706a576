package profile

import (
	"math"
	"slices"
	"sync"
	"time"

	"hyperseed/kernel/internal/cell/front/syntax"
)

// A Profile has the wall time of each stack, in any number of runs. The zero value is an empty profile.
type Profile struct {
	mu      sync.Mutex // a script that is stuck may still be recorded while its profile is shown
	periods int
	wall    time.Duration
	root    node
	// sum and sumOfSquares are of the seconds that the samples stand for.
	sum, sumOfSquares float64
}

// A node is a stack, which has the frame of the node and those of its ancestors.
type node struct {
	frame
	seconds  float64
	children []*node
}

func (n *node) child(f frame) *node {
	if i := slices.IndexFunc(n.children, func(c *node) bool { return c.frame == f }); i >= 0 {
		return n.children[i]
	}
	c := &node{frame: f}
	n.children = append(n.children, c)
	return c
}

func (p *Profile) add(wall time.Duration, shares []share) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.periods++
	p.wall += wall
	for _, share := range shares {
		p.sum += share.seconds
		p.sumOfSquares += share.seconds * share.seconds / float64(share.samples)
		for _, s := range share.stacks {
			n := &p.root
			for _, f := range slices.Backward(s) {
				n = n.child(f)
			}
			n.seconds += share.seconds / float64(len(share.stacks))
		}
	}
}

// IsEmpty reports whether no code has run.
func (p *Profile) IsEmpty() bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.periods == 0
}

// samples returns Kish's effective sample size, which is the number of samples if they all stand for the same time.
func (p *Profile) samples() float64 {
	if p.sum == 0 {
		return 0
	}
	return p.sum * p.sum / p.sumOfSquares
}

// margin returns half the width of the 95% confidence interval for a share of one half. Any other share has a narrower one.
func (p *Profile) margin() float64 { return 1.96 * math.Sqrt(0.25/p.samples()) }

// eachStack calls visit with each stack that has any time.
func (p *Profile) eachStack(visit func(s stack, seconds float64)) {
	var walk func(n *node, callers stack)
	walk = func(n *node, callers stack) {
		for _, c := range n.children {
			s := append(stack{c.frame}, callers...)
			if c.seconds > 0 {
				visit(s, c.seconds)
			}
			walk(c, s)
		}
	}
	walk(&p.root, nil)
}

// A row has the seconds of one function.
type row struct {
	function
	// own leaves out the calls of other rows, and total includes them.
	own, total  float64
	interpreted float64 // the part of total in which the function's innermost call was interpreted
}

// rows returns the functions in the order of their first samples. The calls of a recursion count once.
func (p *Profile) rows() (rows []*row) {
	byFunction := map[function]*row{}
	p.eachStack(func(s stack, seconds float64) {
		for i, f := range s {
			if f == lostCallers || slices.ContainsFunc(s[:i], func(inner frame) bool { return inner.function == f.function }) {
				continue
			}
			r := byFunction[f.function]
			if r == nil {
				r = &row{function: f.function}
				byFunction[f.function], rows = r, append(rows, r)
			}
			r.total += seconds
			if i == 0 || i == 1 && s[0] == lostCallers {
				r.own += seconds
			}
			if f.interpreted {
				r.interpreted += seconds
			}
		}
	})
	return rows
}

// lines returns the seconds of each line, with those of the calls that it makes. The calls of a recursion count once.
func (p *Profile) lines() map[syntax.Place]float64 {
	lines := map[syntax.Place]float64{}
	p.eachStack(func(s stack, seconds float64) {
		for i, f := range s {
			sameLine := func(inner frame) bool { return inner.source == f.source && inner.at == f.at }
			if f.source != nil && !slices.ContainsFunc(s[:i], sameLine) {
				lines[syntax.Place{Source: f.source, Line: f.at}] += seconds
			}
		}
	})
	return lines
}

// withLostCallers returns the seconds of the stacks that were too deep to be recorded whole.
func (p *Profile) withLostCallers() (total float64) {
	p.eachStack(func(s stack, seconds float64) {
		if slices.Contains(s, lostCallers) {
			total += seconds
		}
	})
	return total
}
