// Package ui is mcadmin's window.
package ui

import (
	"context"
	"errors"
	"os"
	"runtime"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/app"

	"mcadmin/assets"
	"mcadmin/internal/launch"
	"mcadmin/ui/internal/chooser"
)

// Available says why no window can be opened, or returns nil.
func Available() error {
	if runtime.GOOS != "windows" && runtime.GOOS != "darwin" && os.Getenv("DISPLAY") == "" {
		return errors.New("there is no display to open the window on (DISPLAY is unset); `mcadmin --help` lists the commands, which need none")
	}
	return nil
}

// Run shows the window until it is closed or the context ends. A signal leaves no time for questions:
// an edit that cannot be stored then becomes the error that Run returns.
func Run(ctx context.Context, request launch.Request) error {
	openLog()
	app.SetMetadata(fyne.AppMetadata{
		ID: "app.mcadmin", Name: "mcadmin", Version: request.Version, Icon: assets.Icon(), Migrations: map[string]bool{"fyneDo": true},
	})
	events := newLoop(app.NewWithID("app.mcadmin"))
	h := newHost(events.app, events.post, chooser.Native, request)
	h.window.SetCloseIntercept(h.quit)
	events.run(ctx, h.window, func() { h.shell.store.Poll() }, h.windUp)
	if h.shell.store.Abandoned() {
		h.closeShell() // without waiting for the file: a write that has not begun leaves no trace
		return nil
	}
	return h.shell.close()
}
