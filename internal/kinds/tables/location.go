package tables

import (
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/kinds/schema"
)

var locationNamespace = schema.Binding{Prefix: "mcsloc", URI: "urn:3gpp:mcs:location-user-config:1.0"}

func init() {
	schema.Register(&schema.Kind{
		Name:            "location",
		Label:           "Location user configuration",
		Noun:            "location configuration",
		Family:          schema.LocationConfiguration,
		Scope:           schema.User,
		Stage:           schema.StageUsers,
		AUID:            "org.3gpp.mcs.location-user-config",
		MediaType:       "application/vnd.3gpp.mcs-location-user-config+xml",
		Path:            "users/{id}/location-user-config-{index}.xml",
		Element:         "location-user-configuration-data",
		Namespace:       locationNamespace,
		Imports:         []schema.Binding{schema.Policy},
		Table:           table(locationConfiguration),
		Sections:        []*schema.Section{locationRules, locationEverybody, locationPerson},
		RulesNameOthers: true,
	})
}

var (
	locationRules = section("Rules", "Whom this user may locate, and who may locate them. A rule names the other party. "+
		"To locate somebody takes both this user's right to ask and the other's consent.")
	locationEverybody = section("Towards everybody", "What holds towards every other user, whether a rule names them or not.", "Locating others", "Being located")
	locationPerson    = section("Person", "Whose settings these are.")
)

func locationConfiguration() *row {
	rules := ruleset(locationRules, nil, locationPermissions())
	rule := rules.at("rule").worded("Rules", "Each rule names other users or groups, and says what holds towards them.")
	rule.at("conditions").Help = "A rule holds when all its conditions do, and towards everybody when it has none."
	party := rule.at("conditions/identity").worded("The other party", "With nobody named here, the rule holds towards everybody. Removing the last name removes the rule.")
	party.at("one").worded("Named users and groups", "The rule holds towards each of these.")
	party.at("one/@id").worded("ID", "The user or group towards whom the rule holds.")
	party.at("many").Help = "The rule holds towards everybody of a domain, or towards everybody at all."
	return box("", "Location user configuration", "Who may locate whom.",
		organisationDomain().rank(1),
		pointer("mc-service-id", userID, "IDs of this person", "The person's IDs in push-to-talk, video and data. The settings hold for them all.").
			list(".").means(mark.ID, mark.Personal),
		address("default-location-config-URI", "Default reporting settings", unverified("The addresses of the settings by which the device reports its location.")).
			list(".").rank(2),
		rules,
		anyExt(),
	).anyOrder().in(locationPerson).by(server).clause("TS 24.484 7.4.2")
}

func locationPermissions() []*row {
	return rowsIn(locationNamespace, append(gather(locationEverybody, "Locating others",
		permission("allow-request-location-of-users", "Locate these users", "Ask where they are. Each must also share their location with this user.").
			means(mark.MayLocateUsers),
		permission("allow-request-location-of-groups", "Locate those on these groups", "Ask where the users who are affiliated to the groups are.").
			means(mark.MayLocateGroups),
		permission("allow-subscription-on-location-information", "Follow locations continuously", "Subscribe to locations. Any one rule that grants it will do."),
		permission("allow-change-location-configuration-of-users", "Change how they report", "Alter when and how other users' devices report their location."),
	), gather(locationEverybody, "Being located",
		permission("allow-to-share-location-information", "Share own location with them", "This user's location may be given to them when they ask.").
			means(mark.SharesLocation),
	)...)...)
}
