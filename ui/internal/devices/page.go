// Package devices has the page of the device configurations, and the dialogs that make one, look up an IMEI and write a bundle.
package devices

import (
	"context"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/internal/fleet/devices"
	"mcadmin/internal/kinds"
	"mcadmin/model"
	"mcadmin/ui/internal/editor"
	"mcadmin/ui/internal/jobs"
	"mcadmin/ui/internal/parts"
)

// Icon is the picture of a device.
var Icon fyne.Resource = theme.NewThemedResource(fyne.NewStaticResource("radio.svg", []byte(
	`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24"><path fill-rule="evenodd" `+
		`d="M8 1h2v6h6a2 2 0 0 1 2 2v12a2 2 0 0 1-2 2H8a2 2 0 0 1-2-2V9a2 2 0 0 1 2-2z M8 9v5h8V9z M9 16v1.5h6V16z M9 19v1.5h6V19z"/></svg>`)))

// Page lists the configurations beside the editor.
type Page struct {
	*Dialogs
	editor *editor.Editor

	all         devices.Configurations
	overlapping map[model.Ref]bool
	loaded      bool
	latest      jobs.Latest
	chosen      model.Ref

	search      *look.Entry
	rows        *parts.Rows[devices.Configuration]
	left, right *fyne.Container
	content     fyne.CanvasObject
}

// NewPage returns the page.
func NewPage(dialogs *Dialogs, documents *editor.Editor) *Page {
	p := &Page{Dialogs: dialogs, editor: documents, right: container.NewStack()}
	p.editor.OnGone = func() { p.Open(model.Ref{}, model.Field{}) }
	p.rows = parts.NewRows(p.line, func(c devices.Configuration, how look.Pick) {
		if how == look.PickOpen && c.Ref == p.chosen && p.editor.Showing() {
			p.editor.Form.FocusSections()
			return
		}
		p.markChosen() // until the editor lets go
		p.editor.Leave(func() { p.Open(c.Ref, model.Field{}) })
	})
	p.search = look.NewSearch("Search by name or IMEI", func(string) { p.list() })
	p.search.OnKey = func(key fyne.KeyName) bool {
		goesToList := (key == fyne.KeyDown || look.IsEnter(key)) && len(p.rows.Items) > 0
		if goesToList {
			p.Screen.Focus(p.rows.List)
			p.rows.PickFirst()
		}
		return goesToList
	}
	top := look.Row(0, p.search, p.Screen.Button("New…", theme.ContentAddIcon(), p.New, p.Store.Writable))
	tools := look.Column(4,
		p.Screen.Button("Look up an IMEI…", theme.SearchIcon(), func() { p.LookUp(p.search.Text) }),
		p.Screen.Button("Bundle for a radio…", theme.FolderIcon(), func() { p.Bundle("", "") }))
	p.left = look.Panel(look.Frame(look.Pad(look.Gap, top), look.Inset(0, 2, 0, 4, p.rows.List), look.Pad(look.Gap, tools)))
	p.content = look.Sides(1, look.Width(290, p.left), p.right)
	return p
}

// Object implements nav.Page.
func (p *Page) Object() fyne.CanvasObject { return p.content }

// Find implements nav.Page.
func (p *Page) Find() { p.Screen.Focus(p.search) }

// Editing returns the editor if it is showing a document, or nil.
func (p *Page) Editing() *editor.Editor {
	if p.editor.Showing() {
		return p.editor
	}
	return nil
}

// Open shows a configuration, at a field unless that is zero.
func (p *Page) Open(ref model.Ref, field model.Field) {
	p.chosen = ref
	p.editor.Open(ref)
	if ref != (model.Ref{}) {
		p.Screen.Swap(p.right, p.editor.Content)
		p.editor.GoTo(field)
	}
	p.list()
	p.Screen.UpdateMenus()
}

// Bookmark implements nav.Bookmarker.
func (p *Page) Bookmark() (title string, restore func()) {
	title = "Devices"
	if p.editor.Showing() {
		title = p.editor.Record.Title()
	}
	chosen := p.chosen
	return title, func() { p.Open(chosen, model.Field{}) }
}

// Refresh implements nav.Page.
func (p *Page) Refresh() {
	type loaded struct {
		all      devices.Configurations
		overlaps []model.Finding
	}
	before := p.all
	jobs.Newest(p.Jobs, &p.latest, func(ctx context.Context) (loaded, error) {
		all, err := before.Reload(ctx, p.Store.Workspace)
		return loaded{all, all.Overlaps()}, err
	}, func(now loaded, err error) {
		if p.Screen.Failed("The device configurations cannot be read", err) {
			return
		}
		p.all = now.all
		p.loaded = true
		p.overlapping = map[model.Ref]bool{}
		for _, finding := range now.overlaps {
			p.overlapping[finding.Document] = true
		}
		p.list()
	})
	p.editor.Refresh()
}

// list shows the configurations that fit the search.
func (p *Page) list() {
	shown := slices.Clone(p.all)
	if device, err := devices.Parse(p.search.Text); err == nil {
		shown = nil
		for _, answer := range p.all.For(device) {
			shown = slices.Concat(shown, answer.Gets, answer.OfUsers)
		}
	} else if words := strings.Fields(strings.ToLower(p.search.Text)); len(words) > 0 {
		shown = slices.DeleteFunc(shown, func(c devices.Configuration) bool {
			text := strings.ToLower(c.Title() + " " + c.Ref.String() + " " + kindName(c.Ref.Kind) + " " + c.Covers())
			return slices.ContainsFunc(words, func(word string) bool { return !strings.Contains(text, word) })
		})
	}
	p.rows.Set(shown, nil)
	p.markChosen()
	if p.chosen == (model.Ref{}) {
		p.Screen.Swap(p.right, p.nothingChosen())
	}
}

func (p *Page) markChosen() {
	p.rows.Picked = slices.IndexFunc(p.rows.Items, func(c devices.Configuration) bool { return c.Ref == p.chosen })
	p.rows.Cursor = p.rows.Picked
	p.rows.Refresh()
}

func (p *Page) line(c devices.Configuration) look.Line {
	covers := c.Covers()
	if c.Selection.IsGeneral() && c.User == "" && c.Head != 0 {
		covers = "all other devices"
	}
	line := look.Line{Icon: Icon, Title: c.Title(), Detail: parts.Dotted(kindName(c.Ref.Kind), covers)}
	line.Badge, line.Color, line.BadgeIcon = parts.StateBadge(c.Entry)
	if p.overlapping[c.Ref] && line.Color != theme.ColorNameError {
		line.Badge = "overlaps"
		line.Color = theme.ColorNameWarning
		line.BadgeIcon = theme.WarningIcon()
	}
	return line
}

var serviceNames = map[model.Service]string{"": "Initial", model.MCPTT: "Voice", model.MCVideo: "Video", model.MCData: "Data"}

// kindName tells the kinds of configuration apart in a word.
func kindName(kind model.Kind) string { return serviceNames[kinds.Of(kind).Service] }

func (p *Page) nothingChosen() fyne.CanvasObject {
	switch {
	case !p.loaded:
		return parts.Spacer()
	case len(p.rows.Items) > 0:
		return look.Empty(Icon, "Choose a configuration",
			"An initial configuration tells a radio where the servers are. The others set what it can do in each service. "+
				"Each is for all radios, for a model, or for some serial numbers.")
	case len(p.all) > 0:
		return look.Empty(theme.SearchIcon(), "Nothing matches", "Try fewer words, or a whole IMEI to see what that radio gets.")
	}
	return look.Empty(Icon, "No device configuration yet",
		"A configuration is for all radios, for a model, or for some serial numbers. Create one, or pull or import those that you have.",
		p.Screen.Button("Create…", theme.ContentAddIcon(), p.New, p.Store.Writable))
}
