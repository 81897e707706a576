// Package cputime measures the processor time of this program, and names the processor.
//
// This is for hyperseed's own use.
package cputime

import (
	"cmp"
	"fmt"
	"os"
	"regexp"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"
	"time"
)

// elsewhere is the sum of the times that were given to [Add], in nanoseconds.
var elsewhere atomic.Int64

// Seconds returns the processor time that this program has used so far, on all cores together. It includes what [Add] was given.
func Seconds() float64 { return ownSeconds() + time.Duration(elsewhere.Load()).Seconds() }

// Add counts processor time that another program has used on behalf of this one.
func Add(seconds float64) { elsewhere.Add(int64(seconds * float64(time.Second))) }

// Machine describes this computer in a few words, for a note on running times.
func Machine() string {
	cores := fmt.Sprint(runtime.GOMAXPROCS(0), " cores")
	if runtime.GOMAXPROCS(0) == 1 {
		cores = "1 core"
	}
	system := map[string]string{"linux": "Linux", "darwin": "macOS", "windows": "Windows"}[runtime.GOOS]
	return fmt.Sprintf("%s of %s under %s", cores, processor(), cmp.Or(system, runtime.GOOS))
}

var processor = sync.OnceValue(func() string {
	info, _ := os.ReadFile("/proc/cpuinfo") // only Linux has this file
	if model := regexp.MustCompile(`(?m)^model name\s*:(.+)$`).FindSubmatch(info); model != nil {
		return strings.Join(strings.Fields(string(model[1])), " ")
	}
	return runtime.GOARCH
})
