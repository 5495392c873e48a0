package tables

import (
	"slices"

	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/kinds/schema"
)

func init() {
	video.registerProfile(&schema.Kind{
		Name:  "mcvideo-profile",
		Label: "MCVideo user profile",
		Noun:  "video profile",
		Table: table(videoProfile),
		Sections: []*schema.Section{
			profileIdentity, profileGroups, profileEmergency, profilePrivate, profileGroupCalls, profileAliases,
			profileAdHoc, profileSupervision, profileLocation, profileOffNetwork, profilePartners, profileRules,
		},
		Start: []schema.Starting{{Path: "OnNetwork"}},
	})
}

const clauseVideoProfile = "TS 24.484 9.3.2"

func videoProfile() *row {
	common := commonSettings(
		callSigns(),
		video.ownID(),
		video.privateCalls(videoCallable()),
		video.groupCalls(userPriority(unsignedByte).signed()),
		participantType(),
		organisation().needed(),
		anyExt(locationDocument()),
	)
	onNetwork := onNetworkSettings(
		videoGroups("Groups", "The groups that the user may affiliate to for video.", affiliationRules()...).
			needed().under("Groups").means(mark.Groups),
		maxAffiliations(),
		implicitAffiliations(),
		number("MaxSimultaneousVideoStreams", positive, "Videos received at once", "How many video streams the user can receive at the same time (C9).").
			absent("4").in(profileGroupCalls).under("Limits"),
		privateAlert("PrivateEmergencyAlert"),
		remoteGroupSelection("RemoteGroupSelectionURIList").mayBeEmpty(),
		anyExt(functionalAliases(aliasCallLimits()...), video.callers(), devicesAtOnce(), video.partnerSystems(partnerAccess(), anyExt())),
	)
	offNetwork := offNetworkSettings(
		videoGroups("Off-network groups", "The groups that the user may use for video without the network.").means(mark.OffNetworkGroups),
		anyExt(),
	)
	return profileRoot(common, offNetwork, onNetwork, video.actions(clauseVideoProfile, videoPermissions())).clause(clauseVideoProfile)
}

func videoGroups(label, help string, additions ...*row) *row {
	servers := groupServers("GMS-Serv-Id", "IdMS-Token-Endpoint")
	usedBy(device, each(func(r *row) *row { return r.rank(2) }, servers...)...)
	return video.groupItem(label, help, servers[0], servers[1], placeInLists(unsignedByte), servers[2], anyExt(additions...))
}

func videoCallable() *row {
	const label = "Users who can be called"
	keys := func() *row {
		return keyServer("The key management server of that user; empty for the device's own.").required()
	}
	return wrapper("PrivateCallList", indexAttribute(),
		box("PrivateCallOnNetwork", label, "Whom the user may call with video, unless they may call anybody.",
			profileEntry("PrivateCallURI", userID, "User", "The user who can be called.").quiet().required(), keys(), anyExt(),
		).list("PrivateCallURI/uri-entry").means(mark.Callable),
		box("PrivateCallOffNetwork", label+" off-network", "The same, radio to radio, by ProSe user ID.",
			video.proseUser("PrivateCallProSeUser", "User", "The user who can be called.").quiet().required(), keys(), anyExt(),
		).list("PrivateCallProSeUser/User-Info-ID").by(device).means(mark.OffNetworkDetail),
		anyExt())
}

func videoPermissions() []*row {
	shared := permissionsOfCalls(`
		allow-emergency-group-call allow-cancel-group-emergency allow-emergency-private-call allow-cancel-private-emergency-call
		allow-activate-emergency-alert allow-cancel-emergency-alert allow-imminent-peril-call allow-cancel-imminent-peril
		allow-adhoc-group-call allow-adhoc-group-call-participation allow-emergency-adhoc-group-call allow-imminent-peril-adhoc-group-call
		allow-to-recv-adhoc-group-call-participants-info allow-to-modify-adhoc-group-call-participants-info
		allow-activate-adhoc-group-emergency-alert allow-cancel-adhoc-group-emergency-alert
		allow-to-recv-adhoc-group-emergency-alert-participants-info allow-to-setup-adhoc-group-call-using-emergency-alert-adhoc-group
		allow-private-call allow-private-call-to-any-user allow-query-availability-for-private-calls allow-private-call-participation
		allow-to-receive-private-call-from-any-user allow-failure-restriction allow-manual-commencement allow-automatic-commencement
		allow-force-auto-answer allow-regroup allow-create-group-broadcast-group allow-create-user-broadcast-group
		allow-query-functional-alias-other-user allow-takeover-functional-alias-other-user allow-functional-alias-binding-with-group
		allow-enable-disable-user allow-enable-disable-UE allow-request-affiliated-groups allow-request-to-affiliate-other-users
		allow-recommend-to-affiliate-other-users allow-presence-status allow-request-presence allow-offnetwork
		allow-manual-off-network-switch allow-off-network-group-call-change-to-emergency allow-imminent-peril-change`)
	return slices.Concat(shared, gather(profilePrivate, "Protection",
		permission("allow-private-call-media-protection", "Ask for encrypted video in private calls",
			"The right to ask that picture and sound be protected. It does not require encryption."),
	), gather(profileGroupCalls, "During a call",
		permission("allow-revoke-transmit", "Cut off a sender", "End another participant's video transmission.").by(server),
	), gather(profileSupervision, "Viewing",
		laterPermission("allow-request-remote-initiated-ambient-viewing", "Look through another radio's camera",
			"Open its camera with no sign to its user (ambient viewing).").means(mark.Sensitive),
		laterPermission("allow-request-locally-initiated-ambient-viewing", "Start ambient viewing from own radio",
			"The right to send this radio's video with no sign on the device. It is not consent: others can look without it.").means(mark.Sensitive),
	))
}
