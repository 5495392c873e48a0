package ui

import (
	"context"
	"time"

	"fyne.io/fyne/v2"
)

// pollEvery is how often the window looks for what another program has written.
const pollEvery = 1500 * time.Millisecond

// loop is Fyne's event loop, with one way into it that is shut before it ends.
//
// Nothing may call fyne.Do while the loop is ending: the call would run on the caller's goroutine, hang or panic.
type loop struct {
	app       fyne.App
	posted    chan func()
	open      context.Context
	shut      context.CancelFunc
	forwarded chan struct{} // closed once fyne.Do will not be called again
}

func newLoop(a fyne.App) *loop {
	l := &loop{app: a, posted: make(chan func(), 64), forwarded: make(chan struct{})}
	l.open, l.shut = context.WithCancel(context.Background())
	return l
}

// post runs a function on the window's goroutine, unless the window has closed.
func (l *loop) post(do func()) {
	select {
	case l.posted <- do:
	case <-l.open.Done():
	}
}

// run shows the window, and calls poll from time to time, until the window is closed or the context ends.
// It then calls last, which may still change the preferences.
func (l *loop) run(ctx context.Context, window fyne.Window, poll, last func()) {
	savePreferences := takeStopHook(l.app.Lifecycle())
	window.SetOnClosed(l.stopForwarding)
	go l.forward(ctx, poll)
	window.ShowAndRun()
	l.stopForwarding() // on a signal Fyne ends its loop without closing the window
	last()
	savePreferences()
}

func (l *loop) forward(ctx context.Context, poll func()) {
	defer close(l.forwarded)
	ticks := time.Tick(pollEvery)
	for {
		select {
		case do := <-l.posted:
			fyne.Do(do)
		case <-ticks:
			fyne.Do(poll)
		case <-ctx.Done():
			fyne.Do(l.app.Driver().Quit)
			return
		case <-l.open.Done():
			return
		}
	}
}

func (l *loop) stopForwarding() {
	l.shut()
	<-l.forwarded
}

// takeStopHook takes away and returns what Fyne does as it stops, which is to save the preferences.
// Fyne 2.7.1 hands that to its loop just as the loop ends, and now and then waits for it for ever.
func takeStopHook(lifecycle fyne.Lifecycle) func() {
	hooked, ok := lifecycle.(interface {
		OnStopped() func()
		SetOnStoppedHookExecuted(func())
	})
	if !ok {
		return func() {}
	}
	hook := hooked.OnStopped()
	hooked.SetOnStoppedHookExecuted(nil)
	return hook
}
