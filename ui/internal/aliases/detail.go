package aliases

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/internal/fleet"
	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/fleet/questions"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/sipid"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/ui/internal/parts"
)

// detail shows one alias, with a row for each user that stands for both profile and catalogue.
type detail struct {
	page   *Page
	alias  questions.FunctionalAlias
	ticked map[string]bool

	title, subline, count *look.Text
	settings, remove      *look.Button
	list                  *look.List
	notices, content      *fyne.Container
}

func newDetail(p *Page) *detail {
	d := &detail{page: p, ticked: map[string]bool{}, title: look.Title(""), subline: look.Help(""), count: look.Strong(""), notices: look.Column(4)}
	button := func(label string, icon fyne.Resource, run func()) *look.Button {
		return p.Screen.Button(label, icon, run, p.Store.Writable)
	}
	d.settings = look.NewButton("Settings", theme.SettingsIcon(), d.openSettings)
	d.remove = button("Remove", theme.DeleteIcon(), d.removeTicked)
	d.list = look.NewList(true, func() int { return len(d.alias.Holders) }, d.line)
	d.list.IconToggles = true
	d.list.OnPick = d.pick
	header := parts.Header(look.Row(0, look.Column(0, d.title, d.subline), d.settings,
		button("Change ID…", nil, func() { p.askNewID(d.alias.ID) }), button("Retire…", nil, func() { p.retire(d.alias.ID) })))
	tools := look.Row(0, d.count, d.remove, button("Add…", theme.ContentAddIcon(), d.add).Primary())
	help := look.Help("Adding or removing a user changes both their profile and the catalogue. Tick a user to remove them; click to open them.")
	d.content = look.Frame(header, look.Pad(12, look.Frame(parts.Above(look.Column(look.Gap, d.notices, tools, help)), look.Panel(d.list), nil)), nil)
	return d
}

func (d *detail) show(a questions.FunctionalAlias) {
	if !sipid.Same(a.ID, d.alias.ID) {
		clear(d.ticked)
		d.list.ScrollToTop()
	}
	d.alias = a
	var services []string
	for _, service := range a.Catalogued {
		services = append(services, fleet.ServiceName(service))
	}
	takeover := ""
	if a.Takeover {
		takeover = "can be taken over"
	}
	d.title.SetText(editing.AliasName(a.ID))
	d.subline.SetText(parts.Dotted(a.ID, strings.Join(services, ", "), takeover))
	d.count.SetText(look.Count(len(a.Holders), "user") + " may take it")
	look.SetVisible(d.settings, a.Catalogued != nil)
	d.page.Screen.Release(d.notices)
	d.notices.Objects = d.faults()
	d.showTicks()
}

func (d *detail) showTicks() {
	d.page.Screen.Release(d.remove)
	look.SetVisible(d.remove, len(d.tickedHolders()) > 0)
	d.list.Refresh()
	look.Reflow(d.content)
}

func (d *detail) faults() (notices parts.Objects) {
	p, id := d.page, d.alias.ID
	notice := func(text, verb string, mend func(*workspace.Tx) error) {
		button := p.Screen.Button(verb, nil, func() { p.Store.Update(verb+": "+editing.AliasName(id), mend, nil) }, p.Store.Writable)
		notices = append(notices, look.Notice(theme.ColorNameWarning, theme.WarningIcon(), text, button))
	}
	for _, service := range d.alias.Missing {
		notice("The "+fleet.ServiceName(service)+" catalogue does not have this alias, so nobody can take it there.", "Add to the catalogue",
			func(tx *workspace.Tx) error { return editing.CatalogueAlias(tx, service, id) })
	}
	if users := d.alias.OutOfStep(); users != nil {
		notice("Profile and catalogue disagree for "+look.Count(len(users), "user")+", who cannot take it until both agree.", "Let them take it",
			func(tx *workspace.Tx) error { return editing.GiveAliases(tx, users, []string{id}) })
	}
	return notices
}

func (d *detail) line(i int) look.Line {
	h := d.alias.Holders[i]
	line := look.Line{Icon: parts.TickIcon(d.ticked[h.ID]), Title: h.Name, Detail: h.ID, Selected: d.ticked[h.ID], Color: theme.ColorNameWarning}
	switch {
	case h.ProfileLacks:
		line.Badge = "not in their profile"
	case h.CatalogueLacks:
		line.Badge = "not in the catalogue"
	case !h.Loaded:
		line.Badge = "not loaded"
		line.Color = look.Muted
	}
	return line
}

func (d *detail) pick(i int, how look.Pick) {
	id := d.alias.Holders[i].ID
	switch {
	case how == look.PickToggle, how == look.PickRange:
		d.ticked[id] = !d.ticked[id]
		d.showTicks()
	case how == look.PickOpen || d.list.ByPointer:
		d.page.Go.OpenUser(id)
	}
}

func (d *detail) tickedHolders() []questions.AliasHolder {
	return slices.DeleteFunc(slices.Clone(d.alias.Holders), func(h questions.AliasHolder) bool { return !d.ticked[h.ID] })
}

func (d *detail) add() {
	var have []string
	for _, h := range d.alias.Holders {
		if !h.ProfileLacks && !h.CatalogueLacks {
			have = append(have, h.ID)
		}
	}
	d.page.People.AddHolders(d.alias.ID, have)
}

func (d *detail) removeTicked() {
	var users, names []string
	for _, h := range d.tickedHolders() {
		users = append(users, h.ID)
		names = append(names, h.Name)
	}
	alias := d.alias.ID
	d.page.Store.Update("Take "+editing.AliasName(alias)+" from "+fleet.NameFew(names), func(tx *workspace.Tx) error {
		return editing.TakeAliases(tx, users, []string{alias})
	}, func() { clear(d.ticked) })
}

func (d *detail) openSettings() {
	system := fleet.SystemRef(d.alias.Catalogued[0])
	d.page.Go.OpenDocument(system, entryOf(system, d.alias.ID))
}

func entryOf(system model.Ref, alias string) model.Field {
	return kinds.Field(system.Kind, mark.AliasCatalogue).Item(alias)
}
