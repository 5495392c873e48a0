package questions

import (
	"cmp"
	"slices"
	"strconv"

	"mcadmin/internal/fleet"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/sipid"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

func (q *inquiry) privateCall() {
	if q.action.needs != mark.MayCallPrivately {
		q.permitted(q.user, mark.MayCallPrivately)
	}
	callee, id := q.other(q.question.Target), q.question.Target
	if callee != nil {
		id = callee.Ref.ID
	}
	q.anybodyOrListed(q.user, mark.MayCallAnybody, mark.Callable, q.user.Callable, id)
	if callee == nil {
		return
	}
	q.enabled(callee)
	q.permitted(callee, mark.MayBeCalled)
	q.anybodyOrListed(callee, mark.MayBeCalledByAny, mark.Callers, callee.Callers, q.user.Ref.ID)
}

// privateAlert is no call, so the lists of who may call whom do not bear on it.
func (q *inquiry) privateAlert() {
	if receiver := q.other(q.question.Target); receiver != nil {
		q.enabled(receiver)
	}
}

// anybodyOrListed notes whether a permission opens a list to everybody, or else whether the other party is on it.
func (q *inquiry) anybodyOrListed(p *workspace.Facts, permission, list mark.Mark, listed []string, other string) {
	switch f := p.Field(list); {
	case p.Rights(q.fleet.At).Has(p.Field(permission)):
		q.permitted(p, permission)
	case f.IsZero():
	case len(listed) == 0 && kinds.OpenWhenEmpty(f):
		q.note(Yes, p.Ref, f, "“%s” of %s is empty, and an empty list restricts nobody.", f.Row().Label, p.Title())
	default:
		q.require(sipid.Contains(listed, other), p, f, "%s {is|is not} among the “%s” of %s.", q.fleet.UserTitle(other), f.Row().Label, p.Title())
	}
}

func (q *inquiry) onGroup() {
	id := q.question.Target
	group := q.readable(q.fleet.Group(id), fleet.GroupRef(id))
	listing := "The profile {lists|does not list} %s."
	if group != nil && group.Temporary {
		listing = "The profile {lists|does not list} %s or a group that it joins."
	}
	q.require(q.fleet.Offers(q.user, id), q.user, q.user.Field(mark.Groups), listing, q.fleet.GroupTitle(id))
	if group == nil {
		return
	}
	q.groupWorks(group)
	seat := q.seatIn(group)
	if !seat.Taken() {
		return
	}
	if seat.ListensOnly() && q.action.Name != Alert {
		if f := kinds.InFor(seat.Group.Field(mark.Members).Item(seat.ID()), mark.ListensOnly, q.service()); !f.IsZero() {
			q.note(No, seat.Group.Ref, f, "%s may only listen on %s.", q.user.Title(), seat.Group.Title())
		}
	}
	if f := group.FieldFor(cmp.Or(q.action.needs, mark.MayStartCall), q.service()); !f.IsZero() {
		q.require(group.RightsOf(seat.ID(), q.fleet.At).Has(f), group, f,
			"The rules of %s {give|do not give} %s “%s”.", group.Title(), q.user.Title(), f.Row().Label)
	}
}

// groupWorks notes what would keep anybody from using a group.
func (q *inquiry) groupWorks(group *workspace.Facts) {
	q.require(!group.Disabled, group, group.Field(mark.Disabled), "%s is {enabled|disabled}.", group.Title())
	if group.Group.TemplateOnly {
		q.note(No, group.Ref, group.Field(mark.TemplateOnly), "%s is only a template for regrouping.", group.Title())
	}
	if !group.Serves(q.service()) {
		q.note(No, group.Ref, group.Field(mark.Services).Parent(), "%s does not serve %s.", group.Title(), fleet.ServiceName(q.service()))
	}
	if minimum, unmet := q.fleet.UnmetMinimum(group, q.service()); unmet && q.action.Name != Alert {
		q.note(No, group.Ref, fleet.MinimumField(minimum), "A call needs %s members to start, but %s has only %s.",
			strconv.Itoa(minimum.Members), group.Title(), strconv.Itoa(q.fleet.MemberCount(group)))
	}
}

// seatIn notes whether the user is a member.
func (q *inquiry) seatIn(group *workspace.Facts) fleet.Seat {
	seat, members := q.fleet.SeatOf(group, q.user.Ref.ID), group.Field(mark.Members)
	switch {
	case seat.Taken() && seat.Group != group:
		q.note(Yes, seat.Group.Ref, members, "%s is a member of %s, which %s joins.", q.user.Title(), seat.Group.Title(), group.Title())
	case seat.Taken() || q.fleet.KnowsMembers(group):
		q.require(seat.Taken(), group, members, "%s {is|is not} a member of %s.", q.user.Title(), group.Title())
	case group.Temporary:
		q.note(Unknown, group.Ref, group.Field(mark.Constituents), "Not all the groups that %s joins are loaded with their members.", group.Title())
	default:
		q.note(Unknown, group.Ref, members, "The server did not give the members of %s.", group.Title())
	}
	return seat
}

func (q *inquiry) alias() {
	id := q.question.Target
	q.require(sipid.Contains(q.user.Aliases, id), q.user, q.user.Field(mark.Aliases), "The profile {lists|does not list} the alias %s.", id)
	system := q.system()
	if system == nil {
		return
	}
	alias, catalogue := system.Alias(id), system.Field(mark.AliasCatalogue)
	q.require(alias != nil, system.Facts, catalogue, "The alias {is|is not} in the system's catalogue.")
	if alias == nil {
		return
	}
	q.require(alias.Users.Has(q.user.Ref.ID), system.Facts, kinds.In(catalogue.Item(id), mark.AliasUsers),
		"The catalogue {lists|does not list} %s among its users.", q.user.Title())
	if q.action.Name == TakeOverAlias {
		q.require(alias.Takeover, system.Facts, kinds.In(catalogue.Item(id), mark.AliasTakeover), "The catalogue {lets|does not let} the alias be taken over.")
	}
}

func (q *inquiry) adHoc() {
	if system := q.system(); system != nil {
		q.require(system.System.AdHoc, system.Facts, system.Field(mark.AdHocAvailable), "The system has ad hoc calls switched {on|off}.")
	}
}

// merge follows TS 23.379 clause 10.19.3.1.z.
func (q *inquiry) merge() {
	q.adHoc()
	spelt := map[string]string{sipid.Key(q.user.Ref.ID): q.user.Ref.ID}
	respell := func(ids []string) (all []string) { // so that the messages compare them as they stand
		for _, id := range ids {
			spelt[sipid.Key(id)] = cmp.Or(spelt[sipid.Key(id)], id)
			all = append(all, spelt[sipid.Key(id)])
		}
		return all
	}
	me, into, from := q.user.Ref.ID, respell(q.question.Into), respell(q.question.From)
	q.require(slices.Contains(from, me) && slices.Contains(into, me), q.user, model.Field{}, "%s {takes|does not take} part in both calls.", q.user.Title())
	seen := sipid.Set{}
	everybody := slices.DeleteFunc(slices.Concat(into, from), func(id string) bool { return !seen.Add(id) })
	for _, id := range everybody {
		if id == me {
			q.permitted(q.user, mark.MayJoinAdHoc)
		} else if p := q.other(id); p != nil {
			q.permitted(p, mark.MayJoinAdHoc)
			if p.Disabled {
				q.enabled(p)
			}
		}
	}
	if system := q.fleet.System(q.service()); system != nil && system.System.AdHocLimit > 0 {
		limit := system.System.AdHocLimit
		q.require(len(everybody) <= limit, system.Facts, system.Field(mark.AdHocMaxParticipants),
			"The number of participants in the merged call, %s, is {within|over} the limit of %s.", strconv.Itoa(len(everybody)), strconv.Itoa(limit))
	}
	q.answer.Messages = mergeMessages(me, from, into, everybody, q.answer.Verdict != No)
}

// locate needs both sides: the asker's document must allow it for that user, and that user's must share with the asker.
func (q *inquiry) locate() {
	q.locationAllows(q.user.Ref.ID, mark.MayLocateUsers, q.question.Target)
	q.locationAllows(q.question.Target, mark.SharesLocation, q.user.Ref.ID)
}

func (q *inquiry) locationAllows(owner string, permission mark.Mark, other string) {
	ref := model.Ref{Kind: kinds.Location, ID: owner, Index: model.AnyIndex}
	document := q.readable(fleet.UsualProfile(q.fleet.OfKind(owner, ref.Kind)), ref)
	if document == nil {
		return
	}
	f := document.Field(permission)
	allowed := slices.ContainsFunc(q.fleet.Person(other), func(id string) bool { return document.RightsOf(id, q.fleet.At).Has(f) })
	q.require(allowed, document, f, "The location rules of %s {give|do not give} “%s” for %s.",
		q.fleet.UserTitle(owner), f.Row().Label, q.fleet.UserTitle(other))
}
