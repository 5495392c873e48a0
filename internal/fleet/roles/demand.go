package roles

import (
	"cmp"
	"fmt"
	"strconv"

	"mcadmin/internal/catalogue"
	"mcadmin/internal/fleet"
	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/sipid"
	"mcadmin/model"
)

// demand is a term with the field that it is about. For a group or an alias, that is its item in a push-to-talk profile.
type demand struct {
	catalogue.Term
	key   catalogue.TermKey
	field model.Field
}

// present is the value of a term that only asks for something to be there.
const present = "true"

// LeadKind returns the kind of the profile that stands for a person, which is push-to-talk's.
func LeadKind() model.Kind { return fleet.ProfileKind(kinds.Services()[0]) }

func compile(terms []catalogue.Term) ([]demand, error) {
	demands := make([]demand, len(terms))
	for i, term := range terms {
		field, err := fieldOf(term)
		if err != nil {
			return nil, err
		}
		demands[i] = demand{term, term.Key(), field}
	}
	return demands, nil
}

func fieldOf(term catalogue.Term) (model.Field, error) {
	switch term.Sort {
	case catalogue.Setting, catalogue.Item:
		if !fleet.IsProfile(term.Kind) || !kinds.Checked(term.Kind) {
			return model.Field{}, fmt.Errorf("a role cannot cover documents of the kind %q", term.Kind)
		}
		field, err := model.TableOf(term.Kind).Field(term.Path)
		if err == nil && (field.Row().Identity || term.Sort == catalogue.Item && !field.IsItem()) {
			err = fmt.Errorf("%s cannot be part of a role", field.Label())
		}
		return field, err
	case catalogue.Alias, catalogue.PlaceActivates:
		return kinds.Field(LeadKind(), mark.Aliases).Item(term.ID), nil
	}
	return kinds.Field(LeadKind(), mark.Groups).Item(term.ID), nil
}

// seatField returns the field of a group's members that a term sets, which is zero for other terms.
func seatField(sort catalogue.Sort) model.Field {
	members := kinds.Field(fleet.GroupKind(), mark.Members)
	switch sort {
	case catalogue.MemberPriority:
		return kinds.In(members, mark.Priority)
	case catalogue.MemberType:
		return kinds.In(members, mark.ParticipantType)
	}
	return model.Field{}
}

// seatPath is seatField as a path from a member.
func seatPath(sort catalogue.Sort) string {
	members := kinds.Field(fleet.GroupKind(), mark.Members)
	if sort == catalogue.MemberPriority {
		return kinds.PathIn(members, mark.Priority)
	}
	return kinds.PathIn(members, mark.ParticipantType)
}

func (d demand) isSeat() bool {
	return d.Sort == catalogue.MemberPriority || d.Sort == catalogue.MemberType
}

func (d demand) hasValue() bool { return d.Sort == catalogue.Setting || d.isSeat() }

func (d demand) isInProfile() bool { return d.Sort == catalogue.Setting || d.Sort == catalogue.Item }

func (d demand) wanted() string {
	if d.hasValue() {
		return d.Value
	}
	return present
}

func (d demand) isMetBy(value string) bool {
	return value == d.wanted() || d.Sort == catalogue.Setting && d.field.Row().Refers != "" && sipid.Same(value, d.Value)
}

// valueIn returns what a profile has for a setting or an item.
func (d demand) valueIn(doc *model.Document) string {
	if d.Sort == catalogue.Item {
		return strconv.FormatBool(doc.Has(d.field))
	}
	return doc.Get(d.field).Text
}

// applyTo gives a profile a setting or an item.
func (d demand) applyTo(doc *model.Document) error {
	if d.isMetBy(d.valueIn(doc)) {
		return nil
	}
	if d.Sort == catalogue.Item {
		return doc.Apply(editing.AddItem(d.field))
	}
	return editing.Setting{Field: d.field, Value: d.Value}.ApplyTo(doc)
}

// Namer returns the name of a group, or else its ID.
type Namer func(id string) string

func (d demand) label(name Namer) string {
	switch d.Sort {
	case catalogue.Group:
		return "Member of " + name(d.ID)
	case catalogue.MemberPriority:
		return "Priority in " + name(d.ID)
	case catalogue.MemberType:
		return "Participant type in " + name(d.ID)
	case catalogue.Alias:
		return "May take the alias " + editing.AliasName(d.ID)
	case catalogue.PlaceActivates:
		return editing.AliasName(d.ID) + " is active inside " + d.Path
	case catalogue.PlaceJoins:
		return "Affiliated to " + name(d.ID) + " inside " + d.Path
	}
	label := d.field.Label()
	if d.Sort == catalogue.Item {
		label = d.field.List().Label() + ": " + name(d.field.Key())
	}
	if d.Kind != LeadKind() {
		label += " (" + fleet.ServiceName(kinds.Of(d.Kind).Service) + ")"
	}
	return label
}

func (d demand) display(value string, name Namer) string {
	switch {
	case !d.hasValue():
		return (&model.Row{Type: model.Bool}).Display(value)
	case d.Sort == catalogue.Setting && d.field.Row().Refers != "":
		value = name(value)
	case d.Sort == catalogue.Setting:
		value = d.field.Row().Display(value)
	}
	return cmp.Or(value, "not set")
}

// Line is a term in the form's words.
type Line struct {
	Term         catalogue.Term
	Label, Value string
	// Withholds says that the term only switches something off or leaves it unset.
	Withholds bool
}

// Describe returns a line for each of a role's terms.
func Describe(role catalogue.Role, name Namer) ([]Line, error) {
	demands, err := compile(role.Terms)
	lines := make([]Line, len(demands))
	for i, d := range demands {
		withholds := d.Sort == catalogue.Setting && (d.Value == "" || d.field.Row().IsBool() && d.Value != present)
		lines[i] = Line{d.Term, d.label(name), d.display(d.wanted(), name), withholds}
	}
	return lines, err
}

// GivingFirst puts the lines that only withhold something last.
func GivingFirst(lines []Line) []Line {
	var giving, withholding []Line
	for _, line := range lines {
		if line.Withholds {
			withholding = append(withholding, line)
		} else {
			giving = append(giving, line)
		}
	}
	return append(giving, withholding...)
}
