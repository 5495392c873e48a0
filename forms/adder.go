package forms

import (
	"fmt"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/sipid"
	"mcadmin/model"
)

// adder adds items to a list: by a typed, chosen or pasted ID, or by a button where items have none.
type adder struct {
	form      *Form
	list      model.Field
	object    *fyne.Container
	entry     *look.Entry // nil where a button does it all
	button    *look.Button
	hint      *look.Text
	completer *completer
	picker    picker // nil where the items are no users, groups or aliases
	reflow    func()
}

func (f *Form) newAdder(list model.Field, reflow func()) *adder {
	a := &adder{form: f, list: list, hint: look.Help(""), reflow: reflow}
	row := list.Row()
	if asksWho(list) {
		a.button = look.NewButton("Add a rule…", theme.ContentAddIcon(), func() { f.askForRule(list) })
	} else if row.Key == "" {
		a.button = look.NewButton("Add "+strings.ToLower(row.Label), theme.ContentAddIcon(), a.addBlank)
	}
	if a.button != nil {
		a.object = look.Column(2, look.Row(-1, a.button), a.hint)
		return a
	}
	key := list.KeyField().Row()
	placeholder := "Type one to add"
	if key.Refers != "" {
		placeholder = "Add by name or ID, or paste many"
	}
	a.entry = look.NewEntry("Add to "+row.Label, placeholder)
	a.completer = f.newCompleter(a.entry, key, func(id string) { a.add([]string{id}) })
	a.entry.OnChanged = func(text string) { a.completer.suggest(text); a.say("", look.Muted) }
	a.picker = f.pickerFor(key)
	a.entry.OnSubmitted = a.addText
	a.entry.OnPaste = func(text string) bool {
		several := strings.ContainsAny(strings.TrimSpace(text), "\r\n") || len(a.split(text)) > 1 && strings.Contains(text, ":")
		if several {
			a.addText(text)
		}
		return several
	}
	a.button = look.NewButton("Add", theme.ContentAddIcon(), func() { a.addText(a.entry.Text) })
	choose := look.NewButton("Choose…", nil, a.choose)
	look.SetVisible(choose, a.picker != nil)
	a.object = look.Column(2, look.Row(0, a.entry, a.button, choose), a.hint, a.completer.box)
	return a
}

func (a *adder) target() model.Target { return a.list.KeyField().Row().Refers }

func (a *adder) choose() {
	var have []string
	if !a.form.isMany() { // of several, the others may lack what the first has
		have = a.form.doc().Keys(a.list)
	}
	a.picker.Choose(a.form.options.Window.Canvas(), "Add to "+a.list.Row().Label, a.target(), have, func(chosen []Known) { a.add(idsOf(chosen)) })
}

func idsOf(known []Known) []string {
	ids := make([]string, len(known))
	for i, k := range known {
		ids[i] = k.ID
	}
	return ids
}

// addText adds what is typed or pasted. If a name in it is not known, nothing is added, and the text stays to be mended.
func (a *adder) addText(text string) {
	if a.picker == nil {
		a.add(a.split(text))
		return
	}
	found, faults := a.picker.Resolve(a.target(), text)
	if faults == nil {
		a.add(idsOf(found))
		return
	}
	a.entry.Load(strings.Join(strings.FieldsFunc(text, func(r rune) bool { return r == '\n' || r == '\r' }), "; "))
	a.say("Nothing was added. "+strings.Join(faults[:min(len(faults), 3)], " "), theme.ColorNameError)
}

// adding returns the edit that adds items, each with its name where the list has a place for one.
func (a *adder) adding(keys []string) model.Edit {
	add := model.AddAll{List: a.list, IDs: keys}
	names := itemNames{list: a.list, byKey: map[string]string{}}
	for _, key := range keys {
		if name := a.form.nameOf(a.list.KeyField().Row(), key); name != "" {
			names.byKey[sipid.Key(key)] = name
		}
	}
	if len(names.byKey) == 0 || kinds.PathIn(a.list, mark.ShownName) == "" {
		return add
	}
	return model.Batch{What: add.String(), Edits: []model.Edit{add, names}}
}

// itemNames is the edit that gives names to those of some items that have none.
type itemNames struct {
	list  model.Field
	byKey map[string]string
}

func (n itemNames) String() string { return "Name the new items of " + n.list.Label() }

func (n itemNames) ApplyTo(d *model.Document) error {
	path := kinds.PathIn(n.list, mark.ShownName)
	for _, item := range d.Items(n.list) {
		if name := n.byKey[sipid.Key(item.Field.Key())]; name != "" && item.Get(path).Text == "" {
			if err := item.Set(path, name); err != nil {
				return err
			}
		}
	}
	return nil
}

func (a *adder) settle() {}

func (a *adder) unsaved() string {
	if a.entry == nil || strings.TrimSpace(a.entry.Text) == "" {
		return ""
	}
	return fmt.Sprintf("“%s” is typed, but has not been added to “%s”.", shorten(a.entry.Text, 60), a.list.Row().Label)
}

func (a *adder) discard() { a.entry.SetText("") }

func (a *adder) cursor() fyne.Focusable { return a.focus() }

func (a *adder) focus() fyne.Focusable {
	if a.entry == nil {
		return a.button
	}
	return a.entry
}

func (a *adder) onFocus(reveal func()) {
	a.button.OnFocus = reveal
	if a.entry != nil {
		a.entry.OnFocus = func(focused bool) {
			if focused {
				reveal()
			}
		}
	}
}

// split cuts pasted text into keys: a line each, or for IDs wherever there is space or a comma between them.
func (a *adder) split(text string) []string {
	if a.list.KeyField().Row().Refers != "" {
		return model.SplitIDs(text)
	}
	return strings.FieldsFunc(text, func(r rune) bool { return r == '\n' || r == '\r' })
}

func (a *adder) add(keys []string) {
	if len(keys) == 0 {
		a.say("Type what to add first.", theme.ColorNameError)
		return
	}
	for _, key := range keys {
		if _, err := a.list.KeyField().Row().Parse(key); err != nil {
			a.say(fmt.Sprintf("Nothing was added: “%s” does not fit. %s", shorten(key, 60), reason(err)), theme.ColorNameError)
			return
		}
	}
	before := len(a.form.doc().Items(a.list))
	if err := a.form.apply(a.adding(keys)); err != nil {
		a.say(reason(err), theme.ColorNameError)
		return
	}
	a.entry.Load("")
	a.completer.suggest("")
	switch added := len(a.form.doc().Items(a.list)) - before; {
	case added == 0 && !a.form.isMany():
		a.say("That is in the list already.", theme.ColorNameWarning)
	case len(keys) > 1:
		a.say(fmt.Sprintf("Added %s; %s in the list already.", look.Number(added), look.Number(len(keys)-added)), look.Muted)
	default:
		a.say("", look.Muted)
	}
}

func (a *adder) addBlank() {
	if err := a.form.apply(model.Add{List: a.list}); err != nil {
		a.say(reason(err), theme.ColorNameError)
	} else if items := a.form.doc().Items(a.list); len(items) > 0 {
		a.form.open(items[len(items)-1].Field)
	}
}

func (a *adder) say(text string, color fyne.ThemeColorName) {
	a.hint.Set(text, color)
	a.reflow()
}
