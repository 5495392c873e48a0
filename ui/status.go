package ui

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net/url"
	"sync/atomic"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"mcadmin/forms/look"
	"mcadmin/internal/work"
	"mcadmin/internal/workspace"
)

// statusBar shows the server, how the connection last went, the drafts, and the work that is running.
type statusBar struct {
	s                       *shell
	server, message, drafts *look.Text
	connection, mode        *look.Badge
	progress                *widget.ProgressBar
	running, content        *fyne.Container
	cancel                  context.CancelFunc // nil while nothing runs
}

func newStatusBar(s *shell) *statusBar {
	b := &statusBar{s: s, server: look.Help("").Whole(), message: look.Help("").OneLine(), drafts: look.Help("").Whole(), connection: look.NewBadge(), mode: look.NewBadge(), progress: widget.NewProgressBar()}
	b.message.Align = fyne.TextAlignCenter
	b.progress.TextFormatter = func() string {
		return fmt.Sprintf("%s of %s", look.Number(int(b.progress.Value)), look.Number(int(b.progress.Max)))
	}
	b.running = look.Row(-1, look.Width(200, b.progress), look.NewButton("Cancel", nil, func() {
		if b.cancel != nil {
			b.cancel()
		}
	}))
	b.running.Hide()
	height := canvas.NewRectangle(nil) // so that the bar does not jump when work starts
	height.SetMinSize(fyne.NewSize(0, b.running.MinSize().Height))
	b.content = look.Panel(look.Column(0, widget.NewSeparator(), look.Inset(1, 10, 1, 10, look.Row(4, height, b.mode.Container, b.server, b.connection.Container, b.message, b.running, b.drafts))))
	return b
}

func (b *statusBar) update() {
	s := b.s
	b.server.SetText("No server set")
	if u, err := url.Parse(s.settings.Get(workspace.KeyCMS)); err == nil && u.Host != "" {
		b.server.SetText(map[bool]string{true: "Practice server ", false: "Server "}[s.demo != nil] + u.Host)
	}
	b.mode.Set(map[bool]string{true: "read-only"}[s.settings.ReadOnly()], theme.ColorNameWarning, nil)
	text := "No drafts"
	if s.drafts > 0 {
		text = look.Count(s.drafts, "draft") + ", saved on this computer"
	}
	if s.conflicts > 0 {
		text += "; " + look.Count(s.conflicts, "conflict")
	}
	b.drafts.SetText(text)
	look.Reflow(b.content)
}

// reached notes how the last exchange went.
func (b *statusBar) reached(ok bool) {
	if ok {
		b.connection.Set("reached at "+time.Now().Format("15:04"), theme.ColorNameSuccess, nil)
	} else {
		b.connection.Set("offline", theme.ColorNameWarning, nil)
	}
	look.Reflow(b.content)
}

// notify says something in passing.
func (s *shell) notify(text string) {
	s.status.message.Set(text, theme.ColorNameForeground)
	look.Reflow(s.status.content)
}

// quiet clears what was said in passing, unless it is about running work.
func (s *shell) quiet() {
	if s.status.cancel == nil {
		s.notify("")
	}
}

// failed shows an error, if there is one. Cancelling is none.
func (s *shell) failed(title string, err error) bool {
	switch {
	case errors.Is(err, context.Canceled):
		s.notify("Cancelled.")
	case err != nil:
		slog.Error(title, "error", err)
		s.tell(title, look.Sentence(err))
	}
	return err != nil
}

// task runs long work with progress and Cancel, one at a time. Afterwards the window reads the workspace again.
func task[T any](s *shell, doing string, run func(context.Context, work.Progress) (T, error), done func(T, error)) {
	b := s.status
	if b.cancel != nil {
		s.notify("Wait for the running work to end, or cancel it.")
		return
	}
	var last atomic.Int64
	progress := func(count, total int) {
		if now := time.Now().UnixMilli(); now-last.Load() > 100 {
			last.Store(now)
			s.post(func() {
				b.progress.Max = float64(total)
				b.progress.SetValue(float64(count))
				look.SetVisible(b.progress, true)
				look.Reflow(b.content)
			})
		}
	}
	b.progress.Hide()
	b.running.Show()
	s.notify(doing + "…")
	b.cancel = background(s.jobs, func(ctx context.Context) (T, error) { return run(ctx, progress) }, func(result T, err error) {
		b.cancel = nil
		b.running.Hide()
		s.notify("")
		if s.w != nil {
			s.changed()
		}
		done(result, err)
	})
}

// update makes a quick edit of the workspace, after the edits before it.
func (s *shell) update(what string, change func(*workspace.Tx) error, done func()) {
	save(s.jobs, plain(func(ctx context.Context) error { return s.w.Update(ctx, what, change) }), func(_ nothing, err error) {
		s.changed()
		if !s.failed("Nothing was changed", err) && done != nil {
			done()
		}
	})
}
