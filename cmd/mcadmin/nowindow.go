//go:build nowindow || !cgo

package main

import (
	"errors"

	"mcadmin/internal/cli"
)

func addWindow(program *cli.Program) {
	program.NoWindow = errors.New("this build has only the command line; `mcadmin --help` lists the commands")
}
