package pick

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms"
	"mcadmin/forms/look"
	"mcadmin/internal/sipid"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/ui/internal/parts"
)

// listed is how many matches a picker lists.
const listed = 500

// Ticks is the picker: a list of users, groups or aliases with search, filters and ticks, which also takes pasted names.
type Ticks struct {
	*fyne.Container
	Search *look.Entry
	// Ticked holds what is ticked, in the order of ticking.
	Ticked []forms.Known
	// OnChanged, which may be nil, is called when the user changes the ticks.
	OnChanged func()

	directory *Directory
	target    model.Target
	have      sipid.Set // shown as ticked for good
	ticked    sipid.Set
	single    bool
	shown     []candidate
	more      bool
	anchor    int

	list                   *look.List
	organisation, category *look.Select
	filters                *fyne.Container
	summary, faults        *look.Text
	all                    *look.Button
}

// NewTicks returns a picker whose search box has a name. Those with some IDs are shown as being there already.
func (d *Directory) NewTicks(name string, target model.Target, have []string) *Ticks {
	t := &Ticks{directory: d, target: target, have: sipid.SetOf(have), ticked: sipid.Set{}, summary: look.Help("").OneLine(), faults: look.Help("")}
	t.faults.MaxLines = 3
	t.Search = look.NewSearch(searchName, func(string) { t.reload() })
	t.Search.Name = name
	t.Search.OnPaste = t.paste
	t.Search.OnKey = t.key
	t.list = look.NewList(true, func() int { return len(t.shown) }, t.line)
	t.list.OnPick = t.pick
	t.list.OnPickAll = t.tickAll
	t.all = look.NewButton("Tick all", nil, t.tickAll).Quiet()
	t.organisation = NewFilter("Organisation", "Any organisation", t.reload)
	t.category = NewFilter("Participant type", "Any type", t.reload)
	t.filters = look.Columns(t.organisation, t.category)
	look.SetVisible(t.filters, target != model.TargetAlias)
	look.SetVisible(t.category, target == model.TargetUser)
	organisations, types, _ := d.store.Workspace.FilterChoices(d.ctx) // without them the filters offer less
	t.organisation.Options = append(t.organisation.Options, organisations...)
	t.category.Options = append(t.category.Options, types...)
	top := parts.Above(look.Column(4, t.Search, t.filters, t.faults))
	t.Container = look.Frame(top, look.Panel(t.list), look.Row(0, t.summary, t.all))
	t.reload()
	return t
}

// Compact leaves out the filters and "Tick all", for a picker that is one part of a dialog.
func (t *Ticks) Compact() *Ticks {
	t.filters.Hide()
	t.all.Hide()
	return t
}

// Set ticks just some IDs and lists them first, without reporting it.
func (t *Ticks) Set(ids []string) {
	t.Ticked = nil
	t.ticked = sipid.Set{}
	for _, id := range ids {
		t.tick(forms.Known{ID: id, Name: t.directory.Name(t.target, id)})
	}
	t.reload()
}

func (t *Ticks) filter(limit int) workspace.Filter {
	return workspace.Filter{Text: t.Search.Text, Organisation: Filtered(t.organisation), ParticipantType: Filtered(t.category), Limit: limit}
}

// reload lists the matches. With no search or filter, the ticked come first.
func (t *Ticks) reload() {
	filter := t.filter(listed)
	t.shown, t.more = t.directory.search(t.target, filter)
	if filter.Text+filter.Organisation+filter.ParticipantType == "" {
		first := make([]candidate, len(t.Ticked))
		for i, k := range t.Ticked {
			first[i] = candidate{Known: k}
		}
		t.shown = append(first, slices.DeleteFunc(t.shown, func(c candidate) bool { return t.ticked.Has(c.ID) })...)
	}
	t.list.Cursor = -1
	t.list.ScrollToTop()
	t.show()
}

func (t *Ticks) show() {
	summary := look.Number(len(t.Ticked)) + " ticked"
	switch {
	case len(t.shown) == 0:
		summary += ". Nothing matches; Enter takes a whole ID."
	case t.more:
		summary += fmt.Sprintf(". The first %d matches are listed.", listed)
	}
	t.summary.SetText(summary)
	label := "Tick all"
	if len(t.shown) > 0 && t.allTicked() {
		label = "Untick all"
	}
	t.all.SetText(label)
	t.list.Refresh()
	look.Reflow(t.Container)
}

func (t *Ticks) allTicked() bool {
	return !slices.ContainsFunc(t.shown, func(c candidate) bool { return !t.ticked.Has(c.ID) && !t.have.Has(c.ID) })
}

func (t *Ticks) line(i int) look.Line {
	c := t.shown[i]
	ticked := t.ticked.Has(c.ID)
	line := look.Line{Icon: parts.TickIcon(ticked || t.have.Has(c.ID)), Title: cmp.Or(c.Name, c.ID), Detail: parts.Dotted(c.detail, c.ID)}
	line.Selected = ticked
	if t.single {
		line.Icon = theme.NavigateNextIcon()
	}
	if ticked {
		line.IconColor = theme.ColorNamePrimary
	}
	switch {
	case t.have.Has(c.ID):
		line.Badge = "already"
		line.Color = look.Muted
	case c.disabled:
		line.Badge = "disabled"
		line.Color = theme.ColorNameWarning
	case ticked && !t.directory.Knows(t.target, c.ID):
		line.Badge = "not known here"
		line.Color = theme.ColorNameWarning
	}
	return line
}

func (t *Ticks) tick(k forms.Known) {
	if t.single {
		t.Ticked = nil
		t.ticked = sipid.Set{}
	}
	if !t.have.Has(k.ID) && t.ticked.Add(k.ID) {
		t.Ticked = append(t.Ticked, k)
	}
}

func (t *Ticks) untick(gone ...candidate) {
	for _, c := range gone {
		delete(t.ticked, sipid.Key(c.ID))
	}
	t.Ticked = slices.DeleteFunc(t.Ticked, func(k forms.Known) bool { return !t.ticked.Has(k.ID) })
}

func (t *Ticks) changed() {
	t.show()
	if t.OnChanged != nil {
		t.OnChanged()
	}
}

// pick ticks or unticks on a click, the space bar or Enter. Arrow keys only move.
func (t *Ticks) pick(i int, how look.Pick) {
	switch {
	case how == look.PickOnly && !t.list.ByPointer:
		return
	case how == look.PickRange:
		anchor := min(t.anchor, len(t.shown)-1)
		for _, c := range t.shown[min(i, anchor) : max(i, anchor)+1] {
			t.tick(c.Known)
		}
	case t.ticked.Has(t.shown[i].ID):
		t.untick(t.shown[i])
	default:
		t.tick(t.shown[i].Known)
		t.anchor = i
	}
	t.changed()
}

// tickAll ticks every match, also those beyond the listed ones.
func (t *Ticks) tickAll() {
	if t.single {
		return
	}
	matches := t.shown
	if t.more {
		matches, _ = t.directory.search(t.target, t.filter(0))
	}
	if t.allTicked() {
		t.untick(matches...)
	} else {
		for _, c := range matches {
			t.tick(c.Known)
		}
	}
	t.changed()
}

func (t *Ticks) key(key fyne.KeyName) bool {
	switch {
	case key == fyne.KeyDown && len(t.shown) > 0:
		t.list.Cursor = 0
		fyne.CurrentApp().Driver().CanvasForObject(t.Search).Focus(t.list)
	case !look.IsEnter(key) || strings.TrimSpace(t.Search.Text) == "":
		return false
	default:
		r := t.directory.resolve(t.target, t.Search.Text)
		isUnknownID := len(r.found) == 1 && !t.directory.Knows(t.target, r.found[0].ID)
		if len(t.shown) > 0 && (len(r.found) == 0 || isUnknownID) { // the beginning of a name or an ID
			r = resolution{found: []forms.Known{t.shown[0].Known}}
		}
		t.take(r)
	}
	return true
}

// paste ticks what a list names. One name alone is searched for.
func (t *Ticks) paste(text string) bool {
	r := t.directory.resolve(t.target, text)
	if len(r.found)+len(r.left) < 2 {
		return false
	}
	t.take(r)
	return true
}

func (t *Ticks) take(r resolution) {
	for _, k := range r.found {
		t.tick(k)
	}
	faults := strings.Join(r.faults, " ")
	if len(r.faults) > 3 {
		faults = look.Number(len(r.left)) + " are not ticked, since they name nobody or several: " + strings.Join(r.left, ", ")
	}
	t.faults.Set(faults, theme.ColorNameError)
	t.Search.Load("")
	t.reload()
	t.changed()
}
