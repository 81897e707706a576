package profile

import (
	"io"
	"runtime"
	"runtime/pprof"
	"time"
	"unsafe"
)

// This file reads Go's profilers directly. The output of package pprof would not do: it has no times for
// the samples, it has only 100 samples a second, and it is too slow to write for every snapshot.

// nanotime is the clock of the CPU samples.
//
//go:linkname nanotime runtime.nanotime
func nanotime() time.Duration

//go:linkname readProfile runtime/pprof.readProfile
func readProfile() (data []uint64, labels []unsafe.Pointer, ended bool)

// A stackRecord has the layout of internal/profilerecord.StackRecord.
type stackRecord struct{ callers []uintptr }

//go:linkname goroutineProfile runtime.pprof_goroutineProfileWithLabels
func goroutineProfile(records []stackRecord, labels []unsafe.Pointer) (n int, fits bool)

// A rawSample is the state of one goroutine at one moment.
type rawSample struct {
	at      time.Duration
	callers []uintptr
	labels  unsafe.Pointer
}

// cpuRate is the number of samples that are asked for in each second of processor time.
// An operating system may give fewer: Linux gives at most one for each tick of its scheduler.
const cpuRate = 1000

// isCPUProfilerFree tries the profiler through package pprof, since the runtime has no other way to ask.
func isCPUProfilerFree() bool {
	if pprof.StartCPUProfile(io.Discard) != nil {
		return false
	}
	pprof.StopCPUProfile()
	return true
}

func startCPUSamples() { runtime.SetCPUProfileRate(cpuRate) }
func stopCPUSamples()  { runtime.SetCPUProfileRate(0) }

// readCPUSamples waits for the next samples, of all goroutines. The runtime hands them over some thousands at a time.
func readCPUSamples() (samples []rawSample, ended bool) {
	data, labels, ended := readProfile()
	for len(data) == 0 && !ended { // on macOS, readProfile does not wait
		time.Sleep(10 * time.Millisecond)
		data, labels, ended = readProfile()
	}
	// A record has its length, its time, a count and then the stack.
	for i := 0; len(data) > 0; i++ {
		record := data[:data[0]]
		data = data[len(record):]
		if count, stack := record[2], record[3:]; count == 1 && len(stack) > 0 { // other records give the rate, or count lost samples
			callers := make([]uintptr, len(stack))
			for j, address := range stack {
				callers[j] = uintptr(address)
			}
			samples = append(samples, rawSample{time.Duration(record[1]), callers, labels[i]})
		}
	}
	return samples, ended
}

// allGoroutines stops all goroutines for a moment, and returns their states.
func allGoroutines() (samples []rawSample) {
	for {
		room := runtime.NumGoroutine()*5/4 + 8
		records, labels := make([]stackRecord, room), make([]unsafe.Pointer, room)
		at := nanotime()
		if n, fits := goroutineProfile(records, labels); fits {
			for i, record := range records[:n] {
				samples = append(samples, rawSample{at, record.callers, labels[i]})
			}
			return samples
		}
	}
}

// framesOf returns a frame for each call, also if the compiler has inlined it. The innermost comes first.
func framesOf(callers []uintptr) (all []runtime.Frame) {
	frames := runtime.CallersFrames(callers)
	for more := len(callers) > 0; more; {
		var frame runtime.Frame
		frame, more = frames.Next()
		all = append(all, frame)
	}
	return all
}

// functionAt returns the name of the function that an address in a stack belongs to.
func functionAt(caller uintptr) string { return runtime.FuncForPC(caller - 1).Name() }
