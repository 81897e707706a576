//go:build unix

package lab

import (
	"os"
	"os/exec"
	"syscall"
)

// become replaces this process, so that signals and the exit status are the command's own.
func become(command []string) error {
	path, err := exec.LookPath(command[0])
	if err != nil {
		return err
	}
	// Python finds its virtual environment from its own name, so that must be the full path.
	return syscall.Exec(path, append([]string{path}, command[1:]...), os.Environ())
}
