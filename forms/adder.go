package forms

import (
	"fmt"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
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
		placeholder = "Add by name or ID, or paste many IDs"
	}
	a.entry = look.NewEntry("Add to "+row.Label, placeholder)
	a.completer = f.newCompleter(a.entry, key, func(id string) { a.add([]string{id}) })
	a.entry.OnChanged = func(text string) { a.completer.suggest(text); a.say("", look.Muted) }
	a.entry.OnSubmitted = func(text string) { a.add(a.split(text)) }
	a.entry.OnPaste = func(text string) bool {
		ids := a.split(text)
		if len(ids) > 1 {
			a.add(ids)
		}
		return len(ids) > 1
	}
	a.button = look.NewButton("Add", theme.ContentAddIcon(), func() { a.add(a.split(a.entry.Text)) })
	a.object = look.Column(2, look.Row(0, a.entry, a.button), a.hint, a.completer.box)
	return a
}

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
	if err := a.form.apply(model.AddAll{List: a.list, IDs: keys}); err != nil {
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
