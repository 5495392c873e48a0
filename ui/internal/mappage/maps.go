package mappage

import (
	"cmp"
	"context"
	"errors"
	"path/filepath"

	"mcadmin/forms/geofence"
	"mcadmin/internal/catalogue"
	"mcadmin/internal/fence"
	"mcadmin/internal/fleet/places"
	"mcadmin/internal/maphost"
	"mcadmin/internal/tiles"
	"mcadmin/internal/workspace"
	"mcadmin/model/geo"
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
	host    maphost.Host
	naming  jobs.Latest
	// take gives a dropped file to the Map page, once there is one.
	take  func(path string)
	tiles string // the settings that the street layer was opened with
}

// Options returns what a map or a geofence editor needs.
func (m *Maps) Options() geofence.Options {
	m.options.Background = func(run func(context.Context) error, done func(error)) { m.Jobs.Do(run, done) }
	m.options.Choose = m.choose
	m.options.Host = &m.host
	m.host.UseStreetMap = m.useStreetMap
	m.host.Areas = m.areas
	return m.options
}

func (m *Maps) choose(title, suggested string, chosen func(string)) {
	request := chooser.Request{Mode: chooser.File, Title: title, Name: suggested}
	if suggested != "" {
		request.Mode = chooser.NewFile
		request.AddExtension = filepath.Ext(suggested)
	}
	m.Files.Choose(request, chosen)
}

// readPlaces lets forms name the areas that are places. A catalogue that cannot be read is reported on the Map page.
func (m *Maps) readPlaces() {
	jobs.Newest(m.Jobs, &m.naming, func(ctx context.Context) ([]catalogue.Place, error) {
		return places.All(ctx, m.Store.Workspace)
	}, func(all []catalogue.Place, _ error) {
		m.host.Places = map[fence.Key]string{}
		for _, place := range all {
			for _, shape := range place.Shapes {
				m.host.Places[fence.KeyOf(shape)] = place.Name
			}
		}
	})
}

// Update follows the workspace's settings and places.
func (m *Maps) Update() {
	m.readPlaces()
	settings := m.Store.Settings
	m.options.Reading = settings.Reading()
	where, credit := settings.Get(workspace.KeyTiles), settings.Get(workspace.KeyAttribution)
	if m.tiles == where+credit {
		return
	}
	m.tiles = where + credit
	m.Screen.Failed("The street map cannot be closed", m.Close())
	m.options = geofence.Options{Reading: settings.Reading(), Host: &m.host}
	if m.host.Editor != nil {
		m.host.Editor.SetStreetMap(nil)
	}
	if where != "" {
		err := m.options.OpenStreetLayer(m.Jobs.Context(), where, credit, filepath.Join(m.CacheDir, "tiles"))
		m.Screen.Failed("The street map cannot be shown", err)
	}
}

// Dropped is offered a file that is dropped on the window, before it is taken for a document. It reports whether it took it.
func (m *Maps) Dropped(path string, isMapFile bool) bool {
	switch {
	case m.Store.Opened() != "":
		return false
	case tiles.HasExtension(path):
		m.useStreetMap(path)
	case m.host.Editor != nil:
		m.host.Editor.Import(path)
	case isMapFile:
		m.Go.Show(nav.Map)
		if m.take != nil {
			m.take(path)
		}
	default:
		return false
	}
	return true
}

// useStreetMap tries a file before it changes the setting, so that a wrong one costs nothing.
func (m *Maps) useStreetMap(path string) {
	store.Save(m.Store, "Change the street map", func(ctx context.Context) (struct{}, error) {
		source, err := tiles.Open(ctx, path, "")
		if err != nil {
			return struct{}{}, err
		}
		changes := map[workspace.Key]string{workspace.KeyTiles: path, workspace.KeyAttribution: ""}
		return struct{}{}, errors.Join(source.Close(), m.Store.Workspace.Configure(ctx, changes))
	}, func(_ struct{}, err error) {
		if m.Screen.Failed("The street map cannot be shown", err) {
			return
		}
		m.Store.Changed()
		m.Screen.Notify("The street map is now " + filepath.Base(path) + ".")
	})
}

// areas returns the documents' shapes, and those of the places that nobody uses yet.
func (m *Maps) areas(ctx context.Context) (shapes []geo.Shape, err error) {
	fences, err := m.Store.Workspace.Geofences(ctx)
	for _, f := range fences {
		shapes = append(shapes, f.Shape)
	}
	all, placesErr := places.All(ctx, m.Store.Workspace)
	for _, place := range all {
		shapes = append(shapes, place.Shapes...)
	}
	return fence.Set{}.Missing(shapes), cmp.Or(err, placesErr)
}

// Close closes the street layer.
func (m *Maps) Close() error { return m.options.Close() }
