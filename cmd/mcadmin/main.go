// Command mcadmin administers mission-critical push-to-talk, in a window or on the command line.
package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"

	"mcadmin/internal/cli"
	"mcadmin/internal/heap"
)

// version is that of FyneApp.toml; a test holds the two together.
const version = "1.1.0"

func main() {
	heap.Pace()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second signal ends the program at once
	program := cli.Program{Version: version, In: os.Stdin, Out: os.Stdout, Err: os.Stderr}
	addWindow(&program)
	os.Exit(cli.Run(ctx, program, os.Args[1:]))
}
