package main

import (
	"context"
	"os"

	"hyperseed/kernel/internal/python"
)

type serveCommand struct{}

func (serveCommand) Run(ctx context.Context) error {
	// Only the client may use the pipes. A user's Go file prints to standard error, and reads nothing.
	in, out := os.Stdin, os.Stdout
	nothing, err := os.Open(os.DevNull)
	if err != nil {
		return err
	}
	os.Stdin, os.Stdout = nothing, os.Stderr
	ended := make(chan error, 1)
	go func() { ended <- python.Serve(ctx, in, out) }()
	select {
	case err := <-ended:
		return err
	case <-ctx.Done():
		return ctx.Err()
	}
}
