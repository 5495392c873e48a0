package tables

import (
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/kinds/schema"
)

// The rows of a profile that say whom calls and alerts reach.

func (s service) groupInitiation(marks ...mark.Mark) *row {
	return wrapper(s.spell("%sGroupInitiation"), emergencyTarget(groupID, marks...), anyExt()).oneOf().needed()
}

func (s service) emergencyGroupCall() *row {
	return box("EmergencyCall", "Emergency group call target", "The group that an emergency call goes to.",
		s.groupInitiation(mark.EmergencyGroupTarget), anyExt(),
	).oneOf().needed().in(profileEmergency).under("Emergency call targets").rank(-1)
}

func (s service) imminentPerilCall() *row {
	return box("ImminentPerilCall", "Imminent peril target", "The group that an imminent peril call goes to.",
		s.groupInitiation(mark.PerilTarget).required(), anyExt(),
	).needed().in(profileEmergency).under("Imminent peril").rank(1)
}

func groupAlert(name string, marks ...mark.Mark) *row {
	return box(name, "Group alert target", "The group that an emergency alert goes to.", emergencyTarget(groupID, marks...), anyExt()).
		needed().in(profileEmergency).under("Alert targets").rank(-1)
}

func privateAlert(name string) *row {
	return box(name, "Private alert target", "The user whom a private emergency alert goes to.",
		emergencyTarget(userID, mark.PrivateAlertTarget), anyExt(),
	).needed().in(profileEmergency).under("Alert targets")
}

func userPriority(limits schema.Range) *row {
	return number("Priority", limits, "User priority", "Ranks the user when calls compete; higher wins.").
		needed().initial("0").by(server).rank(-1).means(mark.Priority)
}

func (s service) groupCalls(priority *row) *row {
	return box(s.spell("%s-group-call"), "Group call settings", "Limits and emergency targets of group calls.",
		number("MaxSimultaneousCallsN6", positive, "Group calls at once", "How many group calls the user can receive at the same time (N6).").
			needed().initial("1").by(server),
		s.emergencyGroupCall(),
		s.imminentPerilCall(),
		groupAlert("EmergencyAlert", mark.GroupAlertTarget),
		priority,
		anyExt(),
	).quiet().anyOrder().needed().in(profileGroupCalls).under("Limits")
}

func (s service) proseUser(name, label, help string) *row {
	group := octets("DiscoveryGroupID", 3, "Discovery group ID", "The ProSe discovery group in which that radio is found.").initial("000000")
	user := octets("User-Info-ID", 6, "ProSe user ID", "That user's identity off the network.").required().initial("000000000000")
	r := box(name, label, help, indexAttribute(), group)
	if s != voice {
		group.advisory()
	}
	if s == data {
		user.advisory()
		r.with(octets("ApplicationLayerGroupID", 0, "Application layer group ID", unverified("The 5G counterpart of the discovery group ID.")))
	}
	return r.with(user, anyExt()).by(device).means(mark.OffNetworkDetail)
}

func (s service) privateRecipient(marks ...mark.Mark) *row {
	offNetwork := s.proseUser("ProSeUserID-entry", "Off-network recipient", "Whom an emergency private call reaches without the network.").required().quiet()
	offNetwork.at("@index").needed()
	offNetwork.at("DiscoveryGroupID").Needed = s != data
	return wrapper(s.spell("%sPrivateRecipient"), emergencyTarget(userID, marks...), offNetwork, anyExt()).needed()
}

func (s service) emergencyPrivateCall() *row {
	return box("EmergencyCall", "Emergency private call target", "The user whom an emergency private call goes to.",
		s.privateRecipient(mark.EmergencyPrivateTarget), anyExt(),
	).oneOf().needed().in(profileEmergency).under("Emergency call targets")
}

func (s service) privateCalls(callable *row) *row {
	return box("PrivateCall", "Private call settings", "Who can be called, and who is called in an emergency.",
		callable.required(), s.emergencyPrivateCall(), anyExt(),
	).quiet().needed().in(profilePrivate).under("Who can be called")
}

func keyServer(help string) *row {
	return wrapper("PrivateCallKMSURI", serverEntry("PrivateCallKMSURI", "Key server", help).required(), anyExt())
}

// callList is the users who may be called, or who may call.
func (s service) callList(name, label, help string, m mark.Mark) *row {
	return wrapper(name, indexAttribute(),
		profileEntry("PrivateCallURI", userID, label, help).list(schema.EntryID).means(m),
		s.proseUser("PrivateCallProSeUser", label+" off-network", "The same, radio to radio, by ProSe user ID.").list("User-Info-ID"),
		anyExt(),
	).anyOrder().needsItem()
}

func (s service) callers() *row {
	list := s.callList("IncomingPrivateCallList", "Users who can call", "Who may call this user, unless anybody may. An empty list restricts nobody.", mark.Callers)
	list.at("PrivateCallURI").openWhenEmpty("anybody may now call this user", mark.MayBeCalledByAny)
	return list.in(profilePrivate).under("Receiving calls").rank(1)
}

// aliasCallLimits goes into each of a profile's functional aliases, and lists the aliases with which it may have private calls.
func aliasCallLimits() []*row {
	limit := func(name, label, calls, effect string) *row {
		list := profileList(name, aliasID, label, "Limits private and first-to-answer calls "+calls+". An empty list restricts nobody.")
		list.at(schema.Entry).openWhenEmpty(effect, "")
		return list
	}
	return []*row{
		limit("ListOfAllowedFAsToCall", "Aliases that it can call", "made under this alias", "it may now call any alias"),
		limit("ListOfAllowedFAsToBeCalledFrom", "Aliases that can call it", "to this alias", "any alias may now call it").by(server),
	}
}
