package sheets

import "mcadmin/model"

// purpose says what a column is for.
type purpose int

const (
	forValue purpose = iota
	forUser          // in a roster, the member
	forProfile
	forRole
	forGroup
	forAction
	forStamp
	forNothing
)

// Field is something that a column can hold.
type Field struct {
	Heading string // as an export writes it
	// Key names the field whatever its label is. [Shape.FindField] reads both.
	Key   string
	Usual bool // a short export has it

	title, help string // of one that is no setting
	purpose     purpose
	kind        model.Kind
	field       model.Field
	path        string // in a roster, from the member
}

// Skip is the field of a column that is not read.
var Skip = reserved("skip", forNothing, "Skip", "The column is not read.")

var (
	userID        = reserved("user", forUser, "User ID", "Whom the row is about. Somebody who is new is created.")
	profileNumber = reserved("profile", forProfile, "Profile number", "Which profile, for a user who has several.")
	roleName      = reserved("role", forRole, "Role", "The user's roles. The row's own cells win over them.")
	groupID       = reserved("group", forGroup, "Group", "In a roster, the group's name or ID.")
	memberID      = reserved("member", forUser, "Member", "In a roster, the ID of the group's member.")
	memberAction  = reserved("action", forAction, "Action", "Add or remove.")
	stampField    = reserved("stamp", forStamp, "As exported", "What the row held when it was exported.")
)

func reserved(key string, p purpose, title, help string) *Field {
	return &Field{Heading: key, Key: key, Usual: p == forRole, title: title, help: help, purpose: p}
}

// Title returns what a person calls the field.
func (f *Field) Title() string { return f.title }

// Help says what the field is for.
func (f *Field) Help() string {
	if f.purpose == forValue {
		return f.field.Row().Help
	}
	return f.help
}

// IsValue reports whether the field is a setting or a role, which an export may leave out, and not part of a row's address.
func (f *Field) IsValue() bool { return f.purpose == forValue || f.purpose == forRole }

// IsStamp reports whether the column says what each row was exported from.
func (f *Field) IsStamp() bool { return f == stampField }

func (f *Field) isList() bool {
	return f == roleName || f.purpose == forValue && f.field.Row().IsList()
}
