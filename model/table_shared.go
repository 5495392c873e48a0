package model

// Structures that more than one kind of document uses.

const maxCoordinate = 1<<24 - 1

func point(name, label, help string) *Row {
	return box(name, label, help,
		number("Longitude", Range{0, maxCoordinate}, "Coded longitude", "The longitude as 24 bits, in two's complement.").required().initial("0"),
		number("Latitude", Range{0, maxCoordinate}, "Coded latitude", "The latitude as a sign and 23 bits.").required().initial("0"),
		anyExt()).clause("TS 23.032 6.1")
}

func polygon(additions ...*Row) *Row {
	return box("PolygonArea", "Polygon", "An area inside 3 to 15 corners, listed clockwise.",
		point("Corner", "Corner", "One corner of the polygon.").occurs(3, 15),
		anyExt(additions...)).as(Shape)
}

func arc(additions ...*Row) *Row {
	angle := Range{0, 179}
	return box("EllipsoidArcArea", "Arc", "A circle, or a sector of one.",
		point("Center", "Centre", "The centre of the circle.").required(),
		number("Radius", anyCount, "Coded radius", "Metres, or steps of 5 m where the workspace is set to read it so.").required().initial("100"),
		number("OffsetAngle", angle, "Coded start", "Where the sector starts, in steps of 2° clockwise from north.").schemaAllows(unsignedByte).required().initial("0"),
		number("IncludedAngle", angle, "Coded sweep", "How wide the sector is, in steps of 2°.").schemaAllows(unsignedByte).required().initial("179"),
		anyExt(additions...).last()).as(Shape)
}

func motionLimits() []*Row {
	compass := Range{0, 360}
	return []*Row{
		box("Speed", "Speed", "The area counts only at these speeds.",
			number("MinimumSpeed", unsignedShort, "Lowest speed", "Slower radios are ignored.").unit("km/h").required().initial("0"),
			number("MaximumSpeed", unsignedShort, "Highest speed", "Faster radios are ignored.").unit("km/h").required().initial("500"),
			anyExt()),
		box("Heading", "Heading", "The area counts only for radios that move in these directions.",
			number("MinimumHeading", compass, "First heading", "Where the range starts, clockwise from north.").unit("°").schemaAllows(unsignedShort).required().initial("0"),
			number("MaximumHeading", compass, "Last heading", "Where the range ends; it may pass north.").unit("°").schemaAllows(unsignedShort).required().initial("359"),
			anyExt()),
	}
}

// crossings lists the areas whose entering or leaving does something.
func crossings(name, label, effect string) *Row {
	area := func(name, label, help string) *Row {
		return box(name, label, help, polygon(motionLimits()...), arc(motionLimits()...), anyExt(motionLimits()...)).oneOf().list("")
	}
	return box(name, label, "Crossing the edge of one of these areas "+effect+".",
		area("EnterSpecificArea", "On entering", "Going into one of these areas "+effect+"."),
		area("ExitSpecificArea", "On leaving", "Going out of one of these areas "+effect+"."),
		anyExt()).needsItem()
}

// region is any number of shapes side by side.
func region(name, label, help string) *Row {
	return box(name, label, help, polygon().list(""), arc().list(""), anyExt()).anyOrder()
}

// ruleset describes RFC 4745's rules, with the conditions and actions of one kind of document.
func ruleset(section *Section, conditions, actions []*Row) *Row {
	domain := func(help string) *Row { return text("domain", "Domain", help).attribute() }
	moment := func(name, label, help, initial string) *Row {
		return leaf(DateTime, name, label, help).required().initial(initial)
	}
	identity := box("identity", "Who it applies to", "With nobody named here, the rule does not look at who the user is. Removing the last name removes the rule.",
		box("one", "Named users", "The rule applies to each of these users.",
			pointer("id", TargetUser, "User ID", "The user whom the rule applies to.").attribute().required()).list("@id").lenient().plain(),
		box("many", "Domain", "The rule applies to everybody of a domain, or to everybody at all.",
			domain("Leave it empty for everybody."),
			box("except", "Exception", "Somebody whom the rule leaves out.",
				pointer("id", TargetUser, "User ID", "The user who is left out.").attribute(),
				domain("Everybody of this domain is left out.")).list("").lenient().plain().closed(),
		).list("").lenient().anyOrder().plain(),
	).lenient().anyOrder().nonEmpty().plain().repeats().selector()
	validity := box("validity", "Period", "The rule applies only during this time.",
		moment("from", "From", "When the rule starts to apply, in UTC.", "2000-01-01T00:00:00Z"),
		moment("until", "Until", "When the rule stops applying, in UTC.", "2100-01-01T00:00:00Z")).repeating().closed().plain().repeats()
	sphere := box("sphere", "Sphere", "A state of the user, such as work, that mission-critical servers do not evaluate.",
		text("value", "Name of the sphere", "The state in which the rule applies.").attribute().required()).closed().plain().repeats().technical()
	other := flag("other-identity", "Applies to users whom no other rule names", "Makes this the rule for everybody else.").ns(nsOMAPolicy).technical()
	rule := box("rule", "Rules", "A user gets every permission that any rule which applies to them grants.",
		leaf(XMLName, "id", "Name of the rule", "One word that no other rule has.").attribute().required().initial("rule"),
		box("conditions", "Conditions", "A rule applies when all its conditions hold, and to everybody when it has none.",
			append(conditions, identity, validity, sphere, other)...).quiet().anyOrder().plain(),
		box("actions", "Permissions", "What the rule grants.", actions...).quiet().plain(),
		box("transformations", "Transformations", "Not used by mission-critical services.").quiet().plain(),
	).list("@id").closed().plain().conditional()
	return wrapper("ruleset", rule).ns(nsPolicy).closed().plain().in(section).clause("RFC 4745")
}

// rowsIn moves rows to a namespace, unless they have one.
func rowsIn(ns Namespace, rows ...*Row) []*Row {
	for _, r := range rows {
		if r.NS == "" {
			r.NS = ns
		}
	}
	return rows
}

// entry is a profile's or service configuration's way to name a user, a group, an alias or a server.
func entry(name string, target Target, label, help string, additions ...*Row) *Row {
	id := map[Target]string{TargetUser: "User ID", TargetGroup: "Group ID", TargetAlias: "Functional alias", "": "Address"}[target]
	return box(name, label, help,
		indexAttribute(),
		pointer("uri-entry", target, id, "The address by which the system knows it.").required(),
		text("display-name", "Name", "What people see in place of the ID.").with(languageAttribute()).admits(anyAttributes),
		anyExt(additions...))
}

// entries is the container of a list of entries.
func entries(name string, item *Row) *Row {
	return wrapper(name, languageAttribute(), indexAttribute(), item.list("uri-entry").needed(), anyExt()).anyOrder()
}
