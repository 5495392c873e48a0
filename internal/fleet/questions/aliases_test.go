package questions

import (
	"testing"

	"mcadmin/internal/fleet"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/workspace"
)

func TestListingAliasesReadsOnlyTheirHolders(t *testing.T) {
	const alias = "sip:port@roles.example.org"
	w, holder, bystander := fx.Workspace(t), fx.User("e1"), fx.User("e2")
	fx.Put(t, w, fx.New(holder, "FunctionalAliasList+="+alias), fx.New(bystander))
	all := fx.Must(FunctionalAliases(func(filter workspace.Filter) ([]*workspace.Facts, error) {
		found, err := fleet.SourceOf(t.Context(), w)(filter)
		for _, f := range found {
			if f.Ref == bystander {
				t.Errorf("%+v reads a user who has no alias", filter)
			}
		}
		return found, err
	}))
	if len(all) != 1 || all[0].ID != alias || len(all[0].Holders) != 1 || all[0].Holders[0].ID != holder.ID {
		t.Errorf("%+v", all)
	}
}
