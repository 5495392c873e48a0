package ui

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"os"
	"slices"
	"sync"

	"fyne.io/fyne/v2"

	"mcadmin/assets"
	"mcadmin/forms/look"
	"mcadmin/internal/demo"
	"mcadmin/internal/launch"
	"mcadmin/internal/workspace"
	"mcadmin/ui/internal/chooser"
	"mcadmin/ui/internal/jobs"
	"mcadmin/ui/internal/store"
)

// The names of the preferences, which belong to the user rather than to a workspace.
const (
	prefWidth      = "width"
	prefHeight     = "height"
	prefAppearance = "appearance"
	prefRecent     = "recent"
)

const mostRecent = 8

// host is the window, which outlasts the workspaces shown in it.
type host struct {
	app     fyne.App
	window  fyne.Window
	post    func(func())
	askPath chooser.Asker
	locked  bool // started with --read-only
	version string
	shell   *shell
	closing sync.WaitGroup // of workspaces that were left while a write waited for the file
}

func newHost(a fyne.App, post func(func()), askPath chooser.Asker, request launch.Request) *host {
	prefs := a.Preferences()
	a.SetIcon(assets.Icon())
	if chosen := look.Theme(look.Appearance(prefs.String(prefAppearance))); a.Settings().Theme() != chosen {
		a.Settings().SetTheme(chosen)
	}
	h := &host{app: a, window: a.NewWindow("mcadmin"), post: post, askPath: askPath, locked: request.ReadOnly, version: request.Version}
	h.window.SetPadded(false)
	h.window.SetMaster()
	width := max(prefs.FloatWithFallback(prefWidth, 1280), 900)
	height := max(prefs.FloatWithFallback(prefHeight, 720), 560)
	h.window.Resize(fyne.NewSize(float32(width), float32(height)))
	h.window.SetOnDropped(func(_ fyne.Position, dropped []fyne.URI) { h.shell.features.dropped(dropped) })
	h.window.Canvas().SetOnTypedKey(func(event *fyne.KeyEvent) {
		if top := look.TopDialog(h.window.Canvas()); top != nil && event.Name == fyne.KeyEscape {
			top.Leave(nil)
		}
	})
	switch recent := h.recent(); {
	case request.Demo != nil:
		h.load(func(ctx context.Context) (source, error) { return h.openDemo(ctx, request.Demo, false) })
	case request.Path == "" && len(recent) > 0:
		h.open(recent[0])
	default:
		h.open(cmp.Or(request.Path, workspace.DefaultPath()))
	}
	return h
}

// source is an open workspace, with the demo that it may belong to.
type source struct {
	store.Source
	demo     *demo.Demo
	ownsDemo bool
	// What to say once it is shown: the fault if there is one, else the notice.
	notice string
	fault  error
}

func (s source) close() (err error) {
	if s.Workspace != nil {
		err = s.Workspace.Close()
	}
	if s.ownsDemo {
		err = errors.Join(err, s.demo.Close())
	}
	return err
}

func (h *host) recent() []string {
	return slices.DeleteFunc(slices.Clone(h.app.Preferences().StringList(prefRecent)), func(path string) bool {
		_, err := os.Stat(path)
		return err != nil
	})
}

func (h *host) addRecent(path string) {
	others := slices.DeleteFunc(h.recent(), func(other string) bool { return other == path })
	all := append([]string{path}, others...)
	h.app.Preferences().SetStringList(prefRecent, all[:min(len(all), mostRecent)])
}

func (h *host) openFile(ctx context.Context, path string) (source, error) {
	w, err := workspace.Open(ctx, path, workspace.Options{Create: true, ReadOnly: h.locked})
	return source{Source: store.Source{Workspace: w, Path: path}}, err
}

func (h *host) open(path string) {
	h.load(func(ctx context.Context) (source, error) { return h.openFile(ctx, path) })
}

// reopen closes the workspace, lets replace put another file in its place, and opens that.
func (h *host) reopen(replace func(context.Context) (notice string, err error)) {
	path := h.shell.store.Path
	h.load(func(ctx context.Context) (source, error) {
		h.closing.Wait()
		notice, failure := replace(ctx)
		opened, err := h.openFile(ctx, path)
		if err != nil {
			return opened, cmp.Or(failure, err)
		}
		opened.notice = notice
		opened.fault = failure
		return opened, nil
	})
}

func (h *host) openDemo(ctx context.Context, d *demo.Demo, owned bool) (source, error) {
	opened, err := h.openFile(ctx, d.Workspace.Path())
	opened.Practice = true
	opened.demo = d
	opened.ownsDemo = owned
	return opened, err
}

func (h *host) startDemo() {
	h.load(func(ctx context.Context) (source, error) {
		d, err := demo.Start(ctx)
		if err != nil {
			return source{}, err
		}
		return h.openDemo(ctx, d, true)
	})
}

// load closes the present workspace, and shows the one that open returns, or why it cannot.
func (h *host) load(open func(context.Context) (source, error)) {
	h.leave(func() {
		h.replace(source{}, nil)
		jobs.Run(h.shell.jobs, open, func(opened source, err error) {
			if err == nil && !opened.Practice {
				h.addRecent(opened.Workspace.Path())
			}
			h.replace(opened, err)
		})
	})
}

// leave does something that closes the workspace, once nothing is lost by it or the user agrees.
func (h *host) leave(then func()) {
	if h.shell == nil {
		then()
		return
	}
	if top := look.TopDialog(h.window.Canvas()); top != nil {
		top.Leave(func() { h.leave(then) })
		return
	}
	h.shell.navigator.leave(func() { h.shell.store.Leave(then) })
}

// closeShell closes the workspace. It does not keep the user waiting for edits that they have given up.
func (h *host) closeShell() {
	old := h.shell
	finish := func() {
		if err := old.close(); err != nil {
			slog.Error("closing the workspace", "error", err)
		}
	}
	if old.store.Abandoned() {
		old.jobs.Stop()
		h.closing.Go(finish)
	} else {
		finish()
	}
}

func (h *host) replace(opened source, fault error) {
	h.window.Canvas().Unfocus()
	if h.shell != nil {
		h.shell.navigator.remember()
		h.closeShell()
	}
	opened.Locked = h.locked
	h.shell = newShell(h, opened, fault)
}

func (h *host) quit() { h.leave(h.window.Close) }

// windUp keeps what the window held, once it has gone.
func (h *host) windUp() {
	size := h.window.Canvas().Size()
	h.app.Preferences().SetFloat(prefWidth, float64(size.Width))
	h.app.Preferences().SetFloat(prefHeight, float64(size.Height))
	for look.CloseTopDialog(h.window.Canvas()) { // a polygon in the making is kept
	}
	h.shell.navigator.remember()
}

func (h *host) setAppearance(appearance look.Appearance) {
	h.app.Preferences().SetString(prefAppearance, string(appearance))
	h.app.Settings().SetTheme(look.Theme(appearance))
}
