// Package ui is mcadmin's window.
package ui

import (
	"context"
	"errors"
	"os"
	"runtime"
	"time"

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

// pollEvery is how often the window looks for what another program has written.
const pollEvery = 1500 * time.Millisecond

// Run shows the window until it is closed or the context ends.
func Run(ctx context.Context, request launch.Request) error {
	openLog()
	app.SetMetadata(fyne.AppMetadata{
		ID: "app.mcadmin", Name: "mcadmin", Version: request.Version, Icon: assets.Icon(), Migrations: map[string]bool{"fyneDo": true},
	})
	h := newHost(app.NewWithID("app.mcadmin"), fyne.Do, chooser.Native, request)
	h.window.SetCloseIntercept(h.quit)
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	go h.watch(ctx)
	h.window.ShowAndRun()
	h.ended.Store(true)
	if h.shell.store.Abandoned() {
		h.closeShell() // without waiting for the file: a write that has not begun leaves no trace
		return nil
	}
	return h.shell.close()
}

// watch polls the workspace, and closes the window when the context ends. A signal leaves no time for questions:
// an edit that cannot be stored then becomes the error that Run returns.
func (h *host) watch(ctx context.Context) {
	ticks := time.Tick(pollEvery)
	for {
		select {
		case <-ticks:
			fyne.Do(func() { h.shell.store.Poll() })
		case <-ctx.Done():
			if !h.ended.Load() {
				fyne.Do(h.closeWindow)
			}
			return
		}
	}
}
