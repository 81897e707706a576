package jupyter

import (
	"context"
	"syscall"
)

// waitForExit reports true when the process has gone. On Windows, Jupyter passes an inherited
// handle in place of a process id.
func waitForExit(_ context.Context, handle int) bool {
	event, err := syscall.WaitForSingleObject(syscall.Handle(handle), syscall.INFINITE)
	return err == nil && event == syscall.WAIT_OBJECT_0
}
