package screen

import (
	"context"
	"fmt"
	"sync/atomic"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"mcadmin/forms/look"
	"mcadmin/internal/work"
	"mcadmin/ui/internal/jobs"
)

// StatusBar shows the server, how the connection last went, the drafts, and the work that is running.
type StatusBar struct {
	Content *fyne.Container

	server, message, drafts *look.Text
	connection, mode        *look.Badge
	progress                *widget.ProgressBar
	running                 *fyne.Container
	alerts                  [alertKinds]*fyne.Container
	cancel                  context.CancelFunc // nil while nothing runs
}

func newStatusBar() *StatusBar {
	b := &StatusBar{
		server:     look.Help("").Whole(),
		message:    look.Help("").OneLine(),
		drafts:     look.Help("").Whole(),
		connection: look.NewBadge(),
		mode:       look.NewBadge(),
		progress:   widget.NewProgressBar(),
	}
	b.message.Align = fyne.TextAlignCenter
	b.progress.TextFormatter = func() string {
		return fmt.Sprintf("%s of %s", look.Number(int(b.progress.Value)), look.Number(int(b.progress.Max)))
	}
	b.running = look.Row(-1, look.Width(200, b.progress), look.NewButton("Cancel", nil, func() {
		if b.busy() {
			b.cancel()
		}
	}))
	b.running.Hide()
	height := canvas.NewRectangle(nil) // so that the bar does not jump when work starts
	height.SetMinSize(fyne.NewSize(0, b.running.MinSize().Height))
	row := look.Row(4, height, b.mode.Container, b.server, b.connection.Container, b.message, b.running, b.drafts)
	rows := []fyne.CanvasObject{widget.NewSeparator()}
	for kind := range b.alerts {
		b.alerts[kind] = look.Column(0)
		rows = append(rows, b.alerts[kind])
	}
	b.Content = look.Panel(look.Column(0, append(rows, look.Inset(1, 10, 1, 10, row))...))
	return b
}

// SetServer names the server, and says whether the workspace is read-only.
func (b *StatusBar) SetServer(server string, readOnly bool) {
	b.server.SetText(server)
	b.mode.Set("", "", nil)
	if readOnly {
		b.mode.Set("read-only", theme.ColorNameWarning, nil)
	}
	look.Reflow(b.Content)
}

// SetDrafts says how the drafts stand.
func (b *StatusBar) SetDrafts(text string, color fyne.ThemeColorName) {
	b.drafts.Set(text, color)
	look.Reflow(b.Content)
}

// Reached notes how the last exchange with the server went.
func (b *StatusBar) Reached(ok bool) {
	if ok {
		b.connection.Set("reached at "+time.Now().Format("15:04"), theme.ColorNameSuccess, nil)
	} else {
		b.connection.Set("offline", theme.ColorNameWarning, nil)
	}
	look.Reflow(b.Content)
}

// SignedOut notes that the server cannot be used until the user signs in.
func (b *StatusBar) SignedOut() {
	b.connection.Set("not signed in", theme.ColorNameWarning, nil)
	look.Reflow(b.Content)
}

func (b *StatusBar) busy() bool { return b.cancel != nil }

func (b *StatusBar) say(text string) {
	b.message.Set(text, theme.ColorNameForeground)
	look.Reflow(b.Content)
}

func (b *StatusBar) showProgress(count, total int) {
	b.progress.Max = float64(total)
	b.progress.SetValue(float64(count))
	look.SetVisible(b.progress, true)
	look.Reflow(b.Content)
}

// Task runs long work with progress and Cancel, one at a time, once the edits so far are saved.
// Work that may write uses store.Task instead.
func Task[T any](s *Screen, doing string, run func(context.Context, work.Progress) (T, error), done func(T, error)) {
	b := s.Status
	if b.busy() {
		s.Notify("Wait for the running work to end, or cancel it.")
		return
	}
	var last atomic.Int64
	progress := func(count, total int) {
		if now := time.Now().UnixMilli(); now-last.Load() > 100 {
			last.Store(now)
			s.jobs.Post(func() { b.showProgress(count, total) })
		}
	}
	b.progress.Hide()
	b.running.Show()
	s.Notify(doing + "…")
	b.cancel = jobs.AfterSaves(s.jobs, func(ctx context.Context) (T, error) { return run(ctx, progress) }, func(result T, err error) {
		b.cancel = nil
		b.running.Hide()
		s.Notify("")
		done(result, err)
	})
}
