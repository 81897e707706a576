// Package version names this build of hyperseed, so that stored results can
// say what made them.
package version

import (
	"runtime/debug"
	"sync"
)

// release is set by the linker in a release build.
var release string

const next = "0.1.0"

// String returns the release, such as "0.1.0". For any other build it returns
// the coming release and the commit, such as "0.1.0-dev+1a2b3c4d5e6f".
func String() string { return current() }

var current = sync.OnceValue(func() string {
	if release != "" {
		return release
	}
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, setting := range info.Settings {
			if setting.Key == "vcs.revision" {
				return next + "-dev+" + setting.Value[:min(12, len(setting.Value))]
			}
		}
	}
	return next + "-dev"
})
