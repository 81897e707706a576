package search

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"

	"hyperseed/engine/internal/compact"
	"hyperseed/engine/outbreak/internal/runs"
)

// A Change says which items are chosen now, and how they differ from those before.
type Change struct {
	Number         int    // how many changes came before
	IsChosen       []bool // by item
	Added, Removed []int32
}

// An Evaluator takes what a run has contributed so far out of the tally, and puts in what the run contributes after the change.
// The first change that it gets for a run adds and removes nothing. An Evaluator is for one goroutine.
type Evaluator func(run int, change *Change, tally *Tally)

// A Sample is a fixed set of runs, with the loss and the gains of the items that are chosen at present.
type Sample struct {
	series       runs.Series
	runs         int
	holders      *compact.Lists
	newEvaluator func(stop *atomic.Bool) Evaluator

	change   Change
	chosen   []int32
	total    Tally
	passWork int64 // of evaluating every run once

	stop       atomic.Bool
	workers    []*worker
	isAffected []bool // by run
}

// A worker is kept from change to change, because its buffers are as large as the hypergraph.
type worker struct {
	evaluate Evaluator
	tally    Tally
}

// NewSample evaluates the first runs of a series, with nothing chosen. The holders list, for each item, the runs on which it can
// have an effect. If they are nil, every change goes to all the runs.
func NewSample(ctx context.Context, series runs.Series, count, items int, holders *compact.Lists, newEvaluator func(stop *atomic.Bool) Evaluator) (*Sample, error) {
	s := &Sample{
		series: series, runs: count, holders: holders, newEvaluator: newEvaluator,
		change: Change{IsChosen: make([]bool, items)}, total: NewTally(items), isAffected: make([]bool, count),
	}
	err := s.evaluate(ctx, s.allRuns())
	s.passWork = s.total.Work
	return s, err
}

// Holders returns, for each item, the runs that hold it. The function visit may name an item of a run more than once.
func Holders(count, items int, visit func(run int, hold func(item int32))) *compact.Lists {
	byRun, lastRun := compact.Lists{Start: []int32{0}}, slices.Repeat([]int32{-1}, items)
	run := 0
	hold := func(item int32) {
		if lastRun[item] != int32(run) {
			lastRun[item], byRun.Items = int32(run), append(byRun.Items, item)
		}
	}
	for ; run < count; run++ {
		visit(run, hold)
		byRun.Close()
	}
	return new(byRun.Transpose(items))
}

// choose makes the given items the chosen ones.
func (s *Sample) choose(ctx context.Context, items []int32) error {
	c := &s.change
	c.Number, c.Added, c.Removed = c.Number+1, c.Added[:0], c.Removed[:0]
	for _, item := range items {
		if !c.IsChosen[item] {
			c.Added = append(c.Added, item)
		}
	}
	for _, item := range s.chosen {
		c.IsChosen[item] = false
	}
	for _, item := range items {
		c.IsChosen[item] = true
	}
	for _, item := range s.chosen {
		if !c.IsChosen[item] {
			c.Removed = append(c.Removed, item)
		}
	}
	s.chosen = append(s.chosen[:0], items...)
	return s.evaluate(ctx, s.runsAffectedBy(slices.Concat(c.Added, c.Removed)))
}

func (s *Sample) allRuns() []int32 {
	all := make([]int32, s.runs)
	for run := range all {
		all[run] = int32(run)
	}
	return all
}

func (s *Sample) runsAffectedBy(items []int32) (affected []int32) {
	if s.holders == nil && len(items) > 0 {
		return s.allRuns()
	}
	for _, item := range items {
		for _, run := range s.holders.At(item) {
			if !s.isAffected[run] {
				s.isAffected[run], affected = true, append(affected, run)
			}
		}
	}
	for _, run := range affected {
		s.isAffected[run] = false
	}
	return affected
}

// evaluate passes the change to the runs, and adds up the workers' tallies.
func (s *Sample) evaluate(ctx context.Context, affected []int32) error {
	defer context.AfterFunc(ctx, func() { s.stop.Store(true) })()
	var (
		mu   sync.Mutex
		busy int
	)
	err := s.series.Each(ctx, len(affected), func(*atomic.Bool) func(int) {
		mu.Lock()
		defer mu.Unlock()
		if busy == len(s.workers) {
			s.workers = append(s.workers, &worker{s.newEvaluator(&s.stop), NewTally(len(s.total.gains))})
		}
		w := s.workers[busy]
		busy++
		return func(job int) {
			w.evaluate(int(affected[job]), &s.change, &w.tally)
			w.tally.Work += runs.Overhead
		}
	})
	for _, w := range s.workers[:busy] {
		s.total.takeFrom(&w.tally)
	}
	s.total.Work += changeWork + int64(len(s.total.gains))/itemsPerWork
	return err
}

// Whatever runs it affects, a change takes some work to start the workers, and a pass over the items.
const changeWork, itemsPerWork = 200, 8
