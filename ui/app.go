// Package ui is mcadmin's window.
package ui

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"os"
	"runtime"
	"slices"
	"sync/atomic"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/app"

	"mcadmin/assets"
	"mcadmin/forms/look"
	"mcadmin/internal/demo"
	"mcadmin/internal/launch"
	"mcadmin/internal/workspace"
)

// Available says why no window can be opened, or returns nil.
func Available() error {
	if runtime.GOOS != "windows" && runtime.GOOS != "darwin" && os.Getenv("DISPLAY") == "" {
		return errors.New("there is no display to open the window on (DISPLAY is unset); `mcadmin --help` lists the commands, which need none")
	}
	return nil
}

// Run shows the window until it is closed or the context ends.
func Run(ctx context.Context, request launch.Request) error {
	openLog()
	app.SetMetadata(fyne.AppMetadata{ID: "app.mcadmin", Name: "mcadmin", Version: request.Version, Icon: assets.Icon(), Migrations: map[string]bool{"fyneDo": true}})
	h := newHost(app.NewWithID("app.mcadmin"), fyne.Do, nativeChooser{}, request)
	h.window.SetCloseIntercept(h.quit)
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	go func() {
		for ticks := time.Tick(1500 * time.Millisecond); ; {
			select {
			case <-ticks:
				fyne.Do(func() { h.shell.poll() })
			case <-ctx.Done():
				if !h.ended.Load() {
					fyne.Do(h.quit)
				}
				return
			}
		}
	}()
	h.window.ShowAndRun()
	h.ended.Store(true)
	return h.shell.close()
}

// The names of the preferences, which belong to the user rather than to a workspace.
const (
	prefWidth      = "width"
	prefHeight     = "height"
	prefSplit      = "split"
	prefAppearance = "appearance"
	prefRecent     = "recent"
	prefProblems   = "problems-hidden"
)

// host is the window, which outlasts the workspaces shown in it.
type host struct {
	app      fyne.App
	window   fyne.Window
	post     func(func())
	chooser  chooser
	choosing bool
	locked   bool // started with --read-only
	version  string
	shell    *shell
	ended    atomic.Bool
}

func newHost(a fyne.App, post func(func()), chooser chooser, request launch.Request) *host {
	prefs := a.Preferences()
	a.SetIcon(assets.Icon())
	a.Settings().SetTheme(look.Theme(look.Appearance(prefs.String(prefAppearance))))
	h := &host{app: a, window: a.NewWindow("mcadmin"), post: post, chooser: chooser, locked: request.ReadOnly, version: request.Version}
	h.window.SetPadded(false)
	h.window.SetMaster()
	h.window.Resize(fyne.NewSize(float32(max(prefs.FloatWithFallback(prefWidth, 1280), 900)), float32(max(prefs.FloatWithFallback(prefHeight, 720), 560))))
	h.window.SetOnDropped(func(_ fyne.Position, dropped []fyne.URI) { h.shell.dropped(dropped) })
	h.window.Canvas().SetOnTypedKey(func(event *fyne.KeyEvent) {
		if event.Name == fyne.KeyEscape {
			look.CloseTopDialog(h.window.Canvas())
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

// source is an open workspace.
type source struct {
	w        *workspace.Workspace
	demo     *demo.Demo
	ownsDemo bool
	path     string // also of one that could not be opened
	// What to say once it is shown: the fault if there is one, else the notice.
	notice string
	fault  error
}

func (s source) close() (err error) {
	if s.w != nil {
		err = s.w.Close()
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

func (h *host) openFile(ctx context.Context, path string) (source, error) {
	w, err := workspace.Open(ctx, path, workspace.Options{Create: true, ReadOnly: h.locked})
	return source{w: w, path: path}, err
}

func (h *host) open(path string) {
	h.load(func(ctx context.Context) (source, error) { return h.openFile(ctx, path) })
}

func (h *host) openDemo(ctx context.Context, d *demo.Demo, owned bool) (source, error) {
	opened, err := h.openFile(ctx, d.Workspace.Path())
	opened.demo, opened.ownsDemo = d, owned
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
	h.replace(source{}, nil)
	background(h.shell.jobs, open, func(opened source, err error) {
		if err == nil && opened.demo == nil {
			others := slices.DeleteFunc(h.recent(), func(path string) bool { return path == opened.w.Path() })
			h.app.Preferences().SetStringList(prefRecent, append([]string{opened.w.Path()}, others[:min(len(others), 7)]...))
		}
		h.replace(opened, err)
	})
}

func (h *host) replace(opened source, fault error) {
	h.window.Canvas().Unfocus()
	if h.shell != nil {
		h.shell.remember()
		if err := h.shell.close(); err != nil {
			slog.Error("closing the workspace", "error", err)
		}
	}
	h.shell = newShell(h, opened, fault)
}

func (h *host) quit() {
	size := h.window.Canvas().Size()
	h.app.Preferences().SetFloat(prefWidth, float64(size.Width))
	h.app.Preferences().SetFloat(prefHeight, float64(size.Height))
	for look.CloseTopDialog(h.window.Canvas()) { // a polygon in the making is kept
	}
	h.shell.remember()
	h.window.Close()
}

func (h *host) setAppearance(appearance look.Appearance) {
	h.app.Preferences().SetString(prefAppearance, string(appearance))
	h.app.Settings().SetTheme(look.Theme(appearance))
}
