package python

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"os"
)

// Serve answers the requests of the Python process that has started this program, until that process closes the pipe in.
func Serve(ctx context.Context, in io.Reader, out io.Writer) error {
	return newConnection(ctx, out, followParent).listen(bufio.NewReader(in))
}

// followParent takes over the working folder and the variables of the Python process, which may change at any time.
func followParent(_ context.Context, r *request) (any, error) {
	if r.Method != "surroundings" {
		return nil, fmt.Errorf("unknown request %q: the Python package and the program hyperseed must come from the same release", r.Method)
	}
	for name, value := range r.Variables {
		if err := os.Setenv(name, value); err != nil {
			return nil, err
		}
	}
	if r.Folder == "" {
		return nil, nil
	}
	return nil, os.Chdir(r.Folder)
}
