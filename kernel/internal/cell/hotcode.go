package cell

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"hyperseed/kernel/internal/cell/back/native"
	"hyperseed/kernel/internal/cell/front/lower"
	"hyperseed/kernel/internal/cell/hot"
	"hyperseed/kernel/internal/cell/magic"
	"hyperseed/kernel/internal/cell/runtime/guard"
	"hyperseed/kernel/internal/cell/toolchain"
)

// hotCode is the state of compiling in the background. The session's lock declarations protects
// the fields that are not atomic.
type hotCode struct {
	// tried has the functions that a build has had, whether or not it succeeded.
	tried map[*lower.Function]bool
	// building is the build in progress, or nil. There is one at a time, so that a core is left for the cell.
	building atomic.Pointer[backgroundBuild]
	// unavailable is why the last build could not be made on this machine, or nil.
	unavailable  error
	notedFailure bool
	// takeovers counts the builds that have taken over.
	takeovers atomic.Int64
}

type backgroundBuild struct {
	cancel context.CancelFunc
	done   sync.WaitGroup
}

// slowCode is how long a cell must keep the interpreter busy before a note says that the machine
// cannot compile. It is a variable so that a test need not wait.
var slowCode = 2 * time.Second

// watchForHotCode compiles the code that keeps the interpreter busy, until the run of ctx has ended.
func (s *Session) watchForHotCode(ctx context.Context) {
	var busy time.Duration
	hot.Watch(guard.Ended(ctx), func(functions []*guard.Function) {
		s.declarations.Lock()
		defer s.declarations.Unlock()
		if s.compiling == magic.Never {
			return
		}
		busy += hot.Threshold
		if s.hot.unavailable != nil && busy >= slowCode {
			s.noteNotCompiled(s.hot.unavailable)
		}
		if untried := s.untried(functions); len(untried) > 0 && s.hot.building.Load() == nil {
			s.startBuild(untried)
		}
	})
}

// canWatch reports whether it is worth taking samples. On Windows nothing can be compiled, and nothing can be installed to change that.
func (s *Session) canWatch() bool { return s.compiling != magic.Never && runtime.GOOS != "windows" }

// untried returns the session's functions that no build has had. Their order is
// fixed, so that the same cells give the same plugin, which may then be in the cache.
func (s *Session) untried(functions []*guard.Function) (untried []*lower.Function) {
	for _, function := range functions {
		if f := function.Lowered.(*lower.Function); f.Unit.Program() == s.program && !s.hot.tried[f] {
			untried = append(untried, f)
		}
	}
	slices.SortFunc(untried, lower.Compare)
	return slices.Compact(untried)
}

// startBuild writes the plugin for some functions, and builds it while the cells go on.
func (s *Session) startBuild(functions []*lower.Function) {
	for _, f := range functions {
		s.hot.tried[f] = true
	}
	plugin, err := native.Write(functions, s.nativeOptions())
	if err != nil {
		s.buildFailed(err)
		return
	}
	ctx, cancel := context.WithCancel(context.Background())
	b, workspace := &backgroundBuild{cancel: cancel}, s.library.Workspace.InBackground()
	b.done.Add(1)
	s.hot.building.Store(b)
	go func() {
		defer cancel()
		compilation, err := build(ctx, workspace, plugin)
		b.done.Done()
		s.declarations.Lock()
		defer s.declarations.Unlock()
		if !s.hot.building.CompareAndSwap(b, nil) { // it has been stopped
			for _, f := range functions {
				delete(s.hot.tried, f)
			}
			return
		}
		s.hot.unavailable = nil
		if err != nil {
			s.buildFailed(err)
			return
		}
		for f := range compilation {
			s.hot.tried[f] = true
		}
		compilation.TakeOver()
		s.hot.takeovers.Add(1)
	}()
}

func (s *Session) buildFailed(err error) {
	if _, unavailable := errors.AsType[toolchain.Unavailable](err); unavailable {
		s.hot.unavailable = err
	} else if !s.hot.notedFailure {
		s.hot.notedFailure = true
		s.noteNotCompiled(err)
	}
}

// StopBuild ends any build in the background, and waits until its files have been removed. A process
// calls it before it exits, so that no compiler is left running. It does not wait for the running cell.
func (s *Session) StopBuild() {
	if b := s.hot.building.Swap(nil); b != nil {
		b.cancel()
		b.done.Wait()
	}
}

func (s *Session) setCompiling(when magic.Compiling) {
	s.compiling = when
	if when == magic.Never {
		s.StopBuild()
	}
}
