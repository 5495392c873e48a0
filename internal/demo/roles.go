package demo

import (
	"context"
	"slices"
	"strings"

	"mcadmin/internal/catalogue"
	"mcadmin/internal/fleet/roles"
	"mcadmin/internal/workspace"
)

// addRoles makes the engines firefighters. The role is what most of them have in common, so Engine 4 has drifted from it.
func (d *Demo) addRoles(ctx context.Context) error {
	users, err := d.Workspace.List(ctx, workspace.Filter{Category: workspace.Users, Text: "engine"})
	if err != nil {
		return err
	}
	engines := slices.DeleteFunc(users, func(e workspace.Entry) bool { return !strings.HasPrefix(e.Name, "Engine ") })
	usual := slices.DeleteFunc(slices.Clone(engines), func(e workspace.Entry) bool { return slices.Contains(oddEngines, e.Name) })
	role := catalogue.Role{Name: "Firefighter"}
	if role.Terms, err = roles.Common(ctx, d.Workspace, usual, nil); err != nil {
		return err
	}
	return d.Workspace.SeedTeam(ctx, func(team *catalogue.Catalogue) error {
		team.SetRole(role)
		roles.NoteHolders(team, role, engines)
		return nil
	})
}

// oddEngines are those that the example gives a fault.
var oddEngines = []string{"Engine 4", "Engine 7"}
