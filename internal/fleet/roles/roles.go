// Package roles gives people what the team's roles say, passes on changes to a role, and finds who differs from theirs.
package roles

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"mcadmin/internal/catalogue"
	"mcadmin/internal/fleet"
	"mcadmin/internal/sipid"
	"mcadmin/internal/workspace"
)

func find(team *catalogue.Catalogue, name string) (catalogue.Role, error) {
	role, found := team.Role(name)
	if !found {
		return role, fmt.Errorf("the role %q: %w", name, workspace.ErrNotFound)
	}
	return role, nil
}

// Find returns the role with a name, in any letter case, or [workspace.ErrNotFound].
func Find(tx *workspace.Tx, name string) (role catalogue.Role, err error) {
	err = tx.Team(func(team *catalogue.Catalogue) error {
		role, err = find(team, name)
		return err
	})
	return role, err
}

// All returns every role, by name.
func All(ctx context.Context, w *workspace.Workspace) ([]catalogue.Role, error) {
	return workspace.FromTeam(ctx, w, (*catalogue.Catalogue).Roles)
}

// Names returns the names of all roles.
func Names(ctx context.Context, w *workspace.Workspace) (names []string, err error) {
	all, err := All(ctx, w)
	for _, role := range all {
		names = append(names, role.Name)
	}
	return names, err
}

// Save stores a role, in place of any with its name. Its holders stay as they are until PassOn.
func Save(tx *workspace.Tx, role catalogue.Role) error {
	role.Name = strings.TrimSpace(role.Name)
	if role.Name == "" || len(role.Terms) == 0 {
		return errors.New("a role needs a name, and at least one setting, group or alias")
	}
	if err := warnOfOwnSettings(tx, role); err != nil {
		return err
	}
	for _, id := range role.IDs(catalogue.Group) {
		group, err := tx.Record(fleet.GroupRef(id))
		if err != nil {
			return err
		}
		if group.Head == 0 {
			tx.Warn("The role names the group " + id + ", which is not in the workspace.")
		}
	}
	return tx.Team(func(team *catalogue.Catalogue) error {
		team.SetRole(role)
		return nil
	})
}

// Revise applies the difference between two versions of a role, its name included, so that what was imported meanwhile stays.
func Revise(tx *workspace.Tx, before, after catalogue.Role) error {
	var role catalogue.Role
	err := tx.Team(func(team *catalogue.Catalogue) (err error) {
		if role, err = find(team, before.Name); err != nil || after.Name == before.Name {
			return err
		}
		return team.RenameRole(role, after.Name)
	})
	if err != nil {
		return err
	}
	for _, term := range before.Terms {
		if !slices.Contains(after.Terms, term) {
			key := term.Key()
			role.Terms = slices.DeleteFunc(role.Terms, func(stored catalogue.Term) bool { return stored.Key() == key })
		}
	}
	added := slices.DeleteFunc(slices.Clone(after.Terms), func(term catalogue.Term) bool { return slices.Contains(before.Terms, term) })
	return Save(tx, catalogue.Role{Name: after.Name, Terms: append(role.Terms, added...)})
}

// Remove forgets a role and who held it. Their profiles stay as they are.
func Remove(tx *workspace.Tx, name string) error {
	return tx.Team(func(team *catalogue.Catalogue) error {
		_, err := find(team, name)
		team.RemoveRole(name)
		return err
	})
}

// Take notes that some people no longer hold a role. Their profiles stay as they are.
func Take(tx *workspace.Tx, name string, users []string) error {
	return tx.Team(func(team *catalogue.Catalogue) error {
		_, err := find(team, name)
		for _, user := range users {
			team.Release(name, user)
		}
		return err
	})
}

// CountHolders returns how many of some people hold a role.
func CountHolders(tx *workspace.Tx, name string, users []string) (count int, err error) {
	wanted := sipid.SetOf(users)
	err = tx.Team(func(team *catalogue.Catalogue) error {
		for _, h := range team.Holders(name) {
			if wanted.Has(h.User) {
				count++
			}
		}
		return nil
	})
	return count, err
}

// ByUser is who holds which roles.
type ByUser map[string][]catalogue.Holding

func byUser(holdings []catalogue.Holding) ByUser {
	held := ByUser{}
	for _, h := range holdings {
		held[sipid.Key(h.User)] = append(held[sipid.Key(h.User)], h)
	}
	return held
}

func (b ByUser) holdings(user string) []catalogue.Holding { return b[sipid.Key(user)] }

// Of returns the names of a person's roles, in the order given.
func (b ByUser) Of(user string) (names []string) {
	for _, h := range b.holdings(user) {
		names = append(names, h.Role)
	}
	return names
}

// Latest returns the name of the role that a person was given last, or "".
func (b ByUser) Latest(user string) string {
	if holdings := b.holdings(user); holdings != nil {
		return holdings[len(holdings)-1].Role
	}
	return ""
}

// Held returns everybody's roles.
func Held(ctx context.Context, w *workspace.Workspace) (ByUser, error) {
	return workspace.FromTeam(ctx, w, func(team *catalogue.Catalogue) ByUser { return byUser(team.Holdings(nil)) })
}

// HeldIn is Held inside an action.
func HeldIn(tx *workspace.Tx) (held ByUser, err error) {
	err = tx.Team(func(team *catalogue.Catalogue) error {
		held = byUser(team.Holdings(nil))
		return nil
	})
	return held, err
}
