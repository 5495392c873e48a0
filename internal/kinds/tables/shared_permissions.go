package tables

import (
	"slices"
	"strings"

	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/kinds/schema"
)

// actions returns the children of a rule's actions. Permissions that came after the
// service's first release go inside its anyExt, and extensions beside it.
func (s service) actions(clause string, permissions []*row) []*row {
	var first, later, extensions []*row
	for i, r := range permissions {
		r.rank(i - len(permissions)) // as written here, and above the settings under the same heading
		switch {
		case r.NS == schema.Extension.URI:
			extensions = append(extensions, r)
		case r.later:
			later = append(later, r.clause(clause+", in anyExt"))
		default:
			first = append(first, r.clause(clause))
		}
	}
	return rowsIn(s.profile, slices.Concat(first, []*row{anyExt(later...)}, extensions)...)
}

// callPermissions returns the permissions of push-to-talk, of which the other services have a part.
func callPermissions() []*row {
	return slices.Concat(emergencyPermissions(), privateCallPermissions(), groupPermissions(), supervisionPermissions(), otherPermissions())
}

func laterPermission(name, label, help string) *row {
	r := permission(name, label, help)
	r.later = true
	return r
}

func extensionPermission(name, label, help string) *row {
	return parameter(permission(name, label, help))
}

// permissionsOfCalls returns those of push-to-talk's permissions that another service has under the same names.
func permissionsOfCalls(names string) []*row {
	wanted := strings.Fields(names)
	found := slices.DeleteFunc(callPermissions(), func(r *row) bool { return !slices.Contains(wanted, r.Name) })
	if len(found) != len(wanted) {
		panic("tables: push-to-talk lacks one of " + names)
	}
	return found
}

func needsAdHoc(r *row) *row { return r.means(mark.NeedsAdHoc) }

func adHocPermissions(heading string, rows ...*row) []*row {
	return gather(profileAdHoc, heading, each(needsAdHoc, rows...)...)
}

func emergencyPermissions() []*row {
	return slices.Concat(gather(profileEmergency, "Emergency calls",
		permission("allow-emergency-group-call", "Make emergency group calls", "Start a group call at emergency priority.").means(mark.MayCallEmergency),
		permission("allow-cancel-group-emergency", "Cancel a group's emergency", "Bring a group that is in emergency back to normal."),
		permission("allow-emergency-private-call", "Make emergency private calls", "Call one user at emergency priority.").means(mark.MayCallPrivateEmergency),
		permission("allow-cancel-private-emergency-call", "Cancel a private call's emergency", "Bring an emergency private call back to normal priority."),
	), gather(profileEmergency, "Emergency alerts",
		permission("allow-activate-emergency-alert", "Send emergency alerts", "Signal an emergency, with a location, without a call.").means(mark.MayAlert),
		permission("allow-cancel-emergency-alert", "Cancel emergency alerts", "Withdraw an emergency alert."),
		extensionPermission("allow-cancel-any-emergency-alert", "Cancel anybody's emergency alert", "Withdraw an alert that another user sent.").by(server),
		extensionPermission("allow-emergency-call-after-alert", "Follow an alert with an emergency call", "The radio starts the call by itself once the alert is sent."),
	), gather(profileEmergency, "Imminent peril",
		permission("allow-imminent-peril-call", "Make imminent peril calls", "Start a group call that warns of danger about to strike.").means(mark.MayCallPeril),
		permission("allow-cancel-imminent-peril", "Cancel imminent peril", "Bring a group in imminent peril back to normal."),
	), adHocPermissions("Calls",
		laterPermission("allow-adhoc-group-call", "Start ad hoc calls", "Call a set of users who are no standing group.").means(mark.MayStartAdHoc),
		laterPermission("allow-adhoc-group-call-participation", "Take part in ad hoc calls", "Be invited to such calls.").means(mark.MayJoinAdHoc),
		laterPermission("allow-emergency-adhoc-group-call", "Start emergency ad hoc calls", "Start one at emergency priority."),
		laterPermission("allow-imminent-peril-adhoc-group-call", "Start imminent peril ad hoc calls", "Start one at imminent peril priority."),
		laterPermission("allow-to-recv-adhoc-group-call-participants-info", "See who is in an ad hoc call", "Receive the list of participants.").by(server),
		laterPermission("allow-to-modify-adhoc-group-call-participants-info", "Change who is in an ad hoc call", "Add and remove participants during the call.").
			since19(),
		extensionPermission("allow-merge-adhoc-group-calls", "Merge ad hoc calls", "Move everybody from one running ad hoc call into another.").means(mark.MayMergeAdHoc),
	), adHocPermissions("Alerts",
		laterPermission("allow-activate-adhoc-group-emergency-alert", "Send ad hoc emergency alerts", "Alert a set of users who are no standing group."),
		laterPermission("allow-cancel-adhoc-group-emergency-alert", "Cancel ad hoc emergency alerts", "Withdraw such an alert."),
		laterPermission("allow-to-recv-adhoc-group-emergency-alert-participants-info", "See who got an ad hoc alert", "Receive the list of those alerted."),
		laterPermission("allow-to-setup-adhoc-group-call-using-emergency-alert-adhoc-group", "Call those who got an ad hoc alert", "Start a call among the same users."),
	))
}

func privateCallPermissions() []*row {
	return slices.Concat(gather(profilePrivate, "Making calls",
		permission("allow-private-call", "Make private calls", "Call the users in the list below.").means(mark.MayCallPrivately),
		permission("allow-private-call-to-any-user", "Call anybody", "Private calls are not limited to that list.").means(mark.MayCallAnybody),
		laterPermission("allow-request-first-to-answer-call", "Make first-to-answer calls", "Ring several users and talk to the one who answers first."),
		laterPermission("allow-request-private-call-call-back", "Ask to be called back", "Leave a request for a private call."),
		laterPermission("allow-cancel-private-call-call-back", "Withdraw a call-back request", "Take such a request back."),
		permission("allow-query-availability-for-private-calls", "Ask who is available", "Find out whether a user can take a private call.").by(server),
		permission("allow-override-of-transmission", "Talk over the other party", "Take the floor in a private call while the other is talking."),
	), gather(profilePrivate, "Receiving calls",
		permission("allow-private-call-participation", "Receive private calls", "Take part in private calls that others start.").means(mark.MayBeCalled),
		laterPermission("allow-to-receive-private-call-from-any-user", "Receive calls from anybody",
			"Callers are not limited to the list below. An empty list restricts nobody either.").means(mark.MayBeCalledByAny),
		permission("allow-failure-restriction", "Hide why a call failed", "The caller is not told the reason."),
	), gather(profilePrivate, "Answering",
		permission("allow-manual-commencement", "Make calls that ring first", "The other user has to accept the call."),
		permission("allow-automatic-commencement", "Make calls that connect at once", "The other radio answers by itself, if it is set to."),
		permission("allow-force-auto-answer", "Force the other radio to answer", "It answers whatever its own setting is."),
	), gather(profilePrivate, "Protection",
		permission("allow-private-call-media-protection", "Ask for encrypted speech in private calls",
			"The right to ask that what is said be protected. It does not require encryption.").absent("true").formerly("Encrypt speech in private calls"),
		permission("allow-private-call-floor-control-protection", "Ask for encrypted floor control in private calls",
			"The right to ask that the signals which say who talks be protected. It does not require encryption.").formerly("Encrypt floor control in private calls"),
	), gather(profileForwarding, "Transfer",
		laterPermission("allow-call-transfer", "Transfer private calls", "Hand a running call to a user or alias in the lists below."),
		laterPermission("allow-call-transfer-to-any-user", "Transfer to anybody", "Transfers are not limited to those lists."),
	), gather(profileForwarding, "Forwarding",
		laterPermission("allow-call-forwarding", "Forward private calls", "Have incoming calls sent on, at once or when unanswered.").by(server),
		laterPermission("allow-call-forward-manual-input", "Forward a ringing call by hand", "Send an incoming call on to any user."),
	))
}

func groupPermissions() []*row {
	return slices.Concat(gather(profileGroupCalls, "During a call",
		permission("allow-revoke-transmit", "Cut off a talker", "Take the floor away from another participant.").by(server),
		laterPermission("allow-to-receive-non-acknowledged-users-information", "See who did not acknowledge",
			"Learn which required members did not answer a group call.").by(server),
	), gather(profileGroupCalls, "Forming groups",
		permission("allow-regroup", "Combine groups", "Join groups into a temporary one."),
		extensionPermission("allow-preconfigured-regroup", "Regroup with a preconfigured group", "Start and end a regrouping that borrows a prepared group's settings."),
		permission("allow-create-group-broadcast-group", "Broadcast to several groups", "Create a broadcast group out of groups.").by(server),
		permission("allow-create-user-broadcast-group", "Broadcast to chosen users", "Create a broadcast group out of users.").by(server),
	), gather(profileAliases, "Permissions",
		laterPermission("allow-query-functional-alias-other-user", "See other users' aliases", "Ask which functional aliases a user has active.").by(server),
		laterPermission("allow-takeover-functional-alias-other-user", "Take over an alias", "Take a functional alias from the user who has it active.").
			by(server).means(mark.MayTakeOverAlias),
		laterPermission("allow-functional-alias-binding-with-group", "Tie an alias to groups", "Choose which alias is used on which group."),
	))
}

func supervisionPermissions() []*row {
	return slices.Concat(gather(profileSupervision, "Listening",
		laterPermission("allow-request-remote-initiated-ambient-listening", "Listen in on another radio",
			"Open its microphone with no sign to its user (ambient listening).").means(mark.Sensitive),
		laterPermission("allow-request-locally-initiated-ambient-listening", "Start ambient listening from own radio",
			"The right to start a call that silently opens this radio's microphone to somebody. It is not consent: others can listen in without it.").
			formerly("Let another user listen in").means(mark.Sensitive),
	), gather(profileSupervision, "Disabling",
		permission("allow-enable-disable-user", "Disable and enable users", "Shut another user out of the service, or let them back in.").
			by(server).means(mark.Sensitive),
		permission("allow-enable-disable-UE", "Disable and enable radios", "Shut a device out of the service, or let it back in.").by(server).means(mark.Sensitive),
		permission("allow-create-delete-user-alias", "Create and delete users' aliases", "Manage the other names by which users are known.").by(server),
	), gather(profileSupervision, "Other users' groups",
		permission("allow-request-affiliated-groups", "See a user's affiliations", "Ask which groups somebody is affiliated to.").by(server),
		permission("allow-request-to-affiliate-other-users", "Change a user's affiliations", "Affiliate or deaffiliate somebody else.").by(server).means(mark.Sensitive),
		permission("allow-recommend-to-affiliate-other-users", "Suggest an affiliation", "Ask somebody to affiliate to a group.").by(server),
	), gather(profileSupervision, "Remote control",
		laterPermission("allow-request-remote-init-private-call", "Make another radio start a private call", "The call begins without its user pressing anything.").
			means(mark.Sensitive),
		laterPermission("allow-request-remote-init-group-call", "Make another radio start a group call", "The call begins without its user pressing anything.").
			means(mark.Sensitive),
		laterPermission("allow-trigger-remote-floor-request", "Make another radio ask to talk", "It requests the floor without its user pressing anything.").
			since19().means(mark.Sensitive),
	))
}

func otherPermissions() []*row {
	return slices.Concat(gather(profileLocation, "Location",
		laterPermission("allow-location-info-when-talking", "Share location while talking", "Others in the call see where the user is."),
		extensionPermission("allow-restrict-location", "Limit who sees their location", "The user can stop the location from being passed on."),
		extensionPermission("allow-request-location", "Ask for other users' locations", "Within the user's own system."),
	), gather(profileLocation, "Presence",
		permission("allow-presence-status", "Show presence to others", "Other users can see that this user is on the network."),
		permission("allow-request-presence", "Ask for other users' presence", "Find out whether somebody is on the network."),
	), gather(profileOffNetwork, "Permissions",
		permission("allow-offnetwork", "Work off-network", "Talk radio to radio.").by(device),
		permission("allow-manual-off-network-switch", "Switch to off-network by hand", "Leave the network although it is in reach."),
		permission("allow-off-network-group-call-change-to-emergency", "Raise an off-network call to emergency", "Change a running group call into an emergency call.").
			by(device),
		permission("allow-imminent-peril-change", "Raise an off-network call to imminent peril", "Change a running group call into an imminent peril call.").
			absent("true").by(device),
		permission("allow-listen-both-overriding-and-overridden", "Hear both talkers in an override", "Off-network, the one who was interrupted is still heard.").
			by(device),
		permission("allow-transmit-during-override", "Talk during an override", "Off-network, transmit while overriding or overridden.").by(device),
	), gather(profilePartners, "Land mobile radio",
		extensionPermission("allow-lmr-end-to-end-encryption", "Encrypt end to end with land mobile radio",
			"Use the radio system's own encryption in calls that cross over."),
	))
}
