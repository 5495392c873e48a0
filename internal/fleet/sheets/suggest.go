package sheets

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"

	"mcadmin/internal/sipid"
	"mcadmin/internal/workspace"
)

// hint is a field with the headings that other systems give it, the likeliest first and without spaces.
type hint struct{ field, headings string }

// The hints for whom a row is about, and for settings.
var (
	addressHints = []hint{
		{userID.Key, "sipaddress sipuri sipid msrtcsipprimaryuseraddress mcid login loginname loginid userlogin logon logonname username " +
			"samaccountname uid userprincipalname upn accountname benutzername benutzer identifiant email emailaddress mail"},
		{groupID.Key, "groupname talkgroup talkgroupname gruppe groupe"},
	}
	settingHints = []hint{
		{"Name", "displayname fullname employeename anzeigename nom"},
		{"Organisation", "agency company department dept abteilung"},
	}
)

// Suggestion is what a column probably holds.
type Suggestion struct {
	Column string // its [Column.Name]
	Field  *Field
}

// Suggest chooses fields for the columns whose headings are well known from other systems, and that nothing else explains.
// It is for a person to confirm: an import by itself never goes by such headings.
func (l *Layout) Suggest() (Choices, []Suggestion) {
	choices := l.choices
	choices.Columns = map[string]string{}
	maps.Copy(choices.Columns, l.choices.Columns)
	var made []Suggestion
	for _, known := range l.Tabs {
		if !known.Wanted || known.IsExport() {
			continue
		}
		for _, h := range slices.Concat(addressHints, settingHints) {
			tab := &Tab{Tab: known.Tab}
			tab.findHeadings(choices) // anew, since each choice may change its shape
			if s, found := tab.suggest(h); found {
				choices.Columns[s.Column] = s.Field.Key
				made = append(made, s)
			}
		}
	}
	return choices, made
}

func (t *Tab) suggest(h hint) (Suggestion, bool) {
	field, err := t.Shape.FindField(h.field)
	if err != nil || slices.ContainsFunc(t.Columns, func(c Column) bool { return c.Field == field }) {
		return Suggestion{}, false
	}
	if h.field == groupID.Key {
		field = groupID // which makes a roster or a list of groups, as the other columns have it
	}
	for heading := range strings.FieldsSeq(h.headings) {
		for _, column := range t.Columns {
			isOpen := !column.chosen && (column.Field == nil || column.unknown)
			if isOpen && strings.ReplaceAll(plain(column.Heading), " ", "") == heading {
				return Suggestion{Column: column.Name, Field: field}, true
			}
		}
	}
	return Suggestion{}, false
}

// UsualDomain returns the domain of most of a workspace's first users, or "" if it has none.
func UsualDomain(ctx context.Context, w *workspace.Workspace) (Domain, error) {
	const enough = 500
	users, err := w.List(ctx, workspace.Filter{Kind: userKinds()[0], Limit: enough})
	var usual Domain
	counts := map[Domain]int{}
	for _, user := range users {
		domain := Domain(sipid.Domain(user.Ref.ID))
		if strings.HasPrefix(user.Ref.ID, "tel:") {
			domain = "tel:"
		}
		counts[domain]++
		if counts[domain] > counts[usual] {
			usual = domain
		}
	}
	return usual, err
}

// SuggestDomain returns the domain that the bare names of a file probably have, or "" if it has none or nothing tells.
func (l *Layout) SuggestDomain(usual Domain) Domain {
	for _, tab := range l.Read() {
		bare := tab.BareID()
		if bare == "" {
			continue
		}
		if strings.HasPrefix(bare, "+") && phoneNumber.MatchString(bare) {
			return cmp.Or(usual, "tel:")
		}
		own, _ := ParseDomain(sipid.Domain(bare)) // an unfit one is none
		domain := cmp.Or(own, usual)
		if _, err := domain.Complete(bare); err == nil {
			return domain
		}
	}
	return ""
}
