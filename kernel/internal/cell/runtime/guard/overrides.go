package guard

import (
	"bytes"
	"context"
	"flag"
	"fmt"
	"log"
	"strings"
	"sync"
	"time"

	"hyperseed/engine/hypergraph"
)

// Overrides returns the functions that cells get in place of library functions, by full name.
// It replaces the functions of the standard library that can block for ever, end the process, or
// call a callback on a new goroutine. It also replaces the engine's slow functions that take no context.
func Overrides() map[string]any {
	return map[string]any{
		"time.Sleep":              sleep,
		"(*sync.Mutex).Lock":      func(m *sync.Mutex) { lock(m.TryLock, m.Lock, m.Unlock) },
		"(*sync.Mutex).Unlock":    func(m *sync.Mutex) { unlock(m.TryLock, m.Unlock, "mutex") },
		"(*sync.RWMutex).Lock":    func(m *sync.RWMutex) { lock(m.TryLock, m.Lock, m.Unlock) },
		"(*sync.RWMutex).Unlock":  func(m *sync.RWMutex) { unlock(m.TryLock, m.Unlock, "RWMutex") },
		"(*sync.RWMutex).RLock":   func(m *sync.RWMutex) { lock(m.TryRLock, m.RLock, m.RUnlock) },
		"(*sync.RWMutex).RUnlock": readUnlock,
		"(*sync.WaitGroup).Wait":  func(wg *sync.WaitGroup) { blockUntilStopped(wg.Wait, func() {}) },
		"(*sync.WaitGroup).Go":    waitGroupGo,

		"time.AfterFunc":    func(d time.Duration, f func()) *time.Timer { return time.AfterFunc(d, inCurrentRun(f)) },
		"context.AfterFunc": func(ctx context.Context, f func()) func() bool { return context.AfterFunc(ctx, inCurrentRun(f)) },

		"os.Exit":               func(code int) { exit(code, fmt.Sprintf("os.Exit(%d) ended the cell", code)) },
		"log.Fatal":             func(v ...any) { fatal(log.Default(), fmt.Sprint(v...)) },
		"log.Fatalf":            func(format string, v ...any) { fatal(log.Default(), fmt.Sprintf(format, v...)) },
		"log.Fatalln":           func(v ...any) { fatal(log.Default(), fmt.Sprintln(v...)) },
		"(*log.Logger).Fatal":   func(l *log.Logger, v ...any) { fatal(l, fmt.Sprint(v...)) },
		"(*log.Logger).Fatalf":  func(l *log.Logger, format string, v ...any) { fatal(l, fmt.Sprintf(format, v...)) },
		"(*log.Logger).Fatalln": func(l *log.Logger, v ...any) { fatal(l, fmt.Sprintln(v...)) },
		"(*flag.FlagSet).Parse": parseFlags,

		"runtime/pprof.StartCPUProfile": startCPUProfile,

		"strings.Repeat": func(s string, n int) string { CheckMemory(len(s), n); return strings.Repeat(s, n) },
		"bytes.Repeat":   func(b []byte, n int) []byte { CheckMemory(len(b), n); return bytes.Repeat(b, n) },

		"(*hyperseed/engine/hypergraph.Hypergraph).Degrees": func(h *hypergraph.Hypergraph) []int { return untilStopped(h.DegreesContext) },
		"(*hyperseed/engine/hypergraph.Hypergraph).NeighbourSums": func(h *hypergraph.Hypergraph, weight []int) []int {
			return untilStopped(func(ctx context.Context) ([]int, error) { return h.NeighbourSumsContext(ctx, weight) })
		},
	}
}

func waitGroupGo(wg *sync.WaitGroup, f func()) {
	wg.Add(1)
	r := currentRun()
	r.start(func() {
		defer wg.Done()
		if p := catch(f); p != nil && !p.isAbort() {
			r.fail(p.failure(true)) // this must come before Done, or the cell could go on with an incomplete result
		}
	})
}

// inCurrentRun returns a function that starts f as a goroutine of the calling run.
func inCurrentRun(f func()) func() {
	r := currentRun()
	return func() {
		if !r.isStopped() {
			r.start(f)
		}
	}
}

func exit(code int, message string) {
	failAndExit(&Failure{Cause: Exit, ExitCode: code, Message: message})
}

func fatal(l *log.Logger, message string) {
	l.Print(message)
	exit(1, "log.Fatal ended the cell: "+strings.TrimSpace(message))
}

// parseFlags is FlagSet.Parse, but it ends only the cell where that would call os.Exit.
func parseFlags(set *flag.FlagSet, arguments []string) error {
	if set.ErrorHandling() != flag.ExitOnError {
		return set.Parse(arguments)
	}
	set.Init(set.Name(), flag.ContinueOnError)
	defer set.Init(set.Name(), flag.ExitOnError)
	if err := set.Parse(arguments); err == flag.ErrHelp {
		exit(0, err.Error())
	} else if err != nil {
		exit(2, err.Error())
	}
	return nil
}
