package lab

import (
	"os"
	"os/exec"
	"os/signal"
)

// become runs the command and waits, as Windows cannot replace a process.
func become(command []string) error {
	signal.Notify(make(chan os.Signal, 1), os.Interrupt) // Ctrl-C is for the command
	child := exec.Command(command[0], command[1:]...)
	child.Stdin, child.Stdout, child.Stderr = os.Stdin, os.Stdout, os.Stderr
	return child.Run()
}
