// Package symbols is the register of compiled values by package and name. Its
// three subpackages are generated, and fill it. They are apart so that a change
// to the engine does not recompile the symbols of gonum and the standard library.
package symbols

import (
	"maps"
	"slices"
	"strings"
)

// A Lookup returns a package's symbol, or nil. It is a compiled switch, so
// nothing is built when the program starts.
type Lookup func(name string) any

var lookups = make(map[string]Lookup, 256)

// Register adds a package. Only init functions may call it.
func Register(path string, lookup Lookup) { lookups[path] = lookup }

// Of returns the Lookup of the package at path, or nil.
func Of(path string) Lookup { return lookups[path] }

// Paths returns the registered paths, sorted.
func Paths() []string { return slices.Sorted(maps.Keys(lookups)) }

// FileName returns the name, less its extension, of the files generated for a package.
func FileName(path string) string { return strings.ReplaceAll(path, "/", "-") }
