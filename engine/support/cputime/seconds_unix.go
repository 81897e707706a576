//go:build unix

package cputime

import "golang.org/x/sys/unix"

func ownSeconds() float64 {
	var used unix.Timespec
	_ = unix.ClockGettime(unix.CLOCK_PROCESS_CPUTIME_ID, &used) // it fails only for an unknown clock
	return float64(used.Nano()) / 1e9
}
