// Package vector says which vector instructions the engine's inner loops use. Every level gives the same numbers.
package vector

import (
	"runtime"

	"golang.org/x/sys/cpu"
)

// A Level is a set of instructions, and includes those below it.
type Level int

// The levels.
const (
	Portable Level = iota
	AVX2
	AVX512
)

func (l Level) String() string { return [...]string{"portable", "AVX2", "AVX-512"}[l] }

// Best returns the highest level that this processor has, and that GODEBUG leaves on.
func Best() Level {
	switch x := &cpu.X86; {
	case runtime.GOARCH != "amd64" || !x.HasAVX2 || !x.HasPOPCNT:
		return Portable
	// VPOPCNTDQ also rules out the server chips before Ice Lake, which lower their clock for wide multiplications.
	case !x.HasAVX512F || !x.HasAVX512VPOPCNTDQ:
		return AVX2
	}
	return AVX512
}

// Levels returns all that can run here, for tests to compare.
func Levels() []Level { return []Level{Portable, AVX2, AVX512}[:Best()+1] }
