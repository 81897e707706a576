package cputime

import "golang.org/x/sys/windows"

// ownSeconds is the processor time of this program alone. Windows counts it in steps of about 16 ms.
func ownSeconds() float64 {
	var created, exited, kernel, user windows.Filetime
	_ = windows.GetProcessTimes(windows.CurrentProcess(), &created, &exited, &kernel, &user) // a program may always ask about itself
	seconds := func(t windows.Filetime) float64 {
		return float64(uint64(t.HighDateTime)<<32|uint64(t.LowDateTime)) / 1e7
	}
	return seconds(kernel) + seconds(user)
}
