package editing

import (
	"cmp"
	"slices"

	"mcadmin/internal/fleet"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// Difference is one setting or list item in which two documents differ, with what each has in words.
type Difference struct {
	Field       model.Field
	Label       string
	Left, Right string
}

// Differences compares two documents of one kind, in the order of the form's sections. It leaves out what tells
// any two apart, such as IDs and names, and compares the permissions of profiles as they are in force.
func Differences(left, right *model.Document) (all []Difference) {
	isProfile := fleet.IsProfile(left.Kind())
	var last model.Field
	for _, c := range model.Diff(left, right) {
		f := c.Field
		if f.IsZero() || c.Kind == model.Reordered || isOwn(f) || isProfile && f.Within(kinds.Field(left.Kind(), mark.Rules)) {
			continue
		}
		if !last.IsZero() && f.Within(last) { // the settings of an item that only one has
			continue
		}
		if d, differs := differenceOf(c, left, right); differs {
			all = append(all, d)
			last = d.Field
		}
	}
	if isProfile {
		for _, f := range workspace.Permissions(left.Kind()) {
			if a, b := left.Get(f), right.Get(f); a.Bool() != b.Bool() {
				all = append(all, Difference{f, f.Row().Label, f.Row().Display(a.Text), f.Row().Display(b.Text)})
			}
		}
	}
	sections := left.Table().Sections
	slices.SortStableFunc(all, func(a, b Difference) int {
		return slices.Index(sections, a.Field.Row().Section) - slices.Index(sections, b.Field.Row().Section)
	})
	return all
}

// isOwn reports whether a field says whose the document is, or only how something is shown.
func isOwn(f model.Field) bool {
	if f.Row().Technical || kinds.Is(f, mark.ShownName) {
		return true
	}
	for ; !f.IsZero(); f = f.Parent() {
		if f.Row().Identity || f.Row().ReadOnly || kinds.Is(f, mark.Personal) || kinds.Is(f, mark.OfThisCopy) {
			return true
		}
	}
	return false
}

func differenceOf(c model.Change, left, right *model.Document) (d Difference, differs bool) {
	f := c.Field
	d = Difference{f, c.Label, c.Before, c.After}
	switch {
	case c.Kind != model.Changed:
		d.Left, d.Right = presence(left, f, c.Before), presence(right, f, c.After)
	case f.Row().IsContainer():
	case left.Get(f).Text == right.Get(f).Text: // one spells out the default
		return d, false
	case f.Row().Refers != "":
		d.Left, d.Right = cmp.Or(nameBeside(left, f), c.Before), cmp.Or(nameBeside(right, f), c.After)
	}
	return d, true
}

// presence describes an item, or gives a dash for the document that lacks it.
func presence(doc *model.Document, item model.Field, described string) string {
	if !doc.Has(item) {
		return "—"
	}
	if key := item.KeyField(); item.IsItem() && !key.IsZero() {
		return cmp.Or(nameBeside(doc, key), described, item.Key())
	}
	return cmp.Or(described, "Yes")
}

func nameBeside(doc *model.Document, id model.Field) string {
	return doc.Get(kinds.ShownNameBeside(id)).Text
}

// CopyAcross gives one document what another has at a field. A membership or alias changes on both of its sides.
func CopyAcross(tx *workspace.Tx, from, to model.Ref, field model.Field) error {
	source, err := tx.Document(from)
	if err != nil {
		return err
	}
	var edit model.Edit = itemCopy{field, source}
	switch value := source.Get(field); {
	case field.InForce():
		edit = model.Set{Field: field, Value: value.Text}
	case field.IsItem() && kinds.Is(field, mark.Groups) && !value.Present:
		edit = Leaving(to.Kind, []string{field.Key()}, "")
	case field.IsItem():
	case field.Row().Refers != "" && value.Present:
		edit = kinds.Pointing(field, value.Text, nameBeside(source, field))
	default:
		edit = model.Restore{Field: field, From: source}
	}
	if err := EditAll(tx, []model.Ref{to}, []model.Edit{edit}, nil); err != nil || !kinds.Is(field, mark.Groups) {
		return err
	}
	return copySeats(tx, from.ID, to.ID, field.Key())
}
