package interpreter

// usedChance is read and written without a lock, because compiled cells test it in their inner loops.
var usedChance bool

// ChanceFlag returns the flag that the code of cells sets when it does something that may not repeat,
// such as a loop over a map or a draw of global random numbers.
func ChanceFlag() *bool { return &usedChance }

// UseChance sets the flag.
//
//go:norace
func UseChance() {
	if !usedChance {
		usedChance = true
	}
}

// WatchChance clears the flag, and returns the function that reads it. Only one such watch may be in use at a time.
//
//go:norace
func WatchChance() (used func() bool) {
	usedChance = false
	return hasUsedChance
}

//go:norace
func hasUsedChance() bool { return usedChance }
