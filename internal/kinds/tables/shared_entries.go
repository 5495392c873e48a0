package tables

import (
	"slices"

	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/kinds/schema"
)

var idLabels = map[schema.Target]string{userID: "User ID", groupID: "Group ID", aliasID: "Functional alias", "": "Address"}

func shownName() *row {
	return text("display-name", "Name", "What people see in place of the ID.").means(mark.ShownName)
}

// entry is a profile's or service configuration's way to name a user, a group, an alias or a server.
func entry(name string, target schema.Target, label, help string, additions ...*row) *row {
	return box(name, label, help,
		indexAttribute(),
		pointer(schema.EntryID, target, idLabels[target], "The address by which the system knows it.").required(),
		shownName().with(languageAttribute()).admits(schema.AnyAttributes),
		anyExt(additions...))
}

// entries is the container of a list of entries.
func entries(name string, item *row) *row {
	return wrapper(name, languageAttribute(), indexAttribute(), item.list(schema.EntryID).needed(), anyExt()).anyOrder()
}

var (
	groupChoices = []schema.Choice{option(schema.SelectedGroup, "The selected group"), option(schema.FixedGroup, "Always the group below")}
	userChoices  = []schema.Choice{option(schema.ChosenUser, "The user chooses"), option(schema.FixedUser, "Always the user below")}
)

func entryInfo(label, help string, choices []schema.Choice) *row {
	r := choice("entry-info", label, help, choices...).attribute()
	r.Grammar.Values = []string{schema.SelectedGroup, schema.FixedGroup, schema.ChosenUser, schema.FixedUser}
	return r
}

// profileEntry is an entry as profiles have it, with the attribute that says how it is chosen.
func profileEntry(name string, target schema.Target, label, help string, additions ...*row) *row {
	r := entry(name, target, label, help, additions...)
	r.at("@index").Needed = name == schema.Entry
	info := entryInfo("How it is chosen", "Has a meaning only in emergency targets.", slices.Concat(groupChoices, userChoices))
	r.children = slices.Insert(r.children, 1, info.technical())
	return r
}

// profileList is a container of entries. The marks go on its items.
func profileList(name string, target schema.Target, label, help string, marks ...mark.Mark) *row {
	return entries(name, profileEntry(schema.Entry, target, label, help).means(marks...))
}

// mayBeEmpty is for a container of entries that has to be there, though it need not name anybody.
func (r *row) mayBeEmpty() *row {
	r.at(schema.Entry).optional()
	return r
}

// serverEntry is an entry of which only the address matters.
func serverEntry(name, label, help string) *row {
	r := profileEntry(name, "", label, help).quiet()
	r.at(schema.EntryID).worded(label, help)
	r.at("display-name").technical()
	return r
}

// emergencyTarget is the entry that says whom an emergency reaches, with the two ways of choosing that fit there.
func emergencyTarget(target schema.Target, marks ...mark.Mark) *row {
	info := entryInfo("Which group", "The group that is selected on the radio, or always the same one.", groupChoices)
	help := "Used when it is fixed, and when no group is selected."
	if target == userID {
		info = entryInfo("Which user", "Somebody whom the user picks, or always the same one.", userChoices)
		help = "Used when it is fixed, and when the user picks nobody."
	}
	r := profileEntry(schema.Entry, target, "Target", "Whom it reaches.").quiet().required().means(marks...)
	*r.at("@entry-info") = *info.initial(info.Choices[0].Value).means(mark.TargetChoice)
	r.at(schema.EntryID).means(mark.TargetID).Help = help
	return r
}
