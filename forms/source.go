package forms

import (
	"fyne.io/fyne/v2"

	"mcadmin/forms/geofence"
	"mcadmin/model"
)

// Source is the document that a form shows, and where its edits go.
type Source interface {
	// Document returns the document as it is now.
	Document() *model.Document
	// Base returns the version against which changes are marked, or nil.
	Base() *model.Document
	// Apply makes an edit. Document shows it when Apply returns nil.
	Apply(edit model.Edit) error
}

// Many is a Source that stands for several documents at once. Its form leaves
// out what belongs to a single one: the address, other content and the XML.
type Many interface {
	Source
	// Mixed reports whether the documents disagree on a field.
	Mixed(field model.Field) bool
}

// covering is a Source that says something of some fields only, as a role does. They are marked, whatever their value.
type covering interface {
	Covers(field model.Field) bool
}

// Known is an ID with the name that people know it by.
type Known struct{ ID, Name string }

// Directory knows the users, groups and aliases of the workspace. Its answers must be quick.
type Directory interface {
	// Complete returns at most limit IDs whose ID or name holds the text.
	Complete(target model.Target, text string, limit int) []Known
	// Name returns the name of an ID, or "".
	Name(target model.Target, id string) string
}

// Options are what a form needs from the window around it. Only Window is required.
type Options struct {
	Window    fyne.Window
	ReadOnly  func() bool
	Directory Directory
	// Banner may return something to show above a section.
	Banner func(*model.Section) fyne.CanvasObject
	// Maps returns what the geofence editor needs.
	Maps func() geofence.Options
}
