package tables

import (
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/kinds/schema"
)

// ruleset describes RFC 4745's rules, with the conditions and actions of one kind of document.
func ruleset(section *schema.Section, conditions, actions []*row) *row {
	moment := func(name, label, help, initial string) *row {
		return leaf(schema.DateTime, name, label, help).required().initial(initial)
	}
	validity := box(schema.Validity, "Period", "The rule applies only during this time.",
		moment(schema.From, "From", "When the rule starts to apply, in UTC.", "2000-01-01T00:00:00Z"),
		moment(schema.Until, "Until", "When the rule stops applying, in UTC.", "2100-01-01T00:00:00Z"),
	).repeating().closed().plain().repeats()
	sphere := box("sphere", "Sphere", "A state of the user, such as work, that mission-critical servers do not evaluate.",
		text("value", "Name of the sphere", "The state in which the rule applies.").attribute().required(),
	).closed().plain().repeats().technical()
	other := flag(schema.OtherIdentity, "Applies to users whom no other rule names", "Makes this the rule for everybody else.").ns(schema.OMAPolicy).technical()
	rule := box("rule", "Rules", "A user gets every permission that any rule which applies to them grants.",
		leaf(schema.XMLName, schema.IDAttribute, "Name of the rule", "One word that no other rule has.").attribute().required().initial("rule"),
		box(schema.Conditions, "Conditions", "A rule applies when all its conditions hold, and to everybody when it has none.",
			append(conditions, identityCondition(), validity, sphere, other)...).quiet().anyOrder().plain(),
		box(schema.Actions, "Permissions", "What the rule grants.", actions...).quiet().plain(),
		box("transformations", "Transformations", "Not used by mission-critical services.").quiet().plain(),
	).list("@id").closed().plain().conditional().means(mark.Rules)
	return wrapper("ruleset", rule).ns(schema.Policy).closed().plain().in(section).clause("RFC 4745")
}

func identityCondition() *row {
	domain := func(help string) *row { return text(schema.DomainAttribute, "Domain", help).attribute() }
	return box(schema.Identity, "Who it applies to", "With nobody named here, the rule does not look at who the user is. Removing the last name removes the rule.",
		box(schema.One, "Named users", "The rule applies to each of these users.",
			pointer(schema.IDAttribute, userID, "User ID", "The user whom the rule applies to.").attribute().required(),
		).list("@id").lenient().plain().means(mark.NamedUsers),
		box(schema.Many, "Domain", "The rule applies to everybody of a domain, or to everybody at all.",
			domain("Leave it empty for everybody."),
			box(schema.Except, "Exception", "Somebody whom the rule leaves out.",
				pointer(schema.IDAttribute, userID, "User ID", "The user who is left out.").attribute(),
				domain("Everybody of this domain is left out.")).list("").spelt("", "@id", "@domain").lenient().plain().closed(),
		).list("").spelt("", "@domain").lenient().anyOrder().plain(),
	).lenient().anyOrder().nonEmpty().plain().repeats().selector()
}
