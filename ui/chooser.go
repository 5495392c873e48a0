package ui

import (
	"context"
	"errors"
	"runtime"
	"sync"

	"github.com/sqweek/dialog"
)

type chooseMode int

const (
	chooseFile chooseMode = iota
	chooseFolder
	chooseNewFile
)

// fileRequest is a question to the file chooser.
type fileRequest struct {
	mode       chooseMode
	title      string
	kind       string   // what the files are, such as "Spreadsheets"
	extensions []string // without the dot
	name       string   // suggested for a new file
}

// chooser asks the user for a path, and returns "" if they decline. It blocks, so it is called off the window's goroutine.
type chooser interface {
	choose(ctx context.Context, request fileRequest) (string, error)
}

// choose asks for a path, and calls chosen with it unless the user declines.
func (s *shell) choose(request fileRequest, chosen func(path string)) {
	if s.choosing { // two native dialogs at once crash GTK
		s.notify("A file chooser is open already.")
		return
	}
	s.choosing = true
	background(s.jobs, func(ctx context.Context) (string, error) { return s.chooser.choose(ctx, request) }, func(path string, err error) {
		s.choosing = false
		if !s.failed("The file chooser failed", err) && path != "" {
			chosen(path)
		}
	})
}

// nativeChooser shows the system's own dialogs.
type nativeChooser struct{}

// nativeCalls feeds the one thread that may touch GTK.
var nativeCalls = sync.OnceValue(func() chan<- func() {
	calls := make(chan func(), 1)
	go func() {
		runtime.LockOSThread()
		for call := range calls {
			call()
		}
	}()
	return calls
})

func (nativeChooser) choose(ctx context.Context, request fileRequest) (string, error) {
	type answer struct {
		path string
		err  error
	}
	answered := make(chan answer, 1)
	nativeCalls() <- func() {
		path, err := guarded(ctx, func(context.Context) (string, error) { return askNatively(request) })
		answered <- answer{path, err}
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

func askNatively(request fileRequest) (string, error) {
	if request.mode == chooseFolder {
		return dialog.Directory().Title(request.title).Browse()
	}
	ask := dialog.File().Title(request.title)
	if len(request.extensions) > 0 {
		ask = ask.Filter(request.kind, request.extensions...).Filter("All files", "*")
	}
	if request.mode == chooseNewFile {
		return ask.SetStartFile(request.name).Save()
	}
	return ask.Load()
}
