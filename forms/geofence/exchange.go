package geofence

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"path/filepath"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/internal/areafile"
	"mcadmin/internal/files"
	"mcadmin/model"
	"mcadmin/model/geo"
)

// AsText returns an area as GeoJSON, for the clipboard.
func AsText(area model.Area, reading geo.Reading) string {
	var text bytes.Buffer
	_ = areafile.Write(&text, "", []areafile.Named{{Name: "Area", Area: area}}, reading) // into memory
	return text.String()
}

// FromText reads the area that [AsText] or a map program has put on the clipboard.
func FromText(text string, reading geo.Reading) (model.Area, error) {
	features, err := areafile.Parse([]byte(text))
	if err != nil {
		return model.Area{}, errors.New("there is no area on the clipboard: use Copy on one first")
	}
	features = slices.DeleteFunc(features, func(f areafile.Feature) bool { return !f.IsArea() })
	if len(features) == 1 && features[0].Holes == nil {
		made, err := features[0].Make(areafile.Options{Reading: reading})
		if err != nil {
			return model.Area{}, err
		}
		if area := made.Areas[0]; area.Shape.IsArc() || len(features[0].Outline.Points) <= geo.MaxCorners {
			return area, nil
		}
	}
	return model.Area{}, errors.New("the clipboard holds several areas, a line, a hole or too many corners: save it as a file, and import that")
}

func (e *editor) exportFile() {
	if err := e.settle(); err != nil {
		e.complain(err)
		return
	}
	if e.Area == nil {
		e.complain(errors.New("draw an area first"))
		return
	}
	var features []areafile.Named
	for _, area := range e.areas() {
		features = append(features, areafile.Named{Name: cmp.Or(e.Name, e.Title), Area: area})
	}
	e.options.Choose("Export the area as .geojson, .kml or .kmz", "area.geojson", func(path string) {
		e.options.Background(func(context.Context) error {
			return files.Write(path, func(file io.Writer) error { return areafile.Write(file, path, features, e.options.Reading) })
		}, func(err error) {
			e.say("Exported to "+path, theme.ColorNameSuccess, messageLines)
			if err != nil {
				e.complain(err)
			}
		})
	})
}

func (e *editor) importFile() {
	e.options.Choose("Import an area from "+areafile.Formats, "", e.Import)
}

// Import implements maphost.Editor.
func (e *editor) Import(path string) {
	e.m.readFeatures(e.window.Canvas(), path, func(features []areafile.Feature) {
		switch {
		case e.options.Host.Editor != e: // it has been closed meanwhile
		case e.ReadOnly:
			e.m.addBackdrop(features)
		default:
			openImporter(e, filepath.Base(path), features)
		}
	})
}

// readFeatures reads a file in the background, and says so if it cannot.
func (m *Map) readFeatures(on fyne.Canvas, path string, use func([]areafile.Feature)) {
	var features []areafile.Feature
	m.options.Background(func(context.Context) (err error) {
		features, err = areafile.Read(path)
		return err
	}, func(err error) {
		if err != nil {
			look.ShowDialog(on, "The file cannot be used", fyne.NewSize(520, 0), look.Body(err.Error()+"."), "Close")
		} else {
			use(features)
		}
	})
}
