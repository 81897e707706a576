// Package cover turns a coverage process into a problem of maximum coverage.
//
// An element is a target node in a sampled world, and a node covers the
// elements that it would reach as a seed. The share of elements that a seed set
// covers, times the value of all nodes, is an unbiased estimate of its spread.
package cover

import (
	"context"
	"math/bits"
	"sync/atomic"

	"hyperseed/engine/internal/parallel"
	"hyperseed/engine/progress"
)

// A block is a part of the elements, with a record of which are covered.
type block interface {
	// gain counts the elements that v covers and no added node does.
	gain(v int32) int
	// add marks the elements of v as covered.
	add(v int32)
	// bits returns the record, with a bit set for each covered element.
	bits() []uint64
	// reset empties the record.
	reset()
	// gainCost is about how many nanoseconds a gain takes.
	gainCost() int
}

// A Cover is a sample of elements, in blocks that were drawn in parallel.
type Cover struct {
	Plan   Plan    // with Worlds as drawn
	Scale  float64 // the spread that one element stands for
	blocks []block
	row    []int32 // by node: its number in the blocks, or -1 if it may be neither scored nor added
}

// Gains stores in gains how many uncovered elements each of the nodes covers.
func (c *Cover) Gains(ctx context.Context, nodes []int32, gains []int) error {
	const wakeCost = 40_000 // nanoseconds, to set another core to work
	if len(c.blocks) == 0 || len(nodes)*len(c.blocks)*c.blocks[0].gainCost() < wakeCost {
		c.count(nodes, gains)
		return ctx.Err()
	}
	batch := max(1, len(nodes)/32)
	return parallel.For(ctx, (len(nodes)+batch-1)/batch, func(*atomic.Bool) func(int) error {
		return func(job int) error {
			from, to := job*batch, min((job+1)*batch, len(nodes))
			c.count(nodes[from:to], gains[from:to])
			return nil
		}
	})
}

func (c *Cover) count(nodes []int32, gains []int) {
	clear(gains[:len(nodes)])
	for _, b := range c.blocks {
		for i, v := range nodes {
			gains[i] += b.gain(c.row[v])
		}
	}
}

// Add makes v a seed.
func (c *Cover) Add(v int32) {
	for _, b := range c.blocks {
		b.add(c.row[v])
	}
}

// Clear takes all seeds away.
func (c *Cover) Clear() {
	for _, b := range c.blocks {
		b.reset()
	}
}

// Covered returns how many elements the seeds cover.
func (c *Cover) Covered() (count int) {
	for _, b := range c.blocks {
		for _, word := range b.bits() {
			count += bits.OnesCount64(word)
		}
	}
	return count
}

// drawBlocks draws n blocks on all cores. Each worker calls start once.
func drawBlocks(ctx context.Context, name string, n int, start func(stop *atomic.Bool) func(i int) (block, error)) ([]block, error) {
	task := progress.Start(ctx, name, int64(n))
	defer task.Done()
	blocks := make([]block, n)
	err := parallel.For(ctx, n, func(stop *atomic.Bool) func(int) error {
		draw := start(stop)
		return func(i int) (err error) {
			blocks[i], err = draw(i)
			task.Add(1)
			return err
		}
	})
	return blocks, err
}
