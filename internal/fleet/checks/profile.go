package checks

import (
	"slices"
	"strings"
	"sync"
	"unicode/utf8"

	"mcadmin/internal/fleet"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/sipid"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

func targetField(user *workspace.Facts, target workspace.Target) model.Field {
	return kinds.In(user.Field(target.Mark), mark.TargetID)
}

func (c *comparison) reportTarget(rule model.Rule, user *workspace.Facts, target workspace.Target, title, why string) {
	field := targetField(user, target)
	what, _, _ := strings.Cut(field.Label(), " › ")
	c.report(rule, user, field, "The %s of %s is %s, %s.", strings.ToLower(what), user.Title(), title, why)
}

func (c *comparison) checkTargets(user *workspace.Facts) {
	for _, target := range user.Targets {
		switch {
		case target.ID == "":
		case fleet.GroupPermission(target.Mark) != "":
			c.checkGroupTarget(user, target)
		default:
			c.checkUserTarget(user, target)
		}
	}
}

func (c *comparison) checkGroupTarget(user *workspace.Facts, target workspace.Target) {
	group := c.Group(target.ID)
	switch {
	case group != nil && group.Disabled:
		c.reportTarget(RuleTargetDisabled, user, target, group.Title(), "which is disabled")
	case !c.Offers(user, target.ID) || c.isStranger(user, group):
		c.reportTarget(RuleTargetBarred, user, target, c.GroupTitle(target.ID), "which is not one of the user's groups")
	case group != nil && !group.Opaque && !c.groupAllows(group, user, fleet.GroupPermission(target.Mark)):
		c.reportTarget(RuleTargetBarred, user, target, group.Title(), "whose rules do not let this user do that")
	}
}

func (c *comparison) groupAllows(group, user *workspace.Facts, permission mark.Mark) bool {
	id := user.Ref.ID
	if seat := c.SeatOf(group, id); seat.Taken() {
		id = seat.ID()
	}
	f := group.FieldFor(permission, user.Service())
	return f.IsZero() || group.RightsOf(id, c.At).Has(f)
}

func (c *comparison) checkUserTarget(user *workspace.Facts, target workspace.Target) {
	profiles := c.Profiles(target.ID, user.Service())
	switch {
	case profiles != nil && !slices.ContainsFunc(profiles, func(p *workspace.Facts) bool { return !p.Disabled }):
		c.reportTarget(RuleTargetDisabled, user, target, fleet.UsualProfile(profiles).Title(), "whose profile is disabled")
	case target.Mark == mark.EmergencyPrivateTarget && !c.mayCall(user, target.ID):
		c.reportTarget(RuleTargetBarred, user, target, target.ID, "who is not among the users that can be called")
	case profiles == nil:
		c.notLoaded(user, targetField(user, target), "the "+profileNoun(user.Service())+" of "+target.ID, fleet.ProfileRef(target.ID, user.Service()))
	}
}

func (c *comparison) mayCall(user *workspace.Facts, id string) bool {
	return sipid.Contains(user.Callable, id) || user.Rights(c.At).Has(user.Field(mark.MayCallAnybody)) ||
		len(user.Callable) == 0 && kinds.OpenWhenEmpty(user.Field(mark.Callable))
}

func (c *comparison) checkPreselection(user *workspace.Facts) {
	profiles, chosen := c.Profiles(user.Ref.ID, user.Service()), 0
	for _, p := range profiles {
		if p.Preselected {
			chosen++
		}
	}
	switch {
	case chosen > 1 && user.Preselected:
		c.report(RulePreselection, user, user.Field(mark.Preselected), "%d profiles of %s are pre-selected, and only one may be.", chosen, user.Title())
	case chosen == 0 && len(profiles) > 1 && user == profiles[0]:
		c.report(RulePreselection, user, user.Field(mark.Preselected),
			"%s has %d profiles and none is pre-selected, so it is open which one the radio uses.", user.Title(), len(profiles))
	}
}

// checkSuspension finds a profile that still works although the person is shown as suspended. The reverse is a service withheld.
func (c *comparison) checkSuspension(user *workspace.Facts) {
	lead := c.LeadProfile(user.Ref.ID)
	if user.Disabled || lead == nil || !lead.Disabled {
		return
	}
	if !slices.ContainsFunc(c.Profiles(user.Ref.ID, lead.Service()), func(p *workspace.Facts) bool { return !p.Disabled }) {
		c.report(RulePartlySuspended, user, user.Field(mark.Enabled), "%s is disabled for %s, but can still sign in for %s.",
			lead.Title(), fleet.ServiceName(lead.Service()), fleet.ServiceName(user.Service()))
	}
}

// adHocPermissions are those of each kind of profile that the system's switch makes void.
var adHocPermissions = sync.OnceValue(func() map[model.Kind][]model.Field {
	all := map[model.Kind][]model.Field{}
	for _, kind := range kinds.WithTables() {
		all[kind] = kinds.Fields(kind, mark.NeedsAdHoc)
	}
	return all
})

func (c *comparison) checkAgainstSystem(user *workspace.Facts) {
	system := c.System(user.Service())
	if system == nil {
		if ref := fleet.SystemRef(user.Service()); len(user.Aliases) > 0 {
			c.notLoaded(user, user.Field(mark.Aliases), "the "+kinds.Of(ref.Kind).Noun, ref)
		}
		return
	}
	for _, id := range user.Aliases {
		if alias := system.Alias(id); alias == nil {
			c.report(RuleAliasUnknown, user, user.Field(mark.Aliases).Item(id),
				"%s has the functional alias %s, which is not in the system's catalogue.", user.Title(), id)
		} else if !alias.Users.Has(user.Ref.ID) {
			c.report(RuleAliasLacksUser, user, user.Field(mark.Aliases).Item(id),
				"%s has the functional alias %s, but the catalogue does not list them among its users.", user.Title(), id)
		}
	}
	for _, name := range user.Names {
		if shortest := system.System.ShortestName; utf8.RuneCountInString(name) < shortest {
			c.report(RuleAliasShort, user, user.Field(mark.OtherNames).Item(name),
				"The alias “%s” of %s is shorter than the system's minimum of %d characters.", name, user.Title(), shortest)
		}
	}
	if system.System.AdHoc {
		return
	}
	permissions := adHocPermissions()[user.Ref.Kind]
	if i := slices.IndexFunc(permissions, user.Rights(c.At).Has); i >= 0 {
		c.report(RuleAdHocOff, user, permissions[i],
			"%s has ad hoc permissions, but the system has ad hoc calls switched off, so they are void.", user.Title())
	}
}

// checkDefaultProfile looks for the profile that a device uses until somebody signs in.
func (c *comparison) checkDefaultProfile(device *workspace.Facts) {
	ref := device.Links.DefaultProfile
	profiles := c.OfKind(ref.ID, ref.Kind)
	switch {
	case ref.ID == "":
	case profiles == nil:
		c.notLoaded(device, device.Field(mark.DefaultProfileUser), "the profile of "+ref.ID, ref)
	case !slices.ContainsFunc(profiles, func(p *workspace.Facts) bool { return p.Ref.Index == ref.Index }):
		c.report(RuleDefaultProfile, device, device.Field(mark.DefaultProfileIndex),
			"The default profile is number %d of %s, who has none with that number, so a server refuses this.", ref.Index, profiles[0].Title())
	}
}
