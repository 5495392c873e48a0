package tables

import (
	"math"
	"slices"
	"strings"

	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/kinds/schema"
)

// The words in which the tables are written. Each constructor makes a row, and each method returns its receiver.

// row is a row that is being written.
type row struct {
	schema.Row
	children []*row
	later    bool // a permission that stands in the actions' anyExt
}

const (
	device = schema.ByDevice
	server = schema.ByServer
	both   = device | server

	userID  = schema.TargetUser
	groupID = schema.TargetGroup
	aliasID = schema.TargetAlias

	release18 = schema.Release18
	release19 = schema.Release19
	// mistake marks a place that no release has, and that is only tolerated.
	mistake schema.Release = 0
)

var (
	anyCount      = between(0, math.MaxInt64)
	positive      = between(1, math.MaxInt64)
	unsignedByte  = between(0, math.MaxUint8)
	unsignedShort = between(0, math.MaxUint16)
	positiveShort = between(1, math.MaxUint16)
	unsignedInt   = between(0, math.MaxUint32)
	packetRanks   = between(1, 8)
)

// Sensible values of timers, as they are typed. No standard gives them.
var (
	usualHangTimes  = []string{"10 s", "30 s"}
	usualWaits      = []string{"10 s", "30 s"}
	usualWarnings   = []string{"3 s", "5 s"}
	usualTalkLimits = []string{"30 s", "1 min"}
	usualCallLimits = []string{"10 min", "1 h"}
	usualLapses     = []string{"5 min", "30 min"}
)

func between(least, most int64) schema.Range { return schema.Range{Min: least, Max: most} }

func option(value, label string) schema.Choice { return schema.Choice{Value: value, Label: label} }

func section(title, help string, headings ...string) *schema.Section {
	return &schema.Section{Title: title, Help: help, Headings: headings}
}

// unverified is the help of a row whose meaning was not read in a standard or seen in a server.
func unverified(help string) string { return help + " This meaning is unverified." }

// table turns the function that writes a kind's rows into the one that a kind holds.
func table(write func() *row) func() *schema.Row {
	return func() *schema.Row { return write().described() }
}

func (r *row) described() *schema.Row {
	described := r.Row
	for _, child := range r.children {
		described.Children = append(described.Children, child.described())
	}
	return &described
}

func leaf(t schema.Type, name, label, help string) *row {
	return &row{Row: schema.Row{Name: name, Type: t, Label: label, Help: help}}
}

func boolean(name, label, help string) *row    { return leaf(schema.Bool, name, label, help) }
func flag(name, label, help string) *row       { return leaf(schema.Flag, name, label, help) }
func text(name, label, help string) *row       { return leaf(schema.Text, name, label, help) }
func token(name, label, help string) *row      { return leaf(schema.Token, name, label, help) }
func address(name, label, help string) *row    { return leaf(schema.URI, name, label, help) }
func duration(name, label, help string) *row   { return leaf(schema.Duration, name, label, help) }
func permission(name, label, help string) *row { return leaf(schema.Permission, name, label, help) }

func number(name string, limits schema.Range, label, help string) *row {
	r := leaf(schema.Int, name, label, help)
	r.Range = &limits
	return r
}

func octets(name string, length int, label, help string) *row {
	r := leaf(schema.Hex, name, label, help)
	r.Octets = length
	return r
}

// hexNumber is a small number that the schema writes as one octet.
func hexNumber(name string, limits schema.Range, label, help string) *row {
	r := octets(name, 1, label, help)
	r.Range = &limits
	return r
}

func choice(name, label, help string, choices ...schema.Choice) *row {
	r := leaf(schema.Enum, name, label, help)
	r.Choices = choices
	return r
}

func pointer(name string, target schema.Target, label, help string) *row {
	r := address(name, label, help)
	r.Refers = target
	return r
}

// box is a sequence that admits any attribute, and foreign elements at its end.
func box(name, label, help string, children ...*row) *row {
	return leaf(schema.Container, name, label, help).with(children...).admits(schema.AnyAttributes)
}

// wrapper is a container that exists for the XML's sake, and is named after what it first holds.
func wrapper(name string, children ...*row) *row {
	for _, child := range children {
		if !child.Technical {
			return box(name, child.Label, child.Help, children...).quiet()
		}
	}
	panic("tables: the wrapper " + name + " holds nothing")
}

func anyExt(children ...*row) *row {
	return box(schema.AnyExt, "Later additions", "Holds what later releases and vendors have added.", children...).quiet().anyOrder().plain()
}

func indexAttribute() *row {
	return token(schema.IndexAttribute, "Index", "Tells the element from its siblings in the XML.").attribute().technical()
}

func languageAttribute() *row {
	return leaf(schema.Language, "lang", "Language", "The language of the text, such as en or de-AT.").attribute().ns(schema.XML).technical()
}

// at follows names down from the row, as in "anyExt/Speed" or "@uri".
func (r *row) at(path string) *row {
	for step := range strings.SplitSeq(path, "/") {
		i := slices.IndexFunc(r.children, func(child *row) bool { return child.Step() == step })
		if i < 0 {
			panic("tables: " + r.Name + " has no row " + step)
		}
		r = r.children[i]
	}
	return r
}

func (r *row) with(children ...*row) *row       { r.children = append(r.children, children...); return r }
func (r *row) means(marks ...mark.Mark) *row    { r.Marks = append(r.Marks, marks...); return r }
func (r *row) ns(ns schema.Binding) *row        { r.NS = ns.URI; return r }
func (r *row) extension() *row                  { return r.ns(schema.Extension) }
func (r *row) attribute() *row                  { r.Attribute = true; return r }
func (r *row) quiet() *row                      { r.Quiet = true; return r }
func (r *row) technical() *row                  { r.Technical = true; return r }
func (r *row) identity() *row                   { r.Identity = true; return r }
func (r *row) readOnly() *row                   { r.ReadOnly = true; return r }
func (r *row) secret() *row                     { r.Secret = true; return r }
func (r *row) lenient() *row                    { r.Lenient = true; return r }
func (r *row) last() *row                       { r.Last = true; return r }
func (r *row) as(t schema.Type) *row            { r.Type = t; return r }
func (r *row) by(users schema.Users) *row       { r.UsedBy = users; return r }
func (r *row) clause(clause string) *row        { r.Clause = clause; return r }
func (r *row) unit(unit string) *row            { r.Unit = unit; return r }
func (r *row) rank(rank int) *row               { r.Rank = rank; return r }
func (r *row) serving(s schema.Service) *row    { r.Service = s; return r }
func (r *row) since19() *row                    { r.Since = release19; return r }
func (r *row) form(release schema.Release) *row { r.Form = release; return r }
func (r *row) absent(value string) *row         { r.Default = value; return r }
func (r *row) initial(value string) *row        { r.Initial = value; return r }
func (r *row) required() *row                   { r.Min = 1; return r }
func (r *row) needed() *row                     { r.Needed = true; return r }
func (r *row) optional() *row                   { r.Needed = false; return r }
func (r *row) anyOrder() *row                   { r.Content = schema.AnyOrder; return r }
func (r *row) oneOf() *row                      { r.Content = schema.OneOf; return r }
func (r *row) repeating() *row                  { r.Content = schema.Repeating; return r }
func (r *row) occurs(least, most int) *row      { r.Min = least; r.Max = most; return r }
func (r *row) suggest(values ...string) *row    { r.Suggestions = values; return r }
func (r *row) in(section *schema.Section) *row  { r.Section = section; return r }
func (r *row) under(heading string) *row        { r.Heading = heading; return r }
func (r *row) worded(label, help string) *row   { r.Label = label; r.Help = help; return r }

// list makes the row repeat, with items told apart by the path to a key, or by position where that is "".
func (r *row) list(key string) *row { r.Max = schema.Unbounded; r.Key = key; return r }

// also reads the element at another place too: where a release writes it, or where it stands by mistake.
func (r *row) also(path string, form schema.Release) *row {
	r.Also = append(r.Also, schema.Place{Path: path, Form: form})
	return r
}

func (r *row) formerly(label string) *row { r.FormerLabel = label; return r }
func (r *row) conditional() *row          { r.Conditional = true; return r }
func (r *row) selector() *row             { r.Selector = true; return r }

// spelt lets an item of a list without keys be typed as one word, which gives the values at some paths.
func (r *row) spelt(separator string, paths ...string) *row {
	r.Spelt = &schema.Spelling{Paths: paths, Separator: separator}
	return r
}

// absentInParent gives a default that holds only while the row's parent is there.
func (r *row) absentInParent(value string) *row { r.NeedsParent = true; return r.absent(value) }

// openWhenEmpty marks a list that restricts only while it has items.
func (r *row) openWhenEmpty(effect string, liftedBy mark.Mark) *row {
	r.WhenEmpty = &schema.Opening{Effect: effect, LiftedBy: liftedBy}
	return r
}

// These say what the XML schema and the prose demand; schema.Grammar explains each.

func (r *row) closed() *row                          { r.Grammar.Closed = true; return r }
func (r *row) closedWith(child string) *row          { r.Grammar.ClosedWith = child; return r }
func (r *row) unused(children ...string) *row        { r.Grammar.Unused = children; return r }
func (r *row) undeclared() *row                      { r.Grammar.Undeclared = true; return r }
func (r *row) nonEmpty() *row                        { r.Grammar.NonEmpty = true; return r }
func (r *row) needsItem() *row                       { r.Grammar.NeedsItem = true; return r }
func (r *row) repeats() *row                         { r.Grammar.Repeats = true; return r }
func (r *row) unique() *row                          { r.Grammar.Unique = true; return r }
func (r *row) mixes() *row                           { r.Grammar.Mixes = true; return r }
func (r *row) openStart() *row                       { r.Grammar.OpenStart = true; return r }
func (r *row) anywhere() *row                        { r.Grammar.Anywhere = true; return r }
func (r *row) typeFrom(ns schema.Binding) *row       { r.Grammar.Own = ns.URI; return r }
func (r *row) admits(p schema.AttributePolicy) *row  { r.Grammar.Attributes = p; return r }
func (r *row) plain() *row                           { return r.admits(schema.NoAttributes) }
func (r *row) schemaAllows(limits schema.Range) *row { r.Grammar.Limits = &limits; return r }
func (r *row) anyText() *row                         { r.Grammar.AnyText = true; return r }
func (r *row) signed() *row                          { r.Grammar.Signed = true; return r }
func (r *row) digits(most int) *row                  { r.Grammar.Digits = most; return r }
func (r *row) emptyDefault() *row                    { r.Grammar.EmptyDefault = true; return r }
func (r *row) advisory() *row                        { r.Grammar.Advisory = true; return r }
func (r *row) phrase(phrase string) *row             { r.Grammar.Phrase = phrase; return r }
func (r *row) whenMissing(warning string) *row       { r.Grammar.WhenMissing = warning; return r }
func (r *row) whenLate(warning string) *row          { r.Grammar.WhenLate = warning; return r }

// gather puts rows under one heading of a section.
func gather(section *schema.Section, heading string, rows ...*row) []*row {
	return each(func(r *row) *row { return r.in(section).under(heading) }, rows...)
}

// each applies a method to several rows.
func each(change func(*row) *row, rows ...*row) []*row {
	for _, r := range rows {
		change(r)
	}
	return rows
}

func usedBy(users schema.Users, rows ...*row) []*row {
	return each(func(r *row) *row { return r.by(users) }, rows...)
}

func serving(service schema.Service, rows ...[]*row) []*row {
	return each(func(r *row) *row { return r.serving(service) }, slices.Concat(rows...)...)
}

// rowsIn moves rows to a namespace, unless they have one.
func rowsIn(ns schema.Binding, rows ...*row) []*row {
	for _, r := range rows {
		if r.NS == "" {
			r.ns(ns)
		}
	}
	return rows
}
