package forms

import (
	"cmp"
	"errors"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/sipid"
	"mcadmin/model"
)

// reach is whom a new rule applies to.
type reach int

const (
	reachMembers reach = iota
	reachNamed
	reachEverybody
)

// reachOption is one answer to the question whom a new rule applies to.
type reachOption struct {
	reach             reach
	label, help, stem string
}

var (
	groupReaches = []reachOption{
		{reachMembers, "All members of the group", "Nobody outside the group gets what the rule grants.", "members"},
		{reachNamed, "Named users", "Only those whom you name here, such as dispatchers.", "named-users"},
		{reachEverybody, "Everybody, strangers too", "Users who are not members also get what the rule grants.", "everybody"},
	}
	otherPartyReaches = []reachOption{
		{reachNamed, "Named users or groups", "The rule holds only towards those whom you name here. Name a group by its ID.", "named"},
		{reachEverybody, "Everybody", "The rule holds towards every user of the system.", "everybody"},
	}
)

// asksWho reports whether a list holds rules that would reach strangers unless told whom they are for.
func asksWho(list model.Field) bool { return reachesOf(list) != nil }

func reachesOf(list model.Field) []reachOption {
	switch {
	case !kinds.Is(list, mark.Rules):
	case !kinds.In(list, mark.MembersCondition).IsZero():
		return groupReaches
	case kinds.Holding(list).RulesNameOthers:
		return otherPartyReaches
	}
	return nil
}

// ruleDialog adds a rule, once it is said whom the rule is for.
type ruleDialog struct {
	form  *Form
	rules model.Field
	users []string

	dialog     *look.Dialog
	who        *look.Select
	name, user *look.Entry
	completer  *completer
	named      *fyne.Container // shown for reachNamed
	chosen     *fyne.Container
	help       *look.Text
}

func (f *Form) askForRule(rules model.Field) {
	d := &ruleDialog{form: f, rules: rules, help: look.Help(""), chosen: look.Column(0)}
	reaches := reachesOf(rules)
	labels := make([]string, len(reaches))
	for i, r := range reaches {
		labels[i] = r.label
	}
	d.who = look.NewSelect("Who it applies to", labels, func(string) { d.update(); d.focus() })
	d.who.Load(labels[0])
	d.user = look.NewEntry("Named users", "Add by name or ID, or paste many IDs")
	d.completer = f.newCompleter(d.user, kinds.In(rules, mark.NamedUsers).KeyField().Row(), func(id string) { d.take(id) })
	d.user.OnChanged = func(text string) { d.completer.suggest(text); d.update() }
	d.user.OnSubmitted = d.submitUser
	d.named = look.Column(2, d.chosen, d.user, d.completer.box)
	d.name = look.NewEntry("Name of the rule", "")
	d.name.OnSubmitted = func(string) { d.add() }
	content := look.Column(6, look.Strong("Who does it apply to?"), d.who, d.named, d.help, look.Strong("Name of the rule"), d.name)
	d.dialog = look.ShowDialog(f.options.Window.Canvas(), "Add a rule", fyne.NewSize(460, 0), content, "Cancel",
		look.NewButton("Add rule", nil, d.add).Primary())
	d.update()
	d.focus()
}

// focus puts the cursor where Enter leads on.
func (d *ruleDialog) focus() {
	entry := d.name
	if d.reach() == reachNamed {
		entry = d.user
	}
	d.form.options.Window.Canvas().Focus(entry)
}

// submitUser takes what was typed. With nothing typed, the list is complete.
func (d *ruleDialog) submitUser(text string) {
	if strings.TrimSpace(text) == "" {
		d.add()
		return
	}
	d.take(text)
}

func (d *ruleDialog) option() reachOption { return reachesOf(d.rules)[d.who.SelectedIndex()] }

func (d *ruleDialog) reach() reach { return d.option().reach }

// freeName returns a name that no rule has yet.
func (d *ruleDialog) freeName() string {
	stem := d.option().stem
	name := stem
	for n := 2; d.form.doc().Has(d.rules.Item(name)); n++ {
		name = stem + "-" + strconv.Itoa(n)
	}
	return name
}

func (d *ruleDialog) update() {
	const mostShown = 4
	color := look.Muted
	if d.reach() == reachEverybody {
		color = theme.ColorNameWarning
	}
	d.help.Set(d.option().help, color)
	d.name.SetPlaceHolder(d.freeName())
	d.chosen.Objects = nil
	if hidden := len(d.users) - mostShown; hidden > 0 {
		d.chosen.Add(look.Help(look.Number(hidden) + " more, and:"))
	}
	for _, id := range d.users[max(0, len(d.users)-mostShown):] {
		remove := look.NewButton("", theme.DeleteIcon(), func() {
			d.users = slices.DeleteFunc(d.users, func(other string) bool { return other == id })
			d.update()
		}).Quiet()
		d.chosen.Add(look.Row(0, look.Body(d.form.userTitle(d.rules, id)).OneLine(), remove))
	}
	look.SetVisible(d.named, d.reach() == reachNamed)
	d.dialog.Reflow()
}

func (d *ruleDialog) fail(err error) {
	d.help.Set(reason(err), theme.ColorNameError)
	d.dialog.Reflow()
}

// take adds typed or pasted IDs to the named users, and reports whether they all fit.
func (d *ruleDialog) take(text string) bool {
	ids := model.SplitIDs(text)
	for _, id := range ids {
		if _, err := model.ParseID(id); err != nil {
			d.fail(err)
			return false
		}
	}
	for _, id := range ids {
		if !sipid.Contains(d.users, id) {
			d.users = append(d.users, id)
		}
	}
	d.user.Load("")
	d.completer.suggest("")
	d.update()
	return true
}

func (d *ruleDialog) add() {
	if d.reach() == reachNamed && !d.take(d.user.Text) {
		return
	}
	if d.reach() == reachNamed && len(d.users) == 0 {
		d.fail(errors.New("name at least one user, or the rule would apply to everybody"))
		return
	}
	name := cmp.Or(strings.Join(strings.Fields(d.name.Text), "-"), d.freeName())
	rule := d.rules.Item(name)
	edits := []model.Edit{model.Add{List: d.rules, ID: name}}
	switch d.reach() {
	case reachMembers:
		edits = append(edits, model.Set{Field: kinds.In(rule, mark.MembersCondition), Value: "true"})
	case reachNamed:
		edits = append(edits, model.AddAll{List: kinds.In(rule, mark.NamedUsers), IDs: d.users})
	}
	if err := d.form.apply(model.Batch{What: "Add the rule " + name, Edits: edits}); err != nil {
		d.fail(err)
		return
	}
	d.dialog.Close()
	d.form.open(rule)
}

// userTitle returns the name of a user whom one of some rules may name, or else the ID.
func (f *Form) userTitle(rules model.Field, id string) string {
	return cmp.Or(f.nameOf(kinds.In(rules, mark.NamedUsers).KeyField().Row(), id), id)
}
