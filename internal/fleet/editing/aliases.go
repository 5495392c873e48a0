package editing

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"

	"mcadmin/internal/fleet"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/sipid"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// AliasName makes a name of a functional alias's ID, since a catalogue holds none: Pump Operator for sip:pump-operator@example.org.
func AliasName(id string) string {
	_, address, _ := strings.Cut(id, ":")
	local, _, _ := strings.Cut(address, "@")
	words := strings.FieldsFunc(local, func(r rune) bool { return r == '-' || r == '_' || r == '.' })
	for i, word := range words {
		letters := []rune(word)
		letters[0] = unicode.ToUpper(letters[0])
		words[i] = string(letters)
	}
	return strings.Join(words, " ")
}

// aliasRight is one user's right to one alias in one service. Its two sides are the profile and the catalogue.
type aliasRight struct {
	service     model.Service
	user, alias string
}

// rightChanges are rights to give and to take.
type rightChanges struct{ given, taken []aliasRight }

func loadAliasSides(tx *workspace.Tx, users []string) (*fleet.Snapshot, error) {
	s := fleet.NewSnapshot(tx.Facts)
	return s, errors.Join(s.Load(workspace.Filter{Category: workspace.System}), s.LoadPeople(users))
}

// listChange is what one list of one document gains, with the names, and loses.
type listChange struct {
	list  model.Field
	added map[string]string
	gone  []string
}

// listChanges holds them by document and by the list's path.
type listChanges map[model.Ref]map[string]*listChange

func (l listChanges) of(ref model.Ref, list model.Field) *listChange {
	if l[ref] == nil {
		l[ref] = map[string]*listChange{}
	}
	if l[ref][list.String()] == nil {
		l[ref][list.String()] = &listChange{list: list, added: map[string]string{}}
	}
	return l[ref][list.String()]
}

func (l listChanges) write(tx *workspace.Tx) error {
	return editAgainstBase(tx, sortedRefs(l), func(ref model.Ref, doc, base *model.Document) error {
		for _, path := range slices.Sorted(maps.Keys(l[ref])) {
			c := l[ref][path]
			if err := reinstate(doc, base, c.list, slices.Collect(maps.Keys(c.added))); err != nil {
				return err
			}
			if err := doc.Apply(AddNamed(c.list, c.added, ""), removal{c.list, c.gone}); err != nil {
				return err
			}
		}
		return nil
	})
}

func (c rightChanges) writeCatalogues(tx *workspace.Tx, s *fleet.Snapshot) error {
	changes := listChanges{}
	usersOf := func(right aliasRight) *listChange {
		system := s.System(right.service)
		if system == nil || system.Alias(right.alias) == nil {
			return nil
		}
		return changes.of(system.Ref, kinds.In(system.Field(mark.AliasCatalogue).Item(right.alias), mark.AliasUsers))
	}
	for _, right := range c.given {
		if users := usersOf(right); users != nil {
			users.added[right.user] = ""
			if profile := s.Profile(right.user, right.service); profile != nil {
				users.added[right.user] = profile.Name
			}
		} else if s.System(right.service) != nil {
			tx.Warn("The catalogue has no alias " + right.alias + ", so nobody can take it yet.")
		}
	}
	for _, right := range c.taken {
		if users := usersOf(right); users != nil {
			users.gone = append(users.gone, right.user)
		}
	}
	return changes.write(tx)
}

func (c rightChanges) writeProfiles(tx *workspace.Tx, s *fleet.Snapshot) error {
	changes := listChanges{}
	each := func(rights []aliasRight, change func(*listChange, string)) {
		for _, right := range rights {
			for _, profile := range s.Profiles(right.user, right.service) {
				if list := profile.Field(mark.Aliases); !list.IsZero() && !profile.Opaque {
					change(changes.of(profile.Ref, list), right.alias)
				}
			}
		}
	}
	each(c.given, func(list *listChange, alias string) { list.added[alias] = AliasName(alias) })
	each(c.taken, func(list *listChange, alias string) { list.gone = append(list.gone, alias) })
	return changes.write(tx)
}

func (c rightChanges) writeBoth(tx *workspace.Tx, s *fleet.Snapshot) error {
	return errors.Join(c.writeProfiles(tx, s), c.writeCatalogues(tx, s))
}

// GiveAliases lets users take functional aliases, in their profiles and in the catalogue of each service that has the alias.
func GiveAliases(tx *workspace.Tx, users, aliases []string) error {
	s, err := loadAliasSides(tx, users)
	if err != nil {
		return err
	}
	var changes rightChanges
	for _, alias := range aliases {
		offering := slices.DeleteFunc(kinds.Services(), func(service model.Service) bool {
			return s.System(service) == nil || s.System(service).Alias(alias) == nil
		})
		for _, user := range users {
			changes.given = append(changes.given, rightsTo(s, user, alias, offering)...)
		}
	}
	return changes.writeBoth(tx, s)
}

// rightsTo returns a user's right to an alias in each service that offers it and that they use. Failing that, it is in their first service.
func rightsTo(s *fleet.Snapshot, user, alias string, offering []model.Service) (rights []aliasRight) {
	for _, service := range offering {
		if profile := s.Profile(user, service); profile != nil {
			rights = append(rights, aliasRight{service, profile.Ref.ID, alias})
		}
	}
	if rights != nil {
		return rights
	}
	return []aliasRight{{slices.Concat(s.Services(user), offering, kinds.Services())[0], user, alias}}
}

// TakeAliases ends users' right to functional aliases, in their profiles and in every catalogue.
func TakeAliases(tx *workspace.Tx, users, aliases []string) error {
	s, err := loadAliasSides(tx, users)
	if err != nil {
		return err
	}
	var changes rightChanges
	for _, service := range kinds.Services() {
		for _, user := range users {
			for _, id := range s.Person(user) {
				for _, alias := range aliases {
					changes.taken = append(changes.taken, aliasRight{service, id, alias})
				}
			}
		}
	}
	return changes.writeBoth(tx, s)
}

// CatalogueAlias adds a functional alias to a service's catalogue, and lists there those whose profiles have it already.
func CatalogueAlias(tx *workspace.Tx, service model.Service, alias string) error {
	system := fleet.SystemRef(service)
	err := tx.Edit(system, model.Add{List: kinds.Field(system.Kind, mark.AliasCatalogue), ID: alias})
	if err != nil {
		return fmt.Errorf("the alias %s: %w", alias, err)
	}
	profiles, err := tx.Facts(workspace.Filter{Kind: fleet.ProfileKind(service), Mentioning: alias})
	if err != nil {
		return err
	}
	var holders []string
	for _, profile := range profiles {
		if sipid.Contains(profile.Aliases, alias) {
			holders = append(holders, profile.Ref.ID)
		}
	}
	return GiveAliases(tx, holders, []string{alias})
}

// RenameAlias gives a functional alias another ID. Where profiles show the name that was made from the old one, that follows too.
func RenameAlias(tx *workspace.Tx, from, to string) error {
	if err := ChangeID(tx, from, to); err != nil {
		return err
	}
	return nameChanges{sipid.Key(to): {to, AliasName(from), AliasName(to)}}.follow(tx)
}
