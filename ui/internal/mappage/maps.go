package mappage

import (
	"context"
	"path/filepath"

	"mcadmin/forms/geofence"
	"mcadmin/internal/workspace"
	"mcadmin/ui/internal/chooser"
	"mcadmin/ui/internal/jobs"
	"mcadmin/ui/internal/nav"
	"mcadmin/ui/internal/screen"
	"mcadmin/ui/internal/store"
)

// Maps holds what every map in the window shares: the street layer, and how arcs are read.
type Maps struct {
	Jobs     *jobs.Runner
	Screen   *screen.Screen
	Store    *store.Store
	Files    *chooser.Chooser
	Go       nav.Navigator
	CacheDir string

	options geofence.Options
	tiles   string // the settings that the street layer was opened with
}

// Options returns what a map or a geofence editor needs.
func (m *Maps) Options() geofence.Options {
	m.options.Background = func(run func(context.Context) error, done func(error)) { m.Jobs.Do(run, done) }
	m.options.Choose = m.choose
	return m.options
}

func (m *Maps) choose(title, suggested string, chosen func(string)) {
	request := chooser.Request{Mode: chooser.File, Title: title, Name: suggested}
	if suggested != "" {
		request.Mode = chooser.NewFile
	}
	m.Files.Choose(request, chosen)
}

// Update follows the workspace's settings.
func (m *Maps) Update() {
	settings := m.Store.Settings
	m.options.Reading = settings.Reading()
	where, credit := settings.Get(workspace.KeyTiles), settings.Get(workspace.KeyAttribution)
	if m.tiles == where+credit {
		return
	}
	m.tiles = where + credit
	m.Screen.Failed("The street map cannot be closed", m.Close())
	m.options = geofence.Options{Reading: settings.Reading()}
	if where != "" {
		err := m.options.OpenStreetLayer(m.Jobs.Context(), where, credit, filepath.Join(m.CacheDir, "tiles"))
		m.Screen.Failed("The street map cannot be shown", err)
	}
}

// Dropped is offered the files that are dropped on the window, before they are taken for documents. It reports whether it took them.
func (m *Maps) Dropped([]string) bool { return false }

// Close closes the street layer.
func (m *Maps) Close() error { return m.options.Close() }
