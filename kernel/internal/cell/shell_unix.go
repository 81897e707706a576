//go:build unix

package cell

import (
	"os/exec"
	"syscall"
)

// killAsGroup makes an interrupt end the shell's children too.
func killAsGroup(command *exec.Cmd) {
	command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	command.Cancel = func() error { return syscall.Kill(-command.Process.Pid, syscall.SIGKILL) }
}
