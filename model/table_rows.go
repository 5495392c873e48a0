package model

import "math"

// The words in which the tables are written. Each constructor makes a row, and each method returns its receiver.

const both = Device | Server

var (
	anyCount      = Range{0, math.MaxInt64}
	positive      = Range{1, math.MaxInt64}
	unsignedByte  = Range{0, math.MaxUint8}
	unsignedShort = Range{0, math.MaxUint16}
	unsignedInt   = Range{0, math.MaxUint32}
	packetRanks   = Range{1, 8}
)

func leaf(t Type, name, label, help string) *Row {
	return &Row{Name: name, Type: t, Label: label, Help: help}
}

func boolean(name, label, help string) *Row  { return leaf(Bool, name, label, help) }
func flag(name, label, help string) *Row     { return leaf(Flag, name, label, help) }
func text(name, label, help string) *Row     { return leaf(Text, name, label, help) }
func token(name, label, help string) *Row    { return leaf(Token, name, label, help) }
func address(name, label, help string) *Row  { return leaf(URI, name, label, help) }
func duration(name, label, help string) *Row { return leaf(Duration, name, label, help) }

func permission(name, label, help string) *Row { return leaf(Permission, name, label, help) }

func number(name string, limits Range, label, help string) *Row {
	r := leaf(Int, name, label, help)
	r.Range = &limits
	return r
}

func octets(name string, length int, label, help string) *Row {
	r := leaf(Hex, name, label, help)
	r.Octets = length
	return r
}

// hexNumber is a small number that the schema writes as one octet.
func hexNumber(name string, limits Range, label, help string) *Row {
	r := octets(name, 1, label, help)
	r.Range = &limits
	return r
}

func choice(name, label, help string, choices ...Choice) *Row {
	r := leaf(Enum, name, label, help)
	r.Choices = choices
	return r
}

func pointer(name string, target Target, label, help string) *Row {
	r := address(name, label, help)
	r.Refers = target
	return r
}

// box is a sequence that admits any attribute, and foreign elements at its end.
func box(name, label, help string, children ...*Row) *Row {
	r := leaf(Container, name, label, help)
	r.Children, r.schema.attributes = children, anyAttributes
	return r
}

// wrapper is a container that exists for the XML's sake, and is named after what it first holds.
func wrapper(name string, children ...*Row) *Row {
	for _, child := range children {
		if !child.Technical {
			return box(name, child.Label, child.Help, children...).quiet()
		}
	}
	panic("model: the wrapper " + name + " holds nothing")
}

func anyExt(children ...*Row) *Row {
	return box("anyExt", "Later additions", "Holds what later releases and vendors have added.", children...).quiet().anyOrder().plain()
}

func indexAttribute() *Row {
	return token("index", "Index", "Tells the element from its siblings in the XML.").attribute().technical()
}

func languageAttribute() *Row {
	return leaf(Language, "lang", "Language", "The language of the text, such as en or de-AT.").attribute().ns(nsXML).technical()
}

func (r *Row) with(children ...*Row) *Row { r.Children = append(r.Children, children...); return r }
func (r *Row) ns(ns Namespace) *Row       { r.NS = ns; return r }
func (r *Row) extension() *Row            { return r.ns(nsExtension) }
func (r *Row) attribute() *Row            { r.Attribute = true; return r }
func (r *Row) quiet() *Row                { r.Quiet = true; return r }
func (r *Row) technical() *Row            { r.Technical = true; return r }
func (r *Row) identity() *Row             { r.Identity = true; return r }
func (r *Row) readOnly() *Row             { r.ReadOnly = true; return r }
func (r *Row) secret() *Row               { r.Secret = true; return r }
func (r *Row) lenient() *Row              { r.Lenient = true; return r }
func (r *Row) last() *Row                 { r.Last = true; return r }
func (r *Row) as(t Type) *Row             { r.Type = t; return r }
func (r *Row) by(users Users) *Row        { r.UsedBy = users; return r }
func (r *Row) clause(clause string) *Row  { r.Clause = clause; return r }
func (r *Row) unit(unit string) *Row      { r.Unit = unit; return r }
func (r *Row) rank(rank int) *Row         { r.Rank = rank; return r }
func (r *Row) serving(s Service) *Row     { r.Service = s; return r }
func (r *Row) since19() *Row              { r.Since = Release19; return r }
func (r *Row) form(release Release) *Row  { r.Form = release; return r }
func (r *Row) absent(value string) *Row   { r.Default = value; return r }
func (r *Row) initial(value string) *Row  { r.Initial = value; return r }
func (r *Row) required() *Row             { r.Min = 1; return r }
func (r *Row) needed() *Row               { r.Needed = true; return r }
func (r *Row) anyOrder() *Row             { r.Content = AnyOrder; return r }
func (r *Row) oneOf() *Row                { r.Content = OneOf; return r }
func (r *Row) repeating() *Row            { r.Content = Repeating; return r }

// list makes the row repeat, with items told apart by a key, or by position where that is "".
func (r *Row) list(key string) *Row { r.Max, r.Key = Unbounded, key; return r }

func (r *Row) occurs(least, most int) *Row      { r.Min, r.Max = least, most; return r }
func (r *Row) suggest(values ...string) *Row    { r.Suggestions = values; return r }
func (r *Row) in(section *Section) *Row         { r.Section = section; return r }
func (r *Row) under(heading string) *Row        { r.Heading = heading; return r }
func (r *Row) also(path string, f Release) *Row { r.Also = append(r.Also, Place{path, f}); return r }

func (r *Row) closed() *Row                   { r.schema.closed = true; return r }
func (r *Row) nonEmpty() *Row                 { r.schema.nonEmpty = true; return r }
func (r *Row) needsItem() *Row                { r.schema.needsItem = true; return r }
func (r *Row) repeats() *Row                  { r.schema.repeats = true; return r }
func (r *Row) typeFrom(ns Namespace) *Row     { r.schema.own = ns; return r }
func (r *Row) admits(p attributePolicy) *Row  { r.schema.attributes = p; return r }
func (r *Row) plain() *Row                    { return r.admits(noAttributes) }
func (r *Row) schemaAllows(limits Range) *Row { r.schema.limits = &limits; return r }
func (r *Row) digits(most int) *Row           { r.schema.digits = most; return r }

func (r *Row) formerly(label string) *Row { r.formerLabel = label; return r }
func (r *Row) conditional() *Row          { r.isConditional = true; return r }
func (r *Row) selector() *Row             { r.isSelector = true; return r }

// absentInParent gives a default that holds only while the row's parent is there.
func (r *Row) absentInParent(value string) *Row { r.needsParent = true; return r.absent(value) }

// openWhenEmpty marks a list that restricts only while it has items. The effect completes "…, so".
// The permission, which may be "", lifts the restriction whatever the list holds.
func (r *Row) openWhenEmpty(effect, permission string) *Row {
	r.whenEmpty = &opening{effect, permission}
	return r
}

// gather puts rows under one heading of a section.
func gather(section *Section, heading string, rows ...*Row) []*Row {
	for _, r := range rows {
		r.in(section).under(heading)
	}
	return rows
}

// each applies a method to several rows.
func each(change func(*Row) *Row, rows ...*Row) []*Row {
	for _, r := range rows {
		change(r)
	}
	return rows
}
