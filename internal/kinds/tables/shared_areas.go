package tables

import (
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/kinds/schema"
)

func point(name, label, help string) *row {
	coordinate := func(name, label, help string) *row {
		return number(name, between(0, schema.MaxCoordinate), label, help).signed().required().initial("0")
	}
	return box(name, label, help,
		coordinate(schema.Longitude, "Coded longitude", "The longitude as 24 bits, in two's complement."),
		coordinate(schema.Latitude, "Coded latitude", "The latitude as a sign and 23 bits."),
		anyExt()).clause("TS 23.032 6.1")
}

func polygon(additions ...*row) *row {
	return box(schema.Polygon, "Polygon", "An area inside 3 to 15 corners, listed clockwise.",
		point(schema.Corner, "Corner", "One corner of the polygon.").occurs(3, 15),
		anyExt(additions...)).as(schema.Shape)
}

func arc(additions ...*row) *row {
	angle := func(name, label, help string) *row {
		return number(name, between(0, 179), label, help).schemaAllows(unsignedByte).required()
	}
	return box(schema.Arc, "Arc", "A circle, or a sector of one.",
		point(schema.Centre, "Centre", "The centre of the circle.").required(),
		number(schema.Radius, anyCount, "Coded radius", "Metres, or steps of 5 m where the workspace is set to read it so.").required().initial("100"),
		angle(schema.OffsetAngle, "Coded start", "Where the sector starts, in steps of 2° clockwise from north.").initial("0"),
		angle(schema.IncludedAngle, "Coded sweep", "How wide the sector is, in steps of 2°.").initial("179"),
		anyExt(additions...).last()).as(schema.Shape)
}

func motionLimits() []*row {
	speed := func(end, label, help string) *row {
		return number(end+schema.Speed, unsignedShort, label, help).unit("km/h").required()
	}
	heading := func(end, label, help string) *row {
		return number(end+schema.Heading, between(0, 360), label, help).unit("°").schemaAllows(unsignedShort).advisory().required()
	}
	return []*row{
		box(schema.Speed, "Speed", "The area counts only at these speeds.",
			speed(schema.Minimum, "Lowest speed", "Slower radios are ignored.").initial("0"),
			speed(schema.Maximum, "Highest speed", "Faster radios are ignored.").initial("500"),
			anyExt()),
		box(schema.Heading, "Heading", "The area counts only for radios that move in these directions.",
			heading(schema.Minimum, "First heading", "Where the range starts, clockwise from north.").initial("0"),
			heading(schema.Maximum, "Last heading", "Where the range ends; it may pass north.").initial("359"),
			anyExt()),
	}
}

// crossings lists the areas whose entering or leaving does something.
func crossings(name, label, effect string) *row {
	area := func(name, label, help string) *row {
		return box(name, label, help, polygon(motionLimits()...), arc(motionLimits()...), anyExt(motionLimits()...)).oneOf().list("")
	}
	return box(name, label, "Crossing the edge of one of these areas "+effect+".",
		area("EnterSpecificArea", "On entering", "Going into one of these areas "+effect+".").means(mark.OnEntering),
		area("ExitSpecificArea", "On leaving", "Going out of one of these areas "+effect+".").means(mark.OnLeaving),
		anyExt()).needsItem()
}

// region is any number of shapes side by side.
func region(name, label, help string) *row {
	return box(name, label, help, polygon().list(""), arc().list(""), anyExt()).anyOrder()
}
