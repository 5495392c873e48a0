package editing

import (
	"errors"
	"slices"
	"strings"
	"sync"

	"mcadmin/internal/fleet"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/sipid"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// aliasChanges are the rights that edits have given or taken on one side, for the other to follow. It is safe for concurrent use.
type aliasChanges struct {
	mu                      sync.Mutex
	inProfiles, inCatalogue rightChanges
	renamed                 []aliasRenaming
}

type aliasRenaming struct {
	model.Redirect
	service model.Service
}

// aliasSide is what one document says of aliases.
type aliasSide struct {
	catalogued []string
	rights     map[aliasRight]aliasRight // by the keys of the IDs
}

func aliasSideOf(ref model.Ref, doc *model.Document) aliasSide {
	side := aliasSide{rights: map[aliasRight]aliasRight{}}
	service := kinds.Of(ref.Kind).Service
	note := func(user, alias string) {
		right := aliasRight{service, strings.Clone(user), strings.Clone(alias)}
		side.rights[aliasRight{service, sipid.Key(user), sipid.Key(alias)}] = right
	}
	for _, alias := range doc.Keys(kinds.Field(doc.Kind(), mark.Aliases)) {
		note(ref.ID, alias)
	}
	catalogue := kinds.Field(doc.Kind(), mark.AliasCatalogue)
	side.catalogued = doc.Keys(catalogue)
	for _, alias := range side.catalogued {
		for _, user := range doc.Keys(kinds.In(catalogue.Item(alias), mark.AliasUsers)) {
			note(user, alias)
		}
	}
	return side
}

func (s aliasSide) without(other aliasSide) (rest []aliasRight) {
	for key, right := range s.rights {
		if _, shared := other.rights[key]; !shared {
			rest = append(rest, right)
		}
	}
	return rest
}

// note compares what a document said of aliases with what it says now.
func (c *aliasChanges) note(ref model.Ref, before, after aliasSide) {
	c.mu.Lock()
	defer c.mu.Unlock()
	changes := &c.inCatalogue
	if fleet.IsProfile(ref.Kind) {
		changes = &c.inProfiles
	}
	gone, come := idsWithout(before.catalogued, after.catalogued), idsWithout(after.catalogued, before.catalogued)
	given, taken := after.without(before), before.without(after)
	if len(gone) == 1 && len(come) == 1 && len(given) == len(taken) { // its ID was changed, so its holders keep their settings
		c.renamed = append(c.renamed, aliasRenaming{model.Redirect{From: gone[0], To: come[0]}, kinds.Of(ref.Kind).Service})
	}
	changes.given = append(changes.given, given...)
	changes.taken = append(changes.taken, taken...)
}

func (c *aliasChanges) follow(tx *workspace.Tx) error {
	for _, redirect := range c.renamed {
		naming, err := tx.Naming(redirect.From)
		if err != nil {
			return err
		}
		err = tx.EditEach(workspace.Refs(naming), nil, func(ref model.Ref, doc *model.Document) error {
			if kinds.Of(ref.Kind).Service != redirect.service { // each service has a catalogue of its own
				return nil
			}
			return doc.Apply(redirect)
		})
		if err != nil {
			return err
		}
	}
	all := slices.Concat(c.inProfiles.given, c.inProfiles.taken, c.inCatalogue.given, c.inCatalogue.taken)
	if len(all) == 0 {
		return nil
	}
	users := make([]string, len(all))
	for i, right := range all {
		users[i] = right.user
	}
	s, err := loadAliasSides(tx, users)
	if err != nil {
		return err
	}
	toCatalogue := c.inProfiles
	toCatalogue.taken = slices.DeleteFunc(slices.Clone(toCatalogue.taken), func(right aliasRight) bool {
		holds := func(p *workspace.Facts) bool { return sipid.Contains(p.Aliases, right.alias) }
		return slices.ContainsFunc(s.Profiles(right.user, right.service), holds) // another of their profiles keeps it
	})
	return errors.Join(toCatalogue.writeCatalogues(tx, s), c.inCatalogue.writeProfiles(tx, s))
}
