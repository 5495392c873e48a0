package chooser

import (
	"context"
	"errors"
	"runtime"
	"sync"

	"github.com/sqweek/dialog"

	"mcadmin/ui/internal/jobs"
)

// nativeCalls feeds the one thread that may touch GTK, which crashes on two dialogs at once.
var nativeCalls = sync.OnceValue(func() chan<- func() {
	calls := make(chan func())
	go func() {
		runtime.LockOSThread()
		for call := range calls {
			call()
		}
	}()
	return calls
})

// Native is the Asker that shows the system's own dialogs.
func Native(ctx context.Context, request Request) (string, error) {
	type answer struct {
		path string
		err  error
	}
	answered := make(chan answer, 1)
	call := func() {
		path, err := jobs.Guarded(ctx, func(context.Context) (string, error) { return askNatively(request) })
		answered <- answer{path, err}
	}
	select {
	case <-ctx.Done():
		return "", ctx.Err()
	case nativeCalls() <- call:
	}
	select {
	case <-ctx.Done():
		return "", ctx.Err()
	case a := <-answered:
		if errors.Is(a.err, dialog.ErrCancelled) {
			return "", nil
		}
		return a.path, a.err
	}
}

func askNatively(request Request) (string, error) {
	if request.Mode == Folder {
		return dialog.Directory().Title(request.Title).SetStartDir(request.StartIn).Browse()
	}
	ask := dialog.File().Title(request.Title).SetStartDir(request.StartIn)
	if len(request.Extensions) > 0 {
		ask = ask.Filter(request.Kind, request.Extensions...).Filter("All files", "*")
	}
	if request.Mode == NewFile {
		return ask.SetStartFile(request.Name).Save()
	}
	return ask.Load()
}
