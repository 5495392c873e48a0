package plan

import (
	"slices"

	"mcadmin/internal/fleet"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/sipid"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// isOfAliasUser reports whether a change adds a user to an alias of the catalogue, or takes one from it.
func isOfAliasUser(change model.Change) bool {
	return change.Field.IsItem() && kinds.Is(change.Field, mark.AliasUsers) && change.Kind != model.Changed
}

// withoutAliasUsers leaves out the catalogue's side of each alias that a user gets or loses, since one line says both.
func (f fleets) withoutAliasUsers(changes []model.Change) (rest []model.Change) {
	for _, change := range changes {
		if !isOfAliasUser(change) {
			rest = append(rest, change)
			continue
		}
		user, alias := change.Field.Key(), aliasAround(change.Field)
		had, has := listsAlias(f.was, user, alias), listsAlias(f.is, user, alias)
		switch {
		case had == has, has != (change.Kind == model.Added):
			rest = append(rest, change)
		case has && f.was.LeadProfile(user) == nil:
			f.note(Membership, "{gets|get} the alias "+literal(alias), f.person(user))
		}
	}
	return rest
}

func aliasAround(f model.Field) string {
	for !f.IsZero() && !kinds.Is(f, mark.AliasCatalogue) {
		f = f.Parent()
	}
	if f.IsZero() {
		return ""
	}
	return f.Key()
}

func listsAlias(s *fleet.Snapshot, user, alias string) bool {
	return slices.ContainsFunc(s.Documents(user), func(f *workspace.Facts) bool { return sipid.Contains(f.Aliases, alias) })
}
