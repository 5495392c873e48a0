package pick

import (
	"cmp"
	"fmt"
	"strings"

	"fyne.io/fyne/v2"

	"mcadmin/forms"
	"mcadmin/forms/look"
	"mcadmin/internal/sipid"
	"mcadmin/model"
)

// One asks for one user, group or alias, by name or ID.
type One struct {
	*fyne.Container
	Entry  *look.Entry
	Target model.Target
	ID     string // empty until one is chosen

	directory *Directory
	known     []forms.Known
	matches   *fyne.Container
	changed   func()
	taken     func() // if set, called when a suggestion is chosen
	browse    *look.Button
}

// NewOne returns a picker that calls changed whenever the choice or its height may have changed.
func (d *Directory) NewOne(name string, target model.Target, changed func()) *One {
	p := &One{Entry: look.NewEntry(name, "Type a name or an ID"), Target: target, directory: d, matches: look.Column(0), changed: changed}
	p.browse = look.NewButton("Choose…", nil, func() { d.ChooseOne(p.canvas(), name, p.Target, p.take) })
	p.Container = look.Column(2, look.Row(0, p.Entry, p.browse), p.matches)
	p.Entry.OnChanged = p.typed
	p.Entry.OnKey = func(key fyne.KeyName) bool {
		if !look.IsEnter(key) || len(p.known) == 0 {
			return false
		}
		if !d.Knows(p.Target, p.ID) {
			p.take(p.known[0])
			return true
		}
		p.dropMatches() // the text is a whole name already
		p.changed()
		return false
	}
	return p
}

func (p *One) dropMatches() {
	p.known = nil
	p.matches.Objects = nil
}

func (p *One) canvas() fyne.Canvas { return fyne.CurrentApp().Driver().CanvasForObject(p.Entry) }

// Set shows a choice without reporting it.
func (p *One) Set(id, name string) {
	p.ID = id
	p.Entry.Load(cmp.Or(name, id))
}

func (p *One) typed(text string) {
	p.ID = "" // until it is a whole name or an ID
	if meanings := p.directory.meaning(p.Target, strings.TrimSpace(text)); len(meanings) == 1 && strings.TrimSpace(text) != "" {
		p.ID = meanings[0].ID
	}
	p.dropMatches()
	if strings.TrimSpace(text) != "" {
		p.known = p.directory.Complete(p.Target, text, 4)
	}
	for _, k := range p.known {
		if k.ID != strings.TrimSpace(text) {
			line := look.Line{Title: strings.TrimSpace(k.Name + "   " + k.ID)}
			p.matches.Objects = append(p.matches.Objects, look.NewTile(line, func() { p.take(k) }))
		}
	}
	p.changed()
}

func (p *One) take(k forms.Known) {
	p.Set(k.ID, k.Name)
	p.dropMatches()
	if p.taken != nil {
		p.taken()
	}
	p.changed()
}

// Several asks for any number of users, groups or aliases.
type Several struct {
	*fyne.Container
	IDs []string

	one    *One
	chosen *look.Text
	list   *fyne.Container
}

// NewSeveral returns a picker that calls changed whenever the choice or its height may have changed.
func (d *Directory) NewSeveral(name string, target model.Target, changed func()) *Several {
	p := &Several{one: d.NewOne(name, target, changed), chosen: look.Body("")}
	p.one.taken = func() { p.add(p.one.ID) }
	p.one.Entry.PlaceHolder = "Add by name or ID, then Enter"
	p.one.Entry.OnSubmitted = p.addText
	p.one.Entry.OnPaste = func(text string) bool {
		several := strings.ContainsAny(strings.TrimSpace(text), "\r\n")
		if several {
			p.addText(text)
		}
		return several
	}
	p.one.browse.OnTapped = func() {
		d.Choose(p.one.canvas(), name, target, p.IDs, func(chosen []forms.Known) { p.add(IDs(chosen)...) })
	}
	p.list = look.Row(0, p.chosen, look.NewButton("Clear", nil, p.clear).Quiet())
	p.list.Hide()
	p.Container = look.Column(2, p.list, p.one.Container)
	return p
}

// Finish returns the IDs, with whom the box still names. What it names in vain is an error, so that nothing typed is dropped.
func (p *Several) Finish() ([]string, error) {
	if strings.TrimSpace(p.one.Entry.Text) != "" {
		p.addText(p.one.Entry.Text)
	}
	if left := p.one.Entry.Text; left != "" {
		return nil, fmt.Errorf("“%s” is not chosen: pick it from the list, or empty the box", left)
	}
	return p.IDs, nil
}

// addText adds whom a text names, and leaves in the box what names nobody.
func (p *Several) addText(text string) {
	r := p.one.directory.resolve(p.one.Target, text)
	p.add(IDs(r.found)...)
	p.one.Entry.Load(strings.Join(r.left, "; "))
	for _, fault := range r.faults[:min(len(r.faults), 3)] {
		p.one.matches.Objects = append(p.one.matches.Objects, look.Help(fault))
	}
	p.one.changed()
}

func (p *Several) add(ids ...string) {
	for _, id := range ids {
		if !sipid.Contains(p.IDs, id) {
			p.IDs = append(p.IDs, id)
		}
	}
	p.one.Set("", "")
	p.one.dropMatches()
	p.show()
}

func (p *Several) clear() {
	if on := p.one.canvas(); on != nil {
		on.Focus(p.one.Entry) // the button is about to go
	}
	p.IDs = nil
	p.show()
}

func (p *Several) show() {
	names := make([]string, len(p.IDs))
	for i, id := range p.IDs {
		names[i] = cmp.Or(p.one.directory.Name(p.one.Target, id), id)
	}
	p.chosen.SetText(strings.Join(names, ", "))
	look.SetVisible(p.list, len(names) > 0)
	p.one.changed()
}
