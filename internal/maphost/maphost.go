// Package maphost is what the maps of one window share with it and with each other.
package maphost

import (
	"context"

	"mcadmin/internal/areafile"
	"mcadmin/internal/fence"
	"mcadmin/internal/streets"
	"mcadmin/model/geo"
)

// Host belongs to the window's goroutine. Any of its functions may be nil.
type Host struct {
	// Areas returns the shapes in the workspace, the most used first. It is called in the background.
	Areas func(context.Context) ([]geo.Shape, error)
	// UseStreetMap makes a file the workspace's street map.
	UseStreetMap func(path string)

	// Places holds the name of the team's place that each shape is a part of.
	Places map[fence.Key]string
	// Backdrop is the imported features that lie under the areas on every map, until the window closes.
	Backdrop []areafile.Feature
	// FromMapPage says that the editor is being opened from the Map page, so that a new area starts in its view.
	FromMapPage bool
	// Dismissed is the notice that the user has closed, which no map shows again.
	Dismissed string
	// Editor is the area editor that is open, or nil.
	Editor Editor
}

// Editor is an open area editor.
type Editor interface {
	// Import offers the features of a file.
	Import(path string)
	// SetStreetMap shows another street map, or none.
	SetStreetMap(*streets.Atlas)
}
