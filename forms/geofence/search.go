package geofence

import (
	"context"
	"math"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"mcadmin/forms/look"
	"mcadmin/internal/streets"
	"mcadmin/model/geo"
)

// mostMatches is how many places the search offers.
const mostMatches = 7

// destination is somewhere that the search has found.
type destination struct {
	name, detail string
	point        geo.Point
	scale        float64 // at which to show it; 0 for one that shows a town
}

// findPlaces returns the position that a text gives, or else the largest places of the built-in map whose names start with it.
func findPlaces(text string, limit int) (found []destination) {
	if p, err := geo.ParsePoint(text); err == nil {
		return []destination{{name: p.String(), point: p}}
	}
	name, country, _ := strings.Cut(text, ",")
	name, country = streets.Fold(name), streets.Fold(country)
	for _, place := range places() {
		if name != "" && len(found) < limit && strings.HasPrefix(place.folded, name) && strings.HasPrefix(streets.Fold(place.Country), country) {
			found = append(found, destination{name: place.Name, detail: place.Country, point: place.Point})
		}
	}
	return found
}

// placeSearch is the box above a map, and the matches that drop from it.
type placeSearch struct {
	m       *Map
	entry   *look.Entry
	list    *fyne.Container
	matches []destination
	// changed is told that the list has, and found of a place that was gone to.
	changed func()
	found   func(geo.Point)

	searching bool // in the street map, one text at a time
	submitted bool // Enter waits for that
}

func newPlaceSearch(m *Map, found func(geo.Point), changed func()) *placeSearch {
	s := &placeSearch{m: m, list: look.Column(0), found: found, changed: changed}
	s.entry = look.NewSearch("Place or position", func(string) {
		s.submitted = false
		s.search()
	})
	s.entry.OnSubmitted = func(string) {
		s.submitted = true
		s.show(s.matches)
	}
	return s
}

func (s *placeSearch) search() {
	text, atlas, centre := s.entry.Text, s.m.options.street, s.m.view.centre
	towns := findPlaces(text, mostMatches)
	_, notPosition := geo.ParsePoint(text)
	if s.searching || s.m.streets == nil || !atlas.Vector || notPosition == nil || strings.TrimSpace(text) == "" {
		s.show(towns)
		return
	}
	s.searching = true
	s.show(towns)
	var found []streets.Found
	s.m.options.Background(func(ctx context.Context) (err error) {
		found, err = atlas.Search(ctx, text, centre, mostMatches)
		return err
	}, func(error) { // it fails only when the window closes
		s.searching = false
		if s.entry.Text != text {
			s.search()
		} else {
			s.show(merged(text, towns, found, pointOf(centre)))
		}
	})
}

// merged lists the street map's matches, with room for a few of the built-in map's that it lacks. A whole name comes first.
func merged(text string, towns []destination, found []streets.Found, centre geo.Point) (all []destination) {
	const sameTown, townsKept = 15_000, 2
	for _, f := range found {
		d := destination{name: f.Name, point: pointOf(f.At), scale: 256 * math.Exp2(f.Zoom)}
		_, away := centre.To(d.point)
		d.detail = f.Noun + ", " + geo.FormatLength(away) + " away"
		all = append(all, d)
		towns = slices.DeleteFunc(towns, func(town destination) bool {
			_, apart := town.point.To(d.point)
			return apart < sameTown && streets.Fold(town.name) == streets.Fold(d.name)
		})
	}
	all = append(all[:min(len(all), mostMatches-min(len(towns), townsKept))], towns...)
	if whole := slices.IndexFunc(all, func(d destination) bool { return streets.Fold(d.name) == streets.Fold(text) }); whole > 0 {
		all = slices.Concat(all[whole:whole+1], all[:whole], all[whole+1:])
	}
	return all[:min(len(all), mostMatches)]
}

func (s *placeSearch) show(matches []destination) {
	s.matches = matches
	if s.submitted && !s.searching && len(matches) > 0 {
		s.goTo(matches[0])
		return
	}
	s.list.Objects = nil
	for _, d := range matches {
		line := look.Line{Icon: look.MapIcon, Title: d.name, Detail: d.detail}
		s.list.Objects = append(s.list.Objects, look.NewTile(line, func() { s.goTo(d) }))
	}
	if note := s.note(); note != "" {
		s.list.Objects = append(s.list.Objects, look.Pad(look.Gap, look.Help(note)))
	}
	s.changed()
}

func (s *placeSearch) note() string {
	switch {
	case s.entry.Text == "":
		return ""
	case s.searching:
		return "Searching the street map…"
	case len(s.matches) > 0:
		return ""
	case s.m.streets != nil && s.m.options.street.Vector:
		return "No such place, and no such street near this view. Go to its town first, or type a position such as 50.8, -1.11."
	}
	return "No such town or city. Type a larger one nearby, or a position such as 50.8, -1.11."
}

func (s *placeSearch) goTo(d destination) {
	s.submitted = false
	s.entry.SetText("")
	if d.scale == 0 {
		s.m.GoTo(d.point)
	} else {
		s.m.show(view{project(d.point), d.scale, s.m.view.size})
	}
	s.m.focus()
	if s.found != nil {
		s.found(d.point)
	}
}
