package ui

import (
	"context"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"mcadmin/forms/look"
	"mcadmin/internal/launch"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/workspace"
	"mcadmin/ui/internal/chooser"
)

const (
	emergency        = "Make emergency group calls"
	emergencyElement = "allow-emergency-group-call"
)

var engine4 = fx.User("Engine 4")

// user works the window without a display, by the words on it. Each step waits until the window is idle.
type user struct {
	*host
	t      testing.TB
	posted chan func()
	next   string // what the file chooser answers
	ended  bool
}

func (u *user) choose(context.Context, chooser.Request) (string, error) { return u.next, nil }

func startOn(t testing.TB, app fyne.App, request launch.Request) *user {
	u := &user{t: t, posted: make(chan func(), 4096)}
	u.host = newHost(app, func(do func()) { u.posted <- do }, u.choose, request)
	t.Cleanup(u.leave)
	u.wait()
	return u
}

// sharedApp serves one test after another. A new one would load the fonts and shape every text again.
var sharedApp = sync.OnceValue(test.NewApp)

// blankApp returns the shared application, without what earlier tests left in it.
func blankApp() fyne.App {
	app := sharedApp()
	fyne.SetCurrentApp(app)
	app.Clipboard().SetContent("")
	if stored, ok := app.Preferences().(interface{ WriteValues(func(map[string]any)) }); ok {
		stored.WriteValues(func(values map[string]any) { clear(values) })
	}
	return app
}

func open(t testing.TB, w *workspace.Workspace) *user {
	return startOn(t, blankApp(), launch.Request{Path: w.Path()})
}

func emptyPath(t testing.TB) string { return filepath.Join(t.TempDir(), "new.db") }

func (u *user) leave() {
	if !u.ended {
		u.ended = true
		u.window.Close()
		u.windUp()
		fx.Check(u.t, u.shell.close())
	}
}

func (u *user) wait() {
	u.until(func() bool { return u.shell.jobs.Idle() })
}

// until delivers results until something holds, for when the window cannot become idle.
func (u *user) until(holds func() bool) {
	for !holds() {
		(<-u.posted)()
	}
}

// visible lists what can be seen, in the uppermost dialog if there is one.
func (u *user) visible() (all []fyne.CanvasObject) {
	var walk func(fyne.CanvasObject)
	walk = func(object fyne.CanvasObject) {
		if !object.Visible() {
			return
		}
		var children []fyne.CanvasObject
		switch o := object.(type) {
		case *fyne.Container:
			children = o.Objects
		case fyne.Widget:
			children = test.WidgetRenderer(o).Objects()
		}
		all = append(all, object)
		for _, child := range children {
			walk(child)
		}
	}
	if top := u.window.Canvas().Overlays().Top(); top != nil {
		walk(top)
	} else {
		walk(u.window.Content())
	}
	return all
}

func (u *user) words() string {
	var texts []string
	for _, object := range u.visible() {
		switch o := object.(type) {
		case *look.Text:
			texts = append(texts, o.Text)
		case *look.Button:
			texts = append(texts, o.Text)
		case *look.Check:
			texts = append(texts, o.Text)
		}
	}
	return strings.Join(slices.DeleteFunc(texts, func(text string) bool { return text == "" }), " | ")
}

func find[T fyne.CanvasObject](u *user, what string, fits func(T) bool) (none T) {
	u.t.Helper()
	for _, object := range u.visible() {
		if found, ok := object.(T); ok && fits(found) {
			return found
		}
	}
	u.t.Fatalf("no %T %q among: %s", none, what, u.words())
	return none
}

func (u *user) sees(parts ...string) {
	u.t.Helper()
	for _, part := range parts {
		if words := u.words(); !fx.Says(words, part) {
			u.t.Fatalf("%q is not among: %s", part, words)
		}
	}
}

func (u *user) seesNo(parts ...string) {
	u.t.Helper()
	for _, part := range parts {
		if words := u.words(); strings.Contains(words, part) {
			u.t.Fatalf("%q is among: %s", part, words)
		}
	}
}

func (u *user) press(label string) {
	u.t.Helper()
	test.Tap(find(u, label, func(b *look.Button) bool { return b.Text == label }))
	u.wait()
}

func (u *user) escape() {
	u.window.Canvas().OnTypedKey()(&fyne.KeyEvent{Name: fyne.KeyEscape})
	u.wait()
}

func (u *user) box(label string) *look.Check {
	u.t.Helper()
	return find(u, label, func(c *look.Check) bool { return c.Text == label })
}

func (u *user) tick(label string) {
	u.t.Helper()
	u.box(label).TypedRune(' ')
	u.wait()
}

func (u *user) entry(name string) *look.Entry {
	u.t.Helper()
	return find(u, name, func(e *look.Entry) bool { return e.Name == name })
}

func (u *user) fill(name, text string) {
	u.t.Helper()
	u.entry(name).SetText(text)
	u.wait()
}

// submit fills an entry and presses Enter.
func (u *user) submit(name, text string) {
	u.t.Helper()
	u.fill(name, text)
	u.entry(name).TypedKey(&fyne.KeyEvent{Name: fyne.KeyReturn})
	u.wait()
}

// click clicks the first row whose title begins with a text.
func (u *user) click(title string) {
	u.t.Helper()
	test.TapAt(find(u, title, func(t *look.Tile) bool { return strings.HasPrefix(t.Line.Title, title) }), fyne.NewPos(60, 5))
	u.wait()
}

func (u *user) menuItems() (all []*fyne.MenuItem) {
	for _, menu := range u.window.MainMenu().Items {
		all = append(all, menu.Items...)
	}
	return slices.DeleteFunc(all, func(item *fyne.MenuItem) bool { return item.Action == nil })
}

// menu does what a menu item's shortcut does, which Fyne lets through even if the item is greyed out.
func (u *user) menu(label string) {
	u.t.Helper()
	for _, item := range u.menuItems() {
		if item.Label == label {
			item.Action()
			u.wait()
			return
		}
	}
	u.t.Fatalf("no menu item %q", label)
}

// openUser opens the voice profile of the first user who matches a search.
func (u *user) openUser(name string) {
	u.t.Helper()
	u.overview(name)
	u.press("Voice")
}

// overview opens the first user who matches a search.
func (u *user) overview(name string) {
	u.t.Helper()
	u.menu("Users")
	u.submit("Search users", name)
	u.press("Overview")
}

// openGroup opens the form of the first group that matches a search.
func (u *user) openGroup(name string) {
	u.t.Helper()
	u.menu("Groups")
	u.submit("Search groups", name)
	u.press("Settings")
}

// findSetting shows the settings that match a text, in whichever section they are.
func (u *user) findSetting(text string) {
	u.t.Helper()
	u.menu("Find a setting")
	u.fill("Find a setting", text)
}

// tickSetting finds a checkbox in any section, and ticks it.
func (u *user) tickSetting(label string) {
	u.t.Helper()
	u.findSetting(label)
	u.tick(label)
}

func (u *user) push(button string) {
	u.t.Helper()
	u.menu("Changes")
	u.press(button)
}
