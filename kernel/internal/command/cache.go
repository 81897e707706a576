package command

import (
	"context"
	"fmt"
	"sync"

	"hyperseed/engine/hypergraph"
	"hyperseed/engine/spread"
)

// A Cache keeps what is slow to make for one hypergraph, from one [Call] to the next. Equal flags always
// give the same results, so it only saves time. The zero value is empty.
type Cache struct {
	prepared latest[spread.Prepared]
	sample   latest[spread.Sample]
}

// A latest holds the value that was asked for last.
type latest[T any] struct {
	sync.Mutex
	key   string
	value *T
}

// get returns the value for a key, and calls create if it has none. An empty key is never found. The caller holds the lock.
func (l *latest[T]) get(key string, create func() (*T, error)) (_ *T, err error) {
	if l.value == nil || l.key != key || key == "" {
		l.key, l.value = key, nil // the old value may be large, so it is freed first
		l.value, err = create()
	}
	return l.value, err
}

// keyFor describes a process and further settings. It returns "" if a user's file is loaded, because that file may have been edited.
func keyFor(call *Call, process spread.Process, settings ...any) string {
	if call.hasFlag("with") {
		return ""
	}
	parameters, builtIn := spread.Values(process)
	return fmt.Sprint(process.Name(), builtIn, parameters, settings)
}

// prepare is spread.Prepare, which a call from Python does only once for many estimates.
func prepare(ctx context.Context, h *hypergraph.Hypergraph, process spread.Process) (*spread.Prepared, error) {
	create := func() (*spread.Prepared, error) { return spread.Prepare(ctx, h, process) }
	call := callOf(ctx)
	if call == nil {
		return create()
	}
	call.Cache.prepared.Lock()
	defer call.Cache.prepared.Unlock()
	return call.Cache.prepared.get(keyFor(call, process), create)
}

// worth is spread.Worth with the help of [prepare].
func worth(ctx context.Context, h *hypergraph.Hypergraph, process spread.Process, seeds []int, values []float64, options spread.Options) (*spread.Result, error) {
	if values != nil {
		return spread.Worth(ctx, h, process, seeds, values, options)
	}
	prepared, err := prepare(ctx, h, process)
	if err != nil {
		return nil, err
	}
	return prepared.Estimate(ctx, seeds, options)
}
