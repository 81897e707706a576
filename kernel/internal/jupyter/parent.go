package jupyter

import (
	"context"
	"os"
	"strconv"
)

// WithParent returns a context that is cancelled once the front end's process, which Jupyter
// names in JPY_PARENT_PID, has gone.
func WithParent(ctx context.Context) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancel(ctx)
	if parent, err := strconv.Atoi(os.Getenv("JPY_PARENT_PID")); err == nil && parent > 0 {
		go func() {
			if waitForExit(ctx, parent) {
				cancel()
			}
		}()
	}
	return ctx, cancel
}
