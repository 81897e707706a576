package cell

import "os/exec"

// killAsGroup has nothing to set on Windows, where an interrupt ends only the shell.
func killAsGroup(*exec.Cmd) {}
