package checks

import (
	"fmt"

	"mcadmin/internal/fleet"
	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/sipid"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// profileNoun is what a sentence calls a profile: "profile" for push-to-talk, and "video profile" for video.
func profileNoun(service model.Service) string {
	if service == kinds.Services()[0] {
		return "profile"
	}
	return fleet.ServiceName(service) + " profile"
}

func (c *comparison) lacksGroup(in *workspace.Facts, field model.Field, user, group *workspace.Facts) {
	noun := profileNoun(user.Service())
	finding := c.report(RuleProfileLacksGroup, in, field,
		"%s is a member of %s, but the %s does not list that group, so the radio does not offer it.", user.Title(), group.Title(), noun)
	finding.FixAt = user.Ref
	finding.Fix = editing.AddNamed(user.Field(mark.Groups), map[string]string{group.Ref.ID: group.Name},
		fmt.Sprintf("Add %s to the %s of %s", group.Title(), noun, user.Title()))
}

func (c *comparison) checkGroup(group *workspace.Facts) {
	for _, service := range group.Group.Services {
		c.checkMembers(group, service)
		if minimum, unmet := c.UnmetMinimum(group, service); unmet {
			c.report(RuleMinimumToStart, group, fleet.MinimumField(minimum),
				"A call needs %d members to start, but %s has only %d, so none ever starts.", minimum.Members, group.Title(), c.MemberCount(group))
		}
	}
	for _, id := range group.Group.Constituents {
		if c.Group(id) == nil {
			c.notLoaded(group, group.Field(mark.Constituents).Item(id), "the group "+id, fleet.GroupRef(id))
		}
	}
}

// checkMembers compares a group's members with their profiles in one service.
func (c *comparison) checkMembers(group *workspace.Facts, service model.Service) {
	members := group.Field(mark.Members)
	hasOwnIDs := !kinds.InFor(members, mark.MemberID, service).IsZero()
	var absent []model.Ref
	for i, member := range group.Members {
		id, stated := fleet.Seat{Group: group, Position: i}.IDIn(service), group.MemberID(i, service) != ""
		profiles := c.Profiles(id, service)
		user := fleet.UsualProfile(profiles)
		if user == nil {
			// Not every member uses every service that the group serves.
			if stated || len(group.Group.Services) == 1 || service == group.Group.Services[0] && c.LeadProfile(id) == nil {
				absent = append(absent, fleet.ProfileRef(id, service))
			}
			continue
		}
		if !user.Opaque && !fleet.Lists(profiles, group.Ref.ID) {
			c.lacksGroup(group, members.Item(member), user, group)
		}
		if hasOwnIDs && !stated {
			field := kinds.InFor(members.Item(member), mark.MemberID, service)
			c.report(RuleMemberLacksID, group, field, "The entry of %s has no %s ID, so a server may not count them as a member for %[2]s.",
				user.Title(), fleet.ServiceName(service)).Fix = model.Set{Field: field, Value: user.Ref.ID}
		}
	}
	if len(absent) == 1 {
		c.notLoaded(group, members, fmt.Sprintf("the %s of the member %s", profileNoun(service), absent[0].ID), absent...)
	} else if absent != nil {
		c.notLoaded(group, members, fmt.Sprintf("the %ss of %d members", profileNoun(service), len(absent)), absent...)
	}
}

// checkMemberships reports, at a profile's list of groups, those that have its user as a member and that it does not list.
func (c *comparison) checkMemberships(user *workspace.Facts) {
	profiles := c.Profiles(user.Ref.ID, user.Service())
	for _, group := range c.All {
		if group.Serves(user.Service()) && c.SeatOf(group, user.Ref.ID).Group == group && !fleet.Lists(profiles, group.Ref.ID) {
			c.lacksGroup(user, user.Field(mark.Groups), user, group)
		}
	}
}

// isStranger reports whether a user is known not to be a member of a group.
func (c *comparison) isStranger(user, group *workspace.Facts) bool {
	return group != nil && c.KnowsMembers(group) && !c.SeatOf(group, user.Ref.ID).Taken()
}

func (c *comparison) checkGroups(user *workspace.Facts) {
	for _, id := range user.Groups {
		switch group := c.Group(id); {
		case group == nil:
			c.notLoaded(user, user.Field(mark.Groups).Item(id), "the group "+id, fleet.GroupRef(id))
		case c.isStranger(user, group):
			finding := c.report(RuleNotAMember, user, user.Field(mark.Groups).Item(id),
				"The profile lists %s, but %s is not a member of it, so the server refuses the affiliation.", group.Title(), user.Title())
			finding.Fix = editing.Leaving(user.Ref.Kind, []string{id}, "Take "+group.Title()+" out of the profile")
		case !group.Opaque && !group.Serves(user.Service()):
			c.report(RuleServiceNotServed, user, user.Field(mark.Groups).Item(id),
				"The %s of %s lists %s, which does not serve %s.", profileNoun(user.Service()), user.Title(), group.Title(), fleet.ServiceName(user.Service()))
		}
	}
}

func (c *comparison) checkImplicit(user *workspace.Facts) {
	for _, id := range user.Implicit {
		if sipid.Contains(user.Groups, id) {
			continue
		}
		finding := c.report(RuleImplicitOutside, user, user.Field(mark.ImplicitAffiliations).Item(id),
			"%s is affiliated to %s at sign-in, but that is not one of the profile's groups.", user.Title(), c.GroupTitle(id))
		if c.isStranger(user, c.Group(id)) {
			finding.Fix = model.Unset{Field: finding.Field}
		}
	}
	if user.MaxAffiliations >= 0 && len(user.Implicit) > user.MaxAffiliations {
		c.report(RuleImplicitBeyondN2, user, user.Field(mark.MaxAffiliations),
			"%s is affiliated to %d groups at sign-in, but may have only %d affiliations at once.", user.Title(), len(user.Implicit), user.MaxAffiliations)
	}
}
