package main

import (
	"context"
	"log"
	"os"
	"os/signal"
	"syscall"

	"hyperseed/engine/version"
	"hyperseed/kernel/internal/bridge"
	"hyperseed/kernel/internal/cell"
	"hyperseed/kernel/internal/crash"
	"hyperseed/kernel/internal/debugadapter"
	"hyperseed/kernel/internal/jupyter"
	"hyperseed/kernel/internal/kernelspec"
)

type kernelCommand struct {
	File string `short:"f" required:"" placeholder:"FILE" help:"The connection file that Jupyter wrote."`
	// Some front ends, such as "jupyter run", pass their own arguments on to the kernel.
	Ignored []string `arg:"" optional:"" passthrough:"all" help:"Other arguments from the front end, which are ignored."`
}

func (c kernelCommand) Run() error {
	interrupts := make(chan os.Signal, 1)
	signal.Notify(interrupts, os.Interrupt)
	ctx, stop := signal.NotifyContext(context.Background(), syscall.SIGTERM)
	defer stop()
	ctx, stopWatching := jupyter.WithParent(ctx)
	defer stopWatching()

	// Open the ports before starting the session. A client that finds them closed waits 100 ms or more to try again.
	kernel, err := jupyter.Listen(c.File, jupyter.Info{
		Implementation: kernelspec.Name,
		Version:        version.String(),
		Banner:         "hyperseed " + version.String() + ": Go, and influence maximisation in hypergraphs. Type %help for help.",
		Language:       kernelspec.LanguageInfo(),
		SavedWidgets:   bridge.SavedWidgets(os.Getenv("JPY_SESSION_NAME")),
	}, log.New(os.Stderr, "hyperseed kernel: ", 0))
	if err != nil {
		return err
	}
	// The session is never closed: a cell that is stuck in compiled code must not hold up the exit.
	session, err := cell.New(cell.Options{})
	if err != nil {
		return err
	}
	defer session.StopBuild()
	go func() {
		for range interrupts {
			kernel.Interrupt()
		}
	}()
	record, lastCrash := crash.Open(c.File + ".running") // a restarted kernel gets the same connection file, and so finds this record
	defer record.Close()
	debugger := debugadapter.New(session.NewDebugger, kernel.DebugEvent)
	defer debugger.Close()
	kernel.Serve(ctx, bridge.Jupyter(session, record, lastCrash), debugger)
	return nil
}
