package ui

import (
	"cmp"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"mcadmin/forms"
	"mcadmin/forms/look"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// directory answers from the workspace's indexes, quickly enough for the window's goroutine. A fault gives no answer, and shows elsewhere.
type directory struct {
	s     *shell
	names map[string]string
}

var targetKinds = map[model.Target]model.Kind{model.TargetUser: model.KindProfile, model.TargetGroup: model.KindGroup}

// Complete implements forms.Directory.
func (d *directory) Complete(target model.Target, text string, limit int) (known []forms.Known) {
	if service := d.s.service; target == model.TargetAlias && service != nil {
		for _, id := range service.Keys(service.Table().MustField("functional-alias-list")) {
			if len(known) < limit && strings.Contains(strings.ToLower(id), strings.ReplaceAll(strings.ToLower(text), " ", "-")) {
				known = append(known, forms.Known{ID: id})
			}
		}
	}
	if target == model.TargetAlias {
		return known
	}
	entries, _, _ := d.s.w.Search(d.s.jobs.ctx, workspace.Filter{Kind: targetKinds[target], Text: text, Limit: limit})
	for _, e := range entries {
		if e.Head != 0 && (len(known) == 0 || known[len(known)-1].ID != e.Ref.ID) {
			known = append(known, forms.Known{ID: e.Ref.ID, Name: e.Name})
		}
	}
	return known
}

// Name implements forms.Directory.
func (d *directory) Name(target model.Target, id string) string {
	name, cached := d.names[string(target)+id]
	if cached || target == model.TargetAlias {
		return name
	}
	if entries, _ := d.s.w.List(d.s.jobs.ctx, workspace.Filter{Kind: targetKinds[target], IDs: []string{id}, Order: workspace.Unsorted, Limit: 1}); len(entries) > 0 {
		name = entries[0].Name
	}
	if d.names == nil {
		d.names = map[string]string{}
	}
	d.names[string(target)+id] = name
	return name
}

// picker asks for one user, group or alias, by name or ID.
type picker struct {
	*fyne.Container
	entry  *look.Entry
	target model.Target
	id     string // empty until one is chosen
	taken  func() // if set, called when a suggestion is chosen
}

// newPicker calls changed whenever the choice or the picker's height may have changed.
func (s *shell) newPicker(name string, target model.Target, changed func()) *picker {
	matches := look.Column(0)
	p := &picker{entry: look.NewEntry(name, "Type a name or an ID"), target: target}
	p.Container = look.Column(2, p.entry, matches)
	var known []forms.Known
	take := func(k forms.Known) {
		p.set(k.ID, k.Name)
		known, matches.Objects = nil, nil
		if p.taken != nil {
			p.taken()
		}
		changed()
	}
	p.entry.OnChanged = func(text string) {
		p.id, _ = model.ParseID(text) // empty while it is only a name
		known, matches.Objects = nil, nil
		if strings.TrimSpace(text) != "" {
			known = s.directory.Complete(p.target, text, 4)
		}
		for _, k := range known {
			if k.ID != p.id {
				matches.Objects = append(matches.Objects, look.NewTile(look.Line{Title: strings.TrimSpace(k.Name + "   " + k.ID)}, func() { take(k) }))
			}
		}
		changed()
	}
	p.entry.OnKey = func(key fyne.KeyName) bool {
		if look.IsEnter(key) && len(matches.Objects) > 0 && p.id == "" {
			take(known[0])
			return true
		}
		return false
	}
	return p
}

func (p *picker) set(id, name string) {
	p.id = id
	p.entry.Load(cmp.Or(name, id))
}

// severalPicker asks for any number of users or groups.
type severalPicker struct {
	*fyne.Container
	ids []string
}

func (s *shell) newSeveralPicker(name string, target model.Target, changed func()) *severalPicker {
	several, chosen := &severalPicker{}, look.Body("")
	var one *picker
	var list *fyne.Container
	show := func() {
		names := make([]string, len(several.ids))
		for i, id := range several.ids {
			names[i] = cmp.Or(s.directory.Name(target, id), id)
		}
		chosen.SetText(strings.Join(names, ", "))
		look.SetVisible(list, len(names) > 0)
		changed()
	}
	add := func(ids ...string) {
		for _, id := range ids {
			if _, err := model.ParseID(id); err == nil && !slices.Contains(several.ids, id) {
				several.ids = append(several.ids, id)
			}
		}
		one.set("", "")
		show()
	}
	one = s.newPicker(name, target, changed)
	one.taken = func() { add(one.id) }
	one.entry.PlaceHolder = "Add by name or ID, then Enter"
	one.entry.OnSubmitted = func(text string) { add(model.SplitIDs(text)...) }
	list = look.Row(0, chosen, look.NewButton("Clear", nil, func() { s.canvas().Focus(one.entry); several.ids = nil; show() }).Quiet())
	list.Hide()
	several.Container = look.Column(2, list, one.Container)
	return several
}
