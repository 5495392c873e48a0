//go:build !nowindow && cgo

package main

import (
	"mcadmin/internal/cli"
	_ "mcadmin/internal/locale" // keeps the toolkit quiet
	"mcadmin/ui"
)

func addWindow(program *cli.Program) { program.Window, program.NoWindow = ui.Run, ui.Available() }
