package tables

import (
	"slices"
	"strconv"

	"mcadmin/internal/kinds/schema"
)

func init() {
	data.registerConfiguration(&schema.Kind{
		Name:  "mcdata-service",
		Label: "MCData service configuration",
		Noun:  "data service configuration",
		Path:  "global/mcdata-service-config.xml",
		Table: table(dataConfiguration),
		Sections: []*schema.Section{
			serviceGeneral, serviceMessages, servicePriorities, serviceProtection, serviceAliases, serviceDataAdHoc, serviceOffNetwork,
		},
		Check: checkDataConfiguration,
	})
}

var (
	serviceMessages  = section("Messages, files", "Limits on one-to-one messages and files. Each group has its own sizes.", "Sizes", "Keeping", "Notification")
	serviceDataAdHoc = section("Ad hoc groups", "Data among users who are picked on the spot. Each user also needs permission.")

	oneToOneTraffic = []traffic{
		{"mcdata-one-to-one-call-signalling", "One-to-one signalling"},
		{"mcdata-one-to-one-call-media", "One-to-one data"},
	}
)

func dataConfiguration() *row {
	size := func(name, label, help string) *row { return number(name, unsignedInt, label, help).unit("bytes") }
	availability := func(name, label, help string) *row {
		return number(name, unsignedInt, label, help+" One server reads it as seconds; the unit is otherwise unverified.")
	}
	common := wrapper("tx-and-rx-control",
		duration("time-temp-data-waiting", "Hold undelivered data for", "How long the server keeps what it could not deliver yet."),
		duration("time-periodic-announcement", "Announce recent group data every", "The gap between announcements of what was sent to a group."),
		anyExt()).in(serviceMessages).under("Keeping")
	sizes := wrapper("tx-and-rx-control",
		size("max-data-size-sds-bytes", "Largest message", "The most that one short message can hold. Empty sets no limit."),
		size("max-payload-size-sds-cplane-bytes", "Largest message in signalling", "A larger one goes over a media connection, and not in SIP."),
		size("max-data-size-fd-bytes", "Largest file", "The most that one file can hold. Empty sets no limit."),
		size("max-data-size-auto-recv-bytes", "Received without asking", "Larger files are fetched only when the user wants them."),
		anyExt()).in(serviceMessages).under("Sizes").by(both)
	files := wrapper("file-availability",
		availability("default-file-availability", "Keep files for", "How long a file can be fetched, unless its sender says.").
			required().initial("86400").phrase("default file availability not provided"),
		availability("max-file-availability", "Keep files at most for", "The longest that a sender can ask for. Empty sets no limit."),
		anyExt()).required().phrase("default file availability not provided").in(serviceMessages).under("Keeping").rank(-1)
	notifiers := wrapper("notificationserver-hostname-list",
		address("ns-entry", "Notification servers", "The host names of the servers that tell devices of changes in the message store.").list("."),
		anyExt()).anyOrder().needsItem().in(serviceMessages).under("Notification").by(device)
	later := anyExt(resourcePriorities()...).with(data.aliasCatalogue(aliasPriority().required().initial("1"), anyExt()), devicesForEachUser(), notifiers, dataAdHocSettings())
	onNetwork := slices.Concat([]*row{sizes}, data.protection(), []*row{files, later})
	offNetwork := []*row{packetPriorities(oneToOneTraffic), standardQualityClasses(oneToOneTraffic)}
	return serviceRoot([]*row{common}, onNetwork, offNetwork).clause("TS 24.484 10.4.2")
}

func dataAdHocSettings() *row {
	r := adHocSettings("data-comn").worded("Ad hoc groups", "Without these settings the system has no ad hoc groups for data.").in(serviceDataAdHoc)
	r.at("allow-adhoc-group-data-comn-support").Label = "Ad hoc groups are available"
	r.at("max-no-participants").Help = "How many users one ad hoc group can hold."
	r.at("hang-time").Help = "The session ends after this long with nothing sent."
	r.at("max-duration-of-data-comn").worded("Longest session", "The session then ends.")
	return r
}

func checkDataConfiguration(root schema.Field) {
	checkConfiguration(root, "on-network/anyExt")
	checkQualityClasses(root, oneToOneTraffic, schema.Error)
	files := root.At(serviceParameters + "/on-network/file-availability")
	usual := files.At("default-file-availability")
	kept, usualErr := strconv.Atoi(usual.Text())
	most, mostErr := strconv.Atoi(files.At("max-file-availability").Text())
	if usualErr == nil && mostErr == nil && kept > most {
		usual.Report(warning(schema.RuleService, "Files are kept for %d by default, which is more than the most that is allowed, %d.", kept, most))
	}
}
